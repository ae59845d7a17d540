package cfa_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
	"github.com/schemeflow/schemeflow/scheme"
)

// crowd has n calls that each reach the same n closures, and one of their own. The
// closures come a few at a time, so that the operators grow.
func crowd(n int, call string) string {
	var source strings.Builder
	source.WriteString("(define table (list (lambda (x) x)))\n(define (pick) (car table))\n")
	for i := range n {
		fmt.Fprintf(&source, "(define (call%d x) (let ((f (if (pair? x) (lambda (y) '(%[1]d)) (pick)))) (list %s)))\n", i, call)
		fmt.Fprintf(&source, "(set-car! table (lambda (x) (if (number? x) (cons x %d) 'other)))\n", i)
		fmt.Fprintf(&source, "(call%d %[1]d)\n(call%[1]d '(a))\n", i)
	}
	return source.String()
}

func TestCallsOfTheSameClosuresTakeLinearWork(t *testing.T) {
	for _, call := range []string{"(f x)", "(apply f (list x))"} {
		comparisons := func(n int) int { return analyse(t, "0cfa", crowd(n, call)).Stats().Comparisons }
		assert.Less(t, comparisons(400), 5*comparisons(100), call)
	}
}

// mixed calls procedures of every kind from the same places.
const mixed = `
	(define all (list car list (lambda (x) x) (lambda (x y) (values y x)) (lambda rest rest) (lambda (x . rest) 1.5)
		(case-lambda ((x) 'one) ((x y) "two") ((x y z) #\c)) (lambda () #t)))
	(define (try thunk) (call/cc (lambda (k) (with-exception-handler k thunk))))
	(for-each
		(lambda (f)
			(try (lambda () (f '(1))))
			(try (lambda () (f 1 'b) 'dropped))
			(try (lambda () (call-with-values (lambda () (f 2 'c)) vector)))
			(try (lambda () (apply f (make-list 3 'x)))))
		all)`

func TestSharingACallChangesNoFact(t *testing.T) {
	sources := map[string]string{"mixed": mixed, "crowd": crowd(20, "(f x)"), "spread": crowd(20, "(apply f (list x))")}
	for _, c := range testenv.Behaviour(t) {
		text, err := os.ReadFile(c.Path)
		require.NoError(t, err)
		sources[c.Name] = string(text)
	}
	for name, source := range sources {
		program := load(t, source)
		analyseSharing := func(from int) *cfa.Result {
			facts, err := cfa.AnalyzeWithFault(program, scheme.Language(), cfa.Options{}, cfa.ShareFrom(from))
			require.NoError(t, err, name)
			return facts
		}
		want := callFacts(program, analyseSharing(0))
		for _, from := range []int{1, 3} {
			shared := analyseSharing(from)
			require.Equal(t, want, callFacts(program, shared), "%s, shared from %d", name, from)
			_, err := scheme.Verify(t.Context(), program, shared, scheme.RunOptions{}, scheme.VerifyOptions{MaxSteps: 20_000})
			require.NoError(t, err, "%s, shared from %d", name, from)
		}
	}
}

// callFacts describes each call. It leaves out ranges, whose widening depends on the order of steps.
func callFacts(program *cps.Program, facts *cfa.Result) []string {
	edges := map[*cps.Call]int{}
	for edge := range facts.Edges() {
		edges[edge.Call]++
	}
	var lines []string
	for _, call := range program.Calls {
		line := fmt.Sprintln(call.Pos, facts.Reached(call), facts.Succeeds(call), facts.Failures(call)&^(cps.CheckIndex|cps.CheckOther), edges[call])
		for _, target := range facts.Targets(call) {
			line += fmt.Sprintln("target", target.ID, "of", len(facts.Callers(target)))
		}
		for _, arg := range facts.Args(call) {
			line += fmt.Sprintln("types", arg.Types())
		}
		lines = append(lines, line)
	}
	return lines
}

func TestClosuresThatComeOneByOneAllArrive(t *testing.T) {
	const n = 600
	var source strings.Builder
	source.WriteString("(define box (list #f))\n(define (keep f g) (set-car! box g) (lambda () (f)))\n")
	for i := range n {
		fmt.Fprintf(&source, "(define (step%d) %[1]d)\n", i)
	}
	for i := range n { // in no order, and some twice
		fmt.Fprintf(&source, "((keep step%d (if (read) step%d 'none)))\n", i*277%n, i*7%(n/2))
	}
	facts := analyse(t, "0cfa", source.String()+"(define kept (car box))")
	assert.Len(t, facts.Procedures(facts.Value(facts.variable("f"))), n)
	assert.Len(t, facts.Procedures(facts.Value(facts.variable("g"))), n/2)
	assert.Equal(t, n/2, strings.Count(facts.holds("kept"), "step"))
	for _, l := range facts.program.Lambdas {
		assert.True(t, !l.Written || facts.Entered(l), "%s is not entered", l.Name)
	}
}

func TestASharedCallShowsAmongTheStates(t *testing.T) {
	var labels []string
	for _, state := range analyse(t, "0cfa", crowd(20, "(f x)")).States() {
		if state.Kind == "shared" {
			labels = append(labels, state.Label)
		}
	}
	assert.Contains(t, labels, "apply any of 22 closures")
	assert.Contains(t, labels, "return from any of 22 closures")
}
