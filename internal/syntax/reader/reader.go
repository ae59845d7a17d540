package reader

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
)

// MaxDepth is how deeply data may nest.
const MaxDepth = 100_000

// Options selects the notation.
type Options struct {
	// FoldCase reads as if the text began with #!fold-case.
	FoldCase bool
	// Racket accepts a #lang line, braces, (a . op . b), #:name as the symbol
	// "#:name", and #rx"..." and #hash(...) as lists headed "#rx" and "#hash".
	Racket bool
	// Chez reads as Chez Scheme does, which includes R6RS. #!chezscheme turns it on.
	Chez bool
}

// Read returns the data of a file.
func Read(file *cps.File, options Options) ([]*Syntax, error) {
	return ReadPart(file, file.Text, 1, options)
}

// ReadPart is Read for a part of a file that starts in column 1 of a line.
func ReadPart(file *cps.File, text string, line int32, options Options) ([]*Syntax, error) {
	r := &reader{Options: options, file: file, text: text, line: line, col: 1}
	r.slab = min(len(text)/6+4, maxSlab)
	r.skipScriptHeader()
	var forms []*Syntax
	for {
		form, err := r.top()
		if form == nil || r.Chez && form.Value == datum.EOF { // Chez Scheme loads nothing after #!eof
			return forms, err
		}
		forms = append(forms, form)
	}
}

// ReadString is Read for text that is already decoded.
func ReadString(name, text string, options Options) ([]*Syntax, error) {
	return Read(&cps.File{Name: name, Text: text}, options)
}

// ReadDatum takes one datum from a stream, and nothing after it. It returns
// datum.EOF if there is none, and records #!fold-case in options.
func ReadDatum(stream io.RuneScanner, options *Options) (datum.Value, error) {
	r := &reader{Options: *options, stream: stream, slab: 2}
	form, err := r.top()
	*options = r.Options
	if r.streamErr == nil && r.offset < len(r.text) {
		r.streamErr = stream.UnreadRune()
	}
	switch {
	case r.streamErr != nil && !errors.Is(r.streamErr, io.EOF):
		return nil, r.streamErr
	case err != nil:
		return nil, err
	case form == nil:
		return datum.EOF, nil
	}
	return form.Datum(), nil
}

// maxSlab is how many nodes are allocated at a time.
const maxSlab = 512

type reader struct {
	Options
	file      *cps.File
	text      string
	offset    int
	line, col int32

	// A stream is copied to text a rune at a time, as it is needed.
	stream    io.RuneScanner
	streamed  strings.Builder
	streamErr error

	// recovery is set if it reads on past errors.
	recovery *recovery

	depth   int
	padding int       // the items that declared lengths have added to vectors
	open    []*Syntax // the items of the lists being read
	labels  map[string]*label
	symbols map[string]datum.Symbol // spares the slower, process-wide table

	slab  int
	nodes []Syntax
	items []*Syntax
}

// A token is what next found instead of a datum.
type token uint8

const (
	tokenDatum token = iota
	tokenEnd
	tokenClose // not consumed
	tokenDot
)

// top reads one outermost datum, or nil at the end.
func (r *reader) top() (*Syntax, error) {
	r.labels = nil
	form, found, err := r.next()
	switch {
	case err != nil:
		return nil, err
	case found == tokenClose:
		pos := r.pos()
		return nil, cps.Errorf(pos, "this %c closes nothing", r.take())
	case found == tokenDot:
		return nil, cps.Errorf(form.Pos, "a dot belongs inside a list")
	}
	return form, nil
}

func (r *reader) next() (*Syntax, token, error) {
	if r.depth++; r.depth > MaxDepth {
		return nil, 0, &cps.Error{Pos: r.pos(), Limit: true, Message: fmt.Sprintf("data nest more than %d deep", MaxDepth)}
	}
	form, found, err := r.nextAtDepth()
	r.depth--
	if err != nil && r.recovery != nil {
		return r.resume(err)
	}
	return form, found, err
}

func (r *reader) nextAtDepth() (form *Syntax, found token, err error) {
	for form == nil && err == nil {
		r.skipSpace()
		pos := r.pos()
		if r.recovery != nil {
			r.recovery.start, r.recovery.offset = pos, r.offset
		}
		switch c := r.peek(); {
		case c == end:
			return nil, tokenEnd, nil
		case c == '(' || c == '[' || c == '{' && r.Racket:
			form, err = r.list(pos, List)
		case c == ')' || c == ']' || c == '}' && r.Racket:
			return nil, tokenClose, nil
		case c == '"':
			form, err = r.stringLiteral(pos)
		case c == '\'' || c == '`' || c == ',':
			form, err = r.abbreviation(pos, [...]string{"quote", "quasiquote", "unquote", "unquote-splicing"})
		case c == '#':
			form, err = r.sharp(pos) // nil after a comment or directive
		case r.Chez:
			return r.chezAtom(pos)
		default:
			return r.atom(pos)
		}
	}
	return form, tokenDatum, err
}

// following reads the datum that must come after a prefix at pos.
func (r *reader) following(pos cps.Pos, prefix string) (*Syntax, error) {
	form, found, err := r.next()
	if err == nil && found != tokenDatum {
		return nil, cps.Errorf(pos, "a datum must follow this %s", prefix)
	}
	return form, err
}

// abbreviation reads one of ' ` , ,@ and a datum, given the names of the four.
func (r *reader) abbreviation(pos cps.Pos, names [4]string) (*Syntax, error) {
	which := strings.IndexByte("'`,", r.take())
	if which == 2 && r.peek() == '@' {
		r.take()
		which++
	}
	return r.headed(pos, names[which])
}

// headed reads a datum and returns (head datum).
func (r *reader) headed(pos cps.Pos, head string) (*Syntax, error) {
	operand, err := r.following(pos, head)
	if err != nil {
		return nil, err
	}
	form := r.node(List, pos, nil)
	form.Items = r.keep([]*Syntax{r.identifier(pos, head), operand})
	return form, nil
}

func (r *reader) list(pos cps.Pos, kind Kind) (*Syntax, error) {
	opener := r.take()
	start, dots := len(r.open), []int(nil)
	for {
		item, found, err := r.next()
		switch {
		case err != nil:
			return nil, err
		case found == tokenDatum:
			r.open = append(r.open, item)
		case found == tokenEnd:
			return nil, r.unclosed(pos, opener, r.open[start:])
		case found == tokenDot && kind == Vector:
			return nil, cps.Errorf(item.Pos, "a vector cannot contain a dot")
		case found == tokenDot:
			dots = append(dots, len(r.open)-start)
		default:
			at := r.pos()
			if closer := r.take(); closer != ")]}"[strings.IndexByte("([{", opener)] {
				return nil, cps.Errorf(at, "this %c does not match the %c at line %d, column %d", closer, opener, pos.Line, pos.Col)
			}
			form := r.node(kind, pos, nil)
			form.Items = r.keep(r.open[start:])
			r.open = r.open[:start]
			return form, r.applyDots(form, dots)
		}
	}
}

func (r *reader) unclosed(pos cps.Pos, opener byte, items []*Syntax) error {
	for _, item := range items {
		if item.Kind == List && item.Pos.Col == 1 {
			return cps.Errorf(pos, "this %c is never closed; a bracket may be missing before line %d", opener, item.Pos.Line)
		}
	}
	return cps.Errorf(pos, "this %c is never closed", opener)
}

// applyDots rearranges a list that had a dot before each of the given items.
func (r *reader) applyDots(form *Syntax, dots []int) error {
	items := form.Items
	switch {
	case len(dots) == 0:
	case len(dots) == 1 && dots[0] > 0 && dots[0] == len(items)-1:
		form.Items, form.Tail = items[:dots[0]:dots[0]], items[dots[0]]
		if tail := form.Tail; tail.Kind == List && !tail.Shared {
			form.Items, form.Tail = append(form.Items, tail.Items...), tail.Tail
		}
	case r.Racket && len(dots) == 2 && dots[0] > 0 && dots[1] == dots[0]+1 && dots[1] < len(items):
		operator := items[dots[0]]
		copy(items[1:], items[:dots[0]])
		items[0] = operator
	default:
		return cps.Errorf(form.Pos, "a dot must stand just before the last item of this list, and after another")
	}
	return nil
}

func (r *reader) node(kind Kind, pos cps.Pos, value datum.Value) *Syntax {
	if len(r.nodes) == 0 {
		r.nodes = make([]Syntax, r.slab)
		if r.stream != nil {
			r.slab = min(2*r.slab, maxSlab)
		}
	}
	node := &r.nodes[0]
	r.nodes = r.nodes[1:]
	node.Kind, node.Pos, node.Value = kind, pos, value
	return node
}

// keep returns a copy of items that cannot be appended to in place.
func (r *reader) keep(items []*Syntax) []*Syntax {
	n := len(items)
	if len(r.items) < n {
		r.items = make([]*Syntax, max(n, r.slab))
	}
	kept := r.items[:n:n]
	r.items = r.items[n:]
	copy(kept, items)
	return kept
}

func (r *reader) identifier(pos cps.Pos, name string) *Syntax {
	if r.stream != nil {
		return r.node(Identifier, pos, datum.Intern(name))
	}
	symbol, ok := r.symbols[name]
	if !ok {
		if r.symbols == nil {
			r.symbols = make(map[string]datum.Symbol, min(len(r.text)/32, 1024))
		}
		symbol = datum.Intern(name)
		r.symbols[name] = symbol
	}
	return r.node(Identifier, pos, symbol)
}
