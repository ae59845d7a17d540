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
		for _, sharer := range e.sharers {
			for to := range e.entered(sharer.call) {
				// A site calls by itself until it has enough closures to share.
				if e.linked.Get(intmap.Key(sharer.index()+1, to.id)) == 0 && !yield(callEdge{sharer.site, to}) {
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

// indexTargets fills in r.targets. Calls that have only the targets of one shared
// call have one list between them.
func (r *Result) indexTargets() {
	e := r.e
	r.targets = make([][]*cps.Lambda, len(r.calls))
	for _, edge := range e.edges {
		if edge.from.in != nil {
			id := edge.from.in.Call.ID
			r.targets[id] = append(r.targets[id], edge.to.proc.Lambda)
		}
	}
	for id, targets := range r.targets {
		if len(targets) > 1 {
			r.targets[id] = sortedLambdas(targets)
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
		id := sharer.in.Call.ID
		r.targets[id] = unionOfLambdas(shared, r.targets[id])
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
func (r *Result) Targets(call *cps.Call) []*cps.Lambda { return slices.Clip(r.targets[r.callID(call)]) }

// Callers returns the calls that have a clause among their Targets, by id. Unknown
// code calls it too if it Escapes, and so do failures if it is Program.OnError.
func (r *Result) Callers(lambda *cps.Lambda) []*cps.Call {
	return slices.Clip(r.callersByLambda()[r.lambdaID(lambda)])
}

func (r *Result) callersByLambda() [][]*cps.Call {
	if r.callers == nil {
		r.callers = make([][]*cps.Call, len(r.lambdas))
		for id, targets := range r.targets {
			for _, target := range targets {
				r.callers[target.ID] = append(r.callers[target.ID], r.calls[id])
			}
		}
	}
	return r.callers
}
