// Package prim declares Scheme's primitives, each once, and its abstract domain.
// The machine, the analysis, the passes and the emitter all read this table.
package prim

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
	"github.com/schemeflow/schemeflow/internal/language/vocabulary"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
)

// A Decl is all that is known of one primitive. The table fills in ID, Results
// and the argument checks that Needs implies. A name that starts with % is
// visible only to the library and to derived syntax. Nothing else follows from
// a name, and how a target spells it is in that target's own table.
type Decl struct {
	cps.Prim
	absdomain.Primitive
	// Run is the concrete meaning. The operands have passed Needs.
	Run machine.Func
	// WritesSlots, if set, returns which slots of its first operand a call that has
	// succeeded has written, from first up to end. Without it, any may have changed.
	WritesSlots func(args []datum.Value) (first, end int)
	// Intrinsic lets the machine do without Run for common operands.
	Intrinsic machine.Intrinsic

	// Role says how findings speak of it, and Meaning what the optimiser's
	// reasoning about bounds may take it for.
	Role    vocabulary.Role
	Meaning Meaning
	// Form says that a back end writes it as syntax of the target, not as a call.
	Form Form
	// Traits is what a program that uses it is able to do.
	Traits traits.Set
	// Cost says how it counts against Host.MaxData, beyond its result.
	Cost Cost

	// Predicate says that it returns only #t or #f.
	Predicate bool
	// ChangesFiles says that it creates, writes or deletes a file, which no macro may.
	ChangesFiles bool
	// Regroupable says that a compiler may combine three or more operands in
	// another order, which would round flonums differently.
	Regroupable bool
	// Sealed says that its record type has no subtypes, so that a target need not look for any.
	Sealed bool
	// RevealsOperands says that it gives the program the operands of calls that have failed.
	RevealsOperands bool
	// AsksRecords says that on Chez Scheme it calls a record type's own equality or hash function.
	AsksRecords bool
	// LengthMayChange says that unknown code may shorten its sequence, so that no
	// earlier test of an index holds for it.
	LengthMayChange bool
	// Representation is the kind of number that it is specialised to, if any.
	Representation Representation

	// Makes is the one type of its result given at least one operand, if that is a new object.
	Makes absdomain.Types
	// Compares is the types of operand in which it may compare procedures by identity.
	Compares absdomain.Types
	// Folds is the types of literal on which it gives the same answer on every
	// target, when all its operands have the same one of them. Transcendental
	// functions differ in their last bit, and mixed arithmetic in what it makes
	// of an exact zero.
	Folds absdomain.Types
}

// A Meaning is an operation on integers or sequences that the optimiser reasons about.
type Meaning uint8

// The meanings.
const (
	NoMeaning Meaning = iota
	Sum
	Difference
	IsEqual
	IsLess
	IsLessOrEqual
	IsGreater
	IsGreaterOrEqual
	IsZero
	// LengthOf returns the length of a sequence.
	LengthOf
	// MakeOfLength returns a sequence as long as its first operand says.
	MakeOfLength
	// ElementAccess reads or writes the element that its second operand selects.
	ElementAccess
)

// A Form is an operation that targets have syntax for.
type Form uint8

// The forms.
const (
	PlainCall Form = iota
	MakeCell
	CellRef
	CellSet
	CheckDefined
	MakeRecord
	TestRecord
	RecordRef
	RecordSet
	// The next six are for the records of R6RS.
	MakeRecordType
	ConditionType
	MakeInstance
	TestInstance
	InstanceRef
	InstanceSet
	// Description only says what code outside the program may do, and cannot be built.
	Description
	// HostCode is a procedure whose operands are its source, in the target's own syntax.
	HostCode
)

// A Representation is how a target holds a number.
type Representation uint8

// The representations.
const (
	AnyNumber Representation = iota
	// Fixnums says that the operands are fixnums, as is a result that is no boolean.
	Fixnums
	// Flonums says the same of flonums.
	Flonums
	// BetweenRepresentations says that it tests for one of them, or converts.
	BetweenRepresentations
)

// A Cost is data that a primitive makes and that the size of its result does not show.
type Cost uint8

// The costs.
const (
	CostsResult Cost = iota
	// CostsOutput says that it copies its first operand to a port.
	CostsOutput
	// CostsList says that its result is a list of new pairs.
	CostsList
)
