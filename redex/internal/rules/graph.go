package rules

import (
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A Graph is the part of a relation that can be reached from some terms.
// Terms that differ only in the names of binders are one node.
type Graph struct {
	Nodes []Node
	// Roots is how many of the first nodes are the terms that it started from.
	Roots int
}

// A Node is a term of a Graph.
type Node struct {
	Term  *term.Term
	Edges []Edge
	// Explored is false if the search stopped here.
	Explored bool
}

// An Edge is a step to the node with index To.
type Edge struct {
	To   int
	Name string
}

// A Search says how far to follow a relation.
type Search struct {
	// Repeats gives an edge for each way in which a rule matches.
	Repeats bool
	// Limit, if not 0, is how many terms to explore.
	Limit int
	// Skip, if set, says which terms not to explore.
	Skip func(*term.Term) bool
	// Done, if set, ends the search at the first term that it holds of.
	Done func(*term.Term) bool
}

// Explore follows the relation from the roots, breadth first.
func (r *Relation) Explore(roots []*term.Term, search Search) *Graph {
	g := &Graph{}
	var seen term.Set
	add := func(t *term.Term) int {
		i, isNew := seen.Add(r.Language.Canonical(t))
		if isNew {
			g.Nodes = append(g.Nodes, Node{Term: t})
		}
		return i
	}
	for _, root := range roots {
		add(root)
	}
	g.Roots = len(g.Nodes)
	for i := 0; i < len(g.Nodes) && (search.Limit == 0 || i < search.Limit); i++ {
		t := g.Nodes[i].Term
		if search.Done != nil && search.Done(t) {
			break
		}
		if search.Skip != nil && search.Skip(t) {
			continue
		}
		var edges []Edge
		for _, step := range r.steps(t, search.Repeats) {
			edges = append(edges, Edge{add(step.Term), step.Name})
		}
		g.Nodes[i].Edges, g.Nodes[i].Explored = edges, true
	}
	return g
}

// Ends returns the terms without a step in the graph, sorted.
func (g *Graph) Ends() []*term.Term {
	var ends []*term.Term
	for _, node := range g.Nodes {
		if node.Edges == nil {
			ends = append(ends, node.Term)
		}
	}
	term.Sort(ends)
	return ends
}

// ReturnsToRoot reports whether some term reduces to one that the search started from.
func (g *Graph) ReturnsToRoot() bool {
	return slices.ContainsFunc(g.Nodes, func(n Node) bool {
		return slices.ContainsFunc(n.Edges, func(e Edge) bool { return e.To < g.Roots })
	})
}

// HasCycle reports whether some term reduces to itself in one or more steps.
func (g *Graph) HasCycle() bool {
	incoming := make([]int, len(g.Nodes))
	for _, node := range g.Nodes {
		for _, edge := range node.Edges {
			incoming[edge.To]++
		}
	}
	var ordered []int
	for i, count := range incoming {
		if count == 0 {
			ordered = append(ordered, i)
		}
	}
	for i := 0; i < len(ordered); i++ {
		for _, edge := range g.Nodes[ordered[i]].Edges {
			if incoming[edge.To]--; incoming[edge.To] == 0 {
				ordered = append(ordered, edge.To)
			}
		}
	}
	return len(ordered) < len(g.Nodes)
}
