package lsp

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/present/workspace"
)

// maxSymbols bounds the answer to a search of the workspace.
const maxSymbols = 500

func symbolKind(kind workspace.DefinitionKind) protocol.SymbolKind {
	return [...]protocol.SymbolKind{
		workspace.Variable: protocol.SymbolKindVariable, workspace.Procedure: protocol.SymbolKindFunction,
		workspace.Macro: protocol.SymbolKindOperator, workspace.Record: protocol.SymbolKindStruct, workspace.Library: protocol.SymbolKindModule,
	}[kind]
}

// documentSymbols gives a tree or, for an editor that takes none, a list.
func (r *request) documentSymbols(params *protocol.DocumentSymbolParams) (json.RawMessage, error) {
	d, err := r.document(params.TextDocument)
	if err != nil {
		return nil, err
	}
	definitions := workspace.Definitions(d.outline())
	if r.client.nestsSymbols {
		return json.Marshal(r.symbolTree(d, definitions))
	}
	return json.Marshal(r.symbolList(d.path, func() *workspace.Lines { return d.Lines }, definitions, "", nil))
}

func (r *request) symbolTree(d *document, definitions []workspace.Definition) (symbols []protocol.DocumentSymbol) {
	for _, each := range definitions {
		symbols = append(symbols, protocol.DocumentSymbol{
			Name: each.Name, Kind: symbolKind(each.Kind), Children: r.symbolTree(d, each.Inner),
			Range: r.rangeIn(d.Lines, each.Start, each.End), SelectionRange: r.rangeIn(d.Lines, each.NameStart, each.NameEnd),
		})
	}
	return symbols
}

// symbolList returns the definitions whose names have the letters of a query, in order.
func (r *request) symbolList(path string, lines func() *workspace.Lines, definitions []workspace.Definition, query string, container *string) (symbols []protocol.SymbolInformation) {
	for _, each := range definitions {
		if hasInOrder(strings.ToLower(each.Name), query) {
			symbols = append(symbols, protocol.SymbolInformation{
				Name: each.Name, Kind: symbolKind(each.Kind), ContainerName: container,
				Location: protocol.Location{URI: r.uri(path), Range: r.rangeIn(lines(), each.NameStart, each.NameEnd)},
			})
		}
		symbols = append(symbols, r.symbolList(path, lines, each.Inner, query, &each.Name)...)
	}
	return symbols
}

func hasInOrder(name, letters string) bool {
	for _, letter := range letters {
		var found bool
		if _, name, found = strings.Cut(name, string(letter)); !found {
			return false
		}
	}
	return true
}

func (r *request) workspaceSymbols(params *protocol.WorkspaceSymbolParams) ([]protocol.SymbolInformation, error) {
	if err := r.workspace.AwaitNames(r.ctx); err != nil {
		return nil, err
	}
	all, query := r.workspace.Definitions(), strings.ToLower(params.Query)
	for path, d := range r.documents {
		all[path] = workspace.Definitions(d.outline())
	}
	symbols := []protocol.SymbolInformation{}
	for _, path := range slices.Sorted(maps.Keys(all)) {
		lines := sync.OnceValue(func() *workspace.Lines {
			if d := r.documents[path]; d != nil {
				return d.Lines
			}
			return workspace.NewLines(workspace.ReadText(path))
		})
		symbols = append(symbols, r.symbolList(path, lines, all[path], query, nil)...)
	}
	// The closest match is the shortest name that has the query whole.
	rank := func(s protocol.SymbolInformation) int {
		if strings.Contains(strings.ToLower(s.Name), query) {
			return len(s.Name)
		}
		return math.MaxInt32
	}
	slices.SortStableFunc(symbols, func(a, b protocol.SymbolInformation) int { return rank(a) - rank(b) })
	return symbols[:min(len(symbols), maxSymbols)], nil
}
