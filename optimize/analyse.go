package optimize

import (
	"errors"
	"fmt"
	"time"

	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/gc"
	"github.com/schemeflow/schemeflow/internal/base/inside"
)

// analyse finds the flow facts of the program as it is now. If the budget runs
// out it tries cheaper analyses, and in the end leaves the passes without facts.
func (p *pipeline) analyse() {
	if p.err != nil {
		return
	}
	p.updateSurvey()
	isHuge := len(p.lambdas) > hugeProgram || p.options.asHuge
	if isHuge {
		p.dropSurvey()
	}
	start := time.Now()
	defer func() { p.analysisTime = time.Since(start) }()
	var exhausted error
	for _, options := range withFallbacks(p.options.Analysis) {
		facts, err := cfa.Analyze(p.ctx, p.program, p.language, options)
		switch {
		case errors.Is(err, cfa.ErrBudget):
			if exhausted == nil {
				exhausted = err
			}
			continue
		case err != nil:
			p.err = err
			return
		case exhausted != nil:
			p.fallback = fmt.Sprintf("%v; used %s instead", exhausted, options.Time.Name())
		}
		if isHuge {
			facts.DropCode(inside.Module{})
			p.updateSurvey() // the program is the same, and so are its ids
		}
		p.facts = &knownFacts{
			analysis: facts, entered: make([]bool, len(p.places)),
			collected: p.options.Analysis.GC != gc.Never, lifted: map[*cps.Lambda]bool{},
		}
		for _, l := range p.lambdas {
			p.facts.entered[l.ID] = facts.Entered(l)
		}
		return
	}
	p.fallback = fmt.Sprintf("%v; optimised without flow facts", exhausted)
}

// hugeProgram is the size, in calls, from which memory counts for more than one walk. The
// survey is then made again after the analysis, so that it never lies beside the
// analysis's own copy of the code.
const hugeProgram = 50_000

// dropSurvey frees the survey, and the largest tables that the passes keep between runs.
func (p *pipeline) dropSurvey() {
	delete(p.runners, deadPass)
	delete(p.runners, simplifyPass)
	p.survey, p.stale = survey{program: p.program, rules: p.rules}, true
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
func (p *pipeline) forgetFacts() { p.facts, p.stale = nil, true }
