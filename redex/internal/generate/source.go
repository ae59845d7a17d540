package generate

import (
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A Source is a set of terms to draw from.
type Source interface {
	// Generate returns a random member, or nil if this attempt found none.
	Generate(g *Generator, size, attempt int) *term.Term
	// Admit returns the member that a shrunk term stands for, or nil.
	Admit(t *term.Term) *term.Term
	Language() *pattern.Language
}

// Matches is the source of the terms that match a pattern.
type Matches struct {
	Pattern *pattern.Pattern
	Env     *syntax.Env
}

// Generate implements Source.
func (m Matches) Generate(g *Generator, size, attempt int) *term.Term {
	return g.draw(m, m.Pattern, func() *term.Term { return g.Term(m.Pattern, m.Env, size, attempt) })
}

// Admit implements Source.
func (m Matches) Admit(t *term.Term) *term.Term {
	if m.Pattern.Accepts(t, m.Env) {
		return t
	}
	return nil
}

// Language implements Source.
func (m Matches) Language() *pattern.Language { return m.Pattern.Language }

// Prepared is a source whose terms each go through a function, as for #:prepare.
type Prepared struct {
	Source
	Prepare func(*term.Term) *term.Term
}

// Generate implements Source.
func (p Prepared) Generate(g *Generator, size, attempt int) *term.Term {
	return p.prepare(p.Source.Generate(g, size, attempt))
}

// Admit implements Source.
func (p Prepared) Admit(t *term.Term) *term.Term { return p.prepare(p.Source.Admit(t)) }

func (p Prepared) prepare(t *term.Term) *term.Term {
	if t == nil {
		return nil
	}
	return p.Prepare(t)
}

// A Procedure is a source whose terms the model's own code makes. No grammar
// describes them, so they are not shrunk.
type Procedure func(g *Generator) *term.Term

// Generate implements Source.
func (p Procedure) Generate(g *Generator, _, _ int) *term.Term { return p(g) }

// Admit implements Source.
func (Procedure) Admit(*term.Term) *term.Term { return nil }

// Language implements Source.
func (Procedure) Language() *pattern.Language { return new(pattern.Language) }

// LeftSides is the source that draws from each rule's left-hand side in turn.
type LeftSides struct {
	rules    []*rules.Rule
	language *pattern.Language
	inDomain func(*term.Term) bool
	within   Source // where shrinking must stay; if nil, among the left-hand sides
	next     int
}

// RelationSides returns the left-hand sides of a relation.
func RelationSides(r *rules.Relation, within Source) *LeftSides {
	return &LeftSides{rules: r.Rules(), language: r.Language, inDomain: r.Accepts, within: within}
}

// MetafunctionSides returns the argument lists of a metafunction's clauses.
func MetafunctionSides(f *rules.Metafunction, within Source) *LeftSides {
	sides := &LeftSides{language: f.Language, inDomain: f.Accepts, within: within}
	for _, clause := range f.Clauses() {
		sides.rules = append(sides.rules, &rules.Rule{Clause: clause})
	}
	return sides
}

// Count returns the number of rules.
func (l *LeftSides) Count() int { return len(l.rules) }

// redex returns a term that matches the left-hand side of a rule and of those inside it.
func (g *Generator) redex(rule *rules.Rule, size int) *term.Term {
	if rule.Inner == nil {
		return g.matching(rule.Left, &rule.Env.Env, size, retries)
	}
	slots := rule.Left.Scope.Size()
	e := expansion{g, rule.Left.Language, make([]*term.Term, slots), make([]int, slots), g.tiesOf(rule.Left)}
	if e.known[rule.Redex] = g.redex(rule.Inner, size); e.known[rule.Redex] == nil {
		return nil
	}
	return e.node(rule.Left.Root, size)
}

// Generate implements Source.
func (l *LeftSides) Generate(g *Generator, size, attempt int) *term.Term {
	if len(l.rules) == 0 {
		return nil
	}
	rule := l.rules[l.next]
	l.next = (l.next + 1) % len(l.rules)
	for range retries {
		g.begin(attempt)
		if t := g.redex(rule, size); t == nil || l.inDomain(t) {
			return t
		}
	}
	return nil
}

// Admit implements Source.
func (l *LeftSides) Admit(t *term.Term) *term.Term {
	switch {
	case !l.inDomain(t):
		return nil
	case l.within != nil:
		return l.within.Admit(t)
	case slices.ContainsFunc(l.rules, func(rule *rules.Rule) bool { return rule.Left.Accepts(t, &rule.Env.Env) }):
		return t
	}
	return nil
}

// Language implements Source.
func (l *LeftSides) Language() *pattern.Language { return l.language }
