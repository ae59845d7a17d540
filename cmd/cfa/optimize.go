package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schemeflow/schemeflow"
)

// addPassFlags adds the flags of a command that optimises.
func addPassFlags(cmd *cobra.Command) *schemeflow.OptimizeOptions {
	options, flags := &schemeflow.OptimizeOptions{}, cmd.Flags()
	flags.StringSliceVar(&options.Disable, "disable", nil, "switch off the passes `A,B`; cfa build --help lists them")
	flags.BoolVar(&options.Verify, "verify-passes", false, "check the CPS after every pass")
	return options
}

func passList() string {
	var list strings.Builder
	for _, pass := range schemeflow.Passes() {
		fmt.Fprintf(&list, "\n  %-12s %s", pass.Name, pass.Doc)
	}
	return list.String()
}

// optimize optimises a program with the analysis that the flags choose, and
// warns if a cheaper one had to stand in.
func (f *commonFlags) optimize(
	cmd *cobra.Command, program *schemeflow.Program, target schemeflow.Target, options schemeflow.OptimizeOptions,
) (*schemeflow.Optimized, error) {
	var err error
	if options.Analysis, err = f.analysisOptions(cmd); err != nil {
		return nil, err
	}
	optimized, err := program.Optimize(cmd.Context(), target, options)
	clearProgress(cmd)
	if err == nil && optimized.Fallback != "" {
		fmt.Fprintf(cmd.ErrOrStderr(), "cfa: warning: %s\n", optimized.Fallback)
	}
	return optimized, err
}
