package pattern

import (
	"fmt"

	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// Fits reports whether t has n's shape. It ignores names, side conditions and
// in-hole, so it holds of every term that matches, and allocates nothing.
func (n *Node) Fits(t *term.Term) bool {
	switch n.Kind {
	case Literal:
		return term.Equal(n.Literal, t)
	case Atoms:
		return n.Class.Has(t)
	case Ref:
		return n.NonTerminal.Has(t)
	case Hole:
		return t.IsHole()
	case Name, HideHole, SideCondition:
		return n.Sub.Fits(t)
	case List:
		return n.fitsLength(t) && fitItems(n.Items, t.Items(), n.fixed, n.repeats)
	case Shape:
		return n.Shape.Fits(t)
	default:
		return true
	}
}

func (n *Node) fitsLength(t *term.Term) bool {
	length := len(t.Items())
	return t.IsList() && (length == n.fixed || length > n.fixed && n.repeats > 0)
}

// fitItems needs terms to be enough for the fixed items, and no more if none repeats.
func fitItems(items []Item, terms []*term.Term, fixed, repeats int) bool {
	for i := range items {
		item := &items[i]
		if !item.Repeats {
			if !item.Fits(terms[0]) {
				return false
			}
			terms, fixed = terms[1:], fixed-1
			continue
		}
		repeats--
		for ; len(terms) > fixed; terms = terms[1:] {
			if repeats > 0 && fitItems(items[i+1:], terms, fixed, repeats) {
				return true
			}
			if !item.Fits(terms[0]) {
				return false
			}
		}
	}
	return true
}

// Explain says that t does not match p, and which part is to blame if one is.
func (p *Pattern) Explain(t *term.Term) string {
	text := fmt.Sprintf("%s does not match %s", t.Brief(), p)
	if n, part := blame(p.Root, t); part != t {
		text += fmt.Sprintf(", as %s does not match %s", part.Brief(), n.Form)
	}
	return text
}

// blame descends for as long as only one reading of t is plausible.
func blame(n *Node, t *term.Term) (*Node, *term.Term) {
	switch {
	case n.Sub != nil && n.Kind != InHole:
		if inner, part := blame(n.Sub, t); part != t {
			return inner, part
		}
	case n.Kind == Ref:
		if readings := plausible(n, t); len(readings) == 1 {
			if inner, part := blame(readings[0], t); part != t {
				return inner, part
			}
		}
	case n.Kind == List && n.repeats <= 1 && n.fitsLength(t):
		terms, spare := t.Items(), len(t.Items())-n.fixed
		for _, item := range n.Items {
			count := 1
			if item.Repeats {
				count = spare
			}
			for _, part := range terms[:count] {
				if !item.Fits(part) {
					return blame(item.Node, part)
				}
			}
			terms = terms[count:]
		}
	}
	return n, t
}

// plausible returns the list patterns under n that have t's length, preferring
// those that begin with the literal that t begins with.
func plausible(n *Node, t *term.Term) []*Node {
	var keyed, others []*Node
	var visit func(n *Node)
	visit = func(n *Node) {
		switch {
		case n.Kind == Name:
			visit(n.Sub)
		case n.Kind == Ref:
			for _, p := range n.NonTerminal.Productions {
				visit(p.Root)
			}
		case n.Kind != List || !n.fitsLength(t) || len(t.Items()) == 0:
		case n.Items[0].Kind != Literal:
			others = append(others, n)
		case n.Items[0].Fits(t.Items()[0]):
			keyed = append(keyed, n)
		}
	}
	visit(n)
	if keyed != nil {
		return keyed
	}
	return others
}
