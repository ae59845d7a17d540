package absdomain

import (
	"slices"

	"github.com/schemeflow/schemeflow/internal/base/intmap"
)

// A parameter such as the f of a program's own map may get thousands of closures, one from
// each call. A new interned set for each would cost their square. So closures that come
// singly to a large set wait in a backlog, which joins the set when the address is next read.

// minBacklogged is the size of set from which closures wait.
const minBacklogged = 128

type backlogs struct {
	waiting map[Address][]Object
	// hasWaited holds pairs of an address and a closure.
	hasWaited intmap.Map
}

// canWait reports whether the closures of v may go to the backlog of c.
func (s *Store) canWait(c *cell, v Value) bool {
	return v.procs != 0 && c.value.May(Procedure) && c.flags&exposed == 0 && s.history == nil && s.limits.Procedures == 0 &&
		len(s.items(v.procs)) == 1 && len(s.items(c.value.procs)) >= minBacklogged
}

// addToBacklog has a hold a closure, as far as any reader can tell.
func (s *Store) addToBacklog(a Address, closure Object) {
	c := &s.cells[a]
	if _, held := slices.BinarySearch(s.items(c.value.procs), closure); held || !s.hasWaited.Put(intmap.Key(uint32(a), uint32(closure)), 1) {
		return
	}
	if s.waiting == nil {
		s.waiting = map[Address][]Object{}
	}
	s.waiting[a], c.flags = append(s.waiting[a], closure), c.flags|backlogged
	s.set(a, c.value)
}

// peek returns what a holds.
func (s *Store) peek(a Address) Value {
	c := &s.cells[a]
	if c.flags&backlogged != 0 {
		s.clearBacklog(a)
	}
	return c.value
}

func (s *Store) clearBacklog(a Address) {
	c, closures := &s.cells[a], s.waiting[a]
	delete(s.waiting, a)
	slices.Sort(closures)
	c.value.procs, c.flags = s.union(c.value.procs, s.intern(closures)), c.flags&^backlogged
}
