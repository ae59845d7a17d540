package workspace

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/syntax/source"
)

// A Point is a place in a text. Lines and columns count from 1, columns in code points.
type Point struct{ Line, Col int32 }

// PointOf leaves out the file of a place.
func PointOf(pos cps.Pos) Point { return Point{pos.Line, pos.Col} }

// In returns the place in a file.
func (p Point) In(file *cps.File) cps.Pos { return cps.Pos{File: file, Line: p.Line, Col: p.Col} }

// Compare orders points as they come in a text.
func (p Point) Compare(other Point) int {
	return cmp.Or(cmp.Compare(p.Line, other.Line), cmp.Compare(p.Col, other.Col))
}

// A Span is a stretch of a file, in the text that the file had at the time.
type Span struct {
	Path, Text string
	Start, End Point
}

// Lines finds the lines of a text.
type Lines struct {
	Text   string
	starts []int
}

// NewLines indexes a text whose lines end in "\n".
func NewLines(text string) *Lines {
	starts := make([]int, 1, strings.Count(text, "\n")+1)
	for line := range strings.Lines(text) {
		if strings.HasSuffix(line, "\n") {
			starts = append(starts, starts[len(starts)-1]+len(line))
		}
	}
	return &Lines{text, starts}
}

// Line returns a line without its end, and its offset. Past the last comes the end of the text.
func (l *Lines) Line(number int32) (line string, offset int) {
	if number < 1 || int(number) > len(l.starts) {
		return "", len(l.Text)
	}
	offset = l.starts[number-1]
	line, _, _ = strings.Cut(l.Text[offset:], "\n")
	return line, offset
}

// Offset returns the byte at a point, or the end of its line if that is too short.
func (l *Lines) Offset(p Point) int {
	line, start := l.Line(p.Line)
	col := int32(1)
	for i := range line {
		if col++; col > p.Col {
			return start + i
		}
	}
	return start + len(line)
}

// Point is the inverse of Offset.
func (l *Lines) Point(offset int) Point {
	line, _ := slices.BinarySearch(l.starts, offset+1)
	return Point{int32(line), int32(utf8.RuneCountInString(l.Text[l.starts[line-1]:offset]) + 1)}
}

// A Shift takes the points of one text to those of another, taking all between
// their common start and their common end to be one edit.
type Shift struct {
	isNone                bool
	start, oldEnd, newEnd Point
}

// NewShift compares two texts.
func NewShift(from, to string) Shift {
	if from == to {
		return Shift{isNone: true}
	}
	start, kept := commonPrefix(from, to), 0
	for kept < min(len(from), len(to))-start && from[len(from)-1-kept] == to[len(to)-1-kept] {
		kept++
	}
	for kept > 0 && !utf8.RuneStart(from[len(from)-kept]) {
		kept--
	}
	return Shift{start: endOf(from[:start]), oldEnd: endOf(from[:len(from)-kept]), newEnd: endOf(to[:len(to)-kept])}
}

func commonPrefix(a, b string) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	for n > 0 && n < len(a) && !utf8.RuneStart(a[n]) {
		n--
	}
	return n
}

func endOf(text string) Point {
	lastLine := text[strings.LastIndexByte(text, '\n')+1:]
	return Point{int32(strings.Count(text, "\n") + 1), int32(utf8.RuneCountInString(lastLine) + 1)}
}

// Move returns where the character at a point has gone, or false if the edit has replaced it.
func (s Shift) Move(p Point) (Point, bool) {
	switch {
	case s.isNone || p.Compare(s.start) < 0:
		return p, true
	case p.Compare(s.oldEnd) < 0:
		return s.start, false
	case p.Line == s.oldEnd.Line:
		return Point{s.newEnd.Line, p.Col - s.oldEnd.Col + s.newEnd.Col}, true
	}
	return Point{p.Line - s.oldEnd.Line + s.newEnd.Line, p.Col}, true
}

// MoveEnd is Move for the end of a stretch, which stays before what is inserted there.
func (s Shift) MoveEnd(p Point) Point {
	if s.isNone || p.Compare(s.start) <= 0 {
		return p
	}
	if moved, ok := s.Move(p); ok {
		return moved
	}
	return s.newEnd
}

// Touches reports whether the edit has changed anything between two points, or just after.
func (s Shift) Touches(start, end Point) bool {
	return !s.isNone && s.start.Compare(end) <= 0 && start.Compare(s.oldEnd) < 0
}

// texts turns the places of one program into spans. It is not for concurrent use.
type texts struct {
	files *source.Overlay
	// written has the text of each file that the program has only in a repaired form.
	written  map[string]string
	outlines outline.Files
}

// texts returns those of a program that is loaded from some buffers. Written, unless
// nil, has the buffers as they really are.
func (r *recipe) texts(buffers, written map[string]string) *texts {
	t := &texts{files: r.overlay(buffers), written: map[string]string{}, outlines: outline.Files{}}
	for path, text := range buffers {
		if actual, isOpen := written[path]; written != nil && !isOpen {
			t.written[path] = r.texts(nil, nil).read(path)
		} else if isOpen && actual != text {
			t.written[path] = actual
		}
	}
	return t
}

func (t *texts) withOutlines(outlines outline.Files) *texts {
	return &texts{files: t.files, written: t.written, outlines: outlines}
}

// read returns the text of a file, or "".
func (t *texts) read(path string) string {
	files := source.Overlay{Root: t.files.Root, Readable: t.files.Readable, Buffers: t.files.Buffers}
	if file, err := (&source.Files{FS: &files}).Read(path, nil); err == nil {
		return file.Text
	}
	return ""
}

// IsRepaired reports whether the program is a repaired copy of one that has errors.
func (t *texts) IsRepaired() bool { return len(t.written) > 0 }

// Path returns the absolute path of a file.
func (t *texts) Path(file *cps.File) string { return t.files.Path(file.Name) }

// Text returns a file as it was written.
func (t *texts) Text(file *cps.File) string {
	if text, isRepaired := t.written[t.Path(file)]; isRepaired {
		return text
	}
	return file.Text
}

// Span returns the stretch between two places.
func (t *texts) Span(start, end cps.Pos) Span {
	return Span{t.Path(start.File), t.Text(start.File), PointOf(start), PointOf(end)}
}

// FormSpan returns the form that starts at a place, or else the one character there.
func (t *texts) FormSpan(pos cps.Pos) Span {
	if form := t.outlines.At(pos); form != nil {
		return t.Span(pos, form.After)
	}
	return t.Span(pos, Point{pos.Line, pos.Col + 1}.In(pos.File))
}
