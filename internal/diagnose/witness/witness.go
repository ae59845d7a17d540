// Package witness decides whether a value can really get to a place.
//
// The analysis says what may arrive, which is more than does. Here it says that 5
// may arrive at both calls of car:
//
//	(define (first x) (car x))
//	(define (maybe-first x) (if (valid? x) (car x) #f))
//	(first 5)
//	(maybe-first 5)
//
// The first is a bug. The second is one only if valid? lets 5 through, which the
// analysis may be unable to tell. A witness is a chain of calls, such as
// (first 5), that brings the value there whenever its outermost call runs: the
// analysis decides every test on the way, and no step merges the value with others.
//
// The search goes backwards, one procedure at a time. Inside a procedure it traces
// the operand to literals, allocations and parameters (trace.go), and looks at the
// tests that lead to the place (guards.go). What it needs of the parameters, it
// then demands of each caller in turn. So it tells callers apart even where the
// analysis has merged them.
package witness

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/provenance"
)

// A search that exceeds these finds no further witness, which costs a finding and
// never makes a false one.
const (
	maxSteps = 600
	maxCalls = 40
	// maxTargets is how many procedures a call on a chain may enter. With more, it
	// is the dispatch of an interpreter or the like, and no one of them is sure.
	maxTargets = 12
)

type site = provenance.Site

// A Standard says how much a witness must show.
type Standard uint8

// The standards.
const (
	// Proof allows no undecided test and no merged data.
	Proof Standard = iota
	// Plausible allows undecided tests that do not look at the value, and a literal that
	// is assigned to a variable which also gets others.
	Plausible
)

// A Query asks how some values get to a site.
type Query struct {
	At site
	// Operands must all get there. A site that fails whatever it gets has none.
	Operands []Operand
	// Need holds the types that would pass the site's check.
	Need absdomain.Types
	// Shown reports whether a finding can be put at a site. A witness has such a site.
	Shown func(site) bool
	// AnyData says that the library's own tests do not count, because the call of the
	// library is wrong even for data that would get past them.
	AnyData bool
	// Many asks for a witness for each call that has one, rather than for the first.
	Many bool
}

// An Operand is some values of one operand of a call.
type Operand struct {
	Index  int
	Values absdomain.Value
}

// A Witness is a chain of calls that brings a value to a site.
type Witness struct {
	// Chain starts with the site. Each further element calls the procedure that the
	// one before it is in or, short of a Proof, may only make it.
	Chain []site
	// Passer is the index of the outermost call that passes the value on, or 0.
	Passer int
	// Value is the part of the query's values that it brings, if there is one operand.
	Value absdomain.Value
}

// A Finder searches the facts of one analysis.
type Finder struct {
	*provenance.Graph
	jumpsOut  map[cfa.Activation]bool
	diverging map[*cps.Lambda]bool
	rejoining map[join]bool
}

// New returns a Finder for these facts.
func New(g *provenance.Graph) *Finder {
	return &Finder{Graph: g, diverging: map[*cps.Lambda]bool{}, rejoining: map[join]bool{}}
}

type search struct {
	*Finder
	Query
	standard Standard
	steps    int
	seen     map[visit]bool
	found    []Witness
}

// A visit is a call together with the values that were asked of it.
type visit struct {
	at     site
	wanted absdomain.Value
}

// A frame is one procedure's part of a witness.
type frame struct {
	at site
	// inner is the frame of the procedure that at calls, or nil.
	inner *frame
	depth int
	// demands must be met by a caller.
	demands []demand
	// assumed holds the variables and globals that the value comes through, each
	// with the values that it then has.
	assumed []assumption
	// fromStart says that the value depends on the program's state, so that only a
	// chain from the start of the program shows it to get here.
	fromStart bool
	isShown   bool
	passer    int
	value     absdomain.Value
}

// A demand is what a witness needs of a parameter. For a variable of an outer
// procedure that is no parameter, it asks only that the chain get to that procedure.
type demand struct {
	variable *cps.Var
	want
}

func (d demand) isSpecific() bool { return !d.values.IsEmpty() }

type assumption struct {
	name  cps.Expr
	value absdomain.Value
}

// Find returns the witnesses that meet a standard.
func (f *Finder) Find(q Query, standard Standard) []Witness {
	s := &search{Finder: f, Query: q, standard: standard}
	first := &frame{at: q.At}
	t := tracer{search: s, frame: first}
	for _, operand := range q.Operands {
		if !t.operand(q.At, operand.Index, want{values: operand.Values, isSubject: true}) {
			return nil
		}
	}
	if q.At.Call.Spread {
		t.demandOperands(q.At)
	}
	if q.Need == absdomain.AllTypes && slices.ContainsFunc(f.Callees(q.At), f.hasUnreachedExit) {
		first.fromStart = true // the number of values that it returns may depend on the data
	}
	s.climb(first)
	return s.found
}

// climb completes the witnesses that start with f.
func (s *search) climb(f *frame) {
	clause := f.at.In.Clause()
	f.isShown = f.isShown || s.Shown(f.at)
	needsCaller := len(f.demands) > 0 || !f.isShown || f.fromStart && s.standard == Proof
	if !s.passesGuards(f, needsCaller) {
		return
	}
	if !needsCaller || clause == s.Program.Main {
		if f.isShown && s.holdAnyway(f.demands) {
			s.found = append(s.found, f.witness())
		}
		return
	}
	if s.standard != Proof && f.isShown && !slices.ContainsFunc(f.demands, func(d demand) bool { return s.Binder(d.variable) == clause }) {
		s.climbToMakers(f)
		return
	}
	for _, caller := range s.Callers(f.at.In) {
		if s.steps > maxSteps || f.depth == maxCalls || len(s.found) > 0 && !s.Many {
			return
		}
		if caller.Call == nil && f.isShown && !f.fromStart && !slices.ContainsFunc(f.demands, demand.isSpecific) {
			s.found = append(s.found, f.witness()) // code outside the program may pass anything
		}
		if caller.Call == nil || len(s.Result.Targets(caller.Call)) > maxTargets && len(s.Callees(caller)) > maxTargets {
			continue
		}
		outer := s.stepOut(f, caller)
		if outer != nil && (s.standard == Proof || outer.passer != outer.depth || !s.IsDispatch(caller)) {
			s.climb(outer)
		}
	}
}

// IsDispatch reports whether a call may enter several of the program's procedures. Each of
// its arguments is then likely to be meant for only some of them.
func (f *Finder) IsDispatch(call site) bool {
	callees := f.Callees(call)
	return slices.ContainsFunc(callees, func(callee cfa.Activation) bool {
		return !callee.Clause().Library && f.First[callee.Clause().ID] != f.First[callees[0].Clause().ID]
	})
}

// climbToMakers goes on in the procedure that makes a closure, taking it for granted
// that the closure is called.
func (s *search) climbToMakers(f *frame) {
	for _, maker := range s.Makers(f.at.In) {
		if s.steps++; s.steps > maxSteps || len(s.found) > 0 {
			return
		}
		outer := *f
		outer.at, outer.inner, outer.depth = site{In: maker, Call: s.Holder(s.First[f.at.In.Clause().ID])}, f, f.depth+1
		outer.demands, outer.assumed = nil, slices.Clone(f.assumed)
		for _, d := range f.demands {
			tracer{search: s, frame: &outer}.carry(d)
		}
		s.climb(&outer)
	}
}

// holdAnyway reports whether demands on procedures that are not on the chain, such
// as the maker of a closure, are met by all of their callers.
func (s *search) holdAnyway(demands []demand) bool {
	return !slices.ContainsFunc(demands, func(d demand) bool { return !s.admits(d.want, s.Result.Value(d.variable)) })
}

// stepOut returns the frame of a caller that meets the demands of f, or nil.
func (s *search) stepOut(f *frame, caller site) *frame {
	key := visit{at: caller}
	for _, d := range f.demands {
		if d.isSubject {
			if key.wanted = d.values; !s.mayPass(caller, f.at.In, d) {
				return nil
			}
		}
	}
	if s.seen[key] {
		return nil
	}
	if s.steps++; s.seen == nil {
		s.seen = map[visit]bool{}
	}
	s.seen[key] = true
	outer := &frame{at: caller, inner: f, depth: f.depth + 1, fromStart: f.fromStart, isShown: f.isShown, passer: f.passer, value: f.value}
	t := tracer{search: s, frame: outer}
	if !t.operand(caller, 0, want{values: s.closuresOf(caller.Arg(0), f.at.In.Clause())}) {
		return nil
	}
	for _, d := range f.demands {
		binder, _ := s.Parameter(d.variable)
		if binder != f.at.In.Clause() {
			t.carry(d)
			continue
		}
		if d.isSubject {
			outer.passer = outer.depth
		}
		if !t.argument(caller, f.at.In, d.variable, d.want) {
			return nil
		}
	}
	return outer
}

// mayPass is a quick test of whether a caller can meet a demand. It keeps a
// procedure's many right callers from using up the budget.
func (s *search) mayPass(caller site, callee cfa.Activation, d demand) bool {
	binder, index := s.Parameter(d.variable)
	if binder != callee.Clause() || !isPositional(caller.Call, binder, index) {
		return true
	}
	return !s.Store.Meet(d.values, caller.Arg(index+1)).IsEmpty()
}

// isPositional reports whether one operand of a call is all of a parameter.
func isPositional(call *cps.Call, clause *cps.Lambda, index int) bool {
	return index < clause.Required() && (!call.Spread || index+2 < len(call.Args))
}

// closuresOf returns the closures in v that have this clause.
func (f *Finder) closuresOf(v absdomain.Value, clause *cps.Lambda) absdomain.Value {
	return f.ClosuresWhere(v, func(procedure *cps.Lambda) bool { return procedure == f.First[clause.ID] })
}

func (f *frame) witness() Witness {
	w := Witness{Chain: make([]site, f.depth+1), Passer: f.passer, Value: f.value}
	for ; f != nil; f = f.inner {
		w.Chain[f.depth] = f.at
	}
	return w
}
