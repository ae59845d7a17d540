package prim

import (
	"math"
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
)

func bytesOf(v datum.Value) []byte { return v.(*datum.Bytevector).Bytes }

func bytevectorShape() absdomain.Shape { return absdomain.Shape{Type: Bytevector, Fields: 1} }

// newBytevector makes a bytevector, unless length is empty.
func newBytevector(s *absdomain.Store, length absdomain.Value) absdomain.Value {
	if length.IsEmpty() {
		return length
	}
	o := s.New(0, bytevectorShape())
	s.Write(o, LengthField, length)
	return s.ValueOf(o)
}

// BytevectorLength returns the lengths of the bytevectors in v.
func BytevectorLength(s *absdomain.Store, v absdomain.Value) absdomain.Value {
	return asLength(s.Load(v, Bytevector, LengthField))
}

func anyByte() absdomain.Value { return absdomain.Range(0, math.MaxUint8) }

func byteAt(args []datum.Value, i int) (byte, error) {
	b, ok := within(args[i], 0, math.MaxUint8)
	if !ok {
		return 0, machine.WrongType(i, "a byte", args[i])
	}
	return byte(b), nil
}

// checkByte is the abstract byteAt.
func checkByte(s *absdomain.Store, args []absdomain.Value, i int) bool {
	return checkWithin(s, &args[i], 0, math.MaxUint8, cps.CheckArg(i))
}

func bytevectorDecls() []Decl {
	decls := []Decl{
		isOfType("bytevector?", Bytevector),
		declare("bytevector", 0, unbounded, Integer).narrowing().allocating().means(runBytevector, evalBytevector),
		declare("make-bytevector", 1, 2, Integer).knownAs(MakeOfLength).failing(cps.CheckOther).narrowing().allocating().means(runMakeBytevector,
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				if !checkSize(s, &args[0]) || len(args) > 1 && !checkByte(s, args, 1) {
					return absdomain.Value{}
				}
				return newBytevector(s, args[0])
			}),
		declare("bytevector-length", 1, 1, Bytevector).knownAs(LengthOf).means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				return datum.Fixnum(len(bytesOf(args[0]))), nil
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value { return BytevectorLength(s, args[0]) }),
		declare("bytevector-u8-ref", 2, 2, Bytevector, Integer).accessingElement().reading(Bytes).means(runByteRef,
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				if !checkIndex(s, &args[1], BytevectorLength(s, args[0])) {
					return absdomain.Value{}
				}
				return anyByte()
			}),
		declare("bytevector-u8-set!", 3, 3, Bytevector, Integer).accessingElement().writing(Bytes).means(runByteSet,
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return provided(checkByte(s, args, 2) && checkIndex(s, &args[1], BytevectorLength(s, args[0])), Unspecified)
			}),
		declare("bytevector-copy", 1, 3, Bytevector, Integer).indexing().reading(Bytes).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				part, err := span(bytesOf(args[0]), args[1:])
				return &datum.Bytevector{Bytes: slices.Clone(part)}, err
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return newBytevector(s, checkSpan(s, BytevectorLength(s, args[0]), args[1:]))
			}),
		declare("bytevector-copy!", 3, 5, Bytevector, Integer, Bytevector, Integer).indexing().
			reading(Bytes).writing(Bytes).means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				return copyInto(bytesOf(args[0]), bytesOf(args[2]), args)
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return checkCopyInto(s, BytevectorLength(s, args[0]), BytevectorLength(s, args[2]), args)
			}),
		declare("bytevector-append", 0, unbounded, Bytevector).reading(Bytes).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				joined, err := concatenated(args, bytesOf)
				return &datum.Bytevector{Bytes: joined}, err
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return newBytevector(s, totalLength(s, args, BytevectorLength))
			}),
		declare("utf8->string", 1, 3, Bytevector, Integer).indexing().reading(Bytes).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				part, err := span(bytesOf(args[0]), args[1:])
				return datum.NewString(string(part)), err
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return provided(!checkSpan(s, BytevectorLength(s, args[0]), args[1:]).IsEmpty(), String)
			}),
		declare("string->utf8", 1, 3, String, Integer).indexing().reading(Chars).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				part, err := span(runesOf(args[0]), args[1:])
				return &datum.Bytevector{Bytes: []byte(string(part))}, err
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				if checkSpan(s, anyLength(), args[1:]).IsEmpty() {
					return absdomain.Value{}
				}
				return newBytevector(s, anyLength())
			}),
	}
	for i := range decls {
		decls[i].Traits |= traits.HasOddData // hosts print bytevectors in their own ways
	}
	return decls
}

func runBytevector(_ *machine.Machine, args []datum.Value) (_ datum.Value, err error) {
	made := &datum.Bytevector{Bytes: make([]byte, len(args))}
	for i := 0; i < len(args) && err == nil; i++ {
		made.Bytes[i], err = byteAt(args, i)
	}
	return made, err
}

func evalBytevector(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
	for i := range args {
		if !checkByte(s, args, i) {
			return absdomain.Value{}
		}
	}
	return newBytevector(s, exactly(len(args)))
}

func runMakeBytevector(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
	size, err := sizeOf(args[0])
	var filler byte
	if err == nil && len(args) > 1 {
		filler, err = byteAt(args, 1)
	}
	if err != nil {
		return nil, err
	}
	return &datum.Bytevector{Bytes: slices.Repeat([]byte{filler}, size)}, nil
}

func runByteRef(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
	data := bytesOf(args[0])
	if i, ok := within(args[1], 0, len(data)-1); ok {
		return datum.Fixnum(data[i]), nil
	}
	return nil, noSuchElement(args, len(data))
}

func runByteSet(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
	b, err := byteAt(args, 2)
	if err != nil {
		return nil, err
	}
	data := bytesOf(args[0])
	if i, ok := within(args[1], 0, len(data)-1); ok {
		data[i] = b
		return datum.Unspecified, nil
	}
	return nil, noSuchElement(args, len(data))
}
