package load_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/frontend/scheme/load"
	"github.com/schemeflow/schemeflow/internal/syntax/source"
)

const editedLibrary = `(library (lib)
  (export first second define-step)
  (import (chezscheme))
  (define state 0)
  (define (helper x) x)
  (define-syntax at-expansion (lambda (form) 1))
  (define-syntax define-step (syntax-rules () [(_ name body) (begin (define (name) body) (define-property name first 1))]))
  (define (first x) (+ x 1))
  (define (second x) (set! state x) (missing x)))`

const editedProgram = `(import (chezscheme) (lib))
(define-syntax uses-first (lambda (form) (first 1)))
(define-step step (second (uses-first)))
(define (last) (step))
(display (last))`

func printed(t *testing.T, result *frontend.Result) string {
	var text strings.Builder
	require.NoError(t, cps.Print(&text, result.Program, cps.PrintOptions{}))
	slices.SortFunc(result.Warnings, func(a, b *cps.Error) int { return strings.Compare(a.Error(), b.Error()) })
	return text.String() + fmt.Sprint(result.Warnings)
}

func TestARevisedProgramIsTheOneThatAFreshLoadGives(t *testing.T) {
	for _, c := range []struct {
		name, file, old, text string
		mustLoad              bool
	}{
		{"a body", "lib.sls", "(helper x) x", "(helper x y)\n\n (cons x y)", false},
		{"a comment", "lib.sls", "(define state", "; more\n(define state", false},
		{"the use of a macro", "main.sps", "(second (uses", "(list\n 1 (uses", false},
		{"an expression", "main.sps", "(display (last))", "(write (step))", false},
		{"a new unbound name", "lib.sls", "(helper x) x", "(helper x) secnod", false},
		{"an unbound name that goes", "lib.sls", "(missing x)", "x", false},
		{"an unbound name that moves", "lib.sls", "(missing x)", "(let ([missin 1])\n(missing x))", false},
		{"an earlier use of an unbound name", "lib.sls", "(helper x) x", "(helper x) missing", true},
		{"a procedure that a macro has run", "lib.sls", "(+ x 1)", "(+ x 2)", true},
		{"the top level of a library that a macro has run", "lib.sls", "state 0", "state 1", true},
		{"a macro", "lib.sls", "(form) 1", "(form) 2", true},
		{"a definition's name", "main.sps", "(define (last)", "(define (final)", true},
		{"a new definition", "main.sps", "(display", "(define more 1) (display", true},
		{"a new assignment", "main.sps", "(last) (step)", "(last) (set! step 1)", true},
		{"an assignment that goes", "lib.sls", "(set! state x)", "", true},
		{"an import", "main.sps", "(lib))", "(only (lib) first second define-step))", true},
	} {
		t.Run(c.name, func(t *testing.T) {
			root, sources := t.TempDir(), []frontend.Source{{Name: "main.sps"}}
			files := &source.Overlay{Root: root, Buffers: map[string]string{
				filepath.Join(root, "lib.sls"): editedLibrary, filepath.Join(root, "main.sps"): editedProgram,
			}}
			editing, _, err := load.Edit(t.Context(), sources, files, frontend.Options{})
			require.NoError(t, err)
			path := filepath.Join(root, c.file)
			require.Contains(t, files.Buffers[path], c.old)
			files.Buffers[path] = strings.Replace(files.Buffers[path], c.old, c.text, 1)
			if err = editing.Revise(t.Context()); c.mustLoad {
				assert.ErrorIs(t, err, load.ErrMustLoad)
				return
			}
			require.NoError(t, err)
			revised, err := editing.Link()
			require.NoError(t, err)
			fresh, err := load.Load(t.Context(), sources, frontend.Options{FS: files})
			require.NoError(t, err)
			assert.Equal(t, printed(t, fresh), printed(t, revised))
		})
	}
}

func TestAnExcerptHasTheEditedFormAndItsCalleesOnly(t *testing.T) {
	root := t.TempDir()
	path, text := filepath.Join(root, "a.scm"), "(define data (list 1)) (define (callee) data) (define (edited) 1) (define (caller) (edited))"
	files := &source.Overlay{Root: root, Buffers: map[string]string{path: text}}
	editing, _, err := load.Edit(t.Context(), []frontend.Source{{Name: "a.scm"}}, files, frontend.Options{})
	require.NoError(t, err)
	files.Buffers[path] = strings.Replace(text, "(edited) 1", "(edited) (callee)", 1)
	require.NoError(t, editing.Revise(t.Context()))
	excerpt, err := editing.Excerpt()
	require.NoError(t, err)
	require.NoError(t, cps.Verify(excerpt.Program))
	isExternal := map[string]bool{}
	for _, g := range excerpt.Program.Globals {
		isExternal[g.Name] = g.External
	}
	assert.Equal(t, map[string]bool{"edited": false, "callee": false, "data": true}, isExternal)
}

func TestEveryBadFormOfALibraryIsReported(t *testing.T) {
	text := "(library (a) (export) (import (rnrs))\n(define (f) (if))\n(define (g) (let)))"
	_, err := load.Load(t.Context(), []frontend.Source{{Name: "a.sls", Text: []byte(text)}}, frontend.Options{})
	assert.ErrorContains(t, err, "a.sls:2:13")
	assert.ErrorContains(t, err, "a.sls:3:13")
}
