package pattern

import (
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A Language is a grammar, with its binding forms.
type Language struct {
	Name string
	// NonTerminals lists those that the grammar names.
	NonTerminals []*NonTerminal

	byName   map[string]*NonTerminal
	literals term.Set
	binders  []*bindingForm
	renamed  *int // how many fresh names the model has made
	complete bool

	page     *term.Page // the page of the latest non-terminal
	count    int
	contexts map[[2]*NonTerminal]*NonTerminal // of compatible closures, by outer and target
	unbuilt  [][2]*NonTerminal
	root     *place // of the term decomposed last: the next rule will want it too
}

// A NonTerminal is a set of terms.
type NonTerminal struct {
	// Names holds the name and its aliases.
	Names       []string
	Productions []*Production

	page      *term.Page
	bit       uint64
	holdsHole bool
	composes  bool // a production is an in-hole
}

// A Production is one alternative of a non-terminal.
type Production struct {
	*Pattern
	Env  *syntax.Env
	form *syntax.Form
}

// A Base is a language that another includes, with a prefix on its non-terminals.
type Base struct {
	Language *Language
	Prefix   string
}

// Define makes a language from the clauses of define-language, on top of any
// bases. The counter numbers fresh names, and is shared by a model's languages.
func Define(name string, bases []Base, clauses []*syntax.Form, env *syntax.Env, counter *int) *Language {
	l := &Language{Name: name, byName: map[string]*NonTerminal{}, renamed: counter}
	for _, base := range bases {
		l.include(base)
	}
	grammar, binding := clauses, []*syntax.Form(nil)
	if i := slices.IndexFunc(clauses, func(f *syntax.Form) bool { return f.Name() == "#:binding-forms" }); i >= 0 {
		grammar, binding = clauses[:i], clauses[i+1:]
	}
	defined := map[*NonTerminal]bool{}
	for _, clause := range grammar {
		l.declare(clause, env, defined)
	}
	l.binders = append(parseBindingForms(binding), l.binders...)
	l.compileProductions()
	for _, binder := range l.binders {
		binder.compile(l)
	}
	return l
}

func (l *Language) newNonTerminal(names ...string) *NonTerminal {
	if l.count%64 == 0 {
		l.page = &term.Page{}
	}
	nt := &NonTerminal{Names: names, page: l.page, bit: 1 << (l.count % 64)}
	l.count++
	return nt
}

// nonTerminal finds or adds the non-terminal that has one of these names.
func (l *Language) nonTerminal(names []string) *NonTerminal {
	var nt *NonTerminal
	if i := slices.IndexFunc(names, func(name string) bool { return l.byName[name] != nil }); i >= 0 {
		nt = l.byName[names[i]]
	} else {
		nt = l.newNonTerminal()
		l.NonTerminals = append(l.NonTerminals, nt)
	}
	for _, name := range names {
		if l.byName[name] == nil {
			l.byName[name], nt.Names = nt, append(nt.Names, name)
		}
	}
	return nt
}

// include copies a base's productions as text, so that the non-terminals in
// them take their meaning from l.
func (l *Language) include(base Base) {
	for _, old := range base.Language.NonTerminals {
		names := make([]string, len(old.Names))
		for i, name := range old.Names {
			names[i] = base.Prefix + name
		}
		nt := l.nonTerminal(names)
		for _, p := range old.Productions {
			nt.Productions = append(nt.Productions, &Production{form: base.rename(p.form), Env: p.Env})
		}
	}
	for _, binder := range base.Language.binders {
		l.binders = append(l.binders, &bindingForm{form: base.rename(binder.form), exports: base.rename(binder.exports)})
	}
}

func (b Base) rename(form *syntax.Form) *syntax.Form {
	if b.Prefix == "" || form == nil {
		return form
	}
	if stem, _, _ := strings.Cut(form.Name(), "_"); b.Language.byName[stem] != nil {
		return form.Symbol(b.Prefix + form.Name())
	}
	renamed := *form
	renamed.Items = make([]*syntax.Form, len(form.Items))
	for i, item := range form.Items {
		renamed.Items[i] = b.rename(item)
	}
	return &renamed
}

func (l *Language) declare(clause *syntax.Form, env *syntax.Env, defined map[*NonTerminal]bool) {
	if len(clause.Items) < 2 {
		clause.Reject("expected a non-terminal and its productions, found %s", clause)
	}
	heads, forms := clause.Items[:1], clause.Items[1:]
	if i := slices.IndexFunc(clause.Items, func(f *syntax.Form) bool { return f.Name() == "::=" }); i > 0 {
		heads, forms = clause.Items[:i], clause.Items[i+1:]
	} else if len(heads[0].Items) > 0 {
		heads = heads[0].Items
	}
	var names []string
	for i, symbol := range symbols(heads) {
		name := symbol.Name()
		if strings.Contains(name, "_") || name == "hole" || l.byName[name] == nil && l.nodeFor(name) != nil {
			heads[i].Reject("%s cannot name a non-terminal", name)
		}
		if defined[l.byName[name]] {
			heads[i].Reject("the non-terminal %s is defined twice", name)
		}
		names = append(names, name)
	}
	if len(forms) == 0 {
		clause.Reject("the non-terminal %s has no production", names[0])
	}
	nt := l.nonTerminal(names)
	defined[nt] = true
	inherited := nt.Productions
	nt.Productions = nil
	for _, form := range forms {
		switch {
		case form.Name() != "....":
			nt.Productions = append(nt.Productions, &Production{form: form, Env: env})
		case inherited == nil:
			form.Reject("%s has no earlier productions for .... to stand for", names[0])
		default:
			nt.Productions = append(nt.Productions, inherited...)
		}
	}
}

func (l *Language) compileProductions() {
	for _, nt := range l.NonTerminals {
		for _, p := range nt.Productions {
			p.Pattern = l.Compile(p.form, Options{Scope: p.Env.Scope, Grammar: true})
			p.Root.Walk(func(n *Node) {
				nt.composes = nt.composes || n.Kind == InHole
				n.opens = false // membership does not depend on the names of binders
				if n.Kind == Literal && n.Literal.IsSymbol() {
					l.literals.Add(n.Literal)
				}
			})
		}
	}
	l.complete = true
	l.buildContexts()
	for _, nt := range l.NonTerminals {
		rejectCycle(nt, nil)
	}
}

// markContexts works out which non-terminals are contexts.
func markContexts(nts []*NonTerminal) {
	for changed := true; changed; {
		changed = false
		for _, nt := range nts {
			for _, p := range nt.Productions {
				p.Root.Walk((*Node).classify)
				if p.Root.holdsHole && !nt.holdsHole {
					nt.holdsHole, changed = true, true
				}
			}
		}
	}
}

// rejectCycle refuses a non-terminal that leads to itself without consuming anything.
func rejectCycle(nt *NonTerminal, path []*NonTerminal) {
	path = append(path, nt)
	for _, p := range nt.Productions {
		n := p.Root
		for n.Kind == Name || n.Kind == SideCondition || n.Kind == HideHole {
			n = n.Sub
		}
		if n.Kind != Ref {
			continue
		}
		if slices.Contains(path, n.NonTerminal) {
			n.Form.Reject("the non-terminal %s is defined as itself", n.NonTerminal.Names[0])
		}
		rejectCycle(n.NonTerminal, path)
	}
}

// Lookup returns the non-terminal that form names.
func (l *Language) Lookup(form *syntax.Form) *NonTerminal {
	nt := l.byName[form.Name()]
	if nt == nil {
		form.Reject("%s is not a non-terminal of %s", form, l.Name)
	}
	return nt
}

// Literals returns the symbols that the grammar mentions.
func (l *Language) Literals() []*term.Term { return l.literals.Terms() }

// IsLiteral reports whether t is one of the Literals.
func (l *Language) IsLiteral(t *term.Term) bool { return l.literals.Find(t) >= 0 }

// Has reports whether t is a term of the non-terminal. The term remembers.
func (nt *NonTerminal) Has(t *term.Term) bool {
	memo := t.Memo(nt.page)
	if memo.Known&nt.bit == 0 {
		nt.parse(t, memo)
	}
	return memo.Yes&nt.bit != 0
}

func (nt *NonTerminal) parse(t *term.Term, memo *term.Memo) {
	for _, p := range nt.Productions {
		if p.Root.Fits(t) && (p.shapeOnly || nt.matchesFully(p, t, memo)) {
			memo.Yes |= nt.bit
			break
		}
	}
	memo.Known |= nt.bit
}

func (nt *NonTerminal) matchesFully(p *Production, t *term.Term, memo *term.Memo) bool {
	// Through an empty context, in-hole may ask the same question again.
	memo.Known |= nt.bit
	defer func() { memo.Known &^= nt.bit }()
	return p.Accepts(t, p.Env)
}
