package expand

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// A Body is a sequence of definitions and expressions that is being scanned:
// the top level, or the inside of a lambda or let.
type Body struct {
	place
	items []*Item
	// inits are the expressions of modules, which run after the definitions that follow them.
	inits     []*Item
	expanding *Item
	// meta says that its definitions are for transformers.
	meta bool
	// unit is the top-level form that is being scanned, if there is a Record.
	unit *unit
}

// A place is how far into modules and spliced forms the scan of a body is.
type place struct {
	// scope is that of the form at hand, and target the one that its definitions go to.
	scope, target *Scope
	module        *Module
}

func newBody(s *Scope) *Body { return &Body{place: place{scope: s, target: s}} }

// An Item is a definition or an expression that is yet to be expanded.
type Item struct {
	// Pos is the place of the whole form.
	Pos cps.Pos

	variables      []*Variable
	multiple, rest bool // as in define-values
	optional, meta bool
	isLambda       bool
	scope          *Scope
	form           *Syntax // or:
	make           func(*Scope) core.Expr

	// At the top level:
	time int

	// Elsewhere:
	body  *Body
	value core.Expr
	uses  []*Item
	ordering
}

// IsDefinition reports whether the item defines variables.
func (item *Item) IsDefinition() bool { return item.multiple || len(item.variables) > 0 }

// Variables returns what the item defines.
func (item *Item) Variables() []*Variable { return item.variables }

// Scope returns the scope of the form that is being scanned.
func (b *Body) Scope() *Scope { return b.scope }

// Scan adds forms to the body.
func (b *Body) Scan(forms []*Syntax) {
	s := b.scope
	for _, form := range forms {
		if s.x.record != nil && s.IsTopLevel() && !s.env.Library && !b.meta {
			b.scanRecorded(form)
		} else {
			b.scanExpanded(s.expandHead(form))
		}
	}
}

// scanExpanded adds a form that is no use of a macro, given the meaning of its first item.
func (b *Body) scanExpanded(form *Syntax, head Binding) {
	s := b.scope
	if special, ok := head.(*Special); ok && special.Define != nil {
		s.noteUseOf(RequireList(form)[0], head)
		s.x.descend(form)
		special.Define(b, form)
		s.x.depth--
	} else if v, ok := head.(*Variable); !ok && head != nil || s.env.Splice == nil || !b.DefinesInEnv() || !s.env.Splice(b, v, form) {
		b.addExpression(form)
	}
}

// ScanInTurn is Scan for forms that a script would run one at a time.
func (b *Body) ScanInTurn(forms []*Syntax) {
	env := b.scope.env
	for i := range forms {
		env.formStart = env.scanned
		b.Scan(forms[i : i+1])
		if env.Script {
			b.all()
		}
	}
}

// DefinesInEnv reports whether a definition here goes into the top-level environment.
func (b *Body) DefinesInEnv() bool { return b.target.IsTopLevel() && b.target.host == nil }

// all returns the items so far, with those that have been held back.
func (b *Body) all() []*Item {
	b.items, b.inits = append(b.items, b.inits...), nil
	return b.items
}

func (b *Body) addExpression(form *Syntax) {
	item := &Item{Pos: form.Pos, form: form}
	if b.module != nil {
		b.inits = append(b.inits, b.placed(item))
		return
	}
	b.all()
	b.add(item)
}

func (b *Body) add(item *Item) *Item {
	b.items = append(b.items, b.placed(item))
	return item
}

func (b *Body) placed(item *Item) *Item {
	b.scope.x.count(item.Pos)
	item.scope, item.meta = b.scope, b.meta
	if env := b.scope.env; b.scope.IsTopLevel() {
		env.scanned++
		item.time = env.scanned
		if b.unit != nil {
			b.unit.latest().item = item
		}
	} else {
		item.body = b
	}
	return item
}

// Define adds the definition of a variable. Its value is expanded later.
func (b *Body) Define(id *Syntax, value func(*Scope) core.Expr) *Variable {
	return b.declare(b.add(&Item{Pos: id.Pos, make: value}), id)
}

// DefineOptional is Define for a lambda or constant that need not be in the
// program unless it is used as a value, since inline, if set, handles calls.
func (b *Body) DefineOptional(id *Syntax, value func(*Scope) core.Expr, inline func(*Scope, core.Site, []core.Expr) core.Expr) {
	v := b.Define(id, value)
	b.items[len(b.items)-1].optional = true
	if v.Global != nil {
		v.Global.Optional = true
	}
	if !b.scope.x.config.Mutable[id.Symbol()] && (v.Global == nil || !v.Global.Assigned) {
		v.Inline = inline
	}
}

// DefineSyntax binds a name to a macro or special form, or as a second name for anything.
func (b *Body) DefineSyntax(id *Syntax, binding Binding) {
	if b.DefinesInEnv() {
		b.scope.env.defineSyntax(RequireIdentifier(id).Value, binding)
		b.scope.noteBinder(id, binding)
	} else {
		b.target.bind(id, binding)
	}
}

func (b *Body) declare(item *Item, id *Syntax) (v *Variable) {
	s, first := b.target, true
	switch RequireIdentifier(id); {
	case b.DefinesInEnv():
		v, first = s.env.defineVariable(id, s.Site(id))
		s.noteBinder(id, v)
	case s.IsTopLevel() || b.meta:
		v = &Variable{Global: &core.Global{Site: s.Site(id), Name: variableName(id)}, home: s.env}
		s.bind(id, v)
	default:
		v = s.Declare(id)
		v.item = item
	}
	if first && s.IsTopLevel() && !item.multiple {
		v.Global.Define = func() (core.Expr, error) {
			form, err := s.x.Expand(item)
			return form.Value, err
		}
	}
	if b.unit != nil {
		b.unit.latest().name, b.unit.latest().isFirstDefinition = Key(id), first
	}
	v.meta, item.isLambda = b.meta && first, item.isLambda && first
	item.variables = append(item.variables, v)
	return v
}

func (item *Item) expand(s *Scope) (value core.Expr) {
	if item.form != nil {
		value = s.Expand(item.form)
	} else {
		value = item.make(s)
	}
	if len(item.variables) == 1 && !item.multiple {
		if v := item.variables[0]; v.Global != nil {
			nameProcedure(value, v.Global.Name)
		} else {
			nameProcedure(value, v.Local.Name)
		}
	}
	return value
}

func nameProcedure(value core.Expr, name string) {
	for clause, _ := value.(*core.Lambda); clause != nil && clause.Name == ""; clause = clause.Next {
		clause.Name = name
	}
}

func (item *Item) topLevelForm(s *Scope) core.Form {
	value := item.expand(s)
	if !item.multiple {
		if len(item.variables) == 0 {
			return core.Form{Value: value}
		}
		return core.Form{Global: item.variables[0].Global, Value: value}
	}
	site := core.Site{Pos: item.Pos}
	receive := &core.Receive{Site: site, Formals: core.Formals{Rest: item.rest}, Value: value}
	var definitions []core.Expr
	for _, v := range item.variables {
		param := core.Temporary(site, v.Global.Name)
		receive.Params = append(receive.Params, param)
		definitions = append(definitions, &core.GlobalSet{Site: site, Global: v.Global, Value: param.Use(), Defines: true})
	}
	receive.Body = core.Sequence(site, append(definitions, core.Constant(site, cps.Unspecified)))
	return core.Form{Value: receive}
}

// Body expands the definitions and expressions inside the form at pos.
func (s *Scope) Body(pos cps.Pos, forms []*Syntax) core.Expr {
	if len(forms) == 1 && !s.mayDefine(forms[0]) {
		s.noteBody(pos)
		return s.Expand(forms[0])
	}
	body := newBody(s.Open())
	body.Scan(forms)
	body.scope.noteBody(pos)
	if len(body.all()) == 0 || body.items[len(body.items)-1].IsDefinition() {
		Fail(pos, "this body must end with an expression")
	}
	return body.finish()
}

func (s *Scope) mayDefine(form *Syntax) bool {
	if form.Kind != reader.List || len(form.Items) == 0 {
		return false
	}
	switch head := s.Resolve(form.Items[0]).(type) {
	case *Macro:
		return true
	case *Special:
		return head.Define != nil
	}
	return false
}

// finish expands a lexical body's items and closes its scope.
func (b *Body) finish() core.Expr {
	for _, b.expanding = range b.items {
		b.expanding.value = b.expanding.expand(b.expanding.scope)
	}
	b.scope.Close()
	return nest(b.items)
}

func defineVariable(b *Body, form *Syntax) {
	name, item := definition(form)
	if b.meta && item.form != nil {
		head, _ := b.scope.Resolve(firstOf(item.form)).(*Special)
		item.isLambda = head != nil && head.Name == "lambda"
	}
	b.declare(b.add(item), name)
}

// DefinedValue expands the value of a define form, and defines nothing.
func (s *Scope) DefinedValue(form *Syntax) core.Expr {
	name, item := definition(form)
	value := item.expand(s)
	nameProcedure(value, name.Name())
	return value
}

func definition(form *Syntax) (name *Syntax, item *Item) {
	const shape = "(define name expression) or (define (name parameter ...) body ...)"
	Require(form, len(form.Items) >= 2, shape)
	item, target := &Item{Pos: form.Pos}, form.Items[1]
	switch {
	case target.Kind == reader.List:
		Require(form, len(target.Items) > 0, shape)
		item.isLambda = true
		target, item.make = procedureDefinition(form, target, func(s *Scope) core.Expr { return s.Body(form.Pos, form.Items[2:]) })
	case len(form.Items) == 2:
		item.make = func(s *Scope) core.Expr { return core.Constant(s.Site(form), cps.Unspecified) }
	default:
		Require(form, len(form.Items) == 3, shape)
		item.form = form.Items[2]
	}
	return target, item
}

// procedureDefinition takes (name . formals) apart, where name may be such a list too.
func procedureDefinition(form, target *Syntax, body func(*Scope) core.Expr) (*Syntax, func(*Scope) core.Expr) {
	if target.Kind != reader.List || len(target.Items) == 0 || target.Cyclic {
		return target, body
	}
	return procedureDefinition(form, target.Items[0], func(s *Scope) core.Expr {
		return s.Procedure(s.Site(form), after(target, 1), body)
	})
}

func defineValues(b *Body, form *Syntax) {
	Require(form, len(form.Items) == 3, "(define-values (name ...) expression)")
	ids, rest := formalNames(form.Items[1])
	item := b.add(&Item{Pos: form.Pos, form: form.Items[2], multiple: true, rest: rest})
	for _, id := range ids {
		b.declare(item, id)
	}
}
