package redex_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/redex"
)

const patternLanguage = `#lang racket
(require redex/reduction-semantics)
(define-language L (e ::= x n (e ...)) (x ::= a b) (n ::= 0 1) (E ::= hole (x ... E e ...)))
(define (plain t) (cond [(list? t) (map plain t)] [(equal? t (term hole)) 'hole] [else t]))
(define (bindings m) (plain (map bind-exp (sort (match-bindings m) symbol<? #:key bind-name))))
`

// randomPattern returns a well-formed pattern of L that stands under depth ellipses.
func randomPattern(random *rand.Rand, size, depth int) string {
	// A name must always be under the same number of ellipses, so that is in it.
	name := func(stem string) string { return fmt.Sprintf("%s_%dd%d", stem, random.IntN(2), depth) }
	if size == 0 || random.IntN(4) == 0 {
		return []string{"a", "_", name("x"), name("n"), name("e"), name("e"), fmt.Sprint("x_!_", depth)}[random.IntN(7)]
	}
	switch random.IntN(8) {
	case 0:
		return "(in-hole " + name("E") + " " + randomPattern(random, size-1, depth) + ")"
	case 1:
		return fmt.Sprintf("(name whole%dd%d %s)", size, depth, randomPattern(random, size-1, depth))
	}
	items := make([]string, 1+random.IntN(3))
	for i := range items {
		if random.IntN(2) == 0 {
			items[i] = randomPattern(random, size-1, depth)
		} else {
			items[i] = randomPattern(random, size-1, depth+1) + []string{" ...", " ...", " " + name("...")}[random.IntN(3)]
		}
	}
	return "(" + strings.Join(items, " ") + ")"
}

// Each pattern is tried on terms that were made for it, which tests the
// generator too, and on those made for the pattern before.
func TestRandomPatternsMatchAsInRacket(t *testing.T) {
	const patterns, termsEach, maxLength = 60, 6, 60
	model, random := mustLoad(t, patternLanguage), rand.New(rand.NewPCG(1, 1))
	var driver strings.Builder
	var previous []redex.Term
	for i := range patterns {
		pattern := randomPattern(random, 2+i%2, 0)
		generator, err := model.Generator(t.Context(), redex.Source{Language: "L", Pattern: pattern}, uint64(i))
		require.NoError(t, err)
		var terms []redex.Term
		for range termsEach {
			term, found, err := generator.Next(t.Context(), 1)
			require.NoError(t, err)
			if found && len(term.String()) < maxLength && !strings.Contains(term.String(), "hole") {
				terms = append(terms, term)
			}
		}
		matches := "(remove-duplicates (map bindings (or (matcher t) '())))"
		fmt.Fprintf(&driver, "(let ([matcher (redex-match L %s)]) (for ([t '%s]) %s))\n",
			pattern, redex.List(append(previous, terms...)...), printAnswers(fmt.Sprintf("(list %q t)", pattern), matches))
		previous = terms
	}
	path := scratchFile(t, patternLanguage+driver.String())
	theirs := answerLines(racket(t, path))
	output, _ := runTests(t, path)
	ours := answerLines(output)
	require.Len(t, ours, len(theirs))
	require.Greater(t, len(ours), patterns*termsEach)
	for i := range ours {
		if !strings.HasSuffix(theirs[i], " raises") { // Redex itself trips over some nested named ellipses
			assert.Equal(t, theirs[i], ours[i])
		}
	}
}
