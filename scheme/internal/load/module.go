package load

import (
	"path"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/internal/datum"
	"github.com/schemeflow/schemeflow/internal/expand"
	"github.com/schemeflow/schemeflow/internal/printer"
	"github.com/schemeflow/schemeflow/internal/reader"
	"github.com/schemeflow/schemeflow/scheme/internal/library"
)

// A module is an R7RS library. (Package library is the standard procedures.)
type module struct {
	name string
	// source is its define-library, and nil for a standard one.
	source *reader.Syntax
	// given says that it stands in the sources, rather than being found by name.
	given   bool
	state   moduleState
	top     *topLevel
	items   []*expand.Item
	exports []export
}

type moduleState uint8

const (
	declared moduleState = iota
	scanning
	scanned
)

// An export is a name and its meaning. With no binding it is the standard one
// of the original name, which is looked up only if it is used.
type export struct {
	name, original string
	binding        expand.Binding
}

// moduleName returns a library's name as it is written, and the path of its file.
func moduleName(name *reader.Syntax) (written, file string) {
	const shape = "a library's name, such as (scheme base) or (srfi 1)"
	expand.Require(name, name.IsList() && len(name.Items) > 0, shape)
	parts := make([]string, len(name.Items))
	for i, part := range name.Items {
		n, isNumber := part.Value.(datum.Fixnum)
		expand.Require(name, part.Kind == reader.Identifier || isNumber && n >= 0, shape)
		parts[i] = printer.Display(part.Datum())
	}
	return printer.Write(name.Datum()), path.Join(parts...)
}

// declareModule notes a define-library, which is looked into when it is imported.
func (l *loader) declareModule(form *reader.Syntax) *module {
	expand.Require(form, len(expand.RequireList(form)) >= 2, "(define-library (name ...) declaration ...)")
	name, _ := moduleName(form.Items[1])
	if old := l.modules[name]; old != nil && old.source != nil && old.source.Pos.String() != form.Pos.String() {
		expand.Fail(form.Pos, "the library %s is already defined at %s", name, old.source.Pos)
	} else if old == nil || old.source == nil {
		l.modules[name] = &module{name: name, source: form}
	}
	return l.modules[name]
}

// findModule returns the library of this name, or nil.
func (l *loader) findModule(id *reader.Syntax) *module {
	name, file := moduleName(id)
	if known := l.modules[name]; known != nil {
		return known
	}
	if names, ok := library.Exports(name); ok {
		standard := &module{name: name, state: scanned, exports: make([]export, len(names))}
		for i, name := range names {
			standard.exports[i] = export{name: name, original: name}
		}
		l.modules[name] = standard
		return standard
	}
	dirs := slices.Concat(l.options.IncludeDirs, l.sourceDirs, []string{"."})
	found, ok := l.files.Find(dirs, file+".sld", file+".scm", file+".sls", file+".ss")
	if !ok {
		return nil
	}
	_, forms, err := l.read(found, nil, false)
	expand.Check(id.Pos, err)
	for _, form := range forms {
		if form.Head() == "define-library" {
			l.declareModule(form)
		}
	}
	if l.modules[name] == nil && len(forms) > 0 && forms[0].Head() == "library" {
		expand.Fail(forms[0].Pos, "this is an R6RS library, which is not supported; use define-library")
	}
	return l.modules[name]
}

// requireModule returns a library, ready to be imported.
func (l *loader) requireModule(id *reader.Syntax) *module {
	m := l.findModule(id)
	switch name, file := moduleName(id); {
	case m == nil:
		expand.Fail(id.Pos, "cannot find the library %s: it is not built in (%s), and no directory given with -I has it in %s.sld",
			name, "those are R7RS's, (srfi 1), (srfi 8) and (srfi 69)", file)
	case m.state == scanning:
		expand.Fail(id.Pos, "the library %s imports itself", name)
	}
	l.scanModule(m)
	return m
}

// scanModule finds a library's definitions, and has it run after its imports.
func (l *loader) scanModule(m *module) {
	if m.state != declared {
		return
	}
	defer l.expander.Enter(m.source)()
	m.state, m.top = scanning, l.newTopLevel(importsOnly)
	var parts moduleParts
	l.sortDeclarations(m.top, m.source.Items[2:], &parts)
	var err error
	m.items, err = l.expander.Scan(m.top.env, parts.body)
	expand.Check(m.source.Pos, err)
	for _, spec := range parts.exports {
		m.exports = append(m.exports, m.export(spec))
	}
	m.state = scanned
	l.pending = append(l.pending, m)
}

type moduleParts struct{ exports, body []*reader.Syntax }

func (l *loader) sortDeclarations(top *topLevel, declarations []*reader.Syntax, parts *moduleParts) {
	for _, declaration := range declarations {
		leave := l.expander.Enter(declaration)
		items := expand.RequireList(declaration)
		switch head := declaration.Head(); head {
		case "export":
			parts.exports = append(parts.exports, items[1:]...)
		case "import":
			l.importAll(top, items[1:])
		case "begin":
			parts.body = append(parts.body, items[1:]...)
		case "include", "include-ci":
			parts.body = append(parts.body, l.include(declaration, head == "include-ci")...)
		case "include-library-declarations":
			l.sortDeclarations(top, l.include(declaration, false), parts)
		case "cond-expand":
			l.sortDeclarations(top, l.condExpand(declaration), parts)
		default:
			expand.Fail(declaration.Pos, "a library holds export, import, begin, include and cond-expand; put its definitions inside (begin ...)")
		}
		leave()
	}
}

func (m *module) export(spec *reader.Syntax) export {
	inner, outer := spec, spec
	if spec.Kind != reader.Identifier {
		expand.Require(spec, spec.Head() == "rename" && len(expand.RequireList(spec)) == 3, "a name, or (rename inner outer)")
		inner, outer = expand.RequireIdentifier(spec.Items[1]), expand.RequireIdentifier(spec.Items[2])
	}
	binding := m.top.env.Lookup(inner.Symbol())
	if special, ok := binding.(*expand.Special); binding == nil || ok && special.Weak {
		expand.Fail(inner.Pos, "%s exports %s, but neither defines nor imports it", m.name, inner.Name())
	}
	return export{name: outer.Name(), binding: binding}
}

// importSet returns the names that an import set gives, and their library.
func (l *loader) importSet(set *reader.Syntax) ([]export, *module) {
	defer l.expander.Enter(set)()
	items := expand.RequireList(set)
	if len(items) < 2 || items[1].Kind != reader.List || !slices.Contains([]string{"only", "except", "prefix", "rename"}, set.Head()) {
		m := l.requireModule(set)
		return m.exports, m
	}
	all, m := l.importSet(items[1])
	all = slices.Clone(all)
	positions := make(map[string]int, len(all))
	for i, e := range all {
		positions[e.name] = i
	}
	find := func(id *reader.Syntax) int {
		i, ok := positions[expand.RequireIdentifier(id).Name()]
		if !ok {
			expand.Fail(id.Pos, "%s has no %s", expand.Brief(items[1]), id.Name())
		}
		return i
	}
	switch set.Head() {
	case "prefix":
		expand.Require(set, len(items) == 3, "(prefix import-set name)")
		for i := range all {
			all[i].name = expand.RequireIdentifier(items[2]).Name() + all[i].name
		}
	case "rename":
		for _, pair := range items[2:] {
			expand.Require(pair, pair.IsList() && len(pair.Items) == 2, "(old new)")
			all[find(pair.Items[0])].name = expand.RequireIdentifier(pair.Items[1]).Name()
		}
	default:
		listed := map[string]bool{}
		for _, id := range items[2:] {
			listed[all[find(id)].name] = true
		}
		all = slices.DeleteFunc(all, func(e export) bool { return listed[e.name] != (set.Head() == "only") })
	}
	return all, m
}

func (l *loader) importAll(top *topLevel, sets []*reader.Syntax) {
	for _, set := range sets {
		exports, m := l.importSet(set)
		if top.visibility == everything && (m.name == "(scheme base)" || m.name == "(scheme r5rs)") {
			top.visibility = importsOnly
		}
		if top.standard == nil {
			top.standard = make(map[string]string, len(exports))
		}
		for _, e := range exports {
			if e.binding == nil {
				top.standard[e.name] = e.original
			} else {
				top.env.Bind(datum.Intern(e.name), e.binding)
			}
		}
	}
}

// isExtension tells the syntax that no standard library has, and that programs
// therefore use without importing it.
func isExtension(name string) bool {
	exporter, _ := library.Exporter(name)
	return strings.HasPrefix(exporter, "(schemeflow ")
}
