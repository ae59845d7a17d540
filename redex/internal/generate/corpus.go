package generate

import (
	"cmp"

	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A corpus holds the terms of one source that are worth mutating.
type corpus struct {
	byFeature map[rules.Feature]*witness
	witnesses []*witness
	tried     map[uint64]bool // the hashes of the mutants so far
	// largest is the size of the largest fresh term. No mutant exceeds it, so
	// that the size that a check asks for still means something.
	largest int
}

// A witness is the smallest term that has shown some feature.
type witness struct {
	term *term.Term
	// effort is the ticks of the attempts that showed the feature or mutated its witness.
	effort int
}

func newCorpus() *corpus {
	return &corpus{byFeature: map[rules.Feature]*witness{}, tried: map[uint64]bool{}}
}

// learn credits a term with what the model did on it.
func (c *corpus) learn(t *term.Term, features []rules.Feature, ticks int) {
	for _, feature := range features {
		w := c.byFeature[feature]
		if w == nil {
			w = &witness{term: t}
			c.byFeature[feature], c.witnesses = w, append(c.witnesses, w)
		}
		if w.effort += ticks; t.Size() <= w.term.Size() {
			w.term = t
		}
	}
}

// admits reports whether a mutant is new and not too large, and notes that now it has been tried.
func (c *corpus) admits(t *term.Term) bool {
	if t.Size() > c.largest || c.tried[t.Hash()] {
		return false
	}
	const mostRemembered = 1 << 20
	if len(c.tried) == mostRemembered {
		clear(c.tried)
	}
	c.tried[t.Hash()] = true
	return true
}

// pick weighs effort by size, since an edit of a small term is likelier to matter.
func (c *corpus) pick(g *Generator) *witness {
	return leastOf(g, c.witnesses, func(w *witness) float64 { return float64(w.effort) * float64(w.term.Size()) })
}

// leastOf returns the least of a few random items, which favours the low without starving the rest.
func leastOf[T any, M cmp.Ordered](g *Generator, items []T, measure func(T) M) T {
	const rivals = 3
	best := items[g.Intn(len(items))]
	for range rivals {
		if item := items[g.Intn(len(items))]; measure(item) < measure(best) {
			best = item
		}
	}
	return best
}
