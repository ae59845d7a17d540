package expand

import (
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
)

// A Scope is a place in a program, as far as names are concerned.
//
// Scopes open and close like a stack, and only the innermost gains bindings.
// Each name therefore has a stack of its own bindings, and looking one up does
// not depend on how deeply the program nests.
//
// A module, or a let-syntax that is spliced, breaks that order: it is left and
// entered again while the body around it is expanded. Its scope is a rib, which
// keeps its bindings in a table and lasts as long as that body.
type Scope struct {
	// unboundOperator is that of the outermost call that is being expanded here, if it has no binding.
	unboundOperator *Syntax

	x        *Expander
	env      *Env
	lexicals *lexicals
	parent   *Scope
	bound    *lexical
	// table holds the bindings of a rib, or of a large scope that has been closed.
	table map[datum.Value]Binding
	// rib is the innermost rib that this is, or is in.
	rib *Scope
	// host is set in a rib: it is the scope of the body that holds it.
	host  *Scope
	depth int32 // 0 at the top level; a rib has that of its host
	// phase is 0 in the program, 1 in its transformers, 2 in theirs, and so on.
	phase  int16
	closed bool
}

// lexicals holds the innermost binding of each name in the open scopes.
type lexicals struct {
	symbols map[datum.Symbol]*lexical
	aliases map[*alias]*lexical
	// fluid holds what fluid-let-syntax has put in the place of some bindings.
	fluid map[Binding]Binding
}

type lexical struct {
	name    datum.Value
	binding Binding
	depth   int32
	hidden  *lexical // of the same name
	sibling *lexical // of the same scope
}

func (l *lexicals) innermost(key datum.Value) *lexical {
	if symbol, ok := key.(datum.Symbol); ok {
		return l.symbols[symbol]
	}
	return l.aliases[key.(*alias)]
}

func (l *lexicals) set(key datum.Value, found *lexical) {
	if symbol, ok := key.(datum.Symbol); ok {
		l.symbols[symbol] = found
	} else if found == nil {
		delete(l.aliases, key.(*alias))
	} else {
		l.aliases[key.(*alias)] = found
	}
}

// Env returns the top-level environment around s.
func (s *Scope) Env() *Env { return s.env }

// IsTopLevel reports whether s is outside every lambda and let. Its variables
// are then globals, though a module may hide them.
func (s *Scope) IsTopLevel() bool { return s.depth == 0 }

// Open returns a scope inside s, which must be closed before s is used again.
func (s *Scope) Open() *Scope {
	return &Scope{x: s.x, env: s.env, lexicals: s.lexicals, parent: s, rib: s.rib, depth: s.depth + 1, phase: s.phase}
}

// openRib returns a rib inside s, which needs no closing.
func (s *Scope) openRib() *Scope {
	rib := s.Open()
	rib.depth, rib.rib, rib.host, rib.table = s.depth, rib, s.withoutRibs(), map[datum.Value]Binding{}
	return rib
}

func (s *Scope) withoutRibs() *Scope {
	if s.host != nil {
		return s.host
	}
	return s
}

// Close ends a scope. A template in it can still see what it bound.
func (s *Scope) Close() {
	for bound := s.bound; bound != nil; bound = bound.sibling {
		s.lexicals.set(bound.name, bound.hidden)
	}
	s.closed = true
}

func (s *Scope) bind(id *Syntax, binding Binding) {
	key := bindableKey(RequireIdentifier(id).Value)
	s.noteBinder(id, binding)
	if s.host != nil {
		if old := s.table[key]; old != nil && !sameBinding(old, binding) {
			Fail(id.Pos, "%s is bound twice here", id.Name())
		}
		s.table[key] = binding
		return
	}
	hidden := s.lexicals.innermost(key)
	if hidden != nil && hidden.depth == s.depth {
		if sameBinding(hidden.binding, binding) { // it is imported twice
			return
		}
		Fail(id.Pos, "%s is bound twice here", id.Name())
	}
	s.bound = &lexical{name: key, binding: binding, depth: s.depth, hidden: hidden, sibling: s.bound}
	s.lexicals.set(key, s.bound)
}

// bindableKey returns the key of a name that is about to be bound.
func bindableKey(name datum.Value) datum.Value {
	key := keyOf(name)
	if renamed, ok := key.(*alias); ok {
		renamed.bindable = true
	}
	return key
}

// Declare binds a new local variable in an open scope.
func (s *Scope) Declare(id *Syntax) *Variable {
	v := s.newLocal(id)
	s.bind(id, v)
	return v
}

func (s *Scope) newLocal(id *Syntax) *Variable {
	both := &struct {
		Variable
		local core.Var
	}{local: core.Var{Site: s.Site(id), Name: variableName(id)}}
	both.Local, both.scope = &both.local, s
	return &both.Variable
}

// Site returns the site of the code that a form stands for.
func (s *Scope) Site(form *Syntax) core.Site {
	return core.Site{Pos: form.Pos, Written: !form.Generated && !s.env.Library}
}
