package generate

import (
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// regrow returns a member that differs from t in one part of its inputs, which
// is derived anew to fit the rest: a mutation that keeps a term well typed.
// Given a rule, the new part is a redex of it. The result is nil if this try fails.
func (goal *Goal) regrow(m mutator, t *term.Term, rule *rules.Rule) *term.Term {
	t.Walk(m.noteName)
	index := m.Intn(t.Size())
	if m.nonTerminalOf(partAt(t, index)) == nil {
		return nil
	}
	s := m.newSearch(goal.Language(), m.Intn(3))
	part := s.variable()
	whole, depth := s.withPart(t, index, part)
	s.bound += depth
	for i := range whole.items {
		if goal.isOutput(i) {
			whole.items[i] = s.variable()
		}
	}
	if rule != nil && !s.matchRedex(rule, part) {
		return nil
	}
	return goal.search(s, whole)
}

// withPart returns t with another part at an index, and how deep that lies.
func (s *store) withPart(t *term.Term, index int, part *node) (whole *node, depth int) {
	if index == 0 || !t.IsList() {
		return part, 0
	}
	items := slices.Clone(s.itemsOf(s.constant(t)))
	item, within := itemAt(t, index)
	items[item], depth = s.withPart(t.Items()[item], within, part)
	return s.list(items), depth + 1
}

// matchRedex requires x to match what a rule has in the hole of its outermost
// context or, if it has none, its whole left-hand side.
func (s *store) matchRedex(rule *rules.Rule, x *node) bool {
	for rule.Inner != nil {
		rule = rule.Inner
	}
	redex := rule.Left.Root
	rule.Left.Root.Walk(func(n *pattern.Node) {
		if n.Kind == pattern.InHole && redex == rule.Left.Root {
			redex = n.Inner
		}
	})
	return s.instantiate(rule.Scope, &rule.Env.Env, rule.Left.Language).match(redex, x)
}
