package frontend_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
)

func loadTiny(text string, options frontend.Options) (*frontend.Result, error) {
	prims := map[string]*cps.Prim{
		"add":  {Name: "add", MinArgs: 2, MaxArgs: 2, Results: 1},
		"send": {ID: 1, Name: "send", MinArgs: 1, MaxArgs: -1, Results: 1, Effects: cps.Interacts},
	}
	sources := []frontend.Source{{Name: "a.tiny", Text: []byte(text)}}
	return frontend.Load(context.Background(), "tiny", func(name string) *cps.Prim { return prims[name] }, sources, options)
}

func ExampleLoad() {
	add := &cps.Prim{Name: "add", MinArgs: 2, MaxArgs: 2, Results: 1}
	prim := func(name string) *cps.Prim { return map[string]*cps.Prim{"add": add}[name] }
	source := frontend.Source{Name: "a.tiny", Text: []byte(`
		(define-syntax double (syntax-rules () ((_ e) (let ((x e)) (add x x)))))
		(double 21)`)}
	result, err := frontend.Load(context.Background(), "tiny", prim, []frontend.Source{source}, frontend.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, call := range result.Program.Calls {
		if call.Written {
			fmt.Println(call.Prim.Name, "at", call.Pos)
		}
	}
	// Output: add at a.tiny:2:62
}

func TestLoadLinksPrimitivesAsValues(t *testing.T) {
	result, err := loadTiny("(define (serve f) (send (f add) missing))", frontend.Options{Entries: []string{"serve"}})
	require.NoError(t, err)
	require.NoError(t, cps.Verify(result.Program))
	assert.True(t, result.Program.Open)
	assert.Equal(t, "tiny", result.Program.Language)
	var summary []string
	for _, g := range result.Program.Globals {
		summary = append(summary, fmt.Sprint(g.Name, " ", g.Init != nil, g.Exposed, g.External))
	}
	assert.ElementsMatch(t, []string{"serve true true false", "add true false false", "missing false false true"}, summary)
	require.Len(t, result.Warnings, 1)
	assert.EqualError(t, result.Warnings[0], "a.tiny:1:33: missing is unbound")
}

func TestLoadNamesWhatTheLanguageLacks(t *testing.T) {
	for text, want := range map[string]string{
		"(lambda (x) (set! x 1))":    "a.tiny:1:13: assigning x needs the primitives %make-cell",
		"(letrec ((x (add x 1))) x)": "a.tiny:1:11: x may be used before its definition",
		"(case 1 ((1) 2))":           "a.tiny:1:1: this syntax needs eqv?",
		"(define-macro (m) 1)":       "a.tiny:1:1: this language has no procedural macros",
		"(add send 1)":               "send takes any number of operands",
	} {
		_, err := loadTiny(text, frontend.Options{})
		assert.ErrorContains(t, err, want)
	}
}
