package prim

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
)

// The analysis and the passes assume three things that Chez Scheme does not
// promise. Its code can shorten a string or a bytevector, make an immutable
// sequence, and give a record type an equality or a hash function of its own. A
// program that meets such code gets a guarded twin of each primitive that rests
// on one of the assumptions.

// guardedCollection qualifies the name of a twin.
const guardedCollection = "guarded"

// Guarded returns the twin of d, or d if it needs none.
func (d *Decl) Guarded() *Decl {
	if !d.needsGuard() {
		return d
	}
	return Lookup(qualified.Name(guardedCollection, d.Name))
}

// Unguarded returns the name of the primitive that a twin stands for. It returns any other name as it is.
func Unguarded(name string) string {
	if collection, original := qualified.Split(name); collection == guardedCollection {
		return original
	}
	return name
}

func (d *Decl) needsGuard() bool {
	return d.MinArgs == d.MaxArgs && (d.trustsLength() || d.writesSequence() || d.AsksRecords)
}

func (d *Decl) trustsLength() bool {
	return (d.Meaning == LengthOf || d.Meaning == ElementAccess) && d.Need(0)&(String|Bytevector) != 0
}

func (d *Decl) writesSequence() bool { return d.Writes&(Slots|Chars|Bytes) != 0 }

func guardedDecls(tables ...declTable) [][]Decl {
	var twins []Decl
	for _, t := range tables {
		for _, d := range t.byID {
			if d.needsGuard() {
				twins = append(twins, d.twin())
			}
		}
	}
	return [][]Decl{twins}
}

func (d *Decl) twin() Decl {
	twin := *d
	// The abstract length of an object that has escaped is any length already.
	if twin.LengthMayChange = d.trustsLength(); twin.LengthMayChange && d.Meaning == LengthOf {
		twin = twin.reading(Chars | Bytes)
	}
	if d.writesSequence() {
		twin = twin.failing(cps.CheckOther)
		twin.Eval = func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
			if args[0].Open() != 0 { // the program's own objects are all mutable
				s.Fail(cps.CheckOther)
			}
			return d.Eval(s, args)
		}
	}
	if d.AsksRecords {
		twin = twin.with(cps.Interacts | cps.RunsUnknown)
	}
	return twin
}
