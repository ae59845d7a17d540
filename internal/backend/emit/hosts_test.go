package emit_test

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
	"github.com/schemeflow/schemeflow/optimize"
	"github.com/schemeflow/schemeflow/scheme"
)

// A host is a Scheme system that runs one target's output.
type host struct {
	target  string
	program func(testing.TB) string
	flags   []string
}

func chez() host   { return host{"chez", testenv.Chez, []string{"--script"}} }
func guile() host  { return host{"r7rs", testenv.Guile, []string{"--r7rs", "--no-auto-compile"}} }
func gambit() host { return host{"gambit", testenv.Gambit, nil} }

func onEachHost(t *testing.T, test func(*testing.T, host)) {
	t.Helper()
	for _, h := range []host{chez(), guile(), gambit()} {
		t.Run(h.target, func(t *testing.T) {
			t.Parallel()
			h.program(t)
			test(t, h)
		})
	}
}

// An outcome is what a run printed, and its exit status.
type outcome struct {
	stdout, stderr string
	status         int
}

// start runs the host in dir with these arguments.
func (h host) start(t *testing.T, dir, stdin string, args ...string) outcome {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, h.program(t), append(h.flags[:len(h.flags):len(h.flags)], args...)...)
	command.Dir, command.Stdin, command.Stdout, command.Stderr = dir, strings.NewReader(stdin), &stdout, &stderr
	if err := command.Run(); command.ProcessState == nil {
		require.NoError(t, err)
	}
	return outcome{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

// run builds p for the host and runs it in a folder of its own.
func (h host) run(t *testing.T, p *cps.Program) outcome {
	t.Helper()
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "built.scm"), emitted(t, p, h.target))
	return h.start(t, dir, "", "built.scm")
}

// output is run for a program that must succeed.
func (h host) output(t *testing.T, p *cps.Program) string {
	t.Helper()
	result := h.run(t, p)
	require.Zero(t, result.status, "%s\n%s", result.stdout, result.stderr)
	return result.stdout
}

func writeFile(tb testing.TB, path, text string) {
	tb.Helper()
	require.NoError(tb, os.MkdirAll(filepath.Dir(path), 0o750))
	require.NoError(tb, os.WriteFile(path, []byte(text), 0o600))
}

func loadSources(tb testing.TB, options frontend.Options, sources ...frontend.Source) *cps.Program {
	tb.Helper()
	loaded, err := scheme.Load(tb.Context(), sources, options)
	require.NoError(tb, err)
	return loaded.Program
}

func loadFile(tb testing.TB, path string) *cps.Program {
	tb.Helper()
	return loadSources(tb, frontend.Options{}, frontend.Source{Name: path})
}

func loadText(tb testing.TB, text string) *cps.Program {
	tb.Helper()
	return loadSources(tb, frontend.Options{}, frontend.Source{Name: "test.scm", Text: []byte(text)})
}

func optimized(tb testing.TB, p *cps.Program, target string) *cps.Program {
	tb.Helper()
	result, err := optimize.Optimize(tb.Context(), p, scheme.Language(), optimize.Options{Rules: scheme.Rules(target)})
	require.NoError(tb, err)
	return result.Program
}

func emitted(tb testing.TB, p *cps.Program, target string) string {
	tb.Helper()
	var text strings.Builder
	require.NoError(tb, scheme.Emit(&text, p, target))
	return text.String()
}

func machineOutput(t *testing.T, p *cps.Program) string {
	t.Helper()
	var stdout strings.Builder
	_, err := scheme.Run(t.Context(), p, scheme.RunOptions{Stdout: &stdout})
	require.NoError(t, err, stdout.String())
	return stdout.String()
}
