package scheme_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
	"github.com/schemeflow/schemeflow/scheme"
)

// A run that counts its checks takes every step in full, and any other takes shortcuts.
func TestShortcutsChangeNeitherOutputNorErrorNorSteps(t *testing.T) {
	const maxSteps = 200_000
	for _, c := range append(testenv.Behaviour(t), testenv.Bugs(t)...) {
		loaded, err := scheme.Load(t.Context(), []frontend.Source{{Name: c.Path}}, frontend.Options{})
		require.NoError(t, err, c.Name)
		// The machine's own search of a list counts one step for each element, which is fewer.
		searches := slices.ContainsFunc(loaded.Program.Globals, func(g *cps.Global) bool { return library.FactsOf(g.Name).SearchesBy != "" })
		outcome := func(inFull bool) (string, int64) {
			var printed strings.Builder
			counts, err := scheme.Run(t.Context(), loaded.Program, scheme.RunOptions{Stdout: &printed, Count: inFull, MaxSteps: maxSteps})
			return fmt.Sprint(printed.String(), err), counts.Steps
		}
		want, fullSteps := outcome(true)
		got, steps := outcome(false)
		assert.Equal(t, want, got, c.Name)
		if searches {
			assert.LessOrEqual(t, steps, fullSteps, c.Name)
		} else {
			assert.Equal(t, fullSteps, steps, c.Name)
		}
	}
}
