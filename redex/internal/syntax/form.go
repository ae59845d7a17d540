// Package syntax holds the text of Redex forms after their host code has been
// taken out, and the scopes of their pattern variables.
package syntax

import (
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/redex/internal/fault"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A Kind is the shape of a Form.
type Kind uint8

// The kinds of form.
const (
	List    Kind = iota
	Atom         // a symbol, keyword or constant
	Unquote      // host code that gives a term
	Splice       // host code that gives a list of terms
)

// A Form is a pattern, a template or a part of a definition, as written.
type Form struct {
	Kind  Kind
	Pos   cps.Pos
	Atom  *term.Term
	Items []*Form
	// Escape numbers the host code of an Unquote or a Splice within its Env.
	Escape int
	// Mentions lists the symbols in that code.
	Mentions []string
}

// Of returns the form that spells t, placed at pos.
func Of(t *term.Term, pos cps.Pos) *Form {
	if !t.IsList() {
		return &Form{Kind: Atom, Pos: pos, Atom: t}
	}
	list := &Form{Pos: pos}
	for _, item := range t.Items() {
		list.Items = append(list.Items, Of(item, pos))
	}
	return list
}

// Symbol returns a symbol at f's place.
func (f *Form) Symbol(name string) *Form { return Of(term.Symbol(name), f.Pos) }

// List returns a list at f's place.
func (f *Form) List(items ...*Form) *Form { return &Form{Pos: f.Pos, Items: items} }

// Name returns the name of a symbol or keyword, and "" for any other form.
func (f *Form) Name() string {
	if f.Kind != Atom {
		return ""
	}
	return f.Atom.Name()
}

// Head returns the Name of a list's first item.
func (f *Form) Head() string {
	if len(f.Items) == 0 {
		return ""
	}
	return f.Items[0].Name()
}

// IsKeyword reports whether f is written like #:mode.
func (f *Form) IsKeyword() bool { return strings.HasPrefix(f.Name(), "#:") }

// IsEllipsis reports whether f is an ellipsis, named or not.
func (f *Form) IsEllipsis() bool { return f.Name() == "..." || strings.HasPrefix(f.Name(), "..._") }

// Operands returns all but the head of a list that must have as many as usage shows.
func (f *Form) Operands(usage ...string) []*Form {
	if len(f.Items) != len(usage)+1 {
		f.Reject("expected (%s %s)", f.Head(), strings.Join(usage, " "))
	}
	return f.Items[1:]
}

// Reject raises a complaint about f.
func (f *Form) Reject(format string, args ...any) { fault.Raisef(f.Pos, format, args...) }

func (f *Form) String() string {
	switch f.Kind {
	case Atom:
		if f.IsKeyword() {
			return f.Name()
		}
		return f.Atom.String()
	case Unquote:
		return ",…"
	case Splice:
		return ",@…"
	}
	parts := make([]string, len(f.Items))
	for i, item := range f.Items {
		parts[i] = item.String()
	}
	return "(" + strings.Join(parts, " ") + ")"
}
