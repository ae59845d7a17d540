package optimize

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// bounds proves the index checks that take a relation between two variables,
// which ranges cannot hold: that i is below the length of v, or that a counter
// which stops when it equals n never passes it.
func (o *optimizer) bounds() bool {
	if o.facts == nil || o.rules.Meaning == nil || o.rules.Length == nil {
		return false
	}
	p := o.newProver()
	o.prover = p
	changed := false
	for l, call := range o.reached() {
		if call.Op != cps.OpPrim || unproven(call)&cps.CheckIndex == 0 || o.rules.Meaning(call.Prim) != Access {
			continue
		}
		value := o.facts.Arg(call, 1)
		if !value.Is(absdomain.Integer) {
			continue
		}
		index := p.term(call.Args[1])
		if lo, _ := value.Range(); (lo >= 0 || p.holds(term{}, index, l)) && p.holds(index.plus(1), p.lengthOf(call.Args[0]), l) {
			call.Proven |= cps.CheckIndex
			changed = true
		}
	}
	return changed
}
