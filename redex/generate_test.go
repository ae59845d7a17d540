package redex_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/redex"
)

const generatorModel = `
(define-language L
  (e ::= n x (if0 e e e) (λ ((x τ) ...) e) (e e ...))
  (τ ::= int (τ ... -> τ))
  (n ::= natural)
  (x y ::= variable-not-otherwise-mentioned)
  (tree ::= leaf (tree tree))
  (perfect ::= leaf (perfect_1 perfect_1))
  (endless ::= (s endless))
  (E ::= hole (if0 E e e) (n ... E e ...)))

(define-judgment-form L
  #:mode (types I I O)
  [(types _ n int)]
  [(types any x τ) (where τ (lookup any x))]
  [(types any (if0 e_1 e_2 e_3) τ) (types any e_1 int) (types any e_2 τ) (types any e_3 τ)]
  [(types (any ...) (λ ((x τ) ...) e) (τ ... -> τ_r)) (where (x_!_1 ...) (x ...)) (types ((x τ) ... any ...) e τ_r)]
  [(types any (e_f e ..._1) τ_r) (types any e_f (τ ..._1 -> τ_r)) (types any e τ) ...])

(define-metafunction L
  [(lookup ((x τ) _ ...) x) τ]
  [(lookup (_ any ...) x) (lookup (any ...) x)]
  [(lookup () x) #f])

(define-metafunction L
  [(shape (tree tree)) twins]
  [(shape (leaf tree)) left-leaf]
  [(shape (tree_1 tree_2)) fork]
  [(shape tree) single])

(define-judgment-form L #:mode (big-even I O) [(big-even n ,(* 2 (term n))) (side-condition ,(> (term n) 1))])
(define-judgment-form L #:mode (never I) [(never n) (never (s n))])

(define step
  (context-closure (reduction-relation L (--> (if0 0 e_1 e_2) e_1 then) (--> ((λ () e)) e call)) L E))
`

// draw returns terms from a source, failing if it finds fewer than half as many as it tries for.
func draw(t *testing.T, model *redex.Model, source redex.Source, seed uint64, tries, size int) []redex.Term {
	t.Helper()
	generator, err := model.Generator(t.Context(), source, seed)
	require.NoError(t, err)
	var terms []redex.Term
	for range tries {
		term, found, err := generator.Next(t.Context(), size)
		require.NoError(t, err)
		if found {
			terms = append(terms, term)
		}
	}
	require.Greater(t, len(terms), tries/2)
	return terms
}

func texts(terms []redex.Term) []string {
	all := make([]string, len(terms))
	for i, term := range terms {
		all[i] = term.String()
	}
	return all
}

func distinct(terms []redex.Term) int {
	return len(slices.Compact(slices.Sorted(slices.Values(texts(terms)))))
}

func height(t redex.Term) int {
	items, isList := t.Items()
	if !isList {
		return 0
	}
	tallest := 0
	for _, item := range items {
		tallest = max(tallest, height(item))
	}
	return 1 + tallest
}

func TestGeneratedTermsMatchTheirPattern(t *testing.T) {
	model := mustLoad(t, generatorModel)
	for _, pattern := range []string{
		"e", "any", "(e_1 e_1)", "(perfect perfect_2)", "(x_!_1 ...)", "(n ..._!_1 x ..._!_1)",
		"(x_1 ... n ..._2 / x_1 ..._2)", "(((x ..._1) ...) ((n ..._1) ...))", "(in-hole E (if0 0 e_1 e_1))",
		"(side-condition (n_1 n_2) (< (term n_1) (term n_2)))", "((variable-prefix tmp) (variable-except a) string real)",
	} {
		terms := draw(t, model, redex.Source{Language: "L", Pattern: pattern}, 1, 100, 3)
		assert.Len(t, terms, 100, pattern)
		assert.Greater(t, distinct(terms), 10, pattern)
		for _, term := range terms {
			matches, err := model.Match(t.Context(), "L", pattern, term)
			require.NoError(t, err)
			require.NotEmpty(t, matches, "%s does not match %s", term, pattern)
		}
	}
}

func TestSizeBoundsHeight(t *testing.T) {
	model := mustLoad(t, generatorModel)
	for size := range 5 {
		tallest := 0
		for _, term := range draw(t, model, redex.Source{Language: "L", Pattern: "tree"}, 1, 200, size) {
			tallest = max(tallest, height(term))
		}
		assert.Equal(t, size, tallest)
	}
	generator, err := model.Generator(t.Context(), redex.Source{Language: "L", Pattern: "endless"}, 1)
	require.NoError(t, err)
	_, _, err = generator.Next(t.Context(), 3)
	assert.ErrorContains(t, err, "endless has no finite term")
}

func TestAtomsGrowOdder(t *testing.T) {
	all := texts(draw(t, mustLoad(t, generatorModel), redex.Source{Language: "L", Pattern: "(number variable)"}, 1, 3000, 0))
	assert.Regexp(t, `^(\(\d+ [a-z]+\))+$`, strings.Join(all[:15], ""))
	for _, late := range []string{`\(-\d+ `, `\d/\d`, `\d\.\d`, `\di `, ` if0\)`, `[A-Z]`, `\p{Han}`} {
		assert.Regexp(t, late, strings.Join(all[2000:], ""))
	}
}

func TestLaterTermsPreferAProduction(t *testing.T) {
	model := mustLoad(t, "(define-language L (s ::= end (a s) (b s) (c s) (d s) (e s) (f s) (g s)))")
	runs := 0
	for _, text := range texts(draw(t, model, redex.Source{Language: "L", Pattern: "s"}, 1, 1000, 5)) {
		if strings.Count(text, text[:2]) == 5 {
			runs++
		}
	}
	assert.Greater(t, runs, 10) // by chance alone, one term in 4,700 would be such a run
}

func TestASeedRepeatsARun(t *testing.T) {
	for _, source := range []redex.Source{{Language: "L", Pattern: "e"}, {Language: "L", Satisfying: "(types () e τ)"}, {Rules: "step"}} {
		run := func(seed uint64) []string { return texts(draw(t, mustLoad(t, generatorModel), source, seed, 150, 2)) }
		first := run(7)
		assert.Equal(t, first, run(7))
		assert.NotEqual(t, first, run(8))
	}
}

func TestLeftHandSidesCoverEveryRule(t *testing.T) {
	model := mustLoad(t, generatorModel)
	step, err := model.Relation(t.Context(), "step")
	require.NoError(t, err)
	for _, term := range draw(t, model, redex.Source{Rules: "step"}, 1, 40, 2) {
		steps, err := step.Steps(t.Context(), term)
		require.NoError(t, err)
		assert.NotEmpty(t, steps, term.String())
	}
	counts, err := model.Coverage(t.Context(), "step")
	require.NoError(t, err)
	require.Len(t, counts, 2)
	for _, rule := range counts {
		assert.GreaterOrEqual(t, rule.Count, 20, rule.Name)
	}
}

func TestDerivationsHoldAndUseEveryRule(t *testing.T) {
	model, judge := mustLoad(t, generatorModel), mustLoad(t, generatorModel)
	for _, goal := range []string{"(types () e τ)", "(types () e (int int -> int))", "(types ((f (int -> int))) e int)"} {
		terms := draw(t, model, redex.Source{Language: "L", Satisfying: goal}, 1, 60, 3)
		assert.Greater(t, distinct(terms), 30, goal)
		for _, term := range terms {
			parts, _ := term.Items()
			types, err := judge.Judge(t.Context(), "types", parts[1], parts[2])
			require.NoError(t, err)
			require.Len(t, types, 1, term.String())
			assert.Equal(t, parts[3].String(), types[0][0].String())
		}
	}
	counts, err := judge.Coverage(t.Context(), "types")
	require.NoError(t, err)
	for _, rule := range counts {
		assert.Greater(t, rule.Count, 10, rule.Pos)
	}
}

// An argument for a later clause must differ from every instance of the earlier ones.
func TestClausesAreOrdered(t *testing.T) {
	model := mustLoad(t, generatorModel)
	for _, result := range []string{"twins", "left-leaf", "fork", "single"} {
		for _, term := range draw(t, model, redex.Source{Language: "L", Satisfying: "(shape tree) = " + result}, 1, 30, 3) {
			parts, _ := term.Items()
			actual, err := model.Term(t.Context(), parts[0].String())
			require.NoError(t, err)
			assert.Equal(t, result, actual.String())
		}
	}
}

func TestDerivationsRunHostCode(t *testing.T) {
	for _, term := range draw(t, mustLoad(t, generatorModel), redex.Source{Language: "L", Satisfying: "(big-even n_1 n_2)"}, 1, 30, 2) {
		parts, _ := term.Items()
		n, _ := parts[1].Int()
		assert.Greater(t, n, int64(1))
		assert.Equal(t, fmt.Sprint(2*n), parts[2].String())
	}
}

func check(t *testing.T, model *redex.Model, source redex.Source, seed uint64, property func(redex.Term) (redex.Verdict, error)) redex.Outcome {
	t.Helper()
	generator, err := model.Generator(t.Context(), source, seed)
	require.NoError(t, err)
	outcome, err := generator.Check(t.Context(), redex.CheckOptions{Attempts: 200, Size: 4}, property)
	require.NoError(t, err)
	return outcome
}

func TestCounterexamplesAreShrunk(t *testing.T) {
	model := mustLoad(t, generatorModel)
	noConditional := func(term redex.Term) (redex.Verdict, error) {
		if strings.Contains(term.String(), "(if0 ") {
			return redex.Fails, nil
		}
		return redex.Holds, nil
	}
	for seed := range uint64(5) {
		outcome := check(t, model, redex.Source{Language: "L", Pattern: "e"}, seed, noConditional)
		assert.Equal(t, "(if0 0 0 0)", outcome.Counterexample.String(), outcome.Original.String())
		outcome = check(t, model, redex.Source{Language: "L", Satisfying: "(types () e τ)"}, seed, noConditional)
		assert.Equal(t, "(types () (if0 0 0 0) int)", outcome.Counterexample.String(), outcome.Original.String())
	}
}

func TestAnErrorIsACounterexample(t *testing.T) {
	tooBig := errors.New("too big")
	outcome := check(t, mustLoad(t, generatorModel), redex.Source{Language: "L", Pattern: "n"}, 1, func(term redex.Term) (redex.Verdict, error) {
		if n, _ := term.Int(); n > 4 {
			return redex.Holds, tooBig
		}
		return redex.Holds, nil
	})
	assert.Equal(t, "5", outcome.Counterexample.String())
	assert.ErrorIs(t, outcome.Err, tooBig)
}

func TestACheckThatTestsNothingDoesNotPass(t *testing.T) {
	vacuous := func(redex.Term) (redex.Verdict, error) { return redex.Vacuous, nil }
	assert.False(t, check(t, mustLoad(t, generatorModel), redex.Source{Language: "L", Pattern: "n"}, 1, vacuous).Passed())

	const helpers = "(define (safe? v) (if (string? v) (odd? v) #t))"
	for property, complaint := range map[string]string{
		"n (implies (string? (term n)) #f)":        "premise never held",
		"n (or (not (string? (term n))) #f)":       "premise never held",
		"n (if (not (string? (term n))) #t #f)":    "premise never held",
		"n (safe? (term n))":                       "premise never held",
		"#:satisfying (never n) #t":                "no term could be generated",
		"n (implies (even? (term n)) #t)":          "",
		"n (and (safe? (term n)) (>= (term n) 0))": "",
	} {
		report := mustLoad(t, generatorModel+helpers+"(redex-check L "+property+" #:attempts 20)").Report()
		if complaint == "" {
			assert.Empty(t, report.Failures, property)
		} else if assert.Len(t, report.Failures, 1, property) {
			assert.Contains(t, report.Failures[0].Message, complaint)
		}
	}
}

// Klein checks, mends the fault that the counterexample shows, and checks again.
func TestKleinsExampleYieldsEachFault(t *testing.T) {
	model, err := redex.Load(t.Context(), "models/klein.rkt", redex.Options{})
	require.NoError(t, err)
	shapes := map[string]string{
		"free-variable": "x", "binary-sum": "(+ n ...)", "unpaired-arguments": "((λ (x ..._!_1) e) v ..._!_1)",
		"zero-takes-both-branches": "(if0 0 e_1 e_2)", "no-count-error": "((λ (x ..._!_1) e) v ..._!_1)",
		"no-operand-error": "(+ _ ... (side-condition v (not (number? (term v)))) _ ...)", "no-operator-error": "(n v ...)",
	}
	order := []string{
		"free-variable", "binary-sum", "unpaired-arguments", "zero-takes-both-branches",
		"no-count-error", "no-operand-error", "no-operator-error",
	}
	for seed := range uint64(3) {
		for left := slices.Clone(order); ; {
			_, err := model.Eval(t.Context(), "(define current (semantics '("+strings.Join(left, " ")+"))) (define (ok? t) (decided? current t))")
			require.NoError(t, err)
			generator, err := model.Generator(t.Context(), redex.Source{Language: "Core", Pattern: "e"}, seed)
			require.NoError(t, err)
			outcome, err := generator.Check(t.Context(), redex.CheckOptions{}, func(term redex.Term) (redex.Verdict, error) {
				ok, err := model.Call(t.Context(), "ok?", term)
				if err != nil || ok.IsFalse() {
					return redex.Fails, err
				}
				return redex.Holds, nil
			})
			require.NoError(t, err)
			if len(left) == 0 {
				assert.True(t, outcome.Passed(), outcome.Counterexample.String())
				break
			}
			require.True(t, outcome.Failed, "seed %d misses %v", seed, left)
			shown := slices.IndexFunc(left, func(fault string) bool {
				matches, err := model.Match(t.Context(), "Core", shapes[fault], outcome.Counterexample)
				require.NoError(t, err)
				return matches != nil && (fault == "unpaired-arguments") == (outcome.Err != nil)
			})
			require.GreaterOrEqual(t, shown, 0, "%s shows none of %v", outcome.Counterexample, left)
			t.Logf("%s after %d attempts: %s", left[shown], outcome.Attempts, outcome.Counterexample)
			left = slices.Delete(left, shown, shown+1)
		}
	}
}
