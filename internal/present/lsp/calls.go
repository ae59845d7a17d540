package lsp

import (
	"cmp"
	"path"
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/explain"
	"github.com/schemeflow/schemeflow/internal/present/workspace"
)

// eachProcedure visits the procedures that the thing at a position may be or may
// call, once the analysis is up to date.
func (r *request) eachProcedure(params protocol.TextDocumentPositionParams, visit func(*workspace.Facts, *cps.Lambda)) error {
	at, err := r.cursor(params)
	if err = cmp.Or(err, r.workspace.Settle(r.ctx)); err != nil {
		return err
	}
	r.eachSubject(at, func(s subject) {
		for _, first := range s.procedures() {
			visit(s.Facts, first)
		}
	})
	return nil
}

func (r *request) implementation(params *protocol.ImplementationParams) ([]protocol.Location, error) {
	var spans []workspace.Span
	err := r.eachProcedure(params.TextDocumentPositionParams, func(facts *workspace.Facts, first *cps.Lambda) {
		spans = append(spans, nameSpan(facts, first.Pos))
	})
	return r.locateAll(spans), err
}

func (r *request) prepareCallHierarchy(params *protocol.CallHierarchyPrepareParams) (items []protocol.CallHierarchyItem, err error) {
	err = r.eachProcedure(params.TextDocumentPositionParams, func(facts *workspace.Facts, first *cps.Lambda) {
		if item := r.itemOf(facts, first); !slices.ContainsFunc(items, sameItemAs(item)) {
			items = append(items, item)
		}
	})
	return items, err
}

func (r *request) itemOf(facts *workspace.Facts, first *cps.Lambda) protocol.CallHierarchyItem {
	whole, _ := r.locate(facts.FormSpan(first.Pos))
	name, _ := r.locate(nameSpan(facts, first.Pos))
	return protocol.CallHierarchyItem{
		Name: cmp.Or(first.Name, "lambda"), Kind: protocol.SymbolKindFunction, URI: whole.URI, Range: whole.Range, SelectionRange: name.Range,
	}
}

// topLevelItem stands for the code of a file that is in no procedure.
func (r *request) topLevelItem(facts *workspace.Facts, file *cps.File) protocol.CallHierarchyItem {
	return protocol.CallHierarchyItem{Name: path.Base(file.Name), Kind: protocol.SymbolKindFile, URI: r.uri(facts.Path(file))}
}

func sameItemAs(a protocol.CallHierarchyItem) func(protocol.CallHierarchyItem) bool {
	return func(b protocol.CallHierarchyItem) bool { return a.URI == b.URI && a.Range == b.Range }
}

// A neighbour is a procedure that calls another, or that it calls, with those calls.
type neighbour struct {
	item  protocol.CallHierarchyItem
	calls []protocol.Range
}

// neighbours returns the callers of an item, or else its callees, in all programs.
func (r *request) neighbours(item protocol.CallHierarchyItem, callers bool) (found []neighbour, err error) {
	if err := r.workspace.Settle(r.ctx); err != nil || item.Kind == protocol.SymbolKindFile {
		return nil, err
	}
	path := pathOf(item.URI)
	for _, facts := range r.workspace.Facts(path) {
		lines, _ := r.toPresent(workspace.Span{Path: path, Text: facts.Text(facts.File(path))})
		pos := placeIn(facts, workspace.Span{Path: path, Text: lines.Text, Start: r.client.encoding.point(lines, item.Range.Start)})
		withLock(facts, func() {
			for _, view := range facts.Views {
				edges := view.CallsOf
				if !callers {
					edges = view.CallsIn
				}
				for _, edge := range edges(pos) {
					found = r.withEdge(found, facts, edge, callers)
				}
			}
		})
	}
	return found, nil
}

func (r *request) withEdge(found []neighbour, facts *workspace.Facts, edge explain.CallEdge, callers bool) []neighbour {
	if !edge.Pos.IsValid() {
		return found
	}
	var other protocol.CallHierarchyItem
	switch {
	case !callers:
		other = r.itemOf(facts, edge.To)
	case edge.From != nil:
		other = r.itemOf(facts, edge.From)
	default:
		other = r.topLevelItem(facts, edge.Pos.File)
	}
	i := slices.IndexFunc(found, func(n neighbour) bool { return sameItemAs(other)(n.item) })
	if i < 0 {
		i, found = len(found), append(found, neighbour{item: other})
	}
	if call, _ := r.locate(facts.FormSpan(edge.Pos)); !slices.Contains(found[i].calls, call.Range) {
		found[i].calls = append(found[i].calls, call.Range)
	}
	return found
}

func (r *request) incomingCalls(params *protocol.CallHierarchyIncomingCallsParams) (calls []protocol.CallHierarchyIncomingCall, err error) {
	found, err := r.neighbours(params.Item, true)
	for _, n := range found {
		calls = append(calls, protocol.CallHierarchyIncomingCall{From: n.item, FromRanges: n.calls})
	}
	return calls, err
}

func (r *request) outgoingCalls(params *protocol.CallHierarchyOutgoingCallsParams) (calls []protocol.CallHierarchyOutgoingCall, err error) {
	found, err := r.neighbours(params.Item, false)
	for _, n := range found {
		calls = append(calls, protocol.CallHierarchyOutgoingCall{To: n.item, FromRanges: n.calls})
	}
	return calls, err
}
