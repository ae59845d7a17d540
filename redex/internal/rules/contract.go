package rules

import (
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A contract says what a definition accepts or gives. The nil contract allows anything.
type contract struct {
	env          *Env
	forms        []*syntax.Form // alternative patterns
	condition    *syntax.Form   // a term that must not be #f, or nil
	arguments    bool           // the patterns are lists of arguments
	alternatives []alternative
}

type alternative struct {
	pattern   *pattern.Pattern
	condition *Template
}

// in returns the contract compiled for a language.
func (c *contract) in(language *pattern.Language) *contract {
	if c == nil {
		return nil
	}
	compiled := &contract{env: c.env, forms: c.forms, condition: c.condition, arguments: c.arguments}
	for _, form := range c.forms {
		a := alternative{pattern: language.Compile(form, pattern.Options{Scope: c.env.Scope, Grammar: true, Arguments: c.arguments})}
		if c.condition != nil {
			a.condition = c.env.Compile(c.condition, a.pattern.Scope, language)
		}
		compiled.alternatives = append(compiled.alternatives, a)
	}
	return compiled
}

func (c *contract) allows(t *term.Term) bool {
	return c == nil || slices.ContainsFunc(c.alternatives, func(a alternative) bool {
		if a.condition == nil {
			return a.pattern.Accepts(t, &c.env.Env)
		}
		frame := c.env.NewFrame(a.pattern.Scope)
		return a.pattern.Match(t, &frame, func() bool { return !a.condition.Build(&frame).IsFalse() })
	})
}

// explain says why the contract does not allow t.
func (c *contract) explain(t *term.Term) string {
	text := ""
	for i, a := range c.alternatives {
		if a.pattern.Accepts(t, &c.env.Env) {
			return "the condition " + c.condition.String() + " is false"
		}
		if i == 0 {
			text = a.pattern.Explain(t)
		} else {
			text += ", nor " + a.pattern.String()
		}
	}
	return text
}
