package term

// A Set numbers distinct terms in the order of their arrival.
// The zero Set is empty.
type Set struct {
	terms []*Term
	index map[uint64][]int32 // by hash; nil while a scan is quicker
}

const scanLimit = 8

// Terms returns the members, by number.
func (s *Set) Terms() []*Term { return s.terms }

// Find returns t's number, or -1.
func (s *Set) Find(t *Term) int {
	if s.index == nil {
		for i, member := range s.terms {
			if Equal(member, t) {
				return i
			}
		}
	}
	for _, i := range s.index[t.hash] {
		if Equal(s.terms[i], t) {
			return int(i)
		}
	}
	return -1
}

// Add returns t's number, and whether t is new.
func (s *Set) Add(t *Term) (int, bool) {
	if i := s.Find(t); i >= 0 {
		return i, false
	}
	last := len(s.terms)
	s.terms = append(s.terms, t)
	if last >= scanLimit {
		first := last
		if s.index == nil {
			s.index, first = map[uint64][]int32{}, 0
		}
		for i := first; i <= last; i++ {
			s.index[s.terms[i].hash] = append(s.index[s.terms[i].hash], int32(i))
		}
	}
	return last, true
}

// A Cache remembers a value for some recent terms. The zero Cache is empty.
type Cache[V any] struct{ entries []cacheEntry[V] }

type cacheEntry[V any] struct {
	key   *Term
	value V
}

const cacheSize = 1024

// Get returns the value last put for key, if it is still there.
func (c *Cache[V]) Get(key *Term) (value V, ok bool) {
	if c.entries == nil {
		return value, false
	}
	entry := &c.entries[key.hash%cacheSize]
	if entry.key == nil || !Equal(entry.key, key) {
		return value, false
	}
	return entry.value, true
}

// Put remembers a value, perhaps forgetting another.
func (c *Cache[V]) Put(key *Term, value V) {
	if c.entries == nil {
		c.entries = make([]cacheEntry[V], cacheSize)
	}
	c.entries[key.hash%cacheSize] = cacheEntry[V]{key, value}
}
