package optimize

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// specialisePass asks the language for a cheaper form of each primitive call, given
// the values of its operands.
var specialisePass = &pass{
	Pass:  Pass{"specialise", "choose cheaper primitives by the types and ranges of operands"},
	needs: flowFacts,
	start: func(w *workspace) runner { return &specialiser{workspace: w} },
}

type specialiser struct{ *workspace }

func (sp *specialiser) run() bool {
	if sp.rules.Specialise == nil {
		return false
	}
	var found []specialisation
	for l, call := range sp.reached() {
		if call.Op != cps.OpPrim || call.Prim.Results != 1 || !sp.facts.Succeeds(call) {
			continue
		}
		site := sp.siteOf(l, call)
		replacement, obstacle := sp.rules.Specialise(site)
		if obstacle >= 0 && sp.wantsRemarks {
			sp.missed(call, "%s stays generic: argument %d is %s", sourceName(call), obstacle+1, sp.describe(site.Operands[obstacle]))
		}
		if replacement == nil {
			continue
		}
		if cheaper, ok := replacement.(*cps.Call); ok && obstacle < 0 {
			sp.remark(call, "%s becomes %s", sourceName(call), cheaper.Prim.Name)
			note(sp.tally.specialised, call)
		}
		found = append(found, specialisation{l, replacement})
	}
	// The prover reads the calls as they were analysed, so they change last.
	for _, s := range found {
		sp.replacePrimitive(s.site, s.replacement)
	}
	return len(found) > 0
}

// siteOf returns all that is known of the primitive call that was l's body.
func (w *workspace) siteOf(l *cps.Lambda, call *cps.Call) Site {
	site := Site{Call: call, Operands: w.facts.Args(call), Result: w.facts.Result(call), Store: w.facts.Store()}
	if w.facts.prover != nil && w.rules.Meaning(call.Prim) != NoMeaning {
		for i, arg := range call.Args {
			site.Operands[i] = w.facts.prover.tighten(arg, site.Operands[i], l)
		}
	}
	return site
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
	lo, hi := v.Range()
	if hi > farBound && p.holds(p.term(arg), term{offset: farBound}, at) {
		hi = farBound
	}
	if lo < -farBound && p.holds(term{offset: -farBound}, p.term(arg), at) {
		lo = -farBound
	}
	return v.Clamp(lo, hi)
}
