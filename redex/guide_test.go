package redex_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/redex"
)

// search checks a procedure of the model on the terms of a source.
func search(t *testing.T, model *redex.Model, source redex.Source, attempts int, property string) redex.Outcome {
	t.Helper()
	generator, err := model.Generator(t.Context(), source, 1)
	require.NoError(t, err)
	outcome, err := generator.Check(t.Context(), redex.CheckOptions{Attempts: attempts}, func(term redex.Term) (redex.Verdict, error) {
		if holds, err := model.Call(t.Context(), property, term); err != nil || holds.IsFalse() {
			return redex.Fails, err
		}
		return redex.Holds, nil
	})
	require.NoError(t, err)
	return outcome
}

// A lock opens to one of a million codes, and each right digit reaches a new clause.
const lock = `
(define-language L (digit ::= 0 1 2 3 4 5 6 7 8 9) (code ::= (digit digit digit digit digit digit)))
(define-metafunction L
  [(opens (3 1 4 1 5 9)) #t]
  [(opens (3 1 4 1 5 _)) #f]
  [(opens (3 1 4 1 _ _)) #f]
  [(opens (3 1 4 _ _ _)) #f]
  [(opens (3 1 _ _ _ _)) #f]
  [(opens (3 _ _ _ _ _)) #f]
  [(opens _) #f])
(define (stays-shut? code) (not (term (opens ,code))))
(define (tagged) (list 'try (generate-term L code 1)))
(define (tagged-stays-shut? attempt) (stays-shut? (second attempt)))
`

func TestCoverageLeadsToARareTerm(t *testing.T) {
	outcome := search(t, mustLoad(t, lock), redex.Source{Language: "L", Pattern: "code"}, 30_000, "stays-shut?")
	assert.Equal(t, "(3 1 4 1 5 9)", outcome.Counterexample.String())
	outcome = search(t, mustLoad(t, lock), redex.Source{Procedure: "tagged"}, 30_000, "tagged-stays-shut?")
	assert.Equal(t, "(try (3 1 4 1 5 9))", outcome.Counterexample.String())
}

func TestTheRulesSupplyTheirConstants(t *testing.T) {
	model := mustLoad(t, `
		(define-language L (x ::= variable) (entry ::= (x x)))
		(define-judgment-form L #:mode (second-of I O) [(second-of (_ x) x)])
		(define-judgment-form L #:mode (is-special I) [(is-special entry) (second-of entry open-sesame)])
		(define (is-plain? entry) (not (judgment-holds (is-special ,entry))))`)
	outcome := search(t, model, redex.Source{Language: "L", Pattern: "entry"}, 3000, "is-plain?")
	assert.Equal(t, "(a open-sesame)", outcome.Counterexample.String())
}

func TestDerivationsAreAimedAtRulesThatHaveNotApplied(t *testing.T) {
	model := mustLoad(t, generatorModel+`
		(define rare (reduction-relation L (--> (in-hole E (if0 71 (if0 72 e_1 e_2) e_3)) found)))
		(define (is-normal? conclusion) (null? (apply-reduction-relation rare (third conclusion))))`)
	outcome := search(t, model, redex.Source{Language: "L", Satisfying: "(types () e τ)"}, 1000, "is-normal?")
	assert.Equal(t, "(types () (if0 71 (if0 72 0 0) 0) int)", outcome.Counterexample.String())
}

// No fresh term is the one that runs for ever, but mutation soon makes it.
func TestAMutantThatRunsOnIsGivenUp(t *testing.T) {
	model := mustLoad(t, `
		(define-language L (n ::= natural))
		(define step (reduction-relation L (--> (71717 n) (71717 ,(add1 (term n))))))
		(define started #f)
		(define (ends? state)
		  (when (= (first state) 71717) (set! started #t))
		  (with-handlers ([exn:fail? (const #f)]) (apply-reduction-relation* step state)))`)
	outcome := search(t, model, redex.Source{Language: "L", Pattern: "(n_1 n_2)"}, 1000, "ends?")
	assert.True(t, outcome.Passed(), outcome.Counterexample.String())
	assert.Less(t, outcome.Tested, outcome.Attempts)
	started, err := model.Eval(t.Context(), "started")
	require.NoError(t, err)
	assert.False(t, started.IsFalse())
}

func TestAGoalKeepsTheNameThatItWasImportedBy(t *testing.T) {
	model := mustLoad(t, `
		(module typing racket (provide L small) (define-language L (n ::= natural)) (define-judgment-form L #:mode (small I) [(small 0)]))
		(require (prefix-in my: 'typing))`)
	assert.Equal(t, []string{"(my:small 0)"}, texts(draw(t, model, redex.Source{Language: "my:L", Satisfying: "(my:small n)"}, 1, 1, 1)))
}

func TestAListOfAtomsIsALeaf(t *testing.T) {
	model := mustLoad(t, "(define-language L (e ::= nil (local n) (e e)) (n ::= 0))")
	assert.Equal(t, 2, distinct(draw(t, model, redex.Source{Language: "L", Pattern: "e"}, 1, 50, 0)))
}

// Each level of the goal has two readings, and only the unknown at the bottom refutes them.
func TestTheSolverGivesUpOnAnAmbiguousGoal(t *testing.T) {
	model := mustLoad(t, `
		(define-language L (e ::= 0 (e) (f)) (f ::= 0 (f) (e)))
		(define-judgment-form L #:mode (is-e I) [(is-e e)])`)
	goal := "(is-e " + strings.Repeat("(", 60) + "string" + strings.Repeat(")", 60) + ")"
	generator, err := model.Generator(t.Context(), redex.Source{Language: "L", Satisfying: goal}, 1)
	require.NoError(t, err)
	_, found, err := generator.Next(t.Context(), 1)
	require.NoError(t, err)
	assert.False(t, found)
}
