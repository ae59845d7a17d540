// Package xref is the cross-reference of a program: what each identifier of the
// source means, once hygiene and imports have had their say. The expander fills it
// in for an editor. It is plain data, and does not change once it is made.
package xref

import (
	"iter"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// A Kind says what a name is bound to.
type Kind uint8

// The kinds of symbol.
const (
	Global Kind = iota
	Local
	Syntax
	Module
)

// A Symbol is what a name means. The copies of a binding that a macro makes are
// one symbol, since they are one in the source.
type Symbol struct {
	Name string
	Kind Kind
	// Def is the identifier that binds it. A name that is built in or unbound has none.
	Def cps.Pos
}

// An Occurrence is an identifier with its meaning. One that a macro has made up,
// such as make-point, has the place of the identifier that it was made from.
type Occurrence struct {
	Pos cps.Pos
	// Spelling differs from the symbol's name if an import or an export has renamed it.
	Spelling string
	Symbol   Symbol
	// Binds says that it gives the symbol this spelling, rather than using it.
	Binds bool
	// Scope is nil in a macro's template.
	Scope *Scope
}

// A Scope holds the names that one form binds or, without a Parent, a top level.
type Scope struct {
	Parent *Scope
	Names  []Name
}

// A Name is a symbol as some scope spells it.
type Name struct {
	Spelling string
	Symbol   Symbol
}

// An Index is the cross-reference of one program.
type Index struct {
	// Occurrences is in no order.
	Occurrences []Occurrence
	// Bodies gives the scope inside each lambda, let and the like, by the form's place.
	Bodies map[cps.Pos]*Scope
	// Move brings a place up to date. Scopes are shared between the versions of a
	// program, so theirs are as they were first read.
	Move func(cps.Pos) (cps.Pos, bool)
}

// Visible yields the names in a scope, innermost first, without those that are hidden.
func (x *Index) Visible(s *Scope) iter.Seq[Name] {
	return func(yield func(Name) bool) {
		seen := map[string]bool{}
		for scope := s; scope != nil; scope = scope.Parent {
			for _, name := range scope.Names {
				if seen[name.Spelling] {
					continue
				}
				seen[name.Spelling] = true
				if name.Symbol.Def, _ = x.Move(name.Symbol.Def); !yield(name) {
					return
				}
			}
		}
	}
}

// Lookup returns what a spelling means in a scope.
func (x *Index) Lookup(s *Scope, spelling string) (Symbol, bool) {
	for ; s != nil; s = s.Parent {
		for _, name := range s.Names {
			if name.Spelling == spelling {
				name.Symbol.Def, _ = x.Move(name.Symbol.Def)
				return name.Symbol, true
			}
		}
	}
	return Symbol{}, false
}

// Depth returns how many scopes out from s a spelling is bound. If it is not, that is past the last.
func (*Index) Depth(s *Scope, spelling string) (depth int) {
	for ; s != nil && !slices.ContainsFunc(s.Names, func(name Name) bool { return name.Spelling == spelling }); s = s.Parent {
		depth++
	}
	return depth
}

// TopLevel returns the outermost scope around s.
func (s *Scope) TopLevel() *Scope {
	for s.Parent != nil {
		s = s.Parent
	}
	return s
}

// Unmoved is the Move of a program that has not been edited.
func Unmoved(pos cps.Pos) (cps.Pos, bool) { return pos, true }
