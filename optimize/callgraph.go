package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/scc"
)

// maxHeat is where the estimate of nested loops stops counting.
const maxHeat = 6

// A callGraph says which procedures may run which. With flow facts it has every
// call. Without, a procedure counts as called, in a loop, where it is used as a value.
type callGraph struct {
	*workspace
	node       []int32 // by lambda id, for procedures
	nodes      []procedureNode
	successors [][]int32
	// components lists callees before their callers.
	components [][]int32
}

type procedureNode struct {
	// loops has, for each successor, the loops around the call.
	loops []int32
	// heat estimates how hot it is: the number of loops and recursions in progress
	// when it runs.
	heat int32
	// rank is the place of its component in callGraph.components.
	rank      int32
	recursive bool
	// runsUnknown says that it may come to run code that is not in view.
	runsUnknown bool
}

func (w *workspace) callGraph() *callGraph {
	g := &callGraph{workspace: w, node: make([]int32, len(w.places))}
	g.nodes = make([]procedureNode, len(w.procedures))
	for i, l := range w.procedures {
		g.node[l.ID] = int32(i)
	}
	g.successors = make([][]int32, len(g.nodes))
	if w.facts != nil {
		g.addFlowEdges()
	} else {
		g.addVisibleEdges()
	}
	for _, global := range w.program.Globals {
		if l := w.lambdaOf(global); l != nil && w.about(global).pinned {
			g.of(l).heat = 1
		}
	}
	g.components = scc.Components(g.successors)
	g.summarise()
	return g
}

// of returns the node of the procedure that l is, or is in.
func (g *callGraph) of(l *cps.Lambda) *procedureNode {
	return &g.nodes[g.node[g.at(l).procedure.ID]]
}

// heatAt estimates the loops and recursions around l's body.
func (g *callGraph) heatAt(l *cps.Lambda) int32 { return min(g.of(l).heat+g.at(l).loops, maxHeat) }

func (g *callGraph) addEdge(from, to *cps.Lambda, extraLoops int32) {
	g.link(g.node[g.at(from).procedure.ID], g.node[to.ID], g.at(from).loops+extraLoops)
}

func (g *callGraph) link(from, to, loops int32) {
	g.successors[from] = append(g.successors[from], to)
	g.nodes[from].loops = append(g.nodes[from].loops, loops)
}

// manyTargets is the length from which a list of targets has a node of its own.
const manyTargets = 16

// addFlowEdges gives one node to each long list of targets. The analysis hands the same
// list to calls with the same targets, so the edges number their sum and not their product.
func (g *callGraph) addFlowEdges() {
	listNodes := map[**cps.Lambda]int32{}
	for _, l := range g.program.Lambdas {
		call := g.at(l).call
		if !call.Op.CallsProcedure() || !g.facts.Reached(call) {
			continue
		}
		targets := g.facts.Targets(call)
		if len(targets) < manyTargets {
			for _, target := range targets {
				g.addEdge(l, target, 0)
			}
			continue
		}
		node, ok := listNodes[&targets[0]]
		if !ok {
			node = int32(len(g.nodes))
			listNodes[&targets[0]] = node
			g.nodes, g.successors = append(g.nodes, procedureNode{}), append(g.successors, nil)
			for _, target := range targets {
				g.link(node, g.node[target.ID], 0)
			}
		}
		g.link(g.node[g.at(l).procedure.ID], node, g.at(l).loops)
	}
}

func (g *callGraph) addVisibleEdges() {
	for _, l := range g.callers {
		if callee := g.callee(g.at(l).call); callee != nil {
			g.addEdge(l, callee, 0)
		} else {
			g.of(l).runsUnknown = true
		}
	}
	for _, l := range g.unknownRunners {
		g.of(l).runsUnknown = true
	}
	for _, m := range g.mentions {
		for clause := m.procedure; clause != nil; clause = clause.Next {
			g.addEdge(m.in, clause, 1)
		}
	}
}

func (g *callGraph) callee(call *cps.Call) *cps.Lambda {
	return clauseFor(g.lambdaOf(call.Args[0]), call)
}

func (g *callGraph) callsUnknown(call *cps.Call) bool {
	if call.Op.CallsProcedure() {
		return g.callee(call) == nil
	}
	return call.Op == cps.OpPrim && call.Prim.Effects&cps.RunsUnknown != 0
}

// summarise passes runsUnknown up to the callers and heat down to the callees.
func (g *callGraph) summarise() {
	for rank, component := range g.components {
		unknown := false
		for _, i := range component {
			unknown = unknown || g.nodes[i].runsUnknown ||
				slices.ContainsFunc(g.successors[i], func(j int32) bool { return g.nodes[j].runsUnknown })
		}
		recursive := scc.IsCycle(component, g.successors)
		for _, i := range component {
			node := &g.nodes[i]
			node.rank, node.recursive, node.runsUnknown = int32(rank), recursive, unknown
		}
	}
	for _, component := range slices.Backward(g.components) {
		var heat int32
		for _, i := range component {
			heat = max(heat, g.nodes[i].heat)
		}
		if g.nodes[component[0]].recursive {
			heat = min(heat+1, maxHeat)
		}
		for _, i := range component {
			node := &g.nodes[i]
			node.heat = heat
			for edge, j := range g.successors[i] {
				if callee := &g.nodes[j]; callee.rank != node.rank {
					callee.heat = max(callee.heat, min(heat+node.loops[edge], maxHeat))
				}
			}
		}
	}
}

// mayCapture reports whether a call may get as far as code that takes hold of
// its continuation. It is for a graph made without flow facts.
func (g *callGraph) mayCapture(call *cps.Call) bool {
	return g.callsUnknown(call) || call.Op.CallsProcedure() && g.of(g.callee(call)).runsUnknown
}

// mayReenter reports whether anything in or around the program could make a call return twice.
func (sv *survey) mayReenter() bool {
	p := sv.program
	return p.Open || len(sv.unknownRunners) > 0 ||
		slices.ContainsFunc(p.Globals, func(g *cps.Global) bool { return g.External }) ||
		slices.ContainsFunc(sv.procedures, func(l *cps.Lambda) bool { return sv.about(l.Cont).captured })
}
