package plan

import (
	"slices"

	"github.com/bits-and-blooms/bitset"
)

type liveness struct {
	bits           *bitset.BitSet // the imports, then the frame
	params, others []Operand
}

// Live returns the frame slots and imports that b, or code after it, may read:
// those among its parameters, and the others. They are worked out on first use,
// as only the collector asks.
func (b *Block) Live() (params, others []Operand) {
	if b.live == nil {
		b.Proc.findLive()
	}
	if b.live.params != nil || b.live.others != nil {
		return b.live.params, b.live.others
	}
	imports := int32(len(b.Proc.Head.Imports))
	for bit := range b.live.bits.EachSet() {
		offset := int32(bit) - imports
		switch {
		case offset < 0:
			b.live.others = append(b.live.others, Operand{Import, int32(bit)})
		case slices.ContainsFunc(b.Params, func(param *Slot) bool { return param.Offset == offset }):
			b.live.params = append(b.live.params, Operand{Frame, offset})
		default:
			b.live.others = append(b.live.others, Operand{Frame, offset})
		}
	}
	return b.live.params, b.live.others
}

func (p *Proc) findLive() {
	for _, block := range p.Blocks {
		block.live = &liveness{bits: &bitset.BitSet{}}
	}
	for changed := true; changed; {
		changed = false
		for _, block := range slices.Backward(p.Blocks) {
			before := block.live.bits.Count()
			block.live.bits = p.liveAt(block.First)
			changed = changed || block.live.bits.Count() != before
		}
	}
}

// liveAt returns what the instructions from in on need to be given.
func (p *Proc) liveAt(in *Instr) *bitset.BitSet {
	if in == nil {
		return &bitset.BitSet{}
	}
	live := p.liveAt(in.Next)
	if in.Else != nil {
		live.InPlaceUnion(p.liveAt(in.Else))
	}
	if in.Target != nil && in.Op != Closure {
		live.InPlaceUnion(in.Target.live.bits)
		p.define(live, in.Target.Params)
	}
	if in.Op == Closure {
		// A letrec's closures use one another, whichever is made first.
		for _, operand := range in.Target.Proc.Imports {
			p.use(live, operand)
		}
		for later := in.Next; later != nil && later.Op == Closure; later = later.Next {
			p.define(live, later.Results)
		}
	}
	if in.Op != Assume {
		p.define(live, in.Results)
	}
	p.define(live, in.Narrowed)
	p.use(live, in.Cont)
	for _, operand := range in.Args {
		p.use(live, operand)
	}
	return live
}

func (p *Proc) use(live *bitset.BitSet, operand Operand) {
	switch operand.Source {
	case Import:
		live.Set(uint(operand.Index))
	case Frame:
		live.Set(uint(len(p.Head.Imports)) + uint(operand.Index))
	default:
	}
}

func (p *Proc) define(live *bitset.BitSet, slots []*Slot) {
	for _, slot := range slots {
		if slot != nil && slot.Offset >= 0 {
			live.Clear(uint(len(p.Head.Imports)) + uint(slot.Offset))
		}
	}
}
