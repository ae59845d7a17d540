package absdomain

// history is what a store must remember once collections can empty addresses.
type history struct {
	// occupied lists the addresses written since they were last emptied.
	occupied []Address
	// changed lists the permanent addresses written since history began.
	changed   []Address
	isChanged map[Address]bool
	widest    map[Address]Value
	forgotten map[Address]Value
}

func (h *history) noteWrite(a Address, c *cell) {
	switch {
	case c.flags&permanent == 0:
		if c.value.IsEmpty() {
			h.occupied = append(h.occupied, a)
		}
	case c.flags&exposed == 0 && !h.isChanged[a]:
		h.isChanged[a] = true
		h.changed = append(h.changed, a)
	}
}

// AllowCollection makes all addresses so far permanent, and lets Sweep empty
// later ones. It cannot be combined with Limits.Objects.
func (d Driver) AllowCollection() {
	for a := range d.s.cells {
		d.s.cells[a].flags |= permanent
	}
	d.s.history = &history{
		isChanged: map[Address]bool{}, widest: map[Address]Value{}, forgotten: map[Address]Value{},
	}
}

// Changed returns the permanent addresses that have grown since AllowCollection.
// The others hold the same in every state, and so need no tracing.
func (d Driver) Changed() []Address { return d.s.history.changed }

// Unchanged reports whether a is permanent, and holds what it did at AllowCollection.
func (d Driver) Unchanged(a Address) bool {
	return d.s.cells[a].flags&(permanent|exposed) == permanent && !d.s.history.isChanged[a]
}

// Sweep empties the addresses that are neither permanent nor live.
func (d Driver) Sweep(live func(Address) bool) {
	h := d.s.history
	kept := h.occupied[:0]
	for _, a := range h.occupied {
		switch held := d.s.cells[a].value; {
		case d.s.cells[a].flags&permanent != 0:
		case live(a):
			kept = append(kept, a)
		default:
			d.s.cells[a].value = Value{}
			h.forgotten[a] = d.s.Join(h.forgotten[a], held)
		}
	}
	h.occupied = kept
}

// Recall ends collection, and gives each address all that it has ever held.
func (d Driver) Recall() {
	h := d.s.history
	d.s.history = nil
	for a := range Address(len(d.s.cells)) {
		d.s.cells[a].value = d.s.Join(d.s.cells[a].value, h.forgotten[a])
	}
}
