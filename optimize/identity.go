package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// A target makes only one object of a procedure without free variables. So when
// the passes take the last variable from a closure, its instances would become
// the same to eq?. The steps here give such a closure a token to hold instead.
// They go by source position, which the copies of a lambda share.

// noteClosures records the procedures that have free variables to begin with.
func (o *optimizer) noteClosures() {
	oldest := o.oldestBinders()
	o.distinct = map[cps.Pos]bool{}
	for _, first := range o.procedures {
		for clause := first; clause != nil && !o.at(first).opaque; clause = clause.Next {
			if oldest[clause.ID] < clause.ID {
				o.distinct[first.Pos] = true
			}
		}
	}
}

// forgetUncompared drops those of them whose identity no run can look at.
func (o *optimizer) forgetUncompared() {
	if o.facts == nil || o.rules.Compares == nil {
		return
	}
	compared := map[cps.Pos]bool{}
	for _, l := range append(o.facts.Procedures(o.comparedValues()), o.escapedProcedures()...) {
		compared[l.Pos] = o.distinct[l.Pos]
	}
	o.distinct = compared
}

func (o *optimizer) escapedProcedures() []*cps.Lambda {
	return slices.DeleteFunc(slices.Clone(o.procedures), func(l *cps.Lambda) bool { return !o.facts.Escapes(l) })
}

// comparedValues returns the procedures that may be compared with a procedure.
func (o *optimizer) comparedValues() absdomain.Value {
	store := o.facts.Store()
	var procedures absdomain.Value
	var pending []absdomain.Value
	for _, call := range o.program.Calls {
		if call.Op != cps.OpPrim || len(call.Args) != 2 || !o.facts.Reached(call) {
			continue
		}
		if types := o.rules.Compares(call.Prim); types != 0 {
			a, b := o.facts.Arg(call, 0), o.facts.Arg(call, 1)
			types &= a.Types() & b.Types()
			pending = append(pending, store.Only(a, types), store.Only(b, types))
		}
	}
	seenValues, seenObjects := map[absdomain.Value]bool{}, map[absdomain.Object]bool{}
	for i := 0; i < len(pending); i++ {
		v := pending[i]
		if seenValues[v] {
			continue
		}
		seenValues[v] = true
		procedures = store.Join(procedures, store.Only(v, absdomain.Procedure))
		for _, object := range store.Objects(v) {
			if seenObjects[object] || store.Atom(object) != nil {
				continue
			}
			seenObjects[object] = true
			for field := range store.ShapeOf(object).Fields {
				pending = append(pending, store.Read(object, field))
			}
		}
	}
	return procedures
}

// identity gives a token to each closure that needs one. It comes after the
// passes that would find the token useless.
func (o *optimizer) identity() bool {
	if o.rules.Compares == nil || o.rules.MakeCell == nil {
		return false
	}
	type member struct{ binder, procedure *cps.Lambda }
	var bare []member
	for _, l := range o.binders {
		if at := o.at(l); at.procedure == o.program.Main && at.loops == 0 {
			continue // it is made once
		}
		g, _ := groupOf(l.Body)
		for i, v := range g.vars {
			b := o.about(v)
			if b.lambda != nil && b.lambda.Kind == cps.ProcLambda && o.distinct[b.lambda.Pos] && !b.onlyCalled() && !o.holdsData(b.lambda) {
				bare = append(bare, member{l, g.lambda(i)})
			}
		}
	}
	for _, m := range bare {
		token := o.newVar(cps.ValueVar, "identity")
		m.binder.Body = primitive(o.rules.MakeCell, []cps.Expr{unspecified()}, token, m.binder.Body)
		// Storing the cell in itself is a use that no target can remove.
		use := primitive(o.rules.CellSet, []cps.Expr{token, token}, o.newVar(cps.ValueVar, temporary), m.procedure.Body)
		use.Proven, m.procedure.Body = checksOf(use), use
	}
	return len(bare) > 0
}

// holdsData reports whether a procedure has a free variable that is not a known procedure.
func (o *optimizer) holdsData(procedure *cps.Lambda) bool {
	return slices.ContainsFunc(o.inside(procedure), func(l *cps.Lambda) bool {
		return slices.ContainsFunc(l.Body.Args, func(arg cps.Expr) bool {
			b := o.about(arg)
			return b != nil && b.binder != nil && b.binder.ID < procedure.ID && b.lambda == nil
		})
	})
}
