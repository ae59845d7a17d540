package load_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/scheme"
)

func TestErrorsHaveTheirPlace(t *testing.T) {
	const macro = "(define-syntax m (syntax-rules () "
	for text, want := range map[string]string{
		"(if)":                         "1:1: bad syntax: expected (if test then)",
		"(list ())":                    "1:7: () is not an expression",
		"(f . x)":                      "1:1: this list cannot have a dot",
		"(lambda (x 1) x)":             "1:12: expected a name, found 1",
		"(let ((x 1) (x 2)) x)":        "1:14: x is bound twice here",
		"(let ((x)) x)":                "1:7: bad syntax: expected (name expression)",
		"(lambda () (define x 1))":     "1:1: this body must end with an expression",
		"(list (define x 1))":          "1:7: define cannot stand where an expression is needed",
		"(f (define x 1))":             "1:2: f is unbound, so this is read as a call and not as a macro's use; at 1:4, define cannot stand",
		"(map if x)":                   "1:6: if is syntax, and cannot be used as a variable",
		"`,@x":                         "1:2: ,@ must stand among the items",
		"(let () (import (srfi 1)) 1)": "1:9: import belongs at the top level",

		"(define-record-type t (make a) t? (b get))": "1:29: the constructor takes a, which is no field",

		macro + "((_ a) a))) (m)":                            "1:47: no rule of the macro m matches (m)",
		macro + "((_ a ...) a)))":                            "1:46: a needs as many ellipses here",
		macro + "((_ a) (a ...))))":                          "1:43: an ellipsis follows this template, but no variable",
		macro + "((_ a a) a)))":                              "1:41: a occurs twice in this pattern",
		macro + `((_ a) (syntax-error "bad:" a)))) (m (1))`:  "1:42: bad: (1)",
		macro + "((_ (a ...) b ...) '((a b) ...)))) (m (1))": "1:70: the macro repeats together parts",
		"(define-macro (m) (car 1)) (m)":                     "1:28: the macro m failed: main.scm:1:19: car",
		`(define-macro (m) (delete-file "x")) (m)`:           "1:38: a macro cannot use delete-file",

		"(define-syntax m (lambda (x) (syntax-case x ())))": "1:18: a procedure as a transformer needs syntax-case",
		"(define-syntax m (sc-macro-transformer f))":        "1:18: sc-macro-transformer is not a supported transformer",
		"(use-modules (ice-9 match))":                       "1:1: use-modules belongs to Guile's modules",
		"#lang racket\n1":                                   "1:1: #lang racket makes this a Racket module",
		"(import (srfi 999))":                               "1:9: cannot find the library (srfi 999)",
		"(import (only (scheme base) kar))":                 "1:29: (scheme base) has no kar",
		"(import (except (scheme base) when)) (when 1 2)":   "1:38: when is not imported; it is in (scheme base)",
		`(include "none.scm")`:                              `1:10: cannot find the file "none.scm"`,
		"(define-library (a) (export x))":                   "1:29: (a) exports x, but neither defines nor imports it",
		"(define-library (a) (import (a)))":                 "1:29: the library (a) imports itself",
		"(define-library (a) (define x 1))":                 "1:21: define is not a library declaration",

		"(define-library (a) (import (scheme base)) (export x) (begin (define x 1))) (import (a)) (set! x 2)": "1:96: x is imported, and cannot be assigned",
	} {
		_, err := program(text).tryLoad(t)
		var complaint *cps.Error
		if assert.ErrorAs(t, err, &complaint, text) {
			assert.Contains(t, complaint.Error(), "main.scm:"+want, text)
			assert.False(t, complaint.Limit, text)
		}
	}
}

func TestUnboundNamesAreWarnings(t *testing.T) {
	result := program(`(import (scheme base))
(define (total items) (lenght itmes (totl) (zzz) (zzz) (display 1) match))`).load(t)
	assert.Equal(t, []string{
		"main.scm:2:57: display is not imported; it is in (scheme write)",
		"main.scm:2:24: lenght is unbound; did you mean length?",
		"main.scm:2:31: itmes is unbound; did you mean items?",
		"main.scm:2:38: totl is unbound; did you mean total?",
		"main.scm:2:45: zzz is unbound",
		"main.scm:2:68: match is unbound",
	}, messages(result.Warnings))
	assert.True(t, global(t, result.Program, "zzz").External)
}

func TestForgottenImportIsTheStandardProcedure(t *testing.T) {
	result := program(`(import (except (scheme base) car))
(define (fold x) (list (caddr x) (exact->inexact 1) (car x)))`).load(t)
	assert.Equal(t, []string{
		"main.scm:2:25: caddr is not imported; it is in (scheme cxr)",
		"main.scm:2:35: exact->inexact is not imported; it is in (scheme r5rs)",
		"main.scm:2:54: car is not imported; it is in (scheme base)",
	}, messages(result.Warnings))
	for _, g := range result.Program.Globals {
		assert.Equal(t, g.Name == "car", g.External, g.Name)
	}
}

func TestForgottenImportIsTheStandardMacro(t *testing.T) {
	result := program(`(import (scheme base))
(receive (a b) (values 1 2) (receive (c) (+ a b) c))`).load(t)
	assert.Equal(t, []string{"main.scm:2:2: receive is not imported; it is in (srfi 8)"}, messages(result.Warnings))
}

func TestEvalSaysWhatItCosts(t *testing.T) {
	closed := program("(define x 1) (eval 'x (environment))").load(t)
	assert.Equal(t, []string{"main.scm:1:15: eval runs unknown code: the analysis takes its result as unknown"}, messages(closed.Warnings))
	assert.False(t, global(t, closed.Program, "x").Exposed)

	open := program(`(define x 1) (load "more.scm")`).load(t)
	require.Len(t, open.Warnings, 1)
	assert.Contains(t, open.Warnings[0].Message, "top-level variables too")
	x := global(t, open.Program, "x")
	assert.True(t, x.Exposed && x.Assigned)
}

func TestLimits(t *testing.T) {
	rules := func(rules string) string { return "(define-syntax m (syntax-rules () " + rules + "))" }
	fortyTimes := "(" + strings.Repeat("1 ", 40) + ")"
	chain := program(`(include "0.scm")`)
	for i := range 200 {
		chain[fmt.Sprintf("%d.scm", i)] = fmt.Sprintf(`(include "%d.scm")`, i+1)
	}
	for want, source := range map[string]files{
		"takes too many steps":          program(rules("((_ x ...) (m x ... x ...))") + "(m 1)"),
		"nests more than":               program(rules("((_) (car (m)))") + "(m)"),
		"grows too large":               program(rules("((_ () x) x) ((_ (a . b) x) (m b (x x)))") + "(define (f y) (m " + fortyTimes + " y))"),
		"m takes too much time":         program("(define-macro (m) (let loop () (loop))) (m)"),
		"too much time or memory":       program("(define-macro (m) (let loop ((n 3)) (loop (* n n)))) (m)"),
		"time or memory; does it":       program("(define-macro (m) (make-vector 100000000)) (m)"),
		"this code contains itself":     program("#0=(car #0#)"),
		"contains itself; only quoted":  program("(begin . #0=(1 . #0#))"),
		"this template contains itself": program("`#0=(,1 . #0#)"),
		"main.scm includes itself":      {"main.scm": `(include "other.scm")`, "other.scm": `(include "main.scm")`},
		"more than 100 deep":            chain,
	} {
		_, err := source.tryLoad(t)
		var refusal *cps.Error
		if assert.ErrorAs(t, err, &refusal, want) {
			assert.Contains(t, refusal.Message, want)
			assert.True(t, refusal.Limit && refusal.Pos.IsValid(), want)
		}
	}
}

// Whatever the text, loading gives a valid program or a complaint with a place.
func FuzzLoad(f *testing.F) {
	for _, cases := range paragraphs(f, "meaning") {
		for _, text := range cases {
			_, code, _ := strings.Cut(text, "\n")
			f.Add(code, "")
		}
	}
	for _, script := range chezScripts(f) {
		f.Add(script, "")
	}
	f.Add(counterLibrary, "")
	f.Add(counterLibrary+"(import (prefix (counter) c)) (ctwice (cnext!))", "")
	f.Add(shapesLibrary, shapesContracts)
	f.Add("(import (shapes)) (scale-all (lambda (x) x) '())", shapesContracts)
	f.Add("(f (g) v)", "(flow 1) (contract v (or 1 #f)) (define (f . x) (escapes x) (either (any-of (vector-of char)) (never-returns))) (contract g (case-> (-> any ... (values))))")
	f.Fuzz(func(t *testing.T, text, flow string) {
		options := files{}.options()
		if flow != "" {
			options.Flow = []frontend.Source{{Name: "main.flow", Text: []byte(flow)}}
		}
		result, err := scheme.Load(t.Context(), []frontend.Source{{Name: "main.scm", Text: append([]byte{}, text...)}}, options)
		if err == nil {
			require.NoError(t, cps.Verify(result.Program))
			return
		}
		var complaint *cps.Error
		require.ErrorAs(t, err, &complaint)
		require.True(t, complaint.Pos.IsValid(), complaint.Message)
	})
}
