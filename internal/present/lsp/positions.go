package lsp

import (
	"cmp"
	"context"
	"math"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	protocol "github.com/tliron/glsp/protocol_3_16"
	"go.lsp.dev/jsonrpc2"

	"github.com/schemeflow/schemeflow/internal/present/workspace"
	"github.com/schemeflow/schemeflow/internal/syntax/source"
)

// An encoding says what the editor counts as the characters of a line.
type encoding string

const (
	utf8Units  encoding = "utf-8"
	utf16Units encoding = "utf-16"
	codePoints encoding = "utf-32"
)

// chooseEncoding takes the editor's favourite. Every editor knows UTF-16.
func chooseEncoding(offered []encoding) encoding {
	for _, e := range offered {
		if e == utf8Units || e == utf16Units || e == codePoints {
			return e
		}
	}
	return utf16Units
}

func (e encoding) width(c rune) protocol.UInteger {
	switch e {
	case utf8Units:
		return protocol.UInteger(utf8.RuneLen(c))
	case utf16Units:
		return protocol.UInteger(utf16.RuneLen(c))
	}
	return 1
}

// point returns the character that a position is at or in. Past the end of a line is its end.
func (e encoding) point(lines *workspace.Lines, position protocol.Position) workspace.Point {
	p := workspace.Point{Line: int32(min(position.Line, math.MaxInt32-1)) + 1, Col: 1}
	line, _ := lines.Line(p.Line)
	var units protocol.UInteger
	for _, c := range line {
		if units += e.width(c); units > position.Character {
			break
		}
		p.Col++
	}
	return p
}

func (e encoding) position(lines *workspace.Lines, p workspace.Point) protocol.Position {
	position := protocol.Position{Line: protocol.UInteger(max(p.Line-1, 0))}
	line, start := lines.Line(p.Line)
	for _, c := range line[:lines.Offset(p)-start] {
		position.Character += e.width(c)
	}
	return position
}

// A request has the documents as they were when it came. It takes places in the texts
// that the workspace has worked on, which may be older or newer, to those and back.
type request struct {
	*server
	ctx       context.Context
	documents map[string]*document
	folders   []string
	// closed has the files that are not open.
	closed map[string]*workspace.Lines
	past   map[string][]pastText
}

// A pastText is another text of a file, with the way from it to the present one.
type pastText struct {
	text  string
	shift workspace.Shift
}

func (s *server) newRequest(ctx context.Context) *request {
	s.mu.Lock()
	defer s.mu.Unlock()
	return &request{
		server: s, ctx: ctx, documents: s.documents, folders: s.folders,
		closed: map[string]*workspace.Lines{}, past: map[string][]pastText{},
	}
}

func (r *request) document(id protocol.TextDocumentIdentifier) (*document, error) {
	if d := r.documents[pathOf(id.URI)]; d != nil {
		return d, nil
	}
	return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, id.URI+" is not open")
}

// A cursor is a place in a document.
type cursor struct {
	*document
	point workspace.Point
}

func (r *request) cursor(params protocol.TextDocumentPositionParams) (cursor, error) {
	d, err := r.document(params.TextDocument)
	if err != nil {
		return cursor{}, err
	}
	return cursor{d, r.client.encoding.point(d.Lines, params.Position)}, nil
}

// in returns the cursor's place in another text of its file, or false if that lacks it.
func (c cursor) in(text string) (workspace.Point, bool) {
	return workspace.NewShift(c.Text, text).Move(c.point)
}

func (r *request) uri(path string) string {
	if d := r.documents[path]; d != nil {
		return d.uri
	}
	return fileURI(path)
}

// isOwn reports whether a file is open, or in the workspace.
func (r *request) isOwn(path string) bool {
	return r.documents[path] != nil || r.isInWorkspace(path)
}

func (r *request) isInWorkspace(path string) bool {
	return slices.ContainsFunc(r.folders, func(folder string) bool { return source.IsWithin(path, folder) })
}

// toPresent returns a span's file as the editor has it, and the way from the span's text to that.
func (r *request) toPresent(span workspace.Span) (*workspace.Lines, workspace.Shift) {
	lines := r.closed[span.Path]
	if d := r.documents[span.Path]; d != nil {
		lines = d.Lines
	} else if lines == nil {
		lines = workspace.NewLines(span.Text)
		r.closed[span.Path] = lines
	}
	i := slices.IndexFunc(r.past[span.Path], func(past pastText) bool { return past.text == span.Text })
	if i < 0 {
		i = len(r.past[span.Path])
		r.past[span.Path] = append(r.past[span.Path], pastText{span.Text, workspace.NewShift(span.Text, lines.Text)})
	}
	return lines, r.past[span.Path][i].shift
}

// locate returns where a span is now, or false if an edit has replaced its start.
func (r *request) locate(span workspace.Span) (protocol.Location, bool) {
	lines, shift := r.toPresent(span)
	start, ok := shift.Move(span.Start)
	return protocol.Location{URI: r.uri(span.Path), Range: r.rangeIn(lines, start, shift.MoveEnd(span.End))}, ok
}

func (r *request) rangeIn(lines *workspace.Lines, start, end workspace.Point) protocol.Range {
	return protocol.Range{Start: r.client.encoding.position(lines, start), End: r.client.encoding.position(lines, end)}
}

// locateAll returns the places of some spans in order, each once.
func (r *request) locateAll(spans []workspace.Span) []protocol.Location {
	locations := []protocol.Location{}
	for _, span := range spans {
		if location, ok := r.locate(span); ok {
			locations = append(locations, location)
		}
	}
	slices.SortFunc(locations, func(a, b protocol.Location) int {
		return cmp.Or(cmp.Compare(a.URI, b.URI), comparePositions(a.Range.Start, b.Range.Start))
	})
	return slices.Compact(locations)
}

func comparePositions(a, b protocol.Position) int {
	return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Character, b.Character))
}
