package optimize

import (
	"iter"

	"github.com/schemeflow/schemeflow/cps"
)

// reached yields the calls that the analysis may reach, each after the lambda
// whose body it was then. It yields none if there are no facts.
//
// The passes that use facts change calls in place and do not survey, since
// facts go by id.
func (o *optimizer) reached() iter.Seq2[*cps.Lambda, *cps.Call] {
	return func(yield func(*cps.Lambda, *cps.Call) bool) {
		if o.facts == nil {
			return
		}
		for _, l := range o.lambdas {
			if o.entered[l.ID] && !yield(l, o.at(l).call) {
				return
			}
		}
	}
}

// prune removes the code that the analysis never reaches.
func (o *optimizer) prune() bool {
	if o.facts == nil {
		return false
	}
	changed := false
	for _, l := range o.lambdas {
		at := o.at(l)
		call := at.call
		switch {
		case o.entered[l.ID]:
			if call.Op != cps.OpTest {
				continue
			}
			outcome := o.entered[branch(call, true).ID]
			if outcome == o.entered[branch(call, false).ID] {
				continue
			}
			if predicate := o.definition(call.Args[0]); predicate != nil {
				o.remark(predicate, "%s is always %t here", sourceName(predicate), outcome)
			}
			o.decide(call, outcome)
		case at.parent != nil && !o.entered[at.parent.ID], isLeaf(call) && l.Kind == cps.ContLambda && o.rules.Never == nil:
			continue
		default:
			o.remarkAt(l.Written, l.Pos, false, "%s is never called", nameOr(l.Name, "this procedure"))
			l.Body = transfer(cps.OpUnknownReturn, at.procedure.Cont, unspecified())
			if o.rules.Never != nil {
				l.Body = &cps.Call{Op: cps.OpPrim, Prim: o.rules.Never, Conts: []cps.Expr{continuation(l.Body)}, Pos: call.Pos}
			}
		}
		changed = true
	}
	return changed
}
