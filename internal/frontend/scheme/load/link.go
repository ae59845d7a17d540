package load

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/link"
)

func (w *whole) link() (*frontend.Result, error) {
	if err := w.openToEval(); err != nil {
		return nil, err
	}
	w.specialiseRecordCalls(w.forms)
	for _, form := range w.forms {
		w.forgetTypesUnderCustomEquality(form.Value)
	}
	w.linker = link.New(conversionPrims())
	if err := w.linker.Add(w.forms); err != nil {
		return nil, err
	}
	for _, step := range []func() error{w.exposeEntries, w.exposeExports, w.exposeContracted, w.exposeIrritants, w.exposeControl, w.shareWithEval} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	onError, err := w.errorHandler(w.linker)
	if err != nil {
		return nil, err
	}
	w.warnOfUnbound()
	w.warnOfSharedState()
	w.warnOfPrivateImports()
	program := w.linker.Program()
	program.Language, program.Open = "scheme", w.isOpen()
	if w.chez {
		program.Dialect = chezDialect
	}
	if (w.chez || w.meetsChez) && w.meetsUnknownCode() {
		guardPrimitives(program)
	}
	w.recordModule(program)
	if onError != nil {
		program.OnError = w.linker.Global(onError)
	}
	return &frontend.Result{Program: program, Warnings: w.warnings}, nil
}

func (w *whole) isOpen() bool { return len(w.exporting)+len(w.options.Entries) > 0 }

// links reports whether the program has any of these library definitions.
func (l *loader) links(linker *link.Linker, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		v, ok := l.builtins[name].(*expand.Variable)
		return ok && linker.Has(v.Global)
	})
}

// errorHandler links what a failed check calls, if that may run a handler or an after thunk.
func (l *loader) errorHandler(linker *link.Linker) (*core.Global, error) {
	if !l.links(linker, "with-exception-handler", "dynamic-wind") {
		return nil, nil
	}
	onError := l.builtinGlobal("%on-error")
	return onError, linker.Require(onError)
}

func (w *whole) exposeEntries() error {
	envs := []*expand.Env{w.main.env}
	for _, m := range w.exporting {
		envs = append(envs, m.top.env)
	}
	for _, name := range w.options.Entries {
		entry, err := expand.Entry(name, envs...)
		if err == nil {
			err = w.linker.Expose(entry)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *whole) evaluates() bool { return w.links(w.linker, "eval", "load") }

func (w *whole) meetsUnknownCode() bool {
	return w.isOpen() || w.evaluates() || w.links(w.linker, "%chez:%unknown-procedure") ||
		slices.ContainsFunc(w.linker.Globals(), func(g *core.Global) bool { return g.External })
}

// guardPrimitives gives each primitive's calls to its guarded twin.
func guardPrimitives(program *cps.Program) {
	for _, call := range program.Calls {
		if call.Op == cps.OpPrim {
			call.Prim = &prim.Of(call.Prim).Guarded().Prim
		}
	}
}

// exposeControl lets unknown code raise to the program's handlers, handle what
// the program raises, and jump through its winds.
func (w *whole) exposeControl() error {
	if !w.meetsUnknownCode() {
		return nil
	}
	var names []string
	if w.links(w.linker, "%chez:%unknown-code") {
		names = append(names, "%chez:%note-unknown-code")
	}
	if w.links(w.linker, "%with-wind") {
		names = append(names, "raise", "raise-continuable", "call-with-current-continuation")
	}
	if w.links(w.linker, "%with-wind", "%handler") {
		names = append(names, "with-exception-handler")
	}
	var err error
	for _, name := range names {
		err = errors.Join(err, w.linker.Expose(w.builtinGlobal(name)))
	}
	return err
}

// shareWithEval gives evaluated code the library's state, such as the current
// handler, and the program's own variables if it can be given their environment.
func (w *whole) shareWithEval() error {
	if !w.evaluates() {
		return nil
	}
	var shared []*core.Global
	first, seesProgram := w.usesOfEval()
	cost := "the analysis takes its result as unknown"
	if seesProgram {
		shared = w.reachedByEval(w.topLevelVariables())
		cost += fmt.Sprintf(", and the program's %d top-level variables too, which it may read, call and assign", len(shared))
	}
	w.warnings = append(w.warnings, cps.Errorf(first.Pos, "%s runs unknown code: %s", qualified.Bare(first.Global.Name), cost))
	for _, g := range w.linker.Globals() {
		if g.Builtin && w.linker.IsConstant(g) {
			shared = append(shared, g)
		}
	}
	var err error
	for _, g := range shared {
		err = errors.Join(err, w.linker.Share(g))
	}
	return err
}

// topLevelVariables returns those that evaluated code may read and assign.
func (w *whole) topLevelVariables() (shared []*core.Global) {
	if w.chez {
		return w.sharedWithChezEval()
	}
	for _, binding := range w.main.env.All() {
		if v, ok := binding.(*expand.Variable); ok && !v.Global.Builtin {
			shared = append(shared, v.Global)
		}
	}
	slices.SortFunc(shared, func(a, b *core.Global) int { return cmp.Compare(a.Name, b.Name) })
	return shared
}

// usesOfEval finds the first mention of eval or load, and whether either may
// get the interaction environment.
func (w *whole) usesOfEval() (first *core.GlobalRef, seesProgram bool) {
	eval, load, interaction := w.builtinGlobal("eval"), w.builtinGlobal("load"), w.builtinGlobal("interaction-environment")
	givenEnvironment := map[core.Expr]bool{}
	for _, form := range w.forms {
		core.Walk(form.Value, func(e core.Expr) bool {
			switch e := e.(type) {
			case *core.Call:
				if len(e.Args) == 2 && !e.Spread {
					givenEnvironment[e.Operator] = true
				}
			case *core.PrimCall:
				seesProgram = seesProgram || e.Prim == interaction.Prim
			case *core.GlobalRef:
				evaluates := e.Global == eval || e.Global == load
				seesProgram = seesProgram || e.Global == interaction || evaluates && !givenEnvironment[e]
				if evaluates && first == nil {
					first = e
				}
			}
			return true
		})
	}
	if first == nil && w.chezEval.first != nil {
		return w.chezEval.first, w.chezEval.seesScript
	}
	if first == nil { // it is exported, or read before the program redefines it
		return &core.GlobalRef{Global: eval}, true
	}
	return first, seesProgram || w.chezEval.seesScript
}

func (w *whole) warnOfUnbound() {
	var standard []string
	for _, unbound := range w.expander.Unbound() {
		name := unbound.Global.Name
		switch _, isStandard := library.Exporter(name); {
		case !unbound.Global.External:
		case w.chez:
			w.warnings = append(w.warnings, w.unboundInChez(unbound))
		case isStandard:
			w.warnings = append(w.warnings, cps.Errorf(unbound.Global.Pos, "%s", notImported(name)))
		case !w.isPlainlyR7RS && w.options.Dialect == "" && w.chezExports()[name] != "":
			w.warnings = append(w.warnings, cps.Errorf(unbound.Global.Pos, "%s is unbound; Chez Scheme has it, with --dialect chez", name))
		case w.missingSRFI(unbound):
		default:
			if standard == nil {
				standard = library.Names()
			}
			w.warnings = append(w.warnings, unbound.Warning(standard))
		}
	}
}

// warnOnce adds a warning, which a macro's template may give at each use.
func (w *whole) warnOnce(warning *cps.Error) {
	if !slices.ContainsFunc(w.warnings, func(old *cps.Error) bool { return old.Pos == warning.Pos && old.Message == warning.Message }) {
		w.warnings = append(w.warnings, warning)
	}
}
