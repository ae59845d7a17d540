package library_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/scheme"
)

// runChezProgram returns what a program prints on the machine. It must name nothing that is unbound.
func runChezProgram(t *testing.T, text string) (string, error) {
	t.Helper()
	program := load(t, text).Program
	require.NoError(t, cps.Verify(program))
	for _, g := range program.Globals {
		assert.False(t, g.External, "%s is unbound", g.Name)
	}
	var printed strings.Builder
	_, err := scheme.Run(t.Context(), program, scheme.RunOptions{Stdout: &printed})
	return printed.String(), err
}

func TestEveryChezProcedureTakesTheArgumentCountsThatChezSays(t *testing.T) {
	listing := askChez(t, `
		(for-each (lambda (name)
		            (when (and (top-level-bound? name) (procedure? (top-level-value name)))
		              (printf "~a ~a\n" name (procedure-arity-mask (top-level-value name)))))
		          (remq 'interaction-environment (library-exports '(chezscheme))))`) // it cannot be set here
	require.Greater(t, strings.Count(listing, "\n"), 1400)
	program := "(import (chezscheme)) (define (show name f) (printf \"~a ~a\\n\" name (and (procedure? f) (procedure-arity-mask f))))"
	for line := range strings.Lines(listing) {
		program += fmt.Sprintf("(show %q %[1]s)\n", strings.Fields(line)[0])
	}
	printed, err := runChezProgram(t, program)
	require.NoError(t, err)
	assertSameLines(t, listing, printed)
}

func assertSameLines(t *testing.T, want, got string) {
	t.Helper()
	wanted, given := strings.Split(want, "\n"), strings.Split(got, "\n")
	for i := range min(len(wanted), len(given)) {
		if wanted[i] != given[i] {
			t.Errorf("Chez Scheme: %s\n          we: %s", wanted[i], given[i])
		}
	}
	assert.Len(t, given, len(wanted))
}

func TestNoHostRowHidesAPrimitiveOrIsHidden(t *testing.T) {
	rows := library.HostRows(prim.Chez)
	require.NotEmpty(t, rows)
	for _, bare := range rows {
		name := qualified.Name(prim.Chez, bare)
		original, _ := library.Narrowed(name)
		assert.Nil(t, prim.Lookup(name), name)
		assert.True(t, original != "" || library.IsOnlyOnHost(name), "%s has both a definition and a row", bare)
	}
}

func TestMachineRefusesAHostProcedureByNameAndNoHandlerSeesIt(t *testing.T) {
	for _, call := range []string{`(system "true")`, "(fork-thread void)", "(oblist)"} {
		printed, err := runChezProgram(t, `(import (chezscheme)) (display "before") (guard (e (#t (display "caught"))) `+call+`)`)
		require.ErrorContains(t, err, strings.Trim(strings.Fields(call)[0], "()")+" needs the real Chez Scheme")
		assert.Equal(t, "before", printed)
	}
}
