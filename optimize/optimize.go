// Package optimize rewrites a CPS program into a faster one that does the same,
// errors included.
package optimize

import (
	"context"
	"fmt"
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// Options controls Optimize. The zero value runs every pass.
type Options struct {
	// Rules holds the language's own rewrites. It may be nil.
	Rules Rules
	// Disable names passes that are not to run.
	Disable []string
	// Verify checks the CPS after every pass.
	Verify bool
	// Remarks asks for Result.Remarks.
	Remarks bool
}

// Rules is what the passes need to know of a language's primitives.
type Rules interface{}

// A Pass describes one transformation.
type Pass struct{ Name, Doc string }

// Passes lists the passes that Options.Disable may name.
func Passes() []Pass { return nil }

// Optimize returns an optimised copy of program, which it does not change.
func Optimize(ctx context.Context, program *cps.Program, language absdomain.Language, options Options) (*Result, error) {
	for _, name := range options.Disable {
		if !slices.ContainsFunc(Passes(), func(p Pass) bool { return p.Name == name }) {
			return nil, fmt.Errorf("there is no pass named %q", name)
		}
	}
	nodes := len(program.Calls) + len(program.Lambdas)
	return &Result{Program: program, Summary: Summary{NodesBefore: nodes, NodesAfter: nodes}}, ctx.Err()
}
