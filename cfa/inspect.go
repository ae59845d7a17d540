package cfa

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/visited"
)

// An inspector puts an engine's states and values into words. It changes no fact.
type inspector struct{ *engine }

// A State describes a state of the analysis, for those who study or debug one.
type State struct {
	// ID is the number that a trace shows.
	ID int
	// Kind is "eval", "apply", "return", "unknown" for code outside the program, "error",
	// or "shared" for the call and the return that many calls of the same closures share.
	Kind string
	// Procedure is the one that an eval or return state belongs to.
	Procedure *cps.Lambda
	// Lambda is the procedure, continuation or jump target whose body an eval
	// state starts at, if it does, and Params is what its parameters may hold there.
	Lambda *cps.Lambda
	Params []absdomain.Value
	// Pos is the place of the first call that an eval state runs, or else of Procedure.
	Pos cps.Pos
	// Label describes the state in one line.
	Label string
	// Successors is set if Options.KeepGraph was.
	Successors []int
}

// States returns the states that were visited, by id.
func (r *Result) States() []State {
	var states []State
	for id := range visited.State(len(r.e.states)) {
		if r.e.visited.Seen(id) {
			states = append(states, inspector{r.e}.describeState(id))
		}
	}
	return states
}

func (e inspector) describeState(id visited.State) State {
	s := e.states[id]
	d := State{ID: int(id), Kind: "unknown"}
	if e.graph != nil {
		d.Successors = slices.Sorted(slices.Values(e.graph.successors[id]))
	}
	switch {
	case s.kind == errorState:
		d.Kind, d.Label = "error", "a check fails"
	case s.kind == callbackState:
		d.Label = "unknown code calls " + procedureName(e.closures[s.closure].proc.Lambda)
	case s.kind == worldState:
		d.Label = "unknown code runs"
	case s.kind == sharedCallState:
		d.Kind, d.Label = "shared", describeSharedCall("apply", e.driver.Code(s.ret.shared.closures))
	case s.kind == returnState && s.ret.shared != nil:
		d.Kind, d.Label = "shared", describeSharedCall("return from", e.driver.Code(s.ret.shared.closures))
	case s.act == nil:
		d.Label = "unknown code returns"
	default:
		d.Kind, d.Procedure, d.Pos = "return", s.act.proc.Lambda, s.act.proc.Lambda.Pos
		if s.kind == copyState {
			d.Kind = "apply"
		}
		if s.kind == evalState {
			d.Kind, d.Lambda, d.Params = "eval", s.block.Lambda, e.parameters(s)
			if pos := s.block.Call.Pos; pos.IsValid() {
				d.Pos = pos
			}
		}
		d.Label = fmt.Sprintf("%s %s at %s", d.Kind, procedureName(d.Procedure), d.Pos)
		if s.act.context != 0 {
			d.Label += " " + e.describeContext(s.act.context)
		}
	}
	return d
}

func describeSharedCall(action string, closures []absdomain.Object) string {
	return fmt.Sprintf("%s any of %d closures", action, len(closures))
}

func (e inspector) parameters(s state) []value {
	if s.block.Lambda == nil {
		return nil
	}
	params := make([]value, len(s.block.Lambda.Params))
	for i := range params {
		params[i] = e.peek(s.act.slots + address(s.block.Params[i].Offset))
	}
	return params
}

func procedureName(lambda *cps.Lambda) string {
	if lambda.Name == "" {
		return "lambda"
	}
	return lambda.Name
}

func (e inspector) describeContext(id contextID) string {
	c := e.contours[id]
	var labels []string
	for _, label := range e.times.Labels(c.time) {
		labels = append(labels, e.describeLabel(label))
	}
	text := "in time [" + strings.Join(labels, ", ") + "]"
	if c.origin != nil {
		text += " for the call at " + c.origin.Pos.String()
	}
	return text
}

func (e inspector) describeLabel(label uint32) string {
	switch e.options.Time.(type) {
	case callStrings, splitting:
		return e.program.Calls[label].Pos.String()
	case cartesianProduct:
		return e.describeTypes(label)
	}
	return fmt.Sprint(label)
}

func (e inspector) traceStep(id visited.State) {
	line := fmt.Sprintf("%d: state %d, %s", e.steps, id, e.describeState(id).Label)
	if s := e.states[id]; s.kind == evalState && s.block.Lambda != nil {
		for i, param := range s.block.Lambda.Params {
			line += fmt.Sprintf("; %s = %s", param.Name, e.describe(e.peek(s.act.slots+address(s.block.Params[i].Offset))))
		}
	}
	if _, err := fmt.Fprintln(e.options.Trace, line); err != nil {
		e.err = fmt.Errorf("writing the trace: %w", err)
	}
}

// Difference says, a reason to a line, why two states were kept apart. Given
// one state twice, it says how the stores differ that collection ran it with.
func (r *Result) Difference(a, b int) ([]string, error) {
	e := inspector{r.e}
	for _, id := range []int{a, b} {
		if id <= 0 || id >= len(e.states) || !e.visited.Seen(visited.State(id)) {
			return nil, fmt.Errorf("the analysis has no state %d", id)
		}
	}
	if a == b {
		return e.runDifferences(visited.State(a)), nil
	}
	x, y := e.states[a], e.states[b]
	if x.act == nil || y.act == nil || x.block != y.block || x.act.proc != y.act.proc {
		return []string{fmt.Sprintf("they are at different places: %s, and %s",
			e.describeState(visited.State(a)).Label, e.describeState(visited.State(b)).Label)}, nil
	}
	var reasons []string
	if x.act.context != y.act.context {
		reasons = append(reasons, fmt.Sprintf("one runs %s, the other %s",
			e.describeContext(x.act.context), e.describeContext(y.act.context)))
	}
	for i, free := range e.freeVariables(x) {
		if other := e.freeVariables(y)[i]; free != other {
			reasons = append(reasons, fmt.Sprintf("their closures differ: one has %s = %s, the other %s = %s",
				e.describeAddress(free), e.describe(e.peek(free)), e.describeAddress(other), e.describe(e.peek(other))))
		}
	}
	return reasons, nil
}

func (e inspector) freeVariables(s state) []address {
	if s.kind == copyState {
		return e.closures[s.closure].free
	}
	return s.act.imports
}

func (e inspector) runDifferences(s visited.State) []string {
	var reasons []string
	if e.isCollecting() && !e.isYoung(s) {
		return []string{"it was tenured, and ran with one store that joins all that it had reached"}
	}
	runs := e.visited.Runs(s)
	for i := 1; i < len(runs); i++ {
		before := map[address]value{}
		for _, binding := range runs[i-1] {
			before[binding.Address] = binding.Value
		}
		for _, now := range runs[i] {
			if then := before[now.Address]; !e.store.Covers(then, now.Value) {
				reasons = append(reasons, fmt.Sprintf("run %d has %s = %s, where run %d had %s",
					i+1, e.describeAddress(now.Address), e.describe(now.Value), i, e.describe(then)))
			}
		}
	}
	return reasons
}

func (e inspector) describeAddress(a address) string {
	if id := int(a) - int(e.plan.Globals); id >= 0 && id < len(e.program.Globals) {
		return e.program.Globals[id].Name
	}
	for _, act := range e.activations[1:] {
		where := procedureName(act.proc.Lambda) + " " + e.describeContext(act.context)
		switch {
		case a == act.ret.conts:
			return "the continuation of " + where
		case a >= act.slots && a < act.slots+address(act.proc.Frame):
			return e.slotName(act.proc, int32(a-act.slots)) + " of " + where
		case slices.Contains(act.copies, a):
			return "a free variable of " + where
		}
	}
	return fmt.Sprintf("address %d", a)
}

func (e inspector) slotName(proc *plan.Proc, offset int32) string {
	for id, place := range e.plan.Vars {
		if place.Param != nil && place.Block.Proc == proc && place.Param.Offset == offset {
			return e.program.Vars[id].Name
		}
	}
	return "a local value"
}
