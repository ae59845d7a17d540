package cfa

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/intmap"
	"github.com/schemeflow/schemeflow/visited"
)

// A contextID names a contour.
type contextID uint32

// A contour is a calling context: what tells the frames of one procedure apart.
// The zero contour, whose id is 0, is the only one of 0CFA outside library code.
type contour struct {
	time Time
	// origin is the program's call for which library code runs, or nil.
	origin *cps.Call
}

// A closure is a procedure with the addresses of its free variables. It is interned.
type closure struct {
	proc *plan.Proc
	free []address
	// made is the context in which it was first made.
	made contextID
	// clauses numbers its first clause among those of all closures.
	clauses uint32
}

// A frame holds the variables of one procedure in one context.
type frame struct {
	// slots is the address of the slot at offset 0.
	slots address
	// copies holds the free variables, if environments are flat.
	copies []address
	// points numbers its first instruction among those of all frames. Allocations
	// by one instruction of one frame share an abstract object.
	points int32
	ret    *returnPoint
}

// An activation is one clause of a closure, entered in one context. With flat
// environments, all closures of a lambda share it. Without, closures of one lambda
// have an activation each, but share the frame of that context.
type activation struct {
	frame
	id      uint32
	context contextID
	proc    *plan.Proc
	// imports is where it reads its free variables.
	imports []address
	// states is the state of its first block. Statuses and facts are the indices of
	// its first entries in the factTable; the plan gives the offsets from there.
	states          visited.State
	statuses, facts int32
}

func (sp *stateSpace) addClosure(c closure) uint32 {
	c.clauses = sp.clauses
	for clause := c.proc; clause != nil; clause = clause.Next {
		sp.clauses++
	}
	sp.closures = append(sp.closures, c)
	return uint32(len(sp.closures) - 1)
}

func (sp *stateSpace) closureOf(o absdomain.Object) *closure {
	return &sp.closures[sp.driver.CodeID(o)]
}

func (act *activation) addressOf(operand plan.Operand) address {
	if operand.Source == plan.Import {
		return act.imports[operand.Index]
	}
	return act.slots + address(operand.Index)
}

// close returns the closure of proc that act makes. Two activations make the same one
// if they keep its free variables at the same addresses.
func (sp *stateSpace) close(act *activation, proc *plan.Proc) value {
	node := uint32(proc.Lambda.ID)
	for _, operand := range proc.Imports {
		key := intmap.Key(node, uint32(act.addressOf(operand)))
		if node = sp.prefixes.Get(key); node == 0 {
			sp.nodes++
			node = sp.nodes
			sp.prefixes.Put(key, node)
		}
	}
	if o := sp.closureAt.Get(uint64(node)); o != 0 {
		return sp.store.ValueOf(absdomain.Object(o))
	}
	free := make([]address, len(proc.Imports))
	for i, operand := range proc.Imports {
		free[i] = act.addressOf(operand)
	}
	v := sp.driver.NewCode(absdomain.Procedure, sp.addClosure(closure{proc: proc, free: free, made: act.context}))
	sp.closureAt.Put(uint64(node), uint32(sp.driver.Code(v)[0]))
	return v
}

func (sp *stateSpace) contextOf(c contour) contextID {
	if c == (contour{}) {
		return 0
	}
	key := uint64(c.time)
	if c.origin != nil {
		key = intmap.Key(uint32(c.origin.ID)+1, uint32(c.time))
	}
	id := sp.contourIDs.Get(key)
	if id == 0 {
		id = uint32(len(sp.contours))
		sp.contours = append(sp.contours, c)
		sp.contourIDs.Put(key, id)
	}
	return contextID(id)
}

// calleeContext returns the context in which a call from a site runs a clause. For the
// program's own procedures the time abstraction chooses it. A library procedure keeps
// its caller's time, and is told apart by the call in the program that led to it.
func (sp *stateSpace) calleeContext(from site, c *closure, clause *plan.Proc, args []absdomain.Types) contextID {
	var caller contour
	if from.act != nil {
		caller = sp.contours[from.act.context]
		if !from.act.proc.Lambda.Library {
			caller.origin = from.in.Call
		}
	}
	made := sp.contours[c.made]
	switch {
	case clause.Shared:
		return 0
	case sp.runsForCaller(c, clause):
		return sp.contextOf(caller)
	case clause.Lambda.Library:
		return c.made
	}
	transfer := Transfer{Call: caller.origin, Callee: clause.Lambda, Now: caller.time, Made: made.time, Args: args}
	if transfer.Call != nil {
		transfer.Named, transfer.Recursive = from.in.Named, clause.Contains(from.act.proc)
	}
	context := sp.contextOf(contour{time: sp.options.Time.Tick(&sp.times, transfer)})
	limit := sp.traits.MaxTimes
	if !transfer.Named && sp.traits.MaxUnnamedTimes > 0 {
		limit = sp.traits.MaxUnnamedTimes
	}
	if limit > 0 && int(sp.frames[clause.Lambda.ID]) >= limit && sp.firstOf.Get(frameKey(clause, context)) == 0 {
		return 0
	}
	return context
}

// runsForCaller reports whether a clause is library code that is analysed apart for each
// call. A library closure stays with the call that made it. Otherwise every handler, say,
// would be analysed again for every place that raises.
func (sp *stateSpace) runsForCaller(c *closure, clause *plan.Proc) bool {
	return clause.Lambda.Library && !clause.Shared && (len(c.free) == 0 || sp.contours[c.made].origin == nil)
}

func frameKey(clause *plan.Proc, context contextID) uint64 {
	return intmap.Key(uint32(clause.Lambda.ID), uint32(context))
}

// entrance returns the apply state for a clause of a closure in a context. It
// is the entry of an activation or, with flat environments, a state that first
// copies the closure's free variables there.
func (sp *stateSpace) entrance(id uint32, clause *plan.Proc, context contextID) visited.State {
	c := &sp.closures[id]
	number := c.clauses
	for earlier := c.proc; earlier != clause; earlier = earlier.Next {
		number++
	}
	if known := sp.entrances.Apply(number, uint32(context)); known != 0 {
		return known
	}
	act := sp.activations[sp.firstOf.Get(frameKey(clause, context))]
	if act == nil || !sp.traits.Flat || sp.options.Pushdown {
		act = sp.newActivation(c, clause, context, act)
	}
	entrance := act.states
	if sp.traits.Flat && len(c.free) > 0 {
		entrance = sp.newState(state{kind: copyState, closure: id, act: act, block: clause.Blocks[0]})
	}
	sp.states[entrance].closure = id
	sp.entrances.AddApply(number, uint32(context), entrance)
	return entrance
}

// newActivation makes one that has the frame of sibling, unless that is nil.
func (sp *stateSpace) newActivation(c *closure, clause *plan.Proc, context contextID, sibling *activation) *activation {
	act := &activation{
		id: uint32(len(sp.activations)), context: context, proc: clause, imports: c.free,
		states: visited.State(len(sp.states)), statuses: int32(len(sp.statuses)), facts: int32(len(sp.facts)),
	}
	sp.activations = append(sp.activations, act)
	sp.statuses = extended(sp.statuses, int(clause.Instrs))
	sp.facts = extended(sp.facts, int(clause.Facts))
	sp.states = extended(sp.states, len(clause.Blocks))
	for i, block := range clause.Blocks {
		sp.states[int(act.states)+i] = state{act: act, block: block}
	}
	if sibling != nil {
		act.frame = sibling.frame
	} else {
		sp.newFrame(act)
	}
	if act.ret == nil || sp.options.Pushdown {
		act.ret = sp.newReturnPoint(act)
	}
	if sp.traits.Flat {
		act.imports = act.copies
	}
	return act
}

func (sp *stateSpace) newFrame(act *activation) {
	sp.firstOf.Put(frameKey(act.proc, act.context), act.id)
	sp.frames[act.proc.Lambda.ID]++
	act.frame = frame{slots: sp.driver.Reserve(int(act.proc.Frame)), points: act.statuses}
	if sp.traits.Flat {
		first := sp.driver.Reserve(len(act.imports))
		act.copies = make([]address, len(act.imports))
		for i := range act.copies {
			act.copies[i] = first + address(i)
		}
	}
}

// Each instruction has two allocation points: what it makes itself, and the rest
// list that its continuation may take. Point 0 is unknown code's.
const (
	forCall = iota
	forContinuation
	pointsPerInstr
)

// begin directs allocations and failures to a site.
func (sp *stateSpace) begin(at site, purpose int32) {
	if at.in == nil {
		sp.driver.Begin(nil, 0)
		return
	}
	sp.driver.Begin(at.in.Call, sp.plan.Points+1+uint32((at.act.points+at.in.Index)*pointsPerInstr+purpose))
}
