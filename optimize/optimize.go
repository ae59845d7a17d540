// Package optimize rewrites a CPS program into a faster one that does the same,
// errors included. It names no language: one plugs in as an [absdomain.Language]
// and, for the passes that must know its primitives, as [Rules].
//
// # An example
//
// In
//
//	(define (twice f x) (f (f x)))
//	(twice (lambda (p) (car p)) '((1)))
//
// the inline pass copies twice to its call, since that tells it which procedure f
// is. The simplify pass merges the copy into the caller, and the dead pass drops
// the original. The flow analysis then sees each car apart, and finds that both
// get pairs, so the checks pass marks their checks as proven. A back end writes a
// proven call as its target's unchecked operation.
//
// # How the passes work together
//
// Each pass is small, lives in one file, and leaves the clean-up to the others.
// pipeline.go gives their order. They share three things:
//
//   - Flat code. Every argument of a call is an atom: a variable, a global or a
//     literal. Only let and letrec have lambdas as arguments. The last pass nests
//     expressions again.
//   - A survey: one walk that counts the uses of each variable and lists the calls
//     of each known procedure. It is made anew when a pass has changed the program.
//   - The flow facts, from one run of package cfa in the middle of the pipeline.
//
// No pass changes an opaque lambda (see [cps.Lambda]), or a variable that one uses.
// docs/optimiser.md describes each pass.
package optimize

import (
	"context"
	"fmt"
	"slices"
	"strings"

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

	// asHuge has a test treat a program as if it were larger than hugeProgram.
	asHuge bool
}

// A Pass describes one transformation.
type Pass struct{ Name, Doc string }

// Passes lists the passes that Options.Disable may name.
func Passes() []Pass {
	var list []Pass
	for _, p := range optionalPasses {
		list = append(list, p.Pass)
	}
	return list
}

// Optimize returns an optimised copy of a program that passes [cps.Verify]. It
// does not change the program. The language must accept literals of the kinds
// Int and Unspecified; the latter stand for values that are never looked at.
//
// The passes drop and move calls on the word of [cps.Prim.Checks]. It is an error
// if a primitive has [absdomain.Primitive.Needs] that those do not declare.
func Optimize(ctx context.Context, program *cps.Program, language absdomain.Language, options Options) (*Result, error) {
	if err := checkPassNames(options.Disable); err != nil {
		return nil, err
	}
	if options.Verify {
		if err := cps.Verify(program); err != nil {
			return nil, err
		}
	}
	if err := checkDeclarations(program, language); err != nil {
		return nil, err
	}
	// From here on the original is not used, so a caller that has done with it gets its memory back.
	p := newPipeline(ctx, program, language, options)
	if p.runAll(); p.err != nil {
		return nil, p.err
	}
	p.program.Number()
	summary := p.tally.summary(p.program)
	summary.AnalysisTime = p.analysisTime
	return &Result{Program: p.program, Summary: summary, Remarks: p.sortedRemarks(), Fallback: p.fallback}, nil
}

func checkPassNames(given []string) error {
	var names []string
	for _, p := range optionalPasses {
		names = append(names, p.Name)
	}
	for _, name := range given {
		if !slices.Contains(names, name) {
			return fmt.Errorf("there is no pass named %q; the passes are %s", name, strings.Join(names, ", "))
		}
	}
	return nil
}
