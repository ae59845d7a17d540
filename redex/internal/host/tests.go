package host

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/redex/internal/racket"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// results counts Redex's own tests since the last test-results.
type results struct{ run, failed int }

// A test returns why it fails, or "".
type test func(a racket.Args) string

// record counts a test, which fails if there is a complaint.
func (h *Host) record(pos cps.Pos, name, complaint string) {
	h.Tally.Tests++
	if complaint != "" {
		h.Tally.Failures = append(h.Tally.Failures, Note{pos, name + ": " + complaint})
	}
}

// testOf returns an expression that runs a test on the values of the operands.
// An error in them fails this test only.
func (h *Host) testOf(u racket.Use, run test, operands ...*Syntax) *Syntax {
	name := u.Form.Head()
	return u.Invoke(h.Procedure(name, 1, 1, func(a racket.Args) datum.Value {
		var complaint string
		thunk := a.Values[0]
		if err := h.Engine.Try(func() {
			values, _ := datum.Items(h.Apply(thunk))
			complaint = run(racket.Args{Name: name, Values: values})
		}); err != nil {
			complaint = h.explain(err).Error()
		}
		h.record(u.Form.Pos, name, complaint)
		if strings.HasPrefix(name, "test-") && name != "test-true" && name != "test-false" { // those two are RackUnit's
			if h.results.run++; complaint != "" {
				h.results.failed++
			}
		}
		return racket.Void
	}), u.Thunk(u.Call("list", operands...)))
}

func (h *Host) defineTest(name, usage string, run test) {
	h.reachesTests[name] = true
	least := len(strings.Fields(usage))
	h.DefineMacro(name, func(u racket.Use) *Syntax { return h.testOf(u, run, u.Operands(least, usage)...) })
}

func (h *Host) defineTests() {
	h.defineTest("test-equal", "ACTUAL EXPECTED", h.testEqual)
	h.defineTest("test-->", "RELATION TERM", h.testStep)
	h.defineTest("test-->>", "RELATION TERM", h.testNormalForms)
	h.defineTest("test-->>∃", "RELATION TERM GOAL", h.testReaches)
	h.defineTest("test-->>E", "RELATION TERM GOAL", h.testReaches)
	for name, expected := range map[string]datum.Bool{"test-true": true, "test-false": false} {
		h.defineTest(name, "NAME VALUE", func(a racket.Args) string {
			if a.Values[1] == datum.Value(expected) {
				return ""
			}
			return "expected " + h.Write(expected) + ", got " + h.Write(a.Values[1])
		})
	}
	h.defineTest("test-predicate", "PREDICATE VALUE", h.testPredicate)
	for name, expected := range map[string]bool{"test-match": true, "test-no-match": false} {
		h.reachesTests[name] = true
		h.defineForm(name, func(s *site) *Syntax { return s.testMatch(expected) })
	}
	h.reachesTests["test-judgment-holds"] = true
	h.defineForm("test-judgment-holds", (*site).testJudgment)
	h.Define("test-results", 0, 0, func(racket.Args) datum.Value {
		h.Emit(h.results.String() + "\n")
		h.results = results{}
		return racket.Void
	})
	h.cacheAll = h.DefineParameter("current-cache-all?", &racket.Parameter{Value: datum.False})
	h.defineRackUnit()
}

// String words the counts as Redex does, so that the two outputs can be compared.
func (r results) String() string {
	switch {
	case r.run == 0:
		return "No tests run."
	case r.failed == 1:
		return fmt.Sprintf("1 test failed (out of %d total).", r.run)
	case r.failed > 1:
		return fmt.Sprintf("%d tests failed (out of %d total).", r.failed, r.run)
	case r.run == 1:
		return "One test passed."
	case r.run == 2:
		return "Both tests passed."
	}
	return fmt.Sprintf("All %d tests passed.", r.run)
}

// equivalence returns a test's #:equiv, or else default-equiv.
func (h *Host) equivalence(keyed map[string]datum.Value) func(actual, expected *term.Term) bool {
	procedure := cmp.Or(keyed["#:equiv"], h.defaultEquiv.Value)
	return func(a, b *term.Term) bool { return racket.IsTrue(h.Apply(procedure, h.Datum(a), h.Datum(b))) }
}

func mismatch(actual, expected []*term.Term) string {
	lines := []string{"the results differ"}
	for _, side := range []struct {
		label string
		terms []*term.Term
	}{{"expected", expected}, {"  actual", actual}} {
		for _, t := range side.terms {
			lines = append(lines, side.label+": "+t.String())
		}
		if len(side.terms) == 0 {
			lines = append(lines, side.label+": nothing")
		}
	}
	return strings.Join(lines, "\n  ")
}

func (h *Host) testEqual(a racket.Args) string {
	a, keyed := a.Keywords("#:equiv")
	return h.compareTerms([]*term.Term{h.Term(a.Exactly(2).Values[0])}, a.Values[1:], keyed)
}

// compareTerms compares as sets.
func (h *Host) compareTerms(actual []*term.Term, values []datum.Value, keyed map[string]datum.Value) string {
	same, expected := h.equivalence(keyed), h.Term(datum.List(values...)).Items()
	unexpected := func(a *term.Term) bool {
		return !slices.ContainsFunc(expected, func(e *term.Term) bool { return same(a, e) })
	}
	missing := func(e *term.Term) bool {
		return !slices.ContainsFunc(actual, func(a *term.Term) bool { return same(a, e) })
	}
	if slices.ContainsFunc(actual, unexpected) || slices.ContainsFunc(expected, missing) {
		return mismatch(actual, expected)
	}
	return ""
}

func (h *Host) relationAndTerm(a racket.Args) (*rules.Relation, *term.Term) {
	if len(a.Values) < 2 {
		a.Reject("expected a relation and a term")
	}
	return RelationArg(a, 0), h.Term(a.Values[1])
}

func (h *Host) testStep(a racket.Args) string {
	a, keyed := a.Keywords("#:equiv")
	actual := successors(h.relationAndTerm(a))
	return h.compareTerms(actual, a.Values[2:], keyed)
}

func (h *Host) testNormalForms(a racket.Args) string {
	given := len(a.Values)
	a.Values = slices.DeleteFunc(a.Values, func(v datum.Value) bool { return v == datum.Intern("#:cycles-ok") })
	cyclesOK := len(a.Values) < given
	a, keyed := a.Keywords("#:equiv", "#:pred")
	relation, start := h.relationAndTerm(a)
	var search rules.Search
	var rejected *term.Term
	if holds := h.predicate(keyed["#:pred"]); holds != nil {
		search.Done = func(t *term.Term) bool {
			if !holds(t) {
				rejected = t
			}
			return rejected != nil
		}
	}
	graph := relation.Explore([]*term.Term{start}, search)
	if rejected != nil {
		return "#:pred fails on " + rejected.String()
	}
	// When Redex remembers every term, it only notices a step back to the first.
	if !cyclesOK && (graph.ReturnsToRoot() || !racket.IsTrue(h.cacheAll.Value) && graph.HasCycle()) {
		return "the reduction graph of " + start.Brief() + " has a cycle"
	}
	return h.compareTerms(graph.Ends(), a.Values[2:], keyed)
}

func (h *Host) testReaches(a racket.Args) string {
	a, keyed := a.Keywords("#:steps")
	relation, start := h.relationAndTerm(a.Exactly(3))
	goal := h.Term(a.Values[2])
	isGoal := func(t *term.Term) bool { return h.equivalence(nil)(t, goal) }
	if a.Values[2].Kind() == datum.KindProcedure {
		isGoal = h.predicate(a.Values[2])
	}
	most := 1000
	if steps, ok := keyed["#:steps"].(datum.Fixnum); ok {
		most = int(steps)
	} else if keyed["#:steps"] != nil { // +inf.0
		most = math.MaxInt
	}
	if !relation.Reaches(start, most, isGoal) {
		return fmt.Sprintf("%s does not reach %s", start.Brief(), goal.Brief())
	}
	return ""
}

func (h *Host) testPredicate(a racket.Args) string {
	if !racket.IsTrue(h.Apply(a.Values[0], a.Values[1])) {
		return "the predicate does not hold of " + h.Write(a.Values[1])
	}
	return ""
}

// complaintOf is the test whose one operand has already worked out the complaint.
func complaintOf(a racket.Args) string { return a.Text(0) }

func (s *site) testMatch(expected bool) *Syntax {
	operands := s.Operands(3, "LANGUAGE PATTERN TERM")
	compile := s.pattern(s.capture(operands[1]))
	return s.host.testOf(s.Use, complaintOf, s.run(func(v visit) datum.Value {
		switch p, t := compile(v), s.host.Term(v.operand(1)); {
		case p.Accepts(t, &v.Env.Env) == expected:
			return datum.NewString("")
		case expected:
			return datum.NewString(p.Explain(t))
		default:
			return datum.NewString(t.Brief() + " matches " + p.String())
		}
	}, operands[0], operands[2]))
}

func (s *site) testJudgment() *Syntax {
	judgment := s.Operands(1, "JUDGMENT")[0]
	if judgment.Name() != "" {
		complaint := s.Constant(datum.NewString("the derivation does not follow the rules of " + judgment.Name()))
		return s.host.testOf(s.Use, complaintOf, s.Call("if", s.judgmentHolds(), s.Constant(datum.NewString("")), complaint))
	}
	query := s.query(judgment, nil)
	return s.host.testOf(s.Use, complaintOf, s.run(func(v visit) datum.Value {
		if query(v).Holds(&v.Env.Env) {
			return datum.NewString("")
		}
		inputs, conclusions := query(v).Outcomes(&v.Env.Env)
		if conclusions == nil {
			return datum.NewString(judgment.Head() + " has no derivation for the inputs " + inputs.Brief())
		}
		complaint := "no derivation has matching outputs"
		for _, conclusion := range conclusions {
			complaint += "\n  derived: " + conclusion.Brief()
		}
		return datum.NewString(complaint)
	}))
}
