// Package host runs model files: Racket modules that use Redex's forms.
//
// Each Redex form is a macro that takes out the host code inside it and leaves a
// call of Go. The pattern variables that host code can see travel in one hidden
// lexical variable, so any term form in an escape finds them.
package host

import (
	"context"
	_ "embed"
	"io"
	"io/fs"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/redex/internal/generate"
	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/racket"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/scheme"
)

//go:embed library.scm
var library string

// Options say where files come from and how to run them.
type Options struct {
	FS          fs.FS // nil for the operating system's files
	IncludeDirs []string
	Output      io.Writer
	Seed        uint64
	Attempts    int // if not 0, replaces the attempts of every check
}

// A Host holds a model and the modules that it requires.
type Host struct {
	*racket.Runtime
	Engine    *rules.Engine
	Generator *generate.Generator
	// Tally is what the tests have found so far.
	Tally Tally
	// Windows holds the calls of traces, which were not made.
	Windows []Window

	options   Options
	main      *module
	modules   map[string]*module
	directory directory
	rewrites  map[expand.Binding]rewriteDefinition
	unchecked []rules.Definition // made since the module began
	running   []*module          // innermost last
	// unavailable says, for a name whose definition could not be run, why not.
	unavailable map[string]error
	// reachesTests holds the names whose use may run a test.
	reachesTests map[string]bool
	// reachesErrors holds those of host code that may raise an error, as a test of
	// the model's own making does.
	reachesErrors          map[string]bool
	cacheAll, defaultEquiv *racket.Parameter

	anyLanguage *pattern.Language // has no non-terminals
	freshNames  int
	premise     *premise // of the property being tested, or nil
	results     results
	structs     struct{ match, bind, derivation, counterexample *racket.StructType }
}

// New returns a host that has no model yet.
func New(options Options) (*Host, error) {
	engine := &rules.Engine{Context: context.Background()}
	rt, err := racket.New(scheme.Embed(engine.Context, io.Discard, 0), engine, options.Output)
	if err != nil {
		return nil, err
	}
	h := &Host{
		Runtime: rt, Engine: engine, Generator: generate.New(engine, options.Seed), options: options,
		modules: map[string]*module{}, directory: newDirectory(), rewrites: map[expand.Binding]rewriteDefinition{},
		unavailable: map[string]error{}, reachesTests: map[string]bool{},
		reachesErrors: map[string]bool{"error": true, "raise": true, "raise-user-error": true, "exit": true},
	}
	h.anyLanguage = pattern.Define("term-let", nil, nil, &syntax.Env{}, &h.freshNames)
	h.defineDeclarations()
	h.defineDefinitions()
	h.defineExpressions()
	h.defineProcedures()
	h.defineCoverage()
	h.defineWindows()
	h.defineTests()
	h.defineChecks()
	return h, rt.Extend("library.scm", library)
}

// Do runs f until the context ends, and returns what it raises.
func (h *Host) Do(ctx context.Context, f func()) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	defer func(outer context.Context) { h.Engine.Context = outer }(h.Engine.Context)
	h.Engine.Context = ctx
	// Host code inherits its context from the innermost call on the machine.
	_, stopped := h.Scheme.Machine().Apply(ctx, &machine.Builtin{Run: func(*machine.Machine, []datum.Value) (datum.Value, error) {
		err = h.Engine.Catch(f)
		return racket.Void, nil
	}})
	if err == nil {
		return stopped
	}
	return h.explain(err)
}

// A boxed value is one of our own, as host code holds it.
type boxed[T comparable] struct {
	racket.Opaque
	value T
}

func box[T comparable](value T) datum.Value { return boxed[T]{value: value} }

func (boxed[T]) String() string { return "#<redex>" }

// Unbox returns the language, relation, metafunction or judgment form that v is.
func Unbox[T comparable](v datum.Value) (T, bool) {
	b, ok := v.(boxed[T])
	return b.value, ok
}

func languageArg(a racket.Args, i int) *pattern.Language {
	return racket.Arg[boxed[*pattern.Language]](a, i, "a language").value
}

// RelationArg returns argument i, a reduction relation or a judgment form that is one.
func RelationArg(a racket.Args, i int) *rules.Relation {
	if j, ok := Unbox[*rules.Judgment](a.Values[i]); ok {
		return j.AsRelation()
	}
	return racket.Arg[boxed[*rules.Relation]](a, i, "a reduction relation").value
}

// A Note is a message about a place in a model.
type Note struct {
	Pos     cps.Pos
	Message string
}

// A Tally counts tests.
type Tally struct {
	// Tests counts those run, random Checks among them.
	Tests, Checks int
	Failures      []Note
	// Skipped names the top-level expressions that could not be run, and no test needed.
	Skipped []Note
}
