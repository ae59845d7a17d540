package redex_test

import (
	"bytes"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
	"github.com/schemeflow/schemeflow/redex"
)

func loadText(tb testing.TB, text string) (*redex.Model, error) {
	tb.Helper()
	return redex.Load(tb.Context(), "m.rkt", redex.Options{FS: fstest.MapFS{"m.rkt": {Data: []byte(text)}}})
}

func mustLoad(tb testing.TB, text string) *redex.Model {
	tb.Helper()
	model, err := loadText(tb, text)
	require.NoError(tb, err)
	return model
}

func parse(tb testing.TB, text string) redex.Term {
	tb.Helper()
	t, err := redex.Parse(text)
	require.NoError(tb, err)
	return t
}

func readFile(tb testing.TB, path string) string {
	tb.Helper()
	text, err := os.ReadFile(path)
	require.NoError(tb, err)
	return string(text)
}

var withRacket = flag.Bool("racket", false, "also run the slow tests that need Racket, as .ci/checks/redex does")

func needRacket(tb testing.TB) {
	tb.Helper()
	if !*withRacket {
		tb.Skip("needs -racket")
	}
}

// racket returns what Racket prints, and fails if it complains.
func racket(tb testing.TB, args ...string) string {
	tb.Helper()
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(tb.Context(), testenv.Racket(tb), args...)
	// Models are run once, so compiling them to machine code would only cost time.
	command.Env = append(os.Environ(), "PLT_CS_COMPILE_LIMIT=1")
	command.Stdout, command.Stderr = &stdout, &stderr
	require.NoError(tb, command.Run(), stderr.String())
	require.Empty(tb, stderr.String())
	return stdout.String()
}

// collection returns the directory of a collection that comes with Redex.
func collection(tb testing.TB, file string, path ...string) string {
	tb.Helper()
	return filepath.Dir(racket(tb, "-n", "-l", "racket/base", "-e",
		`(display (collection-file-path "`+file+`" "`+strings.Join(path, `" "`)+`"))`))
}
