package cfa

import (
	"slices"

	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/intmap"
)

// A factTable holds what the analysis has seen so far, for the Result. The
// analysis itself runs on the store, and needs none of it to be sound.
type factTable struct {
	// statuses has an entry for each instruction of each activation, and facts one
	// for each of its operands and results.
	statuses []status
	facts    []value
	// edges lists the calls that were made, other than through a sharedCall; linked holds the same, as a set.
	edges  []callEdge
	linked intmap.Map
}

func newFactTable(size plan.Size) factTable {
	return factTable{statuses: make([]status, 0, withSlack(size.Instrs)), facts: make([]value, 0, withSlack(size.Facts))}
}

// withSlack gives a table room for the library procedures that are analysed more than once.
func withSlack(n int) int { return n + n/8 + min(n, 1<<14) }

// addEdge records that a site enters an activation.
func (t *factTable) addEdge(from site, to *activation) {
	caller := uint32(0)
	if from.in != nil {
		caller = from.index() + 1
		t.status(from).succeeded = true
	}
	if t.linked.Put(intmap.Key(caller, to.id), 1) {
		t.edges = append(t.edges, callEdge{from, to})
	}
}

// A status is what happened at one instruction of one activation.
type status struct {
	failures                    cps.Checks
	reached, succeeded, unknown bool
}

type callEdge struct {
	from site
	to   *activation
}

// A site is an instruction in an activation. Both are nil for unknown code.
type site struct {
	act *activation
	in  *plan.Instr
}

// index numbers the sites of all activations.
func (at site) index() uint32 { return uint32(at.act.statuses + at.in.Index) }

func (t *factTable) status(at site) *status { return &t.statuses[at.index()] }

// extended returns list with n more zero elements, doubling its room as needed.
func extended[T any](list []T, n int) []T {
	if len(list)+n > cap(list) {
		list = slices.Grow(list, max(n, len(list)))
	}
	return list[:len(list)+n]
}
