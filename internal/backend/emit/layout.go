package emit

import (
	"slices"
	"strings"
)

// A style says where the lines of a list break if it does not fit on one.
type style uint8

const (
	asCall   style = iota // operands under the first, atoms sharing lines
	asIf                  // operands under the first
	asBody0               // a keyword, then an indented body
	asBody1               // a keyword and one more part, then an indented body
	asBody2               // a keyword and two more parts, then an indented body
	asBody3               // a keyword and three more parts, then an indented body
	asColumn              // all parts under the first
	asData                // as many parts on a line as fit
)

type tokenKind uint8

const (
	atomToken tokenKind = iota
	openToken
	closeToken
)

// A token is an atom or a bracket. There are many, so it is kept small.
type token struct {
	kind  tokenKind
	style style
	// tall says that a list is never put on one line.
	tall bool
	// Until the variables have names, number is the place of the next use of this
	// one, or 0. Then it is the width of the atom, or of the list on one line.
	number int32
	// spelled is nil for a plain bracket. A variable's is filled in by naming.
	spelled *string
}

func (t *token) text() string {
	switch {
	case t.spelled != nil:
		return *t.spelled
	case t.kind == openToken:
		return "("
	}
	return ")"
}

const (
	lineWidth = 100
	// maxIndent keeps the output linear in a deeply nested program.
	maxIndent = 100
	// Far to the right, a line may pass lineWidth to hold this much.
	leastRoom = 50
	// Operands go under the first only after an operator as short as this.
	shortOperator = 12
	tooWide       = 1 << 20
)

// measure finds the width of every token.
func measure(tokens []token) {
	var open []*token
	for i := range tokens {
		t := &tokens[i]
		t.number = int32(min(len(t.text()), tooWide))
		switch t.kind {
		case openToken:
			if t.tall {
				t.number = tooWide
			}
			open = append(open, t)
			continue
		case closeToken:
			if tokens[i-1].kind == openToken {
				tokens[i-1].number++
			}
			t, open = open[len(open)-1], open[:len(open)-1]
		}
		if len(open) > 0 {
			// The one extra is for the space or the bracket that follows.
			parent := open[len(open)-1]
			parent.number = min(parent.number+t.number+1, tooWide)
		}
	}
}

// A page collects lines.
type page struct {
	text      []byte
	lineStart int
	indent    int
}

// A brokenList is a list that is being written on several lines.
type brokenList struct {
	style style
	// start is the column of its bracket, and align that of its later lines.
	start, align int
	parts        int
	lastWasAtom  bool
}

func (p *page) column() int { return len(p.text) - p.lineStart }

func (p *page) newLine(indent int) {
	p.text = append(p.text, '\n')
	p.lineStart = len(p.text)
	p.indent = min(indent, maxIndent)
	for range p.indent {
		p.text = append(p.text, ' ')
	}
}

func (p *page) fits(t *token) bool {
	return p.column()+int(t.number) < max(lineWidth, p.indent+leastRoom)
}

// writeForms lays out measured forms, each on a new line. A form of several
// lines gets a blank line on either side.
func (p *page) writeForms(tokens []token, indent int) {
	const bytesPerToken = 8
	p.text = slices.Grow(p.text, bytesPerToken*len(tokens))
	lastWasTall := true
	for i := 0; i < len(tokens); {
		tall := indent+int(tokens[i].number) >= lineWidth
		if tall || lastWasTall {
			p.newLine(0)
		}
		p.newLine(indent)
		i, lastWasTall = p.writeForm(tokens, i), tall
	}
}

// writeForm writes the form that starts at token i, and returns where it ends.
func (p *page) writeForm(tokens []token, i int) int {
	var open []brokenList
	for first := true; first || len(open) > 0; first = false {
		t := &tokens[i]
		if t.kind == closeToken {
			p.text = append(p.text, ')')
			open, i = open[:len(open)-1], i+1
			continue
		}
		if !first {
			p.separate(&open[len(open)-1], t)
		}
		if t.kind == atomToken || p.fits(t) {
			i = p.writeFlat(tokens, i)
			continue
		}
		start := p.column()
		p.text = append(p.text, t.text()...)
		open, i = append(open, brokenList{style: t.style, start: start, align: p.column()}), i+1
	}
	return i
}

// separate writes what comes between the parts of list so far and t.
func (p *page) separate(list *brokenList, t *token) {
	index, afterAtom := list.parts, list.lastWasAtom
	list.parts, list.lastWasAtom = index+1, t.kind == atomToken
	sameLine := false
	switch list.style {
	case asCall, asIf:
		if index == 1 && afterAtom {
			sameLine = p.column()-list.start <= shortOperator
			if list.align = list.start + 2; sameLine {
				list.align = p.column() + 1
			}
		} else {
			sameLine = list.style == asCall && afterAtom && t.kind == atomToken && p.fits(t)
		}
	case asBody0, asBody1, asBody2, asBody3:
		sameLine, list.align = index <= int(list.style-asBody0), list.start+2
	case asData:
		sameLine = p.fits(t)
	}
	switch {
	case index == 0:
	case sameLine:
		p.text = append(p.text, ' ')
	default:
		p.newLine(list.align)
	}
}

func (p *page) writeFlat(tokens []token, i int) int {
	for depth := 0; ; {
		t := &tokens[i]
		p.text = append(p.text, t.text()...)
		i++
		if t.kind == openToken {
			depth++
			continue
		}
		if t.kind == closeToken {
			depth--
		}
		if depth == 0 {
			return i
		}
		if tokens[i].kind != closeToken {
			p.text = append(p.text, ' ')
		}
	}
}

// writeLines writes text that is already laid out, starting on a new line.
func (p *page) writeLines(text string, indent int) {
	const usualSupport = 16 << 10 // in one step, so that it is not copied as it grows
	if cap(p.text) < usualSupport {
		p.text = slices.Grow(p.text, usualSupport)
	}
	for line := range strings.SplitSeq(text, "\n") {
		if line == "" {
			p.newLine(0)
			continue
		}
		p.newLine(indent)
		p.text = append(p.text, line...)
	}
}
