package generate

import (
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A Goal is the source of the instances of a judgment that hold, written
// (NAME ARGUMENT ...), or of a metafunction's equations, ((NAME ARGUMENT ...) = RESULT).
type Goal struct {
	// Pattern matches the instances.
	Pattern *pattern.Pattern
	// Failure is the last error that the model raised on a candidate.
	Failure error

	env          *syntax.Env
	name         *term.Term // as the goal writes it, which an import may have changed
	judgment     *rules.Judgment
	metafunction *rules.Metafunction
}

// NewGoal compiles (JUDGMENT PATTERN ...) or, given a result, (METAFUNCTION PATTERN ...).
func NewGoal(language *pattern.Language, form, result *syntax.Form, env *rules.Env) *Goal {
	if form.Head() == "" || len(form.Items) > 1 && form.Items[1].IsEllipsis() {
		form.Reject("expected a judgment or a metafunction's call, found %s", form)
	}
	goal := &Goal{env: &env.Env, name: form.Items[0].Atom}
	// The name might read as a pattern variable, so it is not part of the pattern.
	whole := form.List(append([]*syntax.Form{form.Symbol("_")}, form.Items[1:]...)...)
	switch definition := env.Lookup(form.Items[0]).(type) {
	case *rules.Judgment:
		definition.Partition(form)
		goal.judgment = definition
	case *rules.Metafunction:
		if result == nil || result.IsEllipsis() {
			form.Reject("expected = and a pattern for the result of %s", form)
		}
		goal.metafunction, whole = definition, form.List(whole, form.Symbol("_"), result)
	default:
		form.Reject("%s is neither a judgment form nor a metafunction", form.Head())
	}
	goal.Pattern = language.Compile(whole, pattern.Options{Scope: env.Scope, Arguments: true})
	return goal
}

// In returns the goal for another use of the form that it was compiled from.
func (goal *Goal) In(env *syntax.Env) *Goal {
	other := *goal
	other.env = env
	return &other
}

// Language implements Source.
func (goal *Goal) Language() *pattern.Language { return goal.Pattern.Language }

// searches is how often Generate starts afresh. A search that has gone wrong
// early is better abandoned than repaired.
const searches = 20

// Generate implements Source. The size bounds the depth of the derivation.
func (goal *Goal) Generate(g *Generator, size, attempt int) *term.Term {
	return g.draw(goal, goal.Pattern, func() *term.Term { return goal.derive(g, size, attempt) })
}

func (goal *Goal) derive(g *Generator, size, attempt int) *term.Term {
	for range searches {
		g.begin(attempt)
		s := g.newSearch(goal.Language(), size)
		found := goal.search(s, s.variable())
		if found != nil {
			return found
		}
		if s.failure != nil {
			goal.Failure = s.failure
		}
	}
	return nil
}

// isOutput reports whether item i of an instance is computed from the others.
func (goal *Goal) isOutput(i int) bool {
	if goal.metafunction != nil {
		return i == 2
	}
	return i > 0 && goal.judgment.IsInput != nil && !goal.judgment.IsInput[i-1]
}

// search returns a member that is an instance of whole, or nil.
func (goal *Goal) search(s *search, whole *node) (found *term.Term) {
	if !s.instantiate(goal.Pattern.Scope, goal.env, goal.Language()).matchPattern(goal.Pattern, whole) {
		return nil
	}
	// The solver only approximates some patterns and premises, so the model
	// itself has the last word on every instance.
	done := func() bool {
		if s.finish(whole) {
			found = s.evaluate(func() *term.Term { return goal.confirm(whole.term()) })
		}
		if found == nil {
			s.backtracks += maxBacktracks / 4
		}
		return found != nil
	}
	items := whole.resolve().items
	if f := goal.metafunction; f != nil {
		call := items[0].resolve().items
		_ = s.equate(call[0], goal.name) && s.equate(items[1], term.Symbol("=")) && s.call(f, s.list(call[1:]), items[2], 0, done)
		return found
	}
	j := goal.judgment
	var inputs, outputs []*node
	for i, argument := range items[1:] {
		if !goal.isOutput(i + 1) {
			inputs = append(inputs, argument)
		} else {
			outputs = append(outputs, argument)
		}
	}
	_ = s.equate(items[0], goal.name) && s.judge(j, s.list(inputs), s.list(outputs), 0, done)
	return found
}

func (goal *Goal) confirm(t *term.Term) *term.Term {
	if slices.ContainsFunc(goal.instances(t), func(other *term.Term) bool { return goal.Language().Equivalent(t, other) }) {
		return t
	}
	return nil
}

// instances returns the members that have the same inputs as t.
func (goal *Goal) instances(t *term.Term) []*term.Term {
	var all []*term.Term
	if f := goal.metafunction; f != nil {
		if len(t.Items()) == 3 && len(t.Items()[0].Items()) > 0 {
			args := t.Items()[0].Items()[1:]
			call := term.List(append([]*term.Term{goal.name}, args...)...)
			all = append(all, term.List(call, term.Symbol("="), f.Apply(term.List(args...))))
		}
	} else if inputs := goal.judgment.InputsOf(t); inputs != nil && goal.judgment.Accepts(inputs) {
		for _, d := range goal.judgment.Outputs(inputs) {
			all = append(all, d.Conclusion().With(0, goal.name))
		}
	}
	return slices.DeleteFunc(all, func(t *term.Term) bool { return !goal.Pattern.Accepts(t, goal.env) })
}

// Admit implements Source. It computes the outputs anew from the inputs.
func (goal *Goal) Admit(t *term.Term) *term.Term {
	all := goal.instances(t)
	if len(all) == 0 {
		return nil
	}
	return all[max(0, slices.IndexFunc(all, func(other *term.Term) bool { return term.Equal(t, other) }))]
}
