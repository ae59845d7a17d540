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
	end       int32
	// previousSite continues binding.lastSite.
	previousSite int32
	// loops counts the loops around it in its procedure.
	loops int32
	// opaque says that no pass may change it.
	opaque bool
}

// survey numbers the program and finds its bindings and places, unless nothing
// has changed since the last time.
func (o *optimizer) survey() {
	if !o.stale {
		return
	}
	o.stale = false
	p := o.program
	o.number()
	o.vars, o.freshVars, o.madeVars = cleared(o.vars, len(p.Vars)), o.freshVars[:0], o.madeVars[:0]
	o.globals, o.freshGlobals = cleared(o.globals, len(p.Globals)), o.freshGlobals[:0]
	o.places = cleared(o.places, len(p.Lambdas))
	o.lambdas = o.lambdas[:0]
	for _, g := range p.Globals {
		o.surveyGlobal(g)
	}
	for _, l := range p.Lambdas {
		o.surveyLambda(l)
	}
	for i := len(o.places) - 1; i >= 0; i-- {
		at := &o.places[i]
		at.end = max(at.end, int32(i)+1)
		if at.parent != nil {
			around := o.at(at.parent)
			around.end = max(around.end, at.end)
		}
	}
	for _, l := range o.lambdas {
		if l.Body.Op.CallsProcedure() {
			if b := o.about(l.Body.Args[0]); b != nil && b.lambda != nil && l.ID >= b.lambda.ID {
				b.callsItself = b.callsItself || int(l.ID-b.lambda.ID) < len(o.inside(b.lambda))
			}
		}
	}
}

// cleared returns n zero values, in the memory of old if they fit.
func cleared[T any](old []T, n int) []T {
	if n > cap(old) {
		return make([]T, n, n+n/2)
	}
	clear(old[:n])
	return old[:n]
}

func (o *optimizer) surveyGlobal(g *cps.Global) {
	b := o.about(g)
	b.pinned = g.Exposed || g.External || g.Native || g == o.program.OnError
	if l, ok := g.Init.(*cps.Lambda); ok {
		o.at(l).opaque = g.External || g.Native
		if !g.Assigned && !l.Opaque && !o.at(l).opaque {
			b.lambda = l
		}
	}
}

func (o *optimizer) surveyLambda(l *cps.Lambda) {
	at := o.at(l)
	at.call, at.opaque = l.Body, at.opaque || l.Opaque
	if l.Kind == cps.ProcLambda {
		at.procedure, at.loops = l, 0
		o.vars[l.Cont.ID].binder = l
	}
	if l.Next != nil {
		*o.at(l.Next) = place{parent: at.parent, opaque: at.opaque}
	}
	for _, param := range l.Params {
		o.vars[param.ID].binder = l
	}
	if !at.opaque {
		o.lambdas = append(o.lambdas, l)
		o.surveyBindings(l)
	}
	o.surveyCall(l, l.Body)
}

// surveyBindings notes the lambdas that l's body binds, and the call that it makes.
func (o *optimizer) surveyBindings(l *cps.Lambda) {
	call := l.Body
	if g, ok := groupOf(call); ok {
		for i, v := range g.vars {
			if member := g.lambda(i); !member.Opaque {
				o.vars[v.ID].lambda = member
			}
		}
		return
	}
	var target *binding
	switch {
	case call.Op == cps.OpJump:
		target = o.about(call.Conts[0])
	case call.Op.CallsProcedure():
		if target = o.about(call.Args[0]); target == nil {
			return
		}
		target.applied = true
		if clauseFor(target.lambda, call) == nil {
			return
		}
	default:
		return
	}
	target.calls++
	o.at(l).previousSite, target.lastSite = target.lastSite, l.ID+1
}

func (o *optimizer) surveyCall(l *cps.Lambda, call *cps.Call) {
	for _, e := range call.Args {
		o.surveyPart(l, call, e)
	}
	for _, e := range call.Conts {
		o.surveyPart(l, call, e)
	}
	if call.Op == cps.OpGlobalRef {
		o.surveyPart(l, call, call.Global)
		if len(call.Conts) > 0 && resultOf(call) == nil {
			o.about(call.Global).checkOnly++
		}
	} else if call.Op == cps.OpGlobalSet {
		b := o.about(call.Global)
		b.sets++
		b.pinned = b.pinned || o.at(l).opaque
	}
}

func (o *optimizer) surveyPart(l *cps.Lambda, call *cps.Call, e cps.Expr) {
	at := o.at(l)
	switch e := e.(type) {
	case *cps.Var:
		b := &o.vars[e.ID]
		b.uses++
		b.pinned = b.pinned || at.opaque
		b.captured = b.captured || o.at(b.binder).procedure != at.procedure
		b.inLoop = b.inLoop || at.loops > o.at(b.binder).loops
	case *cps.Global:
		b := &o.globals[e.ID]
		b.uses++
		b.pinned = b.pinned || at.opaque
	case *cps.Lambda:
		inner := o.at(e)
		*inner = place{parent: l, procedure: at.procedure, loops: at.loops, opaque: at.opaque}
		if e.Kind == cps.JumpLambda && call.Op == cps.OpLetrec2 {
			inner.loops++
		}
	case *cps.Call:
		o.surveyCall(l, e)
	}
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
