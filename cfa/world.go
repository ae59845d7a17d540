package cfa

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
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
}

func (e *engine) startWorld() {
	e.worldState = e.newState(state{kind: worldState})
	e.worldReturn = e.newReturnPoint(nil)
	e.worldCont = e.continuation(e.newState(state{kind: toWorld}))
	e.callbacks = map[absdomain.Object]visited.State{}
	e.onError = e.newState(state{kind: errorState})
}

func (e *engine) escapeAll(args arguments) {
	for _, v := range args.fixed {
		e.store.Escape(v)
	}
	e.store.Escape(args.more)
}

// runUnknown passes control to unknown code, which returns to cont.
func (e *engine) runUnknown(cont value) {
	e.connect(e.worldReturn, cont)
	e.reach(e.worldState)
}

func (e *engine) stepWorld() {
	for _, o := range e.driver.Code(e.driver.Get(e.driver.EscapedProcedures())) {
		if e.callbacks[o] == 0 {
			e.callbacks[o] = e.newState(state{kind: callbackState, closure: e.driver.CodeID(o)})
		}
		e.reach(e.callbacks[o])
	}
	e.addResults(e.worldReturn, arguments{more: e.store.Unknown()})
	e.fail(site{}, cps.CheckOther)
}

func (e *engine) stepCallback(closure uint32) {
	e.callClosure(site{}, closure, arguments{more: e.store.Unknown()}, e.worldCont)
}

func (e *engine) stepError() {
	errs, ok := e.lang.(absdomain.Errors)
	if !ok {
		e.err = cps.Errorf(e.program.OnError.Pos, "an error handler needs a language that implements absdomain.Errors")
		return
	}
	handler := e.driver.Get(e.plan.Globals + address(e.program.OnError.ID))
	e.begin(site{}, forCall)
	e.call(site{}, handler, arguments{fixed: []value{errs.Failure(e.store)}}, value{})
}
