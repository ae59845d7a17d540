package generate

import (
	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A guide steers a long check by coverage. It keeps the smallest term that has
// shown each feature of the model's behaviour, and mutates those whose features
// are rare. A fault that needs several rare things at once is so reached a step at a time.
//
// Mutants get half of the work and no more, since fresh terms find shallow faults sooner.
type guide struct {
	engine *rules.Engine
	trace  *rules.Trace // nil until the check is long
	// corpora has one for each pattern that terms are drawn for: a procedure may choose among several.
	corpora                                map[*pattern.Pattern]*corpus
	freshAttempts, freshTicks, mutantTicks int

	// The term that the present attempt drew, its corpus, and its parent if it is a mutant.
	drawn  *term.Term
	corpus *corpus
	parent *witness
}

// guidedAttempt is the attempt from which a check is guided. Until then, fresh terms are news enough.
const guidedAttempt = 200

func newGuide(engine *rules.Engine) *guide {
	return &guide{engine: engine, corpora: map[*pattern.Pattern]*corpus{}}
}

// allowance bounds the ticks for a mutant. Mutation is good at finding terms on
// which a property never ends, and a check should not hang for having looked harder.
func (u *guide) allowance() int {
	const least, timesTheMean = 2000, 50
	return least + timesTheMean*u.freshTicks/u.freshAttempts
}

// attempt makes a term and judges it. The term is nil if there was none, or if it was given up.
func (u *guide) attempt(g *Generator, check Check, number int) (t *term.Term, verdict Verdict, err error) {
	if number == guidedAttempt {
		u.trace = rules.NewTrace()
	}
	defer func(outer *rules.Trace) { u.engine.Trace = outer }(u.engine.Trace)
	u.engine.Trace, u.drawn, u.parent = u.trace, nil, nil
	start := u.engine.Ticks()
	t = u.generate(g, check, number)
	judge := func() { verdict, err = g.judge(check, t) }
	switch {
	case t == nil:
	case u.parent == nil:
		judge()
	case !u.engine.Within(u.allowance(), judge):
		t = nil
	}
	ticks := u.engine.Ticks() - start
	if u.parent == nil {
		u.freshAttempts, u.freshTicks = u.freshAttempts+1, u.freshTicks+ticks
	} else {
		u.parent.effort, u.mutantTicks = u.parent.effort+ticks, u.mutantTicks+ticks
	}
	if t != nil && u.drawn != nil {
		u.corpus.learn(u.drawn, u.trace.Features(), ticks)
	}
	return t, verdict, err
}

// generate steers only the attempt's term, and not those that the property may generate for itself.
func (u *guide) generate(g *Generator, check Check, number int) *term.Term {
	defer func(outer *guide) { g.guide = outer }(g.guide)
	if g.guide = nil; u.trace != nil {
		g.guide = u
	}
	return check.Source.Generate(g, check.Size(number), number)
}

// draw returns a fresh term of a source. The first draw of a guided attempt may
// be a mutant of an earlier one instead.
func (g *Generator) draw(source Source, p *pattern.Pattern, fresh func() *term.Term) *term.Term {
	u := g.guide
	if u == nil || u.drawn != nil {
		return fresh()
	}
	if u.corpora[p] == nil {
		u.corpora[p] = newCorpus()
	}
	u.corpus = u.corpora[p]
	if len(u.corpus.witnesses) > 0 && u.mutantTicks < u.freshTicks {
		parent, start := u.corpus.pick(g), u.engine.Ticks()
		var mutant *term.Term
		if u.engine.Within(u.allowance(), func() { mutant = g.mutant(parent.term, u.corpus, source) }) && mutant != nil {
			u.drawn, u.parent = mutant, parent
			return mutant
		}
		parent.effort += u.engine.Ticks() - start
	}
	if u.drawn = fresh(); u.drawn != nil {
		u.corpus.largest = max(u.corpus.largest, u.drawn.Size())
	}
	return u.drawn
}
