package expand

import (
	"context"
	"errors"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
)

// A Runner runs code that has been expanded while expansion goes on: the
// transformers of syntax-case, and Chez Scheme's meta definitions.
type Runner interface {
	// Run returns the value of the last form.
	Run(forms ...core.Form) (datum.Value, error)
	Apply(procedure datum.Value, args ...datum.Value) (datum.Value, error)
	// BindLiteral makes a literal stand for a value in the code that it runs.
	BindLiteral(literal *cps.Literal, value datum.Value)
}

// maxPhase bounds transformers inside transformers.
const maxPhase = 1000

// nextPhase expands code that runs before the code of s does.
func (s *Scope) nextPhase(pos cps.Pos, expand func(*Scope) core.Form) core.Form {
	if s.phase >= maxPhase {
		Refuse(pos, "transformers nest more than %d deep; does a macro expand for ever?", maxPhase)
	}
	inner := s.Open()
	inner.phase++
	form := expand(inner)
	inner.Close()
	return form
}

// evaluate expands an expression in the next phase, and runs it.
func (s *Scope) evaluate(source *Syntax) datum.Value {
	return s.x.run(source.Pos, s.nextPhase(source.Pos, func(s *Scope) core.Form { return core.Form{Value: s.Expand(source)} }))
}

func (x *Expander) run(pos cps.Pos, forms ...core.Form) datum.Value {
	x.violation = nil
	value, err := x.config.Runner.Run(forms...)
	x.checkRun(pos, "this code, which runs during expansion,", err)
	return value
}

// checkRun ends the expansion if what was run at pos has failed.
func (x *Expander) checkRun(pos cps.Pos, what string, err error) {
	switch _, placed := errors.AsType[*cps.Error](err); {
	case err == nil || placed || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded):
		Check(pos, err)
	case machine.IsLimit(err):
		Refuse(pos, "%s takes too much time or memory; does it loop for ever?", what)
	case x.violation != nil:
		Check(pos, x.violation)
	default:
		Fail(pos, "%s failed: %v", what, err)
	}
}

// defineMeta handles (meta . definition), whose variables only transformers see.
func defineMeta(b *Body, form *Syntax) {
	Require(form, len(form.Items) >= 2, "(meta define name expression)")
	definition := after(form, 1)
	definition.Pos = form.Pos
	if b.meta {
		b.Scan([]*Syntax{definition})
		return
	}
	own := &Body{place: b.place, meta: true}
	own.Scan([]*Syntax{definition})
	var forms []core.Form
	for _, item := range own.all() {
		// A top-level procedure waits for its first use, so that it can call later ones.
		if !item.isLambda || !item.scope.IsTopLevel() {
			forms = append(forms, item.scope.nextPhase(item.Pos, item.topLevelForm))
		}
	}
	if len(forms) > 0 {
		b.scope.x.run(form.Pos, forms...)
	}
}

// metaCond returns the forms of the first clause whose test holds during expansion.
func metaCond(s *Scope, form *Syntax) []*Syntax {
	for i, clause := range form.Items[1:] {
		Require(clause, len(RequireList(clause)) > 0, "(test form ...)")
		if s.isElse(clause, i == len(form.Items)-2) || s.evaluate(clause.Items[0]) != datum.False {
			return clause.Items[1:]
		}
	}
	return nil
}

// evalWhen returns the forms that Chez Scheme would run on loading the source.
func evalWhen(_ *Scope, form *Syntax) []*Syntax {
	Require(form, len(form.Items) >= 2, "(eval-when (situation ...) form ...)")
	if slices.ContainsFunc(RequireList(form.Items[1]), func(situation *Syntax) bool { return situation.Name() == "eval" }) {
		return form.Items[2:]
	}
	return nil
}

func defineAlias(b *Body, form *Syntax) {
	Require(form, len(form.Items) == 3, "(alias new old)")
	b.DefineSyntax(form.Items[1], b.scope.bindingOf(form.Items[2]))
}

// bindingOf returns an identifier's own binding. For an unbound name that is a
// variable which the top level may yet define.
func (s *Scope) bindingOf(id *Syntax) Binding {
	binding, env := s.x.lookUp(s, RequireIdentifier(id).Value, id.Pos)
	if binding == nil {
		binding = s.unboundVariable(id, env)
	}
	s.noteUseOf(id, binding)
	return binding
}

// A property is a value that define-property has attached to a pair of bindings.
type property struct {
	value  datum.Value
	scope  *Scope
	since  int
	hidden *property
}

type propertyKey struct{ subject, key Binding }

func defineProperty(b *Body, form *Syntax) {
	Require(form, len(form.Items) == 4, "(define-property name key expression)")
	s := b.scope
	at := propertyKey{s.bindingOf(form.Items[1]), s.bindingOf(form.Items[2])}
	value := s.evaluate(form.Items[3])
	if s.x.properties == nil {
		s.x.properties = map[propertyKey]*property{}
	}
	s.x.properties[at] = &property{value: value, scope: s.withoutRibs(), since: s.env.scanned, hidden: s.x.properties[at]}
}

// property returns the innermost value that is in scope, or #f.
func (x *Expander) property(at propertyKey) datum.Value {
	for found := x.properties[at]; found != nil; found = found.hidden {
		if isLater := found.scope.IsTopLevel() && found.hidden != nil && found.scope.env.isLater(found.since); !found.scope.closed && !isLater {
			return found.value
		}
	}
	return datum.False
}

// Splicing returns syntax that stands for some forms, as if in a begin.
func Splicing(name string, forms func(*Scope, *Syntax) []*Syntax) *Special {
	return &Special{
		Name:   name,
		Expand: func(s *Scope, form *Syntax) core.Expr { return s.Sequence(s.Site(form), forms(s, form)) },
		Define: func(b *Body, form *Syntax) { b.Scan(forms(b.scope, form)) },
	}
}
