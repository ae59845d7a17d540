package plan

import (
	"iter"
	"slices"

	"github.com/bits-and-blooms/bitset"
)

// Live yields the frame slots and imports that b, or code after it, may read.
// They are worked out on first use, as only the collector asks.
func (b *Block) Live() iter.Seq[Operand] {
	if b.live == nil {
		b.Proc.findLive()
	}
	imports := uint(len(b.Proc.Head.Imports))
	return func(yield func(Operand) bool) {
		for bit := range b.live.EachSet() {
			operand := Operand{Import, int32(bit)}
			if bit >= imports {
				operand = Operand{Frame, int32(bit - imports)}
			}
			if !yield(operand) {
				return
			}
		}
	}
}

// Binds reports whether a live operand is one of b's parameters.
func (b *Block) Binds(operand Operand) bool {
	return operand.Source == Frame &&
		slices.ContainsFunc(b.Params, func(param *Slot) bool { return param.Offset == operand.Index })
}

func (p *Proc) findLive() {
	for _, block := range p.Blocks {
		block.live = &bitset.BitSet{}
	}
	for changed := true; changed; {
		changed = false
		for _, block := range slices.Backward(p.Blocks) {
			before := block.live.Count()
			block.live = p.liveAt(block.First)
			changed = changed || block.live.Count() != before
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
	if in.Target != nil {
		live.InPlaceUnion(in.Target.live)
		p.define(live, in.Target.Params)
	}
	if in.Op == Closure {
		// A letrec's closures use one another, whichever is made first.
		for _, operand := range in.Proc.Imports {
			p.use(live, operand)
		}
		for later := in.Next; later != nil && later.Op == Closure; later = later.Next {
			p.define(live, later.Results)
		}
	}
	p.define(live, in.Results)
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
