package emit_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
)

type sample struct {
	types absdomain.Types
	text  string
}

// samples are expressions for fresh operands. The numbers are tame, as the tests
// of package prim hold the hosts' arithmetic against the rules.
func samples() []sample {
	return []sample{
		{prim.Integer, "0"}, {prim.Integer, "1"}, {prim.Integer, "2"}, {prim.Integer, "3"}, {prim.Integer, "-1"},
		{prim.Integer, "16"}, {prim.Integer, "256"},
		{prim.True, "#t"}, {prim.False, "#f"}, {prim.Null, "'()"}, {prim.Symbol, "'a"}, {prim.Symbol, "'b"},
		{prim.Char, `#\a`}, {prim.Char, `#\A`}, {prim.Char, `#\7`}, {prim.Char, `#\space`},
		{prim.Pair, "(list 1 2)"}, {prim.Pair, `(list #\a #\b)`}, {prim.Pair, "(cons 1 2)"},
		{prim.String, `(string-copy "")`}, {prim.String, `(string-copy "abCd")`}, {prim.String, `(string-copy "10")`},
		{prim.Vector, "(vector)"}, {prim.Vector, "(vector 1 'x 3)"}, {prim.Vector, `(vector #\a #\b)`},
		{prim.Bytevector, "(bytevector)"}, {prim.Bytevector, "(bytevector 65 66 67)"},
		{prim.Procedure, "car"}, {prim.EOF, "(eof-object)"},
	}
}

func isProbed(d *prim.Decl) bool {
	inexact := strings.Fields("exp sin cos tan asin acos atan log sqrt expt angle make-polar make-rectangular")
	return d.Name[0] != '%' && d.Effects&cps.Interacts == 0 && !strings.Contains(d.Name, "port") &&
		!strings.HasPrefix(d.Name, "open-") && !slices.Contains(inexact, d.Name)
}

// probes returns lists of operands for d: well typed ones, and ones with a single
// operand of the wrong type.
func probes(d *prim.Decl, random *rand.Rand) [][]string {
	pick := func(types absdomain.Types) string {
		fitting := slices.DeleteFunc(samples(), func(s sample) bool { return s.types&types == 0 })
		return fitting[random.IntN(len(fitting))].text
	}
	most := d.MaxArgs
	if most < 0 {
		most = 3
	}
	var all [][]string
	for count := d.MinArgs; count <= most; count++ {
		for round := range 1 + 4*count {
			operands := make([]string, count)
			for i := range operands {
				if need := d.Need(i); round == i && need&prim.Anything != prim.Anything {
					operands[i] = pick(prim.Anything &^ need)
				} else {
					operands[i] = pick(need)
				}
			}
			if count == 2 && strings.Contains(d.Name, "number") && round != 1 {
				operands[1] = []string{"2", "8", "10", "16"}[round%4] // the radixes of R7RS
			}
			all = append(all, operands)
		}
	}
	return all
}

// probeProgram prints a line for each probe: the call, what it gives, whether it
// fails when its result is unused, and its operands afterwards. A probe's operands are
// numbers for make-operand, since a thunk for each would take a compiler very long.
func probeProgram() string {
	var source strings.Builder
	source.WriteString(`
		(define (attempt f operands)
		  (call/cc (lambda (k) (with-exception-handler (lambda (e) (k 'error)) (lambda () (apply f operands))))))
		(define (show x) (write (if (procedure? x) 'procedure x)) (write-char #\space))
		(define (probe-all name used unused choices)
		  (for-each (lambda (choice) (probe name used unused (lambda () (map make-operand choice)))) choices))
		(define (probe name used unused make-operands)
		  (show name)
		  (for-each show (make-operands))
		  (show '=>)
		  (let* ((operands (make-operands)) (result (attempt used operands)))
		    (show (if (or (memq car operands) (eq? result car)) (eq? result 'error) result))
		    (show (attempt unused (make-operands)))
		    (for-each show (delete car operands eq?))
		    (newline)))`)
	var expressions []string
	numberOf := func(expression string) int {
		if !slices.Contains(expressions, expression) {
			expressions = append(expressions, expression)
		}
		return slices.Index(expressions, expression)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, d := range prim.All() {
		if !isProbed(d) {
			continue
		}
		byCount := map[int]string{}
		for _, operands := range probes(d, random) {
			if slices.Contains(operands[min(1, len(operands)):], "car") && d.Writes != 0 {
				continue // hosts print procedures differently
			}
			var choice strings.Builder
			for _, operand := range operands {
				fmt.Fprintf(&choice, " %d", numberOf(operand))
			}
			byCount[len(operands)] += "(" + choice.String() + ")"
		}
		for count := range 6 {
			if choices := byCount[count]; choices != "" {
				params := strings.Join([]string{"a", "b", "c", "d", "e"}[:count], " ")
				fmt.Fprintf(&source, "\n(probe-all '%s (lambda (%s) (%[1]s %[2]s)) (lambda (%[2]s) (%[1]s %[2]s) 'passed) '(%s))",
					d.Name, params, choices)
			}
		}
	}
	var clauses strings.Builder
	for i, expression := range expressions {
		fmt.Fprintf(&clauses, " ((%d) %s)", i, expression)
	}
	return fmt.Sprintf("(define (make-operand number) (case number%s))%s", &clauses, &source)
}

func TestPrimitivesAgreeWithTheMachine(t *testing.T) {
	t.Parallel()
	testenv.OnlyIfThorough(t)
	compareLinesOnEachHost(t, probeProgram())
}

// compareLinesOnEachHost wants each build of a long probe to print what the machine does.
func compareLinesOnEachHost(t *testing.T, source string) {
	t.Helper()
	program := loadText(t, source)
	want := strings.Split(machineOutput(t, program), "\n")
	require.Greater(t, len(want), 2000)
	onEachHost(t, func(t *testing.T, h host) {
		got := strings.Split(h.output(t, program), "\n")
		require.Len(t, got, len(want))
		for i := range want {
			assert.Equal(t, want[i], got[i])
		}
	})
}
