package generate

import "github.com/schemeflow/schemeflow/redex/internal/term"

// A Verdict is what a property says of one term.
type Verdict uint8

// The verdicts.
const (
	Holds   Verdict = iota
	Vacuous         // it holds because its premise does not
	Fails
)

// A Check is a search for a term that a property fails on.
type Check struct {
	Source   Source
	Property func(*term.Term) Verdict
	Attempts int
	// Size returns the size for an attempt, counted from 1. Nil means any up to SizeAt.
	Size func(attempt int) int
	// NoShrink says to report the counterexample as it was generated.
	NoShrink bool
}

// An Outcome is what a Check found.
type Outcome struct {
	// Attempts were made, Generated of them gave a term, and the property's
	// premise held of Tested of those.
	Attempts, Generated, Tested int
	// Counterexample is nil if there was none. Original is it before shrinking.
	Counterexample, Original *term.Term
	// Err is what the property raised on the counterexample, if anything.
	Err error
}

// Run makes attempts until one fails.
func (g *Generator) Run(check Check) Outcome {
	var outcome Outcome
	if check.Size == nil {
		// Small terms stay in the mix: in a large one, some other part usually decides first.
		check.Size = func(attempt int) int { return 1 + g.Intn(SizeAt(attempt)) }
	}
	steering := newGuide(g.engine)
	for outcome.Attempts < check.Attempts {
		outcome.Attempts++
		t, verdict, err := steering.attempt(g, check, outcome.Attempts)
		if t == nil {
			continue
		}
		outcome.Generated++
		if verdict != Vacuous {
			outcome.Tested++
		}
		if verdict == Fails {
			outcome.Counterexample, outcome.Original, outcome.Err = t, t, err
			if !check.NoShrink {
				g.shrinkOutcome(check, &outcome)
			}
			break
		}
	}
	return outcome
}

func (g *Generator) judge(check Check, t *term.Term) (Verdict, error) {
	verdict := Fails
	err := g.engine.Try(func() { verdict = check.Property(t) })
	return verdict, err
}

// shrinkOutcome keeps to the way in which the property failed, so that a false
// result does not turn into some other fault's error.
func (g *Generator) shrinkOutcome(check Check, outcome *Outcome) {
	outcome.Counterexample = g.shrink(check.Source, outcome.Original, func(t *term.Term) bool {
		verdict, err := g.judge(check, t)
		if verdict != Fails || (err == nil) != (outcome.Err == nil) {
			return false
		}
		outcome.Err = err
		return true
	})
}
