package prim

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
)

func slotsOf(v datum.Value) []datum.Value { return v.(*datum.Vector).Items }

func vectorDecls() []Decl {
	return []Decl{
		isOfType("vector?", Vector),
		declare("vector", 0, unbounded).making(Vector).means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				return datum.NewVector(args), nil
			}, evalVector),
		declare("make-vector", 1, 2, Integer, unchecked).knownAs(MakeOfLength).failing(cps.CheckOther).narrowing().making(Vector).means(runMakeVector, evalMakeVector),
		declare("vector-length", 1, 1, Vector).knownAs(LengthOf).means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				return datum.Fixnum(len(slotsOf(args[0]))), nil
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value { return VectorLength(s, args[0]) }),
		declare("vector-ref", 2, 2, Vector, Integer).performedAs(machine.VectorRef).accessingElement().reading(Slots).
			means(runVectorRef, evalVectorRef),
		declare("vector-set!", 3, 3, Vector, Integer, unchecked).performedAs(machine.VectorSet).enabling(traits.MayHaveCycles).accessingElement().writingSlots(slotAtIndex).
			means(runVectorSet, evalVectorSet),
		declare("vector->list", 1, 3, Vector, Integer).costing(CostsList).indexing().reading(Slots).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				part, err := span(slotsOf(args[0]), args[1:])
				return datum.List(part...), err
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return newListOf(s, VectorElements(s, args[0]), checkSpan(s, VectorLength(s, args[0]), args[1:]))
			}),
		declare("list->vector", 1, 1, Null|Pair).reading(Cars|Cdrs).allocating().
			means(runListToVector, evalListToVector),
		declare("vector-fill!", 2, 4, Vector, unchecked, Integer).enabling(traits.MayHaveCycles).indexing().writingSlots(filledSlots).means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				return fillSpan(slotsOf(args[0]), args[1], args[2:])
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				putSlots(s, args[0], anyLength(), args[1])
				return provided(!checkSpan(s, VectorLength(s, args[0]), args[2:]).IsEmpty(), Unspecified)
			}),
		declare("vector-copy", 1, 3, Vector, Integer).indexing().reading(Slots).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				part, err := span(slotsOf(args[0]), args[1:])
				return &datum.Vector{Items: slices.Clone(part)}, err
			}, evalVectorCopy),
		declare("vector-copy!", 3, 5, Vector, Integer, Vector, Integer).enabling(traits.MayHaveCycles).indexing().reading(Slots).writingSlots(copiedSlots).means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				return copyInto(slotsOf(args[0]), slotsOf(args[2]), args)
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				putSlots(s, args[0], anyLength(), VectorElements(s, args[2]))
				return checkCopyInto(s, VectorLength(s, args[0]), VectorLength(s, args[2]), args)
			}),
		declare("vector-append", 0, unbounded, Vector).reading(Slots).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				items, err := concatenated(args, slotsOf)
				return &datum.Vector{Items: items}, err
			}, evalVectorAppend),
	}
}

func evalVector(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
	shape := vectorShape(int64(len(args)))
	if !HasFixedLength(shape) {
		var elements absdomain.Value
		for _, arg := range args {
			elements = s.Join(elements, arg)
		}
		return newVector(s, exactly(len(args)), elements)
	}
	o := s.New(fixedVectorIndex, shape)
	for i, arg := range args {
		s.Write(o, i, arg)
	}
	return s.ValueOf(o)
}

func runMakeVector(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
	size, err := sizeOf(args[0])
	if err != nil {
		return nil, err
	}
	filler := []datum.Value{datum.Fixnum(0)}
	copy(filler, args[1:])
	return &datum.Vector{Items: slices.Repeat(filler, size)}, nil
}

func evalMakeVector(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
	filler := exactly(0)
	if len(args) > 1 {
		filler = args[1]
	}
	checkSize(s, &args[0])
	return newVector(s, args[0], filler)
}

func runVectorRef(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
	slots := slotsOf(args[0])
	if i, ok := within(args[1], 0, len(slots)-1); ok {
		return slots[i], nil
	}
	return nil, noSuchElement(args, len(slots))
}

func evalVectorRef(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
	if !checkIndex(s, &args[1], VectorLength(s, args[0])) {
		return absdomain.Value{}
	}
	args[0] = longEnough(s, args[0], args[1])
	return loadSlots(s, args[0], args[1])
}

func runVectorSet(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
	slots := slotsOf(args[0])
	if i, ok := within(args[1], 0, len(slots)-1); ok {
		slots[i] = args[2]
		return datum.Unspecified, nil
	}
	return nil, noSuchElement(args, len(slots))
}

func evalVectorSet(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
	if !checkIndex(s, &args[1], VectorLength(s, args[0])) {
		return absdomain.Value{}
	}
	args[0] = longEnough(s, args[0], args[1])
	putSlots(s, args[0], args[1], args[2])
	return absdomain.Of(Unspecified)
}

func runListToVector(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
	items, proper := datum.Items(args[0])
	if !proper {
		return nil, notProper(args[0])
	}
	return &datum.Vector{Items: items}, nil
}

func evalListToVector(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
	var elements absdomain.Value
	length := checkList(s, args[0], &elements)
	return newVector(s, length, elements)
}

func evalVectorCopy(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
	length := checkSpan(s, VectorLength(s, args[0]), args[1:])
	n, known := length.Int()
	if !known || len(args) > 1 || !HasFixedLength(vectorShape(n)) {
		return newVector(s, length, VectorElements(s, args[0]))
	}
	o := s.New(fixedVectorIndex, vectorShape(n))
	for i := range int(n) {
		s.Write(o, i, loadSlots(s, args[0], exactly(i)))
	}
	return s.ValueOf(o)
}

func evalVectorAppend(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
	var elements absdomain.Value
	for _, arg := range args {
		elements = s.Join(elements, VectorElements(s, arg))
	}
	return newVector(s, totalLength(s, args, VectorLength), elements)
}
