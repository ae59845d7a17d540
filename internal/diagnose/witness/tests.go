package witness

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// Admitted returns the types of a variable that the tests which enclose a call let
// through, whatever the program passes. In (if (null? x) (car x) 0) they let only
// the empty list get to car, which needs no witness to be wrong.
func (f *Finder) Admitted(call *cps.Call, v *cps.Var) absdomain.Types {
	types := f.Language.Universe()
	f.eachTestAround(call, v, func(test cps.Expr, outcome bool) { types &= f.typesGiven(test, outcome, v) })
	return types
}

// TestsOf counts the tests that enclose a call and look at a variable.
func (f *Finder) TestsOf(call *cps.Call, v *cps.Var) (count int) {
	f.eachTestAround(call, v, func(test cps.Expr, _ bool) {
		if slices.Contains(f.inputs(test), cps.Expr(v)) {
			count++
		}
	})
	return count
}

// eachTestAround visits the tests that enclose a call, out to the binding of a variable.
func (f *Finder) eachTestAround(call *cps.Call, v *cps.Var, visit func(test cps.Expr, outcome bool)) {
	binder, _ := f.Parameter(v)
	for through := f.Enclosing(call); through != binder && through.Kind != cps.ProcLambda; through = f.Enclosing(call) {
		if through.Kind == cps.JumpLambda {
			call = f.Producer(f.Label(through))
			continue
		}
		if call = f.Holder(through); call.Op == cps.OpTest {
			visit(call.Args[0], call.Conts[0] == cps.Expr(through))
		}
	}
}

// typesGiven returns the types that v can have when a test has this outcome.
func (f *Finder) typesGiven(test cps.Expr, outcome bool, v *cps.Var) absdomain.Types {
	if test == cps.Expr(v) {
		return f.Language.Branch(f.Store, f.Store.Unknown(), outcome).Types()
	}
	predicate, _ := test.(*cps.Call)
	if result, ok := test.(*cps.Var); ok {
		predicate = f.Producer(result)
	}
	if predicate == nil || predicate.Op != cps.OpPrim || len(predicate.Args) == 0 {
		return absdomain.AllTypes
	}
	primitive := f.Language.Primitive(predicate.Prim)
	types := primitive.WhenFalse
	if outcome {
		types = primitive.WhenTrue
	}
	switch {
	case primitive.Negates:
		return f.typesGiven(predicate.Args[0], !outcome, v)
	case predicate.Args[0] != cps.Expr(v) || types == 0:
		return absdomain.AllTypes
	}
	return types
}

// IsTested reports whether the procedure that binds a variable has a test that looks
// at it, and may also return.
func (f *Finder) IsTested(v *cps.Var) bool {
	const maxCalls = 400 // a long procedure tests its parameters early
	calls := f.Own[f.Binder(v).ID]
	return !f.bodyDiverges(f.Binder(v)) && slices.ContainsFunc(calls[:min(len(calls), maxCalls)], func(call *cps.Call) bool {
		return call.Op == cps.OpTest && slices.Contains(f.inputs(call.Args[0]), cps.Expr(v))
	})
}
