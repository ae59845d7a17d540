package generate

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/racket"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

func form(t *testing.T, text string) *syntax.Form {
	t.Helper()
	forms, err := racket.Read(&cps.File{Text: text})
	require.NoError(t, err)
	return syntax.Of(new(term.Converter).Term(forms[0].Datum()), cps.Pos{})
}

// Every instance is confirmed by the model in the end, so these faults of the
// solver would show elsewhere only as a slow generator.
func TestSolver(t *testing.T) {
	language := pattern.Define("L", nil, form(t, "((n natural) (x variable) (t leaf (t t)))").Items, &syntax.Env{}, new(int))
	for _, c := range []struct {
		// The term is unknown, differs from every instance of avoided, and then equals both patterns.
		avoided, first, second string
		satisfiable            bool
	}{
		{"never", "(n_1 any_2)", "(any_2 1)", true},
		{"never", "(n_1 n_1)", "(1 2)", false},
		{"never", "(any_1 (any_1))", "(any_2 any_2)", false}, // it would contain itself
		{"never", "n", "x", false},
		{"never", "t", "(any_1 (any_2 1))", false},
		{"(any_1 any_2)", "(n x)", "_", false},
		{"(any_1 any_2)", "(n x x)", "_", true},
		{"(any_1 any_1)", "(x_1 x_2)", "_", true},
		{"(any_1 any_1)", "(x_1 x_2)", "(x_3 x_3)", false},
		{"(any_1 any_1)", "(x_1 x_2)", "(a b)", true},
		{"(n _)", "(any_1 1)", "_", true},
		{"(n _)", "(any_1 1)", "(natural _)", false},
		{"(n ...)", "(1 2 any)", "(_ _ 3)", false},
		{"never", "(x_!_1 x_!_1)", "(x_2 x_2)", false},
	} {
		s := &store{Generator: New(&rules.Engine{Context: t.Context()}, 1)}
		unknown := s.variable()
		s.open = &constraint{kind: avoids, x: unknown, pattern: language.Compile(form(t, c.avoided), pattern.Options{})}
		satisfiable := true
		for _, text := range []string{c.first, c.second} {
			p := language.Compile(form(t, text), pattern.Options{})
			satisfiable = satisfiable && s.instantiate(p.Scope, &syntax.Env{}, language).matchPattern(p, unknown) && s.consistent()
		}
		assert.Equal(t, c.satisfiable, satisfiable, c)
	}
}
