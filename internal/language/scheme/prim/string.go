package prim

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
)

func runesOf(v datum.Value) []rune { return v.(*datum.String).Runes }

func textOf(v datum.Value) string { return string(runesOf(v)) }

func stringDecls() []Decl {
	substring := func(name string, minArgs int) Decl {
		return declare(name, minArgs, 3, String, Integer).indexing().reading(Chars).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				part, err := span(runesOf(args[0]), args[1:])
				return &datum.String{Runes: slices.Clone(part)}, err
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return provided(!checkSpan(s, anyLength(), args[1:]).IsEmpty(), String)
			})
	}
	return []Decl{
		isOfType("string?", String),
		substring("substring", 2),
		substring("string-copy", 1),
		declare("string", 0, unbounded, Char).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) { return stringOfChars(args), nil },
			anyOf(String)),
		declare("make-string", 1, 2, Integer, Char).knownAs(MakeOfLength).failing(cps.CheckOther).narrowing().allocating().means(runMakeString,
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return provided(checkSize(s, &args[0]), String)
			}),
		declare("string-length", 1, 1, String).knownAs(LengthOf).means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				return datum.Fixnum(len(runesOf(args[0]))), nil
			}, alwaysGives(anyLength())),
		declare("string-ref", 2, 2, String, Integer).accessingElement().reading(Chars).means(runStringRef,
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return provided(checkIndex(s, &args[1], anyLength()), Char)
			}),
		declare("string-set!", 3, 3, String, Integer, Char).accessingElement().writing(Chars).means(runStringSet,
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return provided(checkIndex(s, &args[1], anyLength()), Unspecified)
			}),
		declare("string-append", 0, unbounded, String).reading(Chars).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				joined, err := concatenated(args, runesOf)
				return &datum.String{Runes: joined}, err
			}, anyOf(String)),
		declare("string-copy!", 3, 5, String, Integer, String, Integer).indexing().reading(Chars).writing(Chars).means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				return copyInto(runesOf(args[0]), runesOf(args[2]), args)
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return checkCopyInto(s, anyLength(), anyLength(), args)
			}),
		declare("string-fill!", 2, 4, String, Char, Integer).indexing().writing(Chars).means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				return fillSpan(runesOf(args[0]), runeOf(args[1]), args[2:])
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return provided(!checkSpan(s, anyLength(), args[2:]).IsEmpty(), Unspecified)
			}),
	}
}

func runMakeString(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
	size, err := sizeOf(args[0])
	if err != nil {
		return nil, err
	}
	filler := ' '
	if len(args) > 1 {
		filler = runeOf(args[1])
	}
	return &datum.String{Runes: slices.Repeat([]rune{filler}, size)}, nil
}

func runStringRef(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
	runes := runesOf(args[0])
	if i, ok := within(args[1], 0, len(runes)-1); ok {
		return datum.Char(runes[i]), nil
	}
	return nil, noSuchElement(args, len(runes))
}

func runStringSet(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
	runes := runesOf(args[0])
	if i, ok := within(args[1], 0, len(runes)-1); ok {
		runes[i] = runeOf(args[2])
		return datum.Unspecified, nil
	}
	return nil, noSuchElement(args, len(runes))
}

// stringOfChars returns nil if an item is no character.
func stringOfChars(items []datum.Value) *datum.String {
	made := &datum.String{Runes: make([]rune, len(items))}
	for i, item := range items {
		char, ok := item.(datum.Char)
		if !ok {
			return nil
		}
		made.Runes[i] = rune(char)
	}
	return made
}

// stringConversionDecls declares the conversions between strings and other data.
func stringConversionDecls() []Decl {
	return []Decl{
		declare("symbol->string", 1, 1, Symbol).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				return datum.NewString(args[0].(datum.Symbol).Name()), nil
			}, anyOf(String)),
		declare("string->symbol", 1, 1, String).enabling(traits.HasOddData).reading(Chars).means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				return datum.Intern(textOf(args[0])), nil
			},
			anyOf(Symbol)),
		declare("string->list", 1, 3, String, Integer).costing(CostsList).indexing().reading(Chars).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				chars, err := charsInSpan(args)
				return datum.List(chars...), err
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return newListOf(s, absdomain.Of(Char), checkSpan(s, anyLength(), args[1:]))
			}),
		declare("string->vector", 1, 3, String, Integer).indexing().reading(Chars).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				chars, err := charsInSpan(args)
				return &datum.Vector{Items: chars}, err
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return newVector(s, checkSpan(s, anyLength(), args[1:]), absdomain.Of(Char))
			}),
		declare("list->string", 1, 1, Null|Pair).reading(Cars|Cdrs).allocating().means(runListToString,
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				var elements absdomain.Value
				length := checkList(s, args[0], &elements)
				return checkChars(s, length, elements)
			}),
		declare("vector->string", 1, 3, Vector, Integer).indexing().reading(Slots).allocating().means(runVectorToString,
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return checkChars(s, checkSpan(s, VectorLength(s, args[0]), args[1:]), VectorElements(s, args[0]))
			}),
	}
}

func charsInSpan(args []datum.Value) ([]datum.Value, error) {
	part, err := span(runesOf(args[0]), args[1:])
	chars := make([]datum.Value, len(part))
	for i, r := range part {
		chars[i] = datum.Char(r)
	}
	return chars, err
}

func runListToString(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
	items, proper := datum.Items(args[0])
	if made := stringOfChars(items); proper && made != nil {
		return made, nil
	}
	return nil, machine.WrongType(0, "a list of characters", args[0])
}

func runVectorToString(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
	part, err := span(slotsOf(args[0]), args[1:])
	if made := stringOfChars(part); made != nil {
		return made, err
	}
	return nil, machine.WrongType(0, "a vector of characters", args[0])
}

// checkChars returns the string made of the elements of a first operand.
func checkChars(s *absdomain.Store, length, elements absdomain.Value) absdomain.Value {
	if !elements.Is(Char) {
		s.Fail(cps.CheckArg(0))
	}
	shortest, _ := length.Range()
	return provided(!length.IsEmpty() && (shortest == 0 || elements.May(Char)), String)
}
