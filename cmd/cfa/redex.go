package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/schemeflow/schemeflow/redex"
)

// redexCommand holds the flags of the three redex commands.
type redexCommand struct {
	options redex.Options
	timeout time.Duration

	format, output string
	maxTerms       int

	satisfying bool
	source     string
	coverage   []string
}

func newRedexCommand() *cobra.Command {
	c := &redexCommand{}
	cmd := &cobra.Command{
		Use:   "redex",
		Short: "Test, trace and check models written in PLT Redex's notation",
		Args:  cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return usageError(cmd, errors.New("expected test, trace or check"))
		},
	}
	flags := cmd.PersistentFlags()
	flags.VarP((*repeated)(&c.options.IncludeDirs), "include", "I", "look for required libraries in `DIR`")
	flags.Uint64Var(&c.options.Seed, "seed", 0, "repeat the run that had this seed (default: a new one)")
	flags.DurationVar(&c.timeout, "timeout", 0, "give up after this long")

	test := c.subcommand(c.test, []int{1}, "test MODEL", "Run a model's tests", "  cfa redex test model.rkt")
	trace := c.subcommand(c.trace, []int{1, 3}, "trace MODEL [RELATION TERM]",
		"Draw the reduction graph of a term, or of the model's first call of traces",
		"  cfa redex trace model.rkt step '(+ 1 (+ 2 3))' --format dot -o steps.dot")
	trace.Flags().StringVar(&c.format, "format", "text", "text, dot or gml")
	trace.Flags().IntVar(&c.maxTerms, "max-terms", 1000, "explore at most `N` terms; 0 for no limit")
	addOutputFlag(trace, &c.output)
	check := c.subcommand(c.check, []int{1, 4}, "check MODEL [LANGUAGE PATTERN PROPERTY]",
		"Search for a counterexample to a property, or to the model's own checks",
		`  cfa redex check model.rkt L e '(progress? (term e))' --source step
  cfa redex check model.rkt L '(types () e t)' '(progress? (term e))' --satisfying`)
	check.Flags().BoolVar(&c.satisfying, "satisfying", false, "PATTERN is a judgment: generate its derivations")
	check.Flags().StringVar(&c.source, "source", "", "generate from the left-hand sides of this `RELATION`")
	for _, each := range []*cobra.Command{test, check} {
		each.Flags().IntVar(&c.options.Attempts, "attempts", 0, "try `N` terms in each check (default: what the model says, or 1000)")
		each.Flags().StringSliceVar(&c.coverage, "coverage", nil, "say how often each rule of these `NAMES` applied")
	}
	cmd.AddCommand(test, trace, check)
	return cmd
}

type redexAction func(ctx context.Context, cmd *cobra.Command, args []string) error

func (c *redexCommand) subcommand(action redexAction, counts []int, use, short, example string) *cobra.Command {
	return &cobra.Command{Use: use, Short: short, Example: example, RunE: func(cmd *cobra.Command, args []string) error {
		if len(args) != counts[0] && len(args) != counts[len(counts)-1] {
			return usageError(cmd, errors.New("expected cfa redex "+use))
		}
		if c.options.Attempts < 0 || c.maxTerms < 0 {
			return usageError(cmd, errors.New("a count cannot be negative"))
		}
		if !cmd.Flags().Changed("seed") {
			c.options.Seed = uint64(rand.Uint32())
		}
		ctx := cmd.Context()
		if c.timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, c.timeout)
			defer cancel()
		}
		return action(ctx, cmd, args)
	}}
}

// modelError gives an error of package redex its exit status.
func (c *redexCommand) modelError(err error) error {
	switch {
	case err == nil || errors.Is(err, redex.ErrMalformed):
		return err
	case errors.Is(err, context.DeadlineExceeded):
		return &statusError{statusLimit, fmt.Errorf("stopped after %v (seed %d)", c.timeout, c.options.Seed)}
	case errors.Is(err, redex.ErrLimit):
		return &statusError{statusLimit, err}
	}
	return &statusError{statusProgramError, err}
}

func (c *redexCommand) load(ctx context.Context, path string, output io.Writer) (*redex.Model, error) {
	options := c.options
	options.Output = output
	model, err := redex.Load(ctx, path, options)
	return model, c.modelError(err)
}

func (c *redexCommand) test(ctx context.Context, cmd *cobra.Command, args []string) error {
	model, err := c.load(ctx, args[0], cmd.OutOrStdout())
	if err != nil {
		return err
	}
	report, err := model.Test(ctx)
	for _, note := range report.Skipped {
		printLine(cmd.ErrOrStderr(), fmt.Sprintf("%s: note: not run: %s", note.Pos, note.Message))
	}
	return c.conclude(ctx, cmd, model, report, err)
}

func (c *redexCommand) check(ctx context.Context, cmd *cobra.Command, args []string) error {
	if len(args) == 1 && (c.satisfying || c.source != "") {
		return usageError(cmd, errors.New("--satisfying and --source need a language, a pattern and a property"))
	}
	model, err := c.load(ctx, args[0], cmd.OutOrStdout())
	if err != nil {
		return err
	}
	if len(args) == 1 {
		report, err := model.Test(ctx)
		if err == nil && report.Checks == 0 {
			return usageError(cmd, fmt.Errorf("%s has no redex-check: give a language, a pattern and a property", args[0]))
		}
		return c.conclude(ctx, cmd, model, report, err)
	}
	pattern, options := args[2], ""
	if c.satisfying {
		pattern = "#:satisfying " + pattern
	}
	if c.source != "" {
		options = " #:source " + c.source
	}
	before := model.Report()
	if _, err := model.Eval(ctx, "(redex-check "+args[1]+" "+pattern+" "+args[3]+options+"\n)"); err != nil {
		return c.argumentError(ctx, err)
	}
	report := model.Report()
	report.Tests, report.Failures = report.Tests-before.Tests, report.Failures[len(before.Failures):]
	return c.conclude(ctx, cmd, model, report, nil)
}

// argumentError is for an error in code from the command line, which is bad usage.
func (c *redexCommand) argumentError(ctx context.Context, err error) error {
	if ctx.Err() != nil || errors.Is(err, redex.ErrLimit) {
		return c.modelError(err)
	}
	return err
}

// conclude prints the report of a run, which an error may have cut short.
func (c *redexCommand) conclude(ctx context.Context, cmd *cobra.Command, model *redex.Model, report redex.Report, err error) error {
	out := cmd.OutOrStdout()
	for _, failure := range report.Failures {
		fmt.Fprintf(out, "%s: failed: %s\n", failure.Pos, failure.Message)
	}
	if err != nil {
		return c.modelError(err)
	}
	for _, name := range c.coverage {
		counts, err := model.Coverage(ctx, name)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "coverage of %s:\n", name)
		for _, rule := range counts {
			fmt.Fprintf(out, "%9d  %s\n", rule.Count, strings.TrimSpace(rule.Pos.String()+" "+rule.Name))
		}
	}
	noun, seed := "tests", ""
	if report.Tests == 1 {
		noun = "test"
	}
	if report.Random {
		seed = fmt.Sprintf(" (seed %d)", c.options.Seed)
	}
	fmt.Fprintf(out, "%d %s ran, %d failed%s\n", report.Tests, noun, len(report.Failures), seed)
	if len(report.Failures) > 0 {
		return &statusError{status: statusProgramError}
	}
	return nil
}

func (c *redexCommand) trace(ctx context.Context, cmd *cobra.Command, args []string) error {
	write, ok := map[string]func(*redex.Graph, io.Writer) error{
		"text": (*redex.Graph).WriteText, "dot": (*redex.Graph).WriteDOT, "gml": (*redex.Graph).WriteGML,
	}[c.format]
	if !ok {
		return usageError(cmd, fmt.Errorf("unknown format %q: expected text, dot or gml", c.format))
	}
	model, err := c.load(ctx, args[0], io.Discard)
	if err != nil {
		return err
	}
	relation, roots, err := traced(ctx, model, args[1:])
	if err != nil {
		return c.argumentError(ctx, err)
	}
	graph, err := relation.Graph(ctx, c.maxTerms, roots...)
	if err != nil {
		return c.modelError(err)
	}
	if err := writeOutput(cmd, c.output, func(w io.Writer) error { return write(graph, w) }); err != nil {
		return err
	}
	if c.maxTerms > 0 && len(graph.Nodes) > c.maxTerms {
		return &statusError{statusLimit, fmt.Errorf("the graph is cut off after %d terms; raise --max-terms", c.maxTerms)}
	}
	return nil
}

func traced(ctx context.Context, model *redex.Model, args []string) (*redex.Relation, []redex.Term, error) {
	if len(args) == 0 {
		return model.Traced(ctx)
	}
	relation, err := model.Relation(ctx, args[0])
	if err != nil {
		return nil, nil, err
	}
	root, err := model.Term(ctx, args[1])
	return relation, []redex.Term{root}, err
}
