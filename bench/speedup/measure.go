package main

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/schemeflow/schemeflow/bench/internal/suite"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/oracle/hosts"
	"github.com/schemeflow/schemeflow/internal/oracle/workload"
)

var (
	//go:embed compile.scm
	compileScript []byte
	//go:embed time.scm
	timeScript []byte
)

// A version is one way to compile a workload.
type version int

const (
	source version = iota // as one unit, in Chez's safe mode
	unsafe                // the same with every check off: what removing checks alone can gain
	built                 // by cfa build, then in safe mode
	versions
)

func (v version) String() string { return [...]string{"source", "unsafe", "built"}[v] }

// A meter times workloads.
type meter struct {
	chez, cfa  string
	runs       int
	showsCosts bool
	limit      time.Duration
	// host is nil for Chez Scheme.
	host    *hosts.Host
	shorten int
	// keep is the folder of what the host has compiled before, if any.
	keep string
}

// measure compiles each version, and then runs them in turn, so that a change in the
// machine's speed affects all alike. Every run must print the right output.
func (m meter) measure(ctx context.Context, w workload.Workload) (t timings, c costs, err error) {
	scratch, err := os.MkdirTemp("", "workload")
	if err != nil {
		return t, c, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	folder := func(v version) string { return filepath.Join(scratch, v.String()) }
	for v := range versions {
		if err := m.compile(ctx, w, v, folder(v), &c); err != nil {
			return t, c, fmt.Errorf("compiling the %v version: %w", v, err)
		}
	}
	var ofSource string
	for range m.runs {
		for v := range versions {
			seconds, output, err := m.time(ctx, w, folder(v))
			if v == source {
				ofSource = output
			}
			if err == nil {
				err = w.CheckOutput(output, ofSource)
			}
			if err != nil {
				return t, c, fmt.Errorf("the %v version: %w", v, err)
			}
			t[v] = append(t[v], seconds)
		}
	}
	return t, c, nil
}

// compile leaves a version in a new folder, ready for time.scm, and notes what that took.
func (m meter) compile(ctx context.Context, w workload.Workload, v version, folder string, c *costs) error {
	program, script := filepath.Join(folder, "program.ss"), filepath.Join(folder, "compile.scm")
	err := errors.Join(
		os.Mkdir(folder, 0o700), os.WriteFile(script, compileScript, 0o600),
		os.WriteFile(filepath.Join(folder, "time.scm"), timeScript, 0o600))
	if err != nil {
		return err
	}
	if v == built {
		command := []string{m.cfa, "build", "--quiet", "--target", "chez", "-o", program}
		for _, dir := range w.Libraries {
			command = append(command, "-I", dir)
		}
		c.build, err = m.cpuSeconds(ctx, w.Dir, slices.Concat(command, w.Flags, w.Files))
	} else {
		err = writeBaseline(w, program)
	}
	if err != nil {
		return err
	}
	level, kind := "2", "script"
	if v == unsafe {
		level = "3"
	}
	if v != built && w.WholeProgram {
		kind = "whole-program"
	}
	_, err = m.output(ctx, w.Dir, nil, append([]string{m.chez, "--script", script, folder, level, kind}, w.Libraries...))
	if err == nil {
		c.compile[v], err = secondsIn(folder)
	}
	return err
}

func (m meter) cpuSeconds(ctx context.Context, dir string, command []string) (float64, error) {
	ctx, cancel := context.WithTimeout(ctx, m.limit)
	defer cancel()
	usage, err := suite.Run(ctx, dir, command...)
	return usage.CPU.Seconds(), err
}

// secondsIn returns the CPU time that a script has last written in a folder.
func secondsIn(folder string) (float64, error) {
	text, err := os.ReadFile(filepath.Join(folder, "seconds"))
	if err != nil {
		return 0, err
	}
	return strconv.ParseFloat(string(text), 64)
}

func writeBaseline(w workload.Workload, path string) error {
	var text strings.Builder
	for _, file := range w.Baseline {
		part, err := os.ReadFile(file)
		if err != nil {
			return err
		}
		text.WriteString(string(part) + "\n")
	}
	if w.WholeProgram {
		return os.WriteFile(path, []byte(text.String()), 0o600)
	}
	return os.WriteFile(path, []byte(asOneUnit(text.String())), 0o600)
}

// asOneUnit makes a script the body of a let. Chez then knows every definition, as we
// do; at the top level it would fetch each procedure anew at every call.
func asOneUnit(script string) string {
	var unit strings.Builder
	unit.WriteString("(let () (import (chezscheme)) (let ()\n")
	for i, f := range (outline.Files{}).Of(&cps.File{Text: script}).Forms {
		switch {
		case importsR7RS(f): // Chez has no such libraries, and most of their names anyway
		case isDefinition(f):
			fmt.Fprintf(&unit, "%s\n", f.Text())
		default: // in a body, no expression may come before a definition
			fmt.Fprintf(&unit, "(define statement-%d (begin %s #f))\n", i, f.Text())
		}
	}
	unit.WriteString("#f))\n")
	return unit.String()
}

func keyword(f *outline.Form) string {
	if f.Kind != outline.List || len(f.Items) == 0 {
		return ""
	}
	return f.Items[0].Text()
}

func importsR7RS(f *outline.Form) bool {
	return keyword(f) == "import" && !slices.ContainsFunc(f.Items[1:], func(library *outline.Form) bool {
		return keyword(library) != "scheme" || len(library.Items) != 2
	})
}

func isDefinition(f *outline.Form) bool {
	switch name := keyword(f); name {
	case "begin":
		return slices.ContainsFunc(f.Items[1:], isDefinition)
	case "import", "module", "include", "meta", "alias":
		return true
	default:
		return strings.HasPrefix(name, "define")
	}
}

// time runs what compile has left in a folder. The CPU time leaves out Chez's start-up.
func (m meter) time(ctx context.Context, w workload.Workload, folder string) (seconds float64, output string, err error) {
	var input []byte
	if w.Input != "" {
		if input, err = os.ReadFile(w.Input); err != nil {
			return 0, "", err
		}
	}
	if output, err = m.output(ctx, w.Dir, input, append([]string{m.chez, "--script", filepath.Join(folder, "time.scm")}, w.Args...)); err != nil {
		return 0, "", err
	}
	seconds, err = secondsIn(folder)
	return seconds, output, err
}

func (m meter) output(ctx context.Context, dir string, input []byte, command []string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, m.limit)
	defer cancel()
	var complaints strings.Builder
	process := exec.CommandContext(ctx, command[0], command[1:]...)
	process.Dir, process.Stdin, process.Stderr = dir, bytes.NewReader(input), &complaints
	output, err := process.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", filepath.Base(command[0]), cmp.Or(ctx.Err(), err), &complaints)
	}
	return string(output), nil
}
