package prim

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/dialect"
)

var (
	_ dialect.Vectors = Domain{}
	_ dialect.Roles   = Domain{}
)

// Elements implements dialect.Vectors.
func (Domain) Elements(s *absdomain.Store, v absdomain.Value) absdomain.Value {
	return s.Load(v, Vector, ElementsField)
}

// Slots implements dialect.Vectors. The domain does not keep slots apart.
func (Domain) Slots(*absdomain.Store, absdomain.Value) []absdomain.Value { return nil }

// Length implements dialect.Vectors.
func (Domain) Length(s *absdomain.Store, v absdomain.Value) absdomain.Value {
	return s.Only(s.Load(v, Vector, LengthField), Integer)
}

// PrimitiveRole implements dialect.Roles.
func (Domain) PrimitiveRole(call *cps.Call) dialect.Role {
	switch call.Prim.Name {
	case "%as":
		return dialect.Narrows
	case "%record-ref", "%record-set!":
		return dialect.ChecksTag
	case "vector-ref", "vector-set!", "string-ref", "string-set!":
		return dialect.IndexesElement
	}
	return dialect.Ordinary
}

// LibraryRole implements dialect.Roles.
func (Domain) LibraryRole(*cps.Lambda) dialect.Role { return dialect.Ordinary }
