package emit

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
)

// An access whose object is proven but whose index is not can still skip the
// tests of the object's type and, where the index is plainly a fixnum, of that.

// indexedAccess returns the access that tests only its index, or nil if call is
// no such access or the target has none.
func (b *builder) indexedAccess(call *cps.Call, operands []*node) *node {
	ofIndex := cps.CheckIndex | cps.CheckArg(1)
	if prim.Of(call.Prim).Meaning != prim.ElementAccess || call.Prim.ChecksFor(len(operands))&^call.Proven&^ofIndex != 0 {
		return nil
	}
	name := "%" + prim.Unguarded(call.Prim.Name) + "/index"
	if !b.names.supports(name, len(operands)) {
		return nil
	}
	if operands[1].isFixnum() {
		name = "%" + prim.Unguarded(call.Prim.Name) + "/range"
	}
	return b.applyAt(b.placeOf(call), name, operands)
}

// testedFirst returns the form of a primitive that stores its place only if it
// fails, or nil if the target has none or there is no place.
func (b *builder) testedFirst(call *cps.Call, operands []*node) *node {
	name := "%" + prim.Unguarded(call.Prim.Name) + "/at"
	// A step of cadr or its like is left to be composed again, and named as written.
	if call.Name != "" || !b.names.supports(name, len(operands)) {
		return nil
	}
	if at := b.placeOf(call); at != (place{}) {
		return b.applyAt(at, name, operands)
	}
	return nil
}

// applyAt applies support code that takes its place after its operands.
func (b *builder) applyAt(at place, name string, operands []*node) *node {
	where := b.constant(&cps.Literal{Kind: cps.Int})
	if at != (place{}) {
		where = b.placeValue(at)
	}
	n := b.applyHost(name, append(operands, where)...)
	n.placesItself = true
	return n
}

func (n *node) isFixnum() bool {
	const small = 1 << 28
	switch n.kind {
	case constant:
		return n.literal.Kind == cps.Int && n.literal.Int > -small && n.literal.Int < small
	case reference:
		return n.variable.fixnum
	}
	return n.fixnum
}

// noteFixnums records which operands of n are fixnums in the code after it.
func (b *builder) noteFixnums(d *prim.Decl, n *node) {
	var operands []*node
	switch {
	case d.Meaning == prim.ElementAccess:
		operands = n.args[2:3]
	case d.Representation == prim.Fixnums:
		operands, n.fixnum = n.args[1:], !d.Predicate
	}
	for _, operand := range operands {
		if v := operand.variable; operand.kind == reference && !v.fixnum && !v.assigned && !v.global {
			v.fixnum, b.fixnums = true, append(b.fixnums, v)
		}
	}
}

// forgetFixnums drops all but the first count of these facts, at the end of a block.
func (b *builder) forgetFixnums(count int) {
	for _, v := range b.fixnums[count:] {
		v.fixnum = false
	}
	b.fixnums = b.fixnums[:count]
}
