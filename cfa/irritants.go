package cfa

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/cps"
)

// A language may let a handler take the offending values out of a failure. They
// come out as unknown values, so they must have escaped where the call failed. Only a
// program that has a primitive for taking them out pays for that.

type operandRevealer interface {
	RevealsOperands(p *cps.Prim) bool
}

func revealsOperands(program *cps.Program, lang absdomain.Language) bool {
	revealer, ok := lang.(operandRevealer)
	return ok && slices.ContainsFunc(program.Calls, func(call *cps.Call) bool {
		return call.Op == cps.OpPrim && revealer.RevealsOperands(call.Prim)
	})
}

// revealOperands lets all escape that a failure of these checks may hold.
func (d *dispatcher) revealOperands(at site, checks cps.Checks) {
	in := at.in
	operands := d.facts[at.act.facts+in.Fact:][:in.Operands()]
	switch {
	case len(operands) == 0:
	case in.Op == plan.Prim && checks == cps.CheckArg(0) && d.failsOnlyByType(in, operands):
		d.store.Escape(d.store.Only(operands[0], ^in.Prim.Need(0)))
	case in.Op == plan.Call && checks == cps.CheckCallee:
		d.store.Escape(operands[0])
	case checks != cps.CheckValues && checks != cps.CheckBound:
		d.escapeAll(arguments{fixed: operands})
	}
	// The target's own procedure may blame a whole argument, where its description fails on a part.
	if at.act.proc.Lambda.Library && checks&(cps.CheckArgs|cps.CheckIndex|cps.CheckOther) != 0 {
		d.store.Escape(d.driver.Get(d.nativeData(at.act.context)))
	}
	if proc := at.act.proc; proc.Lambda.Opaque {
		for _, param := range proc.Blocks[0].Params {
			d.store.Escape(d.driver.Get(at.act.slots + address(param.Offset)))
		}
	}
}

// noteNativeArguments keeps the data that the description of a target's procedure
// is given, for a failure in any helper that runs on its behalf.
func (d *dispatcher) noteNativeArguments(act *activation, params []value) {
	if !act.proc.Lambda.Opaque || act.proc.Head.Parent != nil {
		return
	}
	for _, v := range params {
		d.driver.Add(d.nativeData(act.context), d.store.Only(v, ^absdomain.Procedure), value{})
	}
}

// nativeData returns the address of those data for a context, which stands for one call in the program.
func (d *dispatcher) nativeData(context contextID) address {
	a := address(d.nativeDataAt.Get(uint64(context) + 1))
	if a == 0 {
		a = d.driver.Reserve(1)
		if d.nativeDataAt.Put(uint64(context)+1, uint32(a)); d.isCollecting() {
			d.driver.MakePermanent(a)
		}
	}
	return a
}

// failsOnlyByType reports whether a primitive accepts all of its first operand that has the right type.
func (d *dispatcher) failsOnlyByType(in *plan.Instr, operands []value) bool {
	return d.driver.Outcome().Failures == 0 && !operands[0].Is(in.Prim.Need(0))
}
