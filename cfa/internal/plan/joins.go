package plan

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// What was learnt on the paths to a join is kept only up to these bounds, so
// that planning stays linear. Forgetting it is always sound.
const (
	maxLookBack = 32
	maxPhis     = 12
)

// A join is a jump lambda. One that is no loop knows all its jumps by the time
// its body is planned, and so can keep what they have learnt.
type join struct {
	block  *Block
	isLoop bool
	mark   int // the length of the trail where it is bound
	jumps  []arrival
	writes writeTimes
}

// An arrival is one jump to a join.
type arrival struct {
	jump *Instr
	// narrowed holds the slots that have come into use since the join was bound.
	narrowed []*Slot
}

// A phi is a version of a variable at a join: the union of the versions that the jumps
// bring. After (unless (pair? x) (error ...)) only one jump arrives, and so x is still
// known to be a pair. A phi becomes a parameter of the join only if the body uses it.
type phi struct {
	join   *join
	before *Slot
}

func (b *builder) declareJoin(name *cps.Var, lambda *cps.Lambda) *join {
	j := &join{block: b.newBlock(b.block.Proc, lambda), mark: len(b.trail)}
	b.joins[name] = j
	return j
}

func (b *builder) declareLoop(name *cps.Var, lambda *cps.Lambda) *join {
	j := b.declareJoin(name, lambda)
	j.isLoop, j.block.InLoop = true, true
	return j
}

func (b *builder) jump(in *Instr, j *join) {
	in.Target = j.block
	if j.isLoop {
		return
	}
	recent := b.trail[max(j.mark, len(b.trail)-maxLookBack):]
	var room [maxLookBack]*Slot
	narrowed := room[:0]
	for _, entry := range slices.Backward(recent) {
		if slot := entry.variable.latest; slot != entry.variable.root && !slices.Contains(narrowed, slot) {
			narrowed = append(narrowed, slot)
		}
	}
	j.jumps = append(j.jumps, arrival{in, slices.Clone(narrowed)})
	j.writes.include(&b.writes)
}

// enterJoin moves to the start of j and returns its body, unless nothing jumps there.
func (b *builder) enterJoin(j *join) *cps.Call {
	if len(j.jumps) == 0 {
		return nil
	}
	b.writes, b.inLoop = j.writes, j.block.InLoop
	phis := 0
	for _, arrival := range j.jumps {
		for _, narrowed := range arrival.narrowed {
			before := b.current(narrowed.variable)
			if before != nil && before.block != j.block && phis < maxPhis {
				b.addPhi(j, before)
				phis++
			}
		}
	}
	b.enter(j.block)
	return j.block.Lambda.Body
}

func (b *builder) addPhi(j *join, before *Slot) {
	slot := b.newSlot(j.block, 0)
	slot.Register, slot.pending = -1, &phi{j, before}
	for _, arrival := range j.jumps {
		slot.types |= arrival.version(before).types
	}
	b.rebind(before.variable, slot)
}

// version returns the slot that this jump has in place of before.
func (a arrival) version(before *Slot) *Slot {
	for _, slot := range a.narrowed {
		if slot.variable == before.variable {
			return slot
		}
	}
	return before
}

// materialise makes the phi a parameter of its join, and has every jump pass its version.
func (p *phi) materialise(slot *Slot) {
	slot.pending = nil
	p.join.block.Params = append(p.join.block.Params, slot)
	for _, arrival := range p.join.jumps {
		operand := operandIn(arrival.jump.Block, arrival.version(p.before))
		arrival.jump.Args = append(arrival.jump.Args, operand)
		arrival.jump.Phis++
	}
}
