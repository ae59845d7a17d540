package load

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// newSyntax adds to the expander's own syntax what needs Scheme's library,
// primitives or files.
func (l *loader) newSyntax(name string) expand.Binding {
	switch name {
	case "guard":
		return &expand.Special{Name: name, Expand: expandGuard}
	case "parameterize":
		return &expand.Special{Name: name, Expand: expandParameterize}
	case "delay", "delay-force":
		return &expand.Special{Name: name, Expand: promiseMaker("%" + name)}
	case "define-record-type":
		return &expand.Special{Name: name, Define: l.defineRecordType}
	case "cond-expand":
		return splicing(name, l.condExpand)
	case "include", "include-ci":
		return splicing(name, func(form *reader.Syntax) []*reader.Syntax { return l.include(form, name == "include-ci") })
	case "%let/cc":
		return &expand.Special{Name: name, Expand: expandLetCC}
	case "%match:match":
		return &expand.Special{Name: name, Expand: l.expandMatch}
	case "%match:match-letrec":
		return &expand.Special{Name: name, Expand: l.expandMatchLetrec}
	case "%slib-folder":
		return &expand.Special{Name: name, Expand: l.expandSLIBFolder}
	case "%unicode-bounds":
		return &expand.Special{Name: name, Expand: expandUnicodeBounds}
	case "%throw":
		return &expand.Special{Name: name, Expand: expandThrow}
	}
	if syntax := l.newChezSyntax(name); syntax != nil {
		return syntax
	}
	if binding := l.recordOrConditionSyntax(name); binding != nil {
		return binding
	}
	return expand.Standard(name)
}

// splicing returns syntax that stands for some forms, as if in a begin.
func splicing(name string, forms func(*reader.Syntax) []*reader.Syntax) *expand.Special {
	return expand.Splicing(name, func(_ *expand.Scope, form *reader.Syntax) []*reader.Syntax { return forms(form) })
}

func thunk(s *expand.Scope, site core.Site, body core.Expr) *core.Lambda {
	lambda := s.NewLambda(site)
	lambda.Body = body
	return lambda
}

func expandGuard(s *expand.Scope, form *reader.Syntax) core.Expr {
	expand.Require(form, len(form.Items) >= 3 && len(expand.RequireList(form.Items[1])) > 0, "(guard (name clause ...) body ...)")
	site, head := s.Site(form).Implied(), form.Items[1].Items
	inner, clauses, reraise := s.Open(), s.NewLambda(site), core.Temporary(site, "reraise")
	clauses.Params = []*core.Var{inner.Declare(head[0]).Local, reraise}
	clauses.Body = inner.Cond(head[1:], &core.Call{Site: site, Operator: reraise.Use()})
	inner.Close()
	return s.Call(site, "%guard", thunk(s, site, s.Body(form.Pos, form.Items[2:])), clauses)
}

func expandParameterize(s *expand.Scope, form *reader.Syntax) core.Expr {
	site, args := s.Site(form).Implied(), []core.Expr{nil}
	for _, binding := range expand.Bindings(form, 1, "(parameter expression)") {
		args = append(args, s.ExpandEach(binding.Items)...)
	}
	args[0] = thunk(s, site, s.Body(form.Pos, form.Items[2:]))
	return s.Call(site, "%parameterize", args...)
}

func promiseMaker(procedure string) func(*expand.Scope, *reader.Syntax) core.Expr {
	return func(s *expand.Scope, form *reader.Syntax) core.Expr {
		expand.Require(form, len(form.Items) == 2, "("+procedure[1:]+" expression)")
		site := s.Site(form).Implied()
		return s.Call(site, procedure, thunk(s, site, s.Expand(form.Items[1])))
	}
}

// Only the library can name %let/cc and %throw, so they check nothing.
func expandLetCC(s *expand.Scope, form *reader.Syntax) core.Expr {
	inner := s.Open()
	defer inner.Close()
	return &core.LetCC{Site: s.Site(form), Cont: inner.Declare(form.Items[1]).Local, Body: inner.Body(form.Pos, form.Items[2:])}
}

func expandThrow(s *expand.Scope, form *reader.Syntax) core.Expr {
	return &core.Throw{Site: s.Site(form), Cont: s.Resolve(form.Items[1]).(*expand.Variable).Local, List: s.Expand(form.Items[2])}
}

// refusal returns syntax whose every use is an error.
func refusal(name, message string) *expand.Special {
	return &expand.Special{
		Name: name, Weak: true,
		Expand: func(_ *expand.Scope, form *reader.Syntax) core.Expr {
			expand.Fail(form.Pos, "%s", message)
			return core.Constant(core.Site{}, cps.Unspecified)
		},
	}
}

// foreignSyntax names the syntax of other dialects, which would be taken for
// calls and give errors that make no sense.
func foreignSyntax(name string) expand.Binding {
	var what string
	switch name {
	case "syntax-case", "syntax", "quasisyntax", "with-syntax", "identifier-syntax":
		what = "belongs to the syntax-case macro system, which R7RS lacks; import (rnrs syntax-case), or use --dialect chez"
	case "define-module", "use-modules", "define-public":
		what = "belongs to Guile's modules, which are not supported; use define-library and import"
	case "require", "provide":
		what = "belongs to Racket's modules or to SLIB, which are not supported; use define-library and import"
	case "library", "module":
		what = "belongs to Chez Scheme's dialect; use --dialect chez, or define-library"
	case "define-structure", "define-struct", "define-record", "struct":
		what = "is not supported; use define-record-type"
	case "define-syntax-rule", "defmacro":
		what = "is not supported; use define-syntax or define-macro"
	case "fluid-let", "named-lambda", "define*", "lambda*", "let-optionals", "and-let*", "cut", "cute",
		"match", "match-lambda", "match-let", "cons-stream", "define-integrable", "declare", "let/cc", "let1":
		what = "is syntax of another Scheme, and is not supported; define it as a macro"
	default:
		return nil
	}
	return refusal(name, name+" "+what)
}
