package absdomain

// An Access is a read or a write of a field, with the value read or written.
type Access struct {
	Object Object
	Field  int
	Value  Value
}

// Accesses lists what some code has read from objects and written to them.
type Accesses struct{ Reads, Writes []Access }

// Observe runs f and lists its accesses. The writes are listed and not made.
func (d Driver) Observe(f func()) Accesses {
	var accesses Accesses
	d.s.observed = &accesses
	defer func() { d.s.observed = nil }()
	f()
	return accesses
}

func (s *Store) observeRead(o Object, field int) {
	held := s.peek(s.objects[o].base + Address(field))
	s.observed.Reads = append(s.observed.Reads, Access{o, field, held})
}
