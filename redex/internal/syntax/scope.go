package syntax

import (
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A Var is a pattern variable. Its value is in slot Slot of a Frame: a term,
// inside Depth levels of lists.
type Var struct {
	Name        string
	Slot, Depth int
	// Yields says that a later pattern of its rule binds the name anew, and does not compare with it.
	Yields bool
}

// A Scope is an immutable set of pattern variables. The nil Scope is empty.
type Scope struct {
	outer *Scope
	last  Var
	size  int
	owner Owner
}

// An Owner is what the variables of a scope belong to, where that changes the
// meaning of the terms in it.
type Owner interface{ OwnsScopes() }

// OwnedBy returns s with an owner, which the scopes made from it have too.
func (s *Scope) OwnedBy(owner Owner) *Scope { return &Scope{outer: s, size: s.Size(), owner: owner} }

// Owner returns the innermost owner, or nil.
func (s *Scope) Owner() Owner {
	if s == nil {
		return nil
	}
	return s.owner
}

// Size returns the number of slots that a Frame for s needs.
func (s *Scope) Size() int {
	if s == nil {
		return 0
	}
	return s.size
}

// With returns s and v, which hides any other variable of its name.
func (s *Scope) With(v Var) *Scope { return &Scope{s, v, max(s.Size(), v.Slot+1), s.Owner()} }

// Bind returns s and a variable in a new slot.
func (s *Scope) Bind(name string, depth int) *Scope {
	return s.With(Var{Name: name, Slot: s.Size(), Depth: depth})
}

// Without returns s with no variable of that name. Its slot stays.
func (s *Scope) Without(name string) *Scope {
	if _, ok := s.Lookup(name); !ok {
		return s
	}
	return s.With(Var{Name: name, Slot: hidden})
}

const hidden = -1

// Lookup finds a variable by name.
func (s *Scope) Lookup(name string) (Var, bool) {
	for ; s != nil && name != ""; s = s.outer {
		if s.last.Name == name {
			return s.last, s.last.Slot != hidden
		}
	}
	return Var{}, false
}

// Code runs an escape, which sees the scope's variables in values. It must
// neither keep nor change values.
type Code func(escape int, scope *Scope, values []*term.Term) *term.Term

// A Frame holds the values of pattern variables during one use of a rule.
type Frame struct {
	Values []*term.Term
	Code   Code
}

// An Env is what a form closes over: the pattern variables of the forms around
// it, and its own host code.
type Env struct {
	Scope *Scope
	Frame
}

// NewFrame returns a frame for a scope that extends e's.
func (e *Env) NewFrame(scope *Scope) Frame {
	values := make([]*term.Term, scope.Size())
	copy(values, e.Values)
	return Frame{values, e.Code}
}

// Clone returns a frame that later matches leave alone.
func (f *Frame) Clone() Frame { return Frame{slices.Clone(f.Values), f.Code} }
