package absdomain

import (
	"math"
	"math/bits"

	"github.com/schemeflow/schemeflow/cps"
)

// An Object is a constant, or stands for some heap objects or closures. It belongs
// to one Store. Objects are numbered from 1, in the order of their making, and none
// is ever removed.
type Object uint32

// A Shape is what the heap objects that one Object stands for have in common.
type Shape struct {
	Type Types // one type
	// Tag tells apart shapes of one type, such as record types. One call must
	// always allocate with the same tag.
	Tag    string
	Fields int
}

type shapeInfo struct {
	Shape
	count int // scratch for groupCrowdedShapes
}

// An object is what the store knows of an Object. Its fields have consecutive addresses.
type object struct {
	types  Types
	shape  uint32 // 0 unless it is a heap object
	fields uint32
	base   Address // of field 0
	parent Object  // the group that it is in
	alone  setID   // the set of just this object
	// payload indexes Store.literals for a constant and Store.sites for a heap
	// object. For a closure or continuation it is the analysis's own.
	payload                      uint32
	isConstant, isGroup, escaped bool
}

// writeBase returns the address to which field 0 is written. A group has a second
// set of fields for that, so that it passes on to its members only what is written to
// it, and not what it has gathered from the other members.
func (o *object) writeBase() Address {
	if o.isGroup {
		return o.base + Address(o.fields)
	}
	return o.base
}

type constantKey struct {
	types Types
	kind  cps.LiteralKind
	bits  uint64
	text  string
}

func (s *Store) addObject(info object) Object {
	o := Object(len(s.objects))
	alone := set{items: s.sets.keep([]Object{o}), hash: hashOf(o)}
	alone.note(&info)
	info.alone = s.sets.append(alone)
	s.objects = append(roomy(s.objects), info)
	return o
}

// Constant returns the value that is just this atom, which has type t. A type
// has either constants or heap objects, and Integer has neither.
func (s *Store) Constant(t Types, atom *cps.Literal) Value {
	key := constantKey{t, atom.Kind, uint64(atom.Int) ^ math.Float64bits(atom.Float), atom.Text}
	o, ok := s.constants[key]
	if !ok {
		o = s.addObject(object{types: t, isConstant: true, payload: uint32(len(s.literals))})
		s.literals = append(s.literals, atom)
		s.constants[key] = o
	}
	return s.ValueOf(o)
}

// Atom returns the constant that o is, or nil.
func (s *Store) Atom(o Object) *cps.Literal {
	if !s.objects[o].isConstant {
		return nil
	}
	return s.literals[s.objects[o].payload]
}

// OneConstant returns the constant that is all of v, or nil.
func (s *Store) OneConstant(v Value) *cps.Literal {
	if items := s.items(v.data); len(items) == 1 && v.open == 0 && v.types == s.objects[items[0]].types {
		return s.Atom(items[0])
	}
	return nil
}

// New returns the object for an allocation by the current call, in the current
// context. Index tells apart the objects that one call makes. Its fields keep
// what earlier allocations put there; fill them with Write.
func (s *Store) New(index int, shape Shape) Object {
	const maxIndex = 1<<12 - 1 // later ones share an object
	key := uint64(s.point)<<36 | uint64(min(index, maxIndex))<<24 |
		uint64(bits.TrailingZeros32(uint32(shape.Type)))<<19 | uint64(shape.Fields)
	if o := s.allocations.Get(key); o != 0 {
		return Object(o)
	}
	id, ok := s.shapeIDs[shape]
	if !ok {
		id = uint32(len(s.shapes))
		s.shapes = append(s.shapes, shapeInfo{Shape: shape})
		s.shapeIDs[shape] = id
	}
	o := s.addObject(object{
		types: shape.Type, shape: id, fields: uint32(shape.Fields), base: s.reserve(shape.Fields), payload: uint32(len(s.sites)),
	})
	s.sites = append(s.sites, s.call)
	s.allocations.Put(key, uint32(o))
	return o
}

// ValueOf returns the value that is just o.
func (s *Store) ValueOf(o Object) Value {
	info := &s.objects[o]
	if info.types&(Procedure|Control) != 0 {
		return Value{types: info.types, procs: info.alone}
	}
	return Value{types: info.types, data: info.alone}
}

// Objects returns the constants and heap objects that v lists, which the caller
// must not change. Beside these, v has any value of the types v.Open().
func (s *Store) Objects(v Value) []Object { return s.items(v.data) }

// TypeOf returns the type of o.
func (s *Store) TypeOf(o Object) Types { return s.objects[o].types }

// ShapeOf returns the shape of a heap object, and the zero Shape of any other.
func (s *Store) ShapeOf(o Object) Shape { return s.shapes[s.objects[o].shape].Shape }

// Site returns the call that allocates o, or nil for a literal or a group.
func (s *Store) Site(o Object) *cps.Call {
	if info := &s.objects[o]; info.shape != 0 && !info.isGroup {
		return s.sites[info.payload]
	}
	return nil
}

// Read returns what a field of o may hold. Once o has escaped, that is anything,
// even in a field that the language never changes.
func (s *Store) Read(o Object, field int) Value {
	if s.observed != nil {
		s.observeRead(o, field)
	}
	return s.get(s.objects[o].base + Address(field))
}

// Write adds v to what a field of o may hold.
func (s *Store) Write(o Object, field int, v Value) {
	if s.observed != nil {
		s.observed.Writes = append(s.observed.Writes, Access{o, field, v})
		return
	}
	s.add(s.objects[o].writeBase()+Address(field), v)
}

// Load returns what the field may hold in any of v's objects of type t.
func (s *Store) Load(v Value, t Types, field int) Value {
	var loaded Value
	if v.open&t != 0 {
		loaded = s.unknown
	}
	for _, o := range s.items(v.data) {
		if info := &s.objects[o]; info.types&t != 0 && uint32(field) < info.fields {
			loaded = s.Join(loaded, s.Read(o, field))
		}
	}
	return loaded
}

// Put adds x to the field in all of v's objects of type t.
func (s *Store) Put(v Value, t Types, field int, x Value) {
	if v.open&t != 0 {
		s.escape(x)
	}
	for _, o := range s.items(v.data) {
		if info := &s.objects[o]; info.types&t != 0 && uint32(field) < info.fields {
			s.Write(o, field, x)
		}
	}
}
