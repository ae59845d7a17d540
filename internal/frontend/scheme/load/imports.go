package load

import (
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// isImportModifier tells an import set that holds another from a library's name.
// With a scope, what it holds may be the name of a module.
func isImportModifier(s *expand.Scope, set *reader.Syntax) bool {
	switch set.Head() {
	case "only", "except", "prefix", "rename", "for", "library", "add-prefix", "drop-prefix", "alias":
	default:
		return false
	}
	if len(set.Items) < 2 {
		return false
	}
	inner := set.Items[1]
	if s == nil || inner.Kind == reader.List {
		return inner.Kind == reader.List
	}
	_, isModule := s.Resolve(inner).(*expand.Module)
	return isModule || inner.Name() == "scheme"
}

// importSet returns the names that an import set gives, and their library, which
// is nil if they come from a module in s. Only Chez Scheme's import has a scope.
func (l *loader) importSet(s *expand.Scope, set *reader.Syntax) ([]export, *module) {
	defer l.expander.Enter(set)()
	if s != nil && set.Kind == reader.Identifier {
		return l.moduleExports(s, set)
	}
	items := expand.RequireList(set)
	switch {
	case !isImportModifier(s, set):
		return l.libraryExports(s, set)
	case set.Head() == "library":
		return l.libraryExports(s, items[1])
	}
	all, m := l.importSet(s, items[1])
	if set.Head() == "for" { // phases are implicit
		return all, m
	}
	return l.modifiedExports(slices.Clone(all), set), m
}

// libraryExports gives the names the context of the last word of the library's name.
func (l *loader) libraryExports(s *expand.Scope, name *reader.Syntax) ([]export, *module) {
	m := l.requireModule(name)
	if m.isR6RS() || isChezLibrary(name) && m.source == nil {
		l.expander.EvaluateTransformers()
	}
	parts, _ := splitVersion(name)
	context := contextOf(parts[len(parts)-1])
	if s == nil || context == nil {
		return m.exports, m
	}
	exports := slices.Clone(m.exports)
	for i := range exports {
		exports[i].context = context
	}
	return exports, m
}

// modifiedExports applies only, except, rename and their kin.
func (l *loader) modifiedExports(all []export, set *reader.Syntax) []export {
	items, positions := set.Items, make(map[string]int, len(all))
	for i, e := range all {
		positions[e.name] = i
	}
	find := func(id *reader.Syntax) int {
		i, ok := positions[expand.RequireIdentifier(id).Name()]
		if !ok {
			expand.Fail(id.Pos, "%s has no %s", expand.Brief(items[1]), id.Name())
		}
		l.expander.Mention(id, all[i].binding, false)
		return i
	}
	switch set.Head() {
	case "prefix", "add-prefix":
		expand.Require(set, len(items) == 3, "(prefix import-set name)")
		for i := range all {
			all[i].name = expand.RequireIdentifier(items[2]).Name() + all[i].name
		}
	case "drop-prefix":
		expand.Require(set, len(items) == 3, "(drop-prefix import-set name)")
		for i := range all {
			var had bool
			if all[i].name, had = strings.CutPrefix(all[i].name, expand.RequireIdentifier(items[2]).Name()); !had {
				expand.Fail(set.Pos, "%s does not start with %s", all[i].name, items[2].Name())
			}
		}
	case "rename", "alias":
		for _, pair := range items[2:] {
			expand.Require(pair, pair.IsList() && len(pair.Items) == 2, "(old new)")
			i := find(pair.Items[0])
			if set.Head() == "alias" {
				all, i = append(all, all[i]), len(all)
			}
			all[i].name, all[i].context = expand.RequireIdentifier(pair.Items[1]).Name(), contextOf(pair.Items[1])
			l.expander.Mention(pair.Items[1], all[i].binding, true)
		}
	default:
		listed := map[string]bool{}
		for _, id := range items[2:] {
			i := find(id)
			listed[all[i].name], all[i].context = true, contextOf(id)
		}
		all = slices.DeleteFunc(all, func(e export) bool { return listed[e.name] != (set.Head() == "only") })
	}
	return all
}

// importAll makes the imports of a library's heading, or of an R7RS program.
func (l *loader) importAll(top *topLevel, sets []*reader.Syntax) {
	for _, set := range sets {
		exports, m := l.importSet(nil, set)
		if slices.ContainsFunc(exports, func(e export) bool { return e.context != nil }) {
			exports = slices.Clone(exports)
			for i := range exports {
				exports[i].context = nil // here a macro's import is for the whole top level
			}
		}
		top.noteImport(m, exports)
		for _, e := range exports {
			if e.binding != nil {
				top.env.Bind(datum.Intern(e.name), e.binding)
			}
		}
	}
}

// noteImport records where names come from. That is all that a standard one needs.
func (top *topLevel) noteImport(m *module, exports []export) {
	if m == nil {
		return
	}
	top.imported = append(top.imported, m.name)
	if top.visibility == everything && (m.name == "(scheme base)" || m.name == "(scheme r5rs)") {
		top.visibility = importsOnly
	}
	if top.standard == nil {
		top.standard, top.origins = make(map[string]string, len(exports)), map[string]origin{}
	}
	for _, e := range exports {
		switch {
		case e.context != nil:
		case e.binding == nil:
			top.standard[e.name] = e.original
		default:
			top.origins[e.name] = origin{library: m.name, name: e.public}
		}
	}
}
