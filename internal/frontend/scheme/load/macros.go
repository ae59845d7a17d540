package load

import (
	"cmp"
	"context"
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
	"github.com/schemeflow/schemeflow/internal/syntax/source"
)

// What a program's procedural macros may use together. Where there is
// syntax-case, whole compilers run as macros, and they get more.
const (
	maxMacroSteps = 10_000_000
	maxMacroData  = 192 << 20
	maxMacroStack = 64 << 20

	maxSyntaxCaseSteps = 500_000_000
	maxSyntaxCaseData  = 1 << 30
)

// A macroEvaluator runs a program's procedural macros, on a machine that is made
// only if there are any. They get their own copy of each global that they use.
type macroEvaluator struct {
	ctx         context.Context
	loader      *loader
	interpreter *Interpreter
	maxSteps    int64
}

func (e *macroEvaluator) started() *Interpreter {
	if e.interpreter == nil {
		host := prim.Host{MaxData: maxMacroData, ReadOnly: true, Files: filesOfMacros(e.loader.options.FS)}
		if e.maxSteps = maxMacroSteps; e.loader.expander.EvaluatesTransformers() {
			e.maxSteps, host.MaxData = maxSyntaxCaseSteps, maxSyntaxCaseData
			host.Compiler = NewSession(nil, frontend.Options{FS: e.loader.options.FS, IncludeDirs: e.loader.ownLibraryDirs(), Dialect: chezDialect})
		}
		e.interpreter = &Interpreter{
			ctx: e.ctx, loader: e.loader, linker: link.New(conversionPrims()),
			machine: machine.New(prim.NewRuntime(host), machine.Options{MaxSteps: e.maxSteps, MaxStack: maxMacroStack}),
		}
		e.interpreter.linker.Existing = e.interpreter.syntaxProcedure
	}
	return e.interpreter
}

// filesOfMacros confines the macros of a program that an editor has opened.
func filesOfMacros(files fs.FS) fs.FS {
	if overlay, ok := files.(*source.Overlay); ok {
		return overlay.ForMacros()
	}
	return nil
}

func (e *macroEvaluator) Eval(env *expand.Env, forms ...*reader.Syntax) (datum.Value, error) {
	// Not Interpreter.Eval, which would take the libraries that the program has yet to run.
	items, err := e.loader.expander.Scan(env, forms)
	if err != nil {
		return nil, err
	}
	expanded, err := e.loader.expander.ExpandAll(items)
	if err != nil {
		return nil, err
	}
	return e.Run(expanded...)
}

func (e *macroEvaluator) Run(forms ...core.Form) (datum.Value, error) {
	run, err := e.started().load(forms)
	if err != nil {
		return nil, err
	}
	return e.Apply(run)
}

func (e *macroEvaluator) Apply(procedure datum.Value, args ...datum.Value) (datum.Value, error) {
	if e.interpreter.machine.Counts().Steps > e.maxSteps {
		return nil, machine.ErrSteps
	}
	return e.interpreter.Apply(procedure, args...)
}

func (e *macroEvaluator) BindLiteral(literal *cps.Literal, value datum.Value) {
	e.started().BindLiteral(literal, value)
}

// warnOfSharedState finds the variables that both a script and its macros use,
// and that may change. On Chez Scheme each side would see what the other does.
func (w *whole) warnOfSharedState() {
	if !w.main.env.Script || w.macros.interpreter == nil {
		return
	}
	suspects := map[*core.Global]bool{}
	for _, form := range w.forms {
		if g := form.Global; g != nil && g.Library == nil && w.macros.interpreter.linker.Has(g) {
			suspects[g] = g.Assigned || !w.linker.IsProcedure(g) && !w.linker.IsConstant(g)
		}
	}
	for _, form := range w.forms {
		if suspects[form.Global] {
			delete(suspects, form.Global)
			w.warnings = append(w.warnings, cps.Errorf(form.Global.Pos,
				"macros use %s, but have their own copy: neither they nor the script see the other's changes to it", form.Global.Name))
		}
	}
}

// Run runs forms that have been expanded, and returns the first value of the last.
func (in *Interpreter) Run(forms ...core.Form) (datum.Value, error) {
	run, err := in.load(forms)
	if err != nil {
		return nil, err
	}
	return in.Apply(run)
}

// BindLiteral makes a literal stand for a value in the code that is loaded from now on.
func (in *Interpreter) BindLiteral(literal *cps.Literal, value datum.Value) {
	in.machine.BindLiteral(literal, value)
}

// syntaxProcedure returns a global that holds the expander's own version of a
// library procedure on syntax objects, or nil if g is none.
func (in *Interpreter) syntaxProcedure(g *core.Global) *cps.Global {
	collection, bare := qualified.Split(g.Name)
	if !g.Builtin || collection != prim.Chez {
		return nil
	}
	procedure := cmp.Or(in.loader.expander.Procedure(bare), in.annotationProcedure(bare), in.loader.searchPathProcedure(bare),
		in.loader.readProcedure(bare))
	if procedure == nil {
		return nil
	}
	standIn := &cps.Global{Name: g.Name}
	in.machine.SetGlobal(standIn, procedure)
	return standIn
}
