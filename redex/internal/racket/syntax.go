package racket

import (
	"cmp"
	_ "embed"
	"slices"

	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

//go:embed syntax.scm
var syntaxLibrary string

// sharedWithR6RS lists the names for macros that mean the same in Racket.
var sharedWithR6RS = []string{
	"syntax-case", "syntax", "quasisyntax", "unsyntax", "unsyntax-splicing", "with-syntax", "identifier?", "syntax->datum",
	"free-identifier=?", "bound-identifier=?", "generate-temporaries", "syntax-violation",
}

// defineMacroForms gives define-syntax Racket's form with a parameter.
func (rt *Runtime) defineMacroForms() {
	rt.Base.Bind(datum.Intern("%define-syntax"), expand.Standard("define-syntax"))
	rt.DefineMacro("define-syntax", func(u Use) *Syntax {
		operands := u.Operands(2, "NAME TRANSFORMER")
		if header := operands[0]; header.IsList() && len(header.Items) > 0 {
			return u.Call("%define-syntax", header.Items[0], u.Lambda(header.Items[1:], operands[1:]...))
		}
		return u.Call("%define-syntax", operands...)
	})
}

// Prepare makes a module's forms ready to run. As in Racket, equal string
// literals become one object. A name brings in its library, and a procedural
// macro the names for those.
func (rt *Runtime) Prepare(forms []*Syntax) error {
	hasTemplates := false
	var err error
	for _, form := range forms {
		Walk(form, func(part *Syntax) {
			if text, ok := part.Value.(*datum.String); ok && part.Kind == reader.Constant {
				if rt.strings[text.String()] == nil {
					rt.strings[text.String()] = text
				}
				part.Value = rt.strings[text.String()]
			}
			err = cmp.Or(err, rt.loadLibraryOf(part.Name()))
			hasTemplates = hasTemplates || slices.Contains([]string{"syntax", "quasisyntax", "syntax-case", "datum->syntax"}, part.Head())
		})
	}
	if err != nil || !hasTemplates || rt.hasSyntaxCase {
		return err
	}
	rt.hasSyntaxCase = true
	for _, name := range sharedWithR6RS {
		rt.Base.Bind(datum.Intern(name), rt.Scheme.ForMacros(name))
	}
	rt.Base.Bind(datum.Intern("%datum->syntax"), rt.Scheme.ForMacros("datum->syntax"))
	return rt.Extend("syntax.scm", syntaxLibrary)
}
