package main

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"github.com/schemeflow/schemeflow/internal/oracle/hosts"
	"github.com/schemeflow/schemeflow/internal/oracle/workload"
)

// gambitDeclarations are what a careful user of Gambit writes. They keep every check.
const gambitDeclarations = "(declare (standard-bindings) (block))\n"

var (
	definesBox = regexp.MustCompile(`\(define \(?box\s`)
	boxName    = regexp.MustCompile(`([(\s])(box|unbox|set-box!)([)\s])`)
)

// declaredForGambit also renames a program's own boxes. Gambit's compiler mixes
// them up with its boxes, whatever is declared.
func declaredForGambit(program []byte) []byte {
	if definesBox.Match(program) {
		program = boxName.ReplaceAll(program, []byte("${1}own-${2}${3}"))
	}
	return append([]byte(gambitDeclarations), program...)
}

// measureOnHost is measure for a host other than Chez Scheme. It has no unsafe
// version, and times the whole process.
func (m meter) measureOnHost(ctx context.Context, w workload.Workload) (t timings, err error) {
	scratch, err := os.MkdirTemp("", "workload")
	if err != nil {
		return t, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	folders, err := m.prepareOnHost(ctx, w, cmp.Or(m.keep, scratch))
	if err != nil {
		return t, err
	}
	var ofSource string
	for range m.runs {
		for _, v := range []version{source, built} {
			seconds, outcome, err := m.timeOnHost(ctx, folders[v])
			if v == source {
				ofSource = outcome.Stdout
			}
			if err == nil && (outcome.Status != 0 || v == built && outcome.Stderr != "") {
				err = fmt.Errorf("status %d: %s", outcome.Status, outcome.Stderr)
			}
			if err == nil {
				err = w.CheckOutput(outcome.Stdout, ofSource)
			}
			if err != nil {
				return t, fmt.Errorf("the %v version: %w", v, err)
			}
			t[v] = append(t[v], seconds)
		}
	}
	return t, nil
}

// prepareOnHost returns the folder under root in which each version is ready to run.
func (m meter) prepareOnHost(ctx context.Context, w workload.Workload, root string) (folders [versions]string, err error) {
	if len(w.Files) != 1 || len(w.Libraries)+len(w.Args) > 0 || w.Input != "" {
		return folders, errors.New("only Chez Scheme takes a workload with libraries, arguments, input or several files")
	}
	text, err := os.ReadFile(w.Files[0])
	if err != nil {
		return folders, err
	}
	text = shortened(text, m.shorten)
	build, err := m.output(ctx, w.Dir, text, slices.Concat([]string{m.cfa, "build", "--quiet", "--target", m.host.Target}, w.Flags, []string{"-"}))
	if err != nil {
		return folders, err
	}
	if m.host.Target == "gambit" {
		text = declaredForGambit(text)
	}
	for v, program := range map[version]string{source: string(text), built: build} {
		folders[v] = filepath.Join(root, fmt.Sprintf("%s-%s-%v-%.8x", m.host.Name, w.Name, v, sha256.Sum256([]byte(program))))
		remarks, err := m.compileOnce(ctx, folders[v], program)
		if err != nil {
			return folders, fmt.Errorf("compiling the %v version: %w", v, err)
		}
		if v == built && remarks != "" {
			return folders, fmt.Errorf("the compiler has remarks on the build:\n%s", remarks)
		}
	}
	return folders, nil
}

// compileOnce returns what the compiler printed. That is stored last, so it also
// shows that the folder is complete.
func (m meter) compileOnce(ctx context.Context, dir, program string) (remarks string, err error) {
	remarksFile := filepath.Join(dir, "remarks")
	if stored, err := os.ReadFile(remarksFile); err == nil {
		return string(stored), nil
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", err
	}
	if remarks, err = m.host.Prepare(ctx, dir, program); err != nil {
		return "", err
	}
	return remarks, os.WriteFile(remarksFile, []byte(remarks), 0o600)
}

func (m meter) timeOnHost(ctx context.Context, dir string) (seconds float64, outcome hosts.Outcome, err error) {
	ctx, cancel := context.WithTimeout(ctx, m.limit)
	defer cancel()
	command := m.host.Command(ctx, dir)
	if outcome, err = hosts.Finish(command, ""); err != nil {
		return 0, outcome, err
	}
	return (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds(), outcome, nil
}

// repetitions matches the end of the loop with which a corpus program repeats its job.
var repetitions = regexp.MustCompile(`\(\(= i (\d+)\) result\)`)

// shortened makes a corpus program repeat its job so many times less often, but at least once.
func shortened(program []byte, factor int) []byte {
	return repetitions.ReplaceAllFunc(program, func(end []byte) []byte {
		count := repetitions.FindSubmatch(end)[1]
		n, _ := strconv.Atoi(string(count)) // it is all digits
		return bytes.Replace(end, count, []byte(strconv.Itoa(max(n/factor, 1))), 1)
	})
}
