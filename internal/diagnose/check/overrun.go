package check

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// readsPastListEnd reports whether a site is the second step into a list of any length, of
// which the program has tested only the first:
//
//	(let loop ((items items))
//	  (unless (null? items)
//	    (display (cadr items))
//	    (loop (cdr items))))
//
// The end of a list counts for little elsewhere, but a loop like this one gets to it.
func (c *checker) readsPastListEnd(at site) bool {
	lists, ok := c.Language.(absdomain.Lists)
	if !ok || at.Call.Op != cps.OpPrim || len(at.Call.Args) != 1 || c.verdicts[at].checks != cps.CheckArg(0) || !c.isOwn(at) {
		return false
	}
	step, list := c.accessOf(at.Call.Args[0])
	if step == nil || step.Pos != at.Call.Pos {
		return false
	}
	if binder, _ := c.Parameter(list); binder != at.In.Clause() || !c.walksBy(at, step.Prim, list) {
		return false
	}
	whole := at.In.Value(list)
	_, tail, _, _ := lists.Unlist(c.Store, whole)
	_, _, tailMayEnd, _ := lists.Unlist(c.Store, tail)
	// Any further test may tell the last element from the others.
	return tailMayEnd && at.Arg(0) == tail && !c.IsUnknown(whole) && c.witnesses.TestsOf(at.Call, list) == 1 && !c.mayBePlaceholder(site{In: at.In, Call: step}.Arg(0))
}

// accessOf returns the call of a primitive on one variable that has given an operand its value.
func (c *checker) accessOf(operand cps.Expr) (*cps.Call, *cps.Var) {
	v, ok := operand.(*cps.Var)
	if !ok {
		return nil, nil
	}
	if call := c.Producer(v); call != nil && call.Op == cps.OpPrim && len(call.Args) == 1 {
		if accessed, ok := call.Args[0].(*cps.Var); ok {
			return call, accessed
		}
	}
	return nil, nil
}

// walksBy reports whether a procedure calls itself with one such step into a parameter.
func (c *checker) walksBy(at site, step *cps.Prim, list *cps.Var) bool {
	_, index := c.Parameter(list)
	return slices.ContainsFunc(c.Callers(at.In), func(caller site) bool {
		if caller.Call == nil || index+1 >= len(caller.Call.Args) {
			return false
		}
		access, of := c.accessOf(caller.Call.Args[index+1])
		return of == list && access.Prim == step
	})
}
