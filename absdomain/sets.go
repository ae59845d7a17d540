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
	scratch []Object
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
	id, key := s.sets.lookup(hash, items[:len(items)-1], items[len(items)-1])
	if id != 0 {
		return id
	}
	made := set{items: s.sets.keep(items), hash: hash}
	for _, o := range items {
		made.note(&s.objects[o])
	}
	return s.sets.add(key, made)
}

// extend returns base with an object that is greater than all in it. The
// result shares base's storage where it can, so that a set which grows by one
// new object at a time costs linear space.
func (s *Store) extend(base setID, o Object) setID {
	old := &s.sets.all[base]
	id, key := s.sets.lookup(old.hash+hashOf(o), old.items, o)
	if id != 0 {
		return id
	}
	made := *old
	if !old.ownsSpare {
		made.items = slices.Clip(made.items)
	}
	old.ownsSpare, made.ownsSpare = false, true
	made.items = append(made.items, o)
	made.hash += hashOf(o)
	made.note(&s.objects[o])
	return s.sets.add(key, made)
}

func (made *set) note(o *object) {
	made.types |= o.types
	made.hasGroup = made.hasGroup || o.isGroup
	if o.isConstant {
		made.constants |= o.types
	}
}

// lookup finds the set of front and then last, or else a free key for it.
func (t *setTable) lookup(hash uint64, front []Object, last Object) (setID, uint64) {
	for key := hash; ; key++ {
		id := t.byHash.Get(key)
		if id == 0 {
			return 0, key
		}
		items := t.all[id].items
		if len(items) == len(front)+1 && items[len(front)] == last && slices.Equal(items[:len(front)], front) {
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

// union returns the exact union of two sets that are not empty.
func (s *Store) union(a, b setID) setID {
	x, y := s.items(a), s.items(b)
	if len(x) < len(y) {
		a, x, y = b, y, x
	}
	if len(y) == 1 {
		at, found := slices.BinarySearch(x, y[0])
		if found {
			return a
		}
		if at == len(x) && len(x) >= 8 {
			return s.extend(a, y[0])
		}
	}
	merged := mergeSorted(s.sets.scratch[:0], x, y)
	s.sets.scratch = merged
	if len(merged) == len(x) {
		return a
	}
	return s.intern(merged)
}

func mergeSorted(out, x, y []Object) []Object {
	for len(x) > 0 && len(y) > 0 {
		least := min(x[0], y[0])
		out = append(out, least)
		if x[0] == least {
			x = x[1:]
		}
		if y[0] == least {
			y = y[1:]
		}
	}
	return append(append(out, x...), y...)
}

// filter returns the items that keep accepts. Keep must not make sets.
func (s *Store) filter(id setID, keep func(Object) bool) setID {
	kept := s.sets.scratch[:0]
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

func (s *Store) intersection(a, b setID) setID {
	if a == b {
		return a
	}
	others := s.items(a)
	return s.filter(b, func(o Object) bool {
		for len(others) > 0 && others[0] < o {
			others = others[1:]
		}
		return len(others) > 0 && others[0] == o
	})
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
