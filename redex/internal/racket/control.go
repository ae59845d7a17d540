package racket

import (
	"errors"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/redex/internal/fault"
)

// Exceptions and parameters are kept in Go, not in the Scheme library, because
// they must pass through the Go code between a rule and its escapes.

// A Parameter is the cell behind a Racket parameter.
type Parameter struct {
	Value datum.Value
	// Guard, if set, sees each new value and returns the one to keep.
	Guard func(datum.Value) datum.Value
	// Changed, if set, is called once it has a new value, or its old one back.
	Changed func()
}

func (p *Parameter) set(value datum.Value) {
	if p.Guard != nil {
		value = p.Guard(value)
	}
	p.restore(value)
}

func (p *Parameter) restore(value datum.Value) {
	if p.Value = value; p.Changed != nil {
		p.Changed()
	}
}

func (rt *Runtime) parameter(name string, p *Parameter) datum.Value {
	procedure := rt.Procedure(name, 0, 1, func(a Args) datum.Value {
		if len(a.Values) == 0 {
			return p.Value
		}
		p.set(a.Values[0])
		return Void
	})
	rt.parameters[procedure] = p
	return procedure
}

// DefineParameter gives a name to a new parameter.
func (rt *Runtime) DefineParameter(name string, p *Parameter) *Parameter {
	rt.DefineValue(name, rt.parameter(name, p))
	return p
}

func (rt *Runtime) defineControl() {
	rt.Define("void", 0, Variadic, func(Args) datum.Value { return Void })
	rt.Define("make-parameter", 1, 2, func(a Args) datum.Value {
		p := &Parameter{Value: a.Values[0]}
		if len(a.Values) == 2 {
			guard := a.Values[1]
			p.Guard = func(v datum.Value) datum.Value { return rt.Apply(guard, v) }
		}
		return rt.parameter("parameter", p)
	})
	rt.Define("%unsupported", 1, 1, func(a Args) datum.Value {
		fault.Raise(&UnsupportedError{a.Text(0)})
		return nil
	})
	rt.Define("%parameterize", 3, 3, rt.parameterize)
	rt.Define("%call/ec", 1, 1, rt.callWithEscape)
	rt.Define("%catch", 1, 1, rt.catch)
}

// parameterize takes a list of parameters, a list of values and a thunk.
func (rt *Runtime) parameterize(a Args) datum.Value {
	values, thunk := a.List(1), a.Values[2]
	for i, procedure := range a.List(0) {
		builtin, _ := procedure.(*machine.Builtin)
		p := rt.parameters[builtin]
		if p == nil {
			fault.Raise(&UnsupportedError{"parameterize of " + rt.Print(procedure)})
		}
		defer p.restore(p.Value)
		p.set(values[i])
	}
	return rt.Apply(thunk)
}

// An escape is a jump to an escape continuation, on its way out.
type escape struct{ values datum.Value }

func (*escape) Error() string { return "an escape continuation was called after its end" }

// callWithEscape calls a procedure that returns a list, and returns that or the
// list of the continuation's arguments.
func (rt *Runtime) callWithEscape(a Args) datum.Value {
	jump, body := &escape{}, a.Values[0]
	k := rt.Procedure("continuation", 0, Variadic, func(a Args) datum.Value {
		jump.values = datum.List(a.Values...)
		fault.Raise(jump)
		return nil
	})
	if err := rt.engine.Catch(func() { jump.values = rt.Apply(body, k) }); err != nil && !errors.Is(err, jump) {
		fault.Raise(err)
	}
	return jump.values
}

// catch returns (#t . RESULT) or (#f . RAISED). A model cannot handle our own
// limits: it would go on as if it had failed in Racket.
func (rt *Runtime) catch(a Args) datum.Value {
	var result datum.Value
	thunk := a.Values[0]
	err := rt.engine.Try(func() { result = rt.Apply(thunk) })
	if err == nil {
		return datum.Cons(datum.True, result)
	}
	if _, missing := MissingName(err); missing || IsLimit(err) ||
		errors.As(err, new(*UnsupportedError)) || errors.As(err, new(*escape)) || errors.As(err, new(*machine.Exit)) {
		fault.Raise(err)
	}
	if r, ok := errors.AsType[*raised](err); ok {
		return datum.Cons(datum.False, r.value)
	}
	return datum.Cons(datum.False, &exception{err: err})
}

// MissingName returns the name, if err is about a variable that has no value.
func MissingName(err error) (string, bool) {
	failure, ok := errors.AsType[*machine.Failure](err)
	if !ok || failure.Check != cps.CheckBound {
		return "", false
	}
	name, _, _ := strings.Cut(failure.Message, " ")
	return name, true
}

// IsLimit reports whether err says that the machine or the rules ran out of room.
func IsLimit(err error) bool {
	placed, ok := errors.AsType[*cps.Error](err)
	return ok && placed.Limit || machine.IsLimit(err)
}
