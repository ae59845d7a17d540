package optimize

import (
	"cmp"
	"fmt"
	"maps"
	"math/bits"
	"slices"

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
}

func newTally(p *cps.Program) tally {
	t := tally{
		written: map[cps.Pos]cps.Checks{}, remaining: map[cps.Pos]cps.Checks{},
		calls: map[cps.Pos]bool{}, inlined: map[cps.Pos]bool{}, specialised: map[cps.Pos]bool{},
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

func (o *optimizer) noteInlined(call *cps.Call, callee *cps.Lambda) {
	note(o.tally.inlined, call)
	if o.options.Remarks && call.Written {
		o.remarks = append(o.remarks, Remark{Pos: call.Pos, Pass: "inline", Message: "inlined " + nameOr(callee.Name, "the procedure")})
	}
}

// countChecks notes the checks that stay. It comes before specialise, which
// splits calls and so renumbers their arguments.
func (o *optimizer) countChecks() {
	count := func(node cps.Expr) bool {
		if call, ok := node.(*cps.Call); ok && call.Written && unproven(call) != 0 {
			o.tally.remaining[call.Pos] |= unproven(call)
		}
		return true
	}
	for _, g := range o.program.Globals {
		cps.Walk(g.Init, count)
	}
	cps.Walk(o.program.Main, count)
	if !o.options.Remarks {
		return
	}
	o.pass = "checks"
	o.explainChecks()
	for pos, checks := range o.tally.written {
		if checks&o.tally.remaining[pos] == 0 {
			o.remarkAt(true, pos, false, "no check is left")
		}
	}
}

func (o *optimizer) summary(before *cps.Program) Summary {
	t := &o.tally
	s := Summary{
		Calls: len(t.calls), Inlined: len(t.inlined), Specialised: len(t.specialised), AnalysisTime: o.analysisTime,
		NodesBefore: len(before.Lambdas) + len(before.Calls), NodesAfter: len(o.program.Lambdas) + len(o.program.Calls),
	}
	for pos, checks := range t.written {
		s.Checks.add(checks&typeChecks, t.remaining[pos])
		s.Bounds.add(checks&cps.CheckIndex, t.remaining[pos])
	}
	resolved := maps.Clone(t.calls)
	for _, call := range o.program.Calls {
		if call.Written && (call.Op == cps.OpUnknownCall || call.Op == cps.OpUnknownTailCall) {
			delete(resolved, call.Pos)
		}
	}
	s.ResolvedCalls = len(resolved)
	return s
}

func (c *CheckCounts) add(checks, remaining cps.Checks) {
	c.Total += bits.OnesCount32(uint32(checks))
	c.Removed += bits.OnesCount32(uint32(checks &^ remaining))
}

// remark says what the running pass has done to a call.
func (o *optimizer) remark(call *cps.Call, format string, args ...any) {
	o.remarkAt(call.Written, call.Pos, false, format, args...)
}

// missed says what has stopped the running pass at a call.
func (o *optimizer) missed(call *cps.Call, format string, args ...any) {
	o.remarkAt(call.Written, call.Pos, true, format, args...)
}

func (o *optimizer) remarkAt(written bool, pos cps.Pos, missed bool, format string, args ...any) {
	if o.options.Remarks && written {
		o.remarks = append(o.remarks, Remark{Pos: pos, Pass: o.pass, Missed: missed, Message: fmt.Sprintf(format, args...)})
	}
}

// forgetMissed drops what the running pass could not do when it last ran.
func (o *optimizer) forgetMissed() {
	o.remarks = slices.DeleteFunc(o.remarks, func(r Remark) bool { return r.Missed && r.Pass == o.pass })
}

func (o *optimizer) sortedRemarks() []Remark {
	slices.SortFunc(o.remarks, func(a, b Remark) int {
		return cmp.Or(
			cmp.Compare(a.Pos.File.Name, b.Pos.File.Name), cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Col, b.Pos.Col),
			cmp.Compare(a.Pass, b.Pass), cmp.Compare(a.Message, b.Message))
	})
	return slices.Compact(o.remarks)
}
