package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/schemeflow/schemeflow"
	"github.com/schemeflow/schemeflow/internal/frontend/project"
)

// commonFlags say how to read a program and how to analyse it. Every command
// that takes a program has them all, so that one command line suits any.
type commonFlags struct {
	load      schemeflow.LoadOptions
	flowFiles []string

	time, gc  string
	pushdown  bool
	timeout   time.Duration
	maxStates int
}

func addCommonFlags(cmd *cobra.Command) *commonFlags {
	f, flags := &commonFlags{}, cmd.Flags()
	flags.SortFlags = false
	addProgramFlag(cmd)
	flags.StringVar(&f.load.Syntax, "lang", "scheme", "the `LANGUAGE` of the files: scheme, prescheme or cps")
	flags.StringVar(&f.load.Dialect, "dialect", "", "Scheme's `DIALECT`: r7rs, or chez for R6RS with Chez Scheme's extensions (default: what the files say)")
	flags.VarP((*repeated)(&f.load.IncludeDirs), "include", "I", "look for libraries in `DIR`; may be repeated")
	flags.Var((*repeated)(&f.load.Features), "feature", "give cond-expand the feature `NAME` too; may be repeated")
	flags.BoolVar(&f.load.FoldCase, "fold-case", false, "ignore the case of names, as old code expects")
	flags.Var((*repeated)(&f.load.Entries), "entry", "start at the procedure `NAME`, with unknown arguments; may be repeated")
	flags.StringSliceVar(&f.load.Roots, "root", nil, "PreScheme: the files are configuration files, and the exports of the structures `A,B` are the entries")
	flags.Var((*repeated)(&f.flowFiles), "flow", "read flow descriptions of outside code from `FILE`; may be repeated")
	flags.StringVar(&f.time, "time", "", "the time `ABSTRACTION`: 0cfa (default), sub0cfa, 1cfa, kcfa:K, mcfa:M, split or cpa")
	flags.BoolVar(&f.pushdown, "pushdown", false, "match every return with its call")
	flags.StringVar(&f.gc, "gc", "never", "the `POLICY` of abstract garbage collection: never, demand, interval or interval:N")
	flags.Var((*seconds)(&f.timeout), "timeout", "the analysis's budget in `TIME`, such as 30s or 2m")
	flags.IntVar(&f.maxStates, "max-states", 0, "the analysis's budget of `N` states (default: a million, plus 20 for each call)")
	return f
}

// seconds is a duration that may also be given as a plain number of seconds.
type seconds time.Duration

func (s *seconds) String() string {
	return strconv.FormatFloat(time.Duration(*s).Seconds(), 'g', -1, 64)
}
func (*seconds) Type() string { return "duration" }

func (s *seconds) Set(text string) error {
	duration, err := project.ParseTimeout(text)
	*s = seconds(duration)
	return err
}

// checkChoice refuses a flag's value before any work is done.
func checkChoice[T ~string](flag string, value T, choices []T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("--%s cannot be %q: use %s", flag, value, alternatives(choices))
}

func alternatives[T ~string](choices []T) string {
	text := string(choices[0])
	for i, choice := range choices[1:] {
		if i == len(choices)-2 {
			return text + " or " + string(choice)
		}
		text += ", " + string(choice)
	}
	return text
}

// loadProgram reads the files as one program, and prints its warnings.
func (f *commonFlags) loadProgram(cmd *cobra.Command, files []string) (*schemeflow.Program, error) {
	program, err := f.loadQuietly(cmd, files)
	if err != nil {
		return nil, err
	}
	for _, warning := range program.Warnings {
		printError(cmd.ErrOrStderr(), "warning", warning)
	}
	return program, nil
}

func (f *commonFlags) loadQuietly(cmd *cobra.Command, files []string) (*schemeflow.Program, error) {
	expectSources(files)
	if _, err := f.analysisOptions(cmd); err != nil {
		return nil, err
	}
	sources, err := readSources(cmd, slices.Concat(files, f.flowFiles))
	if err != nil {
		return nil, err
	}
	options := f.load
	options.Flow = sources[len(files):]
	return schemeflow.Load(cmd.Context(), sources[:len(files)], options)
}

func readSources(cmd *cobra.Command, names []string) ([]schemeflow.Source, error) {
	sources := schemeflow.Files(names...)
	for i, name := range names {
		if name != standardStream {
			continue
		}
		if slices.Index(names, name) < i {
			return nil, errors.New("standard input can be read only once")
		}
		var err error
		if sources[i], err = schemeflow.Read(name, cmd.InOrStdin()); err != nil {
			return nil, fmt.Errorf("cannot read standard input: %w", err)
		}
	}
	return sources, nil
}

// analysisOptions returns the analysis that the flags choose. It shows progress
// on a terminal, so call clearProgress when it has ended.
func (f *commonFlags) analysisOptions(cmd *cobra.Command) (schemeflow.AnalysisOptions, error) {
	options := schemeflow.AnalysisOptions{Pushdown: f.pushdown, Timeout: f.timeout, MaxStates: f.maxStates, Progress: showProgress(cmd)}
	var err error
	if f.maxStates < 0 {
		return options, errors.New("--max-states cannot be negative")
	}
	if f.time != "" {
		if options.Time, err = schemeflow.ParseTime(f.time); err != nil {
			return options, err
		}
	}
	options.GC, err = schemeflow.ParseGC(f.gc)
	return options, err
}

// analyze loads the files and analyses them as the flags say.
func (f *commonFlags) analyze(cmd *cobra.Command, files []string, adjust func(*schemeflow.AnalysisOptions)) (*schemeflow.Analysis, error) {
	program, err := f.loadProgram(cmd, files)
	if err != nil {
		return nil, err
	}
	options, err := f.analysisOptions(cmd)
	if err != nil {
		return nil, err
	}
	if adjust != nil {
		adjust(&options)
	}
	defer clearProgress(cmd)
	return program.Analyze(cmd.Context(), options)
}
