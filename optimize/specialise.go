package optimize

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// specialise asks the language for a cheaper form of each primitive call, given
// the values of its operands.
func (o *optimizer) specialise() bool {
	if o.rules.Specialise == nil {
		return false
	}
	var found []specialisation
	for l, call := range o.reached() {
		if call.Op != cps.OpPrim || call.Prim.Results != 1 || !o.facts.Succeeds(call) {
			continue
		}
		site := Site{Call: call, Operands: o.facts.Args(call), Result: o.facts.Result(call), Store: o.facts.Store()}
		if o.prover != nil && o.rules.Meaning(call.Prim) != NoMeaning {
			for i, arg := range call.Args {
				site.Operands[i] = o.prover.tighten(arg, site.Operands[i], l)
			}
		}
		replacement, obstacle := o.rules.Specialise(site)
		if obstacle >= 0 && o.options.Remarks {
			o.missed(call, "%s stays generic: argument %d is %s", sourceName(call), obstacle+1, o.describe(site.Operands[obstacle]))
		}
		if replacement == nil {
			continue
		}
		if cheaper, ok := replacement.(*cps.Call); ok && obstacle < 0 {
			o.remark(call, "%s becomes %s", sourceName(call), cheaper.Prim.Name)
			note(o.tally.specialised, call)
		}
		found = append(found, specialisation{l, replacement})
	}
	// The prover reads the calls as they were analysed, so they change last.
	for _, s := range found {
		o.replacePrimitive(s.site, s.replacement)
	}
	return len(found) > 0
}

type specialisation struct {
	site        *cps.Lambda
	replacement cps.Expr
}

// tighten bounds an integer that the analysis has left unbounded, if a loop's
// tests keep it within the range of lengths.
func (p *prover) tighten(arg cps.Expr, v absdomain.Value, at *cps.Lambda) absdomain.Value {
	if !v.Is(absdomain.Integer) {
		return v
	}
	const far = 2 * absdomain.MaxLength
	lo, hi := v.Range()
	if hi > far && p.holds(p.term(arg), term{offset: far}, at) {
		hi = far
	}
	if lo < -far && p.holds(term{offset: -far}, p.term(arg), at) {
		lo = -far
	}
	return v.Clamp(lo, hi)
}
