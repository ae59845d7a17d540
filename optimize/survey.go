package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// A survey is what one walk finds out about the program. A pipeline makes dozens,
// so each reuses the memory of the last, and lists what passes would search for.
type survey struct {
	places        []place
	vars, globals []binding
	// What has been made since: variables, and the bindings of those and of globals.
	madeVars                []*cps.Var
	freshVars, freshGlobals []*binding

	// lambdas lists those that passes may change, parents first. The next lists
	// hold those of them whose body is of one kind.
	lambdas    []*cps.Lambda
	binders    []*cps.Lambda // binds a group
	callers    []*cps.Lambda // calls a procedure
	setters    []*cps.Lambda // sets a global
	cellUsers  []*cps.Lambda // makes, reads or writes a cell
	procedures []*cps.Lambda // every P lambda, opaque or not
	// mentions lists the uses of known procedures as values.
	mentions []mention
	// recursiveUses lists the uses of a letrec's variables inside its members.
	recursiveUses []recursiveUse
	// unknownRunners lists the lambdas, opaque or not, whose primitive runs unknown code.
	unknownRunners []*cps.Lambda

	steps []step
	// root is the procedure that the survey is in, at the top level.
	root *cps.Lambda
}

type mention struct{ in, procedure *cps.Lambda }

type recursiveUse struct {
	v      *cps.Var
	member *cps.Lambda
}

// A step is a lambda or trivial call that the survey has yet to visit.
type step struct {
	node   cps.Expr
	parent *cps.Lambda
	// isClause marks a further clause of a procedure, and opaque one whose first is.
	isClause, opaque bool
}

// refresh numbers the program as Program.Number does, and surveys it, unless
// nothing has changed since the last time.
func (o *optimizer) refresh() {
	if !o.stale {
		return
	}
	o.stale = false
	p := o.program
	p.Lambdas, p.Calls, p.Vars = p.Lambdas[:0], p.Calls[:0], p.Vars[:0]
	o.survey = survey{
		places: o.places[:0], vars: o.vars[:0], globals: cleared(o.globals, len(p.Globals)),
		madeVars: o.madeVars[:0], freshVars: o.freshVars[:0], steps: o.steps,
		lambdas: o.lambdas[:0], binders: o.binders[:0], callers: o.callers[:0], setters: o.setters[:0],
		cellUsers: o.cellUsers[:0], procedures: o.procedures[:0], mentions: o.mentions[:0], recursiveUses: o.recursiveUses[:0],
	}
	for i, g := range p.Globals {
		g.ID = int32(i)
		o.globals[i].pinned = g.Exposed || g.External || g.Native || g == p.OnError
		if l, ok := g.Init.(*cps.Lambda); ok && !g.Assigned && !l.Opaque && !g.External && !g.Native {
			o.globals[i].lambda = l
		}
	}
	for _, g := range p.Globals {
		if l, ok := g.Init.(*cps.Lambda); ok {
			o.surveyFrom(l, g.External || g.Native)
		}
	}
	o.surveyFrom(p.Main, false)
	for i := len(o.places) - 1; i >= 0; i-- {
		if at := &o.places[i]; at.parent != nil {
			around := &o.places[at.parentID]
			around.end = max(around.end, at.end)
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

func (o *optimizer) surveyFrom(root *cps.Lambda, opaque bool) {
	o.root, o.steps = root, append(o.steps[:0], step{node: root, opaque: opaque})
	for len(o.steps) > 0 {
		s := o.steps[len(o.steps)-1]
		o.steps = o.steps[:len(o.steps)-1]
		if l, ok := s.node.(*cps.Lambda); ok {
			o.surveyLambda(l, s)
			o.surveyCall(l, l.Body)
		} else {
			o.surveyCall(s.parent, s.node.(*cps.Call))
		}
	}
}

func (o *optimizer) surveyLambda(l *cps.Lambda, s step) {
	p := o.program
	l.ID, p.Lambdas = int32(len(p.Lambdas)), append(p.Lambdas, l)
	at := place{parent: s.parent, call: l.Body, end: l.ID + 1, opaque: s.opaque || l.Opaque}
	var bound []cps.Expr // the values of the parameters, if let or letrec gives them
	if s.parent != nil {
		around := o.at(s.parent)
		at.parentID, at.procedure, at.loops, at.opaque = s.parent.ID, around.procedure, around.loops, at.opaque || around.opaque
		if !s.isClause {
			around.child = l
		}
		switch op := around.call.Op; {
		case op == cps.OpLetrec2 && l.Kind == cps.JumpLambda:
			at.loops++
		case op == cps.OpLet && l.Kind == cps.ContLambda:
			bound = around.call.Args
		case op == cps.OpLetrec1:
			bound = l.Body.Args
		}
	}
	if l.Kind == cps.ProcLambda {
		at.procedure, at.loops, o.procedures = l, 0, append(o.procedures, l)
		o.surveyVar(l.Cont, l, nil)
	}
	for i, param := range l.Params {
		var value *cps.Lambda
		if bound != nil && !at.opaque {
			value, _ = bound[i].(*cps.Lambda)
		}
		o.surveyVar(param, l, value)
	}
	if l.Next != nil {
		o.steps = append(o.steps, step{node: l.Next, parent: s.parent, isClause: true, opaque: at.opaque})
	}
	if o.places = append(o.places, at); !at.opaque {
		o.lambdas = append(o.lambdas, l)
		o.classify(l)
	}
}

func (o *optimizer) surveyVar(v *cps.Var, binder, value *cps.Lambda) {
	if value != nil && value.Opaque {
		value = nil
	}
	v.ID, o.program.Vars = int32(len(o.vars)), append(o.program.Vars, v)
	o.vars = append(o.vars, binding{binder: binder, lambda: value})
}

// classify puts l on the list for its body, and on that of the lambda it calls.
func (o *optimizer) classify(l *cps.Lambda) {
	switch call := l.Body; call.Op {
	case cps.OpLet, cps.OpLetrec1:
		if _, ok := groupOf(call); ok {
			o.binders = append(o.binders, l)
		}
	case cps.OpGlobalSet:
		o.setters = append(o.setters, l)
	case cps.OpPrim:
		if call.Prim == o.rules.MakeCell || call.Prim == o.rules.CellRef || call.Prim == o.rules.CellSet {
			o.cellUsers = append(o.cellUsers, l)
		}
	case cps.OpJump:
		o.addSite(o.about(call.Conts[0]), l)
	case cps.OpCall, cps.OpTailCall, cps.OpUnknownCall, cps.OpUnknownTailCall:
		o.callers = append(o.callers, l)
		b := o.about(call.Args[0])
		if b == nil {
			return
		}
		if b.applied = true; b.lambda == nil {
			return
		}
		b.callsItself = b.callsItself || b.lambda == o.root || b.binder != nil && o.at(b.binder).child == b.lambda
		if clauseFor(b.lambda, call) != nil {
			o.addSite(b, l)
		}
	}
}

func (o *optimizer) addSite(callee *binding, l *cps.Lambda) {
	callee.calls++
	o.at(l).previousSite, callee.lastSite = callee.lastSite, l.ID+1
}

// surveyCall visits l's body, or a trivial call in it.
func (o *optimizer) surveyCall(l *cps.Lambda, call *cps.Call) {
	call.ID, o.program.Calls = int32(len(o.program.Calls)), append(o.program.Calls, call)
	for _, e := range slices.Backward(call.Conts) {
		o.surveyPart(l, e)
	}
	for i, e := range slices.Backward(call.Args) {
		if b := o.surveyPart(l, e); b != nil && b.lambda != nil && (i > 0 || !call.Op.CallsProcedure()) {
			o.mentions = append(o.mentions, mention{l, b.lambda})
		}
	}
	switch call.Op {
	case cps.OpPrim:
		if call.Prim.Effects&cps.RunsUnknown != 0 {
			o.unknownRunners = append(o.unknownRunners, l)
		}
	case cps.OpGlobalRef:
		if b := o.surveyPart(l, call.Global); len(call.Conts) > 0 && resultOf(call) == nil {
			b.checkOnly++
		}
	case cps.OpGlobalSet:
		b := o.about(call.Global)
		b.sets++
		b.pinned = b.pinned || o.at(l).opaque
	}
}

// surveyPart counts a use and returns its binding, or schedules a visit.
func (o *optimizer) surveyPart(l *cps.Lambda, e cps.Expr) *binding {
	at := o.at(l)
	var b *binding
	switch part := e.(type) {
	case *cps.Var:
		b = &o.vars[part.ID]
		home := o.at(b.binder)
		b.captured = b.captured || home.procedure != at.procedure
		b.inLoop = b.inLoop || at.loops > home.loops
		if home.call.Op == cps.OpLetrec2 && !home.opaque && home.child.Kind != cps.ContLambda {
			o.recursiveUses = append(o.recursiveUses, recursiveUse{part, home.child})
		}
	case *cps.Global:
		b = &o.globals[part.ID]
	case *cps.Literal:
		return nil
	default:
		o.steps = append(o.steps, step{node: e, parent: l})
		return nil
	}
	b.uses++
	b.pinned = b.pinned || at.opaque
	return b
}
