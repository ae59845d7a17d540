package load_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/scheme"
)

func TestDialectIsDetected(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"a.scm", "(car '(1))", ""},
		{"a.ss", "(car '(1))", ""},
		{"a.ss", "(unbound 1)", ""},
		{"a.ss", "(module (a) (define a 1))", "chez"},
		{"a.ss", "(define a 1) (fluid-let ([a 2]) a)", "chez"},
		{"a.scm", "(import (mine))", "chez"},
		{"a.scm", "(import (scheme base) (mine))", ""},
		{"a.sps", "(#%car '(1))", "chez"},
		{"a.scm", "#!/bin/sh\n; comment\n#!chezscheme 1", "chez"},
		{"a.scm", "#!r6rs 1", "chez"},
		{"a.scm", "#!r6rs (import (scheme base))", ""},
		{"a.scm", "(import (prefix (rnrs base (6)) r:))", "chez"},
		{"a.scm", "(import (scheme)) '#&1", "chez"},
		{"a.scm", "(library (a) (export) (import (chezscheme)) '#{a b})", "chez"},
		{"a.scm", "(define-library (rnrs lists)) (import (rnrs lists))", ""},
	} {
		result, err := scheme.Load(t.Context(), []frontend.Source{{Name: c.name, Text: []byte(c.text)}}, files{"mine.sls": r6rsLibrary("(mine)", "x")}.options())
		if assert.NoError(t, err, c.text) {
			assert.Equal(t, c.want, result.Program.Dialect, c.text)
		}
	}
}

func TestDialectCanBeGiven(t *testing.T) {
	sources := []frontend.Source{{Name: "a.scm", Text: []byte("(write (case 1 [1 'one]))")}}
	result, err := scheme.Load(t.Context(), sources, frontend.Options{Dialect: "chez"})
	require.NoError(t, err)
	assert.Equal(t, "one", output(t, result.Program))
	sources[0].Name = "a.ss"
	_, err = scheme.Load(t.Context(), sources, frontend.Options{Dialect: "r7rs"})
	require.ErrorContains(t, err, "a.ss:1:17: expected a list")
	_, err = scheme.Load(t.Context(), sources, frontend.Options{Dialect: "r5rs"})
	require.ErrorContains(t, err, `unknown dialect "r5rs"`)
}

func r6rsLibrary(name, value string) string {
	return "(library " + name + " (export x) (import (rnrs)) (define x '" + value + "))"
}

func TestLibrariesAreFoundAsChezFindsThem(t *testing.T) {
	const r7rs = "(define-library (a) (import (scheme base)) (export x) (begin (define x 'r7rs)))"
	const main = "(import (rnrs) (a)) (write x)"
	for want, source := range map[string]files{
		"chez":            {"main.scm": main, "a.chezscheme.sls": r6rsLibrary("(a)", "chez"), "a.ss": r6rsLibrary("(a)", "ss")},
		"ss":              {"main.scm": main, "a.ss": r6rsLibrary("(a)", "ss"), "a.sls": r6rsLibrary("(a)", "sls"), "a.sld": r7rs},
		"first":           {"main.scm": main, "lib/a.sls": r6rsLibrary("(a)", "first"), "a.chezscheme.sls": r6rsLibrary("(a)", "second")},
		"akku":            {"main.scm": main, ".akku/lib/a.sls": r6rsLibrary("(a)", "akku")},
		"named":           {"main.scm": `(define (library-directories dirs) 0) (library-directories (cons "src" '())) ` + main, "src/a.sls": r6rsLibrary("(a)", "named")},
		`("lib" "." ".")`: {"main.scm": `#!chezscheme (define-syntax m (lambda (x) #` + "`'#,(map car (library-directories)))) (write (m))"},
		"r7rs":            {"main.scm": main, "a.sld": r7rs},
		"ab":              {"main.scm": "(import (scheme write) (a)) (write x)", "a.sls": r6rsLibrary("(a)", "|a|b")},
		"encoded":         {"main.scm": "(import (rnrs) (srfi :2 and*)) (write x)", "srfi/%3a2/and%2a.sls": r6rsLibrary("(srfi :2 and*)", "encoded")},
		"3":               {"main.scm": "(import (rnrs) (only (srfi :1 lists) third)) (write (third '(1 2 3)))"},
	} {
		assert.Equal(t, want, output(t, source.load(t).Program))
	}
}

func TestChezSchemeLibDirs(t *testing.T) {
	source, objects := t.TempDir(), t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(source, "a.sls"), []byte(r6rsLibrary("(a)", "source")), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(objects, "a.sls"), []byte(r6rsLibrary("(a)", "object")), 0o600))
	t.Setenv("CHEZSCHEMELIBDIRS", t.TempDir()+"::"+objects+":"+source+":")
	result, err := scheme.Load(t.Context(), []frontend.Source{{Name: "m.sps", Text: []byte("(import (rnrs) (a)) (write x)")}}, frontend.Options{})
	require.NoError(t, err)
	assert.Equal(t, "source", output(t, result.Program))
}

func TestCodeThatAMacroReadsKeepsItsPlaces(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("part.scm", []byte("(define one 1)\n(define (second x)\n  (cadr x))\n"), 0o600))
	const main = `(import (rnrs))
		(define-syntax include-part
		  (lambda (form)
		    (call-with-input-file "part.scm"
		      (lambda (port)
		        (let* ((one (read port)) (other (get-datum port)))
		          (syntax-case form () ((k) (datum->syntax #'k (list 'begin one other)))))))))
		(include-part)
		(second one)`
	result, err := scheme.Load(t.Context(), []frontend.Source{{Name: "m.sps", Text: []byte(main)}}, frontend.Options{})
	require.NoError(t, err)
	_, err = scheme.Run(t.Context(), result.Program, scheme.RunOptions{})
	require.ErrorContains(t, err, "part.scm:3:3")
}
