package optimize

// optionalPasses lists the passes that Options.Disable may name.
var optionalPasses = []*pass{
	simplifyPass, deadPass, letrecPass, searchPass, globalsPass, contifyPass, parametersPass, escapesPass, cellsPass,
	threadPass, inlinePass, reusePass, checksPass, boundsPass, definedPass, prunePass, constantsPass,
	specialisePass, versionPass, callsPass, superBetaPass, dispatchPass, peelPass, unrollPass, nestPass,
}

// largeProgram is the size, in calls, from which passes are repeated less often.
// Each walks the whole program, while a large program spends its time in a small
// part of itself, so further rounds cost more and gain less.
const largeProgram = 5000

// An effort says how often passes are repeated, at most. Each round of inlining
// reveals the calls of the procedures that were passed in the one before.
type effort struct {
	// Before and after the analysis.
	early, late rounds
	shrinks     int
}

type rounds struct{ inlines, tidies int }

func effortFor(size int) effort {
	if size > largeProgram {
		return effort{early: rounds{inlines: 2, tidies: 1}, late: rounds{inlines: 1}, shrinks: 1}
	}
	return effort{early: rounds{inlines: 5, tidies: 3}, late: rounds{inlines: 2, tidies: 3}, shrinks: 3}
}

// runAll runs the passes. Most inlining comes before the analysis, so that one
// analysis tells the copies of a procedure apart.
func (p *pipeline) runAll() {
	p.flatten()
	p.run(letrecPass, searchPass, deadPass)
	if p.err != nil {
		return
	}
	p.updateSurvey()
	p.noteClosures()
	size := len(p.lambdas)
	p.effort, p.sizeLimit = effortFor(size), int32(size)
	// Each pass that copies code may add some percent of the program, and a few calls
	// more. What it does not use is left for the next.
	share := min(size, largeProgram) + max(size-largeProgram, 0)/4
	allow := func(percent, calls int) { p.sizeLimit += int32(share*percent/100 + calls) }
	if p.rules.LowLevel {
		p.effort, p.sizeLimit = effortFor(0), int32(2*size)
	}

	p.tidy(p.effort.early)
	allow(30, 150)
	p.inlineRounds(p.effort.early)
	if p.run(reusePass) {
		p.shrink()
	}

	p.analyse()
	p.forgetUncompared()
	// Bounds and version read the tests and variables that prune and constants remove.
	p.run(checksPass, boundsPass, definedPass, versionPass, prunePass, callsPass)
	p.countChecks()
	p.run(constantsPass, specialisePass, superBetaPass, dispatchPass, copyVersionsPass)
	p.forgetFacts()
	p.tidy(p.effort.late)
	p.inlineRounds(p.effort.late)

	allow(20, 40)
	peeled := !p.rules.LowLevel && !p.rules.InlinesRecursion && p.run(peelPass)
	if p.run(simplifyPass, reusePass) || peeled {
		p.tidy(p.effort.late)
	}
	allow(15, 60)
	if !p.rules.LowLevel && p.run(unrollPass) {
		p.shrink()
	}
	p.run(callsPass, identityPass, nestPass)
}

func (p *pipeline) inlineRounds(r rounds) {
	for i := 0; i < r.inlines && p.run(inlinePass); i++ {
		p.tidy(r)
	}
}

// tidy runs the passes that add little or no code.
func (p *pipeline) tidy(r rounds) {
	if r.tidies == 1 {
		// With one round, dead code can wait for its end.
		p.run(simplifyPass)
		p.restructure()
		p.shrink()
		return
	}
	p.shrink()
	for i := 0; i < r.tidies && p.restructure(); i++ {
		p.shrink()
	}
}

func (p *pipeline) restructure() bool {
	return p.run(letrecPass, contifyPass, parametersPass, globalsPass, escapesPass, cellsPass, threadPass)
}

// shrink simplifies, and does so again whenever dead code has gone: a procedure is
// merged into its caller only if it has one use, and a use in dead code counts.
func (p *pipeline) shrink() {
	for range p.effort.shrinks {
		if p.run(simplifyPass); !p.run(deadPass) {
			return
		}
	}
}
