// Package expand is a hygienic macro expander from syntax to core expressions.
// It has Scheme's syntax built in, but no procedures and no libraries: a language
// makes top-level environments and says what their names are bound to.
//
// Hygiene is by renaming (Clinger and Rees, "Macros That Work"). Given
//
//	(define-syntax swap!
//	  (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t)))))
//
// the use (swap! t u) becomes (let' ((t' t)) (set!' t u) (set!' u t')). Each
// primed name is an alias that this use has made. The expansion binds t', as a
// name that is not t. Nothing binds let' and set!', so they mean what let and
// set! mean in the scope of the template.
//
// An alias records the use that made it, its mark, and wraps the name that stood
// in the template, which may be an alias in turn. That chain is all the context
// that syntax-case needs: datum->syntax builds the same chain around another
// symbol. Every kind of macro takes syntax and a [Renamer], and returns syntax.
//
// Inside the expander an error travels as a panic, raised by Fail and turned
// into a returned *cps.Error by the methods of Expander. The functions of a
// Special, a Macro or a Variable run inside, and call Fail too.
package expand

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// Syntax is what the expander takes.
type Syntax = reader.Syntax

// The limits. Those on size rise with the source, by Allow.
const (
	// MaxDepth is how deeply expanded code may nest.
	MaxDepth = reader.MaxDepth
	// MaxNodes is how many expressions and quoted data there may be.
	MaxNodes = 1_000_000
	// MaxWork is how much macros may do. Matching or copying an item is one
	// step, and making a new one is four.
	MaxWork = 20_000_000

	nodesPerByte = 2
	workPerByte  = 32
	newNodeWork  = 4
	// proceduralAllowance multiplies MaxNodes and MaxWork where there is syntax-case.
	proceduralAllowance = 4
)

// An Evaluator runs the Scheme in which procedural macros are written.
type Evaluator interface {
	// Eval returns the value of the last form.
	Eval(env *Env, forms ...*Syntax) (datum.Value, error)
	Apply(procedure datum.Value, args ...datum.Value) (datum.Value, error)
}

// A Config fits the expander to a language.
type Config struct {
	// Support binds the procedures that derived syntax calls: eqv? for case,
	// and cons, list, append and list->vector for quasiquote.
	Support *Env
	// Evaluator, if set, makes er-macro-transformer and define-macro work.
	Evaluator Evaluator
	// Runner, if set, makes the syntax of [Chez] work.
	Runner Runner
	// BareTransformers takes any expression in define-syntax as an
	// explicit-renaming procedure, as Scheme 48 does.
	BareTransformers bool
	// AssignImports lets set! change a variable of another environment.
	AssignImports bool
	// Foreign, if set, makes a literal for a constant that has no written form.
	Foreign func(datum.Value) *cps.Literal
	// Warn, if set, is told of the mistakes that several Schemes pass over, which are otherwise errors.
	Warn func(*cps.Error)
	// Rebuild, if set, may give the code that makes a quoted record again when the
	// program starts. It can call build for the record's parts.
	Rebuild func(s *Scope, site core.Site, record *datum.Record, build func(datum.Value) core.Expr) core.Expr
	// Mutable holds the names of variables with an Inline, and of built-in ones,
	// that the program assigns. The expander adds those that it finds, too late
	// for the uses that it has seen: see Settle.
	Mutable map[datum.Symbol]bool
	// Record, if set, is filled in for an editor.
	Record *Record
}

// An Expander expands the forms of one program, within one budget.
type Expander struct {
	config       Config
	record       *Record
	depth        int
	nodes, work  int // what is left of the budget
	idle         []*lexicals
	spareSlots   []match
	unbound      []Unbound
	aliasSymbols aliasSymbols

	// evaluatesTransformers says that any expression can be a transformer, and
	// hasIdentifierMacros that one has been, so that a name alone may be a macro's use.
	evaluatesTransformers, hasIdentifierMacros bool

	keepsStrings bool
	// running is the use whose transformer is running, and origins has the
	// templates of the lists that it has filled in; nil stands for the library's.
	running *Renamer
	origins map[*datum.Pair]*Syntax
	// violation is the last that the running code has raised.
	violation      *cps.Error
	temporaries    int
	properties     map[propertyKey]*property
	markNumbers    map[datum.Value]int
	bindingNumbers map[Binding]int
	// readPlaces holds the lists that transformers have read from files, with their places there.
	readPlaces map[datum.Value]*Syntax
}

// New returns an expander.
func New(config Config) *Expander {
	if config.Mutable == nil {
		config.Mutable = map[datum.Symbol]bool{}
	}
	return &Expander{config: config, record: config.Record, nodes: MaxNodes, work: MaxWork}
}

// Settle calls expandProgram, which makes its expander with the given Mutable,
// again and again until that set stops growing.
func Settle(expandProgram func(mutable map[datum.Symbol]bool) error) error {
	mutable := map[datum.Symbol]bool{}
	for known := -1; known < len(mutable); {
		known = len(mutable)
		if err := expandProgram(mutable); err != nil {
			return err
		}
	}
	return nil
}

// Allow raises the limits on size for so many bytes of source.
func (x *Expander) Allow(bytes int) {
	x.nodes += bytes * nodesPerByte
	x.work += bytes * workPerByte
}

// EvaluateTransformers lets any expression be the transformer of a macro, as in
// R6RS. Such macros write far more code than their source has, so this raises
// the limits on size.
func (x *Expander) EvaluateTransformers() {
	if !x.evaluatesTransformers {
		x.evaluatesTransformers = true
		x.nodes += (proceduralAllowance - 1) * MaxNodes
		x.work += (proceduralAllowance - 1) * MaxWork
	}
}

// KeepStrings hands string constants to Config.Foreign, so that they keep their identity.
func (x *Expander) KeepStrings() { x.keepsStrings = true }

// EvaluatesTransformers reports whether EvaluateTransformers has been called.
func (x *Expander) EvaluatesTransformers() bool { return x.evaluatesTransformers }

// Refill gives the expander at least the budget of a new one.
func (x *Expander) Refill() { x.nodes, x.work = max(x.nodes, MaxNodes), max(x.work, MaxWork) }

// Scan finds the definitions among top-level forms and binds them in env.
// Macros are defined at once; what is left to expand is returned in order.
func (x *Expander) Scan(env *Env, forms []*Syntax) (items []*Item, err error) {
	finished := 0
	if items, err = x.scanSome(env, forms, &finished); err != nil {
		return nil, x.scanPast(env, err, items, forms[finished:])
	}
	return items, nil
}

// Expand expands an item, anew on each call. To let definitions refer to later
// ones, scan all of an environment's forms first.
func (x *Expander) Expand(item *Item) (form core.Form, err error) {
	if x.record != nil {
		defer x.record.enter(item)()
	}
	err = x.withinTopLevel(item.scope, item.time, func(s *Scope) {
		if item.meta {
			form = s.nextPhase(item.Pos, item.topLevelForm)
		} else {
			form = item.topLevelForm(s)
		}
	})
	return form, err
}

// withinTopLevel is Within for a top-level scope that has been left, with the
// bindings that its environment had at some time.
func (x *Expander) withinTopLevel(left *Scope, time int, f func(*Scope)) error {
	env := left.env
	defer func(now int) { env.asOf = now }(env.asOf)
	env.asOf = time
	return x.Within(env, func(s *Scope) {
		s.rib = left.rib
		f(s)
	})
}

// ExpandAll is Expand for each item. Its error joins those of all that fail.
func (x *Expander) ExpandAll(items []*Item) (forms []core.Form, err error) {
	var found errorList
	if forms = x.expandEach(items, &found); len(found) > 0 {
		return nil, found.err()
	}
	return forms, nil
}

// Within runs f at the top level of env, and returns the error that it fails with.
func (x *Expander) Within(env *Env, f func(*Scope)) (err error) {
	var bound *lexicals
	if last := len(x.idle) - 1; last >= 0 {
		bound, x.idle = x.idle[last], x.idle[:last]
	} else {
		bound = &lexicals{symbols: map[datum.Symbol]*lexical{}, aliases: map[*alias]*lexical{}}
	}
	defer x.recoverFailure(x.depth, &err)
	f(&Scope{x: x, env: env, lexicals: bound})
	x.idle = append(x.idle, bound)
	return nil
}

// recoverFailure is deferred, to turn a call of Fail into an error.
func (x *Expander) recoverFailure(depth int, err *error) {
	x.depth = depth
	switch thrown := recover().(type) {
	case nil:
	case failure:
		*err = thrown.err
	default:
		panic(thrown)
	}
}

type failure struct{ err error }

// Fail ends the expansion with an error.
func Fail(pos cps.Pos, format string, args ...any) { panic(failure{cps.Errorf(pos, format, args...)}) }

// Refuse ends the expansion because the input exceeds a limit.
func Refuse(pos cps.Pos, format string, args ...any) {
	panic(failure{&cps.Error{Pos: pos, Limit: true, Message: fmt.Sprintf(format, args...)}})
}

// Check ends the expansion if err is not nil, at pos unless err has its own place.
func Check(pos cps.Pos, err error) {
	if err == nil {
		return
	}
	if complaint, ok := errors.AsType[*cps.Error](err); ok {
		if _, isList := err.(interface{ Unwrap() []error }); isList && complaint.Pos.IsValid() {
			panic(failure{err})
		}
		panic(failure{&cps.Error{Pos: cmp.Or(complaint.Pos, pos), Message: complaint.Message, Limit: complaint.Limit}})
	}
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		panic(failure{err})
	}
	Fail(pos, "%v", err)
}

// Enter counts a form against the limits on size and nesting, for syntax that
// recurs by itself. Call the result when done with the form.
func (x *Expander) Enter(form *Syntax) (leave func()) {
	x.descend(form)
	return func() { x.depth-- }
}

// descend counts one node, one level deeper. The caller restores x.depth.
func (x *Expander) descend(form *Syntax) {
	if x.depth++; x.depth > MaxDepth {
		Refuse(form.Pos, "expanded code nests more than %d deep; does a macro expand for ever?", MaxDepth)
	}
	x.count(form.Pos)
}

// deeper counts steps of work, one level deeper. The caller restores x.depth.
func (x *Expander) deeper(steps int, pos cps.Pos) {
	x.spend(steps, pos)
	if x.depth++; x.depth > MaxDepth {
		Refuse(pos, "this form nests more than %d deep", MaxDepth)
	}
}

func (x *Expander) count(pos cps.Pos) {
	if x.nodes--; x.nodes < 0 {
		Refuse(pos, "the program grows too large as it is expanded; does a macro keep doubling its input?")
	}
}

func (x *Expander) spend(steps int, pos cps.Pos) {
	if x.work -= steps; x.work < 0 {
		Refuse(pos, "macro expansion takes too many steps; does a macro expand for ever?")
	}
}
