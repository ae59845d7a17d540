package load

import (
	"cmp"
	"strings"

	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/printer"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// newChezSyntax returns the syntax of the chez collection that has to do with
// macros, modules and files, or nil.
func (l *loader) newChezSyntax(name string) expand.Binding {
	collection, bare := qualified.Split(name)
	if collection != prim.Chez {
		return nil
	}
	switch bare {
	case "import", "import-only": // a program that works gives no name that import-only would hide
		return &expand.Special{Name: bare, Weak: true, Define: l.defineImports}
	case "export":
		return &expand.Special{Name: bare, Define: l.defineExports}
	case "library":
		return &expand.Special{Name: bare, Weak: true, Define: func(_ *expand.Body, form *reader.Syntax) { l.declareModule(form) }}
	case "top-level-program":
		return expand.Splicing(bare, func(_ *expand.Scope, form *reader.Syntax) []*reader.Syntax { return form.Items[1:] })
	case "include":
		return expand.Splicing(bare, func(s *expand.Scope, form *reader.Syntax) []*reader.Syntax {
			return s.InContextOf(form.Items[0], expand.List(form.Pos, l.include(form, false)...)).Items
		})
	case "$primitive":
		return &expand.Macro{Transform: l.expandPrimitive}
	case "only", "except", "prefix", "rename", "add-prefix", "drop-prefix", "scheme", "r5rs", "r5rs-syntax", "ieee", "$system":
		return &expand.Special{Name: bare, Weak: true}
	}
	return cmp.Or(expand.Chez(bare), l.newForeignSyntax(bare))
}

// expandPrimitive gives #%name the meaning that the name has in (chezscheme).
// #3%name asks for no checks, and so may have them.
func (l *loader) expandPrimitive(form *reader.Syntax, _ *expand.Renamer) *reader.Syntax {
	items := expand.RequireList(form)
	expand.Require(form, len(items) == 2 || len(items) == 3, "($primitive name) or ($primitive level name)")
	id := expand.RequireIdentifier(items[len(items)-1])
	v, ok := l.chezName(id.Name()).(*expand.Variable)
	switch {
	case !ok && strings.HasPrefix(id.Name(), "$"): // one of Chez Scheme's internal procedures, which is unknown code
		code := datum.NewString(printer.Write(datum.List(datum.Intern("$primitive"), id.Symbol())))
		return expand.List(form.Pos, expand.Fixed(form.Pos, id.Name(), l.builtin(chezName("%host-code"))), expand.Constant(form.Pos, code))
	case !ok:
		expand.Fail(id.Pos, "%s is not a procedure of Chez Scheme", id.Name())
	}
	fixed := expand.Fixed(id.Pos, id.Name(), v)
	fixed.Generated = id.Generated
	return fixed
}

// defineImports handles an import among definitions, of libraries and of modules.
func (l *loader) defineImports(b *expand.Body, form *reader.Syntax) {
	top := l.topLevels[b.Scope().Env()]
	for _, set := range form.Items[1:] {
		exports, m := l.importSet(b.Scope(), set)
		if top == nil || !b.DefinesInEnv() {
			for _, e := range exports {
				l.importOne(b, e, set)
			}
			continue
		}
		// A standard name that has not been met is looked up only if it is used.
		met := map[string]bool{}
		for name := range top.env.All() {
			met[name.Name()] = true
		}
		top.noteImport(m, exports)
		for _, e := range exports {
			if e.binding != nil || e.context != nil || met[e.name] {
				l.importOne(b, e, set)
			}
		}
	}
}

func (l *loader) importOne(b *expand.Body, e export, set *reader.Syntax) {
	if binding := l.bindingOf(e); binding != nil {
		b.Import(e.identifier(set), binding)
	}
}

func (l *loader) bindingOf(e export) expand.Binding {
	if e.binding == nil {
		return l.builtin(e.original)
	}
	return e.binding
}

// identifier returns what an import set binds for e.
func (e export) identifier(set *reader.Syntax) *reader.Syntax {
	if e.context == nil {
		return expand.Symbol(set.Pos, e.name)
	}
	return expand.NameLike(e.context, e.name)
}

// contextOf returns id if a macro has inserted it, and otherwise nil.
func contextOf(id *reader.Syntax) *reader.Syntax {
	if _, isPlain := id.Value.(datum.Symbol); isPlain || id.Kind != reader.Identifier {
		return nil
	}
	return id
}

// moduleExports returns what the module that id names exports.
func (l *loader) moduleExports(s *expand.Scope, id *reader.Syntax) ([]export, *module) {
	var m *expand.Module
	if s != nil {
		m, _ = s.Resolve(id).(*expand.Module)
	}
	switch name := id.Name(); {
	case m != nil:
		l.expander.Mention(id, m, false)
	case name == "scheme" || name == "r5rs" || name == "r5rs-syntax" || name == "ieee":
		return l.importSet(s, expand.List(id.Pos, expand.NameLike(id, "chezscheme")))
	default:
		expand.Fail(id.Pos, "%s is not a module; a library's name is a list", name)
	}
	var exports []export
	for _, e := range m.Exports(id) {
		exports = append(exports, export{name: e.Name.Name(), binding: e.Binding, context: contextOf(e.Name)})
	}
	return exports, nil
}

func (l *loader) defineExports(b *expand.Body, form *reader.Syntax) {
	for _, spec := range form.Items[1:] {
		if spec.Head() != "import" {
			eachExport(spec, b.Export)
			continue
		}
		for _, set := range expand.RequireList(spec)[1:] {
			exports, _ := l.importSet(b.Scope(), set)
			for _, e := range exports {
				if binding := l.bindingOf(e); binding != nil {
					b.ExportBinding(e.identifier(set), binding)
				}
			}
		}
	}
}
