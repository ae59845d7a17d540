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
	o.setSizeLimit()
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
	if o.run("peel", "simplify", "reuse") {
		o.tidy()
	}
	if o.run("unroll") {
		o.shrink()
	}
	o.run("calls", "nest")
}

func (o *optimizer) inlineRounds(rounds int) {
	for range rounds {
		if !o.run("inline") {
			return
		}
		o.tidy()
	}
}

// tidy runs the passes that add little or no code.
func (o *optimizer) tidy() {
	o.shrink()
	for range tidyRounds {
		if !o.run("letrec", "contify", "parameters", "globals", "escapes", "cells", "thread") {
			return
		}
		o.shrink()
	}
}

// shrink simplifies until no dead code turns up: a use in it holds a lambda in place.
func (o *optimizer) shrink() {
	for range tidyRounds {
		if o.run("simplify"); !o.run("dead") {
			return
		}
	}
}

// The growth that inlining is allowed: a share of the program, and a few calls
// more, since a small program spends its time in a larger part of itself.
const (
	growthPercent = 50
	growthCalls   = 200
)

func (o *optimizer) setSizeLimit() {
	o.survey()
	size := int32(len(o.lambdas))
	o.sizeLimit = size + int32(int64(size)*growthPercent/100) + growthCalls
}
