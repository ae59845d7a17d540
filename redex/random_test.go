package redex_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/redex"
)

var (
	randomModels = flag.Int("models", 20, "how many random models TestRandomModelsAgreeWithRacket compares")
	firstModel   = flag.Uint64("first-model", 0, "the seed of the first of them")
)

const randomModelHeader = `#lang racket/base
(require redex/reduction-semantics racket/list)
(define (plain t) (cond [(list? t) (map plain t)] [(equal? t (term hole)) 'hole] [else t]))
(define (bindings m) (plain (map bind-exp (sort (match-bindings m) symbol<? #:key bind-name))))
`

// A question is host code for a list of answers, given a term t.
type question struct {
	label, answers string
	// source gives terms that the question has answers for.
	source redex.Source
}

// randomModel returns a model that prints its answers to some questions about some terms.
func randomModel(t *testing.T, seed uint64) string {
	t.Helper()
	w := &modelWriter{Rand: rand.New(rand.NewPCG(seed, 1))}
	text := randomModelHeader + w.languages() + w.metafunctions() + w.judgments() + w.relations()
	questions := []question{
		{"e", "(list (redex-match? L e t) (not (redex-match? M e t)))", redex.Source{Language: "M", Pattern: "e"}},
		{"f", "(list (plain (term (f ,t))))", redex.Source{Rules: "f"}},
		{"g", "(list (plain (term (g ,t))))", redex.Source{Rules: "g"}},
		{"j", "(plain (judgment-holds (j ,t any) any))", redex.Source{Language: "L", Satisfying: "(j any_1 any_2)"}},
		{"k", "(plain (judgment-holds (k ,t any) any))", redex.Source{Language: "M", Satisfying: "(k any_1 any_2)"}},
		{"r", "(plain (apply-reduction-relation r t))", redex.Source{Rules: "r"}},
		{"s", "(plain (apply-reduction-relation s t))", redex.Source{Rules: "s"}},
	}
	for range 3 {
		w.beginRule()
		pattern := w.pattern(2+w.IntN(2), 0, false)
		matches := "(remove-duplicates (map bindings (or (redex-match L " + pattern + " t) '())))"
		questions = append(questions, question{pattern, matches, redex.Source{Language: "L", Pattern: pattern}})
	}
	model, err := loadText(t, text)
	require.NoError(t, err, text)
	var terms []redex.Term
	for _, q := range questions {
		terms = append(terms, smallTerms(t, model, q.source, seed)...)
	}
	// Each question is asked of every term, and so also of many that nearly suit it.
	text += fmt.Sprintf("(for ([t '%s])\n", redex.List(terms...))
	for _, q := range questions {
		text += printAnswerLines(q.label, q.answers) + "\n"
	}
	return text + ")"
}

// smallTerms returns a few terms of a source or, where it gives calls, their inputs.
func smallTerms(t *testing.T, model *redex.Model, source redex.Source, seed uint64) (terms []redex.Term) {
	t.Helper()
	const tries, maxLength = 6, 50
	generator, err := model.Generator(t.Context(), source, seed)
	require.NoError(t, err)
	for try := range tries {
		term, found, err := generator.Next(t.Context(), 1+try%2)
		require.NoError(t, err)
		if !found {
			continue
		}
		if items, _ := term.Items(); source.Satisfying != "" {
			term = items[1]
		} else if source.Rules == "f" || source.Rules == "g" {
			term = items[0]
		}
		if text := term.String(); len(text) < maxLength && !strings.Contains(text, "hole") {
			terms = append(terms, term)
		}
	}
	return terms
}

// printAnswerLines returns host code that prints a line with a label, and then each answer after a tab.
func printAnswerLines(label, answers string) string {
	return `(begin (printf "answer ~s" (list ` + strconv.Quote(label) + ` t))
  (for ([answer (with-handlers ([exn:fail? (λ (e) (list 'raises (exn-message e)))]) ` + answers + `)]) (printf "\t~s" answer))
  (newline))`
}

// agree allows for the known differences: the wording of an error, the order of
// the answers, that Redex repeats a match for each way of parsing a term, and
// that its matcher trips over some nested and named ellipses.
func agree(ourLine, theirLine string) bool {
	if strings.Contains(theirLine, "matcher.rkt: invariant broken") || strings.Contains(theirLine, "lookup-binding: didn't find '...") {
		return true
	}
	ours, theirs := strings.Split(ourLine, "\t"), strings.Split(theirLine, "\t")
	if slices.Contains(ours, "raises") || slices.Contains(theirs, "raises") {
		return slices.Contains(ours, "raises") == slices.Contains(theirs, "raises")
	}
	set := func(answers []string) []string { return slices.Compact(slices.Sorted(slices.Values(answers))) }
	return slices.Equal(set(ours), set(theirs)) && len(ours) <= len(theirs)
}

// runEach is a Racket program that runs each file on its command line.
const runEach = `(for ([file (current-command-line-arguments)])
	(with-handlers ([exn:fail? (λ (e) (printf "rejected: ~a\n" (exn-message e)))]) (dynamic-require (list 'file file) #f))
	(printf "end of model\n"))`

func TestRandomModelsAgreeWithRacket(t *testing.T) {
	needRacket(t)
	t.Parallel()
	var paths []string
	for i := range *randomModels {
		paths = append(paths, scratchFile(t, randomModel(t, *firstModel+uint64(i))))
	}
	outputs := strings.Split(racket(t, append([]string{"-n", "-l", "racket/base", "-e", runEach, "--"}, paths...)...), "end of model\n")
	compared, informative := 0, 0
	for i, path := range paths {
		output, _ := runTests(t, path)
		ours, theirs := answerLines(output), answerLines(outputs[i])
		var differences []string
		for line := range min(len(ours), len(theirs)) {
			if !agree(ours[line], theirs[line]) {
				differences = append(differences, "  ours: "+ours[line]+"\nRacket: "+theirs[line])
			}
			if compared++; strings.Contains(ours[line], "\t") && !strings.Contains(ours[line], "\traises") {
				informative++
			}
		}
		if len(ours) != len(theirs) {
			differences = append(differences, outputs[i])
		}
		if differences != nil {
			definitions, _, _ := strings.Cut(strings.TrimPrefix(readFile(t, path), randomModelHeader), "(for ([t")
			t.Errorf("model %d differs %d times:\n%s\n%s", *firstModel+uint64(i), len(differences), differences[0], definitions)
		}
	}
	t.Logf("%d answers, of which %d are neither empty nor an error", compared, informative)
	assert.Greater(t, informative, compared/5)
}
