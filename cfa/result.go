package cfa

import (
	"cmp"
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/inside"
	"github.com/schemeflow/schemeflow/internal/base/intmap"
	"github.com/schemeflow/schemeflow/visited"
)

// A Result holds the facts about one program, joined over all contexts and all
// collections. It is not for concurrent use.
//
// Its methods take the nodes of that very program, until it is numbered again. Given
// any other node, such as one of a clone or of an optimised copy, they panic with a
// [*cps.Error]. Likewise, a value means something only to the Result that gave it.
type Result struct {
	e *engine
	nodes
	stats Stats
	// activations and escapes go by lambda, and places by call.
	activations index[*activation]
	escapes     []bool
	places      []callPlace
	// targetLists holds the lists that places name. The first is empty.
	targetLists [][]*cps.Lambda
	// callers goes by lambda. Callers fills it in.
	callers *index[*cps.Call]
	// entries holds, by activation, the sites that enter it. Visits fills it in.
	entries  [][]site
	counting *counting
	// entered holds, by activation, its closures. Makers fills it in.
	entered [][]uint32
}

func newResult(e *engine, stats Stats) *Result {
	e.driver.Limit(absdomain.Limits{})
	if e.collector != nil {
		e.driver.Recall()
	}
	lambdas := len(e.program.Lambdas)
	r := &Result{
		e: e, nodes: nodesOf(e.program), stats: stats,
		escapes: make([]bool, lambdas),
	}
	r.activations = newIndex(lambdas, func(yield func(int32, *activation) bool) {
		for _, act := range e.activations[1:] {
			if !yield(act.proc.Lambda.ID, act) {
				return
			}
		}
	})
	for _, lambda := range r.Procedures(e.peek(e.driver.EscapedProcedures())) {
		for ; lambda != nil; lambda = lambda.Next {
			r.escapes[lambda.ID] = true
		}
	}
	r.placeCalls()
	r.indexTargets()
	return r
}

// DropCode frees the code that the analysis ran, and its states. Only the facts that are
// joined over all contexts remain. It is for this module's optimiser.
func (r *Result) DropCode(inside.Module) {
	r.counting = r.count()
	e := r.e
	e.plan.DropInstrs()
	e.edges, e.linked, e.callees, e.sharedCalls = nil, intmap.Map{}, intmap.Map{}, sharedCalls{}
	e.states, e.statuses, e.visited, e.queue = nil, nil, visited.Set{}, visited.Queue{}
}

// Program returns the program that was analysed.
func (r *Result) Program() *cps.Program { return r.e.program }

// Store returns the store that the values belong to.
func (r *Result) Store() *absdomain.Store { return r.e.store }

// Stats returns the work that the analysis took.
func (r *Result) Stats() Stats { return r.stats }

// Time returns the time abstraction that the analysis ran under.
func (r *Result) Time() TimeAbstraction { return r.e.options.Time }

// instr returns the instruction of a call and the activations that have it.
func (r *Result) instr(call *cps.Call) (*plan.Instr, []*activation) {
	in := r.e.plan.Instrs[r.callID(call)]
	if in == nil {
		return nil, nil
	}
	return in, r.activations.of(in.Block.Proc.Lambda.ID)
}

func (r *Result) status(call *cps.Call) status { return r.places[r.callID(call)].status }

// A callPlace is where the facts of a call are, in the activations of one clause, and its
// status in them all. Clients ask about every call many times, and this spares them the plan.
type callPlace struct {
	status
	// fact and result are the offsets of its first operand and first result; -1 is none.
	clause, fact, result int32
	// targets indexes Result.targetLists.
	targets int32
}

func (r *Result) placeCalls() {
	r.places = make([]callPlace, len(r.calls))
	for id, in := range r.e.plan.Instrs {
		if in == nil {
			r.places[id] = callPlace{clause: -1, fact: -1, result: -1}
			continue
		}
		all := &r.places[id]
		all.clause, all.fact, all.result = in.Block.Proc.Lambda.ID, in.Fact, -1
		if len(in.Results) > 0 {
			all.result = in.Fact + int32(len(in.Args))
		}
		for _, act := range r.activations.of(all.clause) {
			one := r.e.status(site{act, in})
			all.failures |= one.failures
			all.reached = all.reached || one.reached
			all.succeeded = all.succeeded || one.succeeded
			all.unknown = all.unknown || one.unknown
		}
	}
}

// Reached reports whether a call may be evaluated.
func (r *Result) Reached(call *cps.Call) bool { return r.status(call).reached }

// Entered reports whether the body of a lambda, of any kind, may be evaluated.
func (r *Result) Entered(lambda *cps.Lambda) bool {
	return len(r.activations.of(r.lambdaID(lambda))) > 0 || r.Reached(lambda.Body)
}

// Failures returns the checks of a call that may fail.
func (r *Result) Failures(call *cps.Call) cps.Checks { return r.status(call).failures }

// Succeeds reports whether a call may get past its checks. For a procedure
// call, that is whether it may enter a procedure.
func (r *Result) Succeeds(call *cps.Call) bool { return r.status(call).passes() }

func (s status) passes() bool { return s.succeeded || s.reached && s.failures == 0 }

// joinOver joins by halves, so that many contexts do not make many large sets.
func (r *Result) joinOver(acts []*activation, of func(*activation) value) value {
	switch len(acts) {
	case 0:
		return value{}
	case 1:
		return of(acts[0])
	}
	return r.e.store.Join(r.joinOver(acts[:len(acts)/2], of), r.joinOver(acts[len(acts)/2:], of))
}

func (r *Result) fact(acts []*activation, index int32) value {
	return r.joinOver(acts, func(act *activation) value { return r.e.facts[act.facts+index] })
}

// Value returns what a variable may be bound to. For a variable that is a
// cell, that is the cell.
func (r *Result) Value(v *cps.Var) absdomain.Value {
	place := r.e.plan.Vars[r.varID(v)]
	if place.Block == nil {
		return value{}
	}
	acts := r.activations.of(place.Block.Proc.Lambda.ID)
	if place.Param == nil {
		return r.fact(acts, place.Fact)
	}
	return r.joinOver(acts, func(act *activation) value { return r.e.peek(act.slots + address(place.Param.Offset)) })
}

// Global returns what a global may hold.
func (r *Result) Global(global *cps.Global) absdomain.Value {
	return r.e.store.Join(r.e.peek(r.e.plan.Globals+address(r.globalID(global))), r.e.plan.Unread[global.ID])
}

// Args returns the value of each of call.Args as it arrives, narrowed by the
// tests and checks on the way. They are empty if the call is not reached.
func (r *Result) Args(call *cps.Call) []absdomain.Value {
	args := make([]value, len(call.Args))
	for i := range args {
		args[i] = r.Arg(call, i)
	}
	return args
}

// Arg returns element i of Args.
func (r *Result) Arg(call *cps.Call, i int) absdomain.Value {
	place := r.places[r.callID(call)]
	if place.fact < 0 {
		return value{}
	}
	return r.fact(r.activations.of(place.clause), place.fact+int32(i))
}

// Result returns the first result of a primitive or of a read of a global, and
// the empty value for other calls.
func (r *Result) Result(call *cps.Call) absdomain.Value {
	place := r.places[r.callID(call)]
	if place.result < 0 {
		return value{}
	}
	return r.fact(r.activations.of(place.clause), place.result)
}

// CallsUnknown reports whether a call's operator may be a procedure that unknown
// code has made or been given.
func (r *Result) CallsUnknown(call *cps.Call) bool { return r.status(call).unknown }

// Escapes reports whether unknown code may get hold of a procedure.
func (r *Result) Escapes(lambda *cps.Lambda) bool { return r.escapes[r.lambdaID(lambda)] }

// Procedures returns the first clause of each closure that v lists, by id. If
// v is open for procedures, it may also be any that Escapes.
func (r *Result) Procedures(v absdomain.Value) []*cps.Lambda {
	if !v.May(absdomain.Procedure) {
		return nil
	}
	var lambdas []*cps.Lambda
	for _, o := range r.e.driver.Code(v) {
		lambdas = append(lambdas, r.e.closureOf(o).proc.Lambda)
	}
	return sortedLambdas(lambdas)
}

// A Visit holds the facts about a call in one context.
type Visit struct {
	// Origin is the program's call for which library code runs, or nil.
	Origin *cps.Call
	// Callers holds the calls that enter the surrounding procedure in this
	// context, by id; for a call from library code, its origin.
	Callers  []*cps.Call
	Args     []absdomain.Value
	Failures cps.Checks
	Succeeds bool
}

// Visits returns the facts about a call for each context in which it is reached.
func (r *Result) Visits(call *cps.Call) []Visit {
	var visits []Visit
	in, acts := r.instr(call)
	for _, act := range acts {
		s := r.e.status(site{act, in})
		if !s.reached {
			continue
		}
		visits = append(visits, Visit{
			Origin: r.e.contours[act.context].origin, Callers: r.callersOf(act),
			Args: slices.Clone(r.e.facts[act.facts+in.Fact:][:len(call.Args)]), Failures: s.failures, Succeeds: s.passes(),
		})
	}
	return visits
}

func (r *Result) callersOf(act *activation) []*cps.Call {
	if r.entries == nil {
		r.entries = make([][]site, len(r.e.activations))
		for edge := range r.e.allEdges() {
			r.entries[edge.to.id] = append(r.entries[edge.to.id], edge.from)
		}
	}
	var calls []*cps.Call
	for _, from := range r.entries[act.id] {
		if from.in != nil {
			calls = append(calls, cmp.Or(r.e.contours[from.act.context].origin, from.in.Call))
		}
	}
	slices.SortFunc(calls, func(a, b *cps.Call) int { return cmp.Compare(a.ID, b.ID) })
	return slices.Compact(calls)
}
