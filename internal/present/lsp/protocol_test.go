package lsp_test

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/present/lsp/lsptest"
	"github.com/schemeflow/schemeflow/internal/server"
)

func TestPositionsInEachEncodingWithCRLFAndAstralCharacters(t *testing.T) {
	const text = "; é\r\n(define (𝑓 x) x)\r\n(display \"😀é\") (car (𝑓 1))\r\n"
	for encoding, want := range map[string][3]protocol.UInteger{"utf-16": {16, 28, 11}, "utf-8": {19, 33, 13}, "utf-32": {15, 26, 10}} {
		capabilities := fmt.Sprintf(`{"general": {"positionEncodings": [%q]}}`, encoding)
		s := startIn(t, newFolder(t, map[string]string{"ü 1.scm": text}), capabilities, server.Options{}, "ü 1.scm")
		on := func(line, start, end protocol.UInteger) protocol.Range {
			return protocol.Range{Start: protocol.Position{Line: line, Character: start}, End: protocol.Position{Line: line, Character: end}}
		}
		errors := s.settled("ü 1.scm", isProblem)
		require.Len(t, errors, 1)
		assert.Equal(t, on(2, want[0], want[1]), errors[0].Range, encoding)
		use := protocol.TextDocumentPositionParams{TextDocument: s.Document("ü 1.scm"), Position: protocol.Position{Line: 2, Character: want[0] + 6}}
		assert.Equal(t, []protocol.Location{{URI: s.URI("ü 1.scm"), Range: on(1, 9, want[2])}}, ask[[]protocol.Location](s, "textDocument/definition", use), encoding)

		mend := fmt.Sprintf(`{"textDocument": {"uri": %q, "version": 1}, "contentChanges": [{"text": "'(1)\r\n", "range":
			{"start": {"line": 2, "character": %d}, "end": {"line": 2, "character": %d}}}]}`, s.URI("ü 1.scm"), want[1]-3, want[1]-2)
		require.NoError(t, lsptest.Tell(s.Editor, "textDocument/didChange", json.RawMessage(mend)))
		assert.Empty(t, s.problems("ü 1.scm"), encoding)
	}
}

func TestMalformedMessagesDoNotEndTheServer(t *testing.T) {
	s := startShapes(t, "main.scm")
	framed := func(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }
	for _, junk := range []string{
		framed(`{"jsonrpc": "2.0", "method": `), framed(`[]`), framed(`7`), framed(`{"jsonrpc": "2.0"}`),
		"no header at all\r\n\r\n", "Content-Length: many\r\n\r\n{}", "Content-Type: text\r\n\r\n{\"a\": 1}",
		framed(`{"jsonrpc": "2.0", "method": "textDocument/didChange", "params": {"textDocument": 3}}`),
		framed(`{"jsonrpc": "2.0", "method": "textDocument/didOpen"}`),
		framed(`{"jsonrpc": "2.0", "method": "$/cancelRequest", "params": {"id": "none"}}`),
	} {
		_, err := io.WriteString(s.Input, junk)
		require.NoError(t, err)
		assert.Equal(t, []string{"main.scm:3 double"}, s.locations("definition", "main.scm", "apply-to ^double"), junk)
	}
	_, err := lsptest.Ask[json.RawMessage](s.Editor, "no/such", 1)
	assert.Error(t, err)
	_, err = lsptest.Ask[json.RawMessage](s.Editor, "textDocument/hover", s.At("closed.scm", 0))
	assert.ErrorContains(t, err, "is not open")
	assert.NoError(t, s.Stop())
}

// Every request at every place of a broken file, and past its end, gets an answer or a refusal.
func TestNoRequestMeetsABug(t *testing.T) {
	s := start(t, map[string]string{"a.scm": "(define (f . |a b|) `(,@(g) #;x #(1))) ()\n(let loop ([i '"}, "a.scm")
	for offset := range len(s.Text("a.scm")) + 2 {
		at := s.At("a.scm", min(offset, len(s.Text("a.scm"))))
		if offset > len(s.Text("a.scm")) {
			at.Position = protocol.Position{Line: math.MaxUint32, Character: math.MaxUint32}
		}
		for _, method := range strings.Fields("hover definition references documentHighlight rename implementation prepareCallHierarchy completion signatureHelp") {
			if _, err := lsptest.Ask[json.RawMessage](s.Editor, "textDocument/"+method, protocol.RenameParams{TextDocumentPositionParams: at, NewName: "z"}); err != nil {
				assert.NotContains(t, err.Error(), "bug", "%s at %d", method, offset)
			}
		}
	}
}

func TestAMacroThatLoopsIsCancelledByTheNextEdit(t *testing.T) {
	s := start(t, map[string]string{"a.sps": "(import (rnrs))\n(define-syntax m (lambda (x) (let loop () (loop))))\n(m)\n"}, "a.sps")
	ask[json.RawMessage](s, "textDocument/documentSymbol", protocol.DocumentSymbolParams{TextDocument: s.Document("a.sps")})
	s.change("a.sps", "(let loop () (loop))", "#'(car 1)")
	assert.Equal(t, []string{"car needs a pair, but gets 1"}, s.problems("a.sps"))
}

func TestMacrosReadOnlyTheWorkspaceAndChangeNothing(t *testing.T) {
	outside := newFolder(t, map[string]string{"private.scm": "42", "a.sld": "(define-library (a) (export))"})
	private := filepath.Join(outside, "private.scm")
	const yes, no = "car needs a pair, but gets 42", "but gets 0"
	for code, want := range map[string]string{
		`(call-with-input-file "data.scm" read)`:                        yes,
		`(call-with-input-file PRIVATE read)`:                           "outside the workspace",
		`(call-with-input-file "link.scm" read)`:                        "outside the workspace",
		`(get-u8 (open-file-input-port PRIVATE))`:                       "outside the workspace",
		`(if (or (file-exists? PRIVATE) (file-regular? PRIVATE)) 42 0)`: no,
		`(length (directory-list (path-parent PRIVATE)))`:               "outside the workspace",
		`(begin (load PRIVATE) 42)`:                                     "outside the workspace",
		`(include PRIVATE)`:                                             "cannot find the file",
		`(open-output-file "made")`:                                     "a macro cannot use",
		`(open-file-output-port "made")`:                                "a macro cannot use",
		`(mkdir "made")`:                                                "a macro cannot use",
		`(delete-file "data.scm")`:                                      "a macro cannot use",
		`(system "true")`:                                               "system",
	} {
		root := newFolder(t, map[string]string{"data.scm": "42", "a.sps": "(import (chezscheme))\n(define-syntax m (lambda (x) " +
			strings.ReplaceAll(code, "PRIVATE", strconv.Quote(private)) + "))\n(car (m))\n"})
		require.NoError(t, os.Symlink(private, filepath.Join(root, "link.scm")))
		t.Chdir(root)
		problems := startIn(t, root, "{}", server.Options{}, "a.sps").problems("a.sps")
		assert.Contains(t, strings.Join(problems, "\n"), want, code)
		assert.NoFileExists(t, filepath.Join(root, "made"))
		assert.FileExists(t, filepath.Join(root, "data.scm"))
	}

	root := newFolder(t, map[string]string{"a.scm": "(import (a))", "cfa.toml": fmt.Sprintf("version = 1\ninclude = [%q]\n", outside)})
	assert.Len(t, startIn(t, root, "{}", server.Options{}, "a.scm").problems("a.scm"), 1, "a project cannot widen what it may read")
	assert.Empty(t, startIn(t, root, "{}", server.Options{IncludeDirs: []string{outside}}, "a.scm").problems("a.scm"), "the user can")
}

func TestPreSchemeMacrosAreConfinedToo(t *testing.T) {
	private := filepath.Join(newFolder(t, map[string]string{"private.scm": "42"}), "private.scm")
	for code, want := range map[string]string{"open-input-file": "outside the workspace", "delete-file": "a macro cannot use"} {
		root := newFolder(t, map[string]string{"a.scm": fmt.Sprintf("(define-syntax m (lambda (e r c) (%s %q) 1))\n(define (main) (m))", code, private)})
		assert.Contains(t, strings.Join(startIn(t, root, "{}", server.Options{Syntax: "prescheme"}, "a.scm").problems("a.scm"), "\n"), want)
	}
	assert.FileExists(t, private)
}
