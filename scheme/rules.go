package scheme

import (
	"github.com/schemeflow/schemeflow/internal/language/scheme/rules"
	"github.com/schemeflow/schemeflow/optimize"
)

// Rules returns what the optimiser needs to know of Scheme, to make code for a
// target. Only "r7rs" goes without the fixnum primitives, and most flonum ones.
func Rules(target string) *optimize.Rules { return rules.For(target) }
