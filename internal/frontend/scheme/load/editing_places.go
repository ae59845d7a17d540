package load

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
	"github.com/schemeflow/schemeflow/internal/syntax/xref"
)

// An edit moves the forms after it, whose code keeps the places that it was expanded
// with. Rather than change all that, each program is given its present places as it
// is linked.

// A reading is a file that an editor may change.
type reading struct {
	// forms is the file as it is now, though each node has the place at which it was read.
	forms   []*reader.Syntax
	options reader.Options
	// latest is the version that was read last, and current a copy of it for linked programs.
	latest, current *cps.File
	// places gives the present place of each node of forms.
	places map[cps.Pos]cps.Pos
}

// supersede makes a version the latest, and lets go of the text of the one before.
func (r *reading) supersede(file *cps.File) {
	if r.latest != nil {
		r.latest.Text = ""
	}
	current := *file
	r.latest, r.current = file, &current
}

// pairUp finds the present places, from the same forms as they have just been read.
func (r *reading) pairUp(now []*reader.Syntax) {
	r.places = make(map[cps.Pos]cps.Pos, len(r.places))
	var pair func(old, now *reader.Syntax)
	pair = func(old, now *reader.Syntax) {
		if _, known := r.places[old.Pos]; known && old.Shared {
			return
		}
		r.places[old.Pos] = cps.Pos{File: r.current, Line: now.Pos.Line, Col: now.Pos.Col}
		for i := range min(len(old.Items), len(now.Items)) {
			pair(old.Items[i], now.Items[i])
		}
		if old.Tail != nil && now.Tail != nil {
			pair(old.Tail, now.Tail)
		}
	}
	for i := range now {
		pair(r.forms[i], now[i])
	}
}

// mover returns a function that gives the present place, or false for text that an
// edit has replaced. Later edits do not affect it.
func (e *Editing) mover() func(cps.Pos) (cps.Pos, bool) {
	if len(e.versions) == 0 {
		return xref.Unmoved
	}
	versions := make(map[*cps.File]reading, len(e.versions))
	for file, read := range e.versions {
		versions[file] = reading{current: read.current, places: read.places}
	}
	names := make(map[cps.Pos]cps.Pos, len(e.firstNames))
	for g, first := range e.firstNames {
		names[first] = g.Pos
	}
	return func(pos cps.Pos) (cps.Pos, bool) {
		read, isEdited := versions[pos.File]
		if !isEdited {
			return pos, true
		}
		if now, ok := read.places[pos]; ok {
			return now, true
		}
		if now, ok := read.places[names[pos]]; ok {
			return now, true
		}
		return cps.Pos{File: read.current, Line: pos.Line, Col: pos.Col}, false
	}
}

func (e *Editing) movedError(err *cps.Error) *cps.Error {
	moved := *err
	moved.Pos, _ = e.mover()(err.Pos)
	return &moved
}

// moved gives a program that has just been linked its present places.
func (e *Editing) moved(result *frontend.Result) *frontend.Result {
	move, program := e.mover(), result.Program
	program.Language = "scheme"
	for _, g := range program.Globals {
		g.Pos, _ = move(g.Pos)
	}
	for _, v := range program.Vars {
		v.Pos, _ = move(v.Pos)
	}
	for _, lambda := range program.Lambdas {
		lambda.Pos, _ = move(lambda.Pos)
	}
	for _, call := range program.Calls {
		call.Pos, _ = move(call.Pos)
	}
	for i, warning := range result.Warnings {
		result.Warnings[i] = e.movedError(warning)
	}
	return result
}
