package optimize

// A pass is one transformation. It reports whether it has changed the program.
type pass struct {
	Pass
	run func(*optimizer) bool
}

func allPasses() []pass {
	return []pass{
		{Pass{"simplify", "propagate copies, fold constants, merge what is called once into its caller"}, (*optimizer).simplify},
		{Pass{"dead", "remove unused definitions, variables and parameters"}, (*optimizer).dead},
		{Pass{"letrec", "split each letrec into the smallest ones possible"}, (*optimizer).splitLetrecs},
		{Pass{"globals", "replace computed globals that are constants, and lift procedures out of the top level"}, (*optimizer).settleGlobals},
		{Pass{"contify", "turn procedures that always return to one place into jumps and loops"}, (*optimizer).contify},
		{Pass{"parameters", "replace a parameter that always gets the same argument; let callers make rest lists"}, (*optimizer).parameters},
		{Pass{"escapes", "turn continuations that only leave their own procedure into returns"}, (*optimizer).escapes},
		{Pass{"cells", "keep assigned variables out of the heap"}, (*optimizer).cells},
		{Pass{"thread", "move a test up to the jumps that decide it"}, (*optimizer).thread},
		{Pass{"inline", "inline known procedures in loops, and copy those that are passed a procedure"}, (*optimizer).inline},
		{Pass{"reuse", "reuse the results of earlier primitives, loads, stores and tests"}, (*optimizer).reuse},
		{Pass{"checks", "remove the checks that the analysis proves"}, (*optimizer).checks},
		{Pass{"bounds", "remove the index checks that relations between variables prove"}, (*optimizer).bounds},
		{Pass{"defined", "remove the checks on globals that are defined before any call can read them"}, (*optimizer).defined},
		{Pass{"prune", "remove code that the analysis never reaches"}, (*optimizer).prune},
		{Pass{"constants", "replace variables that the analysis finds constant"}, (*optimizer).constants},
		{Pass{"specialise", "choose cheaper primitives by the types and ranges of operands"}, (*optimizer).specialise},
		{Pass{"calls", "make calls with one target known, and direct if it needs no closure"}, (*optimizer).calls},
		{Pass{"superbeta", "inline closures whose free variables have the same bindings at the call"}, (*optimizer).superBeta},
		{Pass{"peel", "inline the base cases of recursive procedures"}, (*optimizer).peel},
		{Pass{"unroll", "repeat the bodies of tight loops"}, (*optimizer).unroll},
		{Pass{"nest", "turn calls that cannot fail into nested expressions"}, (*optimizer).nest},
	}
}

// Each round of inlining reveals the calls of the procedures that were passed in the one before.
const (
	earlyRounds = 5
	lateRounds  = 2
	tidyRounds  = 3
)

// pipeline runs the passes. Most inlining comes before the analysis, so that one
// analysis tells the copies of a procedure apart.
func (o *optimizer) pipeline() {
	o.flatten()
	o.run("letrec")
	o.tidy()
	original := o.size()
	o.sizeLimit = int32(original)
	// A pass may add a share of the original, and a few calls more, since a small
	// program spends its time in a larger part of itself. What it leaves goes to the next.
	allow := func(percent, calls int) { o.sizeLimit += int32(original*percent/100 + calls) }

	allow(35, 150)
	o.inlineRounds(earlyRounds)
	if o.run("reuse") {
		o.shrink()
	}

	o.analyse()
	// Bounds reads the tests and variables that prune and constants remove.
	o.run("checks", "bounds", "defined", "prune", "calls")
	o.countChecks()
	o.run("constants", "specialise", "superbeta")
	o.forgetFacts()
	o.tidy()
	o.inlineRounds(lateRounds)

	allow(20, 40)
	if o.run("peel", "simplify", "reuse") {
		o.tidy()
	}
	allow(15, 60)
	if o.run("unroll") {
		o.shrink()
	}
	o.run("calls", "nest")
}

func (o *optimizer) inlineRounds(rounds int) {
	o.repeat(rounds, func() bool {
		changed := o.run("inline")
		if changed {
			o.tidy()
		}
		return changed
	})
}

// tidy runs the passes that add little or no code.
func (o *optimizer) tidy() {
	o.shrink()
	o.repeat(tidyRounds, func() bool {
		changed := o.run("letrec", "contify", "parameters", "globals", "escapes", "cells", "thread")
		if changed {
			o.shrink()
		}
		return changed
	})
}

// shrink simplifies until no dead code turns up: a use in it holds a lambda in place.
func (o *optimizer) shrink() {
	o.repeat(tidyRounds, func() bool {
		o.run("simplify")
		return o.run("dead")
	})
}

// largeProgram is the size, in calls, from which rounds must pay their way.
const largeProgram = 5000

// repeat runs round until it reports no change. Every round walks the whole
// program, so in a large one it also stops after a round that changes under 1% of it.
func (o *optimizer) repeat(rounds int, round func() bool) {
	for range rounds {
		before := o.size()
		if !round() || before > largeProgram && max(o.size()-before, before-o.size()) < before/100 {
			return
		}
	}
}

// size returns the number of calls that passes may change.
func (o *optimizer) size() int {
	if o.err == nil {
		o.survey()
	}
	return len(o.lambdas)
}
