package check

import "github.com/schemeflow/schemeflow/cps"

func (c *checker) isDoubtful(at site) bool { return false }

// isNarrowed reports whether tests have taken values away from an operand that fails.
func (c *checker) isNarrowed(at site) bool {
	i, ok := c.offendingOperand(at)
	if !ok {
		return false
	}
	v, ok := at.Call.Args[i].(*cps.Var)
	if !ok {
		return false
	}
	for _, in := range c.Scopes(at.In, v) {
		if !c.Store.Covers(at.Arg(i), in.Value(v)) {
			return true
		}
	}
	return false
}
