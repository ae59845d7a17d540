// Package lsptest plays an editor to a language server, for tests and benchmarks.
package lsptest

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"
	"go.lsp.dev/jsonrpc2"
)

// An Editor is connected to a server in this process. It counts characters in UTF-16.
// One goroutine uses it.
type Editor struct {
	// Root is the workspace's folder. Files are named from there.
	Root string
	// Input is the server's, for what is not a message.
	Input     io.WriteCloser
	stream    jsonrpc2.Stream
	responses chan *jsonrpc2.Response
	served    chan error
	calls     int64
	texts     map[string]string
	versions  map[string]protocol.Integer

	mu        sync.Mutex
	changed   *sync.Cond
	published map[string][]Publication
	isOver    bool
}

// A Publication is the diagnostics of one file, and when they came.
type Publication struct {
	Time        time.Time
	URI         string
	Version     protocol.Integer
	Diagnostics []Diagnostic
}

// A Diagnostic is one as the server sends it.
type Diagnostic struct {
	Range              protocol.Range
	Severity           protocol.DiagnosticSeverity
	Code, Message      string
	Tags               []protocol.DiagnosticTag
	RelatedInformation []protocol.DiagnosticRelatedInformation
}

type connection struct {
	io.Reader
	io.WriteCloser
}

// Start runs a server and initialises it. Capabilities is the editor's, as JSON.
func Start(root, capabilities string, serve func(in io.Reader, out io.Writer) error) (*Editor, error) {
	fromEditor, toServer := io.Pipe()
	fromServer, toEditor := io.Pipe()
	e := &Editor{
		Root: root, Input: toServer, stream: jsonrpc2.NewStream(connection{fromServer, toServer}),
		responses: make(chan *jsonrpc2.Response, 64), served: make(chan error, 1),
		texts: map[string]string{}, versions: map[string]protocol.Integer{}, published: map[string][]Publication{},
	}
	e.changed = sync.NewCond(&e.mu)
	go func() {
		e.served <- serve(fromEditor, toEditor)
		_, _ = toEditor.Close(), fromEditor.Close() // closing a pipe cannot fail
	}()
	go e.listen()
	_, err := Ask[json.RawMessage](e, "initialize", json.RawMessage(fmt.Sprintf(`{"rootUri": %q, "capabilities": %s}`, e.URI(""), capabilities)))
	return e, cmp.Or(err, Tell(e, "initialized", struct{}{}))
}

func (e *Editor) listen() {
	defer close(e.responses)
	defer e.note(func() { e.isOver = true })
	for {
		message, _, err := e.stream.Read(context.Background())
		if err != nil {
			return
		}
		switch message := message.(type) {
		case *jsonrpc2.Response:
			e.responses <- message
		case *jsonrpc2.Notification:
			p := Publication{Time: time.Now()}
			if message.Method() == "textDocument/publishDiagnostics" && json.Unmarshal(message.Params(), &p) == nil {
				e.note(func() {
					sameVersion := slices.DeleteFunc(e.published[p.URI], func(old Publication) bool { return old.Version != p.Version })
					e.published[p.URI] = append(sameVersion, p)
				})
			}
		}
	}
}

func (e *Editor) note(change func()) {
	e.mu.Lock()
	defer e.mu.Unlock()
	change()
	e.changed.Broadcast()
}

// Stop shuts the server down, and returns what it has returned.
func (e *Editor) Stop() error {
	_, err := Ask[json.RawMessage](e, "shutdown", struct{}{})
	return errors.Join(err, Tell(e, "exit", struct{}{}), <-e.served)
}

// Tell sends a notification.
func Tell[Params any](e *Editor, method string, params Params) error {
	encoded, err := json.Marshal(params)
	if err == nil {
		_, err = e.stream.Write(context.Background(), jsonrpc2.NewNotification(method, encoded))
	}
	return err
}

// Ask sends a request and waits for its answer.
func Ask[Result, Params any](e *Editor, method string, params Params) (result Result, err error) {
	e.calls++
	id := jsonrpc2.NewNumberID(e.calls)
	encoded, err := json.Marshal(params)
	if err == nil {
		_, err = e.stream.Write(context.Background(), jsonrpc2.NewCall(id, method, encoded))
	}
	if err != nil {
		return result, err
	}
	for response := range e.responses {
		if response.ID() == id && response.Err() != nil {
			return result, response.Err()
		} else if response.ID() == id {
			return result, json.Unmarshal(response.Result(), &result)
		}
	}
	return result, errors.New("the server has ended")
}

// URI returns that of a file.
func (e *Editor) URI(name string) string {
	return (&url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(e.Root, name))}).String()
}

// Document identifies a file.
func (e *Editor) Document(name string) protocol.TextDocumentIdentifier {
	return protocol.TextDocumentIdentifier{URI: e.URI(name)}
}

// Open opens a file as the disk has it.
func (e *Editor) Open(name string) error {
	text, err := os.ReadFile(filepath.Join(e.Root, name))
	if err != nil {
		return err
	}
	e.texts[name], e.versions[name] = string(text), 1
	return Tell(e, "textDocument/didOpen", protocol.DidOpenTextDocumentParams{
		TextDocument: protocol.TextDocumentItem{URI: e.URI(name), LanguageID: "scheme", Version: 1, Text: string(text)},
	})
}

// Close closes a file without saving it.
func (e *Editor) Close(name string) error {
	delete(e.texts, name)
	delete(e.versions, name)
	return Tell(e, "textDocument/didClose", protocol.DidCloseTextDocumentParams{TextDocument: e.Document(name)})
}

// Text returns that of an open file.
func (e *Editor) Text(name string) string { return e.texts[name] }

// Replace changes the bytes from start up to end of an open file.
func (e *Editor) Replace(name string, start, end int, text string) error {
	old := e.texts[name]
	e.texts[name], e.versions[name] = old[:start]+text+old[end:], e.versions[name]+1
	type params struct {
		TextDocument   protocol.VersionedTextDocumentIdentifier  `json:"textDocument"`
		ContentChanges []protocol.TextDocumentContentChangeEvent `json:"contentChanges"`
	}
	return Tell(e, "textDocument/didChange", params{
		protocol.VersionedTextDocumentIdentifier{TextDocumentIdentifier: e.Document(name), Version: e.versions[name]},
		[]protocol.TextDocumentContentChangeEvent{{Range: &protocol.Range{Start: Position(old, start), End: Position(old, end)}, Text: text}},
	})
}

// Position returns that of a byte.
func Position(text string, offset int) protocol.Position {
	line := text[strings.LastIndexByte(text[:offset], '\n')+1 : offset]
	return protocol.Position{Line: protocol.UInteger(strings.Count(text[:offset], "\n")), Character: protocol.UInteger(len(utf16.Encode([]rune(line))))}
}

// Offset is the inverse of Position.
func Offset(text string, position protocol.Position) int {
	lines := strings.SplitAfter(text, "\n")
	units := utf16.Encode([]rune(lines[position.Line]))
	return len(strings.Join(lines[:position.Line], "")) + len(string(utf16.Decode(units[:position.Character])))
}

// At returns the parameters for a request about a byte of an open file.
func (e *Editor) At(name string, offset int) protocol.TextDocumentPositionParams {
	return protocol.TextDocumentPositionParams{TextDocument: e.Document(name), Position: Position(e.texts[name], offset)}
}

// Settle waits until the server has finished with all edits.
func (e *Editor) Settle() error {
	_, err := Ask[json.RawMessage](e, "textDocument/diagnostic", protocol.DocumentSymbolParams{TextDocument: e.Document("")})
	return err
}

// Publications returns those for the present version of a file, in order. If the file
// is open, it waits for the first.
func (e *Editor) Publications(name string) []Publication {
	e.mu.Lock()
	defer e.mu.Unlock()
	for {
		all := e.published[e.URI(name)]
		if e.isOver || e.versions[name] == 0 || len(all) > 0 && all[0].Version == e.versions[name] {
			return slices.Clone(all)
		}
		e.changed.Wait()
	}
}

// Diagnostics returns those that the editor shows for a file.
func (e *Editor) Diagnostics(name string) []Diagnostic {
	if all := e.Publications(name); len(all) > 0 {
		return all[len(all)-1].Diagnostics
	}
	return nil
}
