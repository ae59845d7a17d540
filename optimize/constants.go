package optimize

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// constants puts a literal in the place of each argument that has only one value.
func (o *optimizer) constants() bool {
	changed := false
	for _, call := range o.reached() {
		for i, arg := range call.Args {
			// A failure should show the variable, and a literal makes the target warn.
			if o.about(arg) == nil || !o.facts.Succeeds(call) {
				continue
			}
			if literal := o.constant(o.facts.Arg(call, i)); literal != nil {
				if v, ok := arg.(*cps.Var); ok && v.Written && o.constant(o.facts.Value(v)) != nil {
					o.remarkAt(true, v.Pos, false, "%s has only one value", v.Name)
				}
				call.Args[i], changed = literal, true
			}
		}
	}
	return changed
}

// constant returns the literal that is all of v, or nil.
func (o *optimizer) constant(v absdomain.Value) *cps.Literal {
	if n, ok := v.Int(); ok {
		return &cps.Literal{Kind: cps.Int, Int: n}
	}
	if literal := o.facts.Store().OneConstant(v); literal != nil && isImmediate(literal) {
		return literal
	}
	if o.rules.Constant != nil && !v.IsEmpty() {
		return o.rules.Constant(v)
	}
	return nil
}
