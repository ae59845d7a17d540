package expand

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// RunningAt returns the place of the macro's use for which a transformer is running.
func (x *Expander) RunningAt() cps.Pos { return x.runningAt() }

// NoteRead says that a transformer has read a value from the text of form. If it turns the
// value's lists into syntax, as R6RS programs do to include a file, they get those places.
func (x *Expander) NoteRead(value datum.Value, form *Syntax) {
	pair, ok := value.(*datum.Pair)
	if !ok || form.Kind != reader.List || form.Shared {
		return
	}
	if x.readPlaces == nil {
		x.readPlaces = map[datum.Value]*Syntax{}
	}
	x.readPlaces[pair] = form
	for i := 0; ok && i < len(form.Items); i++ {
		x.NoteRead(pair.Car, form.Items[i])
		pair, ok = pair.Cdr.(*datum.Pair)
	}
}
