package absdomain

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/intmap"
)

// A Store holds the objects of one analysis, and what their fields and the
// program's variables may hold. It is what a [Primitive] works on. Even its
// queries fill caches, so it is not for concurrent use.
//
// What an address holds only grows, unless a garbage collector empties it. Once an
// object has escaped, its fields hold the unknown value, and whatever is written to
// them escapes.
type Store struct {
	unknown Value
	limits  Limits

	sets      setTable
	objects   []object
	shapes    []shapeInfo
	shapeIDs  map[Shape]uint32
	constants map[constantKey]Object
	literals  []*cps.Literal
	sites     []*cps.Call
	// allocations maps an allocation point and a shape to its object.
	allocations intmap.Map
	// members holds, for each group, the objects and groups directly in it.
	members map[Object][]Object

	memory

	// The primitive call that is being evaluated.
	call    *cps.Call
	point   uint32
	outcome Outcome
	// observed is nil except during Driver.Observe.
	observed *Accesses
}

// An Outcome is what a primitive has said besides its first result.
type Outcome struct {
	Failures cps.Checks
	Results  []Value
	// Escaped says that it has handed a value to unknown code.
	Escaped bool
}

// NewStore returns an empty store for a language whose unknown values have
// these types.
func NewStore(universe Types) *Store {
	s := &Store{
		unknown:   Of(universe),
		sets:      setTable{all: make([]set, 1, 256)},
		objects:   make([]object, 1, 256),
		shapes:    make([]shapeInfo, 1),
		shapeIDs:  map[Shape]uint32{},
		constants: map[constantKey]Object{},
		members:   map[Object][]Object{},
		memory:    memory{edges: make([]edge, 1, 256)},
	}
	s.reserve(int(escapedProcedures) + 1)
	return s
}

// Unknown returns the value that stands for anything that unknown code has.
func (s *Store) Unknown() Value { return s.unknown }

// Call returns the call that is being evaluated, or nil for a literal.
func (s *Store) Call() *cps.Call { return s.call }

// Fail records that these checks of the current call may fail.
func (s *Store) Fail(checks cps.Checks) { s.outcome.Failures |= checks }

// Yield gives the next result of a primitive that has several. Eval returns the first.
func (s *Store) Yield(v Value) { s.outcome.Results = append(s.outcome.Results, v) }

// Escape hands v to unknown code, which may call or change all that it reaches.
// A primitive that may do so has the effect cps.RunsUnknown.
func (s *Store) Escape(v Value) {
	s.outcome.Escaped = true
	s.escape(v)
}

// Escaped reports whether unknown code may have o.
func (s *Store) Escaped(o Object) bool {
	for ; o != 0; o = s.objects[o].parent {
		if s.objects[o].escaped {
			return true
		}
	}
	return false
}

func (s *Store) escape(v Value) {
	if v.data == 0 && v.procs == 0 {
		return
	}
	s.escaping = append(s.escaping, v)
	if len(s.escaping) > 1 {
		return // a call further up the stack is working through the list
	}
	for i := 0; i < len(s.escaping); i++ {
		next := s.escaping[i]
		s.escapeProcedures(next.procs)
		for _, o := range s.items(next.data) {
			s.escapeFields(o)
		}
	}
	s.escaping = s.escaping[:0]
}

func (s *Store) escapeProcedures(procs setID) {
	isNew := false
	for _, o := range s.items(procs) {
		isNew = isNew || !s.objects[o].escaped
		s.objects[o].escaped = true
	}
	if !isNew {
		return
	}
	if all := s.cells[escapedProcedures].value.procs; all != 0 {
		procs = s.union(all, procs)
	}
	s.set(escapedProcedures, Value{types: Procedure, procs: procs})
}

func (s *Store) escapeFields(o Object) {
	info := s.objects[o]
	if info.escaped || info.isConstant {
		return
	}
	s.objects[o].escaped = true
	for field := range Address(info.fields) {
		s.expose(info.base + field)
		if info.isGroup {
			s.add(info.writeBase()+field, s.unknown)
		}
	}
}

// expose lets unknown code read and write an address from now on.
func (s *Store) expose(a Address) {
	held := s.peek(a)
	s.makePermanent(a)
	s.cells[a].flags |= exposed
	s.set(a, Of(s.unknown.types|held.types))
	s.escape(held)
}
