package cfa

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/gc"
	"github.com/schemeflow/schemeflow/internal/base/intmap"
	"github.com/schemeflow/schemeflow/visited"
)

// In an interpreter, or a program made of streams, hundreds of calls may each reach the
// same thousand closures. To link each call with each closure costs their product. But
// where a closure is entered in one context whoever calls it, it gets the join of all
// their arguments anyway, and returns the same to all. So those calls go through one
// shared call, which costs the sum.

// minShared is the number of closures from which a call is shared.
const minShared = 16

// A callSignature is what the sites of one shared call have in common.
type callSignature struct {
	closures value
	// fixed and hasMore give the number of arguments.
	fixed   int
	hasMore bool
	// dropsResults says that the continuation takes no value. The results are then not
	// joined, which could put objects in a group that otherwise never meet.
	dropsResults bool
}

// A sharedCall gathers the arguments of its sites, and its state passes them to the
// closures. Its return point gathers their results for the sites.
//
// Operators grow, and each new set of closures has a new shared call. That leaves the
// closures of a subset to the subset's own, its base, and so pays only for the others.
type sharedCall struct {
	callSignature
	state visited.State
	ret   *returnPoint
	// args is within base.args. It is not widened, since the parameters are.
	args arguments
	base *sharedCall
	// entrances are those of the closures that base does not have.
	entrances []visited.State
	// isConnected says that those have its return point as a continuation.
	isConnected bool
	// sites holds the sites that use it, and some that have gone on to a larger set.
	sites []*sharingSite

	// These hold of all its closures, those of base included.
	enters, rejects bool
	// unshared lists the closures that each site must call by itself.
	unshared []absdomain.Object
}

// A sharingSite is a site with the shared call that it now uses. A site that spreads
// a list has one for each number of arguments.
type sharingSite struct {
	site
	cont absdomain.Object
	call *sharedCall
	// number is its place among the sharers.
	number uint32
}

// sharedCalls finds the shared calls of an analysis.
type sharedCalls struct {
	// shareFrom is minShared, or 0 where a callee's context depends on its caller.
	shareFrom   int
	bySignature map[callSignature]*sharedCall
	// newest holds the last that was made, by its signature without the closures.
	newest map[callSignature]*sharedCall
	// sharers lists the sites that use one, and sharerAt gives a site's place there, from 1.
	sharers  []*sharingSite
	sharerAt intmap.Map
}

func newSharedCalls(options *Options) sharedCalls {
	if times, ok := options.Time.(callStrings); !ok || times.depth > 0 || options.GC != gc.Never {
		return sharedCalls{}
	}
	return sharedCalls{shareFrom: minShared, bySignature: map[callSignature]*sharedCall{}, newest: map[callSignature]*sharedCall{}}
}

// share makes a call through a shared one, if it has enough closures, and otherwise
// returns nil. The site has still to call those that are unshared.
func (d *dispatcher) share(from site, operator value, args arguments, cont value) *sharingSite {
	if d.shareFrom == 0 || len(d.driver.Code(operator)) < d.shareFrom || from.in == nil || from.in.Cont.Source != plan.Nowhere {
		return nil
	}
	signature := callSignature{d.driver.CommonCode(operator, operator), len(args.fixed), !args.more.IsEmpty(), dropsResults(from.in)}
	sharer := d.sharerOf(from, signature, cont)
	if sharer.call == nil || sharer.call.callSignature != signature {
		sharer.call = d.sharedCallFor(signature, sharer.call)
		sharer.call.sites = append(sharer.call.sites, sharer)
		d.deliverResults(sharer.call.ret, sharer.cont)
	}
	call := sharer.call
	if call.rejects {
		d.fail(from, cps.CheckCallee)
	}
	if call.enters {
		d.status(from).succeeded = true
		d.passArguments(call, args)
	}
	return sharer
}

func dropsResults(in *plan.Instr) bool {
	return in.Target != nil && len(in.Target.Params) == 0 && in.Target.Lambda.Surplus == cps.IgnoreSurplus
}

func (d *dispatcher) sharerOf(from site, signature callSignature, cont value) *sharingSite {
	count := uint32(2 * signature.fixed)
	if signature.hasMore {
		count++
	}
	key := intmap.Key(from.index(), count)
	place := d.sharerAt.Get(key)
	if place == 0 {
		d.sharers = append(d.sharers, &sharingSite{site: from, cont: d.driver.Code(cont)[0], number: uint32(len(d.sharers))})
		place = uint32(len(d.sharers))
		d.sharerAt.Put(key, place)
	}
	return d.sharers[place-1]
}

// sharedCallFor returns the shared call that has a signature. The base of a new one has
// the closures in common with the site's earlier call, which may be nil, or else with
// the newest call: sites often have a large set in common and a few closures each.
func (d *dispatcher) sharedCallFor(signature callSignature, earlier *sharedCall) *sharedCall {
	if known := d.bySignature[signature]; known != nil {
		return known
	}
	family := signature
	family.closures = value{}
	subset := family
	for _, other := range [...]*sharedCall{earlier, d.newest[family]} {
		if other == nil {
			continue
		}
		common := d.driver.CommonCode(signature.closures, other.closures)
		if common != signature.closures && len(d.driver.Code(common)) > len(d.driver.Code(subset.closures)) {
			subset.closures = common
		}
	}
	var base *sharedCall
	if len(d.driver.Code(subset.closures)) >= d.shareFrom {
		base = d.sharedCallFor(subset, earlier)
	}
	d.newest[family] = d.newSharedCall(signature, base)
	return d.newest[family]
}

func (d *dispatcher) newSharedCall(signature callSignature, base *sharedCall) *sharedCall {
	call := &sharedCall{callSignature: signature, base: base, ret: d.newReturnPoint(nil)}
	call.args.fixed = make([]value, signature.fixed)
	call.ret.shared = call
	call.state = d.newState(state{kind: sharedCallState, ret: call.ret})
	d.bySignature[signature] = call
	var inBase []absdomain.Object
	if base != nil {
		inBase = d.driver.Code(base.closures)
		call.enters, call.rejects, call.unshared = base.enters, base.rejects, slices.Clip(base.unshared)
		d.connect(base.ret, d.continuation(call.ret.state))
	}
	for _, o := range d.driver.Without(nil, d.driver.Code(signature.closures), inBase) {
		d.addToSharedCall(call, o)
	}
	slices.Sort(call.unshared)
	return call
}

// addToSharedCall does for a shared call what callClosure does for a site.
func (d *dispatcher) addToSharedCall(call *sharedCall, o absdomain.Object) {
	c := d.closureOf(o)
	var room [2]*plan.Proc
	clauses, accepts := room[:0], false
	for clause := c.proc; clause != nil && !accepts; clause = clause.Next {
		var may bool
		if may, accepts = fit(clause.Lambda, call.fixed, call.hasMore); !may {
			continue
		}
		// A rest list is allocated at the site, and library code is analysed for the site.
		if clause.Lambda.Surplus == cps.ListSurplus || d.runsForCaller(c, clause) {
			call.unshared = append(call.unshared, o)
			return
		}
		clauses = append(clauses, clause)
	}
	call.enters, call.rejects = call.enters || len(clauses) > 0, call.rejects || !accepts
	for _, clause := range clauses {
		call.entrances = append(call.entrances, d.entrance(d.driver.CodeID(o), clause, d.calleeContext(site{}, c, clause, nil)))
	}
}

// passArguments gives a call and its bases the arguments of one site.
func (d *dispatcher) passArguments(call *sharedCall, args arguments) {
	for ; call != nil && call.enters; call = call.base {
		grown := !d.visited.Seen(call.state)
		join := func(held *value, v value) {
			joined := d.store.Join(*held, v)
			*held, grown = joined, grown || joined != *held
		}
		for i, arg := range args.fixed {
			join(&call.args.fixed[i], arg)
		}
		join(&call.args.more, args.more)
		if d.reach(call.state); !grown {
			return
		}
		d.wake(call.state)
	}
}

func (d *dispatcher) stepSharedCall(call *sharedCall) {
	var cont value
	if !call.isConnected {
		cont, call.isConnected = d.continuation(call.ret.state), true
	}
	for _, entrance := range call.entrances {
		d.bind(entrance, d.paramValues(site{}, forCall, d.states[entrance].block.Lambda, call.args), cont)
	}
}

// returnToSites passes the results of a shared call to the sites that still use it.
func (d *dispatcher) returnToSites(call *sharedCall) {
	call.sites = slices.DeleteFunc(call.sites, func(sharer *sharingSite) bool { return sharer.call != call })
	for _, sharer := range call.sites {
		d.deliverResults(call.ret, sharer.cont)
	}
}
