// Package rules holds what a model defines on top of its languages: templates,
// metafunctions, judgment forms and reduction relations.
//
// A definition is compiled when it is first used, or by Check, because it may
// name others that come later in its file. Errors are raised through package fault.
package rules

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/redex/internal/fault"
	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// An Engine is the state that the definitions of one model share.
type Engine struct {
	// Context stops a computation.
	Context context.Context
	// Uncached turns off the caches of metafunctions and judgment forms.
	Uncached bool
	// DefaultLanguage, if set, gives binding forms to code outside any definition.
	DefaultLanguage *pattern.Language
	// Trace, if set, records the rules that apply.
	Trace *Trace

	depth, ticks int
	deadline     int // the tick at which Within stops its function, or 0
	epoch        Epoch
}

// maxDepth bounds nested calls well within Go's stack.
const maxDepth = 50_000

// Tick counts a small piece of work. Now and then it ends a computation that should stop.
func (e *Engine) Tick() {
	if e.ticks++; e.ticks%256 == 0 {
		e.raiseIfStopped()
	}
}

// Ticks measures the work done so far, in a way that a seed repeats.
func (e *Engine) Ticks() int { return e.ticks }

var errTooLong = errors.New("the computation was given up")

func (e *Engine) raiseIfStopped() {
	if err := e.Context.Err(); err != nil {
		fault.Raise(err)
	}
	if e.deadline != 0 && e.ticks > e.deadline {
		fault.Raise(errTooLong)
	}
}

// largestWithin bounds the terms of a computation that Within runs. Sharing lets
// a few ticks build a term so large that one walk over it never ends.
const largestWithin = 1 << 16

// Within runs f for at most so many ticks, and reports whether it finished without an error.
func (e *Engine) Within(ticks int, f func()) bool {
	outer := e.deadline
	e.deadline = min(e.ticks+ticks, cmp.Or(outer, math.MaxInt))
	err := e.Catch(f)
	finished := err == nil && e.ticks <= e.deadline
	e.deadline = outer
	e.raiseIfStopped()
	return finished
}

// Catch runs f and returns what it raised.
func (e *Engine) Catch(f func()) error {
	depth := e.depth
	err := fault.Catch(f)
	e.depth = depth
	return err
}

func (e *Engine) enter(name *syntax.Form, args *term.Term) {
	e.Tick()
	if e.deadline != 0 && args.Size() > largestWithin {
		e.ticks = max(e.ticks, e.deadline+1)
		e.raiseIfStopped()
	}
	if e.depth++; e.depth > maxDepth {
		err := cps.Errorf(name.Pos, "%s: calls are nested more than %d deep, at %s", name, maxDepth, callOf(name, args).Brief())
		err.Limit = true
		fault.Raise(err)
	}
}

func (e *Engine) leave() { e.depth-- }

func callOf(name *syntax.Form, args *term.Term) *term.Term {
	return term.List(append([]*term.Term{name.Atom}, args.Items()...)...)
}

// A Definition is what a name in a template may stand for: a *Metafunction, a
// *Judgment, a *Modeless, a *Constant or an *Awaited.
type Definition interface {
	// Check raises what is wrong with the definition's text.
	Check()
}

// A Constant is a term that define-term has named.
type Constant struct{ Term *term.Term }

// Check does nothing: a constant is computed when it is defined.
func (*Constant) Check() {}

// An Env is where a form was written.
type Env struct {
	syntax.Env
	Engine *Engine
	// Lookup returns what a symbol names there, or nil.
	Lookup func(name *syntax.Form) Definition
}

// A Usage counts how often a rule or clause has applied. The extensions of a
// definition share its usages.
type Usage struct {
	Name  string // empty if it has none
	Pos   cps.Pos
	Count int
}

// Label returns the name or, without one, the place.
func (u *Usage) Label() string {
	if u.Name == "" {
		return u.Pos.String()
	}
	return u.Name
}

// nameOf returns the text of a string or symbol that names a rule.
func nameOf(form *syntax.Form) (string, bool) {
	if form.Kind != syntax.Atom || form.IsEllipsis() {
		return "", false
	}
	return textOf(form.Atom)
}

func textOf(t *term.Term) (string, bool) {
	if s, ok := t.Value().(*datum.String); ok {
		return s.String(), true
	}
	return t.Name(), t.IsSymbol()
}

// Try is Catch for an error that the caller can live with: it does not catch
// the end of the context, or of the ticks that Within allows.
func (e *Engine) Try(f func()) error {
	err := e.Catch(f)
	if err != nil {
		e.raiseIfStopped()
	}
	return err
}
