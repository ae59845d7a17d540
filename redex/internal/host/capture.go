package host

import (
	"slices"

	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/racket"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// Syntax is host code.
type Syntax = racket.Syntax

// scopeName is the hidden variable that holds a *scope. No model can write it by accident.
const scopeName = "pattern variables"

// A scope is the pattern variables that host code sees, with their values.
type scope struct {
	racket.Opaque
	vars     *syntax.Scope
	values   []*term.Term
	language *pattern.Language // of the definition that the code is in, or nil
	form     *Syntax           // the Redex form that the code is in
}

// A site is one use of a Redex form, as it is expanded.
type site struct {
	racket.Use
	host    *Host
	escapes []*Syntax
	// meanings has what each symbol was bound to where it was written.
	meanings map[*syntax.Form]expand.Binding
	topLevel *expand.Env
	// eager says that the escapes are evaluated once, before the form itself.
	eager bool
}

func (h *Host) defineForm(name string, transform func(*site) *Syntax) {
	h.DefineMacro(name, func(u racket.Use) *Syntax {
		return transform(&site{Use: u, host: h, meanings: map[*syntax.Form]expand.Binding{}, topLevel: u.Scope().Env()})
	})
}

// at returns a form that only stands for the site's place.
func (s *site) at() *syntax.Form { return &syntax.Form{Pos: s.Form.Pos} }

// escape takes host code out of a form.
func (s *site) escape(kind syntax.Kind, code *Syntax) *syntax.Form {
	form := &syntax.Form{Kind: kind, Pos: code.Pos, Escape: len(s.escapes)}
	racket.Walk(code, func(part *Syntax) {
		if name := part.Name(); name != "" && !slices.Contains(form.Mentions, name) {
			form.Mentions = append(form.Mentions, name)
		}
	})
	if !s.eager {
		code = s.inScope(code)
	}
	s.escapes = append(s.escapes, code)
	return form
}

// inScope returns a procedure that takes a *scope and runs the body in it.
func (s *site) inScope(body ...*Syntax) *Syntax {
	return s.Lambda([]*Syntax{expand.Symbol(s.Form.Pos, scopeName)}, body...)
}

// capture converts a pattern, a template, or something made of them.
func (s *site) capture(code *Syntax) *syntax.Form {
	items := code.Items
	switch n := len(items); {
	case code.Kind != reader.List:
		form := syntax.Of(s.host.Term(code.Datum()), code.Pos)
		if code.Kind == reader.Identifier {
			s.meanings[form] = s.Scope().Resolve(code)
		}
		return form
	case n == 2 && code.Head() == "unquote":
		return s.escape(syntax.Unquote, items[1])
	case n == 2 && code.Head() == "unquote-splicing":
		return s.escape(syntax.Splice, items[1])
	case n == 3 && code.Head() == "side-condition" && !s.eager:
		return &syntax.Form{Pos: code.Pos, Items: append(s.captureAll(items[:2]), s.escape(syntax.Unquote, items[2]))}
	}
	return &syntax.Form{Pos: code.Pos, Items: s.captureAll(expand.RequireList(code))}
}

func (s *site) captureAll(codes []*Syntax) []*syntax.Form {
	forms := make([]*syntax.Form, len(codes))
	for i, code := range codes {
		forms[i] = s.capture(code)
	}
	return forms
}

// captureClauses converts the rules of a metafunction or a reduction relation,
// whose side conditions, from item firstExtra on, are host code.
func (s *site) captureClauses(codes []*Syntax, firstExtra int) []*syntax.Form {
	forms := make([]*syntax.Form, len(codes))
	for i, code := range codes {
		isOption := i > 0 && racket.IsKeyword(codes[i-1].Name())
		if !code.IsList() || len(code.Items) <= firstExtra || isOption || code.Head() == "side-condition" {
			forms[i] = s.capture(code)
			continue
		}
		forms[i] = &syntax.Form{Pos: code.Pos, Items: s.captureAll(code.Items[:firstExtra])}
		for _, extra := range code.Items[firstExtra:] {
			forms[i].Items = append(forms[i].Items, s.captureExtra(extra))
		}
	}
	return forms
}

func (s *site) captureExtra(extra *Syntax) *syntax.Form {
	if head := extra.Head(); head != "side-condition" && head != "side-condition/hidden" && head != "computed-name" {
		return s.capture(extra)
	}
	form := &syntax.Form{Pos: extra.Pos, Items: s.captureAll(extra.Items[:1])}
	for _, code := range extra.Items[1:] {
		form.Items = append(form.Items, s.escape(syntax.Unquote, code))
	}
	return form
}

// A visit is one evaluation of a site.
type visit struct {
	racket.Args
	*rules.Env
	// language is the first operand if that is one, and otherwise the enclosing form's.
	language *pattern.Language
	form     *Syntax
}

func (v visit) operand(i int) datum.Value { return v.Values[i] }

// run returns the expansion: a call of evaluate on the operands. Everything
// must have been captured by now.
func (s *site) run(evaluate func(visit) datum.Value, operands ...*Syntax) *Syntax {
	h, name, count := s.host, s.Form.Head(), len(operands)
	lookup, form, shadowed := s.lookup, s.Form, new(shadows)
	outer := expand.Symbol(s.Form.Pos, scopeName)
	if s.Scope().Resolve(outer) == nil {
		outer = s.Constant(&scope{})
	} else {
		shadowed = s.shadows()
	}
	procedure := h.Procedure(name, 0, racket.Variadic, func(a racket.Args) datum.Value {
		args := slices.Clone(a.Values)
		outer, escapes := args[0].(*scope), args[1+count:]
		language := outer.language
		if count > 0 {
			if own, ok := Unbox[*pattern.Language](args[1]); ok {
				language = own
			}
		}
		env := &rules.Env{Engine: h.Engine, Lookup: lookup}
		env.Scope, env.Values = shadowed.seenIn(outer), outer.values
		env.Code = func(escape int, vars *syntax.Scope, values []*term.Term) *term.Term {
			if s.eager {
				return h.Term(escapes[escape])
			}
			return h.Term(h.Apply(escapes[escape], &scope{vars: vars, values: slices.Clone(values[:vars.Size()]), language: language, form: form}))
		}
		return evaluate(visit{racket.Args{Name: name, Values: args[1 : 1+count]}, env, language, form})
	})
	return s.Invoke(procedure, slices.Concat([]*Syntax{outer}, operands, s.escapes)...)
}

// within returns the scope for host code that sees a frame's variables.
func (v visit) within(vars *syntax.Scope, frame syntax.Frame) *scope {
	return &scope{vars: vars, values: frame.Values, language: v.language, form: v.form}
}

// compiled remembers what a site has compiled. A site in a rule is compiled anew
// for each extension of that rule, and otherwise once.
type compiled[T any] map[compiledKey]T

type compiledKey struct {
	scope    *syntax.Scope
	language *pattern.Language
	epoch    rules.Epoch
}

// maxCompiled bounds the memory of a site that is given ever new scopes.
const maxCompiled = 64

func (c compiled[T]) get(v visit, compile func() T) T {
	key := compiledKey{scope: v.Scope, language: v.language}
	v.Engine.Renew(&key.epoch)
	return c.at(key, compile)
}

func (c compiled[T]) at(key compiledKey, compile func() T) T {
	found, ok := c[key]
	if !ok {
		if len(c) >= maxCompiled {
			clear(c)
		}
		found = compile()
		c[key] = found
	}
	return found
}

// pattern returns a function that compiles a pattern in the first operand.
func (s *site) pattern(form *syntax.Form) func(visit) *pattern.Pattern {
	cache := compiled[*pattern.Pattern]{}
	return func(v visit) *pattern.Pattern {
		language := languageArg(v.Args, 0)
		return cache.get(v, func() *pattern.Pattern { return language.Compile(form, pattern.Options{Scope: v.Scope}) })
	}
}

// keywords splits operands into plain ones and the values of keywords. Those
// listed as flags take no value.
func keywords(operands []*Syntax, flags ...string) (plain []*Syntax, keyed map[string]*Syntax) {
	keyed = map[string]*Syntax{}
	for i := 0; i < len(operands); i++ {
		switch name := operands[i].Name(); {
		case !racket.IsKeyword(name):
			plain = append(plain, operands[i])
		case slices.Contains(flags, name):
		case i+1 == len(operands):
			expand.Fail(operands[i].Pos, "%s needs a value", name)
		default:
			i++
			keyed[name] = operands[i]
		}
	}
	return plain, keyed
}
