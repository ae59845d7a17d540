package emit_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
)

// boundaries are the empty, extreme and cyclic values of each type, and one plain one.
func boundaries() []sample {
	return []sample{
		{prim.Integer, "0"}, {prim.Integer, "-1"}, {prim.Integer, "2"}, {prim.Integer, "3"},
		{prim.Integer, "(- least-bignum 1)"}, {prim.Integer, "least-bignum"},
		{prim.Null, "'()"}, {prim.Pair, `(list #\a)`}, {prim.Pair, `(ring #\a)`}, {prim.Pair, `(ring #\a #\a)`},
		{prim.String, "(string)"}, {prim.String, `(string #\a #\b)`}, {prim.Symbol, `(string->symbol "")`},
		{prim.Char, `#\null`}, {prim.Char, `#\delete`}, {prim.False, "#f"},
		{prim.Vector, "(vector)"}, {prim.Vector, `(vector #\a #\b)`}, {prim.Vector, "(nest)"},
		{prim.Bytevector, "(bytevector)"}, {prim.Bytevector, "(bytevector 0 127)"},
	}
}

const boundaryHarness = `
	(define least-bignum (expt 2 60))
	(define (ring . items) (set-cdr! (list-tail items (- (length items) 1)) items) items)
	(define (nest) (let ((v (vector 0))) (vector-set! v 0 v) v))
	(define (attempt text thunk)
	  (write-string text)
	  (write (call/cc (lambda (k) (with-exception-handler (lambda (e) (k 'error)) thunk))))
	  (newline))
	(define (combine text f operands choices)
	  (if (null? choices)
	      (attempt text (lambda () (f (map (lambda (make) (make)) (reverse operands)))))
	      (for-each (lambda (i) (combine (string-append text (vector-ref texts i) " ") f (cons (vector-ref makers i) operands) (cdr choices)))
	                (car choices))))
	(define (result-of f) (lambda (operands) (apply f operands)))
	(define (effect-of f) (lambda (operands) (apply f operands) (car operands)))`

// isCostly reports whether a primitive would make something as large as one of its operands says.
func isCostly(d *prim.Decl) bool {
	return strings.HasPrefix(d.Name, "make-") || d.Name == "arithmetic-shift"
}

// boundaryChoices returns, for each operand, the boundaries that it may be. With
// many operands there are fewer of each.
func boundaryChoices(d *prim.Decl, count int) string {
	var choices strings.Builder
	for operand := range count {
		var fitting []int
		for i, s := range boundaries() {
			isHuge := strings.Contains(s.text, "bignum")
			isRadix := operand == 1 && strings.Contains(d.Name, "number")
			if s.types&d.Need(operand) != 0 && (!isHuge || count < 3 && !isCostly(d)) && (!isRadix || s.text == "2") {
				fitting = append(fitting, i)
			}
		}
		if d.Need(operand)&prim.Anything == prim.Anything && count > 1 && d.Compares == 0 {
			fitting = []int{0, 8} // a number and a cycle will do for an element
		}
		choices.WriteString(strings.NewReplacer("[", "(", "]", ")").Replace(fmt.Sprint(fitting)))
	}
	return choices.String()
}

func boundaryProgram() string {
	var texts, makers, probes strings.Builder
	for _, s := range boundaries() {
		fmt.Fprintf(&texts, " %q", s.text)
		fmt.Fprintf(&makers, " (lambda () %s)", s.text)
	}
	for _, d := range prim.All() {
		// R7RS leaves open whether two empty strings, or two bignums, are the same object.
		if !isProbed(d) || slices.Contains([]string{"eq?", "eqv?"}, d.Name) || strings.Contains(d.Name, "hash") {
			continue
		}
		observe := "result-of"
		if d.Writes != 0 {
			observe = "effect-of"
		}
		for count := d.MinArgs; count <= max(d.MaxArgs, d.MinArgs, min(-2*d.MaxArgs, 2)); count++ {
			fmt.Fprintf(&probes, "(combine \"%s \" (%s %[1]s) '() '(%[3]s))\n", d.Name, observe, boundaryChoices(d, count))
		}
	}
	for _, call := range callsOnBoundaries() {
		fmt.Fprintf(&probes, "(attempt %q (lambda () %s))\n", call+" ", call)
	}
	return fmt.Sprintf("%s (define texts '#(%s)) (define makers (vector %s)) %s", boundaryHarness, &texts, &makers, &probes)
}

// callsOnBoundaries covers the standard procedures that are the host's but no primitives.
func callsOnBoundaries() (calls []string) {
	for _, text := range []string{`""`, `"a"`, `"\n"`, `"a\r\nb"`} {
		for _, read := range []string{"read-char", "peek-char", "read-line", "read", "read-string 0", "read-string 1", "read-string 9", "read-string -1"} {
			calls = append(calls, fmt.Sprintf("(%s (open-input-string %s))", read, text))
		}
	}
	for _, bytes := range []string{"(bytevector)", "(bytevector 255)"} {
		for _, read := range []string{
			"read-u8", "peek-u8", "read-bytevector 0", "read-bytevector 2", "read-bytevector -1",
			"read-bytevector! (bytevector)", "read-bytevector! (bytevector 1 2)",
		} {
			calls = append(calls, fmt.Sprintf("(%s (open-input-bytevector %s))", read, bytes))
		}
	}
	for _, bounds := range []string{"", "0", "2", "3", "2 2", "2 1", "0 3", "-1"} {
		calls = append(calls,
			fmt.Sprintf(`(let ((p (open-output-string))) (write-string "ab" p %s) (get-output-string p))`, bounds),
			fmt.Sprintf(`(let ((p (open-output-bytevector))) (write-bytevector (bytevector 1 2) p %s) (get-output-bytevector p))`, bounds),
			fmt.Sprintf(`(read-bytevector! (bytevector 1 2) (open-input-bytevector (bytevector 3)) %s)`, bounds))
	}
	for _, write := range []string{"write", "display", "write-shared"} {
		calls = append(calls, fmt.Sprintf("(let ((p (open-output-string))) (%s (list (ring 1) (nest) (string)) p) (get-output-string p))", write))
	}
	return append(calls,
		"(let ((p (open-output-bytevector))) (write-u8 256 p) 'passed)", "(let ((p (open-output-bytevector))) (write-u8 -1 p) 'passed)",
		"(apply list '())", "(apply list (ring 1))", "(apply list 1 (cons 2 3))", "(call-with-values values list)",
		"(call-with-values (lambda () (call/cc (lambda (k) (k)))) list)", "(dynamic-wind values list values)",
		"(guard (e (#t (list (error-object-message e) (error-object-irritants e)))) (error \"\"))",
		"(guard (e (#t (error-object-irritants e))) (error \"a\" (ring 1)))", "(guard (e (#t e)) (raise (ring 1)))",
		"(parameterize () 1)", "(map + (ring 1) '(1 2))", "(list-tail (ring 1 2) 3)", "((case-lambda))")
}

func TestBoundariesAgreeWithTheMachine(t *testing.T) {
	t.Parallel()
	testenv.OnlyIfThorough(t)
	compareLinesOnEachHost(t, boundaryProgram())
}
