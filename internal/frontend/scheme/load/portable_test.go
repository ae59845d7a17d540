package load_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/scheme"
)

const imports = "(import (scheme base) (scheme write) "

// slibFiles adds a small SLIB of our own to a program.
func slibFiles(main string) files {
	return files{
		"main.scm": main,
		"lib/mklibcat.scm": `(write-catalog '((twice source "twice") (double twice) (both aggregate twice lazy)
			(lazy source "lazy") (late defmacro "late")))`,
		"lib/twice.scm": `(display "loaded ") (defmacro twice (e) (list 'begin e e))`,
		"lib/lazy.scm":  `(define (lazy) (require 'late) (late)) (define base 1)`,
		"lib/late.scm":  `(require 'lazy) (define more (+ base 1)) (define (late) more)`,
	}
}

func TestPortableProgramsRunWithNothingUnseen(t *testing.T) {
	for name, c := range map[string]struct {
		files files
		want  string
	}{
		"load sees and defines macros": {files{
			"main.scm":  `(define-syntax twice (syntax-rules () ((_ e) (begin e e)))) (begin (load "sub/a.scm")) (show (f))`,
			"sub/a.scm": `(twice (display 1)) (load "b")`,
			"sub/b.scm": `(define (f) 2) (define-syntax show (syntax-rules () ((_ e) (display e))))`,
		}, "112"},
		"a loaded file sees every name": {files{
			"main.scm": `(import (scheme base) (scheme load)) (load "a.scm")`, "a.scm": `(display ((case-lambda (() 1))))`,
		}, "1"},
		"load without its import": {files{
			"main.scm": `(import (scheme base)) (load "a.scm") (show)`, "a.scm": `(define-syntax show (syntax-rules () ((_) (display 1))))`,
		}, "1"},
		"the program's own load": {files{"main.scm": `(define (load x) (display x)) (load "a.scm")`, "a.scm": "(car 1)"}, "a.scm"},
		"a library by its declared name": {files{
			"main.scm":      imports + "(tool cli)) (display x)",
			"lib/a/cli.sld": "(define-library\n (tool  cli) (export x) (import (scheme base)) (begin (define x 1)))",
		}, "1"},
		"a library under its SRFI's name": {files{
			"main.scm":         imports + "(scheme text)) (display x)",
			"lib/srfi/135.sld": "(define-library (srfi 135) (export x) (import (scheme base)) (begin (define x 1)))",
		}, "1"},
		"an alias": {program("(define-library (a) (alias-for (srfi 26)))" + imports + "(a)) (display ((cut list <>) 1))"), "(1)"},
		"a copy on disk wins": {files{
			"main.scm":        imports + "(srfi 28)) (display (format))",
			"lib/srfi/28.sld": "(define-library (srfi 28) (export format) (import (scheme base)) (begin (define (format) 'disk)))",
		}, "disk"},
		"R6RS's name for a SRFI":        {program(imports + "(srfi :26 cut)) (display ((cut + 1 <>) 2))"), "3"},
		"R7RS is not offered R6RS":      {program("(display (cond-expand ((library (rnrs lists)) 'r6rs) (else 'own)))"), "own"},
		"host procedures":               {program(`(printf "~a~s" (sort '(2 1) <) (with-output-to-string (lambda () (write (sort > (list (add1 1) 3))))))`), `(1 2)"(3 2)"`},
		"host syntax":                   {program("(define x 1) (define (f) x) (display (list (fluid-let ((x 2)) (f)) x (match '(3) ((y) y))))"), "(2 1 3)"},
		"a definition hides a host's":   {program("(define (f) (list (sort 1) (match 2))) (define (sort x) x) (define (match x) x) (display (f))"), "(1 2)"},
		"optional parameters":           {program("(define (f a #!optional b (c (+ a 1)) #!rest d) (list a b c d)) (display (list (f 1) (f 1 2 3 4)))"), "((1 #f 2 ()) (1 2 3 (4)))"},
		"a rest parameter":              {program("(display ((lambda (#!rest all) all) 1 2))"), "(1 2)"},
		"MIT's optional parameters":     {program("(define (f #!optional x) (default-object? x)) (display (list (f) (f #f)))"), "(#t #f)"},
		"too many optional arguments":   {program("(display (guard (e (#t 'refused)) ((lambda (#!optional x) x) 1 2)))"), "refused"},
		"require loads once":            {slibFiles("(require 'double) (require 'twice) (twice (display (provided? 'twice)))"), "loaded #t#t"},
		"require inside a procedure":    {slibFiles("(define (f) (require 'lazy) (lazy)) (display (f))"), "2"},
		"require-if":                    {slibFiles("(require-if 'compiling 'absent) (require-if '(and real (not absent)) 'both) (display base)"), "loaded 1"},
		"require finds a built-in SRFI": {program(`(require 'srfi-13) (display (string-pad "a" 2))`), " a"},
	} {
		t.Run(name, func(t *testing.T) {
			loaded := c.files.load(t)
			assert.Empty(t, messages(loaded.Warnings))
			assert.Equal(t, c.want, output(t, loaded.Program))
		})
	}
}

func TestPortableWarnings(t *testing.T) {
	brokenCopy := func(declarations string) files {
		return files{"main.scm": imports + `(srfi 28)) (format "")`, "lib/srfi/28.sld": "(define-library (srfi 28) (export format) " + declarations}
	}
	const builtIn = "the built-in (srfi 28) is used, as lib/srfi/28.sld does not load: "
	for want, f := range map[string]files{
		builtIn + "this ( is never closed":                    brokenCopy(""),
		builtIn + "cannot find the library (host things)":     brokenCopy("(import (host things)))"),
		builtIn + "bad syntax":                                brokenCopy("(import (scheme base)) (begin (define (format) (if))))"),
		"1:2: load runs unknown code":                         program(`(load "absent.scm")`),
		"2:2: load runs unknown code":                         {"main.scm": "(with-output-to-file \"a.scm\" newline)\n(load \"a.scm\")", "a.scm": "1"},
		"string-pad is unbound; it is in (srfi 13)":           program(`(string-pad "a" 1)`),
		"1:7: the else clause must come last; those after":    program("(cond (else 1) (2))"),
		"1:35: bad syntax: expected (pattern template); what": program("(define-syntax m (syntax-rules () ((_) 1 2)))"),
		"format is unbound":                                   program(`(format "~10a" 1)`),
		"asks for chibi, (library (a b)); --feature NAME":     program("(cond-expand (chibi 1) ((and r7rs (library (a b))) 2) ((not r7rs) 3))"),
	} {
		warnings := messages(f.load(t).Warnings)
		require.Len(t, warnings, 1, want)
		assert.Contains(t, warnings[0], want)
	}
}

func TestPortableErrors(t *testing.T) {
	for want, f := range map[string]files{
		"a.scm:1:7: main.scm includes itself":                                             {"main.scm": `(load "a.scm")`, "a.scm": `(load "main.scm")`},
		"(a) imports itself":                                                              program("(define-library (a) (alias-for (a))) (import (a))"),
		"1:1: require needs SLIB":                                                         program("(require 'sort)"),
		"1:1: SLIB has no feature absent":                                                 slibFiles("(require 'absent)"),
		"1:1: require takes a quoted feature":                                             program("(require racket/list)"),
		"1:21: a list pattern can have only one":                                          program("(match 1 ((a ...  b ...) 1))"),
		"1:14: x is not the name of a record":                                             program("(match 1 (($ x) 1))"),
		"1:9: bad syntax: expected (name ... #!optional":                                  program("(lambda (#!rest a #!optional b) 1)"),
		"exports f, but neither defines nor imports it (the cond-expand at main.scm:1:32": program("(define-library (a) (export f) (cond-expand (kawa) (else)))"),
		`refuses to load: (error "no") (the cond-expand at main.scm:1:21 has no branch for schemeflow: it asks for kawa;`: program(
			`(define-library (a) (cond-expand (kawa) (else (error "no"))))`),
	} {
		_, err := f.tryLoad(t)
		assert.ErrorContains(t, err, want)
	}
}

func TestEvaluatedCodeMayDefineAHostName(t *testing.T) {
	loaded := program("(eval '(define (sort x) 'own) (interaction-environment)) (display (list (sort 1) (add1 1)))").load(t)
	assert.Equal(t, "(own 2)", output(t, loaded.Program))
}

func TestEvaluatedCodeSeesALoadedMacro(t *testing.T) {
	loaded := files{
		"main.scm": `(load "a.scm") (display (list (one) (eval '(one) (interaction-environment))))`,
		"a.scm":    "(define-syntax one (syntax-rules () ((_) 1)))",
	}.load(t)
	assert.Equal(t, "(1 1)", output(t, loaded.Program))
}

func TestAnAssignedLoadIsCalled(t *testing.T) {
	loaded := files{"main.scm": `(set! load display) (load "a.scm")`, "a.scm": "(car 1)"}.load(t)
	assert.Equal(t, "a.scm", output(t, loaded.Program))
}

func TestFeatureOption(t *testing.T) {
	sources := []frontend.Source{{Name: "main.scm", Text: []byte("(cond-expand (gambit (pp (keyword? (quote a:)))) (else 2))")}}
	loaded, err := scheme.Load(t.Context(), sources, frontend.Options{Features: []string{"gambit"}})
	require.NoError(t, err)
	assert.Equal(t, "#t\n", output(t, loaded.Program))
}
