package redex_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/redex"
)

// benchmarkFolders returns where the bug models of Redex's benchmark are, and how to load them.
func benchmarkFolders(t *testing.T) (models string, options redex.Options) {
	t.Helper()
	examples := collection(t, "rbtrees.rkt", "redex", "examples")
	return collection(t, "all-info.rkt", "redex", "benchmark", "models"), redex.Options{IncludeDirs: []string{filepath.Join(examples, "..", "..")}}
}

// Each file's own test is that the benchmark's property rejects a known counterexample.
func TestEveryBugOfRedexsBenchmarkIsThere(t *testing.T) {
	needRacket(t)
	t.Parallel()
	folder, options := benchmarkFolders(t)
	files, err := filepath.Glob(filepath.Join(folder, "*", "*-[0-9]*.rkt"))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		model, err := redex.Load(t.Context(), file, options)
		require.NoError(t, err)
		report, err := model.Test(t.Context())
		require.NoError(t, err)
		assert.Positive(t, report.Tests, file)
		assert.Empty(t, report.Failures, file)
	}
}

func TestNoGeneratorAccusesRedexsSoundModels(t *testing.T) {
	needRacket(t)
	t.Parallel()
	folder, options := benchmarkFolders(t)
	for _, name := range []string{"stlc+lists", "poly-stlc", "rbtrees"} {
		text := fmt.Sprintf(`(require redex/examples/%s (submod (file %q) check-mod)
			(prefix-in typed: (submod (file %[2]q) typed-mod)) (prefix-in grammar: (submod (file %[2]q) adhoc-mod)))`,
			name, filepath.Join(folder, name, "generators.rkt"))
		model, err := redex.Load(t.Context(), scratchFile(t, text), options)
		require.NoError(t, err)
		sources := []redex.Source{{Procedure: "typed:generate"}, {Procedure: "grammar:generate"}}
		if name != "rbtrees" { // which has no reduction relation
			sources = append(sources, redex.Source{Rules: "red"})
		}
		for _, source := range sources {
			outcome := search(t, model, source, 600, "check")
			assert.True(t, outcome.Passed(), "%s by %v: %s %v", name, source, outcome.Counterexample, outcome.Err)
		}
	}
}
