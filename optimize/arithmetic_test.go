package optimize_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
	"github.com/schemeflow/schemeflow/optimize"
)

// operandKinds holds lists whose elements the analysis sees as one type and range.
func operandKinds() []string {
	return []string{
		"(2 7)", "(-3 0 1)", "(-1152921504606846976 -1)", "(1 1152921504606846975)", "(9007199254740993)",
		"(1152921504606846976 1/2)", "(0 2.5 +nan.0 other)", "(0. -0. 1.5 -2.5 9007199254740992. +inf.0 +nan.0)",
	}
}

// sweep returns a program that writes a call, of x and y, for every two kinds of operand.
func sweep(call string) string {
	var text strings.Builder
	text.WriteString("(define (show thunk) (write (guard (e (#t 'raised)) (thunk))) (newline))\n")
	seconds := operandKinds()
	if !strings.Contains(call, "y") {
		seconds = []string{"(0)"}
	}
	for _, xs := range operandKinds() {
		for _, ys := range seconds {
			fmt.Fprintf(&text, "(do ((xs '%s (cdr xs))) ((null? xs)) (do ((ys '%s (cdr ys))) ((null? ys))"+
				" (let ((x (car xs)) (y (car ys))) (show (lambda () %s)))))\n", xs, ys, call)
		}
	}
	return text.String()
}

func specialisedCalls() []string {
	return []string{
		"(+ x y)", "(- x y)", "(* x y)", "(/ x y)", "(quotient x y)", "(remainder x y)", "(modulo x y)",
		"(list (= x y) (< x y) (> x y) (<= x y) (>= x y) (eqv? x y) (equal? x y))",
		"(list (+ x y x) (* 2 x y) (- x 1 y))", "(/ x y 2)", "(/ x)",
		"(list (bitwise-and x y) (bitwise-ior x y) (bitwise-xor x y))",
		"(list (arithmetic-shift x -2) (arithmetic-shift x 57) (bitwise-not x))",
		"(list (- x) (square x) (abs x) (zero? x) (positive? x) (negative? x) (inexact x))", "(list (even? x) (odd? x))",
		"(list (floor x) (ceiling x) (round x) (truncate x))", "(list (sin x) (cos x) (tan x) (atan x))",
	}
}

func TestSpecialisedArithmeticGivesTheGenericResults(t *testing.T) {
	for _, call := range specialisedCalls() {
		program := loadText(t, sweep(call))
		result := optimised(t, program, forChez())
		want, _ := run(t, program)
		got, _ := run(t, result.Program)
		require.False(t, want.failed, call)
		assert.Equal(t, want, got, call)
		assert.Positive(t, result.Summary.Specialised, call)
	}
}

// Hosts differ from the machine on exact zeros, so Chez is compared with itself.
func TestSpecialisedArithmeticGivesChezsResults(t *testing.T) {
	chez := testenv.Chez(t)
	var everyPass []string
	for _, pass := range optimize.Passes() {
		everyPass = append(everyPass, pass.Name)
	}
	for _, call := range specialisedCalls() {
		program := loadText(t, sweep(call))
		want := runOnChez(t, chez, optimised(t, program, forChez(everyPass...)).Program)
		require.False(t, want.failed, call)
		assert.Equal(t, want, runOnChez(t, chez, optimised(t, program, forChez()).Program), call)
	}
}
