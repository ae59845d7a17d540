package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// A survey is what one walk finds out about the program: where each lambda is,
// how each variable is used, and lists of what passes would otherwise search for.
//
// It describes the program as it was at that walk. Nodes keep the ids that the
// walk gave them until the next one, and places, vars and globals are indexed by
// those ids. A pass that rewrites code must allow for counts that no longer hold.
// A pipeline makes dozens of surveys, so each reuses the memory of the last.
type survey struct {
	program *cps.Program
	rules   *Rules

	places        []place
	vars, globals []binding
	// What has been made since: variables, and the bindings of those and of globals.
	madeVars     []*cps.Var
	freshVars    []*[bindingsPerChunk]binding
	freshGlobals []*binding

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
	// preloader is for the survey's own walk, and then for a pass's. previous is
	// Program.Lambdas as the last survey but one left it.
	preloader preloader
	previous  []*cps.Lambda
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
	lambda *cps.Lambda
	call   *cps.Call
	// parentID is -1 at the top level.
	parentID int32
	// isClause marks a further clause of a procedure, and opaque one whose first is.
	isClause, opaque bool
}

// refresh numbers the program as Program.Number does, and surveys it anew.
func (sv *survey) refresh() {
	p := sv.program
	previous := p.Lambdas
	sv.preloader.start(previous)
	// Flat code has a lambda for each call, and a new call seldom comes without a variable.
	lambdas, vars := len(p.Calls)+len(sv.madeVars), len(p.Vars)+len(sv.madeVars)
	p.Lambdas, p.Calls, p.Vars = emptied(sv.previous, lambdas), emptied(p.Calls, lambdas), emptied(p.Vars, vars)
	*sv = survey{
		program: p, rules: sv.rules, preloader: sv.preloader, previous: previous,
		places: emptied(sv.places, lambdas), vars: emptied(sv.vars, vars), globals: cleared(sv.globals, len(p.Globals)),
		madeVars: sv.madeVars[:0], freshVars: sv.freshVars, steps: sv.steps,
		lambdas: emptied(sv.lambdas, lambdas), binders: sv.binders[:0], callers: sv.callers[:0], setters: sv.setters[:0],
		cellUsers: sv.cellUsers[:0], procedures: sv.procedures[:0], mentions: sv.mentions[:0], recursiveUses: sv.recursiveUses[:0],
	}
	for i, g := range p.Globals {
		g.ID = int32(i)
		sv.globals[i].pinned = g.Exposed || g.External || g.Native || g == p.OnError
		if l, ok := g.Init.(*cps.Lambda); ok && !g.Assigned && !l.Opaque && !g.External && !g.Native {
			sv.globals[i].lambda = l
		}
	}
	for _, g := range p.Globals {
		if l, ok := g.Init.(*cps.Lambda); ok {
			sv.surveyFrom(l, g.External || g.Native)
		}
	}
	sv.surveyFrom(p.Main, false)
	for i := len(sv.places) - 1; i >= 0; i-- {
		if at := &sv.places[i]; at.parent != nil {
			around := &sv.places[at.parentID]
			around.end = max(around.end, at.end)
		}
	}
}

// emptied returns a list of no values with room for n, in the memory of old if they fit.
func emptied[T any](old []T, n int) []T {
	if n > cap(old) {
		return make([]T, 0, n+min(n/4, 1<<14+n/16))
	}
	return old[:0]
}

// appendZero adds an element to a list, to be filled in where it lies.
func appendZero[T any](list *[]T) *T {
	var zero T
	*list = append(*list, zero)
	return &(*list)[len(*list)-1]
}

// cleared returns n zero values, in the memory of old if they fit.
func cleared[T any](old []T, n int) []T {
	if n > cap(old) {
		return emptied(old, n)[:n]
	}
	clear(old[:n])
	return old[:n]
}

func (sv *survey) surveyFrom(root *cps.Lambda, opaque bool) {
	sv.root, sv.steps = root, append(sv.steps[:0], step{lambda: root, parentID: -1, opaque: opaque})
	for len(sv.steps) > 0 {
		s := &sv.steps[len(sv.steps)-1]
		sv.steps = sv.steps[:len(sv.steps)-1]
		if l := s.lambda; l != nil {
			sv.preloader.around(l)
			sv.surveyLambda(l, s.parentID, s.isClause, s.opaque)
			sv.surveyCall(l, l.Body)
		} else {
			sv.surveyCall(sv.program.Lambdas[s.parentID], s.call)
		}
	}
}

func (sv *survey) surveyLambda(l *cps.Lambda, parentID int32, isClause, opaque bool) {
	p := sv.program
	l.ID, p.Lambdas = int32(len(p.Lambdas)), append(p.Lambdas, l)
	at := appendZero(&sv.places)
	at.call, at.end, at.opaque = l.Body, l.ID+1, opaque || l.Opaque
	var bound []cps.Expr // the values of the parameters, if let or letrec gives them
	if parentID >= 0 {
		around := &sv.places[parentID]
		at.parent, at.parentID = p.Lambdas[parentID], parentID
		at.procedure, at.loops, at.opaque = around.procedure, around.loops, at.opaque || around.opaque
		if !isClause {
			around.child = l
		}
		switch op := around.call.Op; {
		case op == cps.OpLetrec2 && l.Kind == cps.JumpLambda:
			at.loops++
		case op == cps.OpLet && l.Kind == cps.ContLambda:
			bound = around.call.Args
		case op == cps.OpLetrec1:
			bound, at.declares = l.Body.Args, true
		}
	}
	if l.Kind == cps.ProcLambda {
		at.procedure, at.loops, sv.procedures = l, 0, append(sv.procedures, l)
		sv.surveyVar(l.Cont, l, nil)
	}
	for i, param := range l.Params {
		var value *cps.Lambda
		if bound != nil && !at.opaque {
			value, _ = bound[i].(*cps.Lambda)
		}
		sv.surveyVar(param, l, value)
	}
	if l.Next != nil {
		sv.steps = append(sv.steps, step{lambda: l.Next, parentID: parentID, isClause: true, opaque: at.opaque})
	}
	if !at.opaque {
		sv.lambdas = append(sv.lambdas, l)
		sv.classify(l)
	}
}

func (sv *survey) surveyVar(v *cps.Var, binder, value *cps.Lambda) {
	if value != nil && value.Opaque {
		value = nil
	}
	v.ID, sv.program.Vars = int32(len(sv.vars)), append(sv.program.Vars, v)
	b := appendZero(&sv.vars)
	b.binder, b.binderID, b.lambda = binder, binder.ID, value
}

// classify puts l on the list for its body, and on that of the lambda it calls.
func (sv *survey) classify(l *cps.Lambda) {
	switch call := l.Body; call.Op {
	case cps.OpLet:
		if _, ok := call.Args[0].(*cps.Lambda); ok {
			sv.binders = append(sv.binders, l)
		}
	case cps.OpLetrec1:
		sv.binders = append(sv.binders, l)
	case cps.OpGlobalSet:
		sv.setters = append(sv.setters, l)
	case cps.OpPrim:
		if call.Prim == sv.rules.MakeCell || call.Prim == sv.rules.CellRef || call.Prim == sv.rules.CellSet {
			sv.cellUsers = append(sv.cellUsers, l)
		}
	case cps.OpJump:
		sv.addSite(sv.about(call.Conts[0]), l)
	case cps.OpCall, cps.OpTailCall, cps.OpUnknownCall, cps.OpUnknownTailCall:
		sv.callers = append(sv.callers, l)
		b := sv.about(call.Args[0])
		if b == nil {
			return
		}
		if b.applied = true; b.lambda == nil {
			return
		}
		b.callsItself = b.callsItself || b.lambda == sv.root || b.binder != nil && sv.at(b.binder).child == b.lambda
		if clauseFor(b.lambda, call) != nil {
			sv.addSite(b, l)
		}
	}
}

func (sv *survey) addSite(callee *binding, l *cps.Lambda) {
	callee.calls++
	sv.at(l).previousSite, callee.lastSite = callee.lastSite, l.ID+1
}

// surveyCall visits l's body, or a trivial call in it.
func (sv *survey) surveyCall(l *cps.Lambda, call *cps.Call) {
	call.ID, sv.program.Calls = int32(len(sv.program.Calls)), append(sv.program.Calls, call)
	at := sv.at(l)
	for _, e := range slices.Backward(call.Conts) {
		if k, ok := e.(*cps.Lambda); ok {
			sv.schedule(k, nil, l)
		} else {
			sv.surveyPart(l, at, e)
		}
	}
	for i, e := range slices.Backward(call.Args) {
		if b := sv.surveyPart(l, at, e); b != nil && b.lambda != nil && (i > 0 || !call.Op.CallsProcedure()) {
			sv.mentions = append(sv.mentions, mention{l, b.lambda})
		}
	}
	switch call.Op {
	case cps.OpPrim:
		if call.Prim.Effects&cps.RunsUnknown != 0 {
			sv.unknownRunners = append(sv.unknownRunners, l)
		}
	case cps.OpGlobalRef:
		if b := sv.surveyPart(l, at, call.Global); len(call.Conts) > 0 && resultOf(call) == nil {
			b.checkOnly++
		}
	case cps.OpGlobalSet:
		b := sv.about(call.Global)
		b.sets++
		b.pinned = b.pinned || at.opaque
	}
}

func (sv *survey) schedule(l *cps.Lambda, call *cps.Call, parent *cps.Lambda) {
	s := appendZero(&sv.steps)
	s.lambda, s.call, s.parentID = l, call, parent.ID
}

// surveyPart counts a use and returns its binding, or schedules a visit.
func (sv *survey) surveyPart(l *cps.Lambda, at *place, e cps.Expr) *binding {
	var b *binding
	switch part := e.(type) {
	case *cps.Var:
		b = &sv.vars[part.ID]
		home := &sv.places[b.binderID]
		if home.procedure != at.procedure {
			b.captured = true
		}
		if at.loops > home.loops {
			b.inLoop = true
		}
		if home.declares && !home.opaque && home.child.Kind != cps.ContLambda {
			sv.recursiveUses = append(sv.recursiveUses, recursiveUse{part, home.child})
		}
	case *cps.Global:
		b = &sv.globals[part.ID]
	case *cps.Literal:
		return nil
	case *cps.Lambda:
		sv.schedule(part, nil, l)
		return nil
	case *cps.Call:
		sv.schedule(nil, part, l)
		return nil
	}
	b.uses++
	b.pinned = b.pinned || at.opaque
	return b
}
