package lsp

import (
	"context"
	"maps"
	"reflect"
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/diagnose/check"
	"github.com/schemeflow/schemeflow/internal/present/workspace"
)

// publishDiagnostics sends those of each file for which they, or its version, have changed.
func (s *server) publishDiagnostics() {
	defer s.survive()
	s.publishing.Lock()
	defer s.publishing.Unlock()
	r := s.newRequest(context.Background())
	all := s.workspace.Diagnostics()
	paths := slices.Concat(slices.Collect(maps.Keys(all)), slices.Collect(maps.Keys(s.published)), slices.Collect(maps.Keys(r.documents)))
	slices.Sort(paths)
	for _, path := range slices.Compact(paths) {
		params := protocol.PublishDiagnosticsParams{URI: r.uri(path), Diagnostics: r.diagnostics(all[path])}
		d := r.documents[path]
		if d != nil {
			params.Version = new(protocol.UInteger(d.version))
		}
		old, wasPublished := s.published[path]
		if isNew := !reflect.DeepEqual(old, params); isNew && (wasPublished || d != nil || len(params.Diagnostics) > 0) {
			notify(s.transport, "textDocument/publishDiagnostics", params)
		}
		if s.published[path] = params; d == nil && len(params.Diagnostics) == 0 {
			delete(s.published, path)
		}
	}
}

// diagnostics places some in the present text. One that is about an earlier text
// stands until the check is finished, unless an edit has touched it or its cause.
func (r *request) diagnostics(all []workspace.Diagnostic) []protocol.Diagnostic {
	placed := []protocol.Diagnostic{}
	type key struct {
		at      protocol.Range
		message string
	}
	seen := map[key]bool{}
	for _, d := range all {
		location, ok := r.locate(d.Span)
		isTouched := r.isTouched(d.Span) || slices.ContainsFunc(d.Related, func(step workspace.Related) bool { return r.isTouched(step.Span) })
		if k := (key{location.Range, d.Message}); ok && (!isTouched || d.Kind == check.Dead) && !seen[k] {
			seen[k], placed = true, append(placed, r.diagnostic(d, location.Range))
		}
	}
	slices.SortStableFunc(placed, func(a, b protocol.Diagnostic) int { return comparePositions(a.Range.Start, b.Range.Start) })
	return placed
}

func (r *request) isTouched(span workspace.Span) bool {
	_, shift := r.toPresent(span)
	return shift.Touches(span.Start, span.End)
}

func (r *request) diagnostic(d workspace.Diagnostic, at protocol.Range) protocol.Diagnostic {
	severity := protocol.DiagnosticSeverityHint
	switch d.Severity {
	case check.Error:
		severity = protocol.DiagnosticSeverityError
	case check.Warning:
		severity = protocol.DiagnosticSeverityWarning
	}
	placed := protocol.Diagnostic{
		Range: at, Severity: &severity, Code: &protocol.IntegerOrString{Value: string(d.Kind)}, Source: new("cfa"), Message: d.Message,
	}
	if d.IsDeadCode() {
		placed.Tags = []protocol.DiagnosticTag{protocol.DiagnosticTagUnnecessary}
	}
	for _, related := range d.Related {
		if location, ok := r.locate(related.Span); ok {
			placed.RelatedInformation = append(placed.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: location, Message: related.Message})
		}
	}
	return placed
}

type documentParams struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
}

type diagnosticReport struct {
	Kind  string                `json:"kind"`
	Items []protocol.Diagnostic `json:"items"`
}

// settledDiagnostics waits for the whole check. It is not among the capabilities, or
// an editor would show each diagnostic twice; it is for a script that needs the final ones.
func (r *request) settledDiagnostics(params *documentParams) (*diagnosticReport, error) {
	if err := r.workspace.Settle(r.ctx); err != nil {
		return nil, err
	}
	return &diagnosticReport{"full", r.diagnostics(r.workspace.Diagnostics()[pathOf(params.TextDocument.URI)])}, nil
}
