package racket

import (
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// Equal is Racket's equal?. It walks lists itself, since most differ early and
// converting them to terms would read all of both.
func (rt *Runtime) Equal(a, b datum.Value) bool {
	for a != b {
		x, isPair := a.(*datum.Pair)
		y, alsoPair := b.(*datum.Pair)
		if !isPair || !alsoPair {
			kind := a.Kind()
			return kind == b.Kind() && kind != datum.KindSymbol && kind != datum.KindFixnum && term.Equal(rt.Term(a), rt.Term(b))
		}
		if !rt.Equal(x.Car, y.Car) {
			return false
		}
		a, b = x.Cdr, y.Cdr
	}
	return true
}

// defineEquality defines equal?, and the searches that models spend most of their host time in.
func (rt *Runtime) defineEquality() {
	rt.Define("equal?", 2, 2, func(a Args) datum.Value { return datum.Bool(rt.Equal(a.Values[0], a.Values[1])) })
	rt.Define("member", 2, 3, func(a Args) datum.Value {
		return rt.findTail(a, func(item datum.Value) datum.Value { return item })
	})
	rt.Define("assoc", 2, 3, func(a Args) datum.Value {
		tail := rt.findTail(a, func(item datum.Value) datum.Value {
			entry, ok := item.(*datum.Pair)
			if !ok {
				a.Reject("expected a pair, got %s", rt.Print(item))
			}
			return entry.Car
		})
		if found, ok := tail.(*datum.Pair); ok {
			return found.Car
		}
		return tail
	})
}

// findTail takes a value, a list and perhaps an equality. It returns the first tail whose head has that key, or #f.
func (rt *Runtime) findTail(a Args, key func(datum.Value) datum.Value) datum.Value {
	wanted, rest, same := a.Values[0], a.Values[1], rt.Equal
	if len(a.Values) == 3 {
		procedure := a.Values[2]
		same = func(x, y datum.Value) bool { return IsTrue(rt.Apply(procedure, x, y)) }
	}
	for rest != datum.Null {
		pair, ok := rest.(*datum.Pair)
		if !ok {
			a.Expected(1, "a list")
		}
		if same(wanted, key(pair.Car)) {
			return pair
		}
		rest = pair.Cdr
	}
	return datum.False
}
