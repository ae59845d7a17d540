// Package outline finds the extent of each form and comment in a source file.
// CPS keeps only where a form starts, and nothing of an operand that is a name
// or a constant. To point at the 5 of (first 5), a caller takes the call's place,
// finds the [Form] there, and looks at its second item.
//
// The scanner accepts any text, since the reader has had its say by now.
package outline

import (
	"cmp"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
)

// A Kind says what a Form is.
type Kind uint8

// The kinds of form.
const (
	List     Kind = iota // in brackets
	Name                 // an identifier
	Constant             // a number, character, boolean or vector
	String
	Quoted   // a quotation mark and the one form after it
	Unquoted // a comma and the one form after it
	Comment
)

// A Form is a stretch of source, from byte Start up to End.
type Form struct {
	Kind Kind
	// Pos is its first character, and After the one that follows it.
	Pos, After cps.Pos
	Start, End int
	// Items leaves out comments.
	Items  []*Form
	Parent *Form
}

// Text returns the form as it is written.
func (f *Form) Text() string { return f.Pos.File.Text[f.Start:f.End] }

// Is reports whether f is this identifier, in any case.
func (f *Form) Is(name string) bool {
	return f.Kind == Name && strings.EqualFold(strings.Trim(f.Text(), "|"), name)
}

// Head returns the name that starts a list, in lower case, or "". f may be nil.
func (f *Form) Head() string {
	if f == nil || f.Kind != List || len(f.Items) == 0 || f.Items[0].Kind != Name {
		return ""
	}
	return strings.ToLower(f.Items[0].Text())
}

// An Outline holds the forms of one file.
type Outline struct {
	Forms    []*Form
	Comments []*Form
	all      []*Form // by place
	lines    []int   // where each starts
	text     string
	// strays has the offsets of the brackets that close nothing, and unclosed the
	// forms that are open at the end, innermost first.
	strays   []int
	unclosed []*Form
}

// Files keeps the outline of each file that has been asked for.
type Files map[*cps.File]*Outline

// Of returns the outline of a file.
func (files Files) Of(file *cps.File) *Outline {
	if files[file] == nil {
		files[file] = scan(file)
	}
	return files[file]
}

// At returns the form that starts at pos, or nil.
func (files Files) At(pos cps.Pos) *Form {
	if !pos.IsValid() {
		return nil
	}
	all := files.Of(pos.File).all
	if i, found := slices.BinarySearchFunc(all, pos, func(f *Form, pos cps.Pos) int { return Compare(f.Pos, pos) }); found {
		return all[i]
	}
	return nil
}

// Around returns the smallest form that has the character at pos, or nil.
func (files Files) Around(pos cps.Pos) *Form {
	o := files.Of(pos.File)
	offset, ok := o.offset(pos)
	if !ok {
		return nil
	}
	return o.Around(offset)
}

// Around returns the smallest form that has the byte at an offset, or nil.
func (o *Outline) Around(offset int) *Form {
	i, _ := slices.BinarySearchFunc(o.all, offset+1, func(f *Form, after int) int { return f.Start - after })
	if i == 0 {
		return nil
	}
	form := o.all[i-1]
	for form != nil && form.End <= offset {
		form = form.Parent
	}
	return form
}

// Of returns the outline of a text.
func Of(text string) *Outline { return scan(&cps.File{Text: text}) }

// All returns every form and comment, in the order in which they start.
func (o *Outline) All() []*Form { return o.all }

// IsOpen reports whether a form lacks its end.
func (o *Outline) IsOpen(form *Form) bool { return slices.Contains(o.unclosed, form) }

func (o *Outline) offset(pos cps.Pos) (int, bool) {
	col := int32(0)
	for i := range o.Line(pos.Line) {
		if col++; col == pos.Col {
			return o.lines[pos.Line-1] + i, true
		}
	}
	return 0, false
}

// Line returns a line, from 1, without its end, or "" if there is no such line.
func (o *Outline) Line(number int32) string {
	if number < 1 || int(number) > len(o.lines) {
		return ""
	}
	line, _, _ := strings.Cut(o.text[o.lines[number-1]:], "\n")
	return line
}

// Compare orders places by file name, line and column. No place comes first.
func Compare(a, b cps.Pos) int {
	if a.File != b.File {
		if order := strings.Compare(fileName(a), fileName(b)); order != 0 {
			return order
		}
	}
	return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Col, b.Col))
}

func fileName(pos cps.Pos) string {
	if pos.File == nil {
		return ""
	}
	return pos.File.Name
}
