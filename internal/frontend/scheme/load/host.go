package load

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// hostName returns the meaning of a name that most Schemes have though no
// standard does, or nil. A program gets it if it neither defines nor imports it.
func (l *loader) hostName(name string) expand.Binding {
	// A program that is told that it runs on some Scheme needs more of that one's names.
	for _, host := range append([]string{"host"}, l.options.Features...) {
		if binding := l.exportOf("host", host, name); binding != nil {
			return binding
		}
	}
	return nil
}

// exportOf returns what a collection's library (schemeflow part) exports under a name, or nil.
func (l *loader) exportOf(collection, part, name string) expand.Binding {
	if original, ok := library.ExportOf(collection, "(schemeflow "+part+")", name); ok {
		return l.builtin(original)
	}
	return nil
}

// hostSyntax returns a stand-in for a host's macro, which leaves the name free
// for a variable. It reads nothing of the library until it is used.
func (l *loader) hostSyntax(name string, macro func() expand.Binding) *expand.Special {
	return standIn(name, func(cps.Pos) expand.Binding { return macro() })
}

// standIn returns syntax that hands each use to the macro that it gets for that place.
func standIn(name string, macro func(cps.Pos) expand.Binding) *expand.Special {
	use := func(form *reader.Syntax) *reader.Syntax {
		copied := *form
		copied.Items = append([]*reader.Syntax{expand.Fixed(form.Items[0].Pos, name, macro(form.Items[0].Pos))}, form.Items[1:]...)
		return &copied
	}
	return &expand.Special{
		Name: qualified.Name("host", name), Weak: true,
		Expand: func(s *expand.Scope, form *reader.Syntax) core.Expr { return s.Expand(use(form)) },
		Define: func(b *expand.Body, form *reader.Syntax) { b.Scan([]*reader.Syntax{use(form)}) },
	}
}

// programSyntax returns the host's syntax of this name for a program, or nil.
func (w *whole) programSyntax(name string) expand.Binding {
	switch name {
	case "provide":
		return w.provideSyntax()
	case "require", "require-if":
		return w.requireSyntax(name)
	case "and-let*", "cons-stream", "cut", "cute", "declare", "define-syntax-rule", "defmacro", "fluid-let", "named-lambda",
		"match", "match-lambda", "match-lambda*", "match-let", "match-let*", "match-letrec":
		return w.hostSyntax(name, func() expand.Binding {
			w.borrowsChezSyntax = w.borrowsChezSyntax || name == "fluid-let"
			return w.hostName(name)
		})
	}
	return nil
}

// rescue gives a meaning to a variable of the program that would be unbound.
func (w *whole) rescue(id *reader.Syntax) *expand.Variable {
	if v := w.forgottenImport(id); v != nil || w.chez {
		return v
	}
	v, ok := w.hostName(id.Name()).(*expand.Variable)
	if !ok && (w.slib != nil || strings.HasPrefix(id.Name(), "slib:")) {
		v, ok = w.exportOf("slib", "slib", id.Name()).(*expand.Variable)
	}
	if !ok || library.FactsOf(v.Global.Name).Formats && w.hasOtherDirectives() {
		return nil
	}
	w.hostProcedures = append(w.hostProcedures, id.Symbol())
	return v
}

// hasOtherDirectives reports whether the program seems to use a directive of
// format that SRFI 48 lacks, such as ~10a. It is then left with its target's format.
func (w *whole) hasOtherDirectives() bool {
	return slices.ContainsFunc(w.opened, hasOtherDirectives)
}

func hasOtherDirectives(file *cps.File) bool {
	return strings.Contains(file.Text, "~") && otherDirective().MatchString(file.Text)
}

var otherDirective = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)"[^"\n]*~(?:[0-9,:@v#']+[a-eg-z$%{*^(<\[]|[e-gnpr$*^{(<\[])`)
})

// letEvalDefineHostNames makes the host's procedures variables of the program's
// own if it evaluates code, since that may be what defines them.
func (w *whole) letEvalDefineHostNames() {
	if len(w.hostProcedures) == 0 {
		return
	}
	if first, seesProgram := w.usesOfEval(); seesProgram && first.Pos != (cps.Pos{}) {
		for _, name := range w.hostProcedures {
			w.mutable[name] = true
		}
	}
}

// missingSRFI warns, and returns true, if a built-in SRFI has an unbound name.
func (w *whole) missingSRFI(unbound expand.Unbound) bool {
	srfi, ok := library.SRFIExporter(unbound.Global.Name)
	if ok {
		w.warnings = append(w.warnings, cps.Errorf(unbound.Global.Pos, "%s is unbound; it is in %s", unbound.Global.Name, srfi))
	}
	return ok
}
