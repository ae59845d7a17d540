// Package generate makes random terms and searches among them for
// counterexamples, which it shrinks.
//
// Terms come from grammars as in Klein's "Experience with Randomized Testing in
// Programming Language Metatheory", and from judgment forms and metafunctions as
// in Fetscher's "Automated Testing for Operational Semantics".
package generate

import (
	"math"
	"math/rand/v2"

	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A Generator is a seeded stream of random terms.
type Generator struct {
	engine        *rules.Engine
	random        *rand.Rand
	source, start *rand.PCG

	// What is known of the model's grammars and rules.
	heights    map[*pattern.NonTerminal]*heights
	lengthTies map[*pattern.Pattern][]int
	clauses    map[*rules.Clause]clauseFacts
	relations  setRelations

	guide *guide // nil unless a guided check is making its term

	// The state of the term being made.
	attempt   int
	budget    int                          // lists that may yet be made before it must end
	names     []*term.Term                 // variables used so far
	preferred map[*pattern.NonTerminal]int // nil if no production is preferred
}

// New returns a generator whose output depends only on the seed and the calls made.
func New(engine *rules.Engine, seed uint64) *Generator {
	source := rand.NewPCG(seed, seed)
	return &Generator{
		engine:     engine,
		random:     rand.New(source),
		source:     source,
		start:      rand.NewPCG(seed, seed),
		heights:    map[*pattern.NonTerminal]*heights{},
		lengthTies: map[*pattern.Pattern][]int{},
		clauses:    map[*rules.Clause]clauseFacts{},
	}
}

// Used reports whether it has made any random choice.
func (g *Generator) Used() bool { return *g.source != *g.start }

const (
	listBudget = 2000
	// From this attempt on, every other term prefers one production of each non-terminal.
	preferenceAttempt = 100
)

// begin starts a term. Later attempts have longer sequences and odder atoms.
func (g *Generator) begin(attempt int) {
	g.engine.Tick()
	if g.guide != nil {
		g.guide.trace.Reset() // what an abandoned try did says nothing of the term
	}
	g.attempt, g.budget, g.names, g.preferred = attempt, listBudget, g.names[:0], nil
	if attempt >= preferenceAttempt && g.oneIn(2) {
		g.preferred = map[*pattern.NonTerminal]int{}
	}
}

// SizeAt returns the default bound on a term's height at an attempt.
func SizeAt(attempt int) int { return int(math.Log(float64(attempt+1))/math.Log(5)) + 1 }

// Intn returns a number below n.
func (g *Generator) Intn(n int) int { return g.random.IntN(n) }

func (g *Generator) oneIn(n int) bool { return g.random.IntN(n) == 0 }

// geometric returns a natural number with the given mean.
func (g *Generator) geometric(mean float64) int {
	return int(g.random.ExpFloat64() / math.Log1p(1/mean))
}

// growth rises from 1 with the logarithm of the attempt.
func (g *Generator) growth() float64 { return 1 + math.Log10(float64(g.attempt+1))/2 }
