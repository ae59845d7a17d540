package pattern

import (
	"slices"
	"strconv"
	"strings"

	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// Equivalent reports whether two terms differ at most in the names of binders.
func (l *Language) Equivalent(a, b *term.Term) bool {
	return term.Equal(a, b) ||
		l.binders != nil && a.IsList() && a.Size() == b.Size() && term.Equal(l.Canonical(a), l.Canonical(b))
}

// Canonical returns a term that equivalent terms share.
func (l *Language) Canonical(t *term.Term) *term.Term {
	if l.binders == nil {
		return t
	}
	count := 0
	numbered := func(*term.Term) *term.Term {
		count++
		return term.Symbol("«" + strconv.Itoa(count) + "»")
	}
	return renamer{l, numbered, true}.rename(t, nil)
}

// Substitute replaces the free occurrences of variables in t, all at once,
// capturing nothing.
func (l *Language) Substitute(t *term.Term, variables, replacements []*term.Term) *term.Term {
	env := make(renaming, len(variables))
	for i := range variables {
		env[i] = replacement{variables[i], replacements[i]}
	}
	return renamer{l, l.freshen, true}.rename(t, env)
}

// open gives fresh names to the binders of t itself, if it is a binding form.
func (l *Language) open(t *term.Term) *term.Term {
	if l.binderOf(t) == nil {
		return t
	}
	_, build := renamer{l, l.freshen, false}.prepare(t, reference, true)
	return build(nil)
}

func (l *Language) freshen(binder *term.Term) *term.Term {
	stem, _, _ := strings.Cut(binder.Name(), "«")
	*l.renamed++
	return term.Symbol(stem + "«" + strconv.Itoa(*l.renamed-1) + "»")
}

// A renaming maps variables to terms. Later entries hide earlier ones.
type renaming []replacement

type replacement struct{ from, to *term.Term }

// A role says what a symbol is at some position of a term.
type role uint8

const (
	reference role = iota
	keptBinder
	renamedBinder
)

// A builder finishes a term once the binders around it have their names.
type builder func(env renaming) *term.Term

type renamer struct {
	language *Language
	newName  func(binder *term.Term) *term.Term
	all      bool // rename every binder, not only the outermost form's
}

func (r renamer) rename(t *term.Term, env renaming) *term.Term {
	if t.IsSymbol() {
		for _, entry := range slices.Backward(env) {
			if term.Equal(entry.from, t) {
				return entry.to
			}
		}
	}
	if r.language.binderOf(t) == nil {
		return t.Map(func(_ int, item *term.Term) *term.Term { return r.rename(item, env) })
	}
	_, build := r.prepare(t, reference, r.all)
	return build(env)
}

// prepare names the binders that t exports. It is a pass of its own because a
// part of a form may see binders that come after it. If t is a binding form,
// renames says whether the binders that it keeps to itself get new names.
func (r renamer) prepare(t *term.Term, as role, renames bool) (renaming, builder) {
	if t.IsSymbol() && as != reference {
		to := t
		if as == renamedBinder {
			to = r.newName(t)
		}
		return renaming{{t, to}}, func(renaming) *term.Term { return to }
	}
	form := r.language.binderOf(t)
	if form == nil {
		return nil, func(env renaming) *term.Term { return r.rename(t, env) }
	}
	use := formUse{renamer: r, form: form, exportsAs: as, renames: renames}
	names := &formScope{}
	build := use.prepare(form.root, t, names)
	return names.binders(form.exports), build
}

// A formUse is one term, read as a binding form.
type formUse struct {
	renamer
	form      *bindingForm
	exportsAs role
	renames   bool
}

func (u formUse) roleOf(name string) role {
	imported := slices.Contains(u.form.imported, name)
	switch {
	case slices.Contains(u.form.exported, name):
		if imported {
			return max(u.exportsAs, keptBinder)
		}
		return u.exportsAs
	case imported && u.renames:
		return renamedBinder
	case imported:
		return keptBinder
	}
	return reference
}

func (u formUse) prepare(p *part, t *term.Term, names *formScope) builder {
	var build builder
	switch {
	case p.isList:
		build = u.prepareList(p, t, names)
	case p.name == "":
		return func(renaming) *term.Term { return t }
	case u.roleOf(p.name) == reference:
		build = func(env renaming) *term.Term { return u.rename(t, env) }
	default:
		var exports renaming
		exports, build = u.renamer.prepare(t, u.roleOf(p.name), u.all)
		names.define(p.name, exports)
	}
	if p.refersTo == nil {
		return build
	}
	return func(env renaming) *term.Term { return build(slices.Concat(env, names.binders(p.refersTo))) }
}

func (u formUse) prepareList(list *part, t *term.Term, names *formScope) builder {
	terms := t.Items()
	var builders []builder
	for _, p := range list.parts {
		if !p.repeats {
			builders = append(builders, u.prepare(p, terms[len(builders)], names))
			continue
		}
		rounds := make([]*formScope, len(terms)-len(list.parts)+1)
		for i := range rounds {
			rounds[i] = &formScope{outer: names}
			build := u.prepare(p, terms[len(builders)], rounds[i])
			builders = append(builders, seeEarlier(build, p.chain, rounds[:i]))
		}
		names.repeats = append(names.repeats, rounds)
		if p.chain != nil {
			var rest renaming
			for _, round := range slices.Backward(rounds) {
				round.define(p.chain[0].Name(), rest)
				rest = round.binders(p.chain[2])
			}
			names.define(p.chain[0].Name(), rest)
		}
	}
	return func(env renaming) *term.Term {
		return t.Map(func(i int, _ *term.Term) *term.Term { return builders[i](env) })
	}
}

// seeEarlier lets an element of a #:...bind see the binders of those before it.
func seeEarlier(build builder, chain []*syntax.Form, earlier []*formScope) builder {
	if chain == nil {
		return build
	}
	return func(env renaming) *term.Term {
		for _, round := range earlier {
			env = slices.Concat(env, round.binders(chain[1]))
		}
		return build(env)
	}
}

// A formScope holds the binders under the names of a form, or of one round of
// a repetition in it.
type formScope struct {
	outer   *formScope
	exports map[string]renaming
	repeats [][]*formScope
}

func (s *formScope) define(name string, exports renaming) {
	if s.exports == nil {
		s.exports = map[string]renaming{}
	}
	s.exports[name] = exports
}

func (s *formScope) has(name string) bool {
	_, ok := s.exports[name]
	return ok || s.roundsOf(name) != nil
}

func (s *formScope) roundsOf(name string) []*formScope {
	for _, rounds := range s.repeats {
		if slices.ContainsFunc(rounds, func(round *formScope) bool { return round.has(name) }) {
			return rounds
		}
	}
	return nil
}

// binders evaluates a beta. In a shadow, earlier binders hide later ones.
func (s *formScope) binders(beta *syntax.Form) renaming {
	if beta == nil {
		return nil
	}
	if beta.Kind != syntax.List {
		for ; s != nil; s = s.outer {
			if exports, ok := s.exports[beta.Name()]; ok {
				return exports
			}
		}
		return nil
	}
	var all renaming
	for i, item := range beta.Items {
		rounds := []*formScope{s}
		if i+1 < len(beta.Items) && beta.Items[i+1].IsEllipsis() {
			rounds = s.roundsFor(item)
		}
		for _, round := range rounds {
			all = slices.Concat(round.binders(item), all)
		}
	}
	return all
}

// roundsFor returns the rounds of the repetition that a repeated beta speaks of.
func (s *formScope) roundsFor(beta *syntax.Form) []*formScope {
	for ; s != nil; s = s.outer {
		for _, name := range namesIn(beta) {
			if rounds := s.roundsOf(name); rounds != nil {
				return rounds
			}
		}
	}
	return nil
}
