// Package match rewrites match, in the style of Andrew Wright's, to plain tests
// and bindings. It is in Go so that a mistake in a pattern is reported at its
// place, and so that a large match costs the expander few steps.
package match

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

type syntax = *reader.Syntax

// A Language gives the meanings that the generated code uses.
type Language struct {
	Expander *expand.Expander
	// Name returns the meaning of a standard name, or of a helper such as no-match.
	Name func(name string) expand.Binding
	// Record returns the record type that an identifier names, and whether it does.
	Record func(s *expand.Scope, name *reader.Syntax) (Record, bool)
}

// A Record is what a pattern needs of a record type: operators to test for it and to read its fields.
type Record struct {
	Test       expand.Binding
	FieldNames []string
	Field      func(index int) expand.Binding
}

type compiler struct {
	Language
	scope *expand.Scope
	pos   cps.Pos
	// variables remembers what variablesOf has found.
	variables map[syntax][]syntax
}

// Rewrite returns the code for (match expression clause ...).
func (l Language) Rewrite(s *expand.Scope, form *reader.Syntax) *reader.Syntax {
	expand.Require(form, len(form.Items) >= 2, "(match expression (pattern body ...) ...)")
	c := l.compilerFor(s, form)
	subject := c.temporary("subject")
	code := c.call("no-match", subject)
	for i := len(form.Items) - 1; i >= 2; i-- {
		code = c.clause(form.Items[i], subject, code)
	}
	c.pos = form.Pos
	return c.let(subject, form.Items[1], code)
}

// RewriteLetrec returns the code for (match-letrec ((pattern expression) ...) body ...).
func (l Language) RewriteLetrec(s *expand.Scope, form *reader.Syntax) *reader.Syntax {
	expand.Require(form, len(form.Items) >= 3, "(match-letrec ((pattern expression) ...) body ...)")
	c := l.compilerFor(s, form)
	scope := c.call("let", c.list())
	for _, binding := range expand.RequireList(form.Items[1]) {
		expand.Require(binding, len(expand.RequireList(binding)) == 2, "(pattern expression)")
		subject, names := c.temporary("subject"), c.list()
		matched := c.match(binding.Items[0], subject, nil, func(bound []syntax) syntax {
			names.Items = bound
			return c.call("values", bound...)
		}, c.call("no-match", subject))
		scope.Items = append(scope.Items, c.call("define-values", names, c.let(subject, binding.Items[1], matched)))
	}
	scope.Items = append(scope.Items, c.call("let", append([]syntax{c.list()}, form.Items[2:]...)...))
	return scope
}

func (l Language) compilerFor(s *expand.Scope, form *reader.Syntax) *compiler {
	return &compiler{Language: l, scope: s, pos: form.Pos, variables: map[syntax][]syntax{}}
}

func (c *compiler) clause(clause, subject, otherwise syntax) syntax {
	expand.Require(clause, len(expand.RequireList(clause)) >= 2, "(pattern body ...)")
	c.pos = clause.Pos
	next, body := c.temporary("next"), clause.Items[1:]
	bindings := c.list()
	if first := body[0]; first.Head() == "=>" && len(first.Items) == 2 {
		bindings, body = c.list(c.list(expand.RequireIdentifier(first.Items[1]), next)), body[1:]
	}
	succeed := func([]syntax) syntax { return c.call("let", append([]syntax{bindings}, body...)...) }
	return c.let(next, c.thunk(otherwise), c.match(clause.Items[0], subject, nil, succeed, c.list(next)))
}

func (c *compiler) temporary(name string) syntax { return expand.Fixed(c.pos, name, nil) }

func (c *compiler) list(items ...syntax) syntax { return expand.List(c.pos, items...) }

func (c *compiler) call(operator string, operands ...syntax) syntax {
	return c.list(append([]syntax{expand.Fixed(c.pos, operator, c.Name(operator))}, operands...)...)
}

func (c *compiler) integer(n int) syntax { return expand.Constant(c.pos, datum.Fixnum(n)) }

func (c *compiler) let(name, value, body syntax) syntax {
	return c.call("let", c.list(c.list(name, value)), body)
}

func (c *compiler) thunk(body syntax) syntax { return c.call("lambda", c.list(), body) }
