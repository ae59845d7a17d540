package load

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/emirpasic/gods/maps/treemap"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/flow"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/printer"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// leaveOutside makes a library that is only found by name external to one that
// is loaded alone. Its macros are used, but other clients share its variables.
func (m *module) leaveOutside() {
	copied := m.statelessPrivates()
	for _, item := range m.items {
		for _, v := range item.Variables() {
			g := v.Global
			if copied[g] {
				g.Written, g.Library = false, nil
				continue
			}
			v.Inline = nil
			g.External, g.Assigned, g.Written, g.Shadows, g.From = true, true, false, nil, m.name
			g.OnlyForMacros = true
		}
	}
	for _, e := range m.exports {
		if v, ok := e.binding.(*expand.Variable); ok && e.own {
			v.Global.Name = e.name
		}
	}
	m.items = nil
}

// statelessPrivates returns the variables that an R6RS library does not export, and of which
// a copy is as good as the original. Its macros may bring them into a client, which cannot import them.
func (m *module) statelessPrivates() map[*core.Global]bool {
	if m.library == nil {
		return nil
	}
	exported, stateless := map[*core.Global]bool{}, map[*core.Global]bool{}
	for _, e := range m.exports {
		if v, ok := e.binding.(*expand.Variable); ok {
			exported[v.Global] = true
		}
	}
	for _, form := range m.library.Forms {
		if _, isProcedure := form.Value.(*core.Lambda); isProcedure && form.Global != nil && !form.Global.Assigned {
			stateless[form.Global] = !exported[form.Global]
		}
	}
	// A procedure has state if it mentions a private variable that has.
	users := map[*core.Global][]*core.Global{}
	for _, form := range m.library.Forms {
		core.Walk(form.Value, func(e core.Expr) bool {
			switch e := e.(type) {
			case *core.GlobalRef:
				users[e.Global] = append(users[e.Global], form.Global)
			case *core.GlobalSet:
				users[e.Global] = append(users[e.Global], form.Global)
			}
			return stateless[form.Global]
		})
	}
	var spoil func(g *core.Global)
	spoil = func(g *core.Global) {
		for _, user := range users[g] {
			if stateless[user] {
				stateless[user] = false
				spoil(user)
			}
		}
	}
	for g := range users {
		if g.Library == m.library && !exported[g] && !stateless[g] {
			spoil(g)
		}
	}
	return stateless
}

// warnOfPrivateImports finds the variables that the macros of an outside
// library have brought in, and that built code has no way to import.
func (w *whole) warnOfPrivateImports() {
	for _, g := range w.linker.Globals() {
		if g.OnlyForMacros && !slices.ContainsFunc(w.modules[g.From].exports, func(e export) bool { return e.name == g.Name }) {
			w.warnings = append(w.warnings, cps.Errorf(g.Pos,
				"a macro of %s uses %s, which it does not export; a library that is built without it cannot import that", g.From, g.Name))
		}
	}
}

// An exporter lets unknown code use what a library exports.
type exporter struct {
	*whole
	module *module
	seen   map[expand.Binding]bool
	// The declarations that built code needs for all but the library's own variables.
	imports map[string]origin // by the name inside
	exports []string
	macros  []*reader.Syntax
	err     error
}

func (w *whole) exposeExports() (err error) {
	for _, m := range w.exporting {
		x := &exporter{whole: w, module: m, seen: map[expand.Binding]bool{}, imports: map[string]origin{}}
		for _, e := range m.exports {
			if _, isVariable := e.binding.(*expand.Variable); isVariable && e.own || !m.isR6RS() {
				x.export(e)
			}
		}
		if m.isR6RS() {
			x.err = errors.Join(x.err, w.exportThroughFacade(m))
		}
		if err = errors.Join(err, x.err); len(w.exporting) == 1 {
			w.declarations = append(w.declarations, x.declarations()...)
		}
	}
	return err
}

func (x *exporter) export(e export) {
	if v, ok := e.binding.(*expand.Variable); ok && e.own {
		x.exported[v.Global] = append(x.exported[v.Global], e.name)
		x.err = errors.Join(x.err, x.linker.Expose(v.Global))
		return
	}
	x.mention(datum.Intern(e.original), false)
	if e.name == e.original {
		x.exports = append(x.exports, fmt.Sprintf("(export %s)", flow.Spelled(e.name)))
	} else {
		x.exports = append(x.exports, fmt.Sprintf("(export (rename %s %s))", flow.Spelled(e.original), flow.Spelled(e.name)))
	}
}

// mention notes a name that code outside can use, through a macro or an export.
func (x *exporter) mention(name datum.Symbol, mayAssign bool) {
	top := x.module.top
	binding := top.env.Lookup(name)
	if top.env.Defined(name) == nil {
		if from, ok := top.origin(name.Name()); ok {
			x.imports[name.Name()] = from
		}
		return
	}
	switch binding := binding.(type) {
	case *expand.Variable:
		g := binding.Global
		x.err = errors.Join(x.err, x.linker.Expose(g))
		// A macro can hand a variable to one of the client's, which may assign it.
		g.Assigned = g.Assigned || mayAssign || !x.linker.IsProcedure(g)
	case *expand.Macro:
		if !x.seen[binding] && binding.Source != nil {
			x.seen[binding] = true
			x.keepMacro(name, binding.Source)
		}
	}
}

func (x *exporter) keepMacro(name datum.Symbol, source *reader.Syntax) {
	definition := source
	if source.Head() != "define-macro" {
		definition = expand.List(source.Pos, expand.Symbol(source.Pos, "define-syntax"), expand.Symbol(source.Pos, name.Name()), source)
	}
	// It will be printed, so hold it to the limits on data: a macro may have made it.
	if err := x.expander.Within(x.library, func(s *expand.Scope) { s.Quote(definition) }); err != nil {
		x.err = errors.Join(x.err, err)
		return
	}
	x.macros = append(x.macros, definition)
	names := identifiers(definition, map[*reader.Syntax]bool{}, nil)
	mayAssign := slices.Contains(names, datum.Intern("set!"))
	if source.Head() != "syntax-rules" { // it can make up any name
		mayAssign = true
		for _, id := range x.module.top.definedNames(source.Pos, func(*expand.Variable) bool { return true }) {
			names = append(names, id.Symbol())
		}
	}
	for _, used := range names {
		x.mention(used, mayAssign)
	}
}

func identifiers(form *reader.Syntax, seen map[*reader.Syntax]bool, names []datum.Symbol) []datum.Symbol {
	if form == nil || seen[form] {
		return names
	}
	seen[form] = true
	if form.Kind == reader.Identifier {
		return append(names, form.Symbol())
	}
	for _, item := range form.Items {
		names = identifiers(item, seen, names)
	}
	return identifiers(form.Tail, seen, names)
}

func (x *exporter) declarations() []string {
	declarations, plain := x.exports, treemap.NewWithStringComparator() // the names from each library
	for _, name := range slices.Sorted(maps.Keys(x.imports)) {
		if from := x.imports[name]; from.name == name {
			held, _ := plain.Get(from.library)
			names, _ := held.([]string)
			plain.Put(from.library, append(names, flow.Spelled(name)))
		} else {
			declarations = append(declarations,
				fmt.Sprintf("(import (rename (only %s %s) (%[2]s %s)))", from.library, flow.Spelled(from.name), flow.Spelled(name)))
		}
	}
	for from := plain.Iterator(); from.Next(); {
		names, _ := from.Value().([]string)
		declarations = append(declarations, fmt.Sprintf("(import (only %s %s))", from.Key(), strings.Join(names, " ")))
	}
	for _, macro := range x.macros {
		declarations = append(declarations, "(begin "+printer.Write(macro.Datum())+")")
	}
	return declarations
}

// An origin is the library that a name is imported from, and its name there.
type origin struct{ library, name string }

func (top *topLevel) origin(name string) (origin, bool) {
	if from, ok := top.origins[name]; ok {
		return from, true
	}
	original, ok := top.standard[name]
	exporter, _ := library.Exporter(original)
	return origin{library: exporter, name: original}, ok
}

// recordModule puts in the program what makes it a library, or a client of others.
func (w *whole) recordModule(program *cps.Program) {
	for _, m := range w.outside {
		// An import runs the library, even if none of its names is used.
		program.Declarations = append(program.Declarations, fmt.Sprintf("(import (only %s))", m.name))
	}
	if len(w.exporting) == 1 {
		program.Module = w.exporting[0].name
		program.Declarations = append(program.Declarations, w.declarations...)
		for g, names := range w.exported {
			w.linker.Global(g).Exports = names
		}
	}
}

// exposeContracted lets outside code have its own procedures, which it may
// return or pass to the program.
func (w *whole) exposeContracted() (err error) {
	for _, g := range slices.DeleteFunc(w.descriptions.contracted, func(g *core.Global) bool { return !w.linker.Has(g) }) {
		err = errors.Join(err, w.linker.Expose(g))
	}
	return err
}
