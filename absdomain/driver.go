package absdomain

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/inside"
)

// A Driver is the interpreter's side of a Store. Only this module can get one,
// so it is no part of the supported interface.
type Driver struct{ s *Store }

// Drive returns the interpreter's side of s.
func Drive(s *Store, _ inside.Module) Driver { return Driver{s} }

// Store returns the language's side.
func (d Driver) Store() *Store { return d.s }

// Limits bounds the sets in a value. Zero means no bound.
type Limits struct {
	// Objects is how many objects of one shape a value lists before they are grouped.
	Objects int
	// Procedures is how many closures it lists before they escape and it becomes open.
	Procedures int
}

// Limit sets the bounds for later joins.
func (d Driver) Limit(limits Limits) { d.s.limits = limits }

// Begin starts the evaluation of a call. Point, below 2^28, names the call and
// its context: allocations at one point share their objects.
func (d Driver) Begin(call *cps.Call, point uint32) {
	d.s.call, d.s.point = call, point
	d.s.outcome.Failures, d.s.outcome.Results, d.s.outcome.Escaped = 0, d.s.outcome.Results[:0], false
}

// Outcome returns what has been reported since Begin.
func (d Driver) Outcome() *Outcome { return &d.s.outcome }

// Reserve returns the first of n new, empty addresses.
func (d Driver) Reserve(n int) Address { return d.s.reserve(n) }

// Expect makes room for about n more addresses, so that the store is seldom copied.
func (d Driver) Expect(n int) { d.s.cells = slices.Grow(d.s.cells, n) }

// Get returns what a holds.
func (d Driver) Get(a Address) Value { return d.s.get(a) }

// Peek returns what a holds, without making the reader depend on it.
func (d Driver) Peek(a Address) Value { return d.s.peek(a) }

// Add joins v into what a holds. If a's range grows, the range of likely, which
// may be empty, is tried as its bound.
func (d Driver) Add(a Address, v, likely Value) { d.s.addBounded(a, v, likely) }

// Expose lets unknown code read and write a.
func (d Driver) Expose(a Address) { d.s.expose(a) }

// Watch has wake called with each reader of an address that grows.
func (d Driver) Watch(wake func(reader uint32)) { d.s.wake = wake }

// ReadAs names the reader of later reads; 0 is nobody.
func (d Driver) ReadAs(reader uint32) { d.s.reader = reader }

// Settle passes values between groups and their members. Call it between steps.
func (d Driver) Settle() { d.s.settle() }

// Version returns a number that rises whenever an address grows.
func (d Driver) Version() uint64 { return d.s.version }

// Clock is Version.
//
// Deprecated: the name suggests a cfa.Clock, with which it has nothing to do.
func (d Driver) Clock() uint64 { return d.Version() }

// NewCode returns a new object of type Procedure or Control that carries id.
func (d Driver) NewCode(t Types, id uint32) Value {
	return d.s.ValueOf(d.s.addObject(object{types: t, payload: id}))
}

// Code returns the closures or continuations in v, in the order of their making.
func (d Driver) Code(v Value) []Object { return d.s.items(v.procs) }

// CommonCode returns the value of just those closures that both a and b list.
func (d Driver) CommonCode(a, b Value) Value {
	if common := d.s.intersection(a.procs, b.procs); common != 0 {
		return Value{types: Procedure, procs: common}
	}
	return Value{}
}

// Without appends the objects of a that are not in b. Both are sorted, as Code gives them.
func (Driver) Without(out, a, b []Object) []Object { return appendDifference(out, a, b) }

// CodeID returns the id that NewCode was given.
func (d Driver) CodeID(o Object) uint32 { return d.s.objects[o].payload }

// EscapedProcedures returns the address of the closures that unknown code has.
func (d Driver) EscapedProcedures() Address { return escapedProcedures }

// Fields returns the addresses of o's fields, from first up to end.
func (d Driver) Fields(o Object) (first, end Address) {
	info := &d.s.objects[o]
	return info.base, info.base + Address(info.fields)
}

// Size returns bounds on the addresses and objects so far.
func (d Driver) Size() (addresses, objects int) { return len(d.s.cells), len(d.s.objects) }
