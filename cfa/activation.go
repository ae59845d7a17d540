package cfa

import (
	"iter"
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/cps"
)

// An Activation is one clause of a closure in one context. It has the facts
// that a Result joins. Its methods take the calls and variables of that clause,
// outside any inner procedure, and find nothing for others. It is comparable.
type Activation struct {
	r   *Result
	act *activation
}

// An Edge is a call in one activation that enters another. Call is nil, and
// From the zero Activation, for the entry into Main and for a call by unknown
// code or by a failed check.
type Edge struct {
	From Activation
	Call *cps.Call
	To   Activation
}

// A Status says what may happen at a call, as the methods of Result do.
type Status struct {
	Reached, Succeeds, CallsUnknown bool
	Failures                        cps.Checks
}

// Activations returns those of a clause.
func (r *Result) Activations(clause *cps.Lambda) []Activation {
	all := make([]Activation, len(r.activations.of(r.lambdaID(clause))))
	for i, act := range r.activations.of(clause.ID) {
		all[i] = Activation{r, act}
	}
	return all
}

// Edges yields the call graph with its contexts.
func (r *Result) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for made := range r.e.allEdges() {
			edge := Edge{To: Activation{r, made.to}}
			if made.from.in != nil {
				edge.From, edge.Call = Activation{r, made.from.act}, made.from.in.Call
			}
			if !yield(edge) {
				return
			}
		}
	}
}

// Clause returns the lambda that is running.
func (a Activation) Clause() *cps.Lambda { return a.act.proc.Lambda }

// Origin returns the program's call for which library code runs, or nil.
func (a Activation) Origin() *cps.Call { return a.r.e.contours[a.act.context].origin }

// Makers returns the activations of the surrounding procedure that may have
// made this closure, and so hold its free variables.
func (a Activation) Makers() []Activation {
	head := a.act.proc.Head
	if head.Parent == nil {
		return nil
	}
	return slices.DeleteFunc(a.r.Activations(head.Parent.Lambda), func(maker Activation) bool {
		return !slices.ContainsFunc(a.r.closuresOf(a.act), func(id uint32) bool {
			return slices.EqualFunc(head.Imports, a.r.e.closures[id].free, func(operand plan.Operand, free address) bool {
				return maker.act.addressOf(operand) == free
			})
		})
	})
}

// closuresOf returns the closures through which an activation is entered.
func (r *Result) closuresOf(act *activation) []uint32 {
	if r.entered == nil {
		r.entered = make([][]uint32, len(r.e.activations))
		for _, s := range r.e.states {
			if s.block != nil && s.block.Index == 0 && (s.kind == copyState || len(s.act.copies) == 0) {
				r.entered[s.act.id] = append(r.entered[s.act.id], s.closure)
			}
		}
	}
	return r.entered[act.id]
}

func (a Activation) instr(call *cps.Call) *plan.Instr {
	if in := a.r.e.plan.Instrs[a.r.callID(call)]; in != nil && in.Block.Proc == a.act.proc {
		return in
	}
	return nil
}

// Status returns what may happen at a call.
func (a Activation) Status(call *cps.Call) Status {
	in := a.instr(call)
	if in == nil {
		return Status{}
	}
	s := a.r.e.status(site{a.act, in})
	return Status{Reached: s.reached, Succeeds: s.passes(), CallsUnknown: s.unknown, Failures: s.failures}
}

// Arg is Result.Arg in this activation.
func (a Activation) Arg(call *cps.Call, i int) absdomain.Value {
	in := a.instr(call)
	if in == nil {
		return value{}
	}
	return a.r.e.facts[a.act.facts+in.Fact+int32(i)]
}

// Value is Result.Value in this activation.
func (a Activation) Value(v *cps.Var) absdomain.Value {
	switch place := a.r.e.plan.Vars[a.r.varID(v)]; {
	case place.Block == nil || place.Block.Proc != a.act.proc:
		return value{}
	case place.Param == nil:
		return a.r.e.facts[a.act.facts+place.Fact]
	default:
		return a.r.e.peek(a.act.slots + address(place.Param.Offset))
	}
}

// A Rehearsal is what a primitive does with some operands.
type Rehearsal struct {
	// Returns says that it may get past its checks and give a result.
	Returns  bool
	Failures cps.Checks
	absdomain.Accesses
}

// Rehearse applies the primitive of a reached call to parts of its operands,
// and changes no fact. It tells which values fail, and which fields are used.
func (a Activation) Rehearse(call *cps.Call, args []absdomain.Value) Rehearsal {
	e, in := a.r.e, a.instr(call)
	if in == nil || in.Op != plan.Prim || slices.ContainsFunc(args, value.IsEmpty) {
		return Rehearsal{}
	}
	args = slices.Clone(args)
	var seen Rehearsal
	if seen.Failures, seen.Returns = e.passChecks(in.Prim, args); !seen.Returns {
		return seen
	}
	e.begin(site{a.act, in}, forCall)
	seen.Accesses = e.driver.Observe(func() { seen.Returns = !in.Prim.Eval(e.store, args).IsEmpty() })
	seen.Failures |= e.driver.Outcome().Failures
	return seen
}
