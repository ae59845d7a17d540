package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

const (
	// maxGuards bounds the variables that are tested on entry to a version.
	maxGuards = 6
	// farBound is beyond every length, and yet leaves room for sums within a machine word.
	farBound = 2 * absdomain.MaxLength
)

// A guard says that a version is for the runs in which a guess about a variable is right.
type guard struct {
	// variable is a *cps.Var, or a *cps.Global that keeps its value.
	variable cps.Expr
	guess    *Guess
}

// guessGuards returns a guard for each variable from outside a region whose kind of
// number is open, if the company that it keeps suggests one. A wrong guess costs
// only the test.
//
// Sums and comparisons are the better evidence, since programs often multiply a
// flonum by an integer but seldom add one to it.
func (w *workspace) guessGuards(r region) []guard {
	var open []cps.Expr
	for _, call := range w.callsIn(r) {
		if call.Op != cps.OpJump && !w.isArithmetic(call) && !w.recurs(r, call) {
			continue
		}
		for i, arg := range call.Args {
			if v := w.origin(arg); w.isOpenNumber(w.facts.Arg(call, i)) && !slices.Contains(open, v) && w.isBoundBefore(r, v) {
				open = append(open, v)
			}
		}
	}
	if len(open) == 0 {
		return nil
	}
	near := w.kinsIn(r, func(call *cps.Call) bool { return w.rules.Meaning(call.Prim) != NoMeaning })
	far := w.kinsIn(r, func(call *cps.Call) bool { return len(call.Args) > 1 })
	var guards []guard
	for _, v := range open {
		evidence := near.of(v).evidence
		if evidence == 0 {
			evidence = far.of(v).evidence
		}
		if evidence == 0 || len(guards) == maxGuards {
			continue
		}
		if guess := &w.rules.Guesses[evidence-1]; !narrowTo(w.facts.Store(), w.valueOf(v), guess.Value).IsEmpty() {
			guards = append(guards, guard{v, guess})
		}
	}
	return guards
}

// origin returns the global that an atom was read from, if that keeps its value, and otherwise the atom.
func (w *workspace) origin(atom cps.Expr) cps.Expr {
	v, ok := atom.(*cps.Var)
	if !ok || w.about(v).binder.Kind != cps.ContLambda {
		return atom
	}
	read := w.at(w.at(w.about(v).binder).parent).call
	if g := read.Global; read.Op == cps.OpGlobalRef && !g.Assigned && !g.External && !g.Native {
		return g
	}
	return atom
}

// isBoundBefore reports whether an atom is a variable that has its value on entry to a region.
func (w *workspace) isBoundBefore(r region, atom cps.Expr) bool {
	switch atom := atom.(type) {
	case *cps.Var:
		return w.about(atom).binder.ID <= r.top.ID
	case *cps.Global:
		// No read may need its check, and none may owe that to a definition in the region.
		return !slices.ContainsFunc(w.callsIn(r), func(call *cps.Call) bool {
			return call.Global == atom && (call.Op == cps.OpGlobalSet || unproven(call) != 0)
		})
	}
	return false
}

func (w *workspace) valueOf(variable cps.Expr) absdomain.Value {
	if g, ok := variable.(*cps.Global); ok {
		return w.facts.Global(g)
	}
	return w.facts.Value(variable.(*cps.Var))
}

// callsIn returns the calls of a region that the analysis reaches, without those of inner procedures.
func (w *workspace) callsIn(r region) []*cps.Call {
	var calls []*cps.Call
	for _, l := range w.inside(r.top) {
		if w.facts.entered[l.ID] && w.at(l).procedure == w.at(r.top).procedure {
			calls = append(calls, w.at(l).call)
		}
	}
	return calls
}

// isArithmetic reports whether a call computes one value from numbers alone.
func (w *workspace) isArithmetic(call *cps.Call) bool {
	p := call.Prim
	return call.Op == cps.OpPrim && len(call.Args) > 0 && p.Effects == 0 && p.Reads|p.Writes == 0 && p.Results == 1 &&
		w.language.Primitive(p).Need(0)&absdomain.Integer != 0
}

// recurs reports whether a call enters the procedure that is the region.
func (w *workspace) recurs(r region, call *cps.Call) bool {
	return r.self != nil && call.Op.CallsProcedure() && w.about(call.Args[0]) == r.self && clauseFor(r.top, call) != nil
}

// evidenceOf returns one more than the index of the guess whose types v has, or 0.
func (w *workspace) evidenceOf(v absdomain.Value) int {
	return 1 + slices.IndexFunc(w.rules.Guesses, func(g Guess) bool { return !v.IsEmpty() && v.Is(g.Value.Types()) })
}

// isOpenNumber reports whether some guess would say more of v than is known.
func (w *workspace) isOpenNumber(v absdomain.Value) bool {
	if lo, hi := v.Range(); v.May(absdomain.Integer) && (lo < -farBound || hi > farBound) {
		return true
	}
	return w.evidenceOf(v) == 0 && slices.ContainsFunc(w.rules.Guesses, func(g Guess) bool { return v.May(g.Value.Types()) })
}

// A kin is a set of variables that probably hold the same kind of number.
type kin struct {
	mergedInto *kin
	// evidence is the greatest evidenceOf any value that they have met.
	evidence int
}

type kins map[cps.Expr]*kin

func (ks kins) of(v cps.Expr) *kin {
	if ks[v] == nil {
		ks[v] = &kin{}
	}
	for ks[v].mergedInto != nil {
		ks[v] = ks[v].mergedInto
	}
	return ks[v]
}

// add puts an atom, of whose value there is some evidence, among the members of k.
func (ks kins) add(k *kin, atom cps.Expr, evidence int) {
	k.evidence = max(k.evidence, evidence)
	if !isLiteral(atom) && ks.of(atom) != k {
		other := ks.of(atom)
		other.mergedInto, k.evidence = k, max(k.evidence, other.evidence)
	}
}

// kinsIn joins each parameter with its arguments, and the operands and the result of
// the arithmetic that relates accepts.
func (w *workspace) kinsIn(r region, relates func(*cps.Call) bool) kins {
	ks := kins{}
	for _, call := range w.callsIn(r) {
		var callee *cps.Lambda
		switch {
		case call.Op == cps.OpJump:
			callee = w.lambdaOf(call.Conts[0])
		case w.recurs(r, call):
			callee = r.top
		case w.isArithmetic(call) && relates(call):
			k := &kin{}
			for i, arg := range call.Args {
				ks.add(k, w.origin(arg), w.evidenceOf(w.facts.Arg(call, i)))
			}
			if v := resultOf(call); v != nil {
				ks.add(k, v, 0)
			}
		}
		if callee != nil {
			first := len(call.Args) - len(callee.Params)
			for i, param := range callee.Params {
				ks.add(ks.of(param), w.origin(call.Args[first+i]), w.evidenceOf(w.facts.Arg(call, first+i)))
			}
		}
	}
	return ks
}
