package load

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/frontend/prescheme/config"
	schemeload "github.com/schemeflow/schemeflow/internal/frontend/scheme/load"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/internal/syntax/embedded"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// syntaxStructures lists the built-in structures for the code of macros. That
// code sees all of Scheme anyway, so most have nothing to add.
func syntaxStructures() map[string][]string {
	return map[string][]string{
		"scheme": nil, "bitwise": nil, "srfi-1": nil, "srfi-8": nil,
		"signals": {"error"}, "srfi-23": {"error"}, "destructuring": {"destructure"},
	}
}

func isForSyntaxOnly(structure *config.Structure) bool {
	_, found := syntaxStructures()[structure.Package.Name]
	return found && structure.Package.Builtin
}

const destructuring = `
(define-syntax destructure
  (syntax-rules ()
    ((_ clauses body ...) (evaluate-first clauses () (let () body ...)))))

(define-syntax evaluate-first
  (syntax-rules ()
    ((_ () parts body) (take-apart parts body))
    ((_ ((pattern value) clause ...) (part ...) body)
     (let ((whole value)) (evaluate-first (clause ...) (part ... (pattern whole)) body)))))

(define-syntax take-apart
  (syntax-rules ()
    ((_ () body) body)
    ((_ ((() value) . parts) body) (take-apart parts body))
    ((_ ((#f value) . parts) body) (take-apart parts body))
    ((_ ((#(item ...) value) . parts) body) (take-apart (((item ...) (vector->list value)) . parts) body))
    ((_ (((first . rest) value) . parts) body)
     (let ((pair value)) (take-apart ((first (car pair)) (rest (cdr pair)) . parts) body)))
    ((_ ((name value) . parts) body) (let ((name value)) (take-apart parts body)))))`

// transformers runs explicit-renaming macros, which are written in Scheme. It
// starts nothing until a program uses one.
type transformers struct {
	loader *loader
	// owners gives the package of each PreScheme environment.
	owners map[*expand.Env]*config.Package

	scheme   embedded.Scheme
	builtins *expand.Env
	// forSyntax holds where each package's macros run, and opened what a
	// package offers to macros that open it.
	forSyntax, opened map[*config.Package]*expand.Env
}

// Eval evaluates a transformer that is written in env.
func (t *transformers) Eval(env *expand.Env, forms ...*reader.Syntax) (datum.Value, error) {
	if t.scheme == nil {
		if err := t.start(); err != nil {
			return nil, err
		}
	}
	owner := t.owners[env]
	if t.forSyntax[owner] == nil {
		p, err := t.loader.config.ForSyntax(owner)
		if err != nil {
			return nil, err
		}
		if t.forSyntax[owner], err = t.loadScheme(p); err != nil {
			return nil, err
		}
	}
	return t.scheme.Eval(t.forSyntax[owner], forms...)
}

// Apply calls a transformer.
func (t *transformers) Apply(procedure datum.Value, args ...datum.Value) (datum.Value, error) {
	return t.scheme.Apply(procedure, args...)
}

func (t *transformers) start() error {
	t.scheme = schemeload.NewMacroInterpreter(t.loader.ctx, t.loader.files.FS, MaxSteps)
	t.builtins = t.scheme.NewEnv()
	t.forSyntax, t.opened = map[*config.Package]*expand.Env{}, map[*config.Package]*expand.Env{}
	forms, err := reader.ReadString("destructuring", destructuring, reader.Options{})
	if err == nil {
		_, err = t.scheme.Eval(t.builtins, forms...)
	}
	return err
}

func (t *transformers) loadScheme(p *config.Package) (*expand.Env, error) {
	env := t.scheme.NewEnv()
	if err := open(env, p, t.open); err != nil {
		return nil, err
	}
	forms, err := t.loader.body(p)
	if err == nil && len(forms) > 0 {
		_, err = t.scheme.Eval(env, forms...)
	}
	return env, err
}

// open runs a package that opens scheme as Scheme. Any other is PreScheme, and
// offers the values that its top level computes.
func (t *transformers) open(p *config.Package) (env *expand.Env, err error) {
	switch {
	case p.Builtin:
		return t.builtins, nil
	case t.opened[p] != nil:
		return t.opened[p], nil
	case slices.ContainsFunc(p.Opens, isForSyntaxOnly):
		env, err = t.loadScheme(p)
	default:
		env, err = t.loadTimeValues(p)
	}
	t.opened[p] = env
	return env, err
}

func (t *transformers) loadTimeValues(p *config.Package) (*expand.Env, error) {
	loaded, err := t.loader.loadPackage(p)
	if err != nil {
		return nil, err
	}
	values := &expand.Env{}
	for name, binding := range loaded.All() {
		if v, ok := binding.(*expand.Variable); ok && t.loader.Global(v.Global) != nil {
			t.scheme.Define(values, name.Name(), t.acrossMachines(name.Name(), t.loader.Global(v.Global)))
		}
	}
	return values, nil
}

// acrossMachines lets Scheme call a procedure of the load-time machine.
func (t *transformers) acrossMachines(name string, value datum.Value) datum.Value {
	if value.Kind() != datum.KindProcedure {
		return value
	}
	return &machine.Builtin{Name: name, Run: func(m *machine.Machine, args []datum.Value) (datum.Value, error) {
		results, err := t.loader.machine.Apply(m.Context(), value, args...)
		if err != nil {
			return nil, err
		}
		if len(results) != 1 {
			return nil, machine.Fail(cps.CheckValues, "a macro needs one value, not %d", len(results))
		}
		return t.acrossMachines(name, results[0]), nil
	}}
}
