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

// renamable returns the identifier at a position, or why it cannot be renamed.
func (r *request) renamable(params protocol.TextDocumentPositionParams) (*mention, error) {
	m, err := r.mentionAt(params)
	switch {
	case err != nil:
		return nil, err
	case m == nil:
		return nil, refuse("there is no name here that the program binds")
	case !m.Symbol.Def.IsValid():
		return nil, refuse("%s is built in or unbound", m.Spelling)
	case !m.IsWritten(m.Symbol):
		return nil, refuse("a macro makes up the name %s, at %s", m.Symbol.Name, m.Symbol.Def)
	}
	return m, nil
}

func (r *request) prepareRename(params *protocol.PrepareRenameParams) (*protocol.Range, error) {
	m, err := r.renamable(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	location, _ := r.locate(m.span())
	return &location.Range, nil
}

func (r *request) rename(params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	m, err := r.renamable(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	if !isIdentifier(params.NewName) {
		return nil, refuse("%q is not an identifier", params.NewName)
	}
	programs, unloaded := r.programsWith(m)
	if slices.ContainsFunc(programs, func(names *workspace.Names) bool { return names.IsRepaired() }) || r.workspace.HasErrors(m.Path(m.Pos.File)) {
		return nil, refuse("mend the syntax errors first: they may hide uses of %s", m.Spelling)
	}
	respelled, err := respellings(m, mentionsOf(m, programs), params.NewName)
	if err = cmp.Or(r.ctx.Err(), err, checkMadeUpNames(m, programs)); err != nil {
		return nil, err
	}
	changes := map[string][]protocol.TextEdit{}
	for _, each := range respelled {
		span := each.span()
		if !r.isOwn(span.Path) {
			return nil, refuse("%s is in %s, which is outside the workspace", each.Spelling, span.Path)
		}
		if err := each.checkCapture(); err != nil {
			return nil, err
		}
		location, _ := r.locate(span)
		if edit := (protocol.TextEdit{Range: location.Range, NewText: each.to}); !slices.Contains(changes[location.URI], edit) {
			changes[location.URI] = append(changes[location.URI], edit)
		}
	}
	if err := checkHiding(m, params.NewName); err != nil {
		return nil, err
	}
	if len(unloaded) > 0 {
		notify(r.transport, "window/showMessage", protocol.ShowMessageParams{
			Type: protocol.MessageTypeWarning, Message: m.Spelling + " is left as it is in files that do not load: " + strings.Join(unloaded, ", "),
		})
	}
	return &protocol.WorkspaceEdit{Changes: changes}, nil
}

func isIdentifier(name string) bool {
	forms := outline.Of(name).Forms
	return len(forms) == 1 && forms[0].Kind == outline.Name && forms[0].Text() == name && name != "." &&
		!strings.ContainsAny(name, "'`,{}\\") && strings.Count(name, "|")%2 == 0
}

// A respelling is an identifier and what it is to become.
type respelling struct {
	mention
	to string
}

// respellings renames one spelling of a symbol. One that an import or an export has
// chosen stays, and one that a prefix has made follows.
func respellings(m *mention, all []mention, name string) (found []respelling, err error) {
	isChosen := func(spelling string) bool {
		return slices.ContainsFunc(all, func(other mention) bool { return other.Binds && other.Spelling == spelling })
	}
	if !isChosen(m.Spelling) {
		return nil, refuse("an import makes the name %s from %s; rename that", m.Spelling, m.Symbol.Name)
	}
	for _, other := range all {
		if prefix, ok := strings.CutSuffix(other.Spelling, m.Spelling); ok && (prefix == "" || !isChosen(other.Spelling)) {
			found = append(found, respelling{other, prefix + name})
		}
	}
	return found, nil
}

// checkCapture refuses a name that means something else where it is to stand.
func (s respelling) checkCapture() error {
	other, isBound := s.Index.Lookup(s.Scope, s.to)
	// A local variable may hide what is outside it, if that is not used: see checkHiding.
	if !isBound || other == s.Symbol || s.Symbol.Kind == xref.Local && s.Index.Depth(s.Scope, s.to) > s.Index.Depth(s.Scope, s.Spelling) {
		return nil
	}
	return refuse("%s already has a meaning at %s", s.to, s.Pos)
}

// checkHiding refuses a name that is used for something else in the symbol's scope,
// or that the top level of a global's definition has already.
func checkHiding(m *mention, name string) error {
	for _, o := range m.In(m.Path(m.Symbol.Def.File)) {
		if meant, _ := m.Index.Lookup(o.Scope, m.Spelling); o.Spelling == name && o.Symbol != m.Symbol && meant == m.Symbol &&
			m.Index.Depth(o.Scope, m.Spelling) <= m.Index.Depth(o.Scope, name) {
			return refuse("it would hide the %s at %s", name, o.Pos)
		}
		if o.Binds && o.Spelling == name && o.Symbol != m.Symbol && o.Symbol.Kind != xref.Local && m.Symbol.Kind != xref.Local {
			return refuse("%s is already defined at %s", name, o.Pos)
		}
	}
	return nil
}

// checkMadeUpNames refuses to rename point while make-point, which a macro makes from it, is used.
func checkMadeUpNames(m *mention, programs []*workspace.Names) error {
	from := m.Identity(m.Symbol)
	for _, names := range programs {
		for _, path := range names.Paths() {
			for _, o := range names.In(path) {
				if o.Symbol.Name == from.Name || !strings.Contains(o.Symbol.Name, from.Name) {
					continue
				}
				if made := names.Identity(o.Symbol); made.Path == from.Path && made.Def == from.Def {
					return refuse("a macro makes the name %s from %s, and it is used at %s", made.Name, from.Name, o.Pos)
				}
			}
		}
	}
	return nil
}
