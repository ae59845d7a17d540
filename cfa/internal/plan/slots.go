package plan

import "github.com/schemeflow/schemeflow/absdomain"

// A variable is one run-time value, with all the slots that hold a version of it.
// Several CPS variables are one of these if let binds one to another, so what a test
// shows of one name is known of the others.
type variable struct {
	// root is the first version.
	root *Slot
	// latest is the most precise version in scope, while the outermost procedure unit
	// is being planned. Every procedure shares the variable of a global, and what one
	// has learnt of it does not hold in another.
	latest *Slot
	unit   *Proc
	// condition says what a test of this value tells of others.
	condition *condition
	// read is the primitive that took it from a container, if any did.
	read *read
	// callee is the procedure that it is, if that is plain from its definition.
	callee *Proc
}

// A rebinding records that a variable got a new version. The builder keeps them on a
// stack, the trail, and leaves a branch or a scope by undoing those made in it.
type rebinding struct {
	variable *variable
	before   *Slot
	unit     *Proc
}

func (b *builder) blankSlot() *Slot {
	slot := b.slotSlab.one()
	slot.slotOrigin = b.originSlab.one()
	return slot
}

// dropOrigins frees what the slots have kept alive of the builder.
func (b *builder) dropOrigins() {
	for _, chunk := range b.slotSlab.chunks {
		for i := range chunk {
			chunk[i].slotOrigin = nil
		}
	}
}

func (b *builder) newSlot(block *Block, types absdomain.Types) *Slot {
	slot := b.blankSlot()
	slot.block, slot.types, slot.Register, slot.Offset = block, types, block.registers, -1
	block.registers++
	b.Registers = max(b.Registers, int(block.registers))
	return slot
}

func makeParam(slot *Slot) {
	slot.Register = -1
	keepInFrame(slot)
}

func keepInFrame(slot *Slot) {
	if proc := slot.block.Proc; slot.Offset < 0 {
		slot.Offset = proc.Frame
		proc.Frame++
	}
}

func (b *builder) newVariable(root *Slot) *variable {
	v := b.variableSlab.one()
	v.root = root
	b.rebind(v, root)
	return v
}

func (b *builder) fixedVariable(at Operand, types absdomain.Types) *variable {
	v, slot := b.variableSlab.one(), b.blankSlot()
	v.root, slot.fixed, slot.types, slot.variable = slot, at, types, v
	return v
}

func (b *builder) constant(value absdomain.Value) *variable {
	b.Constants = append(b.Constants, value)
	return b.fixedVariable(Operand{Constant, int32(len(b.Constants) - 1)}, value.Types())
}

func (v *variable) isConstant() bool { return v.root.fixed.Source == Constant }

// current returns the slot to use for v, or nil if v is out of scope.
func (b *builder) current(v *variable) *Slot {
	if v.root.block == nil && v.unit != b.unit {
		return v.root
	}
	return v.latest
}

func (b *builder) rebind(v *variable, slot *Slot) {
	b.trail = append(b.trail, rebinding{v, v.latest, v.unit})
	v.latest, v.unit, slot.variable = slot, b.unit, v
}

func (b *builder) undo(mark int) {
	for i := len(b.trail) - 1; i >= mark; i-- {
		entry := b.trail[i]
		entry.variable.latest, entry.variable.unit = entry.before, entry.unit
	}
	b.trail = b.trail[:mark]
}

// operandIn returns how code in block gets at slot.
func operandIn(block *Block, slot *Slot) Operand {
	slot.isUsed = true
	if slot.block == nil {
		return slot.fixed
	}
	if slot.block == block && slot.Register >= 0 {
		return Operand{Register, slot.Register}
	}
	return addressIn(block.Proc, slot)
}

// addressIn returns how proc gets at a slot in the store. It gives the slot a place in
// its frame and, if that is another procedure's, makes it a free variable of all those
// in between.
func addressIn(proc *Proc, slot *Slot) Operand {
	if slot.block.Proc == proc {
		if slot.pending != nil {
			slot.pending.materialise(slot)
		}
		keepInFrame(slot)
		return Operand{Frame, slot.Offset}
	}
	head := proc.Head
	index, ok := head.importOf[slot]
	if !ok {
		if head.importOf == nil {
			head.importOf = map[*Slot]int32{}
		}
		index = int32(len(head.Imports))
		head.importOf[slot] = index
		head.Imports = append(head.Imports, addressIn(proc.Parent, slot))
	}
	return Operand{Import, index}
}
