package cfa

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/cps"
)

// An evaluator runs the instructions of one block on abstract values. Where control
// leaves the block, it hands over to the dispatcher.
type evaluator struct {
	dispatcher
	// registers holds the slots of the running block, and operands those of the
	// running instruction.
	registers, operands []value
}

// run evaluates the instructions of a block from in on, along every feasible path.
func (e *evaluator) run(act *activation, in *plan.Instr) {
	for in != nil {
		args, ok := e.evalOperands(act, in)
		if !ok || e.ceiling != nil && in.Call != nil && !e.lowerOperands(in.Call, args) {
			return
		}
		at := site{act, in}
		if in.Op == plan.Call {
			e.noteLinked(at, args)
		}
		if in.Index >= 0 {
			e.status(at).reached = true
			for i := range in.Operands() {
				e.record(act.facts+in.Fact+int32(i), args[i])
			}
		}
		in = e.evalInstr(at, args)
	}
}

// evalOperands returns false if an operand has no value yet. The slice is
// valid until the next instruction.
func (e *evaluator) evalOperands(act *activation, in *plan.Instr) ([]value, bool) {
	if len(in.Args) > len(e.operands) {
		e.operands = make([]value, 2*len(in.Args))
	}
	args := e.operands[:len(in.Args)]
	for i, operand := range in.Args {
		args[i] = e.operand(act, operand)
		if args[i].IsEmpty() && operand.Source != plan.Nowhere {
			return nil, false
		}
	}
	return args, true
}

func (e *evaluator) operand(act *activation, operand plan.Operand) value {
	switch operand.Source {
	case plan.Register:
		return e.registers[operand.Index]
	case plan.Constant:
		return e.plan.Constants[operand.Index]
	case plan.Global:
		return e.driver.Get(e.plan.Globals + address(operand.Index))
	case plan.Frame, plan.Import:
		return e.driver.Get(act.addressOf(operand))
	case plan.Nowhere:
	}
	return value{}
}

// define gives a slot, which may be nil, its value. It reports whether there is one.
func (e *evaluator) define(act *activation, slot *plan.Slot, v value) bool {
	if v.IsEmpty() {
		return false
	}
	if slot != nil {
		e.registers[slot.Register] = v
		if slot.Offset >= 0 {
			e.driver.Add(act.slots+address(slot.Offset), v, value{})
		}
	}
	return true
}

// evalInstr returns the instruction to go on with, or nil.
func (e *evaluator) evalInstr(at site, args []value) *plan.Instr {
	act, in := at.act, at.in
	ok := true
	switch in.Op {
	case plan.Note:
	case plan.Prim:
		ok = e.evalPrim(at, args)
	case plan.Closure:
		made := &e.facts[act.facts+in.Fact]
		if made.IsEmpty() {
			*made = e.close(act, in.Target.Proc)
		}
		e.define(act, in.Results[0], *made)
	case plan.GetGlobal:
		ok = e.evalGetGlobal(at)
	case plan.SetGlobal:
		if in.Call.Global.Exposed {
			e.store.Escape(args[0])
		}
		e.driver.Add(e.plan.Globals+address(in.Call.Global.ID), args[0], value{})
	case plan.Filter:
		ok = e.define(act, in.Results[0], e.store.Only(args[0], in.Types))
	case plan.Assume:
		ok = e.evalAssume(at, args)
	case plan.Select:
		ok = e.evalSelect(at, args)
	case plan.Decide:
		ok = e.evalDecide(act, in, args)
	case plan.Test:
		return e.evalTest(at, args[0])
	case plan.Call:
		e.evalCall(at, args)
	case plan.Return:
		e.evalReturn(at, args)
	case plan.Jump:
		e.apply(act.stateOf(in.Target), args, value{})
	case plan.Unknown:
		e.runUnknown(e.continuation(act.stateOf(in.Target)))
	}
	if !ok {
		return nil
	}
	return in.Next
}

func (e *evaluator) evalTest(at site, tested value) *plan.Instr {
	act, in := at.act, at.in
	if e.define(act, in.Narrowed[0], e.lang.Branch(e.store, tested, true)) {
		e.run(act, in.Next)
	}
	if e.define(act, in.Narrowed[1], e.lang.Branch(e.store, tested, false)) {
		return in.Else
	}
	return nil
}

func (e *evaluator) evalGetGlobal(at site) bool {
	if call := at.in.Call; len(call.Conts) > 0 && (call.Global.Init == nil || call.Global.External) {
		e.fail(at, cps.CheckBound)
	}
	return e.yield(at, 0, e.driver.Get(e.plan.Globals+address(at.in.Call.Global.ID)))
}

// yield records and binds result i of an instruction, and reports whether it has a value.
func (e *evaluator) yield(at site, i int, v value) bool {
	if e.ceiling != nil && i == 0 {
		v = e.lower(v, e.ceiling.at(at.in.Call).result)
	}
	if v.IsEmpty() {
		return false
	}
	e.status(at).succeeded = true
	e.record(at.act.facts+at.in.Fact+int32(len(at.in.Args)+i), v)
	return e.define(at.act, at.in.Results[i], v)
}

// passChecks removes from args the types that prim rejects. It returns the
// checks that they fail, and false if an operand has nothing left.
func (e *evaluator) passChecks(prim *absdomain.Primitive, args []value) (failures cps.Checks, ok bool) {
	ok = true
	if len(prim.Needs) == 0 {
		return 0, ok
	}
	for i := range args {
		if need := prim.Need(i); !args[i].Is(need) {
			failures |= cps.CheckArg(i)
			args[i] = e.store.Only(args[i], need)
			ok = ok && !args[i].IsEmpty()
		}
	}
	return failures, ok
}

func (e *evaluator) evalPrim(at site, args []value) bool {
	in := at.in
	failures, ok := e.passChecks(in.Prim, args)
	var result value
	e.begin(at, forCall)
	outcome := e.driver.Outcome()
	if ok {
		if in.Call.Prim.Effects&cps.RunsUnknown != 0 {
			e.escapeAll(arguments{fixed: args})
		}
		result = in.Prim.Eval(e.store, args)
		if in.Call.Prim.Effects&cps.NeverReturns != 0 && outcome.Failures == 0 {
			e.status(at).succeeded = true
		}
	}
	if failures |= outcome.Failures; failures != 0 {
		e.fail(at, failures)
	}
	if outcome.Escaped {
		e.reach(e.worldState)
	}
	if result.IsEmpty() || !e.defineNarrowed(at, args) {
		return false
	}
	if len(outcome.Results) != len(in.Results)-1 {
		e.err = cps.Errorf(in.Call.Pos, "the abstract primitive %s gives %d results where it declares %d",
			in.Call.Prim.Name, len(outcome.Results)+1, len(in.Results))
		return false
	}
	for i, v := range outcome.Results {
		if !e.yield(at, i+1, v) {
			return false
		}
	}
	return e.yield(at, 0, result)
}

func (e *evaluator) defineNarrowed(at site, args []value) bool {
	for i, slot := range at.in.Narrowed {
		if !e.define(at.act, slot, args[i]) {
			return false
		}
	}
	return true
}

func (e *evaluator) evalAssume(at site, args []value) bool {
	in := at.in
	if _, ok := e.passChecks(in.Prim, args); !ok {
		return false
	}
	for i, param := range in.Compared() {
		if param != nil {
			guessBounds(param, args[i], args[1-i])
		}
	}
	in.Prim.Assume(e.store, args, in.Outcome)
	for _, arg := range args {
		if arg.IsEmpty() {
			return false
		}
	}
	return e.defineNarrowed(at, args)
}

// guessBounds helps widening. If a parameter is compared with a value outside its
// range so far, as i is in (< i 100), that is probably where a loop over it ends. The
// guess is only tried as a bound, so a wrong one costs nothing but precision.
func guessBounds(param *plan.Slot, now, other value) {
	if !other.May(absdomain.Integer) || !now.May(absdomain.Integer) {
		return
	}
	lo, hi := now.Range()
	if otherLo, otherHi := other.Range(); otherLo < lo || otherHi > hi {
		*param.Likely = absdomain.Range(otherLo, otherHi)
	}
}

// record keeps a fact. While the store only grows, a state's last run is its
// fullest; with collection, every run counts.
func (e *evaluator) record(index int32, v value) {
	if e.isCollecting() {
		v = e.store.Join(e.facts[index], v)
	}
	e.facts[index] = v
}

// continuationOf returns where a call or return instruction goes.
func (e *evaluator) continuationOf(at site) value {
	switch {
	case at.in.Target != nil:
		return e.continuation(at.act.stateOf(at.in.Target))
	case at.in.Cont.Source == plan.Nowhere:
		return e.continuation(at.act.ret.state)
	}
	return e.operand(at.act, at.in.Cont)
}

func (e *evaluator) evalCall(at site, operands []value) {
	operator, cont := operands[0], e.continuationOf(at)
	if !at.in.Call.Spread {
		e.call(at, operator, arguments{fixed: operands[1:]}, cont)
		return
	}
	e.spread(at, operands[1:], func(args arguments) { e.call(at, operator, args, cont) })
}

func (e *evaluator) evalReturn(at site, operands []value) {
	conts := e.driver.Code(e.continuationOf(at))
	pass := func(args arguments) {
		e.status(at).succeeded = true
		for _, cont := range conts {
			e.deliver(cont, args)
		}
	}
	if at.in.Call.Spread {
		e.spread(at, operands, pass)
	} else {
		pass(arguments{fixed: operands})
	}
}
