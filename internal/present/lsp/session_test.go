package lsp_test

import (
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/present/lsp/lsptest"
	"github.com/schemeflow/schemeflow/internal/server"
)

// A session is an editor that fails its test on any error.
type session struct {
	*lsptest.Editor
	t *testing.T
}

const modernEditor = `{"textDocument": {"hover": {"contentFormat": ["plaintext"]}, "documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}}`

// newFolder has a space in its name, as every path of these tests then does.
func newFolder(t *testing.T, files map[string]string) string {
	root := filepath.Join(t.TempDir(), "my project")
	for name, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o777))
		require.NoError(t, os.WriteFile(filepath.Join(root, name), []byte(text), 0o666))
	}
	return root
}

func exampleFiles(t *testing.T, example string) map[string]string {
	return filesUnder(t, filepath.Join("testdata", example))
}

func filesUnder(t *testing.T, folder string) map[string]string {
	files, tree := map[string]string{}, os.DirFS(folder)
	require.NoError(t, fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			text, err := fs.ReadFile(tree, name)
			files[name] = string(text)
			return err
		}
		return err
	}))
	return files
}

func startIn(t *testing.T, root, capabilities string, options server.Options, open ...string) *session {
	editor, err := lsptest.Start(root, capabilities, func(in io.Reader, out io.Writer) error {
		return server.Serve(t.Context(), in, out, options)
	})
	require.NoError(t, err)
	t.Cleanup(func() { _ = editor.Input.Close() })
	for _, name := range open {
		require.NoError(t, editor.Open(name))
	}
	return &session{editor, t}
}

func start(t *testing.T, files map[string]string, open ...string) *session {
	return startIn(t, newFolder(t, files), modernEditor, server.Options{}, open...)
}

func startShapes(t *testing.T, open ...string) *session {
	return start(t, exampleFiles(t, "shapes"), open...)
}

// at finds some text in an open file, and returns the place that ^ marks in it.
func (s *session) at(name, marked string) protocol.TextDocumentPositionParams {
	s.t.Helper()
	i := strings.Index(s.Text(name), strings.Replace(marked, "^", "", 1))
	require.GreaterOrEqual(s.t, i, 0, "%s lacks %s", name, marked)
	return s.At(name, i+strings.Index(marked, "^"))
}

func (s *session) change(name, old, text string) {
	s.t.Helper()
	i := strings.Index(s.Text(name), old)
	require.GreaterOrEqual(s.t, i, 0, "%s lacks %s", name, old)
	require.NoError(s.t, s.Replace(name, i, i+len(old), text))
}

func ask[Result, Params any](s *session, method string, params Params) Result {
	s.t.Helper()
	result, err := lsptest.Ask[Result](s.Editor, method, params)
	require.NoError(s.t, err)
	return result
}

// file returns the name and the text of the file at a URI.
func (s *session) file(uri string) (name, text string) {
	name, err := url.PathUnescape(strings.TrimPrefix(uri, s.URI("")+"/"))
	require.NoError(s.t, err)
	if s.Text(name) != "" {
		return name, s.Text(name)
	}
	saved, err := os.ReadFile(filepath.Join(s.Root, name))
	require.NoError(s.t, err)
	return name, string(saved)
}

func covered(text string, r protocol.Range) string {
	return text[lsptest.Offset(text, r.Start):lsptest.Offset(text, r.End)]
}

// quote writes locations as FILE:LINE and the text that they cover.
func (s *session) quote(locations ...protocol.Location) (quoted []string) {
	for _, location := range locations {
		name, text := s.file(location.URI)
		quoted = append(quoted, fmt.Sprintf("%s:%d %s", name, location.Range.Start.Line+1, covered(text, location.Range)))
	}
	return quoted
}

func (s *session) locations(method, name, marked string) []string {
	s.t.Helper()
	params := protocol.ReferenceParams{TextDocumentPositionParams: s.at(name, marked), Context: protocol.ReferenceContext{IncludeDeclaration: true}}
	return s.quote(ask[[]protocol.Location](s, "textDocument/"+method, params)...)
}

// settled returns the diagnostics that a file ends up with, for which keep is true.
func (s *session) settled(name string, keep func(lsptest.Diagnostic) bool) []lsptest.Diagnostic {
	require.NoError(s.t, s.Settle())
	return slices.DeleteFunc(slices.Clone(s.Diagnostics(name)), func(d lsptest.Diagnostic) bool { return !keep(d) })
}

// problems returns the messages of a file's errors and warnings.
func (s *session) problems(name string) (messages []string) {
	for _, d := range s.settled(name, isProblem) {
		messages = append(messages, d.Message)
	}
	return messages
}

func isProblem(d lsptest.Diagnostic) bool { return d.Severity <= protocol.DiagnosticSeverityWarning }

func (s *session) hover(name, marked string) string {
	s.t.Helper()
	require.NoError(s.t, s.Settle())
	return ask[struct{ Contents protocol.MarkupContent }](s, "textDocument/hover", s.at(name, marked)).Contents.Value
}

// apply makes an edit, opening the files that need it.
func (s *session) apply(edit *protocol.WorkspaceEdit) {
	for uri, edits := range edit.Changes {
		name, text := s.file(uri)
		if s.Text(name) == "" {
			require.NoError(s.t, s.Open(name))
		}
		slices.SortFunc(edits, func(a, b protocol.TextEdit) int {
			return lsptest.Offset(text, b.Range.Start) - lsptest.Offset(text, a.Range.Start)
		})
		for _, e := range edits {
			require.NoError(s.t, s.Replace(name, lsptest.Offset(text, e.Range.Start), lsptest.Offset(text, e.Range.End), e.NewText))
		}
	}
}
