package optimize

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// A pass is one transformation. Each is declared at the top of its own file.
type pass struct {
	Pass
	needs surveyNeed
	// start makes the pass's own state. It is called once for each program, so
	// what a runner holds lasts from one of its runs to the next.
	start func(*workspace) runner
}

// A runner is a pass at work on one program.
type runner interface {
	// run changes the program in place, and reports whether it has changed anything.
	run() bool
}

// A surveyNeed says which survey a pass works from.
type surveyNeed uint8

const (
	// freshSurvey is one made since the last change. A new survey renumbers the
	// program, so such a pass cannot run while the flow facts are in use.
	freshSurvey surveyNeed = iota
	// flowFacts is the survey that the analysis saw, with its facts. Earlier passes
	// may have changed calls since. The pass is skipped if there are no facts.
	flowFacts
	// factsIfAny is flowFacts while there are facts, and freshSurvey otherwise.
	factsIfAny
)

// A workspace is all that the passes share.
type workspace struct {
	editor
	journal
	language absdomain.Language
	// facts is nil before the analysis, after the passes that use it, and if it ran
	// out of budget.
	facts *knownFacts

	// sizeLimit is the number of calls past which no pass copies code.
	sizeLimit int32
	// soleTargets holds the procedures that a known call counts on being the only
	// ones that reach it. Duplicating one would make that false.
	soleTargets map[*cps.Lambda]bool
	// distinct holds the places of the closures whose instances must differ.
	distinct map[cps.Pos]bool
	// fallbacks holds the loops that run only when the guards of their version fail.
	fallbacks map[*cps.Lambda]bool
}

// A pipeline runs passes over its own copy of a program, and gives each the
// survey that it needs.
type pipeline struct {
	workspace
	ctx     context.Context
	options Options
	effort  effort
	runners map[*pass]runner
	// stale says that the program has changed since the survey.
	stale bool
	// err stops the passes that are still to come.
	err error

	fallback     string
	analysisTime time.Duration
}

func newPipeline(ctx context.Context, program *cps.Program, language absdomain.Language, options Options) *pipeline {
	p := &pipeline{ctx: ctx, options: options, runners: map[*pass]runner{}, stale: true}
	p.program, p.rules, p.language = program.Clone(), cmp.Or(options.Rules, &Rules{}), language
	p.journal = journal{tally: newTally(program), wantsRemarks: options.Remarks}
	p.soleTargets = map[*cps.Lambda]bool{}
	if prefers := p.rules.PrefersNative; prefers != nil {
		for _, g := range p.program.Globals {
			if l, ok := g.Init.(*cps.Lambda); ok && l.Library && !g.Assigned && !g.Exposed && prefers(g) {
				makeNative(g)
			}
		}
	}
	return p
}

func makeNative(g *cps.Global) {
	g.Native = true
	cps.Walk(g.Init, func(e cps.Expr) bool {
		if l, ok := e.(*cps.Lambda); ok && l.Kind == cps.ProcLambda {
			l.Opaque = true
		}
		return true
	})
}

// run runs those of the passes that are enabled, and reports whether any has
// changed the program.
func (p *pipeline) run(passes ...*pass) bool {
	changed := false
	for _, next := range passes {
		if p.err == nil {
			p.err = p.ctx.Err()
		}
		if p.err != nil || slices.Contains(p.options.Disable, next.Name) || !p.provide(next) {
			continue
		}
		if p.runners[next] == nil {
			p.runners[next] = next.start(&p.workspace)
		}
		p.preloader.start(p.program.Lambdas)
		if p.passName = next.Name; !p.runners[next].run() {
			continue
		}
		changed, p.stale = true, true
		if p.options.Verify {
			p.verify()
		}
	}
	return changed
}

// provide gets ready the survey that a pass needs, and reports whether it can run.
func (p *pipeline) provide(next *pass) bool {
	switch {
	case p.facts != nil && next.needs == freshSurvey:
		p.err = fmt.Errorf("the pass %s needs a fresh survey, and so cannot run among those that use flow facts", next.Name)
		return false
	case p.facts != nil:
		return true
	case next.needs == flowFacts:
		return false
	}
	p.updateSurvey()
	return true
}

func (p *pipeline) updateSurvey() {
	if p.stale {
		p.refresh()
		p.stale = false
	}
}

// verify checks the program, and leaves its nodes with the ids that they had.
func (p *pipeline) verify() {
	program := p.program
	lambdas, calls, vars := program.Lambdas, program.Calls, program.Vars
	program.Number()
	if err := cps.Verify(program); err != nil {
		p.err = fmt.Errorf("after the pass %s: %w", p.passName, err)
	}
	program.Lambdas, program.Calls, program.Vars = lambdas, calls, vars
	for id, l := range lambdas {
		l.ID = int32(id)
	}
	for id, call := range calls {
		call.ID = int32(id)
	}
	for id, v := range slices.Concat(vars, p.madeVars) {
		v.ID = int32(id)
	}
}
