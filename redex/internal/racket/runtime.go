// Package racket adds to our Scheme the part of Racket that Redex models
// commonly use. It is no Racket: a name that it lacks is simply unbound.
package racket

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/internal/syntax/embedded"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
	"github.com/schemeflow/schemeflow/redex/internal/fault"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

//go:embed prelude.scm
var prelude string

// Syntax is host code.
type Syntax = reader.Syntax

// A Runtime is one Scheme machine with the Racket names defined.
type Runtime struct {
	Scheme embedded.Scheme
	// Base is the environment that every module falls back on.
	Base *expand.Env
	term.Converter

	engine     *rules.Engine
	parameters map[*machine.Builtin]*Parameter
	output     *Parameter
	gensyms    int
	// strings holds the one object for each string literal.
	strings       map[string]*datum.String
	hasSyntaxCase bool
	loaded        map[string]bool // the libraries, by file
}

// New returns a runtime that writes to output.
func New(scheme embedded.Scheme, engine *rules.Engine, output io.Writer) (*Runtime, error) {
	rt := &Runtime{Scheme: scheme, engine: engine, parameters: map[*machine.Builtin]*Parameter{}, strings: map[string]*datum.String{}, loaded: map[string]bool{}}
	scheme.KeepStrings()
	rt.Base = &expand.Env{Fallback: rt.fallback, Library: true}
	rt.defineLambda()
	rt.defineMacroForms()
	rt.defineEquality()
	rt.defineControl()
	rt.defineExceptions()
	rt.defineOutput(output)
	rt.defineTables()
	rt.defineText()
	rt.defineFloatBits()
	rt.defineStructs()
	rt.defineSequences()
	rt.defineMatch()
	return rt, rt.Extend("prelude.scm", prelude)
}

// fallback makes a keyword evaluate to the symbol of its name.
func (rt *Runtime) fallback(name datum.Symbol) expand.Binding {
	if isWithheld(name.Name()) {
		return nil
	}
	if !IsKeyword(name.Name()) {
		return rt.Scheme.Builtin(name)
	}
	var keywords expand.Env
	rt.Scheme.Define(&keywords, name.Name(), name)
	return keywords.Lookup(name)
}

// isWithheld reports whether a name of our Scheme means something else in
// Racket, changes pairs or files, or would bypass our handlers and ports.
func isWithheld(name string) bool {
	switch name {
	case "command-line", "eval", "load", "guard", "with-exception-handler", "raise-continuable",
		"delete-file", "open-output-file", "open-binary-output-file", "call-with-output-file", "with-output-to-file":
		return true
	case "set!", "vector-set!", "vector-fill!", "vector-copy!", "string-set!", "string-fill!", "bytevector-u8-set!":
		return false
	}
	return strings.HasSuffix(name, "!")
}

// Extend evaluates library code in the base environment.
func (rt *Runtime) Extend(name, text string) error {
	forms, err := Read(&cps.File{Name: name, Text: text})
	if err == nil {
		_, err = rt.Scheme.Eval(rt.Base, forms...)
	}
	return err
}

// DefineValue gives a name a value.
func (rt *Runtime) DefineValue(name string, value datum.Value) {
	rt.Scheme.Define(rt.Base, name, value)
}

// Read returns the forms of a file. As in a Racket module, none may contain itself.
func Read(file *cps.File) ([]*Syntax, error) {
	forms, err := reader.Read(file, reader.Options{Racket: true})
	for _, form := range forms {
		Walk(form, func(part *Syntax) {
			if part.Shared && err == nil {
				err = cps.Errorf(part.Pos, "a model cannot use datum labels")
			}
			readSingleFlonum(part)
		})
	}
	return forms, err
}

// IsKeyword reports whether a name is written like #:key.
func IsKeyword(name string) bool { return strings.HasPrefix(name, "#:") }

// Walk calls visit on form and on all that is inside it.
func Walk(form *Syntax, visit func(*Syntax)) {
	visit(form)
	if form.Shared { // Read rejects it
		return
	}
	for _, item := range form.Items {
		Walk(item, visit)
	}
	if form.Tail != nil {
		Walk(form.Tail, visit)
	}
}

// Variadic as the most arguments of a procedure means no bound.
const Variadic = -1

// Procedure returns a procedure written in Go, which may raise faults.
func (rt *Runtime) Procedure(name string, least, most int, run func(Args) datum.Value) *machine.Builtin {
	return &machine.Builtin{Name: name, Run: func(_ *machine.Machine, args []datum.Value) (result datum.Value, err error) {
		if len(args) < least || most != Variadic && len(args) > most {
			return nil, fmt.Errorf("%s: cannot take %d arguments", name, len(args))
		}
		err = rt.engine.Catch(func() { result = run(Args{name, args}) })
		return result, err
	}}
}

// Define gives a name to a Procedure.
func (rt *Runtime) Define(name string, least, most int, run func(Args) datum.Value) {
	rt.DefineValue(name, rt.Procedure(name, least, most, run))
}

// Apply calls a procedure, and raises its error.
func (rt *Runtime) Apply(procedure datum.Value, args ...datum.Value) datum.Value {
	result, err := rt.Scheme.Apply(procedure, args...)
	if err != nil {
		fault.Raise(err)
	}
	return result
}

// Void is the result of what has none.
const Void = datum.Unspecified

// Args are the arguments of a procedure written in Go, valid until it returns.
type Args struct {
	Name   string
	Values []datum.Value
}

// Reject raises an error of the procedure.
func (a Args) Reject(format string, args ...any) {
	fault.Raise(errors.New(a.Name + ": " + fmt.Sprintf(format, args...)))
}

// Expected raises the error that argument i is not what it should be.
func (a Args) Expected(i int, what string) {
	a.Reject("expected %s as argument %d, got %s", what, i+1, new(term.Converter).Term(a.Values[i]).Brief())
}

// Arg returns argument i, which must have the type T, described by what.
func Arg[T datum.Value](a Args, i int, what string) T {
	value, ok := a.Values[i].(T)
	if !ok {
		a.Expected(i, what)
	}
	return value
}

// Int returns argument i, a natural number.
func (a Args) Int(i int) int {
	n := Arg[datum.Fixnum](a, i, "a natural number")
	if n < 0 {
		a.Expected(i, "a natural number")
	}
	return int(n)
}

// Text returns argument i, a string.
func (a Args) Text(i int) string { return Arg[*datum.String](a, i, "a string").String() }

// List returns the elements of argument i.
func (a Args) List(i int) []datum.Value {
	items, ok := datum.Items(a.Values[i])
	if !ok {
		a.Expected(i, "a list")
	}
	return items
}

// Keywords splits off the keyword arguments, of which only those allowed may occur.
func (a Args) Keywords(allowed ...string) (Args, map[string]datum.Value) {
	plain, keyed := Args{Name: a.Name}, map[string]datum.Value{}
	for i := 0; i < len(a.Values); i++ {
		symbol, ok := a.Values[i].(datum.Symbol)
		if !ok || !IsKeyword(symbol.Name()) || i+1 == len(a.Values) {
			plain.Values = append(plain.Values, a.Values[i])
			continue
		}
		if !slices.Contains(allowed, symbol.Name()) {
			fault.Raise(&UnsupportedError{a.Name + " with " + symbol.Name()})
		}
		i++
		keyed[symbol.Name()] = a.Values[i]
	}
	return plain, keyed
}

// Exactly returns a, which must have n arguments.
func (a Args) Exactly(n int) Args {
	if len(a.Values) != n {
		a.Reject("expected %d arguments, got %d", n, len(a.Values))
	}
	return a
}

// IsTrue reports whether an optional value is there and is not #f.
func IsTrue(v datum.Value) bool { return v != nil && v != datum.False }

// UnsupportedError is the error of host code that needs more of Racket than there is.
type UnsupportedError struct{ What string }

func (u *UnsupportedError) Error() string { return u.What + " is not supported" }

// Opaque makes a Go value, embedded in it, a host value.
type Opaque struct{}

// Kind implements datum.Value.
func (Opaque) Kind() datum.Kind { return datum.KindForeign }
