package host

import (
	"errors"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/redex/internal/fault"
	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/racket"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
)

// MalformedError is the error of a model whose text is wrong, as against one that
// fails as it runs.
type MalformedError struct{ Err error }

func (m *MalformedError) Error() string { return m.Err.Error() }
func (m *MalformedError) Unwrap() error { return m.Err }

// wellFormed runs f, whose faults are those of a definition's text: at pos, unless they have a place.
func (h *Host) wellFormed(pos cps.Pos, f func()) {
	err := h.Engine.Try(f)
	if err == nil {
		return
	}
	if !errors.As(err, new(*cps.Error)) {
		err = &cps.Error{Pos: pos, Message: err.Error()}
	}
	fault.Raise(&MalformedError{err})
}

// A definer is a form that defines a name.
type definer struct {
	usage string
	least int
	// name returns the identifier that is defined, or nil if there is none.
	name func(operands []*Syntax) *Syntax
	// value returns the expression for its value.
	value func(s *site, operands []*Syntax) *Syntax
	// isUsedInTerms says that the name means something in a template.
	isUsedInTerms bool
}

func operand(i int) func([]*Syntax) *Syntax {
	return func(operands []*Syntax) *Syntax { return operands[i] }
}

// contractOrClause finds the name in a contract or a first clause at operand i.
func contractOrClause(i int) func([]*Syntax) *Syntax {
	return func(operands []*Syntax) *Syntax {
		if first := operands[i]; first.Name() != "" {
			return first
		} else if len(first.Items) > 0 && first.Items[0].Head() != "" {
			return first.Items[0].Items[0]
		}
		return nil
	}
}

func optionIndex(operands []*Syntax, keyword string) int {
	return slices.IndexFunc(operands, func(s *Syntax) bool { return s.Name() == keyword })
}

// judgmentName finds the name in the mode, the contract or the first rule's conclusion.
func judgmentName(operands []*Syntax) *Syntax {
	named := operands[1]
	if i := max(optionIndex(operands, "#:mode"), optionIndex(operands, "#:contract")); i >= 0 && i+1 < len(operands) {
		named = operands[i+1]
	} else if parts := named.Items; len(parts) > 0 {
		if named = parts[0]; slices.ContainsFunc(parts, func(s *Syntax) bool { return strings.HasPrefix(s.Name(), "--") }) {
			named = parts[len(parts)-1]
		}
	}
	if named.Head() == "" {
		return nil
	}
	return named.Items[0]
}

func definers() map[string]definer {
	const clause, mode = "[(NAME PATTERN ...) TERM] ...", "#:mode (NAME I-OR-O ...) RULE ..."
	return map[string]definer{
		"define-language":                 {"NAME NON-TERMINAL ...", 1, operand(0), languageValue(0), false},
		"define-extended-language":        {"NAME BASE NON-TERMINAL ...", 2, operand(0), languageValue(1), false},
		"define-union-language":           {"NAME BASE ...", 2, operand(0), unionValue, false},
		"define-term":                     {"NAME TERM", 2, operand(0), constantValue, true},
		"define-metafunction":             {"LANGUAGE " + clause, 2, contractOrClause(1), metafunctionValue(false), true},
		"define-metafunction/extension":   {"BASE LANGUAGE " + clause, 3, contractOrClause(2), metafunctionValue(true), true},
		"define-relation":                 {"LANGUAGE [(NAME PATTERN ...) PREMISE ...] ...", 2, contractOrClause(1), predicateValue, true},
		"define-judgment-form":            {"LANGUAGE " + mode, 2, judgmentName, judgmentValue(1), true},
		"define-extended-judgment-form":   {"LANGUAGE BASE " + mode, 4, judgmentName, judgmentValue(2), true},
		"define-overriding-judgment-form": {"LANGUAGE BASE " + mode, 4, judgmentName, judgmentValue(2), true},
	}
}

// definedBy returns the identifier that a use of the form defines, or nil.
func (d definer) definedBy(form *Syntax) *Syntax {
	if len(form.Items) <= d.least {
		return nil
	}
	if id := d.name(form.Items[1:]); id != nil && id.Name() != "" {
		return id
	}
	return nil
}

func (h *Host) defineDefinitions() {
	for name, d := range definers() {
		// The value is a form of its own, so that it is expanded once the
		// definitions around it have been seen.
		h.defineForm("%"+name, func(s *site) *Syntax {
			s.Form = s.Form.Items[1]
			id := d.definedBy(s.Form)
			variable := s.Scope().Resolve(id)
			h.directory.expected[variable] = variable != nil && d.isUsedInTerms
			register := h.Procedure(name, 1, 1, func(a racket.Args) datum.Value {
				h.register(id.Name(), variable, a.Values[0])
				return a.Values[0]
			})
			return s.Invoke(register, d.value(s, s.Form.Items[1:]))
		})
		h.DefineMacro(name, func(u racket.Use) *Syntax {
			id := d.definedBy(u.Form)
			if id == nil {
				return u.Invoke(h.Procedure(name, 0, 0, func(racket.Args) datum.Value {
					fault.Raise(&MalformedError{cps.Errorf(u.Form.Pos, "expected (%s %s)", name, d.usage)})
					return nil
				}))
			}
			return u.Call("%define", id, u.Call("%"+name, u.Form))
		})
	}
	h.defineForm("reduction-relation", func(s *site) *Syntax {
		operands := s.Operands(1, "LANGUAGE RULE ...")
		return s.relation(operands[1:], operands[0])
	})
	h.defineForm("extend-reduction-relation", func(s *site) *Syntax {
		operands := s.Operands(2, "RELATION LANGUAGE RULE ...")
		return s.relation(operands[2:], operands[1], operands[0])
	})
	h.defineForm("context-closure", func(s *site) *Syntax {
		operands := s.Operands(3, "RELATION LANGUAGE CONTEXT")
		return s.closure(operands, s.capture(operands[2]))
	})
	h.defineForm("compatible-closure", func(s *site) *Syntax {
		operands := s.Operands(3, "RELATION LANGUAGE NON-TERMINAL")
		nt := s.capture(operands[2])
		return s.closure(operands, nt.List(nt.Symbol("cross"), nt))
	})
	h.defineForm("union-reduction-relations", func(s *site) *Syntax {
		return s.define(func(v visit) datum.Value {
			relations := make([]*rules.Relation, len(s.Form.Items)-1)
			for i := range relations {
				relations[i] = RelationArg(v.Args, i)
			}
			return box(rules.Union(s.at(), relations))
		}, s.Operands(1, "RELATION ...")...)
	})
}

func definitionIn(value datum.Value) rules.Definition {
	switch b := value.(type) {
	case boxed[*rules.Metafunction]:
		return b.value
	case boxed[*rules.Judgment]:
		return b.value
	case boxed[*rules.Modeless]:
		return b.value
	case boxed[*rules.Relation]:
		return b.value
	case boxed[*rules.Constant]:
		return b.value
	}
	return nil
}

// define is run for a form that makes a definition, which is checked when its module ends.
func (s *site) define(create func(visit) datum.Value, operands ...*Syntax) *Syntax {
	h := s.host
	return s.run(func(v visit) (value datum.Value) {
		h.wellFormed(s.Form.Pos, func() { value = create(v) })
		if definition := definitionIn(value); definition != nil && len(h.running) > 0 {
			h.unchecked = append(h.unchecked, definition)
		}
		return value
	}, operands...)
}

func languageValue(bases int) func(*site, []*Syntax) *Syntax {
	return func(s *site, operands []*Syntax) *Syntax {
		clauses := s.captureAll(operands[1+bases:])
		return s.define(func(v visit) datum.Value {
			var included []pattern.Base
			if bases > 0 {
				included = append(included, pattern.Base{Language: languageArg(v.Args, 0)})
			}
			return box(pattern.Define(operands[0].Name(), included, clauses, &v.Env.Env, &s.host.freshNames))
		}, operands[1:1+bases]...)
	}
}

func unionValue(s *site, operands []*Syntax) *Syntax {
	languages, prefixes := slices.Clone(operands[1:]), make([]string, len(operands)-1)
	for i, base := range languages {
		if len(base.Items) == 2 {
			prefixes[i], languages[i] = base.Items[0].Name(), base.Items[1]
		}
	}
	return s.define(func(v visit) datum.Value {
		bases := make([]pattern.Base, len(prefixes))
		for i, prefix := range prefixes {
			bases[i] = pattern.Base{Language: languageArg(v.Args, i), Prefix: prefix}
		}
		return box(pattern.Define(operands[0].Name(), bases, nil, &v.Env.Env, &s.host.freshNames))
	}, languages...)
}

func constantValue(s *site, operands []*Syntax) *Syntax {
	return s.run(func(v visit) datum.Value {
		return box(&rules.Constant{Term: s.host.Term(v.operand(0))})
	}, s.Call("term", operands[1]))
}

func metafunctionValue(extends bool) func(*site, []*Syntax) *Syntax {
	return func(s *site, operands []*Syntax) *Syntax {
		values, rest := operands[:1], operands[1:]
		if extends {
			values, rest = []*Syntax{operands[1], operands[0]}, operands[2:]
		}
		body := s.captureClauses(rest, 2)
		return s.define(func(v visit) datum.Value {
			var base *rules.Metafunction
			if extends {
				base = racket.Arg[boxed[*rules.Metafunction]](v.Args, 1, "a metafunction").value
			}
			return box(rules.NewMetafunction(s.at(), languageArg(v.Args, 0), base, body, v.Env))
		}, values...)
	}
}

func predicateValue(s *site, operands []*Syntax) *Syntax {
	body := s.captureAll(operands[1:])
	return s.define(func(v visit) datum.Value {
		return box(rules.NewPredicate(s.at(), languageArg(v.Args, 0), body, v.Env))
	}, operands[0])
}

func judgmentValue(values int) func(*site, []*Syntax) *Syntax {
	return func(s *site, operands []*Syntax) *Syntax {
		body, name := s.captureAll(operands[values:]), s.capture(judgmentName(operands))
		return s.define(func(v visit) datum.Value {
			if values == 1 && optionIndex(operands, "#:mode") < 0 {
				return box(rules.NewModeless(name, languageArg(v.Args, 0), body, v.Env))
			}
			var base *rules.Judgment
			if values > 1 {
				base = racket.Arg[boxed[*rules.Judgment]](v.Args, 1, "a judgment form").value
			}
			judgment := rules.NewJudgment(s.at(), languageArg(v.Args, 0), base, body, v.Env)
			if s.Form.Head() == "define-overriding-judgment-form" {
				judgment.DropOverridden()
			}
			return box(judgment)
		}, operands[:values]...)
	}
}

// relation takes the rules, then the language and perhaps a relation to extend.
func (s *site) relation(clauses []*Syntax, values ...*Syntax) *Syntax {
	body := s.captureClauses(clauses, 3)
	return s.define(func(v visit) datum.Value {
		var base *rules.Relation
		if len(values) > 1 {
			base = RelationArg(v.Args, 1)
		}
		return box(rules.NewRelation(s.at(), languageArg(v.Args, 0), base, body, v.Env))
	}, values...)
}

func (s *site) closure(operands []*Syntax, context *syntax.Form) *Syntax {
	return s.define(func(v visit) datum.Value {
		return box(RelationArg(v.Args, 1).Closure(languageArg(v.Args, 0), context, v.Env))
	}, operands[1], operands[0])
}
