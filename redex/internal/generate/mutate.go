package generate

import (
	"cmp"
	"slices"

	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// mutant returns a member of the source that is much like parent, or nil.
func (g *Generator) mutant(parent *term.Term, c *corpus, source Source) *term.Term {
	goal, isGoal := source.(*Goal)
	regrows := isGoal && g.oneIn(2)
	var rule *rules.Rule
	if regrows && g.oneIn(2) {
		rule = g.rareRule()
	}
	const tries = 10
	for range tries {
		g.begin(0)
		var member *term.Term
		err := g.engine.Try(func() {
			m := mutator{g, source.Language(), g.donor(c)}
			if regrows {
				member = goal.regrow(m, parent, rule)
			} else {
				member = source.Admit(m.mutate(parent))
			}
		})
		if err == nil && member != nil && c.admits(member) {
			return member
		}
	}
	return nil
}

// donor returns a term to copy parts from. The rules themselves are a fuzzer's
// dictionary: they spell out the shapes and the constants that they wait for.
func (g *Generator) donor(c *corpus) *term.Term {
	var t *term.Term
	switch trace := g.guide.trace; {
	case len(trace.Rules) > 0 && g.oneIn(3):
		t = g.redex(g.rareRule(), g.Intn(2))
	case len(trace.Inferences) > 0 && g.oneIn(3):
		t = g.premiseOutputs(leastOf(g, trace.Inferences, func(c *rules.Clause) int { return c.Count }))
	}
	return cmp.Or(t, c.pick(g).term)
}

// rareRule returns a reduction rule that has seldom applied, or nil if the property has tried none.
func (g *Generator) rareRule() *rules.Rule {
	if len(g.guide.trace.Rules) == 0 {
		return nil
	}
	return leastOf(g, g.guide.trace.Rules, func(r *rules.Rule) int { return r.Count })
}

// premiseOutputs returns a list of what the premises of a rule might be waiting for, or nil.
func (g *Generator) premiseOutputs(c *rules.Clause) *term.Term {
	var outputs []*term.Term
	for _, p := range c.Premises {
		if p.Kind == rules.Judge {
			outputs = append(outputs, (&expansion{Generator: g, language: p.Pattern.Language}).node(p.Pattern.Root, 0))
		}
	}
	if outputs == nil || slices.Contains(outputs, nil) {
		return nil
	}
	return term.List(outputs...)
}

// A mutator makes random edits that keep to the grammar where they can. Like
// the shrinker, it leaves it to the source to say whether the result is a member.
type mutator struct {
	*Generator
	language *pattern.Language
	donor    *term.Term // whose parts may be copied in
}

// mutate edits t in a few places.
func (m mutator) mutate(t *term.Term) *term.Term {
	for range 1 + m.geometric(0.5) {
		t.Walk(m.noteName)
		const tries = 8 // most keywords, for one, have no edit
		for range tries {
			index := m.Intn(t.Size())
			if edited := m.edit(partAt(t, index), t); edited != nil {
				t = replaceAt(t, index, edited)
				break
			}
		}
	}
	return t
}

// noteName lets new parts refer to the variables of the term.
func (m mutator) noteName(t *term.Term) {
	if t.IsSymbol() && !m.language.IsLiteral(t) {
		m.names = append(m.names, t)
	}
}

// edit returns what might stand for a part of whole, or nil.
func (m mutator) edit(part, whole *term.Term) *term.Term {
	if n, ok := part.Value().(datum.Fixnum); ok && m.oneIn(2) {
		return term.Int([]int{0, int(n) - 1, int(n) + 1}[m.Intn(3)])
	}
	if part.IsList() && m.oneIn(8) {
		return m.resize(part)
	}
	nt := m.nonTerminalOf(part)
	if nt == nil {
		return nil
	}
	switch m.Intn(6) {
	case 0:
		return m.fresh(nt)
	case 1:
		return m.partIn(nt, whole)
	case 2:
		return m.partIn(nt, m.donor)
	case 3:
		return largestIn(nt, m.donor)
	case 4:
		return m.wrap(nt, m.fresh(nt), part)
	default:
		return m.wrap(nt, m.partIn(nt, []*term.Term{whole, m.donor}[m.Intn(2)]), part)
	}
}

// resize drops or doubles an element, which suits a list that matches an ellipsis.
func (m mutator) resize(list *term.Term) *term.Term {
	items := slices.Clone(list.Items())
	if len(items) == 0 {
		return nil
	}
	i := m.Intn(len(items))
	if m.oneIn(2) {
		return term.List(slices.Delete(items, i, i+1)...)
	}
	return term.List(slices.Insert(items, i, items[i])...)
}

// nonTerminalOf returns one of those that have t, or nil.
func (m mutator) nonTerminalOf(t *term.Term) *pattern.NonTerminal {
	var chosen *pattern.NonTerminal
	seen := 0
	for _, nt := range m.language.NonTerminals {
		if nt.Has(t) {
			if seen++; m.oneIn(seen) {
				chosen = nt
			}
		}
	}
	return chosen
}

func (m mutator) fresh(nt *pattern.NonTerminal) *term.Term {
	e := expansion{Generator: m.Generator, language: m.language}
	return e.nonTerminal(&pattern.Node{NonTerminal: nt}, 1+m.Intn(4)/3)
}

// indexIn returns the place of a random part of t, from first on, that is in nt; or -1.
func (m mutator) indexIn(nt *pattern.NonTerminal, t *term.Term, first int) int {
	chosen, index, seen := -1, 0, 0
	t.Walk(func(part *term.Term) {
		if index >= first && nt.Has(part) {
			if seen++; m.oneIn(seen) {
				chosen = index
			}
		}
		index++
	})
	return chosen
}

func (m mutator) partIn(nt *pattern.NonTerminal, t *term.Term) *term.Term {
	if index := m.indexIn(nt, t, 0); index >= 0 {
		return partAt(t, index)
	}
	return nil
}

func largestIn(nt *pattern.NonTerminal, t *term.Term) (largest *term.Term) {
	t.Walk(func(part *term.Term) {
		if (largest == nil || part.Size() > largest.Size()) && nt.Has(part) {
			largest = part
		}
	})
	return largest
}

// wrap puts inner in place of some part of outer.
func (m mutator) wrap(nt *pattern.NonTerminal, outer, inner *term.Term) *term.Term {
	if outer == nil {
		return nil
	}
	if index := m.indexIn(nt, outer, 1); index >= 0 {
		return replaceAt(outer, index, inner)
	}
	return nil
}

// itemAt returns which item of t holds the part with an index, and the part's
// index in that item. Parts are numbered in the order of Walk.
func itemAt(t *term.Term, index int) (item, within int) {
	for within = index - 1; within >= t.Items()[item].Size(); item++ {
		within -= t.Items()[item].Size()
	}
	return item, within
}

func partAt(t *term.Term, index int) *term.Term {
	if index == 0 || !t.IsList() {
		return t
	}
	item, within := itemAt(t, index)
	return partAt(t.Items()[item], within)
}

func replaceAt(t *term.Term, index int, replacement *term.Term) *term.Term {
	if index == 0 || !t.IsList() {
		return replacement
	}
	item, within := itemAt(t, index)
	return t.With(item, replaceAt(t.Items()[item], within, replacement))
}
