package load

import (
	"cmp"
	"path"
	"strings"

	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/printer"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// A module is a library of R7RS or R6RS. (Package library is the standard procedures.)
type module struct {
	name string
	// source is its define-library or library form, and nil for a standard one.
	source *reader.Syntax
	// given says that it stands in the sources, rather than being found by name.
	given bool
	// described says that source is its flow description.
	described   bool
	lacksExport bool // which is why it has failed
	state       moduleState
	top         *topLevel
	items       []*expand.Item
	forms       []core.Form // one for each item, once they are expanded
	checks      []core.Form // of its contracts, which run after the items
	exports     []export
	library     *core.Library // the expanded body of an R6RS library
}

type moduleState uint8

const (
	declared moduleState = iota
	scanning
	scanned
)

// An export is a name and the meaning of the original name inside its library.
// With no binding that is a standard one, which is looked up only if it is used.
type export struct {
	name, original string
	binding        expand.Binding
	// own says that the library defines it, and public is its name there once an
	// import set has changed that.
	own    bool
	public string
	// context, if set, is an identifier from a macro, whose marks the name takes.
	context *reader.Syntax
}

// moduleName returns a library's name as it is written, without its version,
// and the path of its file.
func moduleName(name *reader.Syntax) (written, file string) {
	const shape = "a library's name, such as (scheme base) or (srfi 1)"
	items, _ := splitVersion(name)
	expand.Require(name, name.IsList() && len(items) > 0, shape)
	parts := make([]string, len(items))
	for i, part := range items {
		n, isNumber := part.Value.(datum.Fixnum)
		expand.Require(name, part.Kind == reader.Identifier || isNumber && n >= 0, shape)
		parts[i] = printer.Display(part.Datum())
	}
	return printer.Write(expand.List(name.Pos, items...).Datum()), path.Join(parts...)
}

// definesModule reports whether a form of a file is a library.
func (l *loader) definesModule(form *reader.Syntax) bool {
	return form.Head() == "define-library" || isR6RSLibrary(form)
}

// declareModule notes a library, which is looked into when it is imported.
func (l *loader) declareModule(form *reader.Syntax) *module {
	expand.Require(form, len(expand.RequireList(form)) >= 2, "(define-library (name ...) declaration ...)")
	name, _ := moduleName(form.Items[1])
	if old := l.modules[name]; old != nil && old.source != nil && !old.described && old.source.Pos.String() != form.Pos.String() {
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
	if description := l.descriptions.libraries[name]; description != nil {
		l.modules[name] = &module{name: name, source: description, described: true}
		return l.modules[name]
	}
	if names, ok := library.Exports(name); ok {
		standard := &module{name: name, state: scanned, exports: make([]export, len(names))}
		for i, name := range names {
			standard.exports[i] = export{name: name, original: name}
		}
		l.modules[name] = standard
		return standard
	}
	inChezFile := l.chezFiles[id.Pos.File] || l.chez && id.Pos.File == nil
	if inChezFile && isChezLibrary(id) {
		if m := l.collectedModule(name); m != nil {
			return m
		}
	}
	builtIn := func() *module {
		if m := l.collectedModule(name); m != nil {
			return m
		}
		return l.builtInSRFI(id)
	}
	found, ok := l.findLibraryFile(file, inChezFile)
	if !ok || l.lessons.brokenCopies[name] != nil {
		return builtIn()
	}
	l.diskCopies = append(l.diskCopies, diskCopy{name, found})
	if m := l.declareFrom(found, id); m != nil {
		return m
	}
	return builtIn()
}

// declareFrom notes the libraries of a file, and returns the one with this name, or nil.
func (l *loader) declareFrom(file string, id *reader.Syntax) *module {
	name, libraryPath := moduleName(id)
	forms, err := l.readLibraryFile(file, l.chezFiles[id.Pos.File] || l.chez && id.Pos.File == nil)
	expand.Check(id.Pos, err)
	for _, form := range forms {
		if !l.definesModule(form) {
			continue
		}
		form.Pos.File.Dependency = l.isDependency(file, libraryPath)
		if m := l.declareModule(form); l.descriptions.libraries[m.name] != nil && !m.given && m.state == declared {
			m.source, m.described = l.descriptions.libraries[m.name], true
		}
	}
	return l.modules[name]
}

// requireModule returns a library, ready to be imported.
func (l *loader) requireModule(id *reader.Syntax) *module {
	m := l.findModule(id)
	if m == nil {
		m = l.searchFurther(id)
	}
	switch name, file := moduleName(id); {
	case m == nil && l.chezFiles[id.Pos.File]:
		expand.Fail(id.Pos, "cannot find the library %s: no directory given with -I or CHEZSCHEMELIBDIRS has it in %s.sls or %[2]s.ss", name, file)
	case m == nil:
		expand.Fail(id.Pos, "cannot find the library %s: no directory given with -I has it in %s.sld, and only R7RS's and SRFI %s are built in",
			name, file, strings.Join(library.SRFIs(), ", "))
	case m.state == scanning:
		expand.Fail(id.Pos, "the library %s imports itself", name)
	}
	l.checkVersion(id, m)
	l.scanModule(m)
	return m
}

// scanModule finds a library's definitions, and has it run after its imports.
func (l *loader) scanModule(m *module) {
	if m.state != declared {
		return
	}
	defer l.expander.Enter(m.source)()
	m.state = scanning
	if m.described {
		l.scanDescription(m)
	} else {
		l.scanSource(m)
	}
	m.state = scanned
	if m.isR6RS() {
		l.expandLibrary(m)
	}
	if m.described || l.alone && !m.given {
		m.leaveOutside()
		l.leaveRecordsOutside(m)
		if l.invoked != nil {
			l.invoked[m.library] = true
		}
		l.outside = append(l.outside, m)
		return
	}
	if description := l.descriptions.libraries[m.name]; description != nil {
		l.monitorExports(m, description)
	} else if m.library != nil && !l.alone {
		return // it runs only if one of its variables is used
	}
	l.pending = append(l.pending, m)
}

func (l *loader) scanSource(m *module) {
	m.top = l.newTopLevel(importsOnly)
	var parts moduleParts
	if m.isR6RS() {
		parts = l.r6rsParts(m)
	} else {
		l.sortDeclarations(m.top, m.source.Items[2:], &parts)
	}
	var err error
	m.items, err = l.expander.Scan(m.top.env, parts.body)
	expand.Check(m.source.Pos, err)
	for _, spec := range parts.exports {
		m.exports = append(m.exports, m.export(l.expander, spec))
	}
	for _, e := range m.top.env.Exports {
		name, binding := e.Name.Name(), e.Resolved()
		m.exports = append(m.exports, export{name: name, original: name, public: name, binding: binding, own: m.top.env.Defined(e.Name.Symbol()) == binding})
	}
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
		case "alias-for": // Chibi Scheme's way to give a library a second name
			expand.Require(declaration, len(items) == 2, "(alias-for library)")
			l.importAll(top, items[1:])
			for _, e := range l.requireModule(items[1]).exports {
				parts.exports = append(parts.exports, expand.Symbol(declaration.Pos, e.name))
			}
		case "error": // how a library turns away the Schemes that it has no code for
			expand.Fail(declaration.Pos, "the library refuses to load: %s", expand.Brief(declaration))
		default:
			expand.Fail(declaration.Pos, "%s is not a library declaration: export, import, begin, include or cond-expand; code goes inside (begin ...)",
				cmp.Or(head, "this"))
		}
		leave()
	}
}

func (m *module) export(x *expand.Expander, spec *reader.Syntax) export {
	inner, outer := spec, spec
	if spec.Kind != reader.Identifier {
		expand.Require(spec, spec.Head() == "rename" && len(expand.RequireList(spec)) == 3, "a name, or (rename inner outer)")
		inner, outer = expand.RequireIdentifier(spec.Items[1]), expand.RequireIdentifier(spec.Items[2])
	}
	binding := m.top.env.Lookup(inner.Symbol())
	if original, isStandard := m.top.standard[inner.Name()]; isStandard && binding == nil {
		return export{name: outer.Name(), original: original}
	}
	if special, ok := binding.(*expand.Special); binding == nil || ok && special.Weak && !m.isR6RS() {
		m.lacksExport = true
		expand.Fail(inner.Pos, "%s exports %s, but neither defines nor imports it", m.name, inner.Name())
	}
	x.Mention(inner, binding, false)
	x.Mention(outer, binding, true)
	return export{name: outer.Name(), original: inner.Name(), binding: binding, own: m.top.env.Defined(inner.Symbol()) != nil, public: outer.Name()}
}
