package load

import (
	"slices"

	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// isR6RSLibrary tells a library form from a call of a procedure of that name.
func isR6RSLibrary(form *reader.Syntax) bool {
	return form.Head() == "library" && len(form.Items) >= 3 && form.Items[2].Head() == "export"
}

func (m *module) isR6RS() bool {
	return m.source != nil && !m.described && m.source.Head() == "library"
}

// r6rsParts makes a library's imports, and returns the rest of it.
func (l *loader) r6rsParts(m *module) (parts moduleParts) {
	items := m.source.Items
	expand.Require(m.source, len(items) >= 4 && items[2].Head() == "export" && items[3].Head() == "import",
		"(library (name ...) (export name ...) (import import-set ...) body ...)")
	l.expander.EvaluateTransformers()
	m.top.chez, m.top.env.R6RS = true, true
	for _, spec := range expand.RequireList(items[2])[1:] {
		eachExport(spec, func(inner, outer *reader.Syntax) {
			parts.exports = append(parts.exports, expand.List(spec.Pos, expand.Symbol(spec.Pos, "rename"), inner, outer))
		})
	}
	l.importAll(m.top, expand.RequireList(items[3])[1:])
	parts.body = items[4:]
	return parts
}

// eachExport visits the names inside and outside that an R6RS export spec gives.
func eachExport(spec *reader.Syntax, visit func(inner, outer *reader.Syntax)) {
	if spec.Kind == reader.Identifier {
		visit(spec, spec)
		return
	}
	expand.Require(spec, spec.Head() == "rename", "a name, or (rename (inner outer) ...)")
	for _, pair := range expand.RequireList(spec)[1:] {
		expand.Require(pair, pair.IsList() && len(pair.Items) == 2, "(inner outer)")
		visit(pair.Items[0], pair.Items[1])
	}
}

// expandLibrary expands an R6RS library, once for both the macros and the
// program that may use it.
func (l *loader) expandLibrary(m *module) {
	forms, err := l.expander.ExpandAll(m.items)
	expand.Check(m.source.Pos, err)
	m.forms, m.library = forms, &core.Library{Forms: forms, Needs: core.LibrariesUsed(forms...)}
	for i, item := range m.items {
		for _, v := range item.Variables() {
			if v.Global.Library == nil && v.Global.Define != nil {
				v.Global.Define = func() (core.Expr, error) { return forms[i].Value, nil }
			}
			v.Global.Library = m.library
		}
	}
}

// appendWithLibraries adds forms to a whole program, after the R6RS libraries
// that they use. In a script each library runs just before the first form that does.
func (l *loader) appendWithLibraries(all, forms []core.Form, isScript bool) []core.Form {
	if l.invoked == nil || !l.expander.EvaluatesTransformers() {
		return append(all, forms...)
	}
	step := max(len(forms), 1)
	if isScript {
		step = 1
	}
	for some := range slices.Chunk(forms, step) {
		for _, library := range core.LibrariesUsed(some...) {
			all = l.appendInvoked(all, library)
		}
		all = append(all, some...)
	}
	return all
}

// appendInvoked adds the forms of a library that has not run, after those that it needs.
func (l *loader) appendInvoked(all []core.Form, library *core.Library) []core.Form {
	if l.invoked == nil || l.invoked[library] {
		return all
	}
	l.invoked[library] = true
	for _, needed := range library.Needs {
		all = l.appendInvoked(all, needed)
	}
	return append(all, library.Forms...)
}

// splitVersion parts a library's name from the list that may end it.
func splitVersion(name *reader.Syntax) (parts []*reader.Syntax, version *reader.Syntax) {
	if last := len(name.Items) - 1; last > 0 && name.Items[last].Kind == reader.List {
		return name.Items[:last], name.Items[last]
	}
	return name.Items, nil
}

// checkVersion fails unless a library has a version that an import asks for.
func (l *loader) checkVersion(name *reader.Syntax, m *module) {
	_, wanted := splitVersion(name)
	if wanted == nil || m.described {
		return
	}
	version := expand.List(name.Pos)
	if m.source != nil {
		if _, own := splitVersion(m.source.Items[1]); own != nil {
			version = own
		}
	} else if name.Head() == "rnrs" {
		version.Items = []*reader.Syntax{expand.Constant(name.Pos, datum.Fixnum(6))}
	}
	matches := l.satisfies(wanted, func(parts *reader.Syntax) bool {
		for i, part := range expand.RequireList(parts) {
			if i >= len(version.Items) || !l.subVersionMatches(part, subVersion(version.Items[i])) {
				return false
			}
		}
		return true
	})
	if !matches {
		expand.Fail(wanted.Pos, "the library %s has the version %s, and not %s", m.name, expand.Brief(version), expand.Brief(wanted))
	}
}

func (l *loader) subVersionMatches(wanted *reader.Syntax, n datum.Fixnum) bool {
	return l.satisfies(wanted, func(bound *reader.Syntax) bool {
		switch {
		case bound.Head() == ">=" && len(bound.Items) == 2:
			return n >= subVersion(bound.Items[1])
		case bound.Head() == "<=" && len(bound.Items) == 2:
			return n <= subVersion(bound.Items[1])
		}
		return n == subVersion(bound)
	})
}

func subVersion(form *reader.Syntax) datum.Fixnum {
	n, ok := form.Value.(datum.Fixnum)
	expand.Require(form, ok && n >= 0, "a part of a version, such as 6")
	return n
}

// satisfies evaluates the and, or and not of a version reference.
func (l *loader) satisfies(reference *reader.Syntax, simple func(*reader.Syntax) bool) bool {
	defer l.expander.Enter(reference)()
	holds := func(part *reader.Syntax) bool { return l.satisfies(part, simple) }
	switch head := reference.Head(); {
	case head == "and":
		return !slices.ContainsFunc(reference.Items[1:], func(part *reader.Syntax) bool { return !holds(part) })
	case head == "or":
		return slices.ContainsFunc(reference.Items[1:], holds)
	case head == "not" && len(reference.Items) == 2:
		return !holds(reference.Items[1])
	}
	return simple(reference)
}
