package cfa

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/gc"
	"github.com/schemeflow/schemeflow/visited"
)

// collecting is how the engine schedules its states when there is a collector.
// Apply transitions wait, so that a collection can come before they bind. No
// state is woken: each is queued whenever it is reached, and dropped if it has
// run before with all that it can reach.
type collecting struct {
	*gc.Collector
	applies []*waitingApply
	waiting map[applyKey]*waitingApply
	applied int
	longest int

	// alive holds, by lambda, the last collection after which an activation of it
	// may still have been in use, plus one. overlaps says that it was entered again then.
	alive    []int
	overlaps []bool
	sweeping bool
}

type applyKey struct {
	to   visited.State
	cont value
}

type waitingApply struct {
	applyKey
	params []value
}

func (e *engine) startCollecting() {
	e.collecting = &collecting{
		Collector: gc.New(e.driver, e.markCode),
		waiting:   map[applyKey]*waitingApply{},
		alive:     make([]int, len(e.program.Lambdas)),
		overlaps:  make([]bool, len(e.program.Lambdas)),
	}
}

func (e *engine) deferApply(to visited.State, params []value, cont value) {
	c, key := e.collecting, applyKey{to, cont}
	if e.graph != nil {
		e.graph.add(e.running, to)
	}
	if earlier := c.waiting[key]; earlier != nil {
		for i := range earlier.params {
			earlier.params[i] = e.store.Join(earlier.params[i], params[i])
		}
		return
	}
	c.waiting[key] = &waitingApply{key, slices.Clone(params)}
	c.applies = append(c.applies, c.waiting[key])
	c.longest = max(c.longest, len(c.applies)+e.queue.Len())
}

func (e *engine) advanceCollecting() bool {
	c := e.collecting
	if s, ok := e.queue.Pop(); ok {
		if e.isNew(s) {
			e.step(s)
		}
		return true
	}
	if len(c.applies) == 0 {
		return false
	}
	next := c.applies[len(c.applies)-1]
	c.applied++
	if every := int(e.options.GC); every > 0 && c.applied%every == 0 || every < 0 && e.wouldMerge(next) {
		e.collect()
	}
	c.applies = c.applies[:len(c.applies)-1]
	delete(c.waiting, next.applyKey)
	if s := e.states[next.to]; s.block.Index == 0 {
		id := s.act.proc.Lambda.ID
		c.overlaps[id] = c.overlaps[id] || c.isAlive(id)
		c.alive[id] = c.Collections() + 1
	}
	e.running = 0
	e.bind(next.to, next.params, next.cont)
	return true
}

func (c *collecting) isAlive(lambda int32) bool { return c.alive[lambda] == c.Collections()+1 }

// wouldMerge reports whether a collection could keep an application apart from earlier ones.
func (e *engine) wouldMerge(next *waitingApply) bool {
	c, s := e.collecting, e.states[next.to]
	differs := func(a address, v value) bool {
		held := e.peek(a)
		return !held.IsEmpty() && !v.IsEmpty() && held != v
	}
	for i, slot := range s.block.Params {
		if differs(s.act.slots+address(slot.Offset), next.params[i]) {
			return true
		}
	}
	id := s.act.proc.Lambda.ID
	return differs(s.act.ret.conts, next.cont) || s.block.Index == 0 && c.isAlive(id) && !c.overlaps[id]
}

// collect has every waiting state for its roots.
func (e *engine) collect() {
	c := e.collecting
	c.sweeping = true
	c.Begin()
	for s := range e.queue.All() {
		e.markState(s)
	}
	for _, apply := range c.applies {
		for _, v := range apply.params {
			c.MarkValue(v)
		}
		c.MarkValue(apply.cont)
		if s := e.states[apply.to]; s.block.Index == 0 {
			e.markClosure(s.closure)
		} else {
			e.markBlock(s, false)
		}
	}
	c.Finish()
	c.sweeping = false
	c.Sweep()
}

// isNew reports whether a state must run, and if so records that it does.
func (e *engine) isNew(s visited.State) bool {
	if e.visited.Unchanged(s, e.driver.Clock()) {
		return false
	}
	e.traceState(s)
	if e.visited.Covered(s, e.store, e.collecting) {
		return false
	}
	if earlier := e.visited.Overflow(s); earlier != nil {
		for _, run := range earlier {
			for _, binding := range run {
				e.driver.Add(binding.Address, binding.Value, value{})
			}
		}
		e.traceState(s)
	}
	e.visited.Record(s, e.collecting)
	return true
}

func (e *engine) traceState(s visited.State) {
	e.collecting.Begin()
	e.markState(s)
	e.collecting.Finish()
}

// markState marks what a state needs in order to run. Those of unknown code and
// of the error handler need only what is permanent.
func (e *engine) markState(id visited.State) {
	switch s := e.states[id]; s.kind {
	case evalState:
		e.markBlock(s, true)
	case copyState:
		e.markClosure(s.closure)
		e.markBlock(s, true)
	case returnState:
		e.collecting.Mark(s.ret.conts)
		for _, row := range s.ret.results {
			for i := range row.size() {
				e.collecting.Mark(row.first + address(i))
			}
		}
	default:
	}
}

// markCode marks what a closure or a continuation needs, besides its arguments.
func (e *engine) markCode(o absdomain.Object) {
	if e.store.TypeOf(o) == absdomain.Procedure {
		e.markClosure(e.driver.CodeID(o))
		return
	}
	switch s := e.states[e.driver.CodeID(o)]; s.kind {
	case evalState:
		e.markBlock(s, false)
	case returnState:
		e.collecting.Mark(s.ret.conts)
	default:
	}
}

func (e *engine) markClosure(id uint32) {
	e.keepAlive(e.closures[id].proc.Parent)
	for _, a := range e.closures[id].free {
		e.collecting.Mark(a)
	}
}

func (e *engine) markBlock(s state, withParams bool) {
	e.keepAlive(s.act.proc)
	e.collecting.Mark(s.act.ret.conts)
	params, others := s.block.Live()
	for _, operand := range others {
		e.collecting.Mark(s.act.addressOf(operand))
	}
	if withParams {
		for _, operand := range params {
			e.collecting.Mark(s.act.addressOf(operand))
		}
	}
}

// keepAlive notes that the variables of proc, and of those around it, may be in use.
func (e *engine) keepAlive(proc *plan.Proc) {
	c := e.collecting
	if !c.sweeping {
		return
	}
	for next := c.Collections() + 2; proc != nil && c.alive[proc.Lambda.ID] != next; proc = proc.Parent {
		c.alive[proc.Lambda.ID] = next
	}
}
