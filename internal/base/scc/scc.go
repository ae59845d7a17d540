// Package scc finds the strongly connected components of a directed graph: the
// largest sets of nodes that all reach one another, such as groups of mutually
// recursive procedures.
//
// It is Tarjan's algorithm with an explicit stack, because graphs here are as deep
// as programs are long. Edges are followed in their given order, so that the
// result is the same in every run.
package scc

import "slices"

// A Mark is what a Search keeps for one node. It must start as 0.
//
// While the node's component is open, it is the lowest position on the stack that
// the node is known to reach.
type Mark int32

// done marks a node whose component has been found. It is above any position.
const done Mark = 1 << 30

// A Search finds components on demand, from one root after another. It visits no
// node twice.
type Search[Node any] struct {
	Successors func(Node) []Node
	MarkOf     func(Node) *Mark
	// Found gets each component after all those that it reaches, with its nodes in
	// the order in which they were met. It must not keep the slice.
	Found func(component []Node)

	open   []Node
	frames []frame[Node]
}

type frame[Node any] struct {
	mark     *Mark
	position Mark // on the stack of open nodes, from 1
	// edges holds the successors that have yet to be dealt with.
	edges []Node
}

// From finds the components that root reaches, except those found before.
func (s *Search[Node]) From(root Node) {
	if mark := s.MarkOf(root); *mark == 0 {
		s.enter(root, mark)
	}
	for len(s.frames) > 0 {
		f := &s.frames[len(s.frames)-1]
		if len(f.edges) == 0 {
			s.leave(f)
		} else if mark := s.MarkOf(f.edges[0]); *mark == 0 {
			s.enter(f.edges[0], mark)
		} else {
			*f.mark, f.edges = min(*f.mark, *mark), f.edges[1:]
		}
	}
}

func (s *Search[Node]) enter(node Node, mark *Mark) {
	s.open = append(s.open, node)
	*mark = Mark(len(s.open))
	s.frames = append(s.frames, frame[Node]{mark: mark, position: *mark, edges: s.Successors(node)})
}

func (s *Search[Node]) leave(f *frame[Node]) {
	s.frames = s.frames[:len(s.frames)-1]
	if *f.mark != f.position {
		return
	}
	component := s.open[f.position-1:]
	s.open = s.open[:f.position-1]
	for _, node := range component {
		*s.MarkOf(node) = done
	}
	s.Found(component)
}

// Components returns all components of a graph whose nodes are numbered from 0,
// each after those that it reaches.
func Components(successors [][]int32) [][]int32 {
	marks := make([]Mark, len(successors))
	sorted := make([]int32, 0, len(successors))
	components := make([][]int32, 0, len(successors))
	search := Search[int32]{
		Successors: func(node int32) []int32 { return successors[node] },
		MarkOf:     func(node int32) *Mark { return &marks[node] },
		Found: func(component []int32) {
			start := len(sorted)
			sorted = append(sorted, component...)
			components = append(components, slices.Clip(sorted[start:]))
		},
	}
	for root := range successors {
		search.From(int32(root))
	}
	return components
}

// IsCycle reports whether a component has a cycle: more than one node, or an edge to itself.
func IsCycle(component []int32, successors [][]int32) bool {
	return len(component) > 1 || slices.Contains(successors[component[0]], component[0])
}
