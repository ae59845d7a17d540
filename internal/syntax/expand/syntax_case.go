package expand

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// This file expands syntax-case and its kin. They compile their patterns and
// templates as syntax-rules does, and leave calls that take those as constants:
//
//	(syntax-case e () ((a b ...) fender #'(b ... a)))
//
// becomes
//
//	(let* ((input e) (slots (%syntax-match <pattern> input)))
//	  (if (and slots fender)
//	      (%syntax-fill <template> (vector (vector-ref slots 1) (vector-ref slots 0)))
//	      (%syntax-mismatch input)))

// The library procedures that the expansions call.
const (
	matchProcedure    = "%chez:%syntax-match"
	fillProcedure     = "%chez:%syntax-fill"
	mismatchProcedure = "%chez:%syntax-mismatch"
)

// A patternBinding is what a pattern variable of syntax-case is bound to.
type patternBinding struct {
	patternVariable
	// slots holds the vector that matching has made.
	slots *Variable
}

func (*patternBinding) isBinding() {}

// Kind lets a compiled pattern or template be passed to the machine.
func (*rule) Kind() datum.Kind { return datum.KindForeign }

// compiled returns a constant that stands for a pattern or a template. Code of
// the program itself may run where there is no expander, and so gets it as data too.
func (s *Scope) compiled(site core.Site, r *rule) core.Expr {
	standIn := &cps.Literal{Kind: cps.Unspecified}
	if s.phase == 0 {
		standIn = r.encode()
	}
	s.x.config.Runner.BindLiteral(standIn, r)
	return &core.Const{Site: site, Literal: standIn}
}

// matchInto binds a pattern's variables in s, and returns the code that matches
// it. The caller gives that a Body.
func (s *Scope) matchInto(all *rules, pattern *Syntax, input core.Expr) *core.Let {
	site, r := s.Site(pattern).Implied(), all.newRule()
	r.pattern = r.compilePattern(pattern, 0)
	slots := s.newLocal(Symbol(pattern.Pos, "slots"))
	for _, v := range r.inOrder {
		s.bind(v.id, &patternBinding{patternVariable: v, slots: slots})
	}
	return core.Bind(slots.Local, s.Call(site, matchProcedure, s.compiled(site, r), input), nil)
}

// A caseClause is a clause of syntax-case, whose fender may be nil.
type caseClause struct {
	pattern, fender *Syntax
	body            func(*Scope) core.Expr
}

// dispatch returns the code that runs the first clause which input matches.
func (s *Scope) dispatch(site core.Site, all *rules, input *core.Var, clauses []caseClause) core.Expr {
	var result core.Expr
	hole := &result
	for _, clause := range clauses {
		inner := s.Open()
		let := inner.matchInto(all, clause.pattern, input.Use())
		branch := &core.If{Site: site, Test: let.Vars[0].Use()}
		if clause.fender != nil {
			branch.Test = &core.If{Site: site, Test: branch.Test, Then: inner.Expand(clause.fender), Else: core.Bool(site, false)}
		}
		branch.Then, let.Body = clause.body(inner), branch
		inner.Close()
		*hole, hole = let, &branch.Else
	}
	*hole = s.Call(site, mismatchProcedure, input.Use())
	return result
}

// splitClause takes (pattern result) or (pattern fender result) apart.
func splitClause(clause *Syntax) (pattern, fender, result *Syntax) {
	items := RequireList(clause)
	Require(clause, len(items) == 2 || len(items) == 3, "(pattern result) or (pattern fender result)")
	if len(items) == 3 {
		fender = items[1]
	}
	return items[0], fender, items[len(items)-1]
}

func expandSyntaxCase(s *Scope, form *Syntax) core.Expr {
	Require(form, len(form.Items) >= 3, "(syntax-case expression (literal ...) (pattern fender expression) ...)")
	site, clauses := s.Site(form).Implied(), make([]caseClause, len(form.Items)-3)
	for i, clause := range form.Items[3:] {
		pattern, fender, result := splitClause(clause)
		clauses[i] = caseClause{pattern, fender, func(s *Scope) core.Expr { return s.Expand(result) }}
	}
	input := core.Temporary(site, "input")
	return core.Bind(input, s.Expand(form.Items[1]), s.dispatch(site, s.r6rsRules(form.Items[2]), input, clauses))
}

func (s *Scope) r6rsRules(literals *Syntax) *rules {
	for _, literal := range RequireList(literals) {
		if s.IsKeyword(literal, "...") {
			Fail(literal.Pos, "an ellipsis cannot be a literal")
		}
	}
	return s.newRules(literals)
}

// expandSyntaxRules makes a procedure of syntax-rules where that is an expression.
func expandSyntaxRules(s *Scope, form *Syntax) core.Expr {
	Require(form, len(form.Items) >= 2, "(syntax-rules (literal ...) (pattern fender template) ...)")
	site, clauses := s.Site(form).Implied(), make([]caseClause, len(form.Items)-2)
	for i, clause := range form.Items[2:] {
		use, fender, template := splitClause(clause)
		Require(use, use.Kind == reader.List && len(use.Items) > 0, "a pattern that starts with the macro's name or _")
		pattern := endWith(List(use.Pos, Fixed(use.Pos, "_", Standard("_"))), after(use, 1))
		clauses[i] = caseClause{pattern, fender, func(s *Scope) core.Expr { return s.buildSyntax(template, notQuasi) }}
	}
	lambda, input := s.NewLambda(site), core.Temporary(site, "form")
	lambda.Params, lambda.Body = []*core.Var{input}, s.dispatch(site, s.r6rsRules(form.Items[1]), input, clauses)
	return lambda
}

// r6rsSyntaxRules is syntax-rules as a transformer. It leaves one with fenders
// to be evaluated.
func r6rsSyntaxRules(s *Scope, form *Syntax) *Macro {
	for _, clause := range form.Items[min(2, len(form.Items)):] {
		if len(clause.Items) == 3 && form.Items[1].Kind == reader.List {
			return nil
		}
	}
	return syntaxRules(s, form)
}

func expandWithSyntax(s *Scope, form *Syntax) core.Expr {
	bindings, site := Bindings(form, 1, "(pattern expression)"), s.Site(form).Implied()
	inputs := &core.Let{Site: site, Values: make([]core.Expr, len(bindings))}
	for i, binding := range bindings {
		inputs.Vars, inputs.Values[i] = append(inputs.Vars, core.Temporary(site, "input")), s.Expand(binding.Items[1])
	}
	inner, all, hole := s.Open(), s.newRules(List(form.Pos)), &inputs.Body
	for i, binding := range bindings {
		let := inner.matchInto(all, binding.Items[0], inputs.Vars[i].Use())
		branch := &core.If{Site: site, Test: let.Vars[0].Use(), Else: s.Call(site, mismatchProcedure, inputs.Vars[i].Use())}
		let.Body = branch
		*hole, hole = let, &branch.Then
	}
	*hole = inner.Body(form.Pos, form.Items[2:])
	inner.Close()
	return inputs
}

// notQuasi is the level of nesting of quasisyntax in a template that has none.
const notQuasi = -1

func expandSyntax(s *Scope, form *Syntax) core.Expr {
	Require(form, len(form.Items) == 2, "(syntax template)")
	return s.buildSyntax(form.Items[1], notQuasi)
}

func expandQuasisyntax(s *Scope, form *Syntax) core.Expr {
	Require(form, len(form.Items) == 2, "(quasisyntax template)")
	return s.buildSyntax(form.Items[1], 0)
}

// buildSyntax returns the code that fills in a template.
func (s *Scope) buildSyntax(template *Syntax, level int) core.Expr {
	site, r := s.Site(template).Implied(), (&rules{scope: s}).newRule()
	r.from, r.level = &source{scope: s}, level
	r.template = r.compileTemplate(template, nil, false)
	values := make([]core.Expr, len(r.inputs))
	for i, input := range r.inputs {
		values[i] = input.value
	}
	if r.template.kind == variableTemplate {
		return values[0]
	}
	return s.Call(site, fillProcedure, s.compiled(site, r), s.Call(site, "vector", values...))
}

// A templateInput is a slot of a template that an expression fills.
type templateInput struct {
	slot  int
	value core.Expr
}

func (r *rule) addInput(value core.Expr, depth int) patternVariable {
	r.inputs = append(r.inputs, templateInput{slot: r.slots, value: value})
	r.slots++
	return patternVariable{slot: r.slots - 1, depth: depth}
}

// findPatternVariable gives a template of syntax-case a slot for an identifier
// that is bound to a pattern variable.
func (r *rule) findPatternVariable(id *Syntax) (patternVariable, bool) {
	s := r.scope
	bound, ok := s.Resolve(id).(*patternBinding)
	if !ok {
		return patternVariable{}, false
	}
	s.noteUseOf(id, bound)
	if !s.canUse(bound.slots) {
		Fail(id.Pos, "%s is a pattern variable of another transformer, and has no value here", id.Name())
	}
	site := s.Site(id).Implied()
	v := r.addInput(s.Call(site, "vector-ref", bound.slots.Local.Use(), core.Int(site, bound.slot)), bound.depth)
	r.variables[Key(id)] = v
	return v, true
}

// quasisyntaxKeyword returns the keyword that starts some items, or "".
func (r *rule) quasisyntaxKeyword(items []*Syntax) string {
	if r.level != notQuasi && len(items) > 0 && items[0].Kind == reader.Identifier {
		if special, ok := r.scope.Resolve(items[0]).(*Special); ok {
			switch special.Name {
			case "quasisyntax", "unsyntax", "unsyntax-splicing":
				return special.Name
			}
		}
	}
	return ""
}

// compileUnsyntax returns the items that (unsyntax e ...) or
// (unsyntax-splicing e ...) stands for in a list, and false for anything else.
func (r *rule) compileUnsyntax(form *Syntax) (items []*template, ok bool) {
	keyword := r.quasisyntaxKeyword(form.Items)
	if r.level != 0 || !form.IsList() || keyword == "" || keyword == "quasisyntax" {
		return nil, false
	}
	for _, operand := range form.Items[1:] {
		t := &template{kind: variableTemplate, source: operand, index: r.addInput(r.scope.Expand(operand), 0).slot}
		if keyword == "unsyntax-splicing" {
			t.repeats = []*repeat{{}}
			t.index = r.stepped(t.repeats[0], t.index)
		}
		items = append(items, t)
	}
	return items, true
}
