package plan

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// A test of a part tells of the whole. After (eq? (car x) 'circle), x is one of
// the pairs whose car may be that symbol, so its cdr is a circle's.

// maxPartDepth is how many reads a test is followed back through, as from a caddr.
const maxPartDepth = 3

// A read is the primitive call that gave a variable its value, from the contents of
// its first operand.
type read struct {
	prim *absdomain.Primitive
	args []*variable
}

// narrowContainers narrows what v was read from, now that more is known of v.
func (b *builder) narrowContainers(v *variable) {
	for depth := 0; depth < maxPartDepth && v.read != nil && v.root.block.Proc == b.block.Proc; depth++ {
		container := v.read.args[0]
		if container.isConstant() {
			return
		}
		in := b.emit(Select, append(v.read.args[:len(v.read.args):len(v.read.args)], v)...)
		in.Prim, in.Results = v.read.prim, b.pointerSlab.take(1)
		in.Results[0] = b.narrow(container, absdomain.AllTypes)
		v = container
	}
}

// A Library is a language that tells more of its library's procedures than their
// code shows to an analysis.
type Library interface {
	// IsShared reports whether all callers of a procedure may as well share one
	// context, because it calls the same closures for each.
	IsShared(clause *cps.Lambda) bool
	// AsPredicate returns what the truth of a clause's result says of its arguments, as
	// the Assume of a primitive, or nil.
	AsPredicate(clause *cps.Lambda) *absdomain.Primitive
}

// libraryCondition returns what a test of a call's result tells, if the call is a
// search such as memq.
func (b *builder) libraryCondition(call *cps.Call, args []*variable) *condition {
	library, ok := b.lang.(Library)
	callee := args[0].callee
	if !ok || callee == nil || !callee.Lambda.Library || callee.Parent != nil || call.Spread || len(args)-1 != len(callee.Lambda.Params) {
		return nil
	}
	if prim := library.AsPredicate(callee.Lambda); prim != nil {
		return primCondition(prim, args[1:])
	}
	return nil
}

// decide takes from the result of a search the outcomes that its operands rule out.
func (b *builder) decide(result *variable) {
	c := result.condition
	in := b.emit(Decide, append(c.args[:len(c.args):len(c.args)], result)...)
	in.Prim, in.Results = c.prim, b.pointerSlab.take(1)
	in.Results[0] = b.narrow(result, absdomain.AllTypes)
}

// forward makes a stored value the result of later reads, until the next write.
func (b *builder) forward(key loadKey, stored *variable) {
	// The copy has the scope of this branch, as the result of a read would.
	in := b.emit(Filter, stored)
	in.Types, in.Results = absdomain.AllTypes, b.pointerSlab.take(1)
	in.Results[0] = b.newSlot(b.block, b.current(stored).types)
	b.loads.earlier[key] = earlierLoad{b.newVariable(in.Results[0]), b.loads.now}
}

// cellOf returns the variable of the cell that a primitive reads or writes, or nil.
func cellOf(call *cps.Call, args []*variable) *variable {
	if len(call.Args) == 0 {
		return nil
	}
	if v, ok := call.Args[0].(*cps.Var); ok && v.Cell {
		return args[0]
	}
	return nil
}
