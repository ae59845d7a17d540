package load

import (
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/convert"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

func primitive(name string) *cps.Prim { return &prim.Lookup(name).Prim }

func conversionPrims() convert.Prims {
	return convert.Prims{
		MakeCell: primitive("%make-cell"), CellRef: primitive("%cell-ref"), CellSet: primitive("%cell-set!"),
		Defined: primitive("%defined"), Not: primitive("not"),
		IsPredicate: func(p *cps.Prim) bool { return prim.Of(p).Predicate },
	}
}

// public returns the meaning of a name in a file without imports, or nil.
func (l *loader) public(name string) expand.Binding {
	if strings.HasPrefix(name, "%") {
		return nil
	}
	return l.builtin(name)
}

// builtin returns the meaning of a name in the library, or nil.
func (l *loader) builtin(name string) expand.Binding {
	binding, known := l.builtins[name]
	if !known {
		if collection, bare := qualified.Split(name); collection != "" {
			binding = l.newCollected(collection, bare)
		} else if v := l.newProcedure(name); v != nil {
			binding = v
		} else {
			binding = l.newSyntax(name)
		}
		if binding != nil {
			l.builtins[name] = binding
		}
	}
	return binding
}

// builtinGlobal returns the global of a procedure that the library is known to have.
func (l *loader) builtinGlobal(name string) *core.Global {
	return l.builtin(name).(*expand.Variable).Global
}

// newProcedure does no more than it must: the procedure may never be linked.
func (l *loader) newProcedure(name string) *expand.Variable {
	def, defined := library.Definition(name)
	if defined && def.Name != name {
		return l.builtin(def.Name).(*expand.Variable)
	}
	var v *expand.Variable
	switch decl := prim.Lookup(name); {
	case decl != nil:
		v = expand.Primitive(&decl.Prim)
		if !defined && decl.MaxArgs >= 0 {
			l.wrapInline(v, decl.MinArgs, decl.MaxArgs)
		}
	case defined:
		v = &expand.Variable{Global: &core.Global{Name: name, Builtin: true}, Inline: controlInline(name)}
	case isCompositeAccessor(name):
		v = &expand.Variable{Global: &core.Global{Name: name, Builtin: true, Native: true}, Inline: compositeAccessor(name)}
		l.wrapInline(v, 1, 1)
	}
	if defined {
		l.defineFromLibrary(v, def)
	}
	return v
}

// wrapInline defines a variable's value as the procedure that does what its calls do.
func (l *loader) wrapInline(v *expand.Variable, least, most int) {
	v.Global.Define = func() (core.Expr, error) {
		lambda := core.Wrapper(core.Site{}, qualified.Bare(v.Global.Name), least, most, func(args []core.Expr) core.Expr {
			return v.Inline(nil, core.Site{}, args)
		})
		for clause := lambda; clause != nil; clause = clause.Next {
			clause.Opaque = true
		}
		return lambda, nil
	}
}

func isCompositeAccessor(name string) bool {
	n := len(name)
	return n >= 4 && n <= 6 && name[0] == 'c' && name[n-1] == 'r' && strings.Trim(name[1:n-1], "ad") == ""
}

type inline = func(s *expand.Scope, site core.Site, args []core.Expr) core.Expr

func compositeAccessor(name string) inline {
	return func(_ *expand.Scope, site core.Site, args []core.Expr) core.Expr {
		if len(args) != 1 {
			return nil
		}
		result := args[0]
		for i := len(name) - 2; i > 0; i-- {
			step := "cdr"
			if name[i] == 'a' {
				step = "car"
			}
			result = &core.PrimCall{Site: site, Prim: primitive(step), Name: name, Args: []core.Expr{result}}
		}
		return result
	}
}

// controlInline handles the procedures that CPS can say directly.
func controlInline(name string) inline {
	switch name {
	case "values":
		return func(_ *expand.Scope, site core.Site, args []core.Expr) core.Expr {
			return &core.Values{Site: site, Args: args}
		}
	case "apply":
		return func(_ *expand.Scope, site core.Site, args []core.Expr) core.Expr {
			if len(args) < 2 {
				return nil
			}
			return &core.Call{Site: site, Operator: args[0], Args: args[1:], Spread: true}
		}
	case "call-with-values":
		return inlineCallWithValues
	}
	return nil
}

func inlineCallWithValues(_ *expand.Scope, site core.Site, args []core.Expr) core.Expr {
	if len(args) != 2 {
		return nil
	}
	consumer, ok := args[1].(*core.Lambda)
	if !ok || consumer.Next != nil {
		return nil
	}
	// Both operands stay procedures, as facts are about the source as written.
	receive := &core.Receive{Site: site, Value: &core.Call{Site: site, Name: "call-with-values", Operator: args[0]}}
	consume := &core.Call{Site: site.Implied(), Operator: consumer}
	for _, param := range consumer.Params {
		value := &core.Var{Site: param.Implied(), Name: param.Name}
		receive.Params = append(receive.Params, value)
		consume.Args = append(consume.Args, &core.Ref{Site: site.Implied(), Var: value})
	}
	receive.Rest, consumer.Rest, receive.Body = consumer.Rest, false, consume
	return receive
}

func (l *loader) defineFromLibrary(v *expand.Variable, def library.Def) {
	g := v.Global
	g.Native = strings.HasPrefix(def.Text, "(define-native")
	g.Pos = cps.Pos{File: def.File, Line: def.Line, Col: 1}
	g.Define = func() (core.Expr, error) {
		if variant := l.variantBesideChez(g); variant != nil {
			return variant.Define()
		}
		form, err := readDefinition(def)
		if err != nil {
			return nil, err
		}
		return l.expandDefinition(g, form)
	}
	if !g.Native && v.Inline == nil && def.HasClauses() {
		v.Inline = l.clauseChooser(g, def)
	}
}

func readDefinition(def library.Def) (*reader.Syntax, error) {
	forms, err := reader.ReadPart(def.File, def.Text, def.Line, reader.Options{})
	if err != nil {
		return nil, err
	}
	return withoutDefaults(forms[0]), nil
}

// expandDefinition returns the value that a define form of the library gives g.
func (l *loader) expandDefinition(g *core.Global, form *reader.Syntax) (value core.Expr, err error) {
	env := l.library
	if collection, _ := qualified.Split(g.Name); collection != "" {
		env = l.collectionEnv(collection, g.Native)
	} else if g.Native {
		env = l.nativeLibrary
	}
	err = l.expander.Within(env, func(s *expand.Scope) { value = s.DefinedValue(form) })
	if err == nil && l.chez {
		takeBlame(qualified.Bare(g.Name), l.forgetTypesUnderCustomEquality(value))
	}
	return value, err
}

// clauseChooser links a direct call of a case-lambda to the one clause that
// fits, so that the others cost nothing.
func (l *loader) clauseChooser(whole *core.Global, def library.Def) inline {
	var form *reader.Syntax
	chosen := map[*reader.Syntax]*core.Global{}
	return func(_ *expand.Scope, site core.Site, args []core.Expr) core.Expr {
		if form == nil {
			var err error
			form, err = readDefinition(def)
			expand.Check(site.Pos, err)
		}
		cases := form.Items[2]
		for _, clause := range cases.Items[1:] {
			formals := clause.Items[0]
			if n := len(formals.Items); len(args) < n || len(args) > n && formals.IsList() {
				continue
			}
			if chosen[clause] == nil {
				alone := expand.List(form.Pos, form.Items[0], form.Items[1], expand.List(clause.Pos, cases.Items[0], clause))
				chosen[clause] = &core.Global{Site: whole.Site, Name: whole.Name, Builtin: true, Define: func() (core.Expr, error) {
					return l.expandDefinition(whole, alone)
				}}
			}
			return &core.Call{Site: site, Operator: &core.GlobalRef{Site: site.Implied(), Global: chosen[clause]}, Args: args}
		}
		return nil
	}
}

func (l *loader) librarySymbol(name datum.Symbol) expand.Binding { return l.builtin(name.Name()) }
