package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestInterruptStopsARun(t *testing.T) {
	for name, rest := range map[string]string{"computing": "(let loop () (loop))", "waiting for input": "(read-char)"} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "a.scm")
			require.NoError(t, os.WriteFile(path, []byte(`(display "ready\n") (flush-output-port)`+rest), 0o644))
			cmd := exec.CommandContext(t.Context(), "cfa", "run", path)
			stdin, err := cmd.StdinPipe()
			require.NoError(t, err)
			defer func() { _ = stdin.Close() }()
			stdout, err := cmd.StdoutPipe()
			require.NoError(t, err)
			require.NoError(t, cmd.Start())
			_, err = bufio.NewReader(stdout).ReadString('\n')
			require.NoError(t, err)
			require.NoError(t, cmd.Process.Signal(os.Interrupt))
			require.Error(t, cmd.Wait())
			assert.Equal(t, statusInterrupted, cmd.ProcessState.ExitCode())
		})
	}
}

func TestACrashShowsNoStackTrace(t *testing.T) {
	t.Setenv("CFA_TRACEBACK", "")
	var stderr strings.Builder
	root := &cobra.Command{Run: func(*cobra.Command, []string) { panic("broken") }}
	root.SetArgs([]string{})
	root.SetErr(&stderr)
	assert.Equal(t, statusInternal, execute(t.Context(), root))
	assert.Equal(t, "cfa: internal error: broken\nThis is a bug in cfa. Set CFA_TRACEBACK=1 to see where.\n", stderr.String())
}

func TestAnUnfinishedWriteLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out.scm")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o644))
	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	for ctx, failure := range map[context.Context]error{t.Context(): errors.New("halfway"), interrupted: nil} {
		cmd := &cobra.Command{}
		cmd.SetContext(ctx)
		require.Error(t, writeOutput(cmd, path, func(w io.Writer) error {
			_, err := io.WriteString(w, "new")
			return errors.Join(err, failure)
		}))
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, "old", string(text))
		entries, err := os.ReadDir(dir)
		require.NoError(t, err)
		assert.Len(t, entries, 1)
	}
}
