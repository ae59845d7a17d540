package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// maxDispatched bounds the targets of a call that tests which it has.
const maxDispatched = 4

// dispatchPass works on the calls in loops that have a few targets. For each that is
// a primitive or a small global procedure it adds a test and a direct call, which
// later passes inline:
//
//	(same? a b)  =>  (if (eq? same? eqv?) (eqv? a b) (same? a b))
//
// The call itself stays as the last resort, so the facts only say what is worth testing.
var dispatchPass = &pass{
	Pass:  Pass{"dispatch", "test for the small ones among a call's few targets, and call those directly"},
	needs: flowFacts,
	start: func(w *workspace) runner { return &dispatcher{workspace: w} },
}

type dispatcher struct{ *workspace }

func (d *dispatcher) run() bool {
	if d.rules.Identical == nil {
		return false
	}
	var graph *callGraph
	homes, changed := d.globalsByClause(), false
	for _, l := range d.callers {
		call := d.at(l).call
		if _, computed := call.Args[0].(*cps.Var); !computed || l.Body != call || call.Spread || !d.facts.entered[l.ID] ||
			call.Op != cps.OpUnknownCall && call.Op != cps.OpUnknownTailCall {
			continue
		}
		likely := d.smallTargets(call, homes)
		if len(likely) == 0 {
			continue
		}
		if graph == nil {
			graph = d.callGraph()
		}
		if graph.heatAt(l) > 0 {
			d.testFor(l, likely)
			changed = true
		}
	}
	return changed
}

// smallTargets returns the globals that a call may reach and that cost less inline than a call does.
func (d *dispatcher) smallTargets(call *cps.Call, homes map[*cps.Lambda]*cps.Global) (small []*cps.Global) {
	targets := d.facts.Targets(call)
	if len(targets) > maxDispatched {
		return nil
	}
	for _, target := range targets {
		switch g := homes[target]; {
		case g == nil:
		case g.Native && d.rules.Primitive != nil && d.rules.Primitive(g, len(call.Args)-1) != nil,
			!g.Native && len(d.inside(target)) <= loopSize:
			small = append(small, g)
		}
	}
	return small
}

// testFor makes the call that is l's body compare its operator with each of some globals first.
func (d *dispatcher) testFor(l *cps.Lambda, likely []*cps.Global) {
	call := l.Body
	k, operator, operands := d.newVar(cps.ContVar, "k"), call.Args[0], slices.Clone(call.Args[1:])
	callOf := func(callee cps.Expr) *cps.Call {
		inner := transfer(cps.OpUnknownTailCall, k, slices.Concat([]cps.Expr{callee}, operands)...)
		inner.Pos, inner.Written, inner.Name, inner.Proven = call.Pos, call.Written, call.Name, call.Proven&cps.CheckCallee
		return inner
	}
	body := callOf(operator)
	for _, g := range slices.Backward(likely) {
		d.remark(call, "calls %s directly, after a test", g.Name)
		same := d.newVar(cps.ValueVar, temporary)
		test := &cps.Call{Op: cps.OpTest, Args: []cps.Expr{same}, Conts: []cps.Expr{continuation(callOf(g)), continuation(body)}}
		body = primitive(d.rules.Identical, []cps.Expr{operator, g}, same, test)
	}
	call.Args, call.Written = call.Args[:1], false
	d.callInPlace(l, &cps.Lambda{Kind: cps.ProcLambda, Cont: k, Body: body})
}
