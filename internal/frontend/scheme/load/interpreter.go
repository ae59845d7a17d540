package load

import (
	"context"
	"io"
	"io/fs"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/link"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// An Interpreter expands, links and runs forms one after another, on one machine.
type Interpreter struct {
	ctx     context.Context
	loader  *loader
	linker  *link.Linker
	machine *machine.Machine
	// openedText is the size of the source files that macros have opened.
	openedText int
}

// NewInterpreter returns an interpreter with a machine of its own, on which
// each evaluation may take maxSteps, if that is positive.
func NewInterpreter(ctx context.Context, stdout io.Writer, maxSteps int64) *Interpreter {
	return newInterpreter(ctx, nil, prim.Host{Stdout: stdout}, machine.Options{MaxSteps: maxSteps})
}

// NewMacroInterpreter is NewInterpreter for the macros of another language. Like
// Scheme's own, they have bounded memory and cannot change a file.
func NewMacroInterpreter(ctx context.Context, files fs.FS, maxSteps int64) *Interpreter {
	host := prim.Host{MaxData: maxSyntaxCaseData, ReadOnly: true, Files: filesOfMacros(files)}
	return newInterpreter(ctx, files, host, machine.Options{MaxSteps: maxSteps, MaxStack: maxMacroStack})
}

func newInterpreter(ctx context.Context, files fs.FS, host prim.Host, options machine.Options) *Interpreter {
	session := NewSession(nil, frontend.Options{FS: files})
	host.Compiler = session
	m := machine.New(prim.NewRuntime(host), options)
	in := session.on(m)
	in.ctx = ctx
	return in
}

// Machine returns the machine that the forms run on.
func (in *Interpreter) Machine() *machine.Machine { return in.machine }

// Flush writes out what has been displayed.
func (in *Interpreter) Flush() error { return in.machine.Language().(*prim.Runtime).Flush() }

// Builtin returns the standard meaning of a name, or nil.
func (in *Interpreter) Builtin(name datum.Symbol) expand.Binding {
	return in.loader.public(name.Name())
}

// ForMacros returns what R6RS means by a name, and lets macros be procedures.
func (in *Interpreter) ForMacros(name string) expand.Binding {
	in.loader.expander.EvaluateTransformers()
	return in.loader.builtin(qualified.Name(prim.Chez, name))
}

// KeepStrings makes a string constant evaluate to the very object in its syntax.
func (in *Interpreter) KeepStrings() { in.loader.expander.KeepStrings() }

// NewEnv returns an environment that sees every standard name.
func (in *Interpreter) NewEnv() *expand.Env { return &expand.Env{Fallback: in.Builtin} }

// Define binds a name in env to a variable that holds the value.
func (in *Interpreter) Define(env *expand.Env, name string, value datum.Value) {
	g := &core.Global{Name: name}
	env.Adopt(datum.Intern(name), g)
	in.machine.SetGlobal(in.linker.Global(g), value)
}

func (in *Interpreter) foreignLiteral(value datum.Value) *cps.Literal {
	standIn := &cps.Literal{Kind: cps.Unspecified}
	in.machine.BindLiteral(standIn, value)
	return standIn
}

// compile returns a procedure without parameters that runs top-level forms.
func (in *Interpreter) compile(env *expand.Env, forms []*reader.Syntax) (datum.Value, error) {
	in.loader.expander.Refill()
	expanded, err := in.loader.expandForms(env, forms)
	if err != nil {
		return nil, err
	}
	return in.load(expanded)
}

func (in *Interpreter) load(forms []core.Form) (datum.Value, error) {
	piece, err := in.linker.Piece(forms)
	if err != nil {
		return nil, err
	}
	onError, err := in.loader.errorHandler(in.linker)
	if err != nil {
		return nil, err
	}
	if onError != nil {
		handling, err := in.linker.Piece(nil)
		if err != nil {
			return nil, err
		}
		piece.Globals, piece.OnError = append(piece.Globals, handling.Globals...), in.linker.Global(onError)
	}
	return in.machine.Load(piece)
}

// Eval runs top-level forms, and returns the first value of the last.
func (in *Interpreter) Eval(env *expand.Env, forms ...*reader.Syntax) (datum.Value, error) {
	run, err := in.compile(env, forms)
	if err != nil {
		return nil, err
	}
	return in.Apply(run)
}

// Apply calls a procedure, and returns its first value.
func (in *Interpreter) Apply(procedure datum.Value, args ...datum.Value) (datum.Value, error) {
	ctx := in.machine.Context()
	if ctx == nil {
		ctx = in.ctx
	}
	values, err := in.machine.Apply(ctx, procedure, args...)
	if err != nil || len(values) == 0 {
		return datum.Unspecified, err
	}
	return values[0], nil
}
