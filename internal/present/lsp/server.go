// Package lsp speaks the Language Server Protocol. It keeps the editor's documents,
// hands them to package workspace, and words what that finds. docs/editors.md says
// what each request gives.
//
// Notifications are handled in order. Each request has a goroutine of its own, and
// is answered in terms of the documents as they were when it came.
package lsp

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strconv"
	"strings"
	"sync"

	protocol "github.com/tliron/glsp/protocol_3_16"
	"go.lsp.dev/jsonrpc2"

	"github.com/schemeflow/schemeflow/internal/present/workspace"
)

// Options say how to serve.
type Options struct {
	// Workspace has the settings and the languages. The server fills in the rest.
	Workspace workspace.Options
	Version   string
}

// ErrNoShutdown says that the editor told the server to exit without shutting it down.
var ErrNoShutdown = errors.New("the editor sent exit before shutdown")

type server struct {
	options   Options
	transport *transport
	handlers  map[string]handler
	// workspace is nil until the editor has initialised the server.
	workspace  *workspace.Workspace
	client     clientTraits
	folders    []string
	isShutDown bool

	mu sync.Mutex
	// documents is replaced rather than changed, so that a request can keep it.
	documents map[string]*document
	cancels   map[jsonrpc2.ID]context.CancelFunc

	publishing sync.Mutex
	published  map[string]protocol.PublishDiagnosticsParams
}

// A handler answers a request.
type handler func(r *request, params []byte) (json.RawMessage, error)

// handle makes a handler of a function from parameters to a result.
func handle[Params, Result any](answer func(*request, *Params) (Result, error)) handler {
	return func(r *request, encoded []byte) (json.RawMessage, error) {
		var params Params
		if err := json.Unmarshal(encoded, &params); err != nil {
			return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
		}
		result, err := answer(r, &params)
		if err != nil {
			return nil, err
		}
		return json.Marshal(result)
	}
}

func handlers() map[string]handler {
	return map[string]handler{
		"textDocument/diagnostic":           handle((*request).settledDiagnostics),
		"textDocument/codeAction":           handle((*request).quickFixes),
		"textDocument/hover":                handle((*request).hover),
		"textDocument/inlayHint":            handle((*request).inlayHints),
		"textDocument/definition":           handle((*request).definition),
		"textDocument/references":           handle((*request).references),
		"textDocument/documentHighlight":    handle((*request).highlights),
		"textDocument/prepareRename":        handle((*request).prepareRename),
		"textDocument/rename":               handle((*request).rename),
		"textDocument/implementation":       handle((*request).implementation),
		"textDocument/prepareCallHierarchy": handle((*request).prepareCallHierarchy),
		"callHierarchy/incomingCalls":       handle((*request).incomingCalls),
		"callHierarchy/outgoingCalls":       handle((*request).outgoingCalls),
		"textDocument/completion":           handle((*request).completion),
		"textDocument/signatureHelp":        handle((*request).signatureHelp),
		"textDocument/documentSymbol":       handle((*request).documentSymbols),
		"workspace/symbol":                  handle((*request).workspaceSymbols),
	}
}

// Serve answers an editor until it says to exit, its input ends or ctx does.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &server{
		options: options, transport: newTransport(in, out), handlers: handlers(),
		documents: map[string]*document{}, cancels: map[jsonrpc2.ID]context.CancelFunc{}, published: map[string]protocol.PublishDiagnosticsParams{},
	}
	for {
		message, err := s.transport.read(ctx)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch message := message.(type) {
		case *jsonrpc2.Call:
			s.call(ctx, message)
		case *jsonrpc2.Notification:
			if message.Method() == "exit" && s.isShutDown {
				return nil
			} else if message.Method() == "exit" {
				return ErrNoShutdown
			}
			s.notification(message.Method(), message.Params())
		}
	}
}

// The protocol's own error codes.
const (
	requestCancelled jsonrpc2.Code = -32800
	requestFailed    jsonrpc2.Code = -32803
)

func refuse(format string, args ...any) error { return jsonrpc2.Errorf(requestFailed, format, args...) }

func (s *server) call(ctx context.Context, call *jsonrpc2.Call) {
	// The message is only lent until the next one is read.
	id, method, params := ownID(call.ID()), strings.Clone(call.Method()), bytes.Clone(call.Params())
	switch answer := s.handlers[method]; {
	case method == "initialize" && s.workspace == nil:
		s.respond(id, func() (json.RawMessage, error) { return s.initialize(ctx, params) })
	case s.workspace == nil:
		s.transport.respond(id, nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "initialize must come first"))
	case method == "initialize" || s.isShutDown:
		s.transport.respond(id, nil, jsonrpc2.ErrInvalidRequest)
	case method == "shutdown":
		s.isShutDown = true
		s.transport.respond(id, json.RawMessage("null"), nil)
	case answer == nil:
		s.transport.respond(id, nil, jsonrpc2.NewError(jsonrpc2.MethodNotFound, "there is no method "+method))
	default:
		ctx, cancel := context.WithCancel(ctx)
		r := s.newRequest(ctx)
		s.locked(func() { s.cancels[id] = cancel })
		go func() {
			defer cancel()
			defer s.locked(func() { delete(s.cancels, id) })
			s.respond(id, func() (json.RawMessage, error) { return answer(r, params) })
		}()
	}
}

func ownID(id jsonrpc2.ID) jsonrpc2.ID {
	if text, ok := id.StringValue(); ok {
		return jsonrpc2.NewStringID(strings.Clone(text))
	}
	return id
}

func (s *server) locked(change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change()
}

// respond sends what answer gives. A bug in that fails only its own request.
func (s *server) respond(id jsonrpc2.ID, answer func() (json.RawMessage, error)) {
	defer func() {
		if thrown := recover(); thrown != nil {
			s.logBug(fmt.Sprint(thrown))
			s.transport.respond(id, nil, jsonrpc2.Errorf(jsonrpc2.InternalError, "cfa has met a bug of its own: %v", thrown))
		}
	}()
	result, err := answer()
	if errors.Is(err, context.Canceled) {
		err = jsonrpc2.NewError(requestCancelled, "the request was cancelled")
	}
	s.transport.respond(id, result, err)
}

// survive is deferred, to log a bug of ours and go on.
func (s *server) survive() {
	if thrown := recover(); thrown != nil {
		s.logBug(fmt.Sprint(thrown))
	}
}

func (s *server) logBug(what string) { s.log("a bug in cfa: " + what + "\n" + string(debug.Stack())) }

func (s *server) log(message string) {
	notify(s.transport, "window/logMessage", protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: message})
}

func (s *server) notification(method string, params []byte) {
	defer s.survive()
	if s.workspace == nil {
		return
	}
	var err error
	switch method {
	case "initialized":
		s.watchFiles()
	case "$/cancelRequest":
		err = take(params, s.cancelRequest)
	case "textDocument/didOpen":
		err = take(params, s.didOpen)
	case "textDocument/didChange":
		err = take(params, s.didChange)
	case "textDocument/didClose":
		err = take(params, s.didClose)
	case "textDocument/didSave", "workspace/didChangeWatchedFiles":
		s.workspace.DiskChanged()
	case "workspace/didChangeWorkspaceFolders":
		err = take(params, s.didChangeFolders)
	}
	if err != nil {
		s.log(method + " is ignored: " + err.Error())
	}
}

func take[Params any](encoded []byte, act func(*Params)) error {
	var params Params
	err := json.Unmarshal(encoded, &params)
	if err == nil {
		act(&params)
	}
	return err
}

type cancelParams struct {
	ID json.RawMessage `json:"id"`
}

func (s *server) cancelRequest(params *cancelParams) {
	id := jsonrpc2.NewStringID(strings.Trim(string(params.ID), `"`))
	if n, err := strconv.ParseInt(string(params.ID), 10, 64); err == nil {
		id = jsonrpc2.NewNumberID(n)
	}
	s.locked(func() {
		if cancel := s.cancels[id]; cancel != nil {
			cancel()
		}
	})
}
