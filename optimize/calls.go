package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// callsPass makes a known call of each that can reach only one procedure. If that
// procedure needs no closure, the call names it, so that it can be inlined.
var callsPass = &pass{
	Pass:  Pass{"calls", "make calls with one target known, and direct if it needs no closure"},
	needs: factsIfAny,
	start: func(w *workspace) runner { return &callResolver{workspace: w} },
}

type callResolver struct{ *workspace }

func (cr *callResolver) run() bool {
	changed := false
	for _, l := range cr.callers {
		if call := cr.at(l).call; clauseFor(cr.lambdaOf(call.Args[0]), call) != nil {
			changed = makeKnown(call) || changed
		}
	}
	if cr.facts == nil {
		return changed
	}
	homes := cr.globalsByClause()
	oldest := cr.oldestBinders()
	for _, call := range cr.reached() {
		if !call.Op.CallsProcedure() || cr.lambdaOf(call.Args[0]) != nil {
			continue
		}
		target := cr.soleTarget(call)
		if target == nil {
			cr.explainUnknown(call)
			continue
		}
		if homes[target] == nil && oldest[target.ID] >= target.ID && cr.canLift(target) {
			homes[target] = cr.lift(target)
		}
		if g := homes[target]; g == nil {
			cr.soleTargets[target] = true
			cr.remark(call, "always calls the procedure at %s", target.Pos)
		} else if call.Args[0] != cps.Expr(g) {
			call.Args[0] = g
			cr.remark(call, "calls %s directly", g.Name)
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

func (cr *callResolver) explainUnknown(call *cps.Call) {
	if targets := cr.facts.Targets(call); cr.facts.CallsUnknown(call) {
		cr.missed(call, "the operator may come from unknown code")
	} else if len(targets) > 1 {
		cr.missed(call, "the operator may be any of %d procedures, such as those at %s and %s", len(targets), targets[0].Pos, targets[1].Pos)
	}
}

func (w *workspace) globalsByClause() map[*cps.Lambda]*cps.Global {
	homes := map[*cps.Lambda]*cps.Global{}
	for _, g := range w.program.Globals {
		for l, _ := g.Init.(*cps.Lambda); l != nil && !g.Assigned && !g.External; l = l.Next {
			homes[l] = g
		}
	}
	return homes
}

// canLift reports whether every call of a local procedure can do without its closure.
func (cr *callResolver) canLift(l *cps.Lambda) bool {
	parent := cr.at(l).parent
	return parent != nil && slices.Contains(cr.at(parent).call.Args, cps.Expr(l)) && hasFixedParameters(l) && !cr.facts.Escapes(l) &&
		!slices.ContainsFunc(cr.facts.Callers(l), func(call *cps.Call) bool { return cr.soleTarget(call) == nil })
}

// lift makes a global of a procedure without free variables. A wrapper that calls
// the global takes its place, so that each closure still has its own identity.
func (cr *callResolver) lift(l *cps.Lambda) *cps.Global {
	g := cr.newGlobal(nameOr(l.Name, "procedure"), l)
	cr.facts.lifted[l] = true
	standIn := *l
	standIn.Cont, standIn.Params = cr.varLike(l.Cont), cr.varsLike(l.Params)
	standIn.Body = transfer(cps.OpTailCall, standIn.Cont, slices.Concat([]cps.Expr{g}, exprs(standIn.Params))...)
	bound := cr.at(cr.at(l).parent).call.Args
	bound[slices.Index(bound, cps.Expr(l))] = &standIn
	return g
}
