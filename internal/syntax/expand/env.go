package expand

import (
	"iter"

	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
)

// An Env is a top-level environment. The zero Env is empty.
type Env struct {
	// Fallback, if set, gives the binding of a name that is neither defined nor
	// bound here, or nil. What it finds is remembered.
	Fallback func(name datum.Symbol) Binding
	// Rescue, if set, may give a meaning to a variable that is used but would
	// otherwise be unbound. Unlike Fallback, it is not asked about a name that is defined.
	Rescue func(id *Syntax) *Variable
	// Splice, if set, is offered each top-level expression that is no use of syntax,
	// with its operator if that is a bound variable. It reports whether it has scanned
	// forms in the call's place.
	Splice func(b *Body, operator *Variable, call *Syntax) bool
	// ForSyntax is where the transformers of procedural macros are evaluated.
	// If it is nil, that is this environment.
	ForSyntax *Env
	// Library and Opaque mark the procedures made here. Library code is not Written.
	Library, Opaque bool
	// R6RS says that its code is in Chez Scheme's dialect. Script says that it
	// means what it would if each form were run before the next is read.
	R6RS, Script bool
	// Exports holds what export forms among its definitions have named.
	Exports []Export

	symbols map[datum.Symbol]*entry
	aliases map[*alias]*entry
	// scanned counts the items so far, and serves as the time. Items are expanded
	// only after all have been scanned, so a name keeps its earlier meanings. asOf
	// is the time of the item being expanded, and formStart that of the latest form.
	scanned, asOf, formStart int
}

type entry struct {
	binding  Binding
	defined  bool // here, rather than bound or found by Fallback
	since    int
	previous *entry
}

// Bind gives a name a meaning, as an import does.
func (e *Env) Bind(name datum.Symbol, binding Binding) { e.put(name, &entry{binding: binding}) }

// Lookup returns the meaning of a name, or nil.
func (e *Env) Lookup(name datum.Symbol) Binding { return e.current(e.entry(name)) }

// Defined returns the meaning that a definition here gave a name, or nil.
func (e *Env) Defined(name datum.Symbol) Binding {
	if found := e.symbols[name]; found != nil && found.defined {
		return found.binding
	}
	return nil
}

// All yields the names met so far, in no order, with their meanings.
func (e *Env) All() iter.Seq2[datum.Symbol, Binding] {
	return func(yield func(datum.Symbol, Binding) bool) {
		for name, found := range e.symbols {
			if !yield(name, found.binding) {
				return
			}
		}
	}
}

func (e *Env) entry(name datum.Value) *entry {
	name = keyOf(name)
	symbol, ok := name.(datum.Symbol)
	if !ok {
		return e.aliases[name.(*alias)]
	}
	found := e.symbols[symbol]
	if found == nil && e.Fallback != nil {
		if binding := e.Fallback(symbol); binding != nil {
			found = &entry{binding: binding}
			e.put(symbol, found)
		}
	}
	return found
}

func (e *Env) current(found *entry) Binding {
	if found == nil {
		return nil
	}
	for found.previous != nil && e.isLater(found.since) {
		found = found.previous
	}
	return found.binding
}

// isLater reports whether a time comes after the item that is being expanded.
func (e *Env) isLater(since int) bool { return e.asOf > 0 && since >= e.asOf }

func (e *Env) put(name datum.Value, found *entry) {
	if e.symbols == nil {
		e.symbols, e.aliases = map[datum.Symbol]*entry{}, map[*alias]*entry{}
	}
	name = bindableKey(name)
	if symbol, ok := name.(datum.Symbol); ok {
		e.symbols[symbol] = found
	} else {
		e.aliases[name.(*alias)] = found
	}
}

func (e *Env) defineSyntax(name datum.Value, binding Binding) {
	e.put(name, &entry{binding: binding, defined: true, since: e.scanned, previous: e.entry(name)})
}

// defineVariable reports whether this is the variable's first definition. It
// hides what the name would otherwise mean from earlier forms too, as they may
// call it later. In a Script, earlier forms keep the meaning that they had.
func (e *Env) defineVariable(id *Syntax, site core.Site) (v *Variable, first bool) {
	old := e.entry(id.Value)
	var hidden *Variable
	if old != nil {
		hidden, _ = old.binding.(*Variable)
	}
	if hidden != nil && hidden.home == e && !hidden.meta {
		first = hidden.Global.External
		if first {
			hidden.Global.Site = site
		}
		hidden.Global.External, old.defined = false, true
		hidden.Global.Assigned = hidden.Global.Assigned || !first
		hidden.Inline = nil
		return hidden, first
	}
	v = &Variable{Global: &core.Global{Site: site, Name: variableName(id)}, home: e}
	if hidden != nil && (hidden.Global.Prim == nil || hidden.Global.Define != nil) {
		v.Global.Shadows = hidden.Global
	}
	defined := &entry{binding: v, defined: true, since: e.scanned}
	switch {
	case old != nil && e.Script:
		defined.previous, defined.since = old, e.formStart
	case old != nil && old.defined:
		defined.previous = old
	}
	e.put(id.Value, defined)
	return v, true
}

// Adopt makes a variable that already has its value one of this environment's
// own, which a definition assigns rather than hides.
func (e *Env) Adopt(name datum.Symbol, g *core.Global) {
	e.put(name, &entry{binding: &Variable{Global: g, home: e}, defined: true})
}
