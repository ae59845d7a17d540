package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// The longest lists whose search is spelled out: if the result is only tested, and if
// it is needed, which takes code for each step to the element that is found.
const (
	maxTestedSearch = 12
	maxSearch       = 5
)

// searchPass turns the search of a short constant list, as in (memq x '(a b)), into
// one comparison for each element.
var searchPass = &pass{
	Pass:  Pass{"search", "turn the search of a short constant list into comparisons"},
	needs: freshSurvey,
	start: func(w *workspace) runner { return &searchExpander{workspace: w} },
}

type searchExpander struct{ *workspace }

func (se *searchExpander) run() bool {
	if se.rules.Searches == nil {
		return false
	}
	changed := false
	for _, l := range se.callers {
		call := l.Body
		if len(call.Args) != 3 || call.Spread {
			continue
		}
		g, isGlobal := call.Args[0].(*cps.Global)
		list, isLiteral := call.Args[2].(*cps.Literal)
		if !isGlobal || !isLiteral || list.Kind != cps.List || list.Tail != nil || slices.ContainsFunc(list.Items, hasUnsureIdentity) {
			continue
		}
		tested := se.isOnlyTested(call)
		if len(list.Items) > maxTestedSearch || !tested && len(list.Items) > maxSearch {
			continue
		}
		if search := se.rules.Searches(g); search != nil {
			se.remark(call, "%s becomes %d comparisons", g.Name, len(list.Items))
			call.Args, call.Written = call.Args[:2], false
			se.callInPlace(l, se.spellOut(search, list, tested, call.Pos))
			changed = true
		}
	}
	return changed
}

// hasUnsureIdentity reports whether a second mention of a literal might be another object.
func hasUnsureIdentity(l *cps.Literal) bool { return !isImmediate(l) || l.Kind == cps.Float }

func (se *searchExpander) isOnlyTested(call *cps.Call) bool {
	v := resultOf(call)
	return v != nil && se.about(v).uses == 1 && next(call).Surplus == cps.RejectSurplus &&
		next(call).Body.Op == cps.OpTest && next(call).Body.Args[0] == cps.Expr(v)
}

// spellOut returns a procedure that looks for its one argument in a list.
func (se *searchExpander) spellOut(search *Search, list *cps.Literal, tested bool, pos cps.Pos) *cps.Lambda {
	k, sought := se.newVar(cps.ContVar, "k"), se.newVar(cps.ValueVar, temporary)
	body := transfer(cps.OpUnknownReturn, k, search.Missing)
	for i, item := range slices.Backward(list.Items) {
		found := transfer(cps.OpUnknownReturn, k, search.Found)
		if !tested {
			found = se.returnRest(search, k, list, i, pos)
		}
		same := se.newVar(cps.ValueVar, temporary)
		test := &cps.Call{Op: cps.OpTest, Args: []cps.Expr{same}, Conts: []cps.Expr{continuation(found), continuation(body)}}
		body = primitive(search.Same, []cps.Expr{sought, item}, same, test)
		body.Pos = pos
	}
	return &cps.Lambda{Kind: cps.ProcLambda, Cont: k, Params: []*cps.Var{sought}, Body: body}
}

// returnRest returns code that gives k a list without its first elements.
func (se *searchExpander) returnRest(search *Search, k *cps.Var, list cps.Expr, skipped int, pos cps.Pos) *cps.Call {
	if skipped == 0 {
		return transfer(cps.OpUnknownReturn, k, list)
	}
	rest := se.newVar(cps.ValueVar, temporary)
	step := primitive(search.Rest, []cps.Expr{list}, rest, se.returnRest(search, k, rest, skipped-1, pos))
	step.Pos = pos
	return step
}
