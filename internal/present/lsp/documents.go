package lsp

import (
	"maps"
	"net/url"
	"path/filepath"
	"strings"
	"sync"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/present/workspace"
)

// A document is one version of an open file. Its lines end in "\n", as the reader's do.
type document struct {
	*workspace.Lines
	uri, path string
	version   protocol.Integer
	// lineEnd is what the editor's own lines end in.
	lineEnd string
	outline func() *outline.Outline
}

func withPlainLineEnds(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
}

// store makes d, with this text, the latest version of its file.
func (s *server) store(d document, text string) {
	d.Lines, d.outline = workspace.NewLines(text), sync.OnceValue(func() *outline.Outline { return outline.Of(text) })
	s.locked(func() {
		s.documents = maps.Clone(s.documents)
		s.documents[d.path] = &d
		s.workspace.SetBuffer(d.path, text)
	})
}

func (s *server) didOpen(params *protocol.DidOpenTextDocumentParams) {
	item, lineEnd := params.TextDocument, "\n"
	if strings.Contains(item.Text, "\r\n") {
		lineEnd = "\r\n"
	}
	s.store(document{uri: item.URI, path: pathOf(item.URI), version: item.Version, lineEnd: lineEnd}, withPlainLineEnds(item.Text))
}

type didChangeParams struct {
	TextDocument protocol.VersionedTextDocumentIdentifier `json:"textDocument"`
	// A change without a range replaces the whole text.
	ContentChanges []protocol.TextDocumentContentChangeEvent `json:"contentChanges"`
}

func (s *server) didChange(params *didChangeParams) {
	old := s.documents[pathOf(params.TextDocument.URI)]
	if old == nil {
		return
	}
	lines := old.Lines
	for _, change := range params.ContentChanges {
		text := withPlainLineEnds(change.Text)
		if change.Range != nil {
			start := lines.Offset(s.client.encoding.point(lines, change.Range.Start))
			end := lines.Offset(s.client.encoding.point(lines, change.Range.End))
			text = lines.Text[:start] + text + lines.Text[max(start, end):]
		}
		lines = workspace.NewLines(text)
	}
	changed := *old
	changed.version = params.TextDocument.Version
	s.store(changed, lines.Text)
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) {
	path := pathOf(params.TextDocument.URI)
	s.locked(func() {
		s.documents = maps.Clone(s.documents)
		delete(s.documents, path)
		s.workspace.CloseBuffer(path)
	})
}

// unsaved is the folder, which no disk has, of the documents that have no file.
const unsaved = string(filepath.Separator) + "cfa-unsaved"

// pathOf returns the absolute path that a URI stands for.
func pathOf(uri string) string {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Scheme != "file" {
		return filepath.Join(unsaved, url.PathEscape(uri))
	}
	path := filepath.FromSlash(parsed.Path)
	if len(path) > 1 && filepath.VolumeName(path[1:]) != "" { // as in /C:/project
		path = path[1:]
	}
	return filepath.Clean(path)
}

func fileURI(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}
