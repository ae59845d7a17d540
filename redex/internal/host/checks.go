package host

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/redex/internal/fault"
	"github.com/schemeflow/schemeflow/redex/internal/generate"
	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/racket"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// DefaultAttempts is how many terms a check tries unless it says otherwise.
const DefaultAttempts = 1000

// A Supply is a source of random terms, with the pattern that names their parts.
type Supply struct {
	generate.Source
	pattern *pattern.Pattern // nil for the left-hand sides of rules
	visit   visit
}

func (h *Host) defineChecks() {
	h.structs.counterexample = h.DefineStruct("counterexample", "term")
	h.Define("%premise", 1, 2, h.notePremise)
	h.Define("random", 1, 1, func(a racket.Args) datum.Value {
		if a.Int(0) == 0 {
			a.Expected(0, "a positive integer")
		}
		return datum.Fixnum(h.Generator.Intn(a.Int(0)))
	})
	h.Define("default-attempt-size", 1, 1, func(a racket.Args) datum.Value { return datum.Fixnum(generate.SizeAt(a.Int(0))) })
	attempts := h.DefineParameter("default-check-attempts", &racket.Parameter{Value: datum.Fixnum(DefaultAttempts)})
	h.defineForm("%supply", func(s *site) *Syntax {
		supply, _ := s.supply(s.Form.Items[1:])
		return supply
	})
	h.defineForm("generate-term", (*site).generateTerm)
	for _, name := range []string{"redex-check", "check-reduction-relation", "check-metafunction"} {
		h.reachesTests[name] = true
		h.defineForm(name, func(s *site) *Syntax { return s.check(attempts) })
	}
}

// supply reads LANGUAGE PATTERN, LANGUAGE #:satisfying GOAL [= PATTERN] or
// #:source RULES. It returns an expression for a *Supply, and the other operands.
func (s *site) supply(operands []*Syntax) (expression *Syntax, rest []*Syntax) {
	expand.Require(s.Form, len(operands) >= 2, "a language and a pattern")
	if operands[0].Name() == "#:source" {
		return s.run(func(v visit) datum.Value { return box(&Supply{Source: leftSides(v.Args, 0, nil)}) }, operands[1]), operands[2:]
	}
	if operands[1].Name() != "#:satisfying" {
		compile := s.pattern(s.capture(operands[1]))
		return s.run(func(v visit) datum.Value {
			return box(&Supply{generate.Matches{Pattern: compile(v), Env: &v.Env.Env}, compile(v), v})
		}, operands[0]), operands[2:]
	}
	expand.Require(s.Form, len(operands) >= 3, "a judgment after #:satisfying")
	form, cache := s.capture(operands[2]), compiled[*generate.Goal]{}
	var result *syntax.Form
	if rest = operands[3:]; len(rest) >= 2 && rest[0].Name() == "=" {
		result, rest = s.capture(rest[1]), rest[2:]
	}
	return s.run(func(v visit) datum.Value {
		language := languageArg(v.Args, 0)
		goal := cache.get(v, func() *generate.Goal { return generate.NewGoal(language, form, result, v.Env) })
		return box(&Supply{goal.In(&v.Env.Env), goal.Pattern, v})
	}, operands[0]), rest
}

// ProcedureSource returns the source of what a procedure returns, other than #f.
func (h *Host) ProcedureSource(procedure datum.Value) generate.Procedure {
	return func(g *generate.Generator) *term.Term {
		defer func(own *generate.Generator) { h.Generator = own }(h.Generator)
		h.Generator = g
		if value := h.Apply(procedure); value != datum.False {
			return h.Term(value)
		}
		return nil
	}
}

// leftSides returns the source for argument i, a relation or a metafunction.
func leftSides(a racket.Args, i int, within generate.Source) *generate.LeftSides {
	if f, ok := Unbox[*rules.Metafunction](a.Values[i]); ok {
		return generate.MetafunctionSides(f, within)
	}
	return generate.RelationSides(RelationArg(a, i), within)
}

// options returns keyword operands as an expression for a list of arguments.
func (s *site) options(operands []*Syntax) *Syntax {
	// We have no enumerator, so the choice between it and random terms is void.
	plain, keyed := keywords(operands, "#:ad-hoc", "#:in-order")
	for _, ignored := range []string{"#:enum", "#:uniform-at-random", "#:retries", "#:keep-going?"} {
		delete(keyed, ignored)
	}
	for _, name := range slices.Sorted(maps.Keys(keyed)) {
		plain = append(plain, s.Constant(datum.Intern(name)), keyed[name])
	}
	return s.Call("list", plain...)
}

func (s *site) generateTerm() *Syntax {
	h := s.host
	supply, rest := s.supply(s.Operands(2, "LANGUAGE PATTERN SIZE"))
	return s.Invoke(h.Procedure("generate-term", 2, 2, func(a racket.Args) datum.Value {
		supply, _ := Unbox[*Supply](a.Values[0])
		generator := func(a racket.Args) datum.Value {
			a, keyed := a.Keywords("#:attempt-num")
			size, attempt := a.Exactly(1).Int(0), intOption(a, keyed, "#:attempt-num", 1)
			if t := supply.Generate(h.Generator, size, attempt); t != nil {
				return h.Datum(t)
			}
			if _, isGoal := supply.Source.(*generate.Goal); !isGoal {
				a.Reject("found no term that meets the pattern's conditions")
			}
			return datum.False
		}
		if args := a.List(1); len(args) > 0 {
			return generator(racket.Args{Name: a.Name, Values: args})
		}
		return h.Procedure(a.Name, 1, racket.Variadic, generator)
	}), supply, s.options(rest))
}

func intOption(a racket.Args, keyed map[string]datum.Value, name string, otherwise int) int {
	if keyed[name] == nil {
		return otherwise
	}
	return racket.Args{Name: a.Name + " " + name, Values: []datum.Value{keyed[name]}}.Int(0)
}

// check expands redex-check, check-reduction-relation and check-metafunction.
func (s *site) check(defaultAttempts *racket.Parameter) *Syntax {
	h, name, operands := s.host, s.Form.Head(), s.Operands(2, "... PROPERTY")
	if name != "redex-check" {
		operands = append([]*Syntax{expand.Symbol(s.Form.Pos, "#:source")}, operands...)
	}
	supply, rest := s.supply(operands)
	for len(rest) > 0 && rest[0].Name() == "#:ad-hoc" {
		rest = rest[1:]
	}
	expand.Require(s.Form, len(rest) > 0, "a property to check")
	property, callee := h.markPremise(rest[0], ""), cmp.Or(rest[0].Head(), rest[0].Name())
	if name == "redex-check" {
		property = s.inScope(property)
	}
	return s.Invoke(h.Procedure(name, 3, 3, func(a racket.Args) datum.Value {
		supply, _ := Unbox[*Supply](a.Values[0])
		c := modelCheck{Host: h, pos: s.Form.Pos, supply: supply, property: a.Values[1], callee: callee}
		return c.run(racket.Args{Name: name, Values: a.List(2)}, defaultAttempts.Value)
	}), supply, property, s.options(rest[1:]))
}

// A modelCheck is one run of a check that a model asks for.
type modelCheck struct {
	*Host
	pos      cps.Pos
	supply   *Supply
	property datum.Value
	callee   string // the procedure that the property calls, if it is just a call
}

func (c modelCheck) run(a racket.Args, defaultAttempts datum.Value) datum.Value {
	a, keyed := a.Keywords("#:attempts", "#:source", "#:print?", "#:attempt-size", "#:prepare")
	a.Exactly(0)
	keyed["#:attempts"] = cmp.Or(keyed["#:attempts"], defaultAttempts)
	check := generate.Check{Source: c.supply.Source, Property: c.verdict}
	check.Attempts = cmp.Or(c.options.Attempts, intOption(a, keyed, "#:attempts", 0))
	if sides, ok := check.Source.(*generate.LeftSides); ok {
		check.Attempts = min(check.Attempts, math.MaxInt32) * sides.Count()
	} else if source := keyed["#:source"]; source != nil {
		check.Source = leftSides(racket.Args{Name: a.Name, Values: []datum.Value{source}}, 0, check.Source)
	}
	if size := keyed["#:attempt-size"]; size != nil {
		check.Size = func(attempt int) int {
			return racket.Args{Name: "#:attempt-size", Values: []datum.Value{c.Apply(size, datum.Fixnum(attempt))}}.Int(0)
		}
	}
	if prepare := keyed["#:prepare"]; prepare != nil {
		check.Source = generate.Prepared{Source: check.Source, Prepare: func(t *term.Term) *term.Term { return c.Term(c.Apply(prepare, c.Datum(t))) }}
	}
	outcome := c.Generator.Run(check)
	c.Tally.Checks++
	quiet := keyed["#:print?"] == datum.False
	if quiet && outcome.Counterexample != nil { // the model asked to be told, and will judge
		if outcome.Err != nil {
			fault.Raise(&checkError{outcome.Counterexample, outcome.Err})
		}
		return c.structs.counterexample.New(c.Datum(outcome.Counterexample))
	}
	complaint := c.complaint(outcome)
	c.record(c.pos, a.Name, complaint)
	if quiet {
		return datum.Bool(complaint == "")
	}
	if complaint == "" {
		c.Emit(fmt.Sprintf("%s: %s: no counterexample in %s%s\n", c.pos, a.Name, attempts(outcome.Attempts), tested(outcome)))
	}
	return racket.Void
}

// checkError is what a property raised on a term.
type checkError struct {
	term *term.Term
	err  error
}

func (e *checkError) Error() string { return "checking " + e.term.Brief() + ": " + e.err.Error() }
func (e *checkError) Unwrap() error { return e.err }

func attempts(n int) string {
	if n == 1 {
		return "1 attempt"
	}
	return fmt.Sprintf("%d attempts", n)
}

func tested(outcome generate.Outcome) string {
	if outcome.Tested == outcome.Attempts {
		return ""
	}
	return fmt.Sprintf(", of which %d met the premise", outcome.Tested)
}

func (c modelCheck) complaint(o generate.Outcome) string {
	run := fmt.Sprintf("%s (seed %d)", attempts(o.Attempts), c.options.Seed)
	switch {
	case o.Counterexample != nil:
		text := "counterexample after " + run + "\n  " + o.Counterexample.String()
		if o.Err != nil {
			text += "\n  raises: " + c.explain(o.Err).Error()
		}
		if o.Original != o.Counterexample {
			text += "\n  shrunk from: " + o.Original.Brief()
		}
		return text
	case o.Attempts > 0 && o.Generated == 0:
		text := "nothing was tested: no term could be generated in " + run
		if goal, ok := c.supply.Source.(*generate.Goal); ok && goal.Failure != nil {
			text += "\n  the last error: " + c.explain(goal.Failure).Error()
		}
		return text
	case o.Attempts > 0 && o.Tested == 0:
		return "nothing was tested: the property's premise never held in " + run
	}
	return ""
}

func (c modelCheck) verdict(t *term.Term) generate.Verdict {
	p, v := c.supply.pattern, c.supply.visit
	if p == nil {
		return c.judge(c.property, c.Datum(t), c.callee)
	}
	frames := p.All(t, &v.Env.Env)
	if frames == nil {
		fault.Raisef(c.pos, "a generated term is outside the pattern: %s", p.Explain(t))
	}
	overall := generate.Vacuous
	for _, frame := range frames {
		switch c.judge(c.property, v.within(p.Scope, frame), c.callee) {
		case generate.Fails:
			return generate.Fails
		case generate.Holds:
			overall = generate.Holds
		case generate.Vacuous:
		}
	}
	return overall
}
