package generate

import (
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A node is a term with logic variables in it: a ground term, a list of nodes,
// or a variable, which has neither.
type node struct {
	ground *term.Term
	isList bool
	items  []*node
	bound  *node // of a variable that has been unified
	// within holds the non-terminals and classes of atoms that it must be in.
	within *sets
}

type sets struct {
	set  *pattern.Node
	rest *sets
}

func (x *node) isVariable() bool { return x.ground == nil && !x.isList }

func (x *node) resolve() *node {
	for x.bound != nil {
		x = x.bound
	}
	return x
}

// term returns the term that x stands for, or nil while it has variables.
func (x *node) term() *term.Term {
	if x.firstVariable() != nil {
		return nil
	}
	return x.groundTerm()
}

func (x *node) groundTerm() *term.Term {
	if x = x.resolve(); x.ground != nil {
		return x.ground
	}
	items := make([]*term.Term, len(x.items))
	for i, item := range x.items {
		items[i] = item.groundTerm()
	}
	return term.List(items...)
}

func (x *node) firstVariable() *node {
	if x = x.resolve(); x.isVariable() {
		return x
	}
	if x.ground == nil {
		for _, item := range x.items {
			if v := item.firstVariable(); v != nil {
				return v
			}
		}
	}
	return nil
}

func (x *node) contains(variable *node) bool {
	x = x.resolve()
	return x == variable || x.ground == nil && slices.ContainsFunc(x.items, func(item *node) bool { return item.contains(variable) })
}

// A store holds the equations solved so far, and the constraints still open.
type store struct {
	*Generator
	nodes  []node // the unused part of a slab
	trail  []change
	open   *constraint
	parses int // how often a list has been tested against a non-terminal
}

// A change remembers how a node was before.
type change struct {
	node   *node
	within *sets
}

// A mark is a state of the store that it can go back to.
type mark struct {
	trail int
	open  *constraint
}

func (s *store) mark() mark { return mark{len(s.trail), s.open} }

func (s *store) undo(to mark) {
	for _, c := range slices.Backward(s.trail[to.trail:]) {
		c.node.bound, c.node.within = nil, c.within
	}
	s.trail, s.open = s.trail[:to.trail], to.open
}

func (s *store) variable() *node {
	if len(s.nodes) == 0 {
		s.nodes = make([]node, 64)
	}
	x := &s.nodes[0]
	s.nodes = s.nodes[1:]
	return x
}

func (s *store) variables(count int) []*node {
	all := make([]*node, count)
	for i := range all {
		all[i] = s.variable()
	}
	return all
}

func (s *store) constant(t *term.Term) *node {
	x := s.variable()
	x.ground, x.isList = t, t.IsList()
	return x
}

func (s *store) list(items []*node) *node {
	x := s.variable()
	x.isList, x.items = true, items
	return x
}

// itemsOf returns the elements of a list, ground or not.
func (s *store) itemsOf(x *node) []*node {
	if x.items == nil && x.ground != nil {
		x.items = make([]*node, len(x.ground.Items()))
		for i, item := range x.ground.Items() {
			x.items[i] = s.constant(item)
		}
	}
	return x.items
}

// unify makes two nodes equal. If it cannot, the caller must undo.
func (s *store) unify(a, b *node) bool {
	a, b = a.resolve(), b.resolve()
	switch {
	case a == b:
		return true
	case a.isVariable() && (a.within == nil || !b.isVariable()):
		return s.assign(a, b)
	case b.isVariable():
		return s.assign(b, a)
	case a.ground != nil && b.ground != nil:
		return term.Equal(a.ground, b.ground)
	}
	return a.isList && b.isList && slices.EqualFunc(s.itemsOf(a), s.itemsOf(b), s.unify)
}

func (s *store) assign(variable, value *node) bool {
	if value.contains(variable) {
		return false
	}
	s.trail = append(s.trail, change{variable, variable.within})
	variable.bound = value
	for w := variable.within; w != nil; w = w.rest {
		if !s.confine(value, w.set) {
			return false
		}
	}
	return true
}

// confine requires x to be in a non-terminal or a class of atoms.
func (s *store) confine(x *node, set *pattern.Node) bool {
	if x = x.resolve(); x.ground != nil {
		return set.Fits(x.ground)
	}
	if known := s.recorded(x, set); known != maybe {
		return known == yes
	}
	if x.isList && set.Kind != pattern.Ref {
		return false
	}
	s.trail = append(s.trail, change{x, x.within})
	x.within = &sets{set, x.within}
	if !x.isList {
		return true
	}
	switch readings := s.readings(x, set.NonTerminal); len(readings) {
	case 0:
		return false
	case 1:
		return (&instance{store: s}).match(readings[0], x)
	default:
		s.open = &constraint{kind: member, x: x, set: set, rest: s.open}
		return true
	}
}

// readings returns the productions that a list may yet turn out to match.
func (s *store) readings(x *node, nt *pattern.NonTerminal) []*pattern.Node {
	var roots []*pattern.Node
	for _, p := range nt.Productions {
		if p.Root.Kind == pattern.Ref {
			roots = append(roots, s.readings(x, p.Root.NonTerminal)...)
		} else if s.test(p.Root, x, nil) != no {
			roots = append(roots, p.Root)
		}
	}
	return roots
}
