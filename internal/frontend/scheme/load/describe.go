package load

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/flow"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// descriptions holds what the flow files say of code outside the program.
type descriptions struct {
	// names has the descriptions that belong to no library.
	names     *topLevel
	libraries map[string]*reader.Syntax
	// contracted lists the procedures that have a model made from a contract.
	contracted []*core.Global
	twins      map[*core.Global]*core.Global
}

func (l *loader) readDescriptions() error {
	if len(l.options.Flow) == 0 {
		return nil
	}
	d := &l.descriptions
	d.libraries, d.twins = map[string]*reader.Syntax{}, map[*core.Global]*core.Global{}
	var forms []*reader.Syntax
	for _, given := range l.options.Flow {
		file, read, err := l.read(given.Name, given.Text, false)
		if err == nil {
			err = checkFlowHeader(file, read)
		}
		if err != nil {
			return err
		}
		forms = append(forms, read[1:]...)
	}
	top := l.newDescriptionTopLevel()
	return l.expander.Within(top.env, func(*expand.Scope) {
		var body []*reader.Syntax
		for _, form := range forms {
			if form.Head() == "library" {
				d.addLibrary(form)
			} else {
				body = append(body, form)
			}
		}
		for _, g := range l.describe(top, body) {
			g.External = true
		}
		d.names = top
	})
}

func checkFlowHeader(file *cps.File, forms []*reader.Syntax) error {
	if len(forms) == 0 || forms[0].Head() != "flow" || len(forms[0].Items) != 2 {
		return cps.Errorf(cps.Pos{File: file, Line: 1, Col: 1}, "a flow description starts with (flow %d)", flow.Version)
	}
	if version := forms[0].Items[1]; version.Value != datum.Fixnum(flow.Version) {
		return cps.Errorf(version.Pos, "this is version %s of the flow format; this release reads version %d", expand.Brief(version), flow.Version)
	}
	return nil
}

func (d *descriptions) addLibrary(form *reader.Syntax) {
	expand.Require(form, len(expand.RequireList(form)) >= 2, "(library (name ...) description ...)")
	name, _ := moduleName(form.Items[1])
	if old := d.libraries[name]; old != nil {
		expand.Fail(form.Pos, "the library %s is already described at %s", name, old.Pos)
	}
	d.libraries[name] = form
}

// lookup returns what a name that belongs to no library is described as, or nil.
// A constant is only the state of the descriptions.
func (d *descriptions) lookup(name string) expand.Binding {
	if d.names == nil {
		return nil
	}
	binding := d.names.env.Defined(datum.Intern(name))
	if v, ok := binding.(*expand.Variable); ok && !v.Global.External {
		return nil
	}
	return binding
}

func (l *loader) newDescriptionTopLevel() *topLevel {
	top := l.newTopLevel(everythingAlways)
	top.env.Library, top.env.Opaque = true, true
	for _, special := range []*expand.Special{
		{Name: "contract", Define: l.defineContract},
		{Name: "any-of", Expand: func(s *expand.Scope, form *reader.Syntax) core.Expr {
			expand.Require(form, len(form.Items) == 2, "(any-of type)")
			return flow.Model(s, s.Site(form), "a described procedure", flow.Parse(l.expander, form.Items[1]))
		}},
		{Name: "either", Expand: func(s *expand.Scope, form *reader.Syntax) core.Expr {
			return flow.Either(s, s.Site(form), s.ExpandEach(form.Items[1:]))
		}},
		{Name: "escapes", Expand: func(s *expand.Scope, form *reader.Syntax) core.Expr {
			return s.Call(s.Site(form), "%escape", s.Call(s.Site(form), "list", s.ExpandEach(form.Items[1:])...))
		}},
		{Name: "never-returns", Expand: func(s *expand.Scope, form *reader.Syntax) core.Expr {
			expand.Require(form, len(form.Items) == 1, "(never-returns)")
			return s.Call(s.Site(form), "%never")
		}},
	} {
		top.env.Bind(datum.Intern(special.Name), special)
	}
	return top
}

func (l *loader) parseContract(form *reader.Syntax) (name *reader.Syntax, c *flow.Contract) {
	expand.Require(form, len(expand.RequireList(form)) == 3, "(contract name type)")
	return expand.RequireIdentifier(form.Items[1]), flow.Parse(l.expander, form.Items[2])
}

func (l *loader) defineContract(b *expand.Body, form *reader.Syntax) {
	id, c := l.parseContract(form)
	name, site := id.Name(), core.Site{Pos: id.Pos}
	switch {
	case !b.Scope().IsTopLevel():
		expand.Fail(form.Pos, "a contract belongs at the top level of a description")
	case b.Scope().Env().Defined(id.Symbol()) != nil:
		expand.Fail(id.Pos, "%s is described twice", name)
	case c.IsProcedure():
		v := b.Define(id, func(s *expand.Scope) core.Expr { return flow.Model(s, site, name, c) })
		l.descriptions.contracted = append(l.descriptions.contracted, v.Global)
	default:
		b.DefineSyntax(id, &expand.Variable{
			Global: &core.Global{Site: site, Name: name, External: true, Assigned: true},
			Filter: func(s *expand.Scope, value core.Expr) core.Expr { return flow.Narrow(s, name, c, value) },
		})
	}
}

// describe defines the forms of a description, to be linked where they are
// used, and returns the globals of its procedures.
func (l *loader) describe(top *topLevel, body []*reader.Syntax) (procedures []*core.Global) {
	items, err := l.expander.Scan(top.env, body)
	expand.Check(cps.Pos{}, err)
	forms, err := l.expander.ExpandAll(items)
	expand.Check(cps.Pos{}, err)
	for i, form := range forms {
		_, isProcedure := form.Value.(*core.Lambda)
		_, isConstant := form.Value.(*core.Const)
		switch g := form.Global; {
		case g == nil || !isProcedure && !isConstant:
			expand.Fail(items[i].Pos, "a description defines procedures, and constants for its own state; describe any other value with (contract name type)")
		case isProcedure && g.Assigned:
			expand.Fail(items[i].Pos, "%s is described twice, or assigned", g.Name)
		case isProcedure:
			procedures = append(procedures, g)
		}
		form.Global.Shadows = nil
		form.Global.Define = func() (core.Expr, error) { return form.Value, l.descriptions.makeOpaque(form.Value) }
	}
	return procedures
}

// makeOpaque marks code that built programs do not contain. It gets its own
// copies of the library's procedures: were those shared, the optimiser could
// change a procedure that, for all it can see, only they call.
func (d *descriptions) makeOpaque(value core.Expr) (err error) {
	core.Walk(value, func(e core.Expr) bool {
		switch e := e.(type) {
		case *core.Lambda:
			e.Opaque, e.Library = true, true
		case *core.GlobalRef:
			if g := e.Global; g.Builtin && !g.Native && err == nil {
				e.Global, err = d.twin(g)
			}
		}
		return err == nil
	})
	return err
}

func (d *descriptions) twin(g *core.Global) (*core.Global, error) {
	if d.twins[g] == nil {
		value, err := g.Define()
		if _, ok := value.(*core.Lambda); !ok {
			return g, err // the library's state is shared
		}
		d.twins[g] = &core.Global{Site: g.Site, Name: g.Name, Define: func() (core.Expr, error) { return value, d.makeOpaque(value) }}
	}
	return d.twins[g], nil
}

// scanDescription is scanModule for a library that is described instead.
func (l *loader) scanDescription(m *module) {
	m.top = l.newDescriptionTopLevel()
	var parts moduleParts
	for _, form := range m.source.Items[2:] {
		if head := form.Head(); head == "export" || head == "import" {
			l.sortDeclarations(m.top, []*reader.Syntax{form}, &parts)
		} else {
			parts.body = append(parts.body, form)
		}
	}
	procedures := map[*core.Global]bool{}
	for _, g := range l.describe(m.top, parts.body) {
		procedures[g] = true
	}
	if len(parts.exports) == 0 {
		parts.exports = m.top.definedNames(m.source.Pos, func(v *expand.Variable) bool { return v.Global.External || procedures[v.Global] })
	}
	for _, spec := range parts.exports {
		e := m.export(l.expander, spec)
		m.exports = append(m.exports, e)
		v, ok := e.binding.(*expand.Variable)
		if !ok || !e.own || v.Global.From != "" {
			continue
		}
		if !procedures[v.Global] && !v.Global.External {
			expand.Fail(spec.Pos, "%s is a constant; describe it with (contract name type)", e.name)
		}
		v.Global.Name, v.Global.External, v.Global.From = e.name, true, m.name
	}
}

// monitorExports holds a library that has both source and contracts to the latter.
func (l *loader) monitorExports(m *module, description *reader.Syntax) {
	positions := make(map[string]int, len(m.exports))
	for i, e := range m.exports {
		positions[e.name] = i
	}
	for _, form := range description.Items[2:] {
		if form.Head() != "contract" {
			continue // replacement code is for clients that lack the source
		}
		id, c := l.parseContract(form)
		i, exported := positions[id.Name()]
		if !exported {
			expand.Fail(id.Pos, "%s does not export %s", m.name, id.Name())
		}
		v, ok := m.exports[i].binding.(*expand.Variable)
		if !ok || !m.exports[i].own {
			expand.Fail(id.Pos, "%s is not a variable that %s defines", id.Name(), m.name)
		}
		expand.Check(id.Pos, l.expander.Within(l.library, func(s *expand.Scope) {
			monitor := flow.Monitor{Scope: s, Name: id.Name(), Global: v.Global, Alone: l.alone}
			m.checks = append(m.checks, core.Form{Value: monitor.Check(c)})
			if c.IsProcedure() {
				checked := &core.Global{Site: v.Global.Implied(), Name: id.Name()}
				if l.alone { // an exported macro may use the original by its name
					checked.Name += "/checked"
				}
				wrapper := monitor.Procedure(c)
				checked.Define = func() (core.Expr, error) { return wrapper, nil }
				m.exports[i].binding = &expand.Variable{Global: checked}
			}
		}))
	}
}
