package cfa

import (
	"github.com/schemeflow/schemeflow/internal/base/intmap"
	"github.com/schemeflow/schemeflow/visited"
)

// A worklist decides which states still have to run.
type worklist struct {
	visited visited.Set
	queue   visited.Queue
	postponement
	// running is the state whose step is being taken.
	running visited.State
	// graph is nil unless Options.KeepGraph is set.
	graph *stateGraph
	// young is nil unless there is a collector. It takes the states that may reach
	// young addresses, and queue the rest.
	young *youngStates
}

func (w *worklist) isCollecting() bool { return w.young != nil }

func (w *worklist) isYoung(s visited.State) bool {
	return w.young != nil && !w.young.tenured.Test(uint(s))
}

// reach says that control can get to a state. A young one may have news although it
// has been seen, so it is always queued.
func (w *worklist) reach(s visited.State) {
	if w.graph != nil {
		w.graph.add(w.running, s)
	}
	if w.isYoung(s) {
		w.young.reached.push(s)
	} else if w.visited.Visit(s) {
		w.queue.Push(s)
	}
}

// wake says that something which a state has read has grown.
func (w *worklist) wake(s visited.State) {
	if w.isYoung(s) {
		w.young.woken.push(s)
	} else if !w.postpone(s) {
		w.queue.Push(s)
	}
}

// stateGraph holds the transitions that were made.
type stateGraph struct {
	known      intmap.Map
	successors map[visited.State][]int
}

func (g *stateGraph) add(from, to visited.State) {
	if from == 0 || !g.known.Put(intmap.Key(uint32(from), uint32(to)), 1) {
		return
	}
	if g.successors == nil {
		g.successors = map[visited.State][]int{}
	}
	g.successors[from] = append(g.successors[from], int(to))
}
