package expand

import (
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// A Module is what Chez Scheme's (module name (export ...) body ...) binds its name to.
type Module struct {
	name    *Syntax
	exports []Export
}

// An Export is a binding that a module or a library gives out, and its name outside.
type Export struct {
	Name *Syntax
	// Binding is set, or else it is that of inner in scope once the body is scanned.
	Binding Binding
	inner   *Syntax
	scope   *Scope
}

// Resolved returns the exported binding, and fails if there is none.
func (e Export) Resolved() Binding {
	if e.Binding != nil {
		return e.Binding
	}
	binding, _ := e.scope.x.lookUp(e.scope, e.inner.Value, e.inner.Pos)
	if binding == nil {
		Fail(e.inner.Pos, "%s is exported, but is neither defined nor imported", e.inner.Name())
	}
	e.scope.x.Mention(e.inner, binding, false)
	e.scope.x.Mention(e.Name, binding, true)
	return binding
}

// Export adds to what the enclosing module or library exports: what inner
// means, under the name outer.
func (b *Body) Export(inner, outer *Syntax) {
	b.addExport(Export{Name: RequireIdentifier(outer), inner: RequireIdentifier(inner), scope: b.scope})
}

// ExportBinding is Export for a binding that has no name inside.
func (b *Body) ExportBinding(outer *Syntax, binding Binding) {
	b.addExport(Export{Name: outer, Binding: binding})
}

func (b *Body) addExport(e Export) {
	switch {
	case b.module != nil:
		b.module.exports = append(b.module.exports, e)
	case b.scope.IsTopLevel():
		b.scope.env.Exports = append(b.scope.env.Exports, e)
	default:
		Fail(e.Name.Pos, "export belongs in a module or a library")
	}
}

// Import binds a name to what another module or library has defined.
func (b *Body) Import(id *Syntax, binding Binding) {
	if env := b.scope.env; b.DefinesInEnv() {
		env.put(id.Value, &entry{binding: binding, since: env.scanned, previous: env.entry(Key(id))})
	} else {
		b.target.bind(id, binding)
	}
}

// Exports returns what importing the module by this identifier binds. If a macro
// has inserted the identifier, the names are hidden as if it had inserted them too.
func (m *Module) Exports(importer *Syntax) []Export {
	exports := make([]Export, len(m.exports))
	for i, e := range m.exports {
		name := *e.Name
		if withMarksOf(m.name.Value, name.Symbol()) == name.Value {
			name.Value = withMarksOf(importer.Value, name.Symbol())
		} else {
			name.Value = withMarksBeyond(importer.Value, m.name.Value, name.Value)
		}
		exports[i] = Export{Name: &name, Binding: e.Binding}
	}
	return exports
}

// withMarksBeyond takes a name through the uses of macros that model came
// through after the last one that known did.
func withMarksBeyond(model, known, name datum.Value) datum.Value {
	renamed, ok := model.(*alias)
	if last, isAlias := known.(*alias); !ok || renamed.mark == nil || isAlias && last.mark == renamed.mark {
		return name
	}
	return renamed.mark.rename(withMarksBeyond(renamed.name, known, name), renamed.scope)
}

// defineModule scans a module's definitions into the body around it, under names
// that only its own rib has.
func defineModule(b *Body, form *Syntax) {
	m, rest := &Module{}, form.Items[1:]
	if len(rest) > 0 && rest[0].Kind == reader.Identifier {
		m.name, rest = rest[0], rest[1:]
	}
	Require(form, len(rest) > 0, "(module name (export ...) definition ... expression ...)")
	outer := b.place
	rib := b.scope.openRib()
	b.scope, b.target, b.module = rib, rib, m
	for _, spec := range RequireList(rest[0]) {
		if len(spec.Items) > 0 { // (name indirect ...), and what a macro needs is always kept
			spec = spec.Items[0]
		}
		b.Export(spec, spec)
	}
	b.Scan(rest[1:])
	b.place = outer
	for i, e := range m.exports {
		m.exports[i].Binding = e.Resolved()
	}
	if m.name != nil {
		b.DefineSyntax(m.name, m)
	} else {
		for _, e := range m.exports {
			b.DefineSyntax(e.Name, e.Binding)
		}
	}
}
