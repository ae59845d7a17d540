package optimize

import (
	"math/bits"

	"github.com/schemeflow/schemeflow/cps"
)

// typeChecks are the checks that Summary.Checks counts.
const typeChecks = cps.CheckArgs | cps.CheckCallee

// A tally collects the places that a Summary counts.
type tally struct {
	// written and remaining hold the checks at each place, before and after.
	written, remaining   map[cps.Pos]cps.Checks
	calls                map[cps.Pos]bool
	inlined, specialised map[cps.Pos]bool
	nodesBefore          int
}

func newTally(p *cps.Program) tally {
	t := tally{
		written: map[cps.Pos]cps.Checks{}, remaining: map[cps.Pos]cps.Checks{},
		calls: map[cps.Pos]bool{}, inlined: map[cps.Pos]bool{}, specialised: map[cps.Pos]bool{},
		nodesBefore: len(p.Lambdas) + len(p.Calls),
	}
	for _, call := range p.Calls {
		if callsLibrary(call) {
			continue
		}
		if checks := checksOf(call) & (typeChecks | cps.CheckIndex); call.Written && checks != 0 {
			t.written[call.Pos] |= checks
		}
		if call.Op.CallsProcedure() {
			note(t.calls, call)
		}
	}
	return t
}

// callsLibrary reports whether a call names a standard procedure, such as display.
// That is as good as resolved in the source, and no gain to count.
func callsLibrary(call *cps.Call) bool {
	if !call.Op.CallsProcedure() {
		return false
	}
	g, ok := call.Args[0].(*cps.Global)
	if !ok {
		return false
	}
	l, _ := g.Init.(*cps.Lambda)
	return l != nil && l.Library && clauseFor(l, call) != nil
}

func note(places map[cps.Pos]bool, call *cps.Call) {
	if call.Written {
		places[call.Pos] = true
	}
}

// summary compares the program before the passes with the numbered one after them.
func (t *tally) summary(after *cps.Program) Summary {
	s := Summary{
		Calls: len(t.calls), Inlined: len(t.inlined), Specialised: len(t.specialised),
		NodesBefore: t.nodesBefore, NodesAfter: len(after.Lambdas) + len(after.Calls),
	}
	for pos, checks := range t.written {
		s.Checks.add(checks&typeChecks, t.remaining[pos])
		s.Bounds.add(checks&cps.CheckIndex, t.remaining[pos])
	}
	unresolved := map[cps.Pos]bool{}
	for _, call := range after.Calls {
		if call.Written && (call.Op == cps.OpUnknownCall || call.Op == cps.OpUnknownTailCall) && t.calls[call.Pos] {
			unresolved[call.Pos] = true
		}
	}
	s.ResolvedCalls = len(t.calls) - len(unresolved)
	return s
}

func (c *CheckCounts) add(checks, remaining cps.Checks) {
	c.Total += bits.OnesCount32(uint32(checks))
	c.Removed += bits.OnesCount32(uint32(checks &^ remaining))
}
