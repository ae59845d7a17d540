package absdomain

import (
	"slices"

	"github.com/schemeflow/schemeflow/internal/base/intmap"
)

// An Address is a place in the store: a field, or a variable in one context.
type Address uint32

// escapedProcedures is the address that holds the closures unknown code has.
const escapedProcedures Address = 1

// A cell is what the store keeps at an address.
type cell struct {
	value Value
	// readers and links head lists of edges: the states that have read this
	// address, and the addresses that hold whatever it holds.
	readers, links uint32
	// rangeChanges counts how often its range has grown, for widening.
	rangeChanges uint8
	flags        uint8
}

const (
	exposed    = 1 << iota // unknown code reads and writes it
	permanent              // no collection clears it
	pending                // its links have yet to see its value
	unscanned              // it is permanent, and the collector has yet to see its value
	outdated               // it is young, and has been written since some state first read it
	backlogged             // its value lacks the closures in its backlog
)

// An edge is an entry of a linked list in memory.edges. Index 0 ends a list.
type edge struct{ target, next uint32 }

// memory is the part of a store that maps addresses to values.
type memory struct {
	cells []cell
	edges []edge
	// reader is the state to tell, through wake, when what it reads grows.
	reader uint32
	wake   func(reader uint32)
	// hasRead holds pairs of an address and a reader, for addresses with many readers.
	hasRead intmap.Map
	// unlinked lists the addresses that are pending, and escaping the values that
	// escape has yet to follow.
	unlinked []Address
	escaping []Value
	// version rises whenever an address grows.
	version uint64
	history *history
	backlogs
}

func (s *Store) reserve(n int) Address {
	base := len(s.cells)
	if base+n > cap(s.cells) {
		s.cells = slices.Grow(s.cells, max(n, base, 256))
	}
	s.cells = s.cells[:base+n]
	return Address(base)
}

// roomy doubles a full list. Append grows a long one by a quarter, and so copies it more often.
func roomy[T any](list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	return slices.Grow(list, len(list))
}

func (s *Store) addEdge(head *uint32, target uint32) {
	s.edges = append(roomy(s.edges), edge{target, *head})
	*head = uint32(len(s.edges) - 1)
}

func (s *Store) get(a Address) Value {
	c := &s.cells[a]
	if s.reader != 0 && s.edges[c.readers].target != s.reader {
		s.noteReader(a, c)
	}
	if c.flags&backlogged != 0 {
		s.clearBacklog(a)
	}
	return c.value
}

// noteReader adds the current reader once. Most addresses have a few, which a
// scan finds; only those added to a longer list are also kept in a table.
func (s *Store) noteReader(a Address, c *cell) {
	const shortList = 4
	e := c.readers
	for range shortList {
		if e == 0 {
			s.addEdge(&c.readers, s.reader)
			return
		}
		if s.edges[e].target == s.reader {
			return
		}
		e = s.edges[e].next
	}
	if s.hasRead.Put(intmap.Key(uint32(a), s.reader), 1) {
		s.addEdge(&c.readers, s.reader)
	}
}

func (s *Store) add(a Address, v Value) { s.addBounded(a, v, Value{}) }

func (s *Store) addBounded(a Address, v, likely Value) {
	// Only escaping adds to the escaped procedures: a bounded join would forget them.
	c := &s.cells[a]
	if c.value == v || a == escapedProcedures {
		return
	}
	if s.canWait(c, v) {
		s.addToBacklog(a, s.items(v.procs)[0])
		v.procs = c.value.procs
	} else if v.procs != 0 && c.flags&backlogged != 0 {
		s.clearBacklog(a)
	}
	old := c.value
	if s.cells[a].flags&exposed != 0 {
		s.escape(v)
		v = Of(v.types)
	}
	joined := s.Join(old, v)
	if joined == old {
		return
	}
	if s.cells[a].value != old { // joining made something escape, and that reached a
		s.addBounded(a, joined, likely)
		return
	}
	if joined.May(Integer) && (joined.lo != old.lo || joined.hi != old.hi || !old.May(Integer)) && !s.isYoung(a) {
		joined = s.widen(a, joined, likely)
	}
	s.set(a, joined)
}

func (s *Store) set(a Address, v Value) {
	c := &s.cells[a]
	if s.isYoung(a) {
		s.setYoung(a, c, v)
		return
	} else if s.history != nil {
		s.noteChange(a)
	}
	c.value = v
	s.version++
	s.wakeReaders(c)
	if c.links != 0 {
		s.markUnlinked(a)
	}
}

func (s *Store) wakeReaders(c *cell) {
	for e := c.readers; e != 0; e = s.edges[e].next {
		s.wake(s.edges[e].target)
	}
}

// link makes to hold whatever from holds, once the store has settled.
func (s *Store) link(from, to Address) {
	s.makePermanent(from)
	s.makePermanent(to)
	s.addEdge(&s.cells[from].links, uint32(to))
	s.markUnlinked(from)
}

func (s *Store) markUnlinked(a Address) {
	if c := &s.cells[a]; c.flags&pending == 0 && !c.value.IsEmpty() {
		c.flags |= pending
		s.unlinked = append(s.unlinked, a)
	}
}

func (s *Store) settle() {
	for i := 0; i < len(s.unlinked); i++ {
		a := s.unlinked[i]
		s.cells[a].flags &^= pending
		for e := s.cells[a].links; e != 0; e = s.edges[e].next {
			s.add(Address(s.edges[e].target), s.peek(a))
		}
	}
	s.unlinked = s.unlinked[:0]
}
