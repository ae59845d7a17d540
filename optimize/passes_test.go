package optimize_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/optimize"
	"github.com/schemeflow/schemeflow/scheme"
)

// A sample shows one pass at work. With the pass its measure is want, and
// without it is not.
type sample struct {
	source  string
	measure measure
	want    int
}

// coin gives a sample something that no analysis can know.
const coin = `(define (coin) (< (current-second) 0))`

func samples() map[string]sample {
	unknownCalls := callsWhere(func(c *cps.Call) bool { return c.Op == cps.OpUnknownCall || c.Op == cps.OpUnknownTailCall })
	return map[string]sample{
		"simplify": {`(write (let ((f (lambda (a) (cons a a)))) (f 1)))`, callsOf("f"), 0},
		"dead": {`(define (f n unused) (if (> n 0) (f (- n 1) (cons n unused)) n)) (write (f 3 '()))`,
			primitives("cons"), 0},
		"letrec": {`(define (f x) (define (end l) (if (pair? l) (end (cdr l)) l)) (cons (end x) (end (cons 1 x))))
			(write (f (coin)))`, operations(cps.OpLetrec1), 1},
		"search": {`(write (list (memv (if (coin) 1 2) '(1 2 3)) (if (memq (coin) '(a #f)) 1 2) (member (coin) '(a))))`,
			primitives("null?"), 0},
		"globals": {`(define twice (let ((n 2)) (lambda (x) (* n x)))) (define same twice) (write (list (same 1) (same 2)))`,
			operations(cps.OpGlobalSet), 0},
		"contify": {`(define (even n) (define (e n) (or (= n 0) (o (- n 1)))) (define (o n) (and (> n 0) (e (- n 1)))) (e n))
			(write (even 4))`, callsOf("o"), 0},
		"parameters": {`(define (walk items f) (if (pair? items) (cons (f (car items)) (walk (cdr items) f)) '()))
			(write (list (walk '(1 2) (lambda (x) (+ x 1))) (walk '(3 4) (lambda (x) (* x 2)))))`, callsOf("f"), 0},
		"escapes": {`(write (call/cc (lambda (k) (for-each (lambda (x) (if (> x 1) (k x))) '(1 2 3)) #f)))`,
			callsOf("call-with-current-continuation"), 0},
		"cells": {`(define (sum n) (let ((s 0)) (do ((i 0 (+ i 1))) ((> i n) s) (set! s (+ s i))))) (write (sum 4))`,
			primitives("%make-cell"), 0},
		"thread": {`(define (f x) (let ((ok (if (pair? x) (pair? (cdr x)) #f))) (if ok (cadr x) 0)))
			(write (list (f 1) (f '(1)) (f '(1 2))))`, checksLeft(cps.CheckArgs), 0},
		"inline": {`(define (first p) (car p)) (do ((l '((1) (2)) (cdr l))) ((null? l)) (write (first (first l))))`,
			callsOf("first"), 0},
		"reuse": {`(define (f a b) (let ((p (cons a b))) (- (car p) (cdr p)))) (write (list (f 1 2) (f 4 3)))`,
			primitives("cons"), 0},
		"checks": {`(define (f p) (car p)) (write (list (f '(1)) (f '(2))))`, checksLeft(cps.CheckArgs), 0},
		"bounds": {`(define (show v) (do ((i 0 (+ i 1))) ((= i (vector-length v))) (write (vector-ref v i))))
			(show (vector 1 2)) (show (make-vector 50 0))`, checksLeft(cps.CheckIndex), 0},
		"defined": {`(define (get) table)
			(define (early) (if (pair? (list 1)) 1 (get))) (write (early)) (define table (list (coin))) (write (get))`,
			callsWhere(func(c *cps.Call) bool { return c.Op == cps.OpGlobalRef && len(c.Conts) > 0 && c.Proven == 0 }), 0},
		"prune": {`(define (f x) (if (string? x) (string-length x) (- x))) (write (list (f 1) (f 2)))`,
			callsWhere(func(c *cps.Call) bool { return c.Op == cps.OpTest }), 0},
		"constants":  {`(define p (cons 5 (coin))) (write (cdr p)) (write (car p))`, primitives("car"), 0},
		"specialise": {`(define (f x) (* x x 2)) (write (list (f 1.5) (f 2.5)))`, primitives("%fl*"), 2},
		"version": {`(define (sum n) (do ((i n (- i 1)) (s 0 (+ s i))) ((< i 0) s))) (write (sum (string->number "10")))`,
			primitives("%fixnum?"), 1},
		"calls": {`(define (make n) (lambda (x) (+ x n))) (define (f g) (g 1)) (write (map f (list (make 1) (make 2))))`,
			unknownCalls, 0},
		"superbeta": {`(let* ((n (if (coin) 1 2)) (box (list (lambda (x) (+ x n)))))
			(do ((i 0 (+ i 1))) ((= i 3)) (write ((car box) i))))`, primitives("car"), 0},
		"dispatch": {`(do ((tests (list eqv? string=?) (cdr tests))) ((null? tests)) (write ((car tests) (string #\a) "a")))`,
			primitives("string=?"), 1},
		"peel": {`(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (write (fib 10))`, callsOf("fib/rest"), 3},
		"unroll": {`(define (end l) (if (pair? l) (end (cdr l)) l)) (do ((i 0 (+ i 1))) ((= i 2)) (write (end (cons 1 (cons 2 i)))))`,
			primitives("cdr"), 4},
		"nest": {`(define (f a) (cons (cons a a) a)) (write (list (f 1) (f 2)))`,
			callsWhere(func(c *cps.Call) bool { return c.Op == cps.OpPrim && c.Prim.Name == "cons" && len(c.Conts) > 0 }), 0},
	}
}

// rivals returns the passes that could do a pass's job in its sample.
func rivals(pass string) []string {
	return map[string][]string{
		"globals":    {"calls"},
		"contify":    {"inline", "peel"},
		"parameters": {"calls", "superbeta"},
		"defined":    {"reuse", "inline"},
		"prune":      {"constants"},
	}[pass]
}

func TestEachPassDoesItsJob(t *testing.T) {
	samples := samples()
	require.Len(t, samples, len(optimize.Passes()))
	for _, pass := range optimize.Passes() {
		t.Run(pass.Name, func(t *testing.T) {
			s := samples[pass.Name]
			program := loadText(t, coin+s.source)
			before, _ := run(t, program)
			require.False(t, before.failed)

			with := optimised(t, program, forChez(rivals(pass.Name)...)).Program
			after, _ := run(t, with)
			assert.Equal(t, before, after)
			assert.Equal(t, s.want, s.measure(with), "with the pass")
			without := optimised(t, program, forChez(append(rivals(pass.Name), pass.Name)...)).Program
			assert.NotEqual(t, s.want, s.measure(without), "without the pass")
		})
	}
}

func TestALoopUpToAGlobalThatWasReadGetsAVersion(t *testing.T) {
	program := loadText(t, `(define n (string->number "5")) (do ((i 0 (+ i 1))) ((= i n)) (write (* i n)))`)
	built := optimised(t, program, forChez("unroll")).Program
	got, _ := run(t, built)
	assert.Equal(t, behaviour{output: "05101520"}, got)
	assert.Equal(t, []int{1, 1, 1}, []int{primitives("%fx=")(built), primitives("%fx*")(built), primitives("%fx+")(built)})
}

func TestRecursionIsLeftWholeForGambit(t *testing.T) {
	program := loadText(t, `(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (write (fib 10))`)
	assert.Zero(t, callsOf("fib/rest")(optimised(t, program, optimize.Options{Rules: scheme.Rules("gambit")}).Program))
}
