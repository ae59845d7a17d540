package lsp

import (
	"cmp"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/present/workspace"
	"github.com/schemeflow/schemeflow/internal/syntax/xref"
)

// occurrenceAt returns the identifier at a cursor, in the first program that gives it a meaning.
func (r *request) occurrenceAt(at cursor) (*workspace.Names, xref.Occurrence, bool) {
	for _, names := range r.workspace.Names(at.path) {
		if file := names.File(at.path); file != nil {
			if point, ok := at.in(names.Text(file)); ok {
				if o, ok := names.At(at.path, point); ok {
					return names, o, true
				}
			}
		}
	}
	return nil, xref.Occurrence{}, false
}

// A mention is an identifier in one program.
type mention struct {
	*workspace.Names
	xref.Occurrence
}

func (m mention) span() workspace.Span { return m.WordSpan(m.Pos) }

// mentionAt waits for the names of the present text. It returns nil if there is no identifier.
func (r *request) mentionAt(params protocol.TextDocumentPositionParams) (*mention, error) {
	at, err := r.cursor(params)
	if err = cmp.Or(err, r.workspace.AwaitNames(r.ctx)); err != nil {
		return nil, err
	}
	if names, o, ok := r.occurrenceAt(at); ok {
		return &mention{names, o}, nil
	}
	return nil, nil
}

func (r *request) definition(params *protocol.DefinitionParams) ([]protocol.Location, error) {
	m, err := r.mentionAt(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	if m != nil && m.Symbol.Def.IsValid() {
		return r.locateAll([]workspace.Span{m.WordSpan(m.Symbol.Def)}), nil
	}
	return r.locateAll(nil), nil
}

func (r *request) references(params *protocol.ReferenceParams) ([]protocol.Location, error) {
	m, err := r.mentionAt(params.TextDocumentPositionParams)
	if m == nil {
		return nil, err
	}
	all, _ := r.programsWith(m)
	var spans []workspace.Span
	for _, other := range mentionsOf(m, all) {
		if params.Context.IncludeDeclaration || other.Pos != other.Symbol.Def {
			spans = append(spans, other.span())
		}
	}
	return r.locateAll(spans), r.ctx.Err()
}

func (r *request) highlights(params *protocol.DocumentHighlightParams) ([]protocol.DocumentHighlight, error) {
	m, err := r.mentionAt(params.TextDocumentPositionParams)
	if m == nil {
		return nil, err
	}
	var spans []workspace.Span
	for _, o := range m.In(m.Path(m.Pos.File)) {
		if o.Symbol == m.Symbol {
			spans = append(spans, m.WordSpan(o.Pos))
		}
	}
	var highlights []protocol.DocumentHighlight
	for _, location := range r.locateAll(spans) {
		highlights = append(highlights, protocol.DocumentHighlight{Range: location.Range})
	}
	return highlights, nil
}

// programsWith returns the programs that may use a symbol, and the files that may but do not load.
func (r *request) programsWith(m *mention) (all []*workspace.Names, unloaded []string) {
	if m.Symbol.Kind == xref.Local || !m.Symbol.Def.IsValid() {
		return r.workspace.Names(m.Path(m.Pos.File)), nil
	}
	return r.workspace.Everywhere(r.ctx, m.Identity(m.Symbol))
}

// mentionsOf returns the identifiers that mean what m does. One may come once for each program.
func mentionsOf(m *mention, programs []*workspace.Names) (found []mention) {
	identity := m.Identity(m.Symbol)
	for _, names := range programs {
		for _, path := range names.Paths() {
			before := len(found)
			for _, o := range names.In(path) {
				if o.Symbol.Name == identity.Name && names.Identity(o.Symbol) == identity {
					found = append(found, mention{names, o})
				}
			}
			if len(found) > before && m.Symbol.Kind != xref.Local {
				found = append(found, inUnusedTemplates(found[before:])...)
			}
		}
	}
	return found
}

// inUnusedTemplates finds a top-level name in the templates of one file that no use of
// a macro has expanded, going by how that file spells it elsewhere.
func inUnusedTemplates(known []mention) (found []mention) {
	names, file := known[0].Names, known[0].Pos.File
	if !strings.Contains(file.Text, "syntax") {
		return nil
	}
	for _, form := range (outline.Files{}).Of(file).All() {
		i := slices.IndexFunc(known, func(m mention) bool { return form.Is(m.Spelling) })
		if i < 0 || !isInTemplate(form) {
			continue
		}
		if o, ok := names.At(names.Path(file), workspace.PointOf(form.Pos)); !ok || o.Pos != form.Pos {
			found = append(found, mention{names, xref.Occurrence{Pos: form.Pos, Spelling: known[i].Spelling, Symbol: known[i].Symbol}})
		}
	}
	return found
}

// isInTemplate reports whether a name is in a macro's definition, and is neither quoted nor a pattern variable.
func isInTemplate(name *outline.Form) bool {
	for form := name; form.Parent != nil; form = form.Parent {
		switch parent := form.Parent; {
		case parent.Kind == outline.Quoted && strings.HasPrefix(parent.Text(), "'") || parent.Head() == "quote":
			return false
		case parent.Head() == "syntax-rules" || parent.Head() == "syntax-case":
			if len(form.Items) > 1 && mentionsName(form.Items[0], name.Text()) {
				return false
			}
		case parent.Head() == "define-syntax":
			return true
		}
	}
	return false
}

func mentionsName(form *outline.Form, name string) bool {
	return form.Is(name) || slices.ContainsFunc(form.Items, func(item *outline.Form) bool { return mentionsName(item, name) })
}
