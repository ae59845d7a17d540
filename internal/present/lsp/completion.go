package lsp

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/present/workspace"
	"github.com/schemeflow/schemeflow/internal/syntax/xref"
)

// typing returns the cursor of a request that comes while the user types. It does not
// wait for the names of the present text, unless there are none at all yet.
func (r *request) typing(params protocol.TextDocumentPositionParams) (cursor, error) {
	at, err := r.cursor(params)
	if err == nil && len(r.workspace.Names(at.path)) == 0 {
		err = r.workspace.AwaitNames(r.ctx)
	}
	return at, err
}

// surroundings returns the innermost list that a cursor is in, and the atom that ends
// at it or goes on past it. Either may be nil.
func (c cursor) surroundings() (list, atom *outline.Form) {
	o, offset := c.outline(), c.Offset(c.point)
	list = o.Around(offset - 1)
	if list != nil && list.Kind != outline.List && len(list.Items) == 0 {
		list, atom = list.Parent, list
	}
	for list != nil && (list.Kind != outline.List || list.End == offset && !o.IsOpen(list)) {
		list = list.Parent
	}
	return list, atom
}

// scopeAt returns the scope at a cursor, from the nearest form before it that the
// program has too. What lies after the cursor, such as a missing bracket, does not count.
func scopeAt(at cursor, names *workspace.Names) *xref.Scope {
	file := names.File(at.path)
	if file == nil {
		return nil
	}
	shift, offset := workspace.NewShift(at.Text, names.Text(file)), at.Offset(at.point)
	scopeOf := func(form *outline.Form) *xref.Scope {
		if form.Head() != "" {
			form = form.Items[0]
		}
		point, isKept := shift.Move(workspace.PointOf(form.Pos))
		if o, ok := names.At(at.path, point); isKept && ok && workspace.PointOf(o.Pos) == point {
			return o.Scope
		}
		return nil
	}
	for list, _ := at.surroundings(); list != nil; list = list.Parent {
		point, isKept := shift.Move(workspace.PointOf(list.Pos))
		if body := names.Index.Bodies[point.In(file)]; isKept && body != nil && len(list.Items) > 1 && list.Items[1].End < offset {
			return body
		}
		for _, item := range slices.Backward(list.Items) {
			if scope := scopeOf(item); item.Start <= offset && scope != nil {
				return scope
			}
		}
	}
	for _, o := range names.In(at.path) {
		if o.Scope != nil {
			return o.Scope.TopLevel()
		}
	}
	return nil
}

func (r *request) completion(params *protocol.CompletionParams) (*protocol.CompletionList, error) {
	at, err := r.typing(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	list, start, typed := &protocol.CompletionList{Items: []protocol.CompletionItem{}}, at.point, ""
	if _, atom := at.surroundings(); atom != nil && atom.Kind != outline.Name {
		return list, nil
	} else if atom != nil {
		start, typed = workspace.PointOf(atom.Pos), strings.ToLower(at.Text[atom.Start:at.Offset(at.point)])
	}
	replaced, offered := r.rangeIn(at.Lines, start, at.point), map[string]bool{}
	for _, names := range r.workspace.Names(at.path) {
		for name := range names.Index.Visible(scopeAt(at, names)) {
			if !offered[name.Spelling] && strings.Contains(strings.ToLower(name.Spelling), typed) && isIdentifier(name.Spelling) {
				offered[name.Spelling] = true
				list.Items = append(list.Items, completionItem(name, typed, replaced))
			}
		}
	}
	slices.SortFunc(list.Items, func(a, b protocol.CompletionItem) int { return cmp.Compare(*a.SortText, *b.SortText) })
	return list, nil
}

// completionItem puts first the names that start with what is typed, and of those the nearest.
func completionItem(name xref.Name, typed string, replaced protocol.Range) protocol.CompletionItem {
	kind, rank, detail := protocol.CompletionItemKindFunction, 2, "built in"
	if def := name.Symbol.Def; name.Symbol.Kind == xref.Local {
		kind, rank, detail = protocol.CompletionItemKindVariable, 0, "local"
	} else if def.IsValid() {
		rank, detail = 1, path.Base(def.File.Name)
	}
	switch name.Symbol.Kind {
	case xref.Syntax:
		kind = protocol.CompletionItemKindKeyword
	case xref.Module:
		kind = protocol.CompletionItemKindModule
	}
	if !strings.HasPrefix(strings.ToLower(name.Spelling), typed) {
		rank += 3
	}
	return protocol.CompletionItem{
		Label: name.Spelling, Kind: &kind, Detail: &detail, SortText: new(strconv.Itoa(rank) + name.Spelling),
		TextEdit: protocol.TextEdit{Range: replaced, NewText: name.Spelling},
	}
}
