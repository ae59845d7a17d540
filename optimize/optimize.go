// Package optimize rewrites a CPS program into a faster one that does the same,
// errors included. It names no language: one plugs in as an [absdomain.Language]
// and, for the passes that must know its primitives, as [Rules].
//
// docs/optimiser.md describes the passes and their order.
package optimize

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
)

// Options controls Optimize. The zero value runs every pass, with the default analysis.
type Options struct {
	// Analysis chooses the flow analysis. Each fallback gets its budget anew.
	Analysis cfa.Options
	// Rules holds the language's own rewrites. It may be nil.
	Rules *Rules
	// Disable names passes that are not to run.
	Disable []string
	// Verify checks the CPS after every pass.
	Verify bool
	// Remarks asks for Result.Remarks.
	Remarks bool
}

// A Pass describes one transformation.
type Pass struct{ Name, Doc string }

// Passes lists the passes that Options.Disable may name.
func Passes() []Pass {
	var list []Pass
	for _, p := range allPasses() {
		list = append(list, p.Pass)
	}
	return list
}

// Optimize returns an optimised copy of a program that passes [cps.Verify]. It
// does not change the program. The language must accept literals of the kinds
// Int and Unspecified; the latter stand for values that are never looked at.
func Optimize(ctx context.Context, program *cps.Program, language absdomain.Language, options Options) (*Result, error) {
	passes, err := enabledPasses(options.Disable)
	if err != nil {
		return nil, err
	}
	if options.Verify {
		if err := cps.Verify(program); err != nil {
			return nil, err
		}
	}
	o := &optimizer{
		ctx: ctx, program: program.Clone(), language: language, options: options,
		passes: passes, soleTargets: map[*cps.Lambda]bool{}, lent: map[*cps.Lambda]bool{}, tally: newTally(program),
	}
	if options.Rules != nil {
		o.rules = *options.Rules
	}
	if o.pipeline(); o.err != nil {
		return nil, o.err
	}
	o.program.Number()
	return &Result{Program: o.program, Summary: o.summary(program), Remarks: o.sortedRemarks(), Fallback: o.fallback}, nil
}

func enabledPasses(disable []string) (map[string]func(*optimizer) bool, error) {
	// Identity only undoes harm that other passes have done, so it cannot be disabled.
	passes := map[string]func(*optimizer) bool{"identity": (*optimizer).identity}
	var names []string
	for _, p := range allPasses() {
		if names = append(names, p.Name); !slices.Contains(disable, p.Name) {
			passes[p.Name] = p.run
		}
	}
	for _, name := range disable {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("there is no pass named %q; the passes are %s", name, strings.Join(names, ", "))
		}
	}
	return passes, nil
}

// An optimizer holds one run of the pipeline. It changes its program in place.
type optimizer struct {
	ctx      context.Context
	program  *cps.Program
	language absdomain.Language
	rules    Rules
	options  Options
	passes   map[string]func(*optimizer) bool
	// err stops the passes that are still to come.
	err error

	survey
	// stale says that the program has changed since the survey.
	stale bool
	// The memory of dead and of simplify, kept from one run to the next.
	marks       marks
	definitions []*cps.Call

	// The flow facts, while they last. Entered goes by lambda.
	facts   *cfa.Result
	entered []bool
	prover  *prover
	// soleTargets are the procedures that a known call counts on being the only
	// ones that reach it. Duplicating one would make that false.
	soleTargets map[*cps.Lambda]bool
	// lent are the procedures that have become globals since the analysis.
	lent map[*cps.Lambda]bool
	// distinct holds the places of the closures whose instances must differ.
	distinct map[cps.Pos]bool
	// sizeLimit is the number of calls past which inlining adds none.
	sizeLimit int32
	effort    effort

	pass         string
	tally        tally
	remarks      []Remark
	fallback     string
	analysisTime time.Duration
}

// run runs those of the passes that are enabled, and reports whether any has
// changed the program.
func (o *optimizer) run(names ...string) bool {
	changed := false
	for _, name := range names {
		if o.err == nil {
			o.err = o.ctx.Err()
		}
		if o.err != nil || o.passes[name] == nil {
			continue
		}
		o.refresh()
		if o.pass = name; !o.passes[name](o) {
			continue
		}
		changed, o.stale = true, o.facts == nil
		if o.options.Verify {
			o.verify()
		}
	}
	return changed
}

// verify checks the program, and leaves its nodes with the ids that they had.
func (o *optimizer) verify() {
	p := o.program
	lambdas, calls, vars := p.Lambdas, p.Calls, p.Vars
	p.Number()
	if err := cps.Verify(p); err != nil {
		o.err = fmt.Errorf("after the pass %s: %w", o.pass, err)
	}
	p.Lambdas, p.Calls, p.Vars = lambdas, calls, vars
	for id, l := range lambdas {
		l.ID = int32(id)
	}
	for id, call := range calls {
		call.ID = int32(id)
	}
	for id, v := range slices.Concat(vars, o.madeVars) {
		v.ID = int32(id)
	}
}
