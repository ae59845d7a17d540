package load

import (
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// A topLevel is the environment of a program, a library or eval.
type topLevel struct {
	env        *expand.Env
	visibility visibility
	// chez says that the standard names are Chez Scheme's, and not those of R7RS.
	chez bool
	// standard maps the names imported from standard libraries to their originals.
	standard map[string]string
	// origins has the names imported from other libraries.
	origins map[string]origin
	// imported names the libraries that its import sets mention.
	imported []string
	// hostSyntax, if set, gives the syntax that a program has though no standard does.
	hostSyntax func(name string) expand.Binding
	// forgottenSyntax, if set, may give standard syntax that is not imported.
	forgottenSyntax func(name string) expand.Binding
}

// visibility says which standard names a top level sees.
type visibility uint8

const (
	// everything lasts until (scheme base) or (scheme r5rs) is imported, as
	// scripts often import only what their Scheme does not have at the start.
	everything visibility = iota
	importsOnly
	everythingAlways
)

// Kind makes a topLevel what eval takes.
func (*topLevel) Kind() datum.Kind { return datum.KindEnvironment }

func (*topLevel) String() string { return "#<environment>" }

func (l *loader) newTopLevel(visible visibility) *topLevel {
	top := &topLevel{visibility: visible}
	top.env = &expand.Env{Fallback: func(name datum.Symbol) expand.Binding { return l.inherited(top, name.Name()) }}
	l.topLevels[top.env] = top
	return top
}

// newProgramTopLevel also has import and define-library.
func (l *loader) newProgramTopLevel(visible visibility) *topLevel {
	top := l.newTopLevel(visible)
	if l.chez {
		l.expander.EvaluateTransformers()
		top.env.R6RS, top.env.Script = true, true
		top.env.Bind(datum.Intern("import"), l.builtin("%chez:import"))
		top.env.Bind(datum.Intern("library"), l.builtin("%chez:library"))
		top.chez = true
		return top
	}
	atTopLevel := func(name string, define func(*reader.Syntax)) {
		top.env.Bind(datum.Intern(name), &expand.Special{Name: name, Weak: true, Define: func(b *expand.Body, form *reader.Syntax) {
			if !b.Scope().IsTopLevel() {
				expand.Fail(form.Pos, "%s belongs at the top level", name)
			}
			define(form)
		}})
	}
	atTopLevel("import", func(form *reader.Syntax) { l.importAll(top, form.Items[1:]) })
	atTopLevel("define-library", func(form *reader.Syntax) { l.declareModule(form) })
	return top
}

// inherited returns the meaning of a name that a top level does not define.
func (l *loader) inherited(top *topLevel, name string) expand.Binding {
	if original, ok := top.standard[name]; ok {
		return l.builtin(original)
	}
	if described := l.descriptions.lookup(name); described != nil {
		return described
	}
	if top.chez {
		if top.visibility == importsOnly {
			return nil
		}
		return l.chezName(name)
	}
	binding := l.public(name)
	if binding == nil && top.hostSyntax != nil {
		if syntax := top.hostSyntax(name); syntax != nil {
			return syntax
		}
	}
	if binding == nil && name == "syntax" && top.visibility == importsOnly {
		return nil // portable libraries leave it unbound in code that only runs where there is syntax-case
	}
	if binding == nil {
		return foreignSyntax(name)
	}
	if top.visibility != importsOnly || isExtension(name) {
		return binding
	}
	if special, ok := binding.(*expand.Special); ok && (special.Expand != nil || special.Define != nil || special.Transformer != nil) {
		if top.forgottenSyntax != nil && special.Transformer == nil {
			if syntax := top.forgottenSyntax(name); syntax != nil {
				return syntax
			}
		}
		return refusal(name, notImported(name))
	}
	return nil
}

// forgottenImport gives a program a standard procedure whose library it does not
// mention. Systems such as Guile allow that, so real programs depend on it.
func (w *whole) forgottenImport(id *reader.Syntax) *expand.Variable {
	if w.chez {
		return w.forgottenChezImport(id)
	}
	v, isProcedure := w.public(id.Name()).(*expand.Variable)
	exporter, isExported := library.Exporter(id.Name())
	if !isProcedure || isExported && slices.Contains(w.main.imported, exporter) {
		return nil
	}
	if isExported {
		w.warnings = append(w.warnings, cps.Errorf(id.Pos, "%s", notImported(id.Name())))
	}
	return v
}

// forgottenSyntax is forgottenImport for a macro, such as receive. It warns at the first use.
func (w *whole) forgottenSyntax(name string) expand.Binding {
	if exporter, isExported := library.Exporter(name); !isExported || slices.Contains(w.main.imported, exporter) {
		return nil
	}
	return standIn(name, func(use cps.Pos) expand.Binding {
		w.expander.Entangle() // the first use has the warning
		message := notImported(name)
		if !slices.ContainsFunc(w.warnings, func(e *cps.Error) bool { return e.Message == message }) {
			w.warnings = append(w.warnings, cps.Errorf(use, "%s", message))
		}
		return w.public(name)
	})
}

func notImported(name string) string {
	exporter, _ := library.Exporter(name)
	return name + " is not imported; it is in " + exporter
}

// isExtension tells the syntax that no standard library has, and that programs
// therefore use without importing it.
func isExtension(name string) bool {
	exporter, _ := library.Exporter(name)
	return strings.HasPrefix(exporter, "(schemeflow ")
}

// definedNames returns, sorted, the macros that a top level defines and those
// of its variables that are wanted.
func (top *topLevel) definedNames(pos cps.Pos, wanted func(*expand.Variable) bool) (ids []*reader.Syntax) {
	for name := range top.env.All() {
		binding := top.env.Defined(name)
		if v, ok := binding.(*expand.Variable); binding != nil && (!ok || wanted(v)) {
			ids = append(ids, expand.Symbol(pos, name.Name()))
		}
	}
	slices.SortFunc(ids, func(a, b *reader.Syntax) int { return strings.Compare(a.Name(), b.Name()) })
	return ids
}
