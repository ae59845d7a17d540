package expand

import (
	"errors"
	"maps"
	"slices"

	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/printer"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// This file expands one top-level form again after an edit, and leaves the rest of
// the program as it is. That is right only if the rest would come out the same, so
// the record notes all by which one form's expansion can bear on another's: what it
// defines, which globals it assigns, and which unbound names it is the first to use.
// What a transformer remembers from one use to the next is not seen.

// ErrEntangled says that an edit may bear on other forms, so that the whole
// program must be expanded again. The expander is then of no further use.
var ErrEntangled = errors.New("the edit may change how other forms expand")

type revisions struct {
	units     map[*Syntax]*unit
	effects   map[*Item]*effects
	firstUses map[*Variable]*firstUse
	// assigned lists the globals in the order in which a set! of each was first met.
	assigned []*core.Global
	// item is the one that is being expanded, if any, and isRevising says that this is after an edit.
	item       *Item
	isRevising bool
}

func newRevisions() revisions {
	return revisions{units: map[*Syntax]*unit{}, effects: map[*Item]*effects{}, firstUses: map[*Variable]*firstUse{}}
}

// A unit is a definition, an expression or a macro's use that stands at a top level
// of the source. A form such as begin or module is none, but holds some.
type unit struct {
	scope *Scope
	time  int
	parts []part
	// isBroken says that its latest text has failed to expand, and isRepeated that it was scanned twice.
	isBroken, isRepeated bool
}

// A part is what is left of a unit when macros and begin are gone.
type part struct {
	form *Syntax
	// keyword is that of a definition, and "" for an expression.
	keyword string
	item    *Item
	// name is the key of the variable that it defines.
	name              datum.Value
	isFirstDefinition bool
}

// latest returns the part that is being scanned, or one that nothing keeps.
func (u *unit) latest() *part {
	if len(u.parts) == 0 {
		return &part{}
	}
	return &u.parts[len(u.parts)-1]
}

type effects struct {
	assigned map[*core.Global]bool
	// isEntangled says that it has done something that cannot be taken back.
	isEntangled bool
}

// A firstUse says which item has made a variable of an unbound or unimported name,
// and so has the warning about it.
type firstUse struct {
	item *Item
	name datum.Symbol
	// isShared says that another item uses it too, and isStale that the item has been edited since.
	isShared, isStale bool
}

// Entangle says that the item which is being expanded has an effect that the record
// does not follow, such as reading a file. An edit to it then starts afresh.
func (x *Expander) Entangle() {
	if r := x.record; r != nil && r.item != nil {
		r.effectsOf(r.item).isEntangled = true
	}
}

func (r *Record) effectsOf(item *Item) *effects {
	if r.effects[item] == nil {
		r.effects[item] = &effects{assigned: map[*core.Global]bool{}}
	}
	return r.effects[item]
}

// enter makes an item the one that is being expanded, until the result is called.
func (r *Record) enter(item *Item) (leave func()) {
	outer := r.item
	r.item = item
	return func() { r.item = outer }
}

// itemOf returns the item whose own code is expanded in s. That of a transformer
// is expanded only once, by whichever item needs it first.
func (r *Record) itemOf(s *Scope) *Item {
	if s.phase > 0 {
		return nil
	}
	return r.item
}

func (s *Scope) noteFirstUse(id *Syntax, v *Variable) {
	if r := s.x.record; r != nil {
		r.firstUses[v] = &firstUse{item: r.itemOf(s), name: id.Symbol()}
	}
}

func (s *Scope) noteAssignment(g *core.Global) {
	r := s.x.record
	if r == nil {
		return
	}
	if r.item != nil && !s.env.Library {
		r.effectsOf(r.item).assigned[g] = true
	}
	if !g.Assigned {
		if r.assigned = append(r.assigned, g); r.isRevising {
			s.x.Entangle()
		}
	}
}

// MarkAssignments returns a function that forgets which globals have turned out to be
// assigned from now on. That is for library code, which is expanded anew for each link.
func (r *Record) MarkAssignments() (undo func()) {
	known := len(r.assigned)
	return func() {
		for _, g := range r.assigned[known:] {
			g.Assigned = false
		}
		r.assigned = r.assigned[:known]
	}
}

// noteGlobal keeps the warning about an unbound name at its first use.
func (r *Record) noteGlobal(s *Scope, id *Syntax, binding Binding) {
	v, _ := binding.(*Variable)
	if v == nil || v.Global == nil {
		return
	}
	switch first, item := r.firstUses[v], r.itemOf(s); {
	case first == nil || !v.Global.External && !v.Global.Builtin: // it has been defined since
	case first.item != item:
		first.isShared = true
		if r.isRevising && (item == nil || first.item == nil || first.item.scope.env != item.scope.env || first.item.time > item.time) {
			s.x.Entangle()
		}
	case first.isStale:
		first.isStale, v.Global.Pos = false, id.Pos
		if i := s.x.unboundIndex(v); i >= 0 && s.x.unbound[i].locals != nil {
			s.x.unbound[i].locals = s.localNames()
		}
	}
}

func (x *Expander) unboundIndex(v *Variable) int {
	return slices.IndexFunc(x.unbound, func(u Unbound) bool { return u.Global == v.Global })
}

// scanRecorded is scanExpanded for a top-level form, which it notes as a unit or as a part of one.
func (b *Body) scanRecorded(source *Syntax) {
	s, r := b.scope, b.scope.x.record
	time := s.env.scanned
	form, head := s.expandHead(source)
	keyword := definingKeyword(head)
	if b.unit == nil && (form != source || keyword == "define" || keyword == "" && !s.maySplice(form)) {
		b.unit = &unit{scope: s, time: time, isRepeated: r.units[source] != nil}
		r.units[source] = b.unit
		defer func() { b.unit = nil }()
	}
	if b.unit != nil && keyword != "begin" {
		b.unit.parts = append(b.unit.parts, part{form: form, keyword: keyword})
	}
	b.scanExpanded(form, head)
}

func definingKeyword(head Binding) string {
	if special, ok := head.(*Special); ok && special.Define != nil {
		return special.Name
	}
	return ""
}

// maySplice reports whether Env.Splice may take a call.
func (s *Scope) maySplice(call *Syntax) bool {
	return s.env.Splice != nil && call.Head() == "load"
}

// An Edit is a top-level form as it was expanded, and as it reads now.
type Edit struct{ Old, New *Syntax }

// Edits compares two readings of a file, and returns the forms to revise. It
// reports false if they differ elsewhere too.
func (r *Record) Edits(old, now []*Syntax) (edits []Edit, ok bool) {
	var compare func(old, now *Syntax) bool
	compare = func(old, now *Syntax) bool {
		if u := r.units[old]; u != nil {
			if u.isBroken || !sameSyntax(old, now) {
				edits = append(edits, Edit{old, now})
			}
			return true
		}
		return sameNode(old, now, compare)
	}
	return edits, slices.EqualFunc(old, now, compare)
}

// sameSyntax reports whether two forms are spelled alike. It takes cyclic data to differ.
func sameSyntax(a, b *Syntax) bool { return sameNode(a, b, sameSyntax) }

func sameNode(a, b *Syntax, sameChild func(a, b *Syntax) bool) bool {
	switch {
	case a.Kind != b.Kind || a.Shared || b.Shared || (a.Tail == nil) != (b.Tail == nil):
		return false
	case a.Kind == reader.Identifier:
		return a.Symbol() == b.Symbol()
	case a.Kind == reader.Constant:
		return a.Value.Kind() == b.Value.Kind() && printer.Write(a.Value) == printer.Write(b.Value)
	}
	return slices.EqualFunc(a.Items, b.Items, sameChild) && (a.Tail == nil || sameChild(a.Tail, b.Tail))
}

// Items returns the items of the form that an edit changes.
func (r *Record) Items(edit Edit) (items []*Item) {
	for _, p := range r.units[edit.Old].parts {
		if p.item != nil {
			items = append(items, p.item)
		}
	}
	return items
}

// Revise puts the new form of an edit in the place of the old, whose node it
// overwrites, and tells store of each item's new code. If the new form has an error
// the expander is still good for the next edit, unless that is ErrEntangled.
func (x *Expander) Revise(edit Edit, store func(*Item, core.Form)) error {
	r, u := x.record, x.record.units[edit.Old]
	if u.isRepeated || len(x.unbound) >= maxSuggestions {
		return ErrEntangled
	}
	mutable := len(x.config.Mutable)
	r.isRevising, u.isBroken = true, true
	defer func() { r.isRevising = false }()
	*edit.Old = *edit.New
	var parts []part
	if err := x.withinTopLevel(u.scope, u.time+1, func(s *Scope) { parts = s.appendParts(nil, edit.New) }); err != nil {
		return err
	}
	if len(parts) != len(u.parts) {
		return ErrEntangled
	}
	for i, now := range parts {
		if err := x.revisePart(u, &u.parts[i], now, store); len(x.config.Mutable) != mutable {
			return ErrEntangled
		} else if err != nil {
			return err
		}
	}
	u.isBroken = false
	return nil
}

func (s *Scope) appendParts(parts []part, form *Syntax) []part {
	defer s.x.Enter(form)()
	form, head := s.expandHead(form)
	keyword := definingKeyword(head)
	if keyword != "" {
		s.noteUseOf(RequireList(form)[0], head)
	} else if s.maySplice(form) {
		keyword = "load"
	}
	if keyword != "begin" {
		return append(parts, part{form: form, keyword: keyword})
	}
	for _, inner := range form.Items[1:] {
		parts = s.appendParts(parts, inner)
	}
	return parts
}

func (x *Expander) revisePart(u *unit, old *part, now part, store func(*Item, core.Form)) error {
	item := old.item
	switch {
	case old.keyword != now.keyword:
		return ErrEntangled
	case old.keyword == "define-property" && sameSyntax(old.form, now.form):
		return nil
	case item == nil || old.keyword != "" && old.keyword != "define":
		return ErrEntangled
	case old.keyword == "":
		item.Pos, item.form = now.form.Pos, now.form
	default:
		var name *Syntax
		var fresh *Item
		if err := x.withinTopLevel(u.scope, u.time+1, func(*Scope) { name, fresh = definition(now.form) }); err != nil {
			return err
		}
		// A name that a macro has inserted is another one at each use of the macro.
		if Key(name) != old.name || !old.isFirstDefinition {
			return ErrEntangled
		}
		item.Pos, item.form, item.make, item.isLambda = fresh.Pos, fresh.form, fresh.make, fresh.isLambda
		item.variables[0].Global.Pos = name.Pos
	}
	return x.reviseItem(item, store)
}

func (x *Expander) reviseItem(item *Item, store func(*Item, core.Form)) error {
	r := x.record
	effects := r.effectsOf(item)
	if effects.isEntangled {
		return ErrEntangled
	}
	for v, first := range r.firstUses {
		first.isStale = first.isStale || first.item == item && v.Global.External
	}
	assigned := effects.assigned
	effects.assigned = map[*core.Global]bool{}
	form, err := x.Expand(item)
	assignsTheSame := maps.Equal(assigned, effects.assigned)
	effects.assigned = assigned
	switch {
	case effects.isEntangled || err == nil && !assignsTheSame:
		return ErrEntangled
	case err != nil:
		return err
	}
	for v, first := range r.firstUses {
		if first.item != item || !first.isStale {
			continue
		}
		if first.isShared {
			return ErrEntangled
		}
		i := x.unboundIndex(v)
		x.unbound = slices.Delete(x.unbound, i, i+1)
		delete(v.home.symbols, first.name)
		delete(r.firstUses, v)
	}
	store(item, form)
	return nil
}
