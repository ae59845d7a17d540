package lsp_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/present/lsp/lsptest"
)

func TestDefinitionFollowsHygiene(t *testing.T) {
	s := startShapes(t, "main.scm", "other.scm", "lib/shapes.sld")
	for _, c := range []struct{ file, at, want string }{
		{"main.scm", "(list ^area", "main.scm:7 area"},
		{"main.scm", "area ^size (twice", "main.scm:6 size"},
		{"main.scm", "(twice^ (make", "lib/shapes.sld:8 twice"},
		{"main.scm", "(^make-square size", "lib/shapes.sld:6 make-square"},
		{"lib/shapes.sld", "(size (^area", "lib/shapes.sld:7 area"},
		{"lib/shapes.sld", "(+ ^size size", "lib/shapes.sld:10 size"},
		{"other.scm", "(^s:area", "lib/shapes.sld:7 area"},
	} {
		assert.Equal(t, []string{c.want}, s.locations("definition", c.file, c.at), c.at)
	}
	assert.Empty(t, s.locations("definition", "main.scm", "(^display"))
}

func TestReferencesCrossLibrariesAndPrograms(t *testing.T) {
	assert.Equal(t, []string{
		"lib/report.sld:3 area", "lib/report.sld:8 area",
		"lib/shapes.sld:2 area", "lib/shapes.sld:7 area", "lib/shapes.sld:10 area", "lib/shapes.sld:13 area",
		"other.scm:1 area", "other.scm:1 area", "other.scm:1 size", "other.scm:2 s:area", "other.scm:2 size",
	}, startShapes(t, "lib/report.sld").locations("references", "lib/report.sld", "(^area (car"))
}

func (s *session) rename(name, marked, to string) (*protocol.WorkspaceEdit, error) {
	return lsptest.Ask[*protocol.WorkspaceEdit](s.Editor, "textDocument/rename", protocol.RenameParams{TextDocumentPositionParams: s.at(name, marked), NewName: to})
}

func TestRenameChangesOneBindingEverywhere(t *testing.T) {
	s := startShapes(t, "lib/report.sld", "main.scm")
	before := s.Text("main.scm")
	edit, err := s.rename("lib/report.sld", "(^area (car", "extent")
	require.NoError(t, err)
	s.apply(edit)
	assert.Equal(t, before, s.Text("main.scm"), "its area is another variable")
	assert.Contains(t, s.Text("lib/shapes.sld"), "(list 'area (extent shape))")
	assert.Contains(t, s.Text("other.scm"), "(only (lib shapes) extent) (extent size)))\n(display (+ (s:extent (s:make-square 2)) (size ")
	for _, name := range []string{"main.scm", "other.scm", "lib/shapes.sld", "lib/report.sld"} {
		assert.Empty(t, s.problems(name), name)
	}
}

func TestRenameRefusesToChangeWhatAProgramMeans(t *testing.T) {
	s := startShapes(t, "main.scm", "other.scm")
	for _, c := range []struct{ file, at, to, why string }{
		{"main.scm", "(^display", "put", "is built in"},
		{"main.scm", "(^double n)", "a b", "not an identifier"},
		{"main.scm", "(^double n)", "first", "already has a meaning"},
		{"main.scm", "(^unused n)", "first", "already defined"},
		{"main.scm", "(show ^size)", "area", "already has a meaning"},
		{"main.scm", "((^area", "size", "would hide"},
		{"main.scm", "(first ^items)", "car", "would hide"},
		{"other.scm", "(^s:area", "extent", "rename that"},
	} {
		_, err := s.rename(c.file, c.at, c.to)
		assert.ErrorContains(t, err, c.why, c.at)
	}
	_, err := s.rename("main.scm", "(first ^items)", "list")
	assert.NoError(t, err, "a local may hide what its scope does not use")
	s.change("main.scm", "(unused n) n", "(unused n) (if double)")
	_, err = s.rename("main.scm", "(^double n)", "twofold")
	assert.ErrorContains(t, err, "syntax errors")

	s = start(t, exampleFiles(t, "passes"), "passes.sls")
	_, err = s.rename("passes.sls", "(^node-left", "left-of")
	assert.ErrorContains(t, err, "a macro makes up")
	_, err = s.rename("passes.sls", "type ^node", "branch")
	assert.ErrorContains(t, err, "a macro makes the name")
}

func TestImplementationAndCallHierarchyFollowTheFlow(t *testing.T) {
	s := startShapes(t, "lib/report.sld", "main.scm")
	both := []string{"main.scm:3 double", "main.scm:11 lambda"}
	assert.Equal(t, both, s.locations("implementation", "lib/report.sld", "(^f x))"))
	assert.Equal(t, both, s.locations("implementation", "lib/report.sld", "apply-to ^f"))

	items := ask[[]protocol.CallHierarchyItem](s, "textDocument/prepareCallHierarchy", s.at("lib/report.sld", "(^apply-to f"))
	require.Len(t, items, 1)
	var callees []protocol.Location
	for _, call := range ask[[]protocol.CallHierarchyOutgoingCall](s, "callHierarchy/outgoingCalls", protocol.CallHierarchyOutgoingCallsParams{Item: items[0]}) {
		callees = append(callees, protocol.Location{URI: call.To.URI, Range: call.To.SelectionRange})
		callers := ask[[]protocol.CallHierarchyIncomingCall](s, "callHierarchy/incomingCalls", protocol.CallHierarchyIncomingCallsParams{Item: call.To})
		require.Len(t, callers, 1)
		assert.Equal(t, items[0], callers[0].From)
		assert.Equal(t, "(f x)", covered(s.Text("lib/report.sld"), callers[0].FromRanges[0]))
	}
	assert.Equal(t, both, s.quote(callees...))
}

func TestNamesAreRightAfterAnEditMovesThem(t *testing.T) {
	s := start(t, exampleFiles(t, "passes"), "passes.sls")
	require.NoError(t, s.Settle())
	s.change("passes.sls", "(not (node? tree))", "\n\n(let ([t tree]) (not (node? t)))")
	assert.Equal(t, []string{"passes.sls:6 leaf?", "passes.sls:10 leaf?", "passes.sls:12 leaf?"}, s.locations("references", "passes.sls", "(if (^leaf?"))
	s.change("passes.sls", "(helper (size tree))", "(helper (size (size tree)))")
	assert.Equal(t, []string{"passes.sls:9 size"}, s.locations("definition", "passes.sls", "(size (^size tree"))
	assert.Equal(t, []string{"passes.sls:8 t", "passes.sls:8 t"}, s.locations("references", "passes.sls", "([^t tree"))
}

func TestAFileThatAMacroReadsIsPartOfItsLibrary(t *testing.T) {
	s := start(t, map[string]string{
		"lib.sls": `(library (lib) (export double) (import (rnrs))
  (define-syntax take-in
    (lambda (form)
      (syntax-case form ()
        [(keyword name) (datum->syntax #'keyword (call-with-input-file (syntax->datum #'name) get-datum))])))
  (take-in "body.scm"))`,
		"body.scm": "(define (double x) (+ x x))",
		"main.sps": "(import (rnrs) (lib)) (double 2)",
	}, "body.scm")
	assert.Equal(t, []string{"body.scm:1 double", "lib.sls:1 double", "main.sps:1 double"}, s.locations("references", "body.scm", "(^double"))
	s.change("body.scm", "(+ x x)", "(car x)")
	assert.Equal(t, []string{"car needs a pair, but gets 2"}, s.problems("body.scm"))
}

func TestSymbols(t *testing.T) {
	s := startShapes(t, "lib/shapes.sld")
	var names func(symbols []protocol.DocumentSymbol) string
	names = func(symbols []protocol.DocumentSymbol) (text string) {
		for _, symbol := range symbols {
			if text += " " + covered(s.Text("lib/shapes.sld"), symbol.SelectionRange); len(symbol.Children) > 0 {
				text += " {" + names(symbol.Children) + " }"
			}
		}
		return text
	}
	tree := ask[[]protocol.DocumentSymbol](s, "textDocument/documentSymbol", protocol.DocumentSymbolParams{TextDocument: s.Document("lib/shapes.sld")})
	assert.Equal(t, " (lib shapes) { square { make-square square? side-of } area twice never-used describe }", names(tree))

	var found []string
	for _, symbol := range ask[[]protocol.SymbolInformation](s, "workspace/symbol", protocol.WorkspaceSymbolParams{Query: "al"}) {
		found = append(found, s.quote(symbol.Location)...)
	}
	assert.Equal(t, []string{"lib/measure.scm:1 calls", "lib/measure.scm:2 scale", "lib/report.sld:6 total", "lib/report.sld:5 apply-to"}, found)
}
