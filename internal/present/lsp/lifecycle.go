package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"
	"go.lsp.dev/jsonrpc2"

	"github.com/schemeflow/schemeflow/internal/present/workspace"
)

// The library's types are those of version 3.16 of the protocol. What 3.17 adds, and
// we use, is declared beside its use.

// initializeParams has the little that we read of what an editor says of itself.
// Editors differ too much in the rest for that to be decoded strictly.
type initializeParams struct {
	RootURI          string                     `json:"rootUri"`
	RootPath         string                     `json:"rootPath"`
	WorkspaceFolders []protocol.WorkspaceFolder `json:"workspaceFolders"`
	Capabilities     struct {
		General struct {
			PositionEncodings []encoding `json:"positionEncodings"`
		} `json:"general"`
		Workspace struct {
			DidChangeWatchedFiles struct {
				DynamicRegistration bool `json:"dynamicRegistration"`
			} `json:"didChangeWatchedFiles"`
		} `json:"workspace"`
		TextDocument struct {
			Hover struct {
				ContentFormat []protocol.MarkupKind `json:"contentFormat"`
			} `json:"hover"`
			DocumentSymbol struct {
				IsHierarchical bool `json:"hierarchicalDocumentSymbolSupport"`
			} `json:"documentSymbol"`
		} `json:"textDocument"`
	} `json:"capabilities"`
}

// clientTraits are what the editor can do.
type clientTraits struct {
	encoding                                  encoding
	watchesFiles, showsMarkdown, nestsSymbols bool
}

// patience is how long diagnostics can take without the user noticing a wait.
const patience = 50 * time.Millisecond

type initializeResult struct {
	Capabilities capabilities                        `json:"capabilities"`
	ServerInfo   protocol.InitializeResultServerInfo `json:"serverInfo"`
}

type capabilities struct {
	protocol.ServerCapabilities
	PositionEncoding  encoding `json:"positionEncoding"`
	InlayHintProvider bool     `json:"inlayHintProvider"`
}

func (s *server) initialize(ctx context.Context, encoded []byte) (json.RawMessage, error) {
	var params initializeParams
	// Lua has one value for an empty list and an empty object, so some fields come with the wrong type.
	if err := json.Unmarshal(encoded, &params); err != nil {
		if _, isMismatch := errors.AsType[*json.UnmarshalTypeError](err); !isMismatch {
			return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
		}
	}
	can := &params.Capabilities
	s.client = clientTraits{
		encoding:      chooseEncoding(can.General.PositionEncodings),
		watchesFiles:  can.Workspace.DidChangeWatchedFiles.DynamicRegistration,
		showsMarkdown: slices.Contains(can.TextDocument.Hover.ContentFormat, protocol.MarkupKindMarkdown),
		nestsSymbols:  can.TextDocument.DocumentSymbol.IsHierarchical,
	}
	switch s.folders = pathsOf(params.WorkspaceFolders); {
	case len(s.folders) > 0:
	case params.RootURI != "":
		s.folders = []string{pathOf(params.RootURI)}
	case filepath.IsAbs(params.RootPath):
		s.folders = []string{filepath.Clean(params.RootPath)}
	}
	options := s.options.Workspace
	options.Folders, options.Changed, options.Log, options.Patience = s.folders, s.publishDiagnostics, s.log, patience
	s.workspace = workspace.New(ctx, options)
	s.workspace.DiskChanged()
	return json.Marshal(initializeResult{
		Capabilities: capabilities{ServerCapabilities: serverCapabilities(), PositionEncoding: s.client.encoding, InlayHintProvider: true},
		ServerInfo:   protocol.InitializeResultServerInfo{Name: "cfa", Version: &s.options.Version},
	})
}

func serverCapabilities() protocol.ServerCapabilities {
	return protocol.ServerCapabilities{
		TextDocumentSync:      protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: true},
		CompletionProvider:    &protocol.CompletionOptions{},
		SignatureHelpProvider: &protocol.SignatureHelpOptions{TriggerCharacters: []string{" "}},
		RenameProvider:        protocol.RenameOptions{PrepareProvider: new(true)},
		CodeActionProvider:    protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix}},
		HoverProvider:         true, DefinitionProvider: true, ImplementationProvider: true, ReferencesProvider: true,
		DocumentHighlightProvider: true, DocumentSymbolProvider: true, WorkspaceSymbolProvider: true, CallHierarchyProvider: true,
		Workspace: &protocol.ServerCapabilitiesWorkspace{WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{
			Supported: new(true), ChangeNotifications: &protocol.BoolOrString{Value: true},
		}},
	}
}

// watchFiles asks to be told of changes that are made outside the editor.
func (s *server) watchFiles() {
	if !s.client.watchesFiles {
		return
	}
	const method = "workspace/didChangeWatchedFiles"
	watchers := protocol.DidChangeWatchedFilesRegistrationOptions{Watchers: []protocol.FileSystemWatcher{{GlobPattern: "**/*.{scm,sld,sls,sps,ss,sch,toml}"}}}
	params, err := json.Marshal(protocol.RegistrationParams{Registrations: []protocol.Registration{{ID: method, Method: method, RegisterOptions: watchers}}})
	if err == nil {
		s.transport.send(jsonrpc2.NewCall(jsonrpc2.NewStringID(method), "client/registerCapability", params))
	}
}

func (s *server) didChangeFolders(params *protocol.DidChangeWorkspaceFoldersParams) {
	removed := pathsOf(params.Event.Removed)
	kept := slices.DeleteFunc(slices.Clone(s.folders), func(folder string) bool { return slices.Contains(removed, folder) })
	s.locked(func() { s.folders = append(kept, pathsOf(params.Event.Added)...) })
	s.workspace.SetFolders(s.folders)
}

func pathsOf(folders []protocol.WorkspaceFolder) (paths []string) {
	for _, folder := range folders {
		paths = append(paths, pathOf(folder.URI))
	}
	return paths
}
