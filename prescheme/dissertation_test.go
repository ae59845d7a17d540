package prescheme_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// Section 4.6 states that the loop's arguments are always integers, and that it
// returns an integer to the halt continuation, under 0CFA and 1CFA alike.
func TestFactorial(t *testing.T) {
	program := mustLoad(t, `
		(define (fact limit)
		  (let lp ((n limit) (r 1))
		    (if (< n 2) r (lp (- n 1) (* n r)))))
		(define (main) (fact 10))`)
	for _, time := range []string{"0cfa", "1cfa"} {
		f := analyze(t, program, time)
		assert.Equal(t, "integer", f.types("n"))
		assert.Equal(t, "integer", f.types("r"))
		assert.Equal(t, []string{"lp"}, f.targets("(lp (- n 1)"))

		loop := f.procedure("lp")
		// Only tail calls lead from Main to the loop, so its continuation is halt.
		for _, name := range []string{"lp", "fact", "main"} {
			callers := f.Callers(f.procedure(name))
			require.NotEmpty(t, callers)
			assert.False(t, f.Escapes(f.procedure(name)))
			for _, call := range callers {
				assert.Equal(t, cps.OpUnknownTailCall, call.Op)
			}
		}
		assert.Equal(t, []*cps.Call{program.Main.Body}, f.Callers(f.procedure("main")))
		returns := 0
		cps.Walk(loop, func(e cps.Expr) bool {
			if call, ok := e.(*cps.Call); ok && call.Op == cps.OpUnknownReturn {
				assert.Equal(t, absdomain.Integer, f.Arg(call, 0).Types())
				returns++
			}
			return true
		})
		assert.Equal(t, 1, returns)
		f.verify("")
	}
}

// Figure 4.18: the first call's arguments stay apart from the later ones.
func TestFactorialUnder1CFAKeepsTheFirstCallExact(t *testing.T) {
	program := mustLoad(t, `
		(define (main) (let lp ((n 10) (r 1)) (if (< n 2) r (lp (- n 1) (* n r)))))`)
	exactVisits := func(time string) (exact int) {
		f := analyze(t, program, time)
		for _, visit := range f.Visits(f.procedure("lp").Body) {
			if n, ok := visit.Args[0].Int(); ok && n == 10 {
				exact++
			}
		}
		return exact
	}
	assert.Equal(t, 0, exactVisits("0cfa"))
	assert.Equal(t, 1, exactVisits("1cfa"))
}

// Figure 3.1 shows that the unknown call in the loop reaches square alone, and
// that both branches of the test are taken.
func TestVectorOfSquares(t *testing.T) {
	program := mustLoad(t, `
		(define (square x) (* x x))
		(define (main)
		  (let ((v (make-vector 10 0)))
		    (let lp ((i 0) (p square))
		      (if (< 10 i)
		          v
		          (begin (vector-set! v i (p i)) (lp (+ 1 i) p))))))`)
	f := analyze(t, program, "0cfa")
	assert.Equal(t, []string{"square"}, f.targets("(p i)"))
	assert.Equal(t, f.callsAt("(p i)"), f.Callers(f.procedure("square")))
	assert.Equal(t, "integer", f.types("x"))
	assert.Equal(t, "null-pointer vector", f.types("v"))

	// The figure's loop runs to 10, one past the vector's end, so only the
	// analysis, which does not count the iterations, gets to the return.
	for _, call := range program.Calls {
		if call.Op == cps.OpTest {
			assert.True(t, f.Entered(call.Conts[1].(*cps.Lambda)))
			assert.True(t, f.Entered(call.Conts[0].(*cps.Lambda)))
		}
		if call.Prim != nil && call.Prim.Name == "vector-set!" {
			assert.NotZero(t, f.Failures(call)&cps.CheckIndex)
		}
	}
	assert.ErrorContains(t, f.verify("").Ending, "index 10 is out of range for length 10")
}
