package expand

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// Expand expands an expression.
func (s *Scope) Expand(form *Syntax) core.Expr {
	s.x.descend(form)
	var expr core.Expr
	switch form, head := s.expandHead(form); form.Kind {
	case reader.Identifier:
		expr = s.Reference(s.variable(form), s.Site(form))
	case reader.List:
		expr = s.combination(form, head)
	default:
		expr = s.constant(form)
	}
	s.x.depth--
	return expr
}

// ExpandEach expands expressions.
func (s *Scope) ExpandEach(forms []*Syntax) []core.Expr {
	exprs := make([]core.Expr, len(forms))
	for i, form := range forms {
		exprs[i] = s.Expand(form)
	}
	return exprs
}

// expandHead applies macros until form is no use of one. For a list it also
// returns the meaning of the first item.
func (s *Scope) expandHead(form *Syntax) (*Syntax, Binding) {
	for {
		var macro *Macro
		switch {
		case form.Kind == reader.List && len(form.Items) > 0:
			if form.Cyclic {
				Refuse(form.Pos, "this code contains itself; only quoted data may be cyclic")
			}
			head := s.Resolve(form.Items[0])
			if macro, _ = head.(*Macro); macro == nil {
				if macro = s.assignedMacro(form, head); macro == nil {
					return form, head
				}
			}
		case form.Kind == reader.Identifier && s.x.hasIdentifierMacros:
			if macro, _ = s.Resolve(form).(*Macro); macro == nil || !macro.standsAlone {
				return form, nil
			}
		default:
			return form, nil
		}
		s.x.spend(newNodeWork, form.Pos)
		if s.x.record != nil {
			s.noteUseOf(macroName(form, macro), macro)
		}
		form = macro.Transform(form, &Renamer{use: s, macro: macro, pos: form.Pos})
	}
}

// macroName returns the identifier by which a form uses a macro.
func macroName(form *Syntax, macro *Macro) *Syntax {
	if macro.assignable && form.Head() == "set!" {
		return form.Items[1]
	}
	return firstOf(form)
}

// assignedMacro returns the variable transformer that a set! form assigns, or nil.
func (s *Scope) assignedMacro(form *Syntax, head Binding) *Macro {
	if special, ok := head.(*Special); ok && s.x.hasIdentifierMacros && special.Name == "set!" && len(form.Items) > 1 {
		if macro, ok := s.Resolve(form.Items[1]).(*Macro); ok && macro.assignable {
			return macro
		}
	}
	return nil
}

func (s *Scope) combination(form *Syntax, head Binding) core.Expr {
	if special, ok := head.(*Special); ok {
		switch {
		case special.Expand != nil:
			s.noteUseOf(RequireList(form)[0], head)
			return special.Expand(s, form)
		case special.Define != nil:
			s.failAsOperand(form, special.Name+" cannot stand where an expression is needed")
		}
		s.failAsOperand(form, special.Name+" has no meaning here")
	}
	if len(form.Items) == 0 {
		s.failAsOperand(form, "() is not an expression; write '() for the empty list")
	}
	if form.Tail != nil && !form.Tail.Cyclic {
		s.failAsOperand(form, "this list cannot have a dot")
	}
	RequireList(form)
	operator := form.Items[0]
	if operator.Kind == reader.List && s.env.R6RS { // (#%car x) is a direct call too
		operator, _ = s.expandHead(operator)
		head = s.Resolve(operator)
	}
	if operator.Kind != reader.Identifier {
		return &core.Call{Site: s.Site(form), Operator: s.Expand(operator), Args: s.ExpandEach(form.Items[1:])}
	}
	v, ok := head.(*Variable)
	if !ok || len(s.x.config.Mutable) > 0 {
		v = s.variable(operator)
	} else {
		s.noteUseOf(operator, v)
	}
	if v.Global != nil && v.Global.External && s.unboundOperator == nil {
		s.unboundOperator = operator
		defer func() { s.unboundOperator = nil }()
	}
	return s.call(v, s.Site(form), s.Site(operator), s.ExpandEach(form.Items[1:]))
}

func (s *Scope) call(v *Variable, site, operatorSite core.Site, args []core.Expr) core.Expr {
	if v.Inline != nil {
		if inlined := v.Inline(s, site, args); inlined != nil {
			return inlined
		}
	}
	return &core.Call{Site: site, Operator: s.Reference(v, operatorSite), Args: args}
}

// Call returns a call of a procedure of Config.Support.
func (s *Scope) Call(site core.Site, name string, args ...core.Expr) core.Expr {
	var v *Variable
	if support := s.x.config.Support; support != nil {
		v, _ = support.Lookup(datum.Intern(name)).(*Variable)
	}
	if v == nil {
		Fail(site.Pos, "this syntax needs %s, which the language lacks", name)
	}
	return s.call(v, site, site.Implied(), args)
}

// variable returns the variable that an identifier names. For an unbound name
// that is a new External global.
func (s *Scope) variable(id *Syntax) *Variable {
	binding, env := s.resolve(id)
	if binding == nil && env.Rescue != nil {
		if v := env.Rescue(id); v != nil {
			binding = v
			env.Bind(id.Symbol(), v)
			s.noteFirstUse(id, v)
			s.x.Entangle()
		}
	}
	v, ok := binding.(*Variable)
	switch special, _ := binding.(*Special); {
	case binding == nil || special != nil && special.Weak && env != nil:
		v = s.unboundVariable(id, env)
	case !ok:
		if _, isPattern := binding.(*patternBinding); isPattern {
			Fail(id.Pos, "%s is a pattern variable, and can only be used in a template such as #'%[1]s", id.Name())
		}
		s.failAsOperand(id, id.Name()+" is syntax, and cannot be used as a variable")
	case v.Global != nil && v.Global.Builtin && env != nil && !env.Library && s.x.config.Mutable[id.Symbol()]:
		// The program changes its own copy, and the library keeps the original.
		v = &Variable{Global: &core.Global{Site: core.Site{Pos: id.Pos}, Name: id.Name(), Assigned: true, Shadows: v.Global}, home: env}
		env.Bind(id.Symbol(), v)
	}
	s.noteUseOf(id, v)
	return v
}

// Reference returns the code that reads v.
func (s *Scope) Reference(v *Variable, site core.Site) core.Expr {
	if v.meta && s.phase == 0 {
		Fail(site.Pos, "%s is a meta definition, and has no value when the program runs", v.Global.Name)
	}
	if v.Filter != nil {
		return v.Filter(s, &core.GlobalRef{Site: site, Global: v.Global})
	}
	if v.Global != nil {
		return &core.GlobalRef{Site: site, Global: v.Global}
	}
	s.noteUse(v, site.Pos)
	return &core.Ref{Site: site, Var: v.Local}
}

// canUse reports whether code in s runs where a local variable has its value.
func (s *Scope) canUse(v *Variable) bool {
	return v.scope.lexicals == s.lexicals && v.scope.phase == s.phase && !v.scope.withoutRibs().closed
}

func (s *Scope) noteUse(v *Variable, pos cps.Pos) {
	switch {
	case v.scope.phase > s.phase || v.scope.withoutRibs().closed:
		Fail(pos, "%s is used outside the transformer or the scope that binds it", v.Local.Name)
	case !s.canUse(v):
		Fail(pos, "%s has no value while macros are expanded", v.Local.Name)
	}
	if v.item != nil {
		user := v.item.body.expanding
		user.uses = append(user.uses, v.item)
	}
}

func expandSet(s *Scope, form *Syntax) core.Expr {
	Require(form, len(form.Items) == 3, "(set! name expression)")
	id := RequireIdentifier(form.Items[1])
	v := s.variable(id)
	_, env := s.resolve(id)
	if v.meta {
		s.Reference(v, s.Site(id))
	}
	if builtin := v.Global != nil && v.Global.Builtin; !s.env.Library && (builtin || v.Inline != nil) {
		if builtin && (env == nil || env.Library) {
			Fail(id.Pos, "%s is imported, and cannot be assigned", id.Name())
		}
		s.x.config.Mutable[id.Symbol()] = true
		if v = s.variable(id); !builtin {
			v.Inline = nil
		}
	}
	value := s.Expand(form.Items[2])
	if v.Global == nil {
		s.noteUse(v, id.Pos)
		v.Local.Assigned = true
		return &core.Set{Site: s.Site(form), Var: v.Local, Value: value}
	}
	if v.home != nil && env != nil && v.home != env && !s.x.config.AssignImports {
		Fail(id.Pos, "%s is imported, and cannot be assigned", id.Name())
	}
	s.noteAssignment(v.Global)
	v.Global.Assigned = true
	return &core.GlobalSet{Site: s.Site(form), Global: v.Global, Value: value}
}
