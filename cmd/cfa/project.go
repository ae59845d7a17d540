package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/schemeflow/schemeflow/internal/frontend/project"
)

func addProgramFlag(cmd *cobra.Command) {
	cmd.Flags().Var(new(repeated), "program", "with no files, take only the program `NAME` of "+project.FileName)
}

// projectPrograms returns the programs of a command that is given no files.
func projectPrograms(cmd *cobra.Command) ([]project.Program, error) {
	p, err := project.Find(".")
	switch {
	case err != nil:
		return nil, err
	case p == nil:
		return nil, usageError(cmd, errors.New("name at least one file, or - for standard input; there is no "+project.FileName+" here or above"))
	case len(p.Programs) == 0:
		return nil, fmt.Errorf("%s lists no [[program]]; add one, or name the files", p.File)
	}
	names, _ := cmd.Flags().Lookup("program").Value.(*repeated)
	return p.Choose(*names)
}

func refuseProgramFlag(cmd *cobra.Command) error {
	if cmd.Flags().Changed("program") {
		return usageError(cmd, errors.New("--program picks from "+project.FileName+", so it cannot go with files"))
	}
	return nil
}

// A programRunner does a command's work on files. Rest is what follows -- on the command line.
type programRunner func(cmd *cobra.Command, files, rest []string) error

// onOneProgram makes a command of run, for the files that are named or else for the project's one program.
func onOneProgram(run programRunner) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		files := args
		if dash := cmd.ArgsLenAtDash(); dash >= 0 {
			files = args[:dash]
		}
		rest := args[len(files):]
		if len(files) > 0 {
			if err := refuseProgramFlag(cmd); err != nil {
				return err
			}
			return run(cmd, files, rest)
		}
		programs, err := projectPrograms(cmd)
		if err != nil {
			return err
		}
		if len(programs) > 1 {
			return fmt.Errorf("%s works on one program; choose with --program from: %s", cmd.Name(), project.Names(programs))
		}
		return withSettings(cmd, programs[0].Flags, func() error { return run(cmd, programs[0].Files, rest) })
	}
}

// onFiles is onOneProgram for a command that passes no arguments on, so that -- only ends its flags.
func onFiles(run func(cmd *cobra.Command, files []string) error) func(*cobra.Command, []string) error {
	fromProject := onOneProgram(func(cmd *cobra.Command, files, _ []string) error { return run(cmd, files) })
	return func(cmd *cobra.Command, files []string) error {
		if len(files) == 0 {
			return fromProject(cmd, nil)
		}
		if err := refuseProgramFlag(cmd); err != nil {
			return err
		}
		return run(cmd, files)
	}
}

// withSettings does work as if the command line had gone on with these flags.
// A value that it gives itself stands, and its lists come first. Flags that the
// command lacks are for other commands.
func withSettings(cmd *cobra.Command, settings []project.Flag, work func() error) (err error) {
	for _, setting := range settings {
		flag := cmd.Flags().Lookup(setting.Name)
		if flag == nil {
			continue
		}
		if list, isList := flag.Value.(pflag.SliceValue); isList {
			given := slices.Clone(list.GetSlice())
			defer func() { err = cmp.Or(err, list.Replace(given)) }()
			err = list.Replace(slices.Concat(given, setting.Values))
		} else if !flag.Changed {
			defer func() { err = cmp.Or(err, flag.Value.Set(flag.DefValue)) }()
			err = flag.Value.Set(setting.Values[0])
		}
		if err != nil {
			return fmt.Errorf("%s cannot have %s = %q: %w", project.FileName, setting.Name, setting.Values[0], err)
		}
	}
	return work()
}

// runAll builds the files that are named, or else each program of the project.
func (c *buildCommand) runAll(cmd *cobra.Command, files []string) error {
	if len(files) > 0 {
		return onFiles(c.run)(cmd, files)
	}
	programs, err := projectPrograms(cmd)
	if err != nil {
		return err
	}
	if len(programs) > 1 && c.output != "" {
		return fmt.Errorf("-o names one file; choose with --program from: %s", project.Names(programs))
	}
	for _, program := range programs {
		if program.Output != "" && c.output == "" {
			if err := os.MkdirAll(filepath.Dir(program.Output), 0o777); err != nil {
				return err
			}
		}
		settings := append(slices.Clip(program.Flags), project.Flag{Name: "output", Values: []string{program.Output}})
		if err := withSettings(cmd, settings, func() error { return c.run(cmd, program.Files) }); err != nil {
			return err
		}
	}
	return nil
}
