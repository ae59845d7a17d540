package cfa

import (
	"cmp"
	"iter"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/intmap"
)

// The analysis keeps the edges of shared calls in their compact form. This file spells
// them out, as far as a client asks for them.

// allEdges yields each edge of the call graph once.
func (e *engine) allEdges() iter.Seq[callEdge] {
	return func(yield func(callEdge) bool) {
		for _, edge := range e.edges {
			if !yield(edge) {
				return
			}
		}
		// A site that spreads a list may enter a clause through several shared calls.
		var spread intmap.Map
		for _, sharer := range e.sharers {
			for to := range e.entered(sharer.call) {
				// A site calls by itself until it has enough closures to share.
				key := intmap.Key(sharer.index()+1, to.id)
				isNew := e.linked.Get(key) == 0 && (!sharer.in.Call.Spread || spread.Put(key, 1))
				if isNew && !yield(callEdge{sharer.site, to}) {
					return
				}
			}
		}
	}
}

// entered yields the activations that a shared call enters.
func (e *engine) entered(call *sharedCall) iter.Seq[*activation] {
	return func(yield func(*activation) bool) {
		for part := call; part != nil; part = part.base {
			for _, entrance := range part.entrances {
				if !yield(e.states[entrance].act) {
					return
				}
			}
		}
	}
}

func sortedLambdas(lambdas []*cps.Lambda) []*cps.Lambda {
	slices.SortFunc(lambdas, func(a, b *cps.Lambda) int { return cmp.Compare(a.ID, b.ID) })
	return slices.Clip(slices.Compact(lambdas))
}

// indexTargets gives each call its targets. Calls that have only those of one shared
// call have one list between them.
func (r *Result) indexTargets() {
	e := r.e
	direct := newIndex(len(r.calls), func(yield func(int32, *cps.Lambda) bool) {
		for _, edge := range e.edges {
			if edge.from.in != nil && !yield(edge.from.in.Call.ID, edge.to.proc.Lambda) {
				return
			}
		}
	})
	r.targetLists = make([][]*cps.Lambda, 1)
	listOf := func(id int32) *[]*cps.Lambda {
		if r.places[id].targets == 0 {
			r.places[id].targets, r.targetLists = int32(len(r.targetLists)), append(r.targetLists, nil)
		}
		return &r.targetLists[r.places[id].targets]
	}
	for id := range int32(len(r.calls)) {
		if targets := direct.of(id); targets != nil {
			*listOf(id) = sortedLambdas(targets)
		}
	}
	lists := map[*sharedCall][]*cps.Lambda{}
	for _, sharer := range e.sharers {
		shared, ok := lists[sharer.call]
		if !ok {
			for to := range e.entered(sharer.call) {
				shared = append(shared, to.proc.Lambda)
			}
			shared = sortedLambdas(shared)
			lists[sharer.call] = shared
		}
		list := listOf(sharer.in.Call.ID)
		*list = unionOfLambdas(shared, *list)
	}
}

// unionOfLambdas merges two lists that are sorted by id. It changes neither, and
// returns large itself if that has them all.
func unionOfLambdas(large, small []*cps.Lambda) []*cps.Lambda {
	if len(large) > 0 && len(small) == len(large) && &small[0] == &large[0] {
		return large
	}
	var merged []*cps.Lambda
	rest := large
	for _, l := range small {
		at, found := slices.BinarySearchFunc(rest, l.ID, func(other *cps.Lambda, id int32) int { return cmp.Compare(other.ID, id) })
		if !found {
			merged, rest = append(append(merged, rest[:at]...), l), rest[at:]
		}
	}
	if merged == nil {
		return large
	}
	return append(merged, rest...)
}

// Targets returns the clauses that a call may enter, by id. If CallsUnknown, it
// may also enter any that Escapes. The caller must not change the list.
func (r *Result) Targets(call *cps.Call) []*cps.Lambda {
	return slices.Clip(r.targetLists[r.places[r.callID(call)].targets])
}

// Callers returns the calls that have a clause among their Targets, by id. Unknown
// code calls it too if it Escapes, and so do failures if it is Program.OnError.
func (r *Result) Callers(lambda *cps.Lambda) []*cps.Call { return r.callersOfID(r.lambdaID(lambda)) }

func (r *Result) callersOfID(lambda int32) []*cps.Call {
	if r.callers == nil {
		callers := newIndex(len(r.lambdas), r.allTargets)
		r.callers = &callers
	}
	return r.callers.of(lambda)
}

// allTargets yields the id of each target of each call, with the call.
func (r *Result) allTargets(yield func(int32, *cps.Call) bool) {
	for id := range r.places {
		for _, target := range r.targetLists[r.places[id].targets] {
			if !yield(target.ID, r.calls[id]) {
				return
			}
		}
	}
}
