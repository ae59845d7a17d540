package host

import (
	"slices"

	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/racket"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

func is[T comparable](a racket.Args) datum.Value {
	_, ok := Unbox[T](a.Values[0])
	return datum.Bool(ok)
}

func (h *Host) defineProcedures() {
	h.Define("compiled-lang?", 1, 1, is[*pattern.Language])
	h.Define("reduction-relation?", 1, 1, is[*rules.Relation])
	h.Define("judgment-form?", 1, 1, is[*rules.Judgment])
	h.Define("apply-reduction-relation/tag-with-names", 2, 2, func(a racket.Args) datum.Value {
		var steps []datum.Value
		for _, step := range RelationArg(a, 0).StepsWithRepeats(h.Term(a.Values[1])) {
			steps = append(steps, datum.List(nameValue(step.Name), h.Datum(step.Term)))
		}
		return datum.List(steps...)
	})
	h.Define("apply-reduction-relation", 2, 2, func(a racket.Args) datum.Value {
		return h.Data(successors(RelationArg(a, 0), h.Term(a.Values[1])))
	})
	h.Define("apply-reduction-relation*", 2, racket.Variadic, h.reduceFully)
	h.Define("reduction-relation->rule-names", 1, 1, func(a racket.Args) datum.Value {
		var names []datum.Value
		for _, usage := range RelationArg(a, 0).Usages() {
			if usage.Name != "" {
				names = append(names, datum.Intern(usage.Name))
			}
		}
		return datum.List(names...)
	})
	h.Define("language-nts", 1, 1, func(a racket.Args) datum.Value {
		var names []datum.Value
		for _, nt := range languageArg(a, 0).NonTerminals {
			names = append(names, datum.Intern(nt.Names[0]))
		}
		return datum.List(names...)
	})
	h.Define("plug", 2, 2, func(a racket.Args) datum.Value { return h.Datum(term.Plug(h.Term(a.Values[0]), h.Term(a.Values[1]))) })
	h.Define("variables-not-in", 2, 2, func(a racket.Args) datum.Value {
		wanted := racket.Args{Name: a.Name, Values: a.List(1)}
		names := make([]string, len(wanted.Values))
		for i := range names {
			names[i] = racket.Arg[datum.Symbol](wanted, i, "a symbol").Name()
		}
		return h.Data(term.Fresh(h.Term(a.Values[0]), names...))
	})
	h.Define("alpha-equivalent?", 2, 3, func(a racket.Args) datum.Value {
		language, terms := h.Engine.DefaultLanguage, a.Values[len(a.Values)-2:]
		if len(a.Values) == 3 {
			language = languageArg(a, 0)
		} else if language == nil {
			a.Reject("needs a language, or default-language to be set")
		}
		return datum.Bool(language.Equivalent(h.Term(terms[0]), h.Term(terms[1])))
	})
	for name, mutable := range map[string]bool{"make-binding-hash": true, "make-immutable-binding-hash": false} {
		h.Define(name, 1, 1, func(a racket.Args) datum.Value { return racket.NewHash(mutable, languageArg(a, 0).Canonical) })
	}
	h.defaultEquiv = h.DefineParameter("default-equiv", &racket.Parameter{Value: h.Procedure("default-equiv", 2, 2, func(a racket.Args) datum.Value {
		if language := h.Engine.DefaultLanguage; language != nil {
			return datum.Bool(language.Equivalent(h.Term(a.Values[0]), h.Term(a.Values[1])))
		}
		return datum.Bool(h.Equal(a.Values[0], a.Values[1]))
	})})
	language := h.DefineParameter("default-language", &racket.Parameter{Value: datum.False})
	language.Changed = func() { h.Engine.DefaultLanguage, _ = Unbox[*pattern.Language](language.Value) }
}

func successors(r *rules.Relation, t *term.Term) []*term.Term {
	var terms []*term.Term
	for _, step := range r.StepsWithRepeats(t) {
		terms = append(terms, step.Term)
	}
	return terms
}

// predicate turns a host procedure, which may be nil, into a test of terms.
func (h *Host) predicate(procedure datum.Value) func(*term.Term) bool {
	if procedure == nil {
		return nil
	}
	return func(t *term.Term) bool { return racket.IsTrue(h.Apply(procedure, h.Datum(t))) }
}

func (h *Host) reduceFully(a racket.Args) datum.Value {
	a, keyed := a.Keywords("#:cache-all?", "#:all?", "#:stop-when", "#:error-on-multiple?")
	a = a.Exactly(2)
	mustNotFork := racket.IsTrue(keyed["#:error-on-multiple?"])
	graph := RelationArg(a, 0).Explore([]*term.Term{h.Term(a.Values[1])}, rules.Search{Skip: h.predicate(keyed["#:stop-when"]), Repeats: mustNotFork})
	if forks := slices.IndexFunc(graph.Nodes, func(n rules.Node) bool { return len(n.Edges) > 1 }); forks >= 0 && mustNotFork {
		a.Reject("%s reduces in several ways", graph.Nodes[forks].Term.Brief())
	}
	if !racket.IsTrue(keyed["#:all?"]) {
		return h.Data(graph.Ends())
	}
	reached := make([]bool, len(graph.Nodes))
	var terms []*term.Term
	for _, node := range graph.Nodes {
		for _, edge := range node.Edges {
			if !reached[edge.To] {
				reached[edge.To], terms = true, append(terms, graph.Nodes[edge.To].Term)
			}
		}
	}
	term.Sort(terms)
	return h.Data(terms)
}
