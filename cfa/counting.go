package cfa

import (
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/cps"
)

// counting is abstract counting: it knows which procedures never have two
// activations in use at once.
type counting struct {
	// mayReenter says that a continuation may be resumed more than once.
	mayReenter bool
	// runsOnce goes by lambda.
	runsOnce []bool
}

// Single reports whether at most one binding of v is in use at any time, so that
// every closure over v, and all code that has yet to use v, sees the same one.
//
// That is so if v is bound only once in a run or, with collection, if no earlier
// binding is reachable whenever its procedure is entered.
func (r *Result) Single(v *cps.Var) bool {
	if r.counting == nil {
		r.counting = r.count()
	}
	block := r.e.plan.Vars[r.varID(v)].Block
	if block == nil || block.InLoop || r.counting.mayReenter && block.Index != 0 {
		return false
	}
	id := block.Proc.Lambda.ID
	return r.counting.runsOnce[id] || r.e.collector != nil && !r.e.collector.overlaps[id]
}

func (r *Result) count() *counting {
	e := r.e
	c := &counting{mayReenter: e.visited.Seen(e.worldState), runsOnce: make([]bool, len(e.program.Lambdas))}
	for _, act := range e.activations[1:] {
		c.mayReenter = c.mayReenter || act.proc.Cont.Offset >= 0
	}
	fromOutside := map[*plan.Proc]bool{}
	for _, edge := range e.edges {
		if edge.from.in == nil {
			fromOutside[edge.to.proc] = true
		}
	}
	// A procedure runs once if its only call does.
	onlyCallees := map[*plan.Proc][]*plan.Proc{}
	for id, proc := range e.plan.Procs {
		if proc == nil || fromOutside[proc] {
			continue
		}
		callers := r.callersOfID(int32(id))
		if len(callers) != 1 {
			continue
		}
		if block := e.plan.Instrs[callers[0].ID].Block; !block.InLoop && (!c.mayReenter || block.Index == 0) {
			onlyCallees[block.Proc] = append(onlyCallees[block.Proc], proc)
		}
	}
	for once := []*plan.Proc{e.plan.Main}; len(once) > 0; once = once[1:] {
		c.runsOnce[once[0].Lambda.ID] = true
		once = append(once, onlyCallees[once[0]]...)
	}
	return c
}
