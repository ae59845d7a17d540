package cfa

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/visited"
)

// A returnPoint is the continuation parameter of a procedure. It gathers the
// results, and its state passes them to the continuations. Among those are the
// return points of tail callers, so a tail call copies no set.
type returnPoint struct {
	state   visited.State
	conts   address
	results []resultRow
}

// A resultRow holds the results of all returns of one number of values.
type resultRow struct {
	count   int
	hasMore bool
	// first starts count addresses, then one for more. A row of no values has one
	// too, so that first is occupied whenever the row is.
	first address
}

func (r resultRow) size() int {
	if r.hasMore || r.count == 0 {
		return r.count + 1
	}
	return r.count
}

func (e *engine) newReturnPoint(act *activation) *returnPoint {
	ret := &returnPoint{conts: e.driver.Reserve(1)}
	ret.state = e.newState(state{kind: returnState, act: act, ret: ret})
	return ret
}

// continuation returns the value that stands for going on in a state.
func (e *engine) continuation(id visited.State) value {
	s := &e.states[id]
	if s.cont == 0 {
		s.cont = e.driver.Code(e.driver.NewCode(absdomain.Control, uint32(id)))[0]
	}
	return e.store.ValueOf(s.cont)
}

// connect adds continuations to a return point.
func (e *engine) connect(ret *returnPoint, conts value) {
	if conts.IsEmpty() {
		return
	}
	before := e.peek(ret.conts)
	e.driver.Add(ret.conts, conts, value{})
	// With collection, results so far answer earlier calls; the callee runs again.
	if e.collecting != nil || e.peek(ret.conts) == before {
		return
	}
	for _, cont := range e.driver.Code(conts) {
		e.deliverResults(ret, cont)
	}
}

func (e *engine) evalReturn(at site, operands []value) {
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

func (e *engine) deliverResults(ret *returnPoint, cont absdomain.Object) {
	for _, row := range ret.results {
		if e.peek(row.first).IsEmpty() {
			continue
		}
		args := arguments{fixed: e.results[:0]}
		for i := range row.count {
			args.fixed = append(args.fixed, e.peek(row.first+address(i)))
		}
		if row.hasMore {
			args.more = e.peek(row.first + address(row.count))
		}
		e.results = args.fixed
		e.deliver(cont, args)
	}
}

// deliver passes values to one continuation.
func (e *engine) deliver(cont absdomain.Object, args arguments) {
	id := visited.State(e.driver.CodeID(cont))
	switch s := e.states[id]; s.kind {
	case returnState:
		e.addResults(s.ret, args)
	case evalState:
		e.resume(id, args)
	case toWorld:
		e.escapeAll(args)
		e.reach(e.worldState)
	case toHalt:
		if e.program.Open {
			e.reach(e.worldState)
		}
	case copyState, worldState, callbackState, errorState:
	}
}

func (e *engine) resume(id visited.State, args arguments) {
	block := e.states[id].block
	if block.Lambda == nil {
		e.apply(id, nil, value{})
		return
	}
	owner := site{e.states[id].act, block.Owner}
	may, must := args.fit(block.Lambda)
	if !must {
		e.fail(owner, cps.CheckValues)
	}
	if may {
		e.apply(id, e.paramValues(owner, forContinuation, block.Lambda, args), value{})
	}
}

func (e *engine) addResults(ret *returnPoint, args arguments) {
	row := e.rowFor(ret, args)
	before := e.driver.Clock()
	for i, v := range args.fixed {
		e.driver.Add(row.first+address(i), v, value{})
	}
	if row.hasMore {
		e.driver.Add(row.first+address(row.count), args.more, value{})
	} else if row.count == 0 {
		e.driver.Add(row.first, absdomain.Of(absdomain.Control), value{})
	}
	e.reach(ret.state)
	if e.driver.Clock() != before {
		e.wake(ret.state)
	}
}

func (e *engine) rowFor(ret *returnPoint, args arguments) resultRow {
	row := resultRow{count: len(args.fixed), hasMore: !args.more.IsEmpty()}
	for _, known := range ret.results {
		if known.count == row.count && known.hasMore == row.hasMore {
			return known
		}
	}
	row.first = e.driver.Reserve(row.size())
	ret.results = append(ret.results, row)
	return row
}
