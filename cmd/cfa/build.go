package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/schemeflow/schemeflow"
)

type buildCommand struct {
	*commonFlags
	passes         *schemeflow.OptimizeOptions
	target, output string
	remarks, quiet bool
	c              *cFlags
}

func newBuildCommand() *cobra.Command {
	c := &buildCommand{}
	cmd := &cobra.Command{
		Use:   "build [FILE...]",
		Short: "Analyse, optimise and write the program",
		Long: `Analyse and optimise the program, write it, and summarise what was gained.
The built program does what its source does, errors included.

Passes:` + passList(),
		Example: `  cfa build program.scm && guile --r7rs program.opt.scm
  cfa build --target chez -o fast.ss program.scm && chezscheme --script fast.ss
  cfa build --lang prescheme --target c program.scm && cc program.opt.c -lm`,
		RunE: c.runAll,
	}
	flags := cmd.Flags()
	flags.StringVarP(&c.output, "output", "o", "", "write to this `FILE`; - is standard output (default: NAME.opt.scm beside the first file)")
	flags.StringVar(&c.target, "target", "", "the `TARGET`: r7rs (default), chez (default for its dialect), gambit, cps (default for PreScheme) or c (PreScheme only)")
	flags.BoolVar(&c.remarks, "remarks", false, "say for each place what was done, or what stood in the way")
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "leave out the summary")
	c.c, c.passes, c.commonFlags = addCFlags(cmd), addPassFlags(cmd), addCommonFlags(cmd)
	return cmd
}

func (c *buildCommand) run(cmd *cobra.Command, files []string) error {
	started := time.Now()
	program, err := c.loadProgram(cmd, files)
	if err != nil {
		return err
	}
	targets := program.Language().Targets()
	target := cmp.Or(schemeflow.Target(c.target), program.DefaultTarget())
	if err := checkChoice("target", target, targets); err != nil {
		return err
	}
	if err := c.c.check(cmd, target); err != nil {
		return err
	}
	// Nothing below uses the program as loaded, so the passes can have its memory.
	var unseen string
	if !c.quiet {
		unseen = unseenIn(program).String()
	}
	c.passes.Remarks = c.remarks
	optimized, err := c.optimize(cmd, program, target, *c.passes)
	if err != nil {
		return err
	}
	output := cmp.Or(c.output, defaultOutput(files[0], target))
	emit := func(w io.Writer) error { return optimized.Emit(w, target) }
	if target == schemeflow.TargetC {
		emit = func(w io.Writer) error { return optimized.EmitC(w, c.c.COptions) }
	}
	if err := writeOutput(cmd, output, emit); err != nil {
		return err
	}
	for _, remark := range optimized.Remarks {
		printLine(cmd.ErrOrStderr(), remark.String())
	}
	if !c.quiet {
		printSummary(cmd.ErrOrStderr(), optimized, output, time.Since(started))
		if unseen != "" {
			fmt.Fprintf(cmd.ErrOrStderr(), "  not seen               %s\n", unseen)
		}
	}
	return nil
}

func defaultOutput(source string, target schemeflow.Target) string {
	name := strings.TrimSuffix(source, filepath.Ext(source))
	switch {
	case source == standardStream:
		return standardStream
	case target == schemeflow.TargetCPS:
		return name + ".opt.cps"
	case target == schemeflow.TargetC:
		return name + ".opt.c"
	}
	return name + ".opt.scm"
}

func printSummary(w io.Writer, optimized *schemeflow.Optimized, output string, elapsed time.Duration) {
	if output == standardStream {
		output = "standard output"
	}
	s := optimized.Summary
	fmt.Fprintf(w, "wrote %s in %.1f ms (analysis %.1f ms)\n", output, 1000*elapsed.Seconds(), 1000*s.AnalysisTime.Seconds())
	fmt.Fprintf(w, "  checks removed         %s\n", share(s.Checks.Removed, s.Checks.Total))
	if s.Bounds.Total > 0 {
		fmt.Fprintf(w, "  bounds checks removed  %s\n", share(s.Bounds.Removed, s.Bounds.Total))
	}
	fmt.Fprintf(w, "  calls resolved         %s\n", share(s.ResolvedCalls, s.Calls))
	fmt.Fprintf(w, "  procedures inlined     %d\n", s.Inlined)
	fmt.Fprintf(w, "  primitives specialised %d\n", s.Specialised)
}

func share(part, whole int) string {
	if whole == 0 {
		return "0 of 0"
	}
	return fmt.Sprintf("%d of %d (%d%%)", part, whole, 100*part/whole)
}
