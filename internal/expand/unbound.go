package expand

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/spelling"
)

// Warning reports the name, with a near spelling among the names that its
// environment has met, its Locals and others.
func (u Unbound) Warning(others []string) *cps.Error {
	candidates := append(u.Locals[:len(u.Locals):len(u.Locals)], others...)
	for name, binding := range u.Env.All() {
		if v, ok := binding.(*Variable); !ok || !v.Global.External {
			candidates = append(candidates, name.Name())
		}
	}
	warning := u.PlainWarning()
	if nearest, ok := spelling.Nearest(u.Global.Name, candidates); ok {
		warning.Message += "; did you mean " + nearest + "?"
	}
	return warning
}

// PlainWarning reports the name.
func (u Unbound) PlainWarning() *cps.Error {
	return cps.Errorf(u.Global.Pos, "%s is unbound", u.Global.Name)
}
