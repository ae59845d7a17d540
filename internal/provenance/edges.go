package provenance

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
)

// noOperand is the operand of a move that concerns a call as a whole.
const noOperand = -1

// expand pushes each place from which the sought value may get to this one.
func (s *search) expand(p Place) {
	site := Site{p.in, p.call}
	switch p.kind {
	case atOperand:
		s.expandOperand(site, int(p.index))
	case atResult:
		s.expandResult(site)
	case atVariable:
		s.expandVariable(p.in, p.variable)
	case atReturn:
		s.expandReturn(p.in, int(p.index))
	case atGlobal:
		s.expandGlobal(p.global)
	case atField:
		s.expandField(field{p.object, int(p.index)})
	case atContents:
		s.expandContents(site)
	case atSource:
	}
}

// fromOperand follows an operand, if it may be the value.
func (s *search) fromOperand(site Site, i int, by move) bool {
	if i >= len(site.Call.Args) || !s.mayHold(site.Arg(i)) {
		return false
	}
	s.from(Operand(site, i), by)
	return true
}

// fromPassed follows value i of those that a site passes on, after skipping
// the operator.
func (s *search) fromPassed(site Site, skip, i int, by move) {
	if site.Call.Spread && skip+i >= len(site.Call.Args)-1 {
		by.operand = len(site.Call.Args) - 1
		s.from(Place{kind: atContents, in: site.In, call: site.Call}, by)
		return
	}
	by.operand = skip + i
	s.fromOperand(site, skip+i, by)
}

func (s *search) expandOperand(site Site, i int) {
	switch operand := site.Call.Args[i].(type) {
	case *cps.Var:
		for _, in := range s.Scopes(site.In, operand) {
			if s.mayHold(in.Value(operand)) {
				s.from(Variable(in, operand), move{})
			}
		}
	case *cps.Global:
		s.from(Global(operand), move{})
	case *cps.Call:
		s.from(Result(Site{site.In, operand}), move{})
	case *cps.Literal:
		s.source(move{kind: Made, site: site, operand: i, literal: operand})
	case *cps.Lambda:
		s.source(move{kind: Made, site: site, operand: noOperand, pos: operand.Pos})
	}
}

func (s *search) expandVariable(in cfa.Activation, v *cps.Var) {
	bound := s.binders[v.ID]
	isRest := bound.lambda.Surplus == cps.ListSurplus && bound.index == len(bound.lambda.Params)-1
	switch site := (Site{in, s.holders[bound.lambda.ID]}); {
	case bound.lambda.Kind == cps.ProcLambda:
		s.expandParameter(in, v, isRest)
	case bound.lambda.Kind == cps.JumpLambda:
		for _, jump := range s.exits[s.labels[bound.lambda.ID].ID] {
			s.fromOperand(Site{in, jump}, bound.index, move{})
		}
	case isRest:
		s.source(move{kind: Made, site: site, operand: noOperand})
	case site.Call.Op == cps.OpLetrec1:
		s.fromOperand(Site{in, bound.lambda.Body}, bound.index, move{})
	case site.Call.Op == cps.OpPrim || site.Call.Op == cps.OpGlobalRef:
		s.from(Result(site), move{})
	case site.Call.Op.CallsProcedure():
		s.fromCallees(site, bound.index)
	default:
		s.fromPassed(site, 0, bound.index, move{})
	}
}

func (s *search) expandParameter(in cfa.Activation, v *cps.Var, isRest bool) {
	for _, caller := range s.callers[in] {
		switch {
		case caller.Call == nil:
			s.source(move{kind: Outside, site: Site{In: in}, pos: v.Pos})
		case isRest:
			s.source(move{kind: Made, site: caller, operand: noOperand, callee: in.Clause()})
		default:
			s.fromPassed(caller, 1, s.binders[v.ID].index, move{kind: Passed, site: caller, callee: in.Clause(), variable: v})
		}
	}
}

func (s *search) fromCallees(site Site, i int) {
	for _, callee := range s.callees[site] {
		s.from(Returned(callee, i), move{kind: Returns, site: site, operand: noOperand, callee: callee.Clause()})
	}
	if site.Status().CallsUnknown {
		s.source(move{kind: Outside, site: site, operand: noOperand})
	}
}

func (s *search) expandReturn(in cfa.Activation, i int) {
	for _, exit := range s.Exits(in) {
		if exit.Call.Op.CallsProcedure() {
			s.fromCallees(exit, i)
		} else {
			s.fromPassed(exit, 0, i, move{})
		}
	}
}

// Exits returns the reached returns and tail calls that answer an activation's
// callers, with those of inner procedures that use its continuation.
func (g *Graph) Exits(in cfa.Activation) []Site {
	var exits []Site
	k := in.Clause().Cont
	for _, call := range g.exits[k.ID] {
		if g.Owner[call.ID] == in.Clause() {
			if in.Status(call).Reached {
				exits = append(exits, Site{in, call})
			}
			continue
		}
		for _, inner := range g.Sites(call) {
			for _, scope := range g.Scopes(inner.In, k) {
				if scope == in {
					exits = append(exits, inner)
				}
			}
		}
	}
	return exits
}

func (s *search) expandGlobal(global *cps.Global) {
	defined := move{kind: Made, pos: global.Pos, global: global}
	switch init := global.Init.(type) {
	case *cps.Literal:
		// No fact is about the first value alone, so abstract it again.
		isAtom := init.Kind != cps.List && init.Kind != cps.Vector && init.Kind != cps.Bytes
		if defined.literal = init; !global.Assigned || isAtom && s.mayHold(s.Language.Literal(s.Store, init)) ||
			!isAtom && !s.quoted(s.current.value).IsEmpty() {
			s.source(defined)
		}
	case *cps.Lambda:
		for _, sought := range s.Result.Procedures(s.current.value) {
			if sought == init {
				s.source(defined)
			}
		}
	}
	for _, set := range s.sets[global.ID] {
		for _, site := range s.Sites(set) {
			s.fromOperand(site, 0, move{kind: Stored, site: site, operand: noOperand, global: global})
		}
	}
	if global.External && global.Init == nil || global.Exposed && global.Assigned {
		s.source(move{kind: Outside, pos: global.Pos, global: global})
	}
}

// quoted returns the objects in v that are parts of literals.
func (g *Graph) quoted(v absdomain.Value) (literals absdomain.Value) {
	for _, o := range g.Store.Objects(v) {
		for _, member := range g.membersOf(o) {
			if g.Store.Atom(member) == nil && g.Store.Site(member) == nil {
				literals = g.Store.Join(literals, g.Store.ValueOf(member))
			}
		}
	}
	return literals
}

func (s *search) expandResult(site Site) {
	call := site.Call
	if call.Op.CallsProcedure() {
		s.fromCallees(site, 0)
		return
	}
	if call.Op == cps.OpGlobalRef {
		by := move{}
		if call.Global.Assigned {
			by = move{kind: Read, site: site, operand: noOperand, global: call.Global}
		}
		s.from(Global(call.Global), by)
		return
	}
	// A primitive that can fail only on an undefined variable gives back its operand.
	if call.Prim.Checks == cps.CheckBound && s.fromOperand(site, 0, move{}) {
		return
	}
	// One that reads may still compute its result, as length and equal? do.
	if call.Prim.Reads != 0 && call.Prim.Effects&cps.Allocates == 0 && s.selects(site) {
		s.from(Place{kind: atContents, in: site.In, call: call}, move{kind: Read, site: site, operand: noOperand})
		return
	}
	s.source(move{kind: Made, site: site, operand: noOperand})
}

// selects reports whether a primitive's result is just the contents of the
// fields that it reads, or what an unknown operand may hold.
func (s *search) selects(site Site) bool {
	result, held := s.Result.Result(site.Call), false
	if len(site.Call.Args) > 0 && site.Arg(0).Open() != 0 && s.IsUnknown(result) {
		return true
	}
	for _, read := range s.readsOf(site) {
		held = held || s.mayHold(read.Value) && s.Store.Covers(result, read.Value)
	}
	return held
}

func (s *search) expandContents(site Site) {
	var containers absdomain.Value
	for _, read := range s.readsOf(site) {
		if s.mayHold(read.Value) {
			s.from(Field(read.Object, read.Field), move{})
			containers = s.Store.Join(containers, s.Store.ValueOf(read.Object))
		}
	}
	quoted := s.Store.Filter(s.quoted(containers), func(o absdomain.Object) bool { return s.isInField(site, o) })
	for i := range site.Call.Args {
		if site.Call.Spread && i < len(site.Call.Args)-1 {
			continue
		}
		operand := site.Arg(i)
		if !quoted.IsEmpty() {
			s.fromContainer(site, i, s.Store.Only(s.quoted(operand), quoted.Types()), quoted)
		}
		if open := operand.Open(); open != 0 && (site.Call.Spread || i == 0) {
			if site.Call.Op == cps.OpPrim {
				open &= s.Language.Primitive(site.Call.Prim).Need(i)
			}
			s.fromContainer(site, i, absdomain.Of(open), absdomain.Value{})
		}
	}
}

// isInField reports whether o itself, rather than only its group, holds the value
// in a field that the site reads.
func (s *search) isInField(site Site, o absdomain.Object) bool {
	for _, read := range s.readsOf(site) {
		if s.Store.ShapeOf(read.Object) == s.Store.ShapeOf(o) && s.mayHold(s.Store.Read(o, read.Field)) {
			return true
		}
	}
	return false
}

// fromContainer goes on with the way of what the value is read from: the exact
// objects if the operand has them, and otherwise, for a list, its first pairs.
func (s *search) fromContainer(site Site, i int, operand, exact absdomain.Value) {
	if !exact.IsEmpty() && s.Store.Covers(operand, exact) {
		operand = exact
	}
	for _, part := range s.Parts(operand) {
		s.push(query{Operand(site, i), part, true}, move{})
	}
}

func (s *search) expandField(f field) {
	if members := s.membersOf(f.object); members[0] != f.object {
		for _, member := range members {
			if s.mayHold(s.Store.Read(member, f.index)) {
				s.from(Field(member, f.index), move{})
			}
		}
		return
	}
	s.writesTo(f, func(w write) {
		if s.mayHold(w.value) {
			s.fromWrite(w)
		}
	})
	maker := s.Store.Site(f.object)
	if maker != nil && maker.Op != cps.OpPrim {
		s.fromRestList(maker)
	}
	if s.Store.Escaped(f.object) {
		by := move{kind: Outside, changed: true}
		if maker != nil && !s.Owner[maker.ID].Library {
			by.pos = maker.Pos
		}
		s.source(by)
	}
}

func (s *search) fromWrite(w write) {
	stored, found := move{kind: Stored, site: w.site, operand: noOperand}, false
	for i, operand := range w.site.Args() {
		found = s.Store.Covers(w.value, operand) && s.fromOperand(w.site, i, stored) || found
	}
	if found {
		return
	}
	for _, read := range s.readsOf(w.site) {
		if s.mayHold(read.Value) && s.Store.Covers(w.value, read.Value) {
			s.from(Place{kind: atContents, in: w.site.In, call: w.site.Call}, stored)
			return
		}
	}
	s.source(move{kind: Made, site: w.site, operand: noOperand})
}

// fromRestList follows what a call, or the procedure that it returns from, has
// put in a list for a rest parameter.
func (s *search) fromRestList(maker *cps.Call) {
	skip := 0
	if maker.Op.CallsProcedure() {
		skip = 1
	}
	for _, site := range s.Sites(maker) {
		if t := s.current.value; s.isListPart(t) {
			s.source(move{kind: Made, site: site, operand: noOperand})
		}
		for i := range len(maker.Args) - skip {
			s.fromPassed(site, skip, i, move{kind: Passed, site: site})
		}
		if receiver := Continuation(maker); skip == 1 && receiver != nil && receiver.Surplus == cps.ListSurplus {
			counts, _ := s.ValueCounts(site)
			for i := receiver.Required(); len(counts) > 0 && i < counts[len(counts)-1]; i++ {
				s.fromCallees(site, i)
			}
		}
	}
}

// isListPart reports whether v may be the end or a pair of a rest list.
func (s *search) isListPart(v absdomain.Value) bool {
	for _, o := range s.Store.Objects(v) {
		for _, member := range s.membersOf(o) {
			if maker := s.Store.Site(member); maker != nil && maker.Op != cps.OpPrim {
				return true
			}
		}
	}
	lists, ok := s.Language.(absdomain.Lists)
	if !ok {
		return false
	}
	_, _, mayEnd, _ := lists.Unlist(s.Store, v)
	return mayEnd
}
