package rules

import (
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// Check raises what is wrong with the relation's text.
func (r *Relation) Check() { r.Rules() }

// Rules returns the compiled rules.
func (r *Relation) Rules() []*Rule {
	if r.engine.Renew(&r.epoch) {
		r.rules = nil
	}
	if r.rules != nil {
		return r.rules
	}
	r.domain, r.codomain = r.domain.in(r.Language), r.codomain.in(r.Language)
	rules := make([]*Rule, len(r.sources))
	for i, s := range r.sources {
		c := s.begin(s.language, pattern.Options{})
		c.addPremises(s.premises)
		c.Right = c.template(s.right)
		rules[i] = &Rule{Clause: c.Clause}
		for _, w := range s.wrappers {
			rules[i] = w.wrap(rules[i], s.language)
		}
	}
	r.rules = rules
	return rules
}

func (w *wrapperSource) wrap(inner *Rule, language *pattern.Language) *Rule {
	if w.language != nil {
		language = w.language
	}
	s := source{usage: inner.Usage, env: w.env, left: w.left}
	c := s.begin(language, pattern.Options{Shapes: map[string]*pattern.Node{w.redex: inner.Left.Root}})
	redex, ok := c.Scope.Lookup(w.redex)
	if !ok || redex.Depth > 0 {
		w.left.Reject("the shortcut's pattern must have %s in it, under no ellipsis", w.redex)
	}
	reduct := c.Scope.Size()
	c.Scope = c.Scope.Bind(w.reduct, 0)
	c.Right = c.template(w.right)
	return &Rule{Clause: c.Clause, Inner: inner, Redex: redex.Slot, reduct: reduct}
}

// Usages returns the counts of the rules, in the order of their definition.
func (r *Relation) Usages() []*Usage {
	if r.judgment != nil {
		return Usages(r.judgment.Rules())
	}
	var usages []*Usage
	for _, s := range r.sources {
		if !slices.Contains(usages, s.usage) {
			usages = append(usages, s.usage)
		}
	}
	return usages
}

// Usages returns the counts of the clauses.
func Usages(clauses []*Clause) []*Usage {
	usages := make([]*Usage, len(clauses))
	for i, clause := range clauses {
		usages[i] = clause.Usage
	}
	return usages
}

// Accepts reports whether t is in the relation's domain.
func (r *Relation) Accepts(t *term.Term) bool {
	r.Check()
	return r.domain.allows(t)
}

// Steps returns the different steps of each rule from t, in Redex's order: the last rule's first.
func (r *Relation) Steps(t *term.Term) []Step { return r.steps(t, false) }

// StepsWithRepeats has a step for each way in which a rule matches, as
// apply-reduction-relation has. Models count them to test that they are deterministic.
func (r *Relation) StepsWithRepeats(t *term.Term) []Step { return r.steps(t, true) }

func (r *Relation) steps(t *term.Term, repeats bool) []Step {
	r.engine.Tick()
	if !r.Accepts(t) {
		r.at.Reject("reduction-relation: not in domain: %s", r.domain.explain(t))
	}
	var steps []Step
	if r.judgment != nil {
		for _, d := range slices.Backward(r.judgment.Outputs(term.List(t))) {
			steps = append(steps, Step{d.Outputs.Items()[0], d.Rule.Name})
		}
		return steps
	}
	if trace := r.engine.Trace; trace.isFirstAsked(r) {
		trace.Rules = append(trace.Rules, r.rules...)
	}
	for _, rule := range r.rules {
		var seen term.Set
		rule.apply(t, t, func(step Step) {
			if !repeats {
				if _, isNew := seen.Add(r.Language.Canonical(step.Term)); !isNew {
					return
				}
			}
			if !r.codomain.allows(step.Term) {
				r.at.Reject("reduction-relation: relation reduced outside its codomain, by the rule %s: %s", rule.Label(), r.codomain.explain(step.Term))
			}
			r.engine.applied(r, rule.Usage)
			steps = append(steps, step)
		})
	}
	slices.Reverse(steps)
	return steps
}

// apply steps t, which is a part of subject.
func (rule *Rule) apply(t, subject *term.Term, found func(Step)) {
	if !rule.Left.Root.Fits(t) {
		return
	}
	r := run{clause: rule.Clause, subject: subject}
	r.each(t, func() {
		if rule.Inner != nil {
			rule.Inner.apply(r.frame.Values[rule.Redex], subject, func(inner Step) {
				r.frame.Values[rule.reduct] = inner.Term
				found(Step{rule.Right.Build(&r.frame), inner.Name})
			})
			return
		}
		step := Step{rule.Right.Build(&r.frame), rule.Name}
		if rule.computedName != nil {
			name := rule.computedName.Build(&r.frame)
			text, isText := textOf(name)
			if step.Name = text; !isText {
				step.Name = name.String()
			}
		}
		found(step)
	})
}
