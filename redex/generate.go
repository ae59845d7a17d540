package redex

import (
	"cmp"
	"context"
	"errors"

	"github.com/schemeflow/schemeflow/redex/internal/fault"
	"github.com/schemeflow/schemeflow/redex/internal/generate"
	"github.com/schemeflow/schemeflow/redex/internal/host"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A Source says where random terms come from. Set Language with Pattern or
// Satisfying, or else Rules or Procedure.
type Source struct {
	Language string
	// Pattern gives the terms that match it.
	Pattern string
	// Satisfying gives the conclusions of random derivations. It is a judgment
	// with patterns in it, such as "(types () e τ)", or an equation such as
	// "(f e) = n", whose instances are written ((f ARGUMENT) = RESULT).
	Satisfying string
	// Rules names a reduction relation or a metafunction, and gives terms that
	// match the left-hand side of each rule in turn.
	Rules string
	// Procedure names host code of no arguments that returns a term, or #f if it
	// found none. A check guides the first call of generate-term that it makes.
	Procedure string
}

func (s Source) expression() string {
	switch {
	case s.Rules != "":
		return "(%supply #:source " + s.Rules + "\n)"
	case s.Satisfying != "":
		return "(%supply " + s.Language + " #:satisfying " + s.Satisfying + "\n)"
	}
	return "(%supply " + s.Language + " " + s.Pattern + "\n)"
}

// A Generator is a stream of random terms that its seed repeats.
type Generator struct {
	model   *Model
	source  generate.Source
	inner   *generate.Generator
	attempt int
}

// Generator returns a new stream of terms from the source.
func (m *Model) Generator(ctx context.Context, source Source, seed uint64) (*Generator, error) {
	g := &Generator{model: m, inner: generate.New(m.host.Engine, seed)}
	if err := m.do(ctx, func() {
		if source.Procedure != "" {
			g.source = m.host.ProcedureSource(m.lookup(source.Procedure))
			return
		}
		supply, _ := host.Unbox[*host.Supply](m.host.Eval("source", source.expression()))
		if supply == nil {
			fault.Raise(&host.MalformedError{Err: errors.New("the source has unbalanced brackets")})
		}
		g.source = supply.Source
	}); err != nil {
		return nil, err
	}
	return g, nil
}

// Next returns a term, and false if this attempt found none. Size bounds the
// height of a term from a grammar, and the depth of a derivation; past it, only
// what ends soonest is chosen. Later terms have longer sequences and odder atoms.
func (g *Generator) Next(ctx context.Context, size int) (t Term, found bool, err error) {
	g.attempt++
	err = g.model.do(ctx, func() { t = Term{g.source.Generate(g.inner, size, g.attempt)} })
	return t, t.inner != nil, err
}

// A Verdict is what a property says of one term.
type Verdict uint8

// The verdicts.
const (
	Holds   = Verdict(generate.Holds)
	Vacuous = Verdict(generate.Vacuous) // the term does not meet the property's premise
	Fails   = Verdict(generate.Fails)
)

// CheckOptions bound a search. The zero value will do.
type CheckOptions struct {
	// Attempts is how many terms to try: 1000 if it is 0.
	Attempts int
	// Size is given to Next. If it is 0, sizes grow with the attempts.
	Size int
	// NoShrink reports a counterexample as it was generated.
	NoShrink bool
}

// An Outcome is what a search found.
type Outcome struct {
	// Attempts were made, and in Tested of them a term met the premise.
	Attempts, Tested int
	// Failed says that there is a Counterexample, which was shrunk from Original.
	Failed                   bool
	Counterexample, Original Term
	// Err is the property's error on the counterexample, if that is how it failed.
	Err error
}

// Passed reports whether the property was tested, and never failed.
func (o Outcome) Passed() bool { return !o.Failed && o.Tested > 0 }

// Check searches for a term on which the property fails or returns an error.
func (g *Generator) Check(ctx context.Context, options CheckOptions, property func(Term) (Verdict, error)) (outcome Outcome, err error) {
	check := generate.Check{Source: g.source, Attempts: cmp.Or(options.Attempts, host.DefaultAttempts), NoShrink: options.NoShrink}
	if options.Size > 0 {
		check.Size = func(int) int { return options.Size }
	}
	check.Property = func(t *term.Term) generate.Verdict {
		verdict, err := property(Term{t})
		if err != nil {
			fault.Raise(err)
		}
		return generate.Verdict(verdict)
	}
	err = g.model.do(ctx, func() {
		o := g.inner.Run(check)
		outcome = Outcome{o.Attempts, o.Tested, o.Counterexample != nil, Term{o.Counterexample}, Term{o.Original}, o.Err}
	})
	return outcome, err
}
