package prim

import (
	"math/bits"
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/internal/runtime/number"
)

const (
	// singletons are the types that have one value. What a target returns for
	// an unspecified value is its own affair.
	singletons = False | True | Null | EOF
	// shareable are the types of which a target may make equal literals, or
	// empty objects, one object.
	shareable = Pair | Vector | Bytevector
	// structured are the types that some target's equal? looks inside.
	structured = shareable | Record
	// portableFixnum bounds the integers that eq? compares by value on every target.
	portableFixnum = 1 << 28
)

// A sameness is an equivalence predicate, as the analysis sees it.
type sameness struct {
	// byContents are the types of which distinct objects may be the same.
	byContents absdomain.Types
	// largest bounds the integers that are surely the same as themselves.
	largest int64
}

// These are eq?, eqv? and equal?.
var (
	identity           = sameness{largest: portableFixnum}
	equivalence        = sameness{largest: absdomain.MaxLength}
	structuralEquality = sameness{structured, absdomain.MaxLength}
)

func equivalenceDecls() []Decl {
	identical := chained(func(a, b datum.Value) bool { return a == b })
	not := declare("not", 1, 1).performedAs(machine.IsFalse).predicate().means(
		func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
			return datum.Bool(args[0] == datum.False), nil
		},
		func(_ *absdomain.Store, args []absdomain.Value) absdomain.Value {
			return outcomes(args[0].May(False), !args[0].Is(False))
		})
	not.WhenTrue, not.WhenFalse, not.Negates = False, ^False, true
	return []Decl{
		not,
		isOfType("boolean?", Boolean),
		isOfType("symbol?", Symbol),
		isOfType("procedure?", Procedure),
		identity.decides(declare("eq?", 2, 2).performedAs(machine.IsIdentical).folding(Identified).comparing(Procedure), func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
			return datum.Bool(args[0] == args[1]), nil
		}),
		equivalence.decides(declare("eqv?", 2, 2).folding(Identified|Integer|Char).comparing(Procedure), chained(number.Eqv)),
		structuralEquality.decides(declare("equal?", 2, 2).folding(Identified|Integer|Char).comparing(Procedure|Pair|Vector).reading(allData).askingRecords(), chained(Equal)),
		equivalence.decides(declare("boolean=?", 2, unbounded, Boolean), identical),
		equivalence.decides(declare("symbol=?", 2, unbounded, Symbol), identical),
		equivalence.decides(declare("char=?", 1, unbounded, Char).folding(Char), identical),
	}
}

func (same sameness) decides(d Decl, run machine.Func) Decl {
	return d.predicate().means(run, same.eval).assuming(same.assume)
}

func (same sameness) eval(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
	mayHold, mayFail := true, false
	for i, next := range args[1:] {
		mayHold = mayHold && same.mayHold(s, args[i], next)
		mayFail = mayFail || !same.without(s, args[i], next).IsEmpty()
	}
	return outcomes(mayHold, mayFail)
}

func (same sameness) assume(s *absdomain.Store, args []absdomain.Value, outcome bool) {
	if len(args) != 2 {
		return
	}
	if a, b := args[0], args[1]; outcome {
		args[0], args[1] = same.common(s, a, b), same.common(s, b, a)
	} else {
		args[0], args[1] = same.without(s, a, b), same.without(s, b, a)
	}
}

// isOneValue reports whether any two values of v are the same.
func (same sameness) isOneValue(s *absdomain.Store, v absdomain.Value) bool {
	if n, ok := v.Int(); ok {
		return -same.largest <= n && n <= same.largest
	}
	if v.Is(singletons) {
		return bits.OnesCount32(uint32(v.Types())) == 1
	}
	return v.Is(Symbol|Char) && s.OneConstant(v) != nil
}

// common returns the part of a that may be the same as something in b.
func (same sameness) common(s *absdomain.Store, a, b absdomain.Value) absdomain.Value {
	shared := same.identical(s, a, b)
	if same.byContents&Pair == 0 || !shared.May(Pair) {
		return shared
	}
	return pairsWhere(s, shared, func(pair absdomain.Value) bool { return mayBeEqual(s, pair, b, maxEqualDepth) })
}

// mayHold reports whether common is not empty. It stops at the first pair that may be equal.
func (same sameness) mayHold(s *absdomain.Store, a, b absdomain.Value) bool {
	shared := same.identical(s, a, b)
	if same.byContents&Pair == 0 || !shared.Is(Pair) || shared.Open() != 0 {
		return !shared.IsEmpty()
	}
	return slices.ContainsFunc(s.Objects(shared), func(o absdomain.Object) bool { return mayBeEqual(s, s.ValueOf(o), b, maxEqualDepth) })
}

// identical is common without a look inside pairs.
func (same sameness) identical(s *absdomain.Store, a, b absdomain.Value) absdomain.Value {
	met := s.Meet(a, b)
	both := a.Types() & b.Types()
	if both&same.byContents != 0 {
		return s.Join(met, s.Only(a, both&same.byContents))
	}
	if both&shareable == 0 {
		return met
	}
	shared := s.Only(a, both&shareable)
	if s.Covers(met, shared) {
		return met
	}
	var partners absdomain.Types
	for _, o := range s.Objects(b) {
		if mayBeShared(s, o) {
			partners |= s.TypeOf(o)
		}
	}
	return s.Join(met, s.Filter(s.Only(shared, partners), func(o absdomain.Object) bool { return mayBeShared(s, o) }))
}

// mayBeShared reports whether o may be a literal or empty.
func mayBeShared(s *absdomain.Store, o absdomain.Object) bool {
	shape := s.ShapeOf(o)
	neverEmpty := shape.Type == Pair || HasFixedLength(shape) && shape.Fields > 0
	return !neverEmpty || s.Site(o) == nil
}

// without returns the part of a that may differ from something in b.
func (same sameness) without(s *absdomain.Store, a, b absdomain.Value) absdomain.Value {
	switch {
	case same.byContents&Pair != 0 && b.Is(Pair):
		return pairsWhere(s, a, func(pair absdomain.Value) bool { return !mustBeEqual(s, pair, b, maxEqualDepth) })
	case !same.isOneValue(s, b):
		return a
	case b.Is(singletons):
		return s.Only(a, ^b.Types())
	}
	return s.Exclude(a, b)
}
