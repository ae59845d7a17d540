package scheme

import (
	"github.com/schemeflow/schemeflow/optimize"
	"github.com/schemeflow/schemeflow/scheme/internal/tune"
)

// Rules returns what the optimiser needs to know of Scheme, to make code for a
// target. Only "r7rs" goes without the fixnum and flonum primitives.
func Rules(target string) *optimize.Rules { return tune.Rules(target) }
