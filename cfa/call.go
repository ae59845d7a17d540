package cfa

import (
	"math/bits"
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/intmap"
	"github.com/schemeflow/schemeflow/visited"
)

// continuationOf returns where a call or return instruction goes.
func (e *engine) continuationOf(at site) value {
	switch {
	case at.in.Target != nil:
		return e.continuation(at.act.stateOf(at.in.Target))
	case at.in.Cont.Source == plan.Nowhere:
		return e.continuation(at.act.ret.state)
	}
	return e.operand(at.act, at.in.Cont)
}

func (e *engine) evalCall(at site, operands []value) {
	operator, cont := operands[0], e.continuationOf(at)
	if !at.in.Call.Spread {
		e.call(at, operator, arguments{fixed: operands[1:]}, cont)
		return
	}
	e.spread(at, operands[1:], func(args arguments) { e.call(at, operator, args, cont) })
}

// call applies whatever the operator may be.
func (e *engine) call(from site, operator value, args arguments, cont value) {
	mayBeUnknown := operator.Open()&absdomain.Procedure != 0
	if mayBeUnknown || !operator.Is(absdomain.Procedure) {
		e.fail(from, cps.CheckCallee)
	}
	if mayBeUnknown {
		if from.in != nil {
			e.status(from).unknown, e.status(from).succeeded = true, true
		}
		e.escapeAll(args)
		e.runUnknown(cont)
	}
	// Without spreading or splitting, a closure always leads to one activation.
	isFixed := from.in != nil && !from.in.Call.Spread && e.traits.MaxTuples == 0
	for _, o := range e.driver.Code(operator) {
		if !isFixed {
			e.callClosure(from, o, args, cont)
			continue
		}
		key := intmap.Key(uint32(from.act.statuses+from.in.Index), uint32(o))
		if known := e.callees.Get(key); known != 0 {
			e.reenter(from, e.activations[known], args, cont)
		} else if act := e.callClosure(from, o, args, cont); act != nil {
			e.callees.Put(key, act.id)
		}
	}
}

// callClosure enters each clause that may take the arguments, and returns the
// last activation that it entered without splitting them.
func (e *engine) callClosure(from site, o absdomain.Object, args arguments, cont value) (act *activation) {
	for clause := e.closureOf(o).proc; clause != nil; clause = clause.Next {
		may, must := args.fit(clause.Lambda)
		switch {
		case !may:
		case e.traits.MaxTuples > 0 && !clause.Lambda.Library:
			e.enterEachTuple(from, o, clause, args, cont)
		default:
			c := e.closureOf(o)
			act = e.activate(c, clause, e.calleeContext(from, c, clause, nil))
			e.enter(from, act, args, cont)
		}
		if must {
			return act
		}
	}
	e.fail(from, cps.CheckCallee)
	return act
}

// enterEachTuple splits the arguments by type, from the left, as far as the bound allows.
func (e *engine) enterEachTuple(from site, o absdomain.Object, clause *plan.Proc, args arguments, cont value) {
	tuple := arguments{fixed: slices.Clone(args.fixed), more: args.more}
	types := make([]absdomain.Types, min(len(args.fixed), clause.Lambda.Required()))
	var split func(i, tuples int)
	split = func(i, tuples int) {
		if i == len(types) {
			c := e.closureOf(o)
			e.enter(from, e.activate(c, clause, e.calleeContext(from, c, clause, types)), tuple, cont)
			return
		}
		whole := args.fixed[i]
		count := bits.OnesCount32(uint32(whole.Types()))
		if tuples*count > e.traits.MaxTuples {
			types[i], tuple.fixed[i] = absdomain.AllTypes, whole
			split(i+1, tuples)
			return
		}
		for t := range whole.Types().Each() {
			types[i], tuple.fixed[i] = t, e.store.Only(whole, t)
			split(i+1, tuples*count)
		}
	}
	split(0, 1)
}

// enter records a call edge, and passes the arguments along it.
func (e *engine) enter(from site, act *activation, args arguments, cont value) {
	caller := uint32(0)
	if from.in != nil {
		caller = uint32(from.act.statuses+from.in.Index) + 1
		e.status(from).succeeded = true
	}
	if e.linked.Put(intmap.Key(caller, act.id), 1) {
		e.edges = append(e.edges, callEdge{from, act})
	}
	e.apply(act.states, e.paramValues(from, forCall, act.proc.Lambda, args), cont)
}

// reenter is enter along an edge that is known.
func (e *engine) reenter(from site, act *activation, args arguments, cont value) {
	if e.collecting == nil && from.in.Cont.Source == plan.Nowhere {
		cont = value{} // it is the same as last time, and the callee still has it
	}
	e.apply(act.states, e.paramValues(from, forCall, act.proc.Lambda, args), cont)
}

// apply is the apply transition: it goes to a block with values for its
// parameters and, if that is a procedure's entry, a continuation.
func (e *engine) apply(to visited.State, params []value, cont value) {
	if e.collecting != nil {
		e.deferApply(to, params, cont)
		return
	}
	e.bind(to, params, cont)
}

func (e *engine) bind(to visited.State, params []value, cont value) {
	act, block := e.states[to].act, e.states[to].block
	for i, slot := range block.Params {
		e.driver.Add(act.slots+address(slot.Offset), params[i], slot.Likely)
	}
	e.reach(to)
	e.connect(act.ret, cont)
}
