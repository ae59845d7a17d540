package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// lookBack bounds how many earlier calls reuse compares a call with.
const lookBack = 32

// reuse removes a primitive call, a read or a test whose outcome an earlier call
// on the same path has given. It does not keep a value across a procedure call:
// saving it there costs what computing it again would.
func (o *optimizer) reuse() bool {
	changed := false
	for _, l := range o.lambdas {
		call := l.Body
		if changed {
			o.substitute(call)
		}
		var value cps.Expr
		switch {
		case call.Op == cps.OpTest:
			changed = o.reuseTest(l) || changed
		case call.Op == cps.OpGlobalRef && !call.Global.Native:
			value = o.earlierValue(l)
		case call.Op == cps.OpPrim && call.Prim.Effects == 0 && call.Prim.Writes == 0 && call.Prim.Results == 1:
			value = o.earlierValue(l)
		}
		if value == nil {
			continue
		}
		if v := resultOf(call); v != nil && !o.about(v).pinned {
			o.about(v).replacement = value
		}
		o.becomeLet(call, value)
		changed = true
	}
	return changed
}

func (o *optimizer) reuseTest(l *cps.Lambda) bool {
	test := l.Body
	from := l
	for range lookBack {
		parent := o.at(from).parent
		if parent == nil {
			break
		}
		if earlier := parent.Body; earlier.Op == cps.OpTest && earlier.Args[0] == test.Args[0] {
			o.decide(test, next(earlier) == from)
			return true
		}
		from = parent
	}
	return false
}

// earlierValue returns an atom that holds what l's body would yield, or nil.
func (o *optimizer) earlierValue(l *cps.Lambda) cps.Expr {
	call := l.Body
	readsState := call.Op == cps.OpGlobalRef || call.Prim.Reads != 0
	for range lookBack {
		if l.Kind == cps.ProcLambda || l.Kind == cps.JumpLambda && readsState {
			return nil
		}
		l = o.at(l).parent
		earlier := l.Body
		switch {
		case earlier.Op.CallsProcedure() || earlier.Op == cps.OpPrim && earlier.Prim.Effects&cps.RunsUnknown != 0:
			return nil
		case earlier.Op == cps.OpGlobalSet && earlier.Global == call.Global:
			return earlier.Args[0]
		case earlier.Op != call.Op:
		case earlier.Prim == call.Prim && earlier.Global == call.Global:
			if v := resultOf(earlier); v != nil && slices.EqualFunc(earlier.Args, call.Args, sameAtom) {
				return v
			}
		case call.Op == cps.OpPrim && readsState:
			if value := o.forwarded(earlier, call); value != nil || earlier.Prim.Writes&call.Prim.Reads != 0 {
				return value
			}
		}
	}
	return nil
}

// forwarded returns the value that store has put where load reads, or nil.
func (o *optimizer) forwarded(store, load *cps.Call) cps.Expr {
	if o.rules.Forward == nil || len(load.Args) == 0 {
		return nil
	}
	object := load.Args[0]
	made := store.Prim.Effects&cps.Allocates != 0 && resultOf(store) != nil && object == cps.Expr(resultOf(store))
	if made || store.Prim.Writes != 0 && len(store.Args) > 0 && store.Args[0] == object {
		return o.rules.Forward(store, load)
	}
	return nil
}
