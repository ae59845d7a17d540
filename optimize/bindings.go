package optimize

import (
	"iter"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// A binding is what a survey finds out about a variable or a global. The counts are
// those of the survey. Only a few passes keep them up as they go.
type binding struct {
	// lambda is what it always holds, if passes may look inside that.
	lambda *cps.Lambda
	// binder has it as a parameter. It is nil for a global.
	binder *cps.Lambda
	// replacement is what a pass has decided to put in the place of its uses.
	replacement cps.Expr
	// renamed is its counterpart in the copy that is being made.
	renamed *cps.Var

	// binderID is the id of binder, for the survey's own walk.
	binderID int32

	uses int32
	// calls counts the uses that jump to lambda, or call it with arguments that it accepts.
	calls int32
	// lastSite starts the list of those calls: a lambda's id, plus one.
	lastSite int32
	// sets counts the places that give a global a value.
	sets int32
	// checkOnly counts the uses of a global that only check that it has a value.
	checkOnly int32

	// pinned says that code which no pass may change uses it.
	pinned bool
	// captured says that another procedure than its binder's uses it.
	captured bool
	// inLoop says that a use is in a loop of its procedure that its binder is not in.
	inLoop bool
	// applied says that some call has it as operator.
	applied bool
	// callsItself says that one of the calls is inside the lambda.
	callsItself bool
}

// onlyCalled reports whether every use is a call of the lambda, in plain view.
func (b *binding) onlyCalled() bool { return b.lambda != nil && b.uses == b.calls && !b.pinned }

// A place is what a survey finds out about a lambda. Ids follow the nesting, so
// the lambdas inside one are those from its own id up to end.
type place struct {
	parent    *cps.Lambda
	procedure *cps.Lambda // itself, or the nearest around it
	call      *cps.Call   // its body at the time of the survey
	// child is the one of its lambdas that the survey has entered last.
	child         *cps.Lambda
	parentID, end int32
	// previousSite continues binding.lastSite.
	previousSite int32
	// loops counts the loops around it in its procedure.
	loops int32
	// opaque says that no pass may change it.
	opaque bool
	// declares says that its parameters are the variables of a letrec.
	declares bool
}

// bindingsPerChunk is how many bindings of new variables are allocated together. They
// never move, since passes keep pointers to them.
const bindingsPerChunk = 64

// about returns the binding of a variable or global, and nil for anything else.
// Those made since the survey have one too, which starts blank.
func (sv *survey) about(e cps.Expr) *binding {
	switch e := e.(type) {
	case *cps.Var:
		if int(e.ID) < len(sv.vars) {
			return &sv.vars[e.ID]
		}
		i := uint(int(e.ID) - len(sv.vars))
		return &sv.freshVars[i/bindingsPerChunk][i%bindingsPerChunk]
	case *cps.Global:
		if int(e.ID) < len(sv.globals) {
			return &sv.globals[e.ID]
		}
		return sv.freshGlobals[int(e.ID)-len(sv.globals)]
	}
	return nil
}

// at returns the place of a lambda that the survey saw.
func (sv *survey) at(l *cps.Lambda) *place { return &sv.places[l.ID] }

// lambdaOf returns the lambda that e always holds, or nil.
func (sv *survey) lambdaOf(e cps.Expr) *cps.Lambda {
	if b := sv.about(e); b != nil {
		return b.lambda
	}
	return nil
}

// sites yields each call that b.calls counts, after the lambda whose body it was.
func (sv *survey) sites(b *binding) iter.Seq2[*cps.Lambda, *cps.Call] {
	return func(yield func(*cps.Lambda, *cps.Call) bool) {
		for id := b.lastSite - 1; id >= 0; id = sv.places[id].previousSite - 1 {
			if !yield(sv.program.Lambdas[id], sv.places[id].call) {
				return
			}
		}
	}
}

// encloses reports whether inner is outer or inside it.
func (sv *survey) encloses(outer, inner *cps.Lambda) bool {
	return outer.ID <= inner.ID && inner.ID < sv.at(outer).end
}

// inside returns l, its further clauses and every lambda in them.
func (sv *survey) inside(l *cps.Lambda) []*cps.Lambda {
	last := l
	for last.Next != nil {
		last = last.Next
	}
	return sv.program.Lambdas[l.ID:sv.at(last).end]
}

// definition returns the primitive call whose one result e is, or nil.
func (sv *survey) definition(e cps.Expr) *cps.Call {
	b := sv.about(e)
	if b == nil || b.binder == nil || b.binder.Kind != cps.ContLambda {
		return nil
	}
	if call := sv.at(sv.at(b.binder).parent).call; call.Op == cps.OpPrim && call.Prim.Results == 1 {
		return call
	}
	return nil
}

// oldestBinders gives, for each lambda, the least id of a lambda whose variables it
// uses. Enclosing lambdas have lower ids, so l has a free variable just if its entry
// is below l.ID.
func (sv *survey) oldestBinders() []int32 {
	oldest := make([]int32, len(sv.places))
	for i := range oldest {
		oldest[i] = int32(i)
	}
	for _, l := range slices.Backward(sv.program.Lambdas) {
		at := sv.at(l)
		if at.opaque {
			oldest[l.ID] = -1
		}
		for _, arg := range at.call.Args {
			if b := sv.about(arg); b != nil && b.binder != nil {
				oldest[l.ID] = min(oldest[l.ID], b.binder.ID)
			}
		}
		if at.parent != nil {
			oldest[at.parent.ID] = min(oldest[at.parent.ID], oldest[l.ID])
		}
	}
	return oldest
}
