package prim

import (
	"strings"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/dialect"
)

var (
	_ dialect.Vectors = Language{}
	_ dialect.Roles   = Language{}
)

// Elements implements dialect.Vectors.
func (Language) Elements(s *absdomain.Store, v absdomain.Value) absdomain.Value {
	return VectorElements(s, v)
}

// Slots implements dialect.Vectors.
func (Language) Slots(s *absdomain.Store, v absdomain.Value) []absdomain.Value {
	length, known := VectorLength(s, v).Int()
	if !known || length > maxFixedSlots {
		return nil
	}
	slots := make([]absdomain.Value, length)
	for i := range slots {
		slots[i] = loadSlots(s, v, exactly(i))
	}
	return slots
}

// Length implements dialect.Vectors.
func (Language) Length(s *absdomain.Store, v absdomain.Value) absdomain.Value {
	return s.Join(VectorLength(s, v), BytevectorLength(s, v))
}

// PrimitiveRole implements dialect.Roles.
func (Language) PrimitiveRole(call *cps.Call) dialect.Role {
	switch call.Prim.Name {
	case "%abort":
		return dialect.Aborts
	case "%contract":
		return dialect.ChecksContract
	case "%fail":
		if message, ok := call.Args[0].(*cps.Literal); ok && strings.Contains(message.Text, "breaks its contract") {
			return dialect.Narrows
		}
	case "/", "quotient", "remainder", "modulo", "floor-quotient", "floor-remainder", "truncate-quotient", "truncate-remainder":
		return dialect.Divides
	case "%stdin", "%stdout", "%stderr":
		return dialect.StandardPort
	case "%record-ref", "%record-set!":
		return dialect.ChecksTag
	case "vector-ref", "vector-set!", "string-ref", "string-set!", "bytevector-u8-ref", "bytevector-u8-set!":
		return dialect.IndexesElement
	}
	return dialect.Ordinary
}

// LibraryRole implements dialect.Roles.
func (Language) LibraryRole(clause *cps.Lambda) dialect.Role {
	switch clause.Name {
	case "with-exception-handler":
		return dialect.Protects
	case "%guard":
		return dialect.Plumbing
	case "%wind-to":
		return dialect.Rewinds
	case "list-ref", "list-set!":
		return dialect.IndexesList
	case "list-tail":
		return dialect.DropsFromList
	}
	return dialect.Ordinary
}
