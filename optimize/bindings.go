package optimize

import (
	"iter"

	"github.com/schemeflow/schemeflow/cps"
)

// A binding is what a survey finds out about a variable or a global.
type binding struct {
	// lambda is what it always holds, if passes may look inside that.
	lambda *cps.Lambda
	// binder has it as a parameter. It is nil for a global.
	binder *cps.Lambda
	// replacement is what a pass has decided to put in the place of its uses.
	replacement cps.Expr
	// renamed is its counterpart in the copy that is being made.
	renamed *cps.Var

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
}

// about returns the binding of a variable or global, and nil for anything else.
// Those made since the survey have one too, which starts blank.
func (o *optimizer) about(e cps.Expr) *binding {
	switch e := e.(type) {
	case *cps.Var:
		if int(e.ID) < len(o.vars) {
			return &o.vars[e.ID]
		}
		return o.freshVars[int(e.ID)-len(o.vars)]
	case *cps.Global:
		if int(e.ID) < len(o.globals) {
			return &o.globals[e.ID]
		}
		return o.freshGlobals[int(e.ID)-len(o.globals)]
	}
	return nil
}

// at returns the place of a lambda that the survey saw.
func (o *optimizer) at(l *cps.Lambda) *place { return &o.places[l.ID] }

// lambdaOf returns the lambda that e always holds, or nil.
func (o *optimizer) lambdaOf(e cps.Expr) *cps.Lambda {
	if b := o.about(e); b != nil {
		return b.lambda
	}
	return nil
}

// sites yields each call that b.calls counts, after the lambda whose body it was.
func (o *optimizer) sites(b *binding) iter.Seq2[*cps.Lambda, *cps.Call] {
	return func(yield func(*cps.Lambda, *cps.Call) bool) {
		for id := b.lastSite - 1; id >= 0; id = o.places[id].previousSite - 1 {
			if !yield(o.program.Lambdas[id], o.places[id].call) {
				return
			}
		}
	}
}

// encloses reports whether inner is outer or inside it.
func (o *optimizer) encloses(outer, inner *cps.Lambda) bool {
	return outer.ID <= inner.ID && inner.ID < o.at(outer).end
}

// inside returns l, its further clauses and every lambda in them.
func (o *optimizer) inside(l *cps.Lambda) []*cps.Lambda {
	last := l
	for last.Next != nil {
		last = last.Next
	}
	return o.program.Lambdas[l.ID:o.at(last).end]
}

// definition returns the primitive call whose one result e is, or nil.
func (o *optimizer) definition(e cps.Expr) *cps.Call {
	b := o.about(e)
	if b == nil || b.binder == nil || b.binder.Kind != cps.ContLambda {
		return nil
	}
	if call := o.at(o.at(b.binder).parent).call; call.Op == cps.OpPrim && call.Prim.Results == 1 {
		return call
	}
	return nil
}

// resolve returns e, or what replaces it.
func (o *optimizer) resolve(e cps.Expr) cps.Expr {
	b := o.about(e)
	if b == nil || b.replacement == nil {
		return e
	}
	b.replacement = o.resolve(b.replacement)
	return b.replacement
}

// substitute puts the replacements into one call.
func (o *optimizer) substitute(call *cps.Call) {
	for i, arg := range call.Args {
		call.Args[i] = o.resolve(arg)
	}
	if k, ok := call.Conts[0].(*cps.Var); ok {
		call.Conts[0] = o.resolve(k)
	}
	// What is known of a call holds where it is reached. A copy that is not may get any operator.
	if (call.Op == cps.OpCall || call.Op == cps.OpTailCall) && o.rejects(call) {
		call.Op += cps.OpUnknownCall - cps.OpCall
	}
}

// rejects reports whether the text shows that a call's operator does not take its operands.
func (o *optimizer) rejects(call *cps.Call) bool {
	operator := call.Args[0]
	if g, ok := operator.(*cps.Global); ok {
		operator = g.Init
	} else if l := o.lambdaOf(operator); l != nil {
		operator = l
	}
	l, ok := operator.(*cps.Lambda)
	return isLiteral(operator) || ok && clauseFor(l, call) == nil
}

// substituteAll puts the replacements into every call that the survey saw.
func (o *optimizer) substituteAll() {
	for _, l := range o.lambdas {
		o.substitute(o.at(l).call)
	}
}
