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

// largeProgram is the size, in calls, from which the passes hold back: each
// walks the whole program, and less of a large one is where its time goes.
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

// pipeline runs the passes. Most inlining comes before the analysis, so that one
// analysis tells the copies of a procedure apart.
func (o *optimizer) pipeline() {
	o.flatten()
	o.run("letrec", "dead")
	if o.err != nil {
		return
	}
	o.refresh()
	o.noteClosures()
	size := len(o.lambdas)
	o.effort, o.sizeLimit = effortFor(size), int32(size)
	// A pass may add a share of the program and a few calls more, and leaves the rest to the next.
	share := min(size, largeProgram) + max(size-largeProgram, 0)/4
	allow := func(percent, calls int) { o.sizeLimit += int32(share*percent/100 + calls) }

	o.tidy(o.effort.early)
	allow(30, 150)
	o.inlineRounds(o.effort.early)
	if o.run("reuse") {
		o.shrink()
	}

	o.analyse()
	o.forgetUncompared()
	// Bounds reads the tests and variables that prune and constants remove.
	o.run("checks", "bounds", "defined", "prune", "calls")
	o.countChecks()
	o.run("constants", "specialise", "superbeta")
	o.forgetFacts()
	o.tidy(o.effort.late)
	o.inlineRounds(o.effort.late)

	allow(20, 40)
	if o.run("peel", "simplify", "reuse") {
		o.tidy(o.effort.late)
	}
	allow(15, 60)
	if o.run("unroll") {
		o.shrink()
	}
	o.run("calls", "identity", "nest")
}

func (o *optimizer) inlineRounds(r rounds) {
	for i := 0; i < r.inlines && o.run("inline"); i++ {
		o.tidy(r)
	}
}

// tidy runs the passes that add little or no code.
func (o *optimizer) tidy(r rounds) {
	if r.tidies == 1 {
		// With one round, dead code can wait for its end.
		o.run("simplify")
		o.restructure()
		o.shrink()
		return
	}
	o.shrink()
	for i := 0; i < r.tidies && o.restructure(); i++ {
		o.shrink()
	}
}

func (o *optimizer) restructure() bool {
	return o.run("letrec", "contify", "parameters", "globals", "escapes", "cells", "thread")
}

// shrink simplifies until no dead code turns up: a use in it holds a lambda in place.
func (o *optimizer) shrink() {
	for range o.effort.shrinks {
		if o.run("simplify"); !o.run("dead") {
			return
		}
	}
}
