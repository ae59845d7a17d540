package prescheme_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
)

func TestRejectedPrograms(t *testing.T) {
	for text, want := range map[string]string{
		`(define (main) (+ 1 #\a))`:                                         "1:21: type error: argument 2 of + has type char, but integer is expected",
		`(define (main) (if 1 2 3))`:                                        "1:20: type error: the test has type integer, but boolean is expected",
		`(define (main) (if #t 2 3.0))`:                                     "1:25: type error: the second branch has type float, but integer is expected",
		`(define (main) (if #t (newline (current-output-port))) 0)`:         "1:16: type error: the missing second branch has type unit, but integer is expected",
		`(define (main) (or #f 5))`:                                         "1:23: type error: this operand of or has type integer, but boolean is expected",
		`(define (main) (un+ 1))`:                                           "has type integer, but unsigned-integer is expected",
		`(define (main) (null-pointer? 0))`:                                 "1:31: type error: argument 1 of null-pointer? has type integer, but (^ ?a) is expected",
		`(define (f x) (+ x 1)) (define (main) (f 1 2))`:                    "1:39: type error: f has type (=> (integer) integer), but (=> (integer integer) ?a) is expected",
		`(define (f x) (x x)) (define (main) (f f))`:                        "the type would contain itself",
		`(define g 0) (define (main) (set! g #t))`:                          "1:37: type error: the new value of g has type boolean, but integer is expected",
		`(define (main) (let ((p (values 1 #t))) 0))`:                       "1:25: type error: this expression has type (tuple integer boolean), but one value is expected",
		`(define (main) (receive (a b c) (values 1 2) a))`:                  "1:33: type error: this expression has type (tuple integer integer), but (tuple ?a ?b ?c) is expected",
		`(define (main) (let ((id (lambda (x) x))) (id 1) (id #t)))`:        "1:54: type error: argument 1 of id has type boolean, but integer",
		`(define (f x) (f x) x) (define (main) (f 1) (f #t))`:               "1:48: type error: argument 1 of f has type boolean, but integer",
		`(define g) (define (f x) (set! g x)) (define (main) (f 1) (f #t))`: "1:62: type error: argument 1 of f has type boolean, but integer",
		`(define v '#(1 #t)) (define (main) v)`:                             "type error: element 1 of this vector has type boolean, but integer",
		`(define (f) 1) (define (main) (+ 1 (goto f)))`:                     "1:36: goto must be in tail position",
		`(define (main) (let ((x 1)) (set! x 2)))`:                          "1:29: x is a local variable, which cannot be assigned at run time",
		`(define (f . rest) 0) (define (main) (f))`:                         "1:1: a rest parameter can exist only at load time",
		`(define (main) 'name)`:                                             "1:16: name is a symbol, which can exist only at load time",
		`(define (main) '())`:                                               "1:16: the empty list can exist only at load time",
		`(define (main) (max 1 2 3))`:                                       "1:16: max has type (=> (integer integer) integer), and cannot take 3 arguments",
		`(define (main) (vector-length (make-vector 1 0)))`:                 "1:16: vector-length can be used only at load time",
		`(define big (expt 2 64)) (define (main) big)`:                      "1:9: 18446744073709551616 does not fit in 64 bits",
		`(define (dead) (quotent 1 2)) (define (main) 0)`:                   "1:17: quotent is not defined; did you mean quotient?",
		`(define (main) (set! abs abs))`:                                    "1:16: abs is built in, and cannot be assigned",
		`(define x (allocate-memory 8))`:                                    "1:11: at load time: allocate-memory: cannot be used at load time",
		`(define x (+ 1 (external "N" integer)))`:                           "1:11: at load time: +: argument 2: expected integer, got the external value N",
		`(define x y) (define y 1)`:                                         "1:11: at load time:",
		`(define x (external "f" (=> (int) integer)))`:                      "1:30: unknown type int",
		`(define-enumeration e (a)) (define x (enum e b))`:                  "1:46: the enumeration e has no b",
		`(define-record-type r :r (make-r y) (x integer x))`:                "1:34: the record type r has no field y",
		`(define-syntax m (lambda (e r c) (car 5))) (m)`:                    "1:44: the macro m failed",
		`(define (main) (call-with-values (lambda () 1) abs))`:              "1:16: bad syntax: expected (call-with-values producer (lambda",
		`(define (start) 0)`:                                                "the program does not define the entry main",
		`(define-structure s (export) (open prescheme))`:                    "1:1: this is a configuration file",
	} {
		_, err := loadText(t, text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestLimits(t *testing.T) {
	doubling := "(define (pair x) (lambda (f) (f x x))) (define (main) (let* ((x0 1)"
	for i := range 60 {
		doubling += " (x" + strconv.Itoa(i+1) + " (pair x" + strconv.Itoa(i) + "))"
	}
	for _, text := range []string{
		doubling + ") 0))",
		"(define (spin) (spin)) (spin)",
		"(define (hoard) (make-string 1000000) (hoard)) (hoard)",
		"(define v (do ((i 0 (+ i 1)) (v 0 (make-vector 1 v))) ((= i 100000) v))) (define (main) v)",
	} {
		_, err := loadText(t, text)
		var refusal *cps.Error
		require.ErrorAs(t, err, &refusal)
		assert.True(t, refusal.Limit, refusal)
		assert.True(t, refusal.Pos.IsValid(), refusal)
	}
}
