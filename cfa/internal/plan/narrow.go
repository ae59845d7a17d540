package plan

import "github.com/schemeflow/schemeflow/absdomain"

// describedArgs is how many operands a condition knows the types of.
const describedArgs = 2

// outcomeTypes gives the types of each operand when a result is false and true.
type outcomeTypes [describedArgs][2]absdomain.Types

// A condition says what the truth of a result tells of the operands it came from. It
// stays with the result, so (let ((ok (pair? x))) (if ok ...)) narrows x too.
type condition struct {
	args  []*variable
	types outcomeTypes
	prim  *absdomain.Primitive // nil for the result of a procedure
}

func side(outcome bool) int {
	if outcome {
		return 1
	}
	return 0
}

func orAll(t absdomain.Types) absdomain.Types {
	if t == 0 {
		return absdomain.AllTypes
	}
	return t
}

func primCondition(prim *absdomain.Primitive, args []*variable) *condition {
	if len(args) == 0 || prim.WhenTrue|prim.WhenFalse == 0 && prim.Assume == nil && !prim.Negates {
		return nil
	}
	return &condition{args: args, prim: prim, types: outcomeTypes{
		{orAll(prim.WhenFalse), orAll(prim.WhenTrue)},
		{absdomain.AllTypes, absdomain.AllTypes},
	}}
}

// typesOf returns the types that v can have, given this outcome of c, which may be nil.
func (c *condition) typesOf(v *variable, outcome bool) absdomain.Types {
	types := absdomain.AllTypes
	for ; c != nil; c, outcome = c.negated(), !outcome {
		for i, arg := range c.args[:min(len(c.args), describedArgs)] {
			if arg == v {
				types &= c.types[i][side(outcome)]
			}
		}
	}
	return types
}

// negated returns the condition that c is the negation of, or nil.
func (c *condition) negated() *condition {
	if c.prim == nil || !c.prim.Negates {
		return nil
	}
	return c.args[0].condition
}

// narrow gives v a new slot that has only these types, for the caller to fill.
// It returns nil for a constant.
func (b *builder) narrow(v *variable, types absdomain.Types) *Slot {
	if v.isConstant() {
		return nil
	}
	slot := b.newSlot(b.block, b.current(v).types&types)
	b.rebind(v, slot)
	return slot
}

// narrowOperand has in write back its operand i, if that may teach something.
func (b *builder) narrowOperand(in *Instr, i int, arg *variable, types absdomain.Types, always bool) {
	if !always && b.current(arg).types&^types == 0 || arg.isConstant() {
		return
	}
	if in.Narrowed == nil {
		in.Narrowed = b.pointerSlab.take(len(in.Args))
	}
	// The slot is filled from this operand, which knows nothing of what the same
	// instruction learns from another use of the same value.
	known := b.current(arg)
	for earlier := range i {
		if in.Narrowed[earlier] == known {
			return
		}
	}
	in.Narrowed[i] = b.narrow(arg, types)
}

func (b *builder) filter(v *variable, types absdomain.Types) {
	if b.current(v).types&^types == 0 {
		return
	}
	in := b.emit(Filter, v)
	in.Types, in.Results = types, b.pointerSlab.take(1)
	in.Results[0] = b.narrow(v, types)
}

// branchTypes returns the types that v can have if a test of it has this outcome.
func (b *builder) branchTypes(v *variable, outcome bool) absdomain.Types {
	value := absdomain.Of(b.current(v).types)
	if v.isConstant() {
		value = b.Constants[v.root.fixed.Index]
	}
	return b.lang.Branch(b.store, value, outcome).Types()
}

// assume narrows the operands of c, which may be nil, to those with this outcome.
func (b *builder) assume(c *condition, outcome bool) {
	for ; c != nil; c, outcome = c.negated(), !outcome {
		for i, arg := range c.args[:min(len(c.args), describedArgs)] {
			b.filter(arg, c.types[i][side(outcome)])
		}
		if c.prim != nil && c.prim.Assume != nil {
			b.emitAssume(c, outcome)
		}
		for _, arg := range c.args[:min(len(c.args), describedArgs)] {
			b.narrowContainers(arg)
		}
	}
}

func (b *builder) emitAssume(c *condition, outcome bool) {
	in := b.emit(Assume, c.args...)
	in.Prim, in.Outcome = c.prim, outcome
	for i, arg := range c.args {
		b.narrowOperand(in, i, arg, absdomain.AllTypes, true)
		if param := arg.root; len(c.args) == 2 && param.block != nil && param.Register < 0 {
			if in.Results == nil {
				in.Results = b.pointerSlab.take(2)
			}
			if in.Results[i] = param; param.Likely == nil {
				param.Likely = new(absdomain.Value)
			}
		}
	}
}
