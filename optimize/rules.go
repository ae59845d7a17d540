package optimize

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// Rules is what a language tells the passes beyond its [cps.Prim] values. Every
// field may be left out, at the price of the rewrites that need it.
//
// The calls that a rule is shown have only variables, globals and literals as
// arguments. A rule must not change them. Where it returns a replacement, that is
// nil for none, one such argument, or a tree of new primitive calls without
// continuations. Each call in the tree may fail, as far as its Proven allows.
type Rules struct {
	// LowLevel says that the target's compiler repeats loop bodies by itself, but
	// cannot inline into the very large functions that it is given. The passes
	// then inline more, and neither peel nor unroll.
	LowLevel bool
	// InlinesRecursion says that the target's compiler inlines a recursive procedure
	// into itself, but not one that has been peeled. The passes then do not peel.
	InlinesRecursion bool

	// Truth returns the outcome of a test on a literal.
	Truth func(*cps.Literal) bool
	// Not is the primitive that turns a test's outcome round.
	Not *cps.Prim
	// Identical tests whether its two operands are one object.
	Identical *cps.Prim
	// List makes of its operands the list that a rest parameter would hold.
	List *cps.Prim
	// Never takes no operand and never returns. It marks where code has been
	// found unreachable, so that a target need not go on from there.
	Never *cps.Prim
	// MakeCell (value), CellRef (cell) and CellSet (cell, value) are the
	// primitives of assigned variables. Give all three or none.
	MakeCell, CellRef, CellSet *cps.Prim

	// Primitive returns the primitive that a call of a native global with n
	// operands amounts to, or nil.
	Primitive func(g *cps.Global, n int) *cps.Prim
	// PrefersNative reports whether the target's own procedure is faster than
	// anything that the passes can make of this one from the library.
	PrefersNative func(g *cps.Global) bool
	// PassesContinuation reports whether g is call/cc: it calls its one operand
	// with a procedure that returns from that call.
	PassesContinuation func(g *cps.Global) bool

	// Searches describes g, if it is like memq: it looks for its first operand among the
	// elements of its second. Otherwise it returns nil.
	Searches func(g *cps.Global) *Search

	// Compares returns, for a primitive of two operands that can tell procedures
	// apart, Procedure and the types that it looks inside. For any other it is 0.
	Compares func(*cps.Prim) absdomain.Types

	// Reduce returns a replacement for a primitive call, as by folding constants.
	// Definition gives the primitive call that made an argument, or nil. Reduce
	// is applied to what it returns, so it must come to an end.
	Reduce func(call *cps.Call, definition func(cps.Expr) *cps.Call) cps.Expr
	// Forward returns the argument or literal that load is sure to return without
	// failing, or nil. Store either made load's first operand or wrote to it, and
	// nothing that load reads has been written since.
	Forward func(store, load *cps.Call) cps.Expr

	// Constant returns the literal that is all of v, or nil. Integers and the
	// store's constants need no rule.
	Constant func(v absdomain.Value) *cps.Literal
	// Specialise returns a cheaper replacement for a primitive call. Obstacle is
	// the operand whose value rules out a cheaper one still, or -1.
	Specialise func(site Site) (replacement cps.Expr, obstacle int)
	// Meaning says what a primitive does with exact integers, and Length gives
	// the lengths of those objects of v that have one. Give both or neither.
	Meaning func(*cps.Prim) Meaning
	Length  func(s *absdomain.Store, v absdomain.Value) absdomain.Value
	// Guesses lists the kinds of number for which a loop is worth a second version.
	// Where the evidence is for several, the last is taken. It needs Specialise and Meaning.
	Guesses []Guess
}

// A Search is a procedure that gives the rest of a list, from the first element that
// is the same as a value.
type Search struct {
	// Same compares the value with an element, and Rest drops a list's first element.
	Same, Rest *cps.Prim
	// Missing is the result if there is no such element. Found stands for any other in a test.
	Missing, Found *cps.Literal
}

// A Guess is a kind of number on which Specialise can do better than on any number.
type Guess struct {
	// Value gives its types and its range.
	Value absdomain.Value
	// Tests returns new calls, on atoms and without continuations, that are all true
	// only if x is of this kind. None may fail once those before it are true.
	Tests func(x cps.Expr) []*cps.Call
}

// A Site is a primitive call with what the analysis knows of it.
type Site struct {
	Call     *cps.Call
	Operands []absdomain.Value
	Result   absdomain.Value
	Store    *absdomain.Store
}

// A Meaning is the part that a primitive plays in proofs about indices.
type Meaning uint8

// The meanings. Those of arithmetic hold for two exact integers, and never wrap round.
const (
	NoMeaning Meaning = iota
	Sum
	Difference
	Equal
	Less
	LessOrEqual
	Greater
	GreaterOrEqual
	// Zero tests whether its one operand is 0.
	Zero
	// Length returns the length of its operand, which never changes.
	Length
	// Make returns a new object whose length is the first operand.
	Make
	// Access passes [cps.CheckIndex] just when its second operand is at least 0
	// and below the length of its first.
	Access
)
