package cfa

import (
	"math/bits"
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/intmap"
	"github.com/schemeflow/schemeflow/visited"
)

// A dispatcher passes control and values from one state to another: by calls,
// in this file, by returns, and to and from unknown code. It writes the values to
// the store and queues the state that is to read them. It never runs that state.
type dispatcher struct {
	stateSpace
	worklist
	world
	sharedCalls

	// callees remembers the entrance that a call takes for a closure.
	callees intmap.Map
	// linkedBefore holds the closures that the current call has already given its arguments.
	linkedBefore []absdomain.Object
	// unlinked, params and results are scratch space.
	unlinked        []absdomain.Object
	params, results []value
}

// fail records that checks may fail at a site, which may call the program's handler.
func (d *dispatcher) fail(at site, checks cps.Checks) {
	if at.in != nil {
		if d.ceiling != nil {
			checks &= d.ceiling.at(at.in.Call).failures
		}
		d.status(at).failures |= checks
		if d.revealsOperands {
			d.revealOperands(at, checks)
		}
	}
	if d.program.OnError != nil {
		d.reach(d.onError)
	}
}

// call applies whatever the operator may be.
func (d *dispatcher) call(from site, operator value, args arguments, cont value) {
	mayBeUnknown := operator.Open()&absdomain.Procedure != 0
	if mayBeUnknown || !operator.Is(absdomain.Procedure) {
		d.fail(from, cps.CheckCallee)
	}
	if mayBeUnknown {
		if from.in != nil {
			d.status(from).unknown, d.status(from).succeeded = true, true
		}
		d.escapeAll(args)
		d.runUnknown(cont)
	}
	closures, sharer := d.driver.Code(operator), d.share(from, operator, args, cont)
	if sharer != nil {
		closures = sharer.call.unshared
	}
	switch {
	case from.in != nil && !from.in.Call.Spread && d.traits.MaxTuples == 0:
		if done := d.linkedBefore; len(done) > 0 {
			d.unlinked = d.driver.Without(d.unlinked[:0], closures, done)
			closures = d.unlinked
		}
		d.callRemembering(from, from.index(), closures, args, cont)
	case sharer != nil && args.more.IsEmpty():
		// A sharer stands for one number of spread arguments. Sites count up, so these count down.
		d.callRemembering(from, ^sharer.number, closures, args, cont)
	default:
		for _, o := range closures {
			d.callClosure(from, d.driver.CodeID(o), args, cont)
		}
	}
}

// callRemembering is for a caller that always has the same number of arguments, and does not
// split them by type. It always enters a given closure by the same state, which is remembered.
func (d *dispatcher) callRemembering(from site, caller uint32, closures []absdomain.Object, args arguments, cont value) {
	for _, o := range closures {
		key := intmap.Key(caller, uint32(o))
		if known := d.callees.Get(key); known != 0 {
			d.reenter(from, visited.State(known), args, cont)
		} else if entrance := d.callClosure(from, d.driver.CodeID(o), args, cont); entrance != 0 {
			d.callees.Put(key, uint32(entrance))
		}
	}
}

// noteLinked sets linkedBefore. When a call runs again only because its operator
// has grown, the closures that it called last time already have these arguments, and
// can be skipped. It compares the operands with those recorded last time, so it must
// be called before the new ones are recorded.
func (d *dispatcher) noteLinked(at site, operands []value) {
	before := d.facts[at.act.facts+at.in.Fact:][:len(operands)]
	d.linkedBefore = nil
	if !d.isCollecting() && at.in.Cont.Source == plan.Nowhere && slices.Equal(before[1:], operands[1:]) {
		d.linkedBefore = d.driver.Code(before[0])
	}
}

// callClosure enters each clause that may take the arguments, and returns the
// last entrance that it took without splitting them.
func (d *dispatcher) callClosure(from site, id uint32, args arguments, cont value) (entrance visited.State) {
	for clause := d.closures[id].proc; clause != nil; clause = clause.Next {
		may, must := args.fit(clause.Lambda)
		switch {
		case !may:
		case d.traits.MaxTuples > 0 && !clause.Lambda.Library:
			d.enterEachTuple(from, id, clause, args, cont)
		default:
			entrance = d.entrance(id, clause, d.calleeContext(from, &d.closures[id], clause, nil))
			d.enter(from, entrance, args, cont)
		}
		if must {
			return entrance
		}
	}
	d.fail(from, cps.CheckCallee)
	return entrance
}

// enterEachTuple splits the arguments by type, from the left, as far as the bound allows.
func (d *dispatcher) enterEachTuple(from site, id uint32, clause *plan.Proc, args arguments, cont value) {
	tuple := arguments{fixed: slices.Clone(args.fixed), more: args.more}
	types := make([]absdomain.Types, min(len(args.fixed), clause.Lambda.Required()))
	var split func(i, tuples int)
	split = func(i, tuples int) {
		if i == len(types) {
			d.enter(from, d.entrance(id, clause, d.calleeContext(from, &d.closures[id], clause, types)), tuple, cont)
			return
		}
		whole := args.fixed[i]
		count := bits.OnesCount32(uint32(whole.Types()))
		if tuples*count > d.traits.MaxTuples {
			types[i], tuple.fixed[i] = absdomain.AllTypes, whole
			split(i+1, tuples)
			return
		}
		for t := range whole.Types().Each() {
			types[i], tuple.fixed[i] = t, d.store.Only(whole, t)
			split(i+1, tuples*count)
		}
	}
	split(0, 1)
}

// enter records a call edge, and passes the arguments along it.
func (d *dispatcher) enter(from site, entrance visited.State, args arguments, cont value) {
	act := d.states[entrance].act
	d.addEdge(from, act)
	d.apply(entrance, d.paramValues(from, forCall, act.proc.Lambda, args), cont)
}

// reenter is enter along an edge that is known.
func (d *dispatcher) reenter(from site, entrance visited.State, args arguments, cont value) {
	if !d.isCollecting() && from.in.Cont.Source == plan.Nowhere {
		cont = value{} // it is the same as last time, and the callee still has it
	}
	d.apply(entrance, d.paramValues(from, forCall, d.states[entrance].block.Lambda, args), cont)
}

// apply is the apply transition: it goes to a block with values for its
// parameters and, if that is a procedure's entry, a continuation.
func (d *dispatcher) apply(to visited.State, params []value, cont value) {
	if d.isYoung(to) {
		d.deferApply(to, params, cont)
		return
	}
	d.bind(to, params, cont)
}

func (d *dispatcher) bind(to visited.State, params []value, cont value) {
	act, block := d.states[to].act, d.states[to].block
	for i, slot := range block.Params {
		var likely value
		if slot.Likely != nil {
			likely = *slot.Likely
		}
		d.driver.Add(act.slots+address(slot.Offset), params[i], likely)
	}
	if d.revealsOperands && block.Index == 0 {
		d.noteNativeArguments(act, params[:len(block.Params)])
	}
	d.reach(to)
	d.connect(act.ret, cont)
}

func (d *dispatcher) stepCopy(s state) {
	for i, from := range d.closures[s.closure].free {
		d.driver.Add(s.act.copies[i], d.driver.Get(from), value{})
	}
	d.reach(s.act.states)
}
