package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// calls makes a known call of each that can reach only one procedure. If that
// procedure needs no closure, the call names it, so that it can be inlined.
func (o *optimizer) calls() bool {
	changed := false
	for _, l := range o.callers {
		if call := o.at(l).call; clauseFor(o.lambdaOf(call.Args[0]), call) != nil {
			changed = makeKnown(call) || changed
		}
	}
	if o.facts == nil {
		return changed
	}
	homes := o.globalsByClause()
	oldest := o.oldestBinders()
	for _, call := range o.reached() {
		if !call.Op.CallsProcedure() || o.lambdaOf(call.Args[0]) != nil {
			continue
		}
		target := o.soleTarget(call)
		if target == nil {
			o.explainUnknown(call)
			continue
		}
		if homes[target] == nil && oldest[target.ID] >= target.ID && o.canLend(target) {
			homes[target] = o.lend(target)
		}
		if g := homes[target]; g == nil {
			o.soleTargets[target] = true
			o.remark(call, "always calls the procedure at %s", target.Pos)
		} else if call.Args[0] != cps.Expr(g) {
			call.Args[0] = g
			o.remark(call, "calls %s directly", g.Name)
		}
		makeKnown(call)
		changed = true
	}
	return changed
}

func makeKnown(call *cps.Call) bool {
	if call.Op != cps.OpUnknownCall && call.Op != cps.OpUnknownTailCall {
		return false
	}
	call.Op -= cps.OpUnknownCall - cps.OpCall
	call.Proven |= cps.CheckCallee
	return true
}

// soleTarget returns the one clause that a call enters without fail, or nil.
func (o *optimizer) soleTarget(call *cps.Call) *cps.Lambda {
	targets := o.facts.Targets(call)
	if len(targets) != 1 || call.Spread || o.facts.CallsUnknown(call) || o.facts.Failures(call)&cps.CheckCallee != 0 {
		return nil
	}
	return targets[0]
}

func (o *optimizer) explainUnknown(call *cps.Call) {
	if targets := o.facts.Targets(call); o.facts.CallsUnknown(call) {
		o.missed(call, "the operator may come from unknown code")
	} else if len(targets) > 1 {
		o.missed(call, "the operator may be any of %d procedures, such as those at %s and %s", len(targets), targets[0].Pos, targets[1].Pos)
	}
}

func (o *optimizer) globalsByClause() map[*cps.Lambda]*cps.Global {
	homes := map[*cps.Lambda]*cps.Global{}
	for _, g := range o.program.Globals {
		for l, _ := g.Init.(*cps.Lambda); l != nil && !g.Assigned && !g.External; l = l.Next {
			homes[l] = g
		}
	}
	return homes
}

// oldestBinders gives, for each lambda, the least id of a lambda whose variables
// it uses. One with no free variable has its own, or more.
func (o *optimizer) oldestBinders() []int32 {
	oldest := make([]int32, len(o.places))
	for i := range oldest {
		oldest[i] = int32(i)
	}
	for _, l := range slices.Backward(o.program.Lambdas) {
		at := o.at(l)
		if at.opaque {
			oldest[l.ID] = -1
		}
		for _, arg := range at.call.Args {
			if b := o.about(arg); b != nil && b.binder != nil {
				oldest[l.ID] = min(oldest[l.ID], b.binder.ID)
			}
		}
		if at.parent != nil {
			oldest[at.parent.ID] = min(oldest[at.parent.ID], oldest[l.ID])
		}
	}
	return oldest
}

// canLend reports whether every call of a local procedure can do without its closure.
func (o *optimizer) canLend(l *cps.Lambda) bool {
	parent := o.at(l).parent
	return parent != nil && slices.Contains(o.at(parent).call.Args, cps.Expr(l)) && hasFixedParameters(l) && !o.facts.Escapes(l) &&
		!slices.ContainsFunc(o.facts.Callers(l), func(call *cps.Call) bool { return o.soleTarget(call) == nil })
}

// lend makes a global of a procedure without free variables. One that calls
// that takes its place, so that each closure still has its own identity.
func (o *optimizer) lend(l *cps.Lambda) *cps.Global {
	g := o.newGlobal(nameOr(l.Name, "procedure"), l)
	o.lent[l] = true
	standIn := *l
	standIn.Cont, standIn.Params = o.varLike(l.Cont), o.varsLike(l.Params)
	standIn.Body = transfer(cps.OpTailCall, standIn.Cont, slices.Concat([]cps.Expr{g}, exprs(standIn.Params))...)
	bound := o.at(o.at(l).parent).call.Args
	bound[slices.Index(bound, cps.Expr(l))] = &standIn
	return g
}
