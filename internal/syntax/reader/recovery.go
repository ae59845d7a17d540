package reader

import (
	"errors"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
)

// maxErrors is how many errors one file reports.
const maxErrors = 20

// A recovery is the state of a reader that goes on past errors.
type recovery struct {
	errors []error
	// start and offset are those of the latest token.
	start  cps.Pos
	offset int
	isOver bool
}

// Errors returns the errors of a file, joined if there are several, or nil. It reads
// on past a bad token, a misplaced dot and a bracket that closes nothing. Any other
// fault of the brackets leaves no telling where a form ends, and is the last.
func Errors(file *cps.File, options Options) error {
	r := &reader{Options: options, file: file, text: file.Text, line: 1, col: 1, slab: maxSlab, recovery: &recovery{}}
	r.skipScriptHeader()
	for !r.recovery.isOver {
		form, err := r.top()
		if err != nil && !r.recovery.isOver {
			r.recovery.add(err)
		} else if form == nil || r.Chez && form.Value == datum.EOF {
			break
		}
	}
	if len(r.recovery.errors) == 1 {
		return r.recovery.errors[0]
	}
	return errors.Join(r.recovery.errors...)
}

func (r *recovery) add(err error) {
	r.errors = append(r.errors, err)
	placed, _ := errors.AsType[*cps.Error](err)
	r.isOver = placed == nil || placed.Limit || len(r.errors) == maxErrors ||
		strings.Contains(placed.Message, "never closed") || strings.Contains(placed.Message, "does not match")
}

// resume notes an error, and returns a stand-in for the datum that has it.
func (r *reader) resume(err error) (*Syntax, token, error) {
	if !r.recovery.isOver {
		r.recovery.add(err)
	}
	if r.recovery.isOver {
		return nil, 0, err
	}
	switch start := r.recovery.offset; {
	case start == len(r.text) || r.text[start] == ')' || r.text[start] == ']': // the fault is that of a list or a prefix
	case r.text[start] == '"' || r.text[start] == '|':
		r.offset, r.line, r.col = start, r.recovery.start.Line, r.recovery.start.Col
		r.skipDelimited()
	case r.offset == start:
		r.takeRune()
	default:
		r.word()
	}
	return r.node(Constant, r.recovery.start, datum.False), tokenDatum, nil
}

// skipDelimited skips a string or a |name|, whatever is in it.
func (r *reader) skipDelimited() {
	for delimiter := r.take(); r.peek() != end; {
		if c := r.take(); c == delimiter {
			return
		} else if c == '\\' && r.peek() != end {
			r.take()
		}
	}
}
