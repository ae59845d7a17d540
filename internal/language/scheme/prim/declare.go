package prim

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
	"github.com/schemeflow/schemeflow/internal/language/vocabulary"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
)

// unbounded is the MaxArgs of a primitive that takes any number of operands.
const unbounded = -1

// unchecked is the entry of Needs for an operand of any type.
const unchecked absdomain.Types = 0

// allData is the state that a walk through any datum reads.
const allData = Cars | Cdrs | Slots | Fields | Chars | Bytes

// An abstractFunc is the type of absdomain.Primitive.Eval.
type abstractFunc = func(s *absdomain.Store, args []absdomain.Value) absdomain.Value

// declare starts a Decl, to which the methods below add one fact each.
func declare(name string, minArgs, maxArgs int, needs ...absdomain.Types) Decl {
	return Decl{
		Prim:      cps.Prim{Name: name, MinArgs: minArgs, MaxArgs: maxArgs},
		Primitive: absdomain.Primitive{Needs: needs},
	}
}

func (d Decl) means(run machine.Func, eval abstractFunc) Decl {
	d.Run, d.Eval = run, eval
	return d
}

func (d Decl) performedAs(intrinsic machine.Intrinsic) Decl {
	d.Intrinsic = intrinsic
	return d
}

func (d Decl) failing(checks cps.Checks) Decl {
	d.Checks |= checks
	return d
}

// indexing declares a bounds check, after which Eval has narrowed the indices.
func (d Decl) indexing() Decl { return d.failing(cps.CheckIndex).narrowing() }

func (d Decl) narrowing() Decl {
	d.Narrows = true
	return d
}

func (d Decl) with(effects cps.Effects) Decl {
	d.Effects |= effects
	return d
}

func (d Decl) allocating() Decl { return d.with(cps.Allocates) }

func (d Decl) reading(regions cps.Regions) Decl {
	d.Reads |= regions
	return d
}

func (d Decl) writing(regions cps.Regions) Decl {
	d.Writes |= regions
	return d
}

func (d Decl) assuming(assume func(*absdomain.Store, []absdomain.Value, bool)) Decl {
	d.Assume = assume
	return d
}

func (d Decl) inRole(role vocabulary.Role) Decl {
	d.Role = role
	return d
}

func (d Decl) knownAs(meaning Meaning) Decl {
	d.Meaning = meaning
	return d
}

// accessingElement declares a bounds-checked read or write of one element.
func (d Decl) accessingElement() Decl {
	return d.indexing().inRole(vocabulary.IndexesElement).knownAs(ElementAccess)
}

func (d Decl) writtenAs(form Form) Decl {
	d.Form = form
	return d
}

func (d Decl) enabling(brought traits.Set) Decl {
	d.Traits |= brought
	return d
}

func (d Decl) costing(cost Cost) Decl {
	d.Cost = cost
	return d
}

func (d Decl) predicate() Decl {
	d.Predicate = true
	return d
}

func (d Decl) changingFiles() Decl {
	d.ChangesFiles = true
	return d
}

func (d Decl) regroupable() Decl {
	d.Regroupable = true
	return d
}

func (d Decl) specialisedTo(r Representation) Decl {
	d.Representation = r
	return d
}

func (d Decl) making(t absdomain.Types) Decl {
	d.Makes = t
	return d.allocating()
}

func (d Decl) comparing(types absdomain.Types) Decl {
	d.Compares = types
	return d
}

func (d Decl) folding(types absdomain.Types) Decl {
	d.Folds = types
	return d
}

// isOfType declares the predicate for some types.
func isOfType(name string, types absdomain.Types) Decl {
	kinds := kindsOf(types)
	d := declare(name, 1, 1).predicate().means(
		func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
			return datum.Bool(kinds.Has(args[0].Kind())), nil
		},
		func(_ *absdomain.Store, args []absdomain.Value) absdomain.Value {
			return outcomes(args[0].May(types), !args[0].Is(types))
		})
	d.WhenTrue, d.WhenFalse = types, ^types
	return d
}

// holdsOfSome declares a predicate that is true of some values of one type.
func holdsOfSome[T datum.Value](name string, t absdomain.Types, holds func(T) bool) Decl {
	d := declare(name, 1, 1).predicate().means(
		func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
			v, ok := args[0].(T)
			return datum.Bool(ok && holds(v)), nil
		},
		func(_ *absdomain.Store, args []absdomain.Value) absdomain.Value {
			return outcomes(args[0].May(t), true)
		})
	d.WhenTrue = t
	return d
}

// outcomes returns the booleans that a predicate may give.
func outcomes(mayBeTrue, mayBeFalse bool) absdomain.Value {
	var types absdomain.Types
	if mayBeTrue {
		types |= True
	}
	if mayBeFalse {
		types |= False
	}
	return absdomain.Of(types)
}

// anyOf is the abstract function of a primitive that returns any value of these
// types, and fails only by its Needs.
func anyOf(types absdomain.Types) abstractFunc { return alwaysGives(absdomain.Of(types)) }

func alwaysGives(result absdomain.Value) abstractFunc {
	return func(*absdomain.Store, []absdomain.Value) absdomain.Value { return result }
}

// orFails adds to an abstract function that it may fail, whatever its operands.
func orFails(eval abstractFunc) abstractFunc {
	return func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
		s.Fail(cps.CheckOther)
		return eval(s, args)
	}
}

// chained is the concrete function of a comparison of each operand with the next.
func chained(holds func(a, b datum.Value) bool) machine.Func {
	return func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
		for i, next := range args[1:] {
			if !holds(args[i], next) {
				return datum.False, nil
			}
		}
		return datum.True, nil
	}
}

func (d Decl) askingRecords() Decl {
	d.AsksRecords = true
	return d
}
