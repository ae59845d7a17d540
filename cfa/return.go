package cfa

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/visited"
)

// A returnPoint is the continuation parameter of a procedure. It gathers what the
// procedure returns, and its state passes that to every continuation at the address
// conts. If f calls g in tail position, f's return point is itself one of g's
// continuations, so a tail call never copies a set of continuations.
type returnPoint struct {
	state   visited.State
	conts   address
	results []resultRow
	// shared is set if it belongs to a shared call, rather than to a procedure.
	shared *sharedCall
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

// connect adds continuations to a return point.
func (d *dispatcher) connect(ret *returnPoint, conts value) {
	if conts.IsEmpty() {
		return
	}
	before := d.peek(ret.conts)
	d.driver.Add(ret.conts, conts, value{})
	// At a young return point, the results so far answer earlier calls. The callee
	// runs again for this one.
	if d.isYoung(ret.state) || d.peek(ret.conts) == before {
		return
	}
	for _, cont := range d.driver.Code(conts) {
		d.deliverResults(ret, cont)
	}
}

func (d *dispatcher) stepReturn(ret *returnPoint) {
	for _, cont := range d.driver.Code(d.peek(ret.conts)) {
		d.deliverResults(ret, cont)
	}
	if ret.shared != nil {
		d.returnToSites(ret.shared)
	}
}

func (d *dispatcher) deliverResults(ret *returnPoint, cont absdomain.Object) {
	for _, row := range ret.results {
		if d.peek(row.first).IsEmpty() {
			continue
		}
		args := arguments{fixed: d.results[:0]}
		for i := range row.count {
			args.fixed = append(args.fixed, d.peek(row.first+address(i)))
		}
		if row.hasMore {
			args.more = d.peek(row.first + address(row.count))
		}
		d.results = args.fixed
		d.deliver(cont, args)
	}
}

// deliver passes values to one continuation.
func (d *dispatcher) deliver(cont absdomain.Object, args arguments) {
	id := visited.State(d.driver.CodeID(cont))
	switch s := d.states[id]; s.kind {
	case returnState:
		d.addResults(s.ret, args)
	case evalState:
		d.resume(id, args)
	case toWorld:
		d.escapeAll(args)
		d.reach(d.worldState)
	case toHalt:
		if d.program.Open {
			d.reach(d.worldState)
		}
	case copyState, sharedCallState, worldState, callbackState, errorState:
	}
}

func (d *dispatcher) resume(id visited.State, args arguments) {
	block := d.states[id].block
	if block.Lambda == nil {
		d.apply(id, nil, value{})
		return
	}
	owner := site{d.states[id].act, block.Owner}
	may, must := args.fit(block.Lambda)
	if !must {
		d.fail(owner, cps.CheckValues)
	}
	if may {
		d.apply(id, d.paramValues(owner, forContinuation, block.Lambda, args), value{})
	}
}

func (d *dispatcher) addResults(ret *returnPoint, args arguments) {
	if ret.shared != nil && ret.shared.dropsResults {
		args = arguments{}
	}
	row := d.rowFor(ret, args)
	before := d.driver.Version()
	for i, v := range args.fixed {
		d.driver.Add(row.first+address(i), v, value{})
	}
	if row.hasMore {
		d.driver.Add(row.first+address(row.count), args.more, value{})
	} else if row.count == 0 {
		d.driver.Add(row.first, absdomain.Of(absdomain.Control), value{})
	}
	d.reach(ret.state)
	if d.driver.Version() != before && !d.isYoung(ret.state) {
		d.wake(ret.state)
	}
}

func (d *dispatcher) rowFor(ret *returnPoint, args arguments) resultRow {
	row := resultRow{count: len(args.fixed), hasMore: !args.more.IsEmpty()}
	for _, known := range ret.results {
		if known.count == row.count && known.hasMore == row.hasMore {
			return known
		}
	}
	row.first = d.driver.Reserve(row.size())
	ret.results = append(ret.results, row)
	if d.isCollecting() && !d.isYoung(ret.state) {
		for i := range row.size() {
			d.driver.MakePermanent(row.first + address(i))
		}
	}
	return row
}
