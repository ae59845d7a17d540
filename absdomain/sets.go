package absdomain

import (
	"slices"

	"github.com/schemeflow/schemeflow/internal/base/intmap"
)

// A setID names an interned, sorted set of objects. The empty set is 0.
type setID uint32

type set struct {
	items []Object
	hash  uint64 // a sum over the items, so that adding one is cheap
	types Types
	// constants holds the types of the items that are constants.
	constants Types
	hasGroup  bool
	// ownsSpare says that no other set has appended to items' spare capacity.
	ownsSpare bool
}

// A setTable interns sets, so that equal sets have equal ids. It also remembers the
// results of unions and of filters by type, which the analysis repeats very often.
type setTable struct {
	all     []set
	byHash  intmap.Map
	unions  intmap.Map
	filters intmap.Map
	arena   []Object
	// scratch and missing are room for one operation.
	scratch, missing []Object
}

func hashOf(o Object) uint64 {
	h := uint64(o) * 0x9e3779b97f4a7c15
	return (h ^ h>>31) * 0xbf58476d1ce4e5b9
}

func (s *Store) items(id setID) []Object { return s.sets.all[id].items }

// intern returns the set of these sorted items, which it does not keep.
func (s *Store) intern(items []Object) setID {
	switch len(items) {
	case 0:
		return 0
	case 1: // most sets are of one object, and byHash does without them
		return s.objects[items[0]].alone
	}
	var hash uint64
	for _, o := range items {
		hash += hashOf(o)
	}
	id, key := s.sets.lookup(hash, items, nil)
	if id != 0 {
		return id
	}
	made := set{items: s.sets.keep(items), hash: hash}
	for _, o := range items {
		made.note(&s.objects[o])
	}
	return s.sets.add(key, made)
}

// extend returns base with objects that are greater than all in it. The result shares
// base's storage where it can, so that a set which grows by new objects costs linear space.
func (s *Store) extend(base setID, added []Object) setID {
	old := &s.sets.all[base]
	made := s.summaryWith(old, added)
	id, key := s.sets.lookup(made.hash, old.items, added)
	if id != 0 {
		return id
	}
	if !old.ownsSpare {
		made.items = slices.Clip(made.items)
	}
	old.ownsSpare, made.ownsSpare = false, true
	made.items = append(made.items, added...)
	return s.sets.add(key, made)
}

// summaryWith returns a set that still has the items of old, but the hash and the types
// that it will have with more.
func (s *Store) summaryWith(old *set, added []Object) set {
	made := *old
	for _, o := range added {
		made.hash += hashOf(o)
		made.note(&s.objects[o])
	}
	return made
}

func (made *set) note(o *object) {
	made.types |= o.types
	made.hasGroup = made.hasGroup || o.isGroup
	if o.isConstant {
		made.constants |= o.types
	}
}

// lookup finds the set of front and then back, or else a free key for it.
func (t *setTable) lookup(hash uint64, front, back []Object) (setID, uint64) {
	for key := hash; ; key++ {
		id := t.byHash.Get(key)
		if id == 0 {
			return 0, key
		}
		items := t.all[id].items
		if len(items) == len(front)+len(back) && slices.Equal(items[len(front):], back) && commonPrefix(items, front) == len(front) {
			return setID(id), key
		}
	}
}

func (t *setTable) add(key uint64, made set) setID {
	id := t.append(made)
	t.byHash.Put(key, uint32(id))
	return id
}

func (t *setTable) append(made set) setID {
	t.all = append(roomy(t.all), made)
	return setID(len(t.all) - 1)
}

func (t *setTable) keep(items []Object) []Object {
	if len(items) > cap(t.arena)-len(t.arena) {
		t.arena = make([]Object, 0, max(len(items), min(2*cap(t.arena), 1<<16), 256))
	}
	start := len(t.arena)
	t.arena = append(t.arena, items...)
	return slices.Clip(t.arena[start:])
}

// union returns the exact union of two sets that are not empty. Large sets that meet
// are mostly the same, so it works from the few objects that the larger one lacks.
func (s *Store) union(a, b setID) setID {
	x, y := s.items(a), s.items(b)
	if len(x) < len(y) {
		a, x, y = b, y, x
	}
	missing := appendDifference(s.sets.missing[:0], y, x)
	s.sets.missing = missing
	const minExtended = 8 // smaller sets are cheaper in the arena
	switch {
	case len(missing) == 0:
		return a
	case missing[0] > x[len(x)-1] && len(x) >= minExtended:
		return s.extend(a, missing)
	}
	merged := s.sets.scratch[:0]
	for _, o := range missing {
		before := countBelow(x, o)
		merged, x = append(append(merged, x[:before]...), o), x[before:]
	}
	merged = append(merged, x...)
	s.sets.scratch = merged
	made := s.summaryWith(&s.sets.all[a], missing)
	id, key := s.sets.lookup(made.hash, merged, nil)
	if id != 0 {
		return id
	}
	made.items, made.ownsSpare = s.sets.keep(merged), false
	return s.sets.add(key, made)
}

func (s *Store) intersection(a, b setID) setID {
	if a == b {
		return a
	}
	x, y := s.items(a), s.items(b)
	if len(x) > len(y) {
		a, x, y = b, y, x
	}
	s.sets.missing = appendDifference(s.sets.missing[:0], x, y)
	if len(s.sets.missing) == 0 {
		return a
	}
	s.sets.scratch = appendDifference(s.sets.scratch[:0], x, s.sets.missing)
	return s.intern(s.sets.scratch)
}

// filter returns the items that keep accepts.
func (s *Store) filter(id setID, keep func(Object) bool) setID {
	kept := s.sets.scratch[:0]
	s.sets.scratch = nil // keep may read an address, and so make the set of its backlog
	for _, o := range s.items(id) {
		if keep(o) {
			kept = append(kept, o)
		}
	}
	s.sets.scratch = kept
	if len(kept) == len(s.items(id)) {
		return id
	}
	return s.intern(kept)
}

// ofTypes returns the items that have one of the types.
func (s *Store) ofTypes(id setID, t Types) setID {
	switch has := s.sets.all[id].types; {
	case has&^t == 0:
		return id
	case has&t == 0:
		return 0
	default:
		t &= has
	}
	key := intmap.Key(uint32(id), uint32(t))
	kept := setID(s.sets.filters.Get(key))
	if kept == 0 {
		kept = s.filter(id, func(o Object) bool { return s.objects[o].types&t != 0 })
		s.sets.filters.Put(key, uint32(kept))
	}
	return kept
}
