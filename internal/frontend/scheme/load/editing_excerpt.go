package load

import (
	"errors"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/link"
)

// maxExcerptNodes bounds the procedures that an excerpt takes in beside the edited forms.
const maxExcerptNodes = 2000

// Excerpt returns a program of just the forms that the latest edit has changed, and
// of the nearest procedures that they use. All else is unknown code, which may call
// them with anything. It is far quicker to check than the whole program, and what
// is sure to fail in it fails in that too, if it is reached. It is nil if no form
// has changed.
func (e *Editing) Excerpt() (*frontend.Result, error) {
	if len(e.revised) == 0 {
		return nil, nil
	}
	defer e.record.MarkAssignments()()
	defined := map[*core.Global]*core.Form{}
	for item, at := range e.slots {
		for _, v := range item.Variables() {
			defined[v.Global] = at.form
		}
	}
	forms := e.excerptForms(defined)
	linker := link.New(conversionPrims())
	linker.Existing = func(g *core.Global) *cps.Global {
		if defined[g] == nil {
			return nil
		}
		return &cps.Global{Name: g.Name, External: true, Assigned: g.Assigned, From: "the rest of the program"}
	}
	err := linker.Add(forms)
	for _, item := range e.revised {
		if g := e.slots[item].form.Global; g != nil {
			err = errors.Join(err, linker.Expose(g))
		}
	}
	onError, handlerErr := e.errorHandler(linker)
	if err = errors.Join(err, handlerErr); err != nil {
		return nil, err
	}
	program := linker.Program()
	if program.Open = true; e.chez {
		program.Dialect = chezDialect
	}
	if onError != nil {
		program.OnError = linker.Global(onError)
	}
	known := len(e.warnings)
	e.warnOfUnbound()
	warnings := slices.Clone(e.warnings[known:])
	e.warnings = e.warnings[:known]
	return e.moved(&frontend.Result{Program: program, Warnings: warnings}), nil
}

// excerptForms returns the edited forms, after the procedures that are fewest calls from them.
func (e *Editing) excerptForms(defined map[*core.Global]*core.Form) []core.Form {
	var forms []core.Form
	taken := map[*core.Global]bool{}
	for _, item := range e.revised {
		form := *e.slots[item].form
		forms, taken[form.Global] = append(forms, form), true
	}
	left := maxExcerptNodes
	for i := 0; i < len(forms); i++ {
		core.Walk(forms[i].Value, func(node core.Expr) bool {
			ref, ok := node.(*core.GlobalRef)
			if !ok || taken[ref.Global] || ref.Global.Assigned || defined[ref.Global] == nil {
				return true
			}
			taken[ref.Global] = true
			form := *defined[ref.Global]
			if _, isProcedure := form.Value.(*core.Lambda); isProcedure && form.Global != nil {
				if size := sizeUpTo(form.Value, left); size < left {
					forms, left = append(forms, form), left-size
				}
			}
			return true
		})
	}
	return slices.Concat(forms[len(e.revised):], forms[:len(e.revised)])
}

func sizeUpTo(code core.Expr, limit int) (size int) {
	core.Walk(code, func(core.Expr) bool {
		size++
		return size < limit
	})
	return size
}
