package optimize_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
)

// walker runs body on vectors v of several lengths n, and goes on after a failure.
func walker(body string) string {
	return `(define (walk v) (define n (vector-length v)) ` + body + `)
		(for-each (lambda (digit) (write (guard (e (#t 'raised)) (walk (make-vector (digit-value digit) 1)))))
		          (string->list "01237"))`
}

func TestIndexChecksGoWhereRelationsProveThem(t *testing.T) {
	for _, c := range []struct {
		body   string
		proven bool
	}{
		{`(do ((i 0 (+ i 1))) ((>= i n)) (write (vector-ref v i)))`, true},
		{`(do ((i 0 (+ i 1))) ((= i n)) (write (vector-ref v i)))`, true},
		{`(do ((i (- n 1) (- i 1))) ((< i 0)) (write (vector-ref v i)))`, true},
		{`(do ((i n (- i 1))) ((zero? i)) (write (vector-ref v (- i 1))))`, true},
		{`(do ((i 0 (+ i 1))) ((= i n)) (do ((j 0 (+ j 1))) ((> j i)) (write (vector-ref v j))))`, true},
		{`(let ((w (make-vector n 0))) (do ((i 0 (+ i 1))) ((= i n) w) (vector-set! w i (vector-ref v i))))`, true},
		{`(let sum ((i 0)) (if (= i n) 0 (+ (vector-ref v i) (sum (+ i 1)))))`, true},
		{`(do ((i 0 (+ i 1))) ((> i n)) (write (vector-ref v i)))`, false},
		{`(do ((i 1 (+ i 1))) ((= i n)) (write (vector-ref v i)))`, false},
		{`(do ((i 0 (+ i 2))) ((= i n)) (write (vector-ref v i)))`, false},
		{`(do ((i 0 (+ i 1))) ((= i n)) (write (vector-ref v (- i 1))))`, false},
		{`(do ((i 0 (+ i 1)) (w v (make-vector i 0))) ((= i n)) (write (vector-ref w i)))`, false},
		{`(do ((i 0 (+ i 1)) (m n (- m 2))) ((= i m)) (write (vector-ref v i)))`, false},
	} {
		program := loadText(t, walker(c.body))
		after := optimised(t, program, forChez()).Program
		want, _ := run(t, program)
		got, _ := run(t, after)
		assert.Equal(t, want, got, c.body)
		assert.Equal(t, c.proven, checksLeft(cps.CheckIndex)(after) == 0, c.body)
	}
}

// Most of these loops are out by one somewhere. Each ends, if only by failing.
func TestRandomLoopsKeepTheChecksThatFail(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 6))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	near := func(x string) string { return pick(x, x, x, "(+ "+x+" 1)", "(- "+x+" 1)") }
	loop := func(i, limit, inside string) string {
		start, end, step, stops := near("0"), near(limit), "+", pick("=", ">=", ">")
		if random.IntN(2) == 0 {
			start, end, step, stops = end, start, "-", pick("=", "<=", "<")
		}
		return fmt.Sprintf("(do ((%[1]s %[2]s (%[3]s %[1]s %[4]s))) ((%[5]s %[1]s %[6]s)) (write (vector-ref %[7]s %[8]s)) %[9]s)",
			i, start, step, pick("1", "1", "1", "2"), stops, end, pick("v", "v", "w"), near(i), inside)
	}
	proofs := 0
	for range 250 {
		inner := pick("", loop("j", pick("i", "n"), ""))
		body := fmt.Sprintf("(let ((w (make-vector %s 2))) %s)", near("n"), loop("i", "n", inner))
		program := loadText(t, walker(body))
		result := optimised(t, program, forChez())
		want, _ := run(t, program)
		got, _ := run(t, result.Program)
		require.Equal(t, want, got, body)
		proofs += result.Summary.Bounds.Removed
	}
	assert.Greater(t, proofs, 25, "too few checks were removed for the test to mean much")
}
