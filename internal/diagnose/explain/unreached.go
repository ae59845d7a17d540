package explain

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
)

// Unreached returns the largest forms of a file that are never evaluated, though the
// procedure that they are in may be called. A macro's template is left out.
func (x *Index) Unreached(file *cps.File) (forms []*outline.Form) {
	// visit reports whether a form has live code, and adds the dead forms in it.
	var visit func(form *outline.Form) bool
	visit = func(form *outline.Form) bool {
		live, known := x.Liveness(form)
		if isProcedure := known && len(x.places[form.Pos].procedures) > 0; isProcedure && !live || form.Head() == "define-syntax" {
			return true
		}
		before := len(forms)
		for _, item := range form.Items {
			live = visit(item) || live
		}
		if known && !live {
			forms = append(forms[:before], form)
		}
		return live
	}
	for _, form := range x.Files.Of(file).Forms {
		visit(form)
	}
	return forms
}
