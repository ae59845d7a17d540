package machine

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
)

// A shortcut is the way in which sprint takes a node's usual case.
type shortcut uint8

const (
	noShortcut shortcut = iota
	takeCar
	takeCdr
	takeCell
	takeSlot
	takeArithmetic
	takeIntrinsic
	takeSearch
	takeValue
	testValue
	testPair
	testNull
	testIdentical
	callClosure
	returnOne
	bindAll
)

// chooseShortcut is for a node whose continuations are in place, and a run that nothing watches.
func (n *node) chooseShortcut() {
	leading := n.args
	if n.then != nil {
		n.next, n.slot, n.resumesWithOne = n.then.body, n.then.slot, n.then.takesOne()
	}
	if n.otherwise != nil {
		n.alternative = n.otherwise.body
	}
	switch {
	case n.outer != nil || n.call.Spread:
	case n.op == cps.OpTest:
		n.shortcut, leading = n.chooseTest()
	case n.op == cps.OpPrim && n.resumesWithOne && n.intrinsic != NoIntrinsic:
		n.shortcut = n.intrinsicShortcut()
	case n.op.CallsProcedure():
		n.shortcut = callClosure
	case n.op == cps.OpUnknownReturn && len(n.args) == 1:
		n.shortcut = returnOne
	case n.op != cps.OpJump && n.op != cps.OpLet || n.then == nil || n.then.exactly != len(n.args):
	case len(n.args) == 1:
		n.shortcut = takeValue
	default:
		n.shortcut, leading = bindAll, nil
	}
	if n.shortcut != noShortcut {
		n.leading = uint8(copy(n.first[:], leading))
	}
}

func (n *node) intrinsicShortcut() shortcut {
	if n.intrinsic >= IsZero && len(n.args) <= 2 {
		return takeArithmetic
	}
	switch n.intrinsic {
	case VectorRef:
		return takeSlot
	case Car:
		return takeCar
	case Cdr:
		return takeCdr
	case CellRef:
		return takeCell
	}
	return takeIntrinsic
}

// chooseTest joins a test with the predicate that is its operand.
func (n *node) chooseTest() (shortcut, []operand) {
	if n.args[0].kind == trivial {
		switch predicate := n.args[0].node; predicate.intrinsic {
		case IsPair:
			return testPair, predicate.args
		case IsNull:
			return testNull, predicate.args
		case IsIdentical:
			return testIdentical, predicate.args
		}
	}
	return testValue, n.args
}

// takesOne reports whether one value can be passed to b by putting it in b's first slot.
func (b *block) takesOne() bool {
	return b.exactly == 1 || b.lambda.Surplus != cps.ListSurplus && b.lambda.Accepts(1)
}

// sprint takes steps for as long as they are usual ones, and there is fuel. It
// returns the first node that it leaves to run, of which it has done nothing that shows.
//
//nolint:gocyclo,gocognit,cyclop,funlen // the machine's inner loop, where each call would be felt
func (t *thread) sprint(n *node) *node {
	frame, fuel := t.stack[t.base:], t.m.fuel
	for ; fuel > 0; fuel-- {
		var a, b datum.Value
		if n.leading > 0 {
			switch o := &n.first[0]; o.kind {
			case local:
				a = frame[o.index]
			case free:
				a = t.self.free[o.index]
			case constant:
				a = o.value
			default:
				a = t.computedValue(o, frame)
			}
			if n.leading > 1 {
				switch o := &n.first[1]; o.kind {
				case local:
					b = frame[o.index]
				case constant:
					b = o.value
				case free:
					b = t.self.free[o.index]
				default:
					b = t.computedValue(o, frame)
				}
			}
		}
		switch n.shortcut {
		case takeCar:
			if pair, ok := a.(*datum.Pair); ok {
				frame[n.slot], n = pair.Car, n.next
				continue
			}
		case takeCdr:
			if pair, ok := a.(*datum.Pair); ok {
				frame[n.slot], n = pair.Cdr, n.next
				continue
			}
		case takeCell:
			if cell, ok := a.(*datum.Cell); ok {
				frame[n.slot], n = cell.Value, n.next
				continue
			}
		case takeSlot:
			vector, ok := a.(*datum.Vector)
			if i, isIndex := b.(datum.Fixnum); ok && isIndex && uint(i) < uint(len(vector.Items)) {
				frame[n.slot], n = vector.Items[i], n.next
				continue
			}
		case takeArithmetic:
			if result := t.arithmetic(n, a, b); result != nil {
				frame[n.slot], n = result, n.next
				continue
			}
		case takeIntrinsic:
			if result := t.intrinsic(n, a, b, frame); result != nil {
				frame[n.slot], n = result, n.next
				continue
			}
		case takeSearch:
			if result, passed := n.search.find(a, b); result != nil {
				frame[0], n, fuel = result, n.next, max(fuel-passed, 1)
				continue
			}
		case takeValue:
			frame[n.slot], n = a, n.next
			continue
		case testValue:
			n = n.branch(a != datum.False)
			continue
		case testPair:
			_, ok := a.(*datum.Pair)
			n = n.branch(ok)
			continue
		case testNull:
			n = n.branch(a == datum.Null)
			continue
		case testIdentical:
			n = n.branch(a == b)
			continue
		case bindAll:
			t.gather(n.args, frame, n.top, n.slot)
			n = n.next
			continue
		case returnOne:
			if last := len(t.callers) - 1; last >= 0 && t.callers[last].call.resumesWithOne {
				c := &t.callers[last]
				n, t.base, t.self, t.origin, t.callers = c.call, c.base, c.self, c.origin, t.callers[:last]
				frame = t.stack[t.base:]
				frame[n.slot], n = a, n.next
				continue
			}
		case callClosure:
			target, ok := a.(*Closure)
			if !ok {
				break
			}
			c, args := &target.code.first, n.args[1:]
			for c.exactly != len(args) && c.exactly >= 0 && c.next != nil {
				c = c.next
			}
			if c.exactly != len(args) || n.top+c.frameSize > len(frame) || len(t.callers) >= segmentFrames-1 {
				break
			}
			goal := n.top
			if n.next == nil {
				goal = 0
			}
			switch len(args) {
			case 0:
			case 1:
				frame[goal] = b
			case 2:
				frame[goal], frame[goal+1] = b, t.value(&args[1], frame)
			default:
				t.gather(args[1:], frame, n.top+1, goal+1)
				frame[goal] = b
			}
			if n.next != nil {
				t.callers = append(t.callers, caller{n, t.base, t.self, t.origin})
				t.base, frame = t.base+n.top, frame[n.top:]
			}
			if n.user {
				t.origin = &n.site
			}
			t.self, n = target, c.body
			continue
		}
		break
	}
	t.m.fuel = fuel
	return n
}

func (n *node) branch(outcome bool) *node {
	if outcome {
		return n.next
	}
	return n.alternative
}

// gather evaluates arguments into the free slots from top on, and moves them down to the slots from goal on.
func (t *thread) gather(args []operand, frame []datum.Value, top, goal int) {
	values := frame[top : top+len(args)]
	for i := range values {
		switch o := &args[i]; o.kind {
		case local:
			values[i] = frame[o.index]
		case free:
			values[i] = t.self.free[o.index]
		default:
			values[i] = t.computedValue(o, frame)
		}
	}
	if goal != top {
		for i, v := range values {
			frame[goal+i] = v
		}
	}
}
