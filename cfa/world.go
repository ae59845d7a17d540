package cfa

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/intmap"
	"github.com/schemeflow/schemeflow/visited"
)

// world is the code outside the program. Once it runs, it may call any closure
// that has escaped, any number of times and with any arguments, and return any
// values to whoever has called it.
type world struct {
	worldState  visited.State
	worldReturn *returnPoint
	// worldCont is the continuation of the closures that it calls.
	worldCont value
	callbacks map[absdomain.Object]visited.State
	onError   visited.State
	// revealsOperands says that a handler can get at the operands of a call that has failed.
	revealsOperands bool
	nativeDataAt    intmap.Map
}

func (d *dispatcher) startWorld() {
	d.worldState = d.newState(state{kind: worldState})
	d.worldReturn = d.newReturnPoint(nil)
	d.worldCont = d.continuation(d.newState(state{kind: toWorld}))
	d.callbacks = map[absdomain.Object]visited.State{}
	d.onError = d.newState(state{kind: errorState})
	d.revealsOperands = revealsOperands(d.program, d.lang)
}

func (d *dispatcher) escapeAll(args arguments) {
	for _, v := range args.fixed {
		d.store.Escape(v)
	}
	d.store.Escape(args.more)
}

// runUnknown passes control to unknown code, which returns to cont.
func (d *dispatcher) runUnknown(cont value) {
	d.connect(d.worldReturn, cont)
	d.reach(d.worldState)
}

func (d *dispatcher) stepWorld() {
	for _, o := range d.driver.Code(d.driver.Get(d.driver.EscapedProcedures())) {
		if d.callbacks[o] == 0 {
			d.callbacks[o] = d.newState(state{kind: callbackState, closure: d.driver.CodeID(o)})
		}
		d.reach(d.callbacks[o])
	}
	d.addResults(d.worldReturn, arguments{more: d.store.Unknown()})
	d.fail(site{}, cps.CheckOther)
}

func (d *dispatcher) stepCallback(closure uint32) {
	d.callClosure(site{}, closure, arguments{more: d.store.Unknown()}, d.worldCont)
}

func (d *dispatcher) stepError() {
	errs, ok := d.lang.(absdomain.Errors)
	if !ok {
		d.err = cps.Errorf(d.program.OnError.Pos, "an error handler needs a language that implements absdomain.Errors")
		return
	}
	handler := d.driver.Get(d.plan.Globals + address(d.program.OnError.ID))
	d.begin(site{}, forCall)
	d.call(site{}, handler, arguments{fixed: []value{errs.Failure(d.store)}}, value{})
}
