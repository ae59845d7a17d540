package host

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/redex/internal/racket"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
)

// A shadows value finds the pattern variables that a site cannot see, because
// host code has bound their names since: in ,(map (λ (e) (term e)) ...), e is a symbol.
type shadows struct {
	// binders has the place where each local variable that the site mentions is bound.
	binders map[string]cps.Pos
	visible compiled[*syntax.Scope]
}

func (s *site) shadows() *shadows {
	binders, isOther := map[string]cps.Pos{}, map[string]bool{}
	racket.Walk(s.Form, func(part *Syntax) {
		if part.Name() == "" {
			return
		}
		if v, ok := s.Scope().Resolve(part).(*expand.Variable); ok && v.Local != nil {
			binders[part.Name()] = v.Local.Pos
		} else {
			isOther[part.Name()] = true
		}
	})
	for name := range isOther { // a macro's own variable does not hide its user's
		delete(binders, name)
	}
	return &shadows{binders, compiled[*syntax.Scope]{}}
}

// seenIn returns the pattern variables of a scope, less those whose names are bound inside its form.
func (s *shadows) seenIn(outer *scope) *syntax.Scope {
	if len(s.binders) == 0 || outer.vars == nil {
		return outer.vars
	}
	return s.visible.at(compiledKey{scope: outer.vars}, func() *syntax.Scope {
		vars := outer.vars
		racket.Walk(outer.form, func(part *Syntax) {
			if binder, isLocal := s.binders[part.Name()]; isLocal && binder == part.Pos {
				vars = vars.Without(part.Name())
			}
		})
		return vars
	})
}
