package expand

import (
	"context"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/xref"
)

// A Record is what an editor needs to know of an expansion: the meaning of each
// identifier (this file), and enough about each top-level form to expand it again
// after an edit (revise.go). An expander without one keeps none of that.
type Record struct {
	mentions []mention
	seen     map[mentionKey]bool
	// symbols has what the source defines, except for local variables.
	symbols   map[Binding]xref.Symbol
	bodies    map[cps.Pos]*xref.Scope
	scopes    map[scopeState]*xref.Scope
	topLevels map[*Env]*xref.Scope
	revisions
}

// A mention is an occurrence whose symbol, if it has a binding, is looked up last:
// a global may be used before it is defined.
type mention struct {
	xref.Occurrence
	binding Binding
}

// A mentionKey is the same for all the expansions of an identifier in a template.
type mentionKey struct {
	pos, def cps.Pos
	spelling datum.Symbol
	binding  Binding
}

// A scopeState is a scope at one moment, since that of a body grows as it is scanned.
type scopeState struct {
	scope  *Scope
	newest *lexical
	size   int
}

type recordKey struct{}

// WithRecord returns a context that asks a front end to keep a record of each
// expansion, and to leave the last in *latest.
func WithRecord(ctx context.Context, latest **Record) context.Context {
	return context.WithValue(ctx, recordKey{}, latest)
}

// NewRecord returns an empty record if the context asks for one, and otherwise nil.
func NewRecord(ctx context.Context) *Record {
	latest, _ := ctx.Value(recordKey{}).(**Record)
	if latest == nil {
		return nil
	}
	*latest = &Record{
		seen: map[mentionKey]bool{}, symbols: map[Binding]xref.Symbol{}, bodies: map[cps.Pos]*xref.Scope{},
		scopes: map[scopeState]*xref.Scope{}, topLevels: map[*Env]*xref.Scope{}, revisions: newRevisions(),
	}
	return *latest
}

// Mention notes that an identifier of an import or an export names a binding.
// With binds, it gives the binding another name.
func (x *Expander) Mention(id *Syntax, binding Binding, binds bool) {
	if x.record != nil && binding != nil {
		x.record.mention(nil, id, binding, binds)
	}
}

// noteUseOf notes an identifier that refers to a binding.
func (s *Scope) noteUseOf(id *Syntax, binding Binding) {
	if r := s.x.record; r != nil && !s.env.Library {
		r.mention(s, id, binding, false)
		r.noteGlobal(s, id, binding)
	}
}

// noteBinder notes an identifier that binds. The first to name a binding defines it.
func (s *Scope) noteBinder(id *Syntax, binding Binding) {
	if r := s.x.record; r != nil && !s.env.Library && !id.Generated {
		if _, known := r.symbols[binding]; !known && localOf(binding) == nil && !isBuiltIn(binding) {
			r.symbols[binding] = xref.Symbol{Name: id.Name(), Kind: kindOf(binding), Def: id.Pos}
		}
		r.mention(nil, id, binding, true)
	}
}

// noteBody notes that s is the scope inside the form at pos.
func (s *Scope) noteBody(pos cps.Pos) {
	if r := s.x.record; r != nil && !s.env.Library {
		r.bodies[pos] = r.scope(s)
	}
}

func (r *Record) mention(s *Scope, id *Syntax, binding Binding, binds bool) {
	if id.Generated || !id.Pos.IsValid() {
		return
	}
	m := mention{Occurrence: xref.Occurrence{Pos: id.Pos, Spelling: id.Name(), Binds: binds}, binding: binding}
	if localOf(binding) != nil {
		m.Symbol, m.binding = r.symbol(binding, m.Spelling), nil
	}
	key := mentionKey{pos: id.Pos, def: m.Symbol.Def, spelling: id.Symbol(), binding: m.binding}
	if r.seen[key] {
		return
	}
	if _, isPlain := id.Value.(datum.Symbol); isPlain && s != nil {
		m.Scope = r.scope(s)
	}
	r.seen[key], r.mentions = true, append(r.mentions, m)
}

// localOf returns the place and the name of a local variable or a pattern variable, or nil.
func localOf(binding Binding) *core.Var {
	switch binding := binding.(type) {
	case *Variable:
		return binding.Local
	case *patternBinding:
		return &core.Var{Site: core.Site{Pos: binding.id.Pos, Written: !binding.id.Generated}, Name: binding.id.Name()}
	}
	return nil
}

// isBuiltIn tells the language's own procedures and macros, which a form may give another name.
func isBuiltIn(binding Binding) bool {
	switch binding := binding.(type) {
	case *Variable:
		return binding.Global.Builtin
	case *Macro:
		return binding.Env != nil && binding.Env.Library
	}
	return false
}

func kindOf(binding Binding) xref.Kind {
	switch binding.(type) {
	case *Variable:
		return xref.Global
	case *Module:
		return xref.Module
	}
	return xref.Syntax
}

func (r *Record) symbol(binding Binding, spelling string) xref.Symbol {
	if local := localOf(binding); local != nil {
		return xref.Symbol{Name: local.Name, Kind: xref.Local, Def: local.Pos}
	}
	if defined, ok := r.symbols[binding]; ok {
		return defined
	}
	return xref.Symbol{Name: spelling, Kind: kindOf(binding)}
}

// scope returns the names that the source can use in s. Those of a top level are
// filled in by Finish.
func (r *Record) scope(s *Scope) *xref.Scope {
	if s.parent == nil && s.rib == nil {
		if r.topLevels[s.env] == nil {
			r.topLevels[s.env] = &xref.Scope{}
		}
		return r.topLevels[s.env]
	}
	if s.parent == nil { // the top level, entered again inside a module
		return r.scope(s.rib)
	}
	state := scopeState{s, s.bound, len(s.table)}
	if known := r.scopes[state]; known != nil {
		return known
	}
	made := &xref.Scope{Parent: r.scope(s.parent)}
	add := func(key datum.Value, binding Binding) {
		if name, isPlain := key.(datum.Symbol); isPlain {
			made.Names = append(made.Names, xref.Name{Spelling: name.Name(), Symbol: r.symbol(binding, name.Name())})
		}
	}
	for bound := s.bound; bound != nil; bound = bound.sibling {
		add(bound.name, bound.binding)
	}
	if s.host != nil {
		for key, binding := range s.table {
			add(key, binding)
		}
	}
	if len(made.Names) == 0 {
		made = made.Parent
	}
	r.scopes[state] = made
	return made
}

// Finish fills in the names of each top level, once the program is expanded.
// Builtins gives those that an environment has though it may not have met them.
func (r *Record) Finish(builtins func(*Env) []string) {
	for env, scope := range r.topLevels {
		for name, binding := range env.All() {
			symbol := r.symbol(binding, name.Name())
			if v, ok := binding.(*Variable); !ok || !v.Global.External || symbol.Def.IsValid() {
				scope.Names = append(scope.Names, xref.Name{Spelling: name.Name(), Symbol: symbol})
			}
		}
		for _, name := range builtins(env) {
			scope.Names = append(scope.Names, xref.Name{Spelling: name, Symbol: xref.Symbol{Name: name}})
		}
	}
}

// Index returns the cross-reference. Move gives the present place of what was read
// earlier, or false if an edit has replaced it, and the record then forgets it.
func (r *Record) Index(move func(cps.Pos) (cps.Pos, bool)) *xref.Index {
	index := &xref.Index{Move: move, Occurrences: make([]xref.Occurrence, 0, len(r.mentions)), Bodies: make(map[cps.Pos]*xref.Scope, len(r.bodies))}
	r.mentions = slices.DeleteFunc(r.mentions, func(m mention) bool {
		o := m.Occurrence
		if m.binding != nil {
			o.Symbol = r.symbol(m.binding, o.Spelling)
		}
		var isKept, isDefKept bool
		o.Pos, isKept = move(o.Pos)
		if o.Symbol.Def, isDefKept = move(o.Symbol.Def); isKept && isDefKept {
			index.Occurrences = append(index.Occurrences, o)
			return false
		}
		delete(r.seen, mentionKey{pos: m.Pos, def: m.Symbol.Def, spelling: datum.Intern(m.Spelling), binding: m.binding})
		return true
	})
	for pos, scope := range r.bodies {
		if now, isKept := move(pos); isKept {
			index.Bodies[now] = scope
		} else {
			delete(r.bodies, pos)
		}
	}
	clear(r.scopes)
	return index
}
