package optimize

import (
	"errors"
	"fmt"
	"time"

	"github.com/schemeflow/schemeflow/cfa"
)

// analyse finds the flow facts of the program as it is now. If the budget runs
// out it tries cheaper analyses, and in the end leaves the passes without facts.
func (o *optimizer) analyse() {
	if o.err != nil {
		return
	}
	o.refresh()
	start := time.Now()
	defer func() { o.analysisTime = time.Since(start) }()
	var exhausted error
	for _, options := range withFallbacks(o.options.Analysis) {
		facts, err := cfa.Analyze(o.ctx, o.program, o.language, options)
		switch {
		case errors.Is(err, cfa.ErrBudget):
			if exhausted == nil {
				exhausted = err
			}
			continue
		case err != nil:
			o.err = err
			return
		case exhausted != nil:
			o.fallback = fmt.Sprintf("%v; used %s instead", exhausted, options.Time.Name())
		}
		o.facts, o.entered = facts, make([]bool, len(o.places))
		for _, l := range o.lambdas {
			o.entered[l.ID] = facts.Entered(l)
		}
		return
	}
	o.fallback = fmt.Sprintf("%v; optimised without flow facts", exhausted)
}

// withFallbacks lists the analysis that was asked for, then the cheaper ones.
func withFallbacks(asked cfa.Options) []cfa.Options {
	name := "0cfa"
	if asked.Time != nil {
		name = asked.Time.Name()
	}
	plain := cfa.Options{MaxStates: asked.MaxStates, Timeout: asked.Timeout, Progress: asked.Progress}
	isPlain := !asked.Pushdown && asked.GC == plain.GC
	all := []cfa.Options{asked}
	for _, cheaper := range []string{"0cfa", "sub0cfa"} {
		if name == cheaper && isPlain || name == "sub0cfa" && cheaper == "0cfa" {
			continue
		}
		plain.Time, _ = cfa.ParseTime(cheaper) // both names are valid
		all = append(all, plain)
	}
	return all
}

// forgetFacts lets the program be surveyed again.
func (o *optimizer) forgetFacts() { o.facts, o.entered, o.prover, o.stale = nil, nil, nil, true }
