package generate

import (
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// An answer is what can be said of all the ways to fill in the variables.
type answer uint8

const (
	no answer = iota
	maybe
	yes
)

func answerOf(b bool) answer {
	if b {
		return yes
	}
	return no
}

type constraintKind uint8

const (
	member  constraintKind = iota // x is in set, by one of several productions
	avoids                        // for all values of pattern's variables, x differs from it
	differs                       // x differs from y
	checked                       // check holds once the variables have values
)

// A constraint is something that the equations do not settle yet.
type constraint struct {
	kind    constraintKind
	x, y    *node
	set     *pattern.Node
	pattern *pattern.Pattern
	check   func() bool
	rest    *constraint
}

func (s *store) holds(c *constraint) answer {
	switch c.kind {
	case member:
		return s.testProductions(c.set.NonTerminal, c.x)
	case avoids:
		// The pattern's variables are universally quantified, and x's are not:
		// the disequation fails exactly when x is an instance of the pattern.
		matches := s.test(c.pattern.Root, c.x, make([]*node, c.pattern.Scope.Size()))
		if matches == yes && c.pattern.Distinct != nil {
			return maybe
		}
		return yes - matches
	case differs:
		return yes - s.same(c.x, c.y)
	default:
		return maybe
	}
}

// consistent drops the constraints that now surely hold, and reports whether
// the others still can.
func (s *store) consistent() bool {
	open, ok := s.simplify(s.open)
	s.open = open
	return ok
}

func (s *store) simplify(c *constraint) (*constraint, bool) {
	if c == nil {
		return nil, true
	}
	verdict := s.holds(c)
	if verdict == no {
		return nil, false
	}
	rest, ok := s.simplify(c.rest)
	switch {
	case !ok || verdict == yes:
		return rest, ok
	case rest == c.rest:
		return c, true
	}
	kept := *c
	kept.rest = rest
	return &kept, true
}

// same says whether two nodes are equal.
func (s *store) same(a, b *node) answer {
	a, b = a.resolve(), b.resolve()
	switch {
	case a == b:
		return yes
	case a.isVariable() || b.isVariable():
		return maybe
	case a.ground != nil && b.ground != nil:
		return answerOf(term.Equal(a.ground, b.ground))
	case !a.isList || !b.isList || len(s.itemsOf(a)) != len(s.itemsOf(b)):
		return no
	}
	all := yes
	for i := 0; i < len(a.items) && all != no; i++ {
		all = min(all, s.same(a.items[i], b.items[i]))
	}
	return all
}

// test says whether x matches n, changing nothing. It keeps what n's names
// stand for in slots; without slots it ignores them.
func (s *store) test(n *pattern.Node, x *node, slots []*node) answer {
	x = x.resolve()
	switch n.Kind {
	case pattern.Any:
		return yes
	case pattern.HideHole:
		return s.test(n.Sub, x, slots)
	case pattern.SideCondition:
		return min(maybe, s.test(n.Sub, x, slots))
	case pattern.InHole, pattern.Shape:
		return maybe
	case pattern.Name:
		verdict := s.test(n.Sub, x, slots)
		switch slot := n.Binding.Slot; {
		case slots == nil:
		case !n.Binding.Compares:
			slots[slot] = x
		case slots[slot] == nil:
			return min(verdict, maybe)
		default:
			return min(verdict, s.same(slots[slot], x))
		}
		return verdict
	default:
	}
	switch {
	case n.Kind == pattern.List && x.isList:
		return s.testList(n, s.itemsOf(x), slots)
	case x.ground != nil:
		return answerOf(n.Fits(x.ground))
	case x.isVariable():
		verdict := s.recorded(x, n)
		if n.Kind == pattern.List {
			return min(verdict, maybe)
		}
		return verdict
	case n.Kind != pattern.Ref:
		return no
	}
	if verdict := s.recorded(x, n); verdict != maybe {
		return verdict
	}
	return s.testProductions(n.NonTerminal, x)
}

// maxParses bounds one search's tests of a list against a non-terminal. A list
// with a variable in it remembers no answers, so in an ambiguous grammar their
// number can double with each level of it.
const maxParses = 100_000

func (s *store) testProductions(nt *pattern.NonTerminal, x *node) answer {
	if s.parses++; s.parses > maxParses {
		return maybe
	}
	best := no
	for _, p := range nt.Productions {
		verdict := s.test(p.Root, x, nil)
		if !p.ShapeOnly() {
			verdict = min(verdict, maybe)
		}
		if best = max(best, verdict); best == yes {
			break
		}
	}
	return best
}

func (s *store) testList(n *pattern.Node, items []*node, slots []*node) answer {
	fixed, repeats := n.Fixed()
	spare := len(items) - fixed
	if spare < 0 || spare > 0 && repeats == 0 {
		return no
	}
	verdict := yes
	for _, item := range n.Items {
		switch {
		case item.Repeats && repeats > 1:
			return min(verdict, maybe)
		case item.Repeats:
			for _, x := range items[:spare] {
				verdict = min(verdict, s.test(item.Node, x, nil))
			}
			if slots != nil && compares(item) {
				verdict = min(verdict, maybe)
			}
			items = items[spare:]
		default:
			verdict, items = min(verdict, s.test(item.Node, items[0], slots)), items[1:]
		}
		if verdict == no {
			break
		}
	}
	return verdict
}

// compares reports whether a repeated item has a name that has occurred before.
func compares(item pattern.Item) bool {
	found := item.Length != nil && item.Length.Compares ||
		slices.ContainsFunc(item.Columns, func(c pattern.Column) bool { return c.To.Compares })
	if item.Kind == pattern.Name && item.Binding.Compares {
		return true
	}
	if item.Sub != nil {
		return found || compares(pattern.Item{Node: item.Sub})
	}
	return found || slices.ContainsFunc(item.Items, compares)
}

// recorded says whether x is in n, from the sets that it is known to be in.
func (s *store) recorded(x *node, n *pattern.Node) answer {
	for w := x.within; w != nil; w = w.rest {
		if verdict := s.relations.within(w.set, n); verdict != maybe {
			return verdict
		}
	}
	return maybe
}
