package lsp

import (
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/diagnose/check"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/present/workspace"
	"github.com/schemeflow/schemeflow/internal/syntax/spelling"
)

// rangeParams name a part of a document. For a quick fix they leave out the diagnostics
// that the editor hands back, as ours are newer.
type rangeParams struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
	Range        protocol.Range                  `json:"range"`
}

// A fix is one edit that mends or silences a diagnostic.
type fix struct {
	title      string
	start, end workspace.Point
	text       string
}

func (r *request) quickFixes(params *rangeParams) ([]protocol.CodeAction, error) {
	d, err := r.document(params.TextDocument)
	if err != nil {
		return nil, err
	}
	actions := []protocol.CodeAction{}
	for _, found := range r.workspace.Diagnostics()[d.path] {
		placed := r.diagnostics([]workspace.Diagnostic{found})
		if len(placed) == 0 || comparePositions(placed[0].Range.End, params.Range.Start) < 0 || comparePositions(params.Range.End, placed[0].Range.Start) < 0 {
			continue
		}
		for _, f := range r.fixes(cursor{d, r.client.encoding.point(d.Lines, placed[0].Range.Start)}, found) {
			edit := protocol.TextEdit{Range: r.rangeIn(d.Lines, f.start, f.end), NewText: f.text}
			actions = append(actions, protocol.CodeAction{
				Title: f.title, Kind: new(protocol.CodeActionKindQuickFix), Diagnostics: placed,
				Edit: &protocol.WorkspaceEdit{Changes: map[string][]protocol.TextEdit{d.uri: {edit}}},
			})
		}
	}
	return actions, nil
}

func (r *request) fixes(at cursor, d workspace.Diagnostic) (fixes []fix) {
	name := at.outline().Around(at.Offset(at.point))
	if name != nil && name.Head() != "" {
		name = name.Items[0]
	}
	if isUnbound := strings.Contains(d.Message, " is unbound") || strings.Contains(d.Message, " is not imported"); isUnbound && name != nil && name.Kind == outline.Name {
		if _, nearest, ok := strings.Cut(d.Message, spelling.Suggests); ok {
			nearest = strings.TrimSuffix(nearest, "?")
			fixes = append(fixes, fix{"Change to " + nearest, workspace.PointOf(name.Pos), workspace.PointOf(name.After), nearest})
		}
		fixes = append(fixes, r.importFixes(at.document, name)...)
	}
	if d.Kind != workspace.LoadError && d.Kind != workspace.LoadWarning && d.Kind != workspace.Unreachable {
		fixes = append(fixes, silencing(at))
	}
	return fixes
}

// importFixes adds to the import form that a name is under, or makes one for a program that has none.
func (r *request) importFixes(d *document, name *outline.Form) (fixes []fix) {
	top := name
	for top.Parent != nil {
		top = top.Parent
	}
	forms, isLibrary := d.outline().Forms, workspace.IsLibrary(top)
	if isLibrary {
		forms = top.Items
	}
	i := slices.IndexFunc(forms, func(form *outline.Form) bool { return form.Head() == "import" })
	if i < 0 && !isLibrary && r.workspace.IsIncluded(d.path) {
		return nil // the import belongs in the file that includes this one
	}
	isChez := slices.ContainsFunc(r.workspace.Names(d.path), func(names *workspace.Names) bool { return names.IsChez })
	for _, library := range r.workspace.Exporters(name.Text(), isChez) {
		f := fix{title: "Import " + library}
		switch {
		case i >= 0:
			f.start, f.text = workspace.PointOf(forms[i].Items[len(forms[i].Items)-1].After), " "+library
		case isLibrary:
			f.start, f.text = workspace.PointOf(top.Items[1].After), " (import "+library+")"
		default:
			first := slices.IndexFunc(forms, func(form *outline.Form) bool { return !strings.HasPrefix(form.Text(), "#!") })
			f.start, f.text = workspace.PointOf(forms[first].Pos), "(import "+library+")"+d.lineEnd
		}
		f.end = f.start
		fixes = append(fixes, f)
	}
	return fixes
}

// silencing puts the comment on a line of its own, where it cannot swallow any code.
func silencing(at cursor) fix {
	line, _ := at.Line(at.point.Line)
	indent, start := line[:len(line)-len(strings.TrimLeft(line, " \t"))], workspace.Point{Line: at.point.Line, Col: 1}
	return fix{"Silence with " + check.Silencer, start, start, indent + ";; " + check.Silencer + at.lineEnd}
}
