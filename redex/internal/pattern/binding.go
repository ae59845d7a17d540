package pattern

import (
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A bindingForm says which parts of a term are binders, and where they are seen.
// It speaks of binders in "betas": a name, nothing, or (shadow beta ...).
type bindingForm struct {
	form    *syntax.Form
	exports *syntax.Form // a beta, or nil

	shape              *Node
	root               *part
	imported, exported []string // the names that betas mention
}

// A part is a node of a binding form.
type part struct {
	name     string // of a pattern variable
	isList   bool
	parts    []*part
	refersTo *syntax.Form // a beta, or nil
	repeats  bool
	// chain is the (NAME IMPORTS EXPORTS) of #:...bind, a repetition in which
	// each element sees those before it.
	chain []*syntax.Form
}

func parseBindingForms(forms []*syntax.Form) []*bindingForm {
	var binders []*bindingForm
	for i := 0; i < len(forms); i++ {
		if forms[i].Kind != syntax.List {
			forms[i].Reject("expected a binding form, found %s", forms[i])
		}
		binder := &bindingForm{form: forms[i]}
		if i+2 < len(forms) && forms[i+1].Name() == "#:exports" {
			binder.exports = forms[i+2]
			i += 2
		}
		binders = append(binders, binder)
	}
	return binders
}

func (b *bindingForm) compile(l *Language) {
	var plain *syntax.Form
	var defined []string
	b.root, plain = b.parse(l, b.form, &defined)
	b.shape = l.Compile(plain, Options{Grammar: true}).Root
	b.exported = namesIn(b.exports)
	for _, name := range slices.Concat(b.imported, b.exported) {
		if !slices.Contains(defined, name) {
			b.form.Reject("the binding form has no %s to refer to", name)
		}
	}
}

// parse returns the part that form describes, and form as an ordinary pattern.
func (b *bindingForm) parse(l *Language, form *syntax.Form, defined *[]string) (*part, *syntax.Form) {
	if form.Kind != syntax.List {
		if vars := l.Compile(form, Options{}).Vars; len(vars) == 1 {
			*defined = append(*defined, vars[0].Name)
			return &part{name: vars[0].Name}, form
		}
		return &part{}, form
	}
	list, plain := &part{isList: true}, form.List()
	repeats := 0
	for i := 0; i < len(form.Items); i++ {
		item := form.Items[i]
		if !item.IsKeyword() && !item.IsEllipsis() {
			p, stripped := b.parse(l, item, defined)
			list.parts, plain.Items = append(list.parts, p), append(plain.Items, stripped)
			continue
		}
		if len(list.parts) == 0 || item.IsKeyword() && i+1 == len(form.Items) {
			item.Reject("%s is out of place in a binding form", item)
		}
		last := list.parts[len(list.parts)-1]
		switch {
		case item.Name() == "#:refers-to":
			i++
			last.refersTo = form.Items[i]
			b.imported = append(b.imported, namesIn(last.refersTo)...)
			continue
		case item.Name() == "#:...bind" && len(form.Items[i+1].Items) == 3:
			i++
			last.chain = form.Items[i].Items
			*defined = append(*defined, last.chain[0].Name())
			b.imported = append(b.imported, namesIn(form.Items[i])...)
		case item.IsKeyword():
			item.Reject("expected #:refers-to BINDERS or #:...bind (NAME BINDERS BINDERS)")
		}
		last.repeats, plain.Items = true, append(plain.Items, item.Symbol("..."))
		if repeats++; repeats > 1 {
			item.Reject("a list in a binding form can have only one ellipsis")
		}
	}
	return list, plain
}

func namesIn(beta *syntax.Form) []string {
	if beta == nil {
		return nil
	}
	if name := beta.Name(); name != "" && name != "shadow" && name != "nothing" && name != "..." {
		return []string{name}
	}
	var names []string
	for _, item := range beta.Items {
		names = append(names, namesIn(item)...)
	}
	return names
}

// binderOf returns the binding form that t is, or nil.
func (l *Language) binderOf(t *term.Term) *bindingForm {
	for _, b := range l.binders {
		if b.shape.Fits(t) {
			return b
		}
	}
	return nil
}
