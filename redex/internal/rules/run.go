package rules

import (
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A run is one attempt to apply a clause.
type run struct {
	clause  *Clause
	frame   syntax.Frame
	subject *term.Term // what fresh names must avoid
	// proves says to fill in proofs, the derivations of the premises so far.
	proves bool
	proofs []*Derivation
}

// each calls found for every way in which t matches and the premises hold.
// It allocates, so callers first see whether t fits.
func (r *run) each(t *term.Term, found func()) {
	c := r.clause
	r.frame = c.Env.NewFrame(c.Scope)
	c.Left.Match(t, &r.frame, func() bool {
		c.Env.Engine.Tick()
		r.satisfy(c.Premises, found)
		return false
	})
}

func (r *run) satisfy(premises []*Premise, found func()) {
	if len(premises) == 0 {
		found()
		return
	}
	p, matched := premises[0], false
	next := func() bool {
		matched = true
		r.satisfy(premises[1:], found)
		return false
	}
	switch p.Kind {
	case Where:
		t := p.Template.Build(&r.frame)
		p.Pattern.Match(t, &r.frame, next)
		if p.mustMatch && !matched {
			p.Form.Reject("where/error did not match: %s", p.Pattern.Explain(t))
		}
	case Guard:
		if p.Passes(p.Template.Build(&r.frame)) {
			next()
		}
	case Fresh:
		p.Pattern.Match(r.freshNames(p), &r.frame, next)
	case Judge:
		r.judge(p, next)
	}
}

// Passes reports whether a Guard holds, given its template's term.
func (p *Premise) Passes(t *term.Term) bool {
	if p.Repeats {
		return !slices.ContainsFunc(t.Items(), (*term.Term).IsFalse)
	}
	return !t.IsFalse()
}

func (r *run) freshNames(p *Premise) *term.Term {
	avoid := []*term.Term{r.subject}
	for _, earlier := range r.clause.Premises[:slices.Index(r.clause.Premises, p)] {
		if earlier.Kind == Fresh && earlier.Pattern.Vars != nil {
			avoid = append(avoid, r.frame.Values[earlier.Pattern.Vars[0].Slot])
		}
	}
	wanted := []string{p.Form.Name()}
	if p.Repeats {
		wanted = slices.Repeat(wanted, len(p.Template.Build(&r.frame).Items()))
	}
	if p.stems != nil {
		stems := p.stems.Build(&r.frame)
		for i := range wanted {
			if wanted[i] = stems.Name(); len(stems.Items()) == len(wanted) {
				wanted[i] = stems.Items()[i].Name()
			}
			if wanted[i] == "" {
				p.Form.Reject("fresh: expected a symbol for each name, got %s", stems.Brief())
			}
		}
	}
	names := term.Fresh(term.List(avoid...), wanted...)
	if p.Repeats {
		return term.List(names...)
	}
	return names[0]
}

func (r *run) judge(p *Premise, next func() bool) {
	inputs := p.Template.Build(&r.frame)
	try := func(outputs *term.Term, proofs ...*Derivation) bool {
		r.clause.Env.Engine.Tick()
		before := len(r.proofs)
		if r.proves {
			r.proofs = append(r.proofs, proofs...)
		}
		p.Pattern.Match(outputs, &r.frame, next)
		r.proofs = r.proofs[:before]
		return false
	}
	if !p.Repeats {
		for _, d := range p.Judgment.derive(inputs, r.proves) {
			try(d.Outputs, d)
		}
		return
	}
	choices := make([][]*Derivation, len(inputs.Items()))
	for i, round := range inputs.Items() {
		if choices[i] = p.Judgment.derive(round, r.proves); choices[i] == nil {
			return
		}
	}
	pattern.Combinations(choices, func(picked []*Derivation) bool {
		outputs := make([]*term.Term, len(picked))
		for i, d := range picked {
			outputs[i] = d.Outputs
		}
		return try(term.List(outputs...), picked...)
	})
}
