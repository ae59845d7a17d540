package expand

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/spelling"
)

// An Unbound is a name that was used in an environment that did not bind it.
// Its Global stays External unless it is defined later.
type Unbound struct {
	Env    *Env
	Global *core.Global
	// locals are the lexical names at its first use, and nil if it is not worth
	// a search for a near spelling.
	locals []string
}

// maxSuggestions bounds the searches for near spellings, as each costs time in
// proportion to the program.
const maxSuggestions = 50

// Unbound returns the names that had no binding, in the order of first use.
func (x *Expander) Unbound() []Unbound { return x.unbound }

// unboundVariable binds a name in env to a new External global.
func (s *Scope) unboundVariable(id *Syntax, env *Env) *Variable {
	v := &Variable{Global: &core.Global{Site: core.Site{Pos: id.Pos}, Name: variableName(id), External: true}, home: env}
	env.Bind(id.Symbol(), v)
	unbound := Unbound{Env: env, Global: v.Global}
	if len(s.x.unbound) < maxSuggestions {
		unbound.locals = s.localNames()
	}
	s.x.unbound = append(s.x.unbound, unbound)
	s.noteFirstUse(id, v)
	return v
}

// localNames returns the lexical names in scope, and never nil.
func (s *Scope) localNames() []string {
	names := []string{}
	for name, found := range s.lexicals.symbols {
		if found != nil {
			names = append(names, name.Name())
		}
	}
	return names
}

// Warning reports the name, with a near spelling among the names that were in
// scope, those that its environment has met, and others.
func (u Unbound) Warning(others []string) *cps.Error {
	warning := cps.Errorf(u.Global.Pos, "%s is unbound", u.Global.Name)
	if u.locals == nil {
		return warning
	}
	candidates := append(u.locals[:len(u.locals):len(u.locals)], others...)
	for name, binding := range u.Env.All() {
		if v, ok := binding.(*Variable); !ok || v.Global == nil || !v.Global.External {
			candidates = append(candidates, name.Name())
		}
	}
	if nearest, ok := spelling.Nearest(u.Global.Name, candidates); ok {
		warning.Message += spelling.Suggests + nearest + "?"
	}
	return warning
}

// Entry returns the global that the source defines under this name, in the
// first of the environments that has one.
func Entry(name string, envs ...*Env) (*core.Global, error) {
	var defined []string
	for _, env := range envs {
		if v, ok := env.Lookup(datum.Intern(name)).(*Variable); ok && v.Global.Written {
			return v.Global, nil
		}
		for symbol := range env.All() {
			if _, ok := env.Defined(symbol).(*Variable); ok {
				defined = append(defined, symbol.Name())
			}
		}
	}
	message := "the program does not define the entry " + name
	if nearest, ok := spelling.Nearest(name, defined); ok {
		message += spelling.Suggests + nearest + "?"
	}
	return nil, &cps.Error{Message: message}
}

// failAsOperand reports a form that is no expression. Inside a call of an
// unbound name, the likely cause is that the name was meant to be a macro.
func (s *Scope) failAsOperand(form *Syntax, problem string) {
	if operator := s.unboundOperator; operator != nil {
		Fail(operator.Pos, "%s is unbound, so this is read as a call and not as a macro's use; at %d:%d, %s",
			operator.Name(), form.Pos.Line, form.Pos.Col, problem)
	}
	Fail(form.Pos, "%s", problem)
}
