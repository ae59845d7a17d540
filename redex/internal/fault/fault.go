// Package fault carries an error out of matching and rewriting, whose deep
// recursion and backtracking continuations have no other use for a result.
// Every way into the redex package catches what is raised.
package fault

import "github.com/schemeflow/schemeflow/cps"

type raised struct{ err error }

// Raise unwinds to the nearest Catch.
func Raise(err error) { panic(raised{err}) }

// Raisef raises a complaint about a place in a model.
func Raisef(pos cps.Pos, format string, args ...any) { Raise(cps.Errorf(pos, format, args...)) }

// Catch runs f and returns what it raised.
func Catch(f func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case raised:
			err = r.err
		default:
			panic(r)
		}
	}()
	f()
	return nil
}
