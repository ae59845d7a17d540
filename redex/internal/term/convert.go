package term

import "github.com/schemeflow/schemeflow/internal/runtime/datum"

type holeValue struct{}

func (holeValue) Kind() datum.Kind { return datum.KindForeign }
func (holeValue) String() string   { return "hole" }

// A Composite is a host value, such as an immutable table, that equals another
// if their tags and parts do.
type Composite interface {
	datum.Value
	// Parts returns an empty tag if the value equals only itself.
	Parts(c *Converter) (tag string, parts []*Term)
}

// A Converter passes terms to host code and back. Pairs are immutable, as in
// Racket, so a list that comes back is the term that went out, with all that
// it remembers. The zero Converter is ready.
type Converter struct {
	sent map[*datum.Pair]*Term
	// compounds counts the vectors, tables and the like that have been converted.
	compounds int
}

const (
	maxSent = 1 << 12
	// largeList is the size from which a list that host code made is remembered too.
	largeList = 16
)

// Datum returns t as a host value.
func (c *Converter) Datum(t *Term) datum.Value {
	v := t.datum()
	if pair, ok := v.(*datum.Pair); ok {
		c.remember(pair, t)
	}
	return v
}

func (c *Converter) remember(pair *datum.Pair, t *Term) {
	if c.sent == nil {
		c.sent = map[*datum.Pair]*Term{}
	} else if len(c.sent) >= maxSent {
		clear(c.sent)
	}
	c.sent[pair] = t
}

// Data returns the terms as a host list.
func (c *Converter) Data(terms []*Term) datum.Value {
	var list datum.Value = datum.Null
	for i := len(terms) - 1; i >= 0; i-- {
		list = datum.Cons(c.Datum(terms[i]), list)
	}
	return list
}

func (t *Term) datum() datum.Value {
	if t.value == nil {
		var list datum.Value = datum.Null
		for i := len(t.items) - 1; i >= 0; i-- {
			list = datum.Cons(t.items[i].datum(), list)
		}
		t.value = list
	}
	return t.value
}

// Term returns a host value as a term.
func (c *Converter) Term(v datum.Value) *Term { return c.convert(v, nil) }

// enclosing lists the vectors being converted: being mutable, they may be cyclic.
type enclosing struct {
	vector *datum.Vector
	outer  *enclosing
}

func (c *Converter) convert(v datum.Value, inside *enclosing) *Term {
	switch v := v.(type) {
	case holeValue:
		return Hole()
	case *datum.Pair:
		return c.convertPair(v, inside)
	case *datum.Vector:
		c.compounds++
		for e := inside; e != nil; e = e.outer {
			if e.vector == v {
				return Atom(v)
			}
		}
		parts := make([]*Term, len(v.Items))
		for i, item := range v.Items {
			parts[i] = c.convert(item, &enclosing{v, inside})
		}
		return Compound(v, "vector", parts)
	case *datum.Bytevector:
		c.compounds++
		return Compound(v, "bytes", []*Term{Symbol(string(v.Bytes))})
	case Composite:
		c.compounds++
		if tag, parts := v.Parts(c); tag != "" {
			return Compound(v, tag, parts)
		}
	}
	if v == datum.Null {
		return List()
	}
	return Atom(v)
}

func (c *Converter) convertPair(first *datum.Pair, inside *enclosing) *Term {
	if t, ok := c.sent[first]; ok {
		return t
	}
	items, compounds := make([]*Term, 0, 4), c.compounds
	var rest datum.Value = first
	for pair, ok := first, true; ok; pair, ok = rest.(*datum.Pair) {
		items, rest = append(items, c.convert(pair.Car, inside)), pair.Cdr
	}
	if rest != datum.Null {
		return Compound(first, "dotted", append(items, c.convert(rest, inside)))
	}
	t := List(items...)
	t.value = first
	if t.Size() >= largeList && c.compounds == compounds { // a compound may yet change
		c.remember(first, t)
	}
	return t
}
