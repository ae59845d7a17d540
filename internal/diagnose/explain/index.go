// Package explain answers questions about one place in the source: which values
// arrive there and by which path, what a call can call, and who calls a procedure.
//
//	(define (twice f x) (f (f x)))
//	(twice abs -2)
//
// Asked about the parameter f, it answers "(procedure abs)", passed by the call on
// the second line. The facts belong to CPS nodes, of which a macro may have made
// several for one place, so an [Index] first maps each place to its nodes.
package explain

import (
	"cmp"
	"maps"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/check"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/diagnose/provenance"
)

// An Index finds the nodes of a program by their place in the user's source. A
// place has several if a macro has copied it.
type Index struct {
	*provenance.Graph
	// Sources lists the user's files, by name.
	Sources []*cps.File
	// Findings holds the errors and warnings, sorted by place.
	Findings []check.Finding

	places map[cps.Pos]*nodes
	// entered gives, for a user's call, the procedures that it enters, also
	// through the library. callers is its inverse.
	entered map[*cps.Call][]entry
	callers map[*cps.Lambda][]entry
}

// nodes is what starts at one place.
type nodes struct {
	variables  []*cps.Var
	globals    []*cps.Global
	procedures []*cps.Lambda // every clause
	calls      []*cps.Call
	operands   []operand
	// results holds the temporaries for the value of a form such as an if.
	results []*cps.Var
	// isCode says that something is evaluated here, and reached that it may be.
	isCode, reached bool
	findings        []check.Finding
}

type operand struct {
	call  *cps.Call
	index int
}

type entry struct {
	call     *cps.Call
	clause   *cps.Lambda
	indirect bool
}

// NewIndex indexes an analysis. Complaints are the front end's warnings.
func NewIndex(g *provenance.Graph, complaints []*cps.Error) *Index {
	x := NewIndexWithoutFindings(g)
	x.Findings = check.Of(g, complaints)
	for _, f := range x.Findings {
		x.at(f.Pos).findings = append(x.at(f.Pos).findings, f)
	}
	return x
}

// NewIndexWithoutFindings is NewIndex for a caller that has checked the program itself.
func NewIndexWithoutFindings(g *provenance.Graph) *Index {
	x := &Index{
		Graph: g, Sources: Sources(g.Program),
		places: map[cps.Pos]*nodes{}, entered: map[*cps.Call][]entry{}, callers: map[*cps.Lambda][]entry{},
	}
	x.indexBindings()
	for _, call := range g.Program.Calls {
		if !g.Owner[call.ID].Library && call.Pos.IsValid() {
			x.indexCall(call)
		}
	}
	x.indexEntries()
	return x
}

func (x *Index) at(pos cps.Pos) *nodes {
	if x.places[pos] == nil {
		x.places[pos] = &nodes{}
	}
	return x.places[pos]
}

// Sources returns the files that the user has written, sorted by name.
func Sources(p *cps.Program) []*cps.File {
	seen := map[*cps.File]bool{}
	note := func(pos cps.Pos, written bool) {
		if written && pos.IsValid() {
			seen[pos.File] = true
		}
	}
	for _, global := range p.Globals {
		note(global.Pos, global.Written)
	}
	for _, v := range p.Vars {
		note(v.Pos, v.Written)
	}
	for _, call := range p.Calls {
		note(call.Pos, call.Written)
	}
	return slices.SortedFunc(maps.Keys(seen), func(a, b *cps.File) int { return cmp.Compare(a.Name, b.Name) })
}

func (x *Index) indexBindings() {
	for _, global := range x.Program.Globals {
		if global.Written {
			x.at(global.Pos).globals = append(x.at(global.Pos).globals, global)
		}
	}
	for _, v := range x.Program.Vars {
		switch {
		case v.Kind != cps.ValueVar:
		case v.Written:
			x.at(v.Pos).variables = append(x.at(v.Pos).variables, v)
		case v.Pos.IsValid() && !x.Binder(v).Library && x.Producer(v) == nil:
			x.at(v.Pos).results = append(x.at(v.Pos).results, v)
		}
	}
	for _, first := range x.Program.Lambdas {
		if !first.Written || x.First[first.ID] != first {
			continue
		}
		for clause := first; clause != nil; clause = clause.Next {
			x.at(first.Pos).procedures = append(x.at(first.Pos).procedures, clause)
		}
	}
}

func (x *Index) indexCall(call *cps.Call) {
	reached := x.Result.Reached(call)
	// A join point is declared at the place of what follows it, which may be dead.
	if call.Op != cps.OpLet || !slices.ContainsFunc(call.Args, isJumpLambda) {
		here := x.at(call.Pos)
		here.isCode, here.reached = true, here.reached || reached
	}
	isRead := call.Op == cps.OpGlobalRef || call.Op == cps.OpPrim && call.Prim.Checks&cps.CheckBound != 0
	if call.Written && !isRead && (call.Op == cps.OpPrim || call.Op.CallsProcedure()) {
		x.at(call.Pos).calls = append(x.at(call.Pos).calls, call)
	}
	for i, arg := range call.Args {
		if v, ok := arg.(*cps.Var); ok && v.Cell && call.Op == cps.OpPrim && len(call.Args) == 1 {
			continue // the value that is read is an operand further on
		}
		if form := x.OperandForm(call, i); form != nil {
			x.at(form.Pos).operands = append(x.at(form.Pos).operands, operand{call, i})
		}
	}
}

func isJumpLambda(e cps.Expr) bool {
	lambda, ok := e.(*cps.Lambda)
	return ok && lambda.Kind == cps.JumpLambda
}

func (x *Index) indexEntries() {
	seen := map[entry]bool{}
	for edge := range x.Result.Edges() {
		if edge.Call == nil {
			continue
		}
		e := entry{edge.Call, edge.To.Clause(), edge.From.Clause().Library}
		if e.indirect {
			e.call = edge.From.Origin()
		}
		if e.call != nil && !seen[e] && (!e.indirect || !e.clause.Library) {
			seen[e] = true
			x.entered[e.call], x.callers[e.clause] = append(x.entered[e.call], e), append(x.callers[e.clause], e)
		}
	}
}

// Enclosing returns the first clause of the source's procedure that a call is
// in, or nil for the top level.
func (x *Index) Enclosing(call *cps.Call) *cps.Lambda {
	for clause := x.Owner[call.ID]; clause != nil; clause = x.Around[clause.ID] {
		if first := x.First[clause.ID]; first.Written {
			return first
		}
	}
	return nil
}

// Callees returns the first clause of each of the source's procedures that a
// call enters, also through the library.
func (x *Index) Callees(call *cps.Call) []*cps.Lambda {
	var callees []*cps.Lambda
	for _, e := range x.entered[call] {
		if first := x.First[e.clause.ID]; first.Written {
			callees = append(callees, first)
		}
	}
	return callees
}

// Liveness says whether a form may be evaluated, if that is known. A procedure
// counts as live if it may be called.
func (x *Index) Liveness(form *outline.Form) (live, known bool) {
	here := x.places[form.Pos]
	switch {
	case here == nil:
		return false, false
	case len(here.procedures) > 0:
		return slices.ContainsFunc(here.procedures, x.Result.Entered), true
	}
	return here.reached, here.isCode
}
