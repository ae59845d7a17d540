// Package hosts runs built programs on real Scheme systems: each in a process of
// its own, as a user would, or many in one, which is far cheaper.
package hosts

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A Host is a Scheme system, and one way to run a target's output on it.
type Host struct {
	// Name is how flags and tests call it, and Title how a sentence does.
	Name, Title string
	Target      string
	// ErrorStatus is the exit status after an uncaught error.
	ErrorStatus int
	// Commands lists the names under which the system may be installed.
	Commands []string

	// compile, if set, has the arguments that compile a file. Then run has those
	// that run the result, or is nil if that is a program by itself.
	compile, run []string
}

// The files in a run's folder.
const (
	sourceFile   = "built.scm"
	compiledFile = "compiled"
)

// All returns every host.
func All() []Host {
	guile := []string{"guile-3.0", "guile"}
	return []Host{
		{Name: "chez", Title: "Chez Scheme", Target: "chez", ErrorStatus: 255, Commands: []string{"chezscheme", "chez"},
			run: []string{"--script", sourceFile}},
		{Name: "guile", Title: "Guile", Target: "r7rs", ErrorStatus: 1, Commands: guile,
			run: []string{"--r7rs", "--no-auto-compile", sourceFile}},
		{Name: "gambit", Title: "Gambit", Target: "gambit", ErrorStatus: 1, Commands: []string{"gsi"},
			run: []string{sourceFile}},
		{Name: "mit", Title: "MIT Scheme", Target: "r7rs", ErrorStatus: 1, Commands: []string{"mit-scheme"},
			run: []string{"--quiet", "--no-init-file", "--load", sourceFile, "--eval", "(exit)"}},
		{Name: "guile-compiled", Title: "Guile's compiler", Target: "r7rs", ErrorStatus: 1, Commands: guile,
			compile: []string{"--r7rs", "--no-auto-compile", "-c",
				`((@ (system base compile) compile-file) "` + sourceFile + `" #:output-file "` + compiledFile + `.go" #:env (current-module))`},
			run: []string{"--r7rs", "--no-auto-compile", "-c", `(load-compiled "./` + compiledFile + `.go")`}},
		{Name: "gambit-compiled", Title: "Gambit's compiler", Target: "gambit", ErrorStatus: 1, Commands: []string{"gsc"},
			// Debugging information costs the C compiler time, and changes no code.
			compile: []string{"-exe", "-cc-options", "-g0", "-o", compiledFile, sourceFile}},
	}
}

// Named returns the hosts in a list of names with commas, which may be empty.
func Named(list string) ([]Host, error) {
	var chosen []Host
	for name := range strings.FieldsFuncSeq(list, func(c rune) bool { return c == ',' }) {
		i := slices.IndexFunc(All(), func(h Host) bool { return h.Name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no host %q", name)
		}
		chosen = append(chosen, All()[i])
	}
	return chosen, nil
}

// Path returns where the system is installed.
func (h Host) Path() (string, error) {
	for _, name := range h.Commands {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%s is not installed", strings.Join(h.Commands, " or "))
}

// An Outcome is what a run printed, and its exit status: -1 after a signal.
type Outcome struct {
	Stdout, Stderr string
	Status         int
}

// Prepare puts a program in dir, and compiles it if the host does that apart.
// It returns what the compiler printed.
func (h Host) Prepare(ctx context.Context, dir, program string) (remarks string, err error) {
	path, err := h.Path()
	if err = errors.Join(err, os.WriteFile(filepath.Join(dir, sourceFile), []byte(program), 0o600)); err != nil || h.compile == nil {
		return "", err
	}
	compiler := exec.CommandContext(ctx, path, h.compile...)
	compiler.Dir = dir
	output, err := compiler.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s failed: %w\n%s", h.Title, err, output)
	}
	return string(output), nil
}

// Command returns the command that runs the program prepared in dir.
func (h Host) Command(ctx context.Context, dir string) *exec.Cmd {
	path, _ := h.Path() // Prepare has found it
	if h.run == nil {
		path = "./" + compiledFile
	}
	command := exec.CommandContext(ctx, path, h.run...)
	command.Dir = dir
	return command
}

// Finish runs a command to its end.
func Finish(command *exec.Cmd, stdin string) (Outcome, error) {
	var stdout, stderr bytes.Buffer
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := command.Run(); command.ProcessState == nil {
		return Outcome{}, err
	}
	return Outcome{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}, nil
}

// Run runs a program in a new process and a folder of its own. What a compiler
// printed comes first in the outcome's Stderr.
func (h Host) Run(ctx context.Context, program, stdin string) (_ Outcome, err error) {
	dir, err := os.MkdirTemp("", "host-")
	if err != nil {
		return Outcome{}, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	remarks, err := h.Prepare(ctx, dir, program)
	if err != nil {
		return Outcome{}, err
	}
	outcome, err := Finish(h.Command(ctx, dir), stdin)
	outcome.Stderr = remarks + outcome.Stderr
	return outcome, errors.Join(err, ctx.Err())
}
