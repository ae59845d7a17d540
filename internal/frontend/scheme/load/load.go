// Package load is Scheme's front end. It gives the expander R7RS's libraries,
// the primitives and the procedures of package library, and links what a
// program reaches. It also evaluates forms one by one, for macros and eval.
package load

import (
	"context"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/base/inside"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/link"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
	"github.com/schemeflow/schemeflow/internal/syntax/source"
)

// A loader holds the names, libraries and files of one program.
type loader struct {
	options  frontend.Options
	expander *expand.Expander
	// chez says that the program is in Chez Scheme's dialect, and chezFiles
	// which files are in its notation.
	chez      bool
	chezFiles map[*cps.File]bool
	chezNames map[string]string // what (chezscheme) exports, once a script needs it

	builtins               map[string]expand.Binding
	library, nativeLibrary *expand.Env
	collectionEnvs         map[collectionScope]*expand.Env

	modules   map[string]*module
	pending   []*module // scanned but not yet expanded, in the order in which they run
	outside   []*module // imported, but not part of the program
	topLevels map[*expand.Env]*topLevel
	// invoked holds the R6RS libraries that have their place in a whole program. It
	// is nil in an interpreter, whose linker runs each when it is first needed.
	invoked map[*core.Library]bool
	// alone says that the sources are libraries, with no main program.
	alone        bool
	descriptions descriptions

	files             source.Files
	sourceDirs        []string
	installedDirsUsed []string
	scriptDirs        []string        // what a script adds to the search path
	allowed           map[string]bool // the files that have raised the expander's budget
	opened            []*cps.File
	includers         map[*cps.File]*cps.File

	quoted      quotedRecords
	ftypes      map[*expand.Special]*ftype
	tags        map[string]int
	tagSuffix   string
	recordTypes map[expand.Binding]*recordType // by the meanings of their names

	// readings has what has been read of each file, if an editor may change it, and
	// misreadings how a file was read that gave an error.
	readings    map[*cps.File]*reading
	misreadings map[cps.Error]reader.Options
	// sequence has the libraries that the latest top level imports, and then its own forms.
	sequence []*module

	lessons      *lessons
	diskCopies   []diskCopy
	declaredIn   map[string][]string // the files that seem to declare each library, once one is missing
	emptyChoices []emptyChoice

	recordNames recordNames
	// meetsChez says that the program, of whichever dialect, has used a name of the chez collection.
	meetsChez bool
}

func newLoader(options frontend.Options, config expand.Config) *loader {
	l := &loader{
		options: options, files: source.Files{FS: options.FS},
		builtins: map[string]expand.Binding{}, modules: map[string]*module{},
		allowed: map[string]bool{}, includers: map[*cps.File]*cps.File{}, tags: map[string]int{},
		chez: options.Dialect == chezDialect, chezFiles: map[*cps.File]bool{}, topLevels: map[*expand.Env]*topLevel{},
		recordTypes: map[expand.Binding]*recordType{}, lessons: &lessons{},
	}
	l.library = &expand.Env{Fallback: l.librarySymbol, Library: true}
	l.nativeLibrary = &expand.Env{Fallback: l.librarySymbol, Library: true, Opaque: true}
	if config.Record != nil {
		l.readings = map[*cps.File]*reading{}
	}
	config.Support, config.Rebuild = l.library, l.rebuildRecord
	l.expander = expand.New(config)
	return l
}

// A whole is a program on its way from source to CPS.
type whole struct {
	*loader
	main   *topLevel
	macros *macroEvaluator
	// mayBeChezScript says that it is in Chez Scheme's dialect if it does not load as R7RS.
	mayBeChezScript bool
	// borrowsChezSyntax says that it loads as R7RS only by syntax that R7RS lacks and Chez Scheme has.
	borrowsChezSyntax bool
	// isPlainlyR7RS says that it has a define-library, or imports a library of R7RS.
	isPlainlyR7RS bool
	// isTopLevelProgram says that it is one of R6RS, rather than a script.
	isTopLevelProgram bool
	forms             []core.Form
	// exporting holds the libraries that unknown code uses, if there is no main program.
	exporting    []*module
	exported     map[*core.Global][]string
	declarations []string
	linker       *link.Linker
	warnings     []*cps.Error
	// script holds the forms of the main program, and chezEval what its eval can reach.
	script   []*reader.Syntax
	chezEval evalUse

	// mutable has the built-in names that the program assigns.
	mutable          map[datum.Symbol]bool
	loadedFiles      []string // as the calls of load that were spliced name them
	loadsMacros      bool
	hostProcedures   []datum.Symbol
	slib             *slib // nil until the program uses require
	lateRequirements []requirement
	// record is what the expander has noted for an editor, or nil.
	record *expand.Record
}

// Load converts the sources, read in order as one program.
func Load(ctx context.Context, sources []frontend.Source, options frontend.Options) (*frontend.Result, error) {
	_, result, err := loadInSomeDialect(ctx, sources, options)
	return result, err
}

func loadInSomeDialect(ctx context.Context, sources []frontend.Source, options frontend.Options) (*whole, *frontend.Result, error) {
	if err := checkDialect(options.Dialect); err != nil {
		return nil, nil, err
	}
	w, result, err := loadWhole(ctx, sources, options)
	if (err != nil || w.borrowsChezSyntax) && w.mayBeChezScript && ctx.Err() == nil {
		options.Dialect = chezDialect
		if inChez, asChez, chezErr := loadWhole(ctx, sources, options); chezErr == nil || err != nil {
			inChez.mayBeChezScript = true
			return inChez, asChez, chezErr
		}
	}
	return w, result, err
}

func attempt(ctx context.Context, sources []frontend.Source, options frontend.Options, learned *lessons) (w *whole, result *frontend.Result, err error) {
	result, err = frontend.Convert(ctx, inside.Module{}, "scheme", func(mutable map[datum.Symbol]bool) (func() (*frontend.Result, error), error) {
		macros := &macroEvaluator{ctx: ctx}
		w = &whole{mutable: mutable, record: expand.NewRecord(ctx)}
		w.loader = newLoader(options, expand.Config{Evaluator: macros, Runner: macros, Mutable: mutable, Warn: w.warnOnce, Record: w.record})
		w.lessons = learned
		w.macros = macros
		macros.loader, w.invoked = w.loader, map[*core.Library]bool{}
		return w.linkUndoably, w.expand(sources)
	})
	return w, result, err
}

func (w *whole) expand(sources []frontend.Source) error {
	if err := w.readDescriptions(); err != nil {
		return err
	}
	forms, err := w.readSources(sources)
	if err != nil {
		return err
	}
	w.main = w.newProgramTopLevel(everything)
	if w.isTopLevelProgram {
		w.main.visibility, w.main.env.Script = importsOnly, false
	}
	w.main.env.Rescue, w.main.env.Splice, w.main.hostSyntax = w.rescue, w.spliceLoad, w.programSyntax
	w.main.forgottenSyntax = w.forgottenSyntax
	err = w.expander.Within(w.main.env, func(*expand.Scope) { forms = w.declareModules(forms) })
	if err == nil {
		w.script = forms
		w.forms, err = w.expandForms(w.main.env, w.withLateRequirements(forms))
		w.letEvalDefineHostNames()
	}
	return err
}

// declareModules takes the libraries out of the forms, so that their order
// among the sources does not matter.
func (w *whole) declareModules(forms []*reader.Syntax) []*reader.Syntax {
	var given []*module
	forms = slices.DeleteFunc(forms, func(form *reader.Syntax) bool {
		if !w.definesModule(form) {
			return false
		}
		m := w.declareModule(form)
		m.given, given = true, append(given, m)
		return true
	})
	if len(forms) == 0 {
		w.alone, w.exporting, w.exported = true, given, map[*core.Global][]string{}
		for _, m := range given {
			w.scanModule(m)
		}
	}
	return forms
}

// expandForms returns top-level forms after those of the libraries that they import.
func (l *loader) expandForms(env *expand.Env, forms []*reader.Syntax) ([]core.Form, error) {
	own, err := l.expander.Scan(env, forms)
	if err != nil {
		return nil, err
	}
	var all []core.Form
	modules := append(l.pending, &module{items: own})
	l.pending = nil
	for _, m := range modules {
		if m.library == nil {
			if m.forms, err = l.expander.ExpandAll(m.items); err != nil {
				return nil, err
			}
		}
		all = l.appendModule(all, m, env)
	}
	l.sequence = modules
	return all, nil
}

// appendModule adds the expanded forms of a library, or of the top level env itself.
func (l *loader) appendModule(all []core.Form, m *module, env *expand.Env) []core.Form {
	if m.library != nil {
		return append(l.appendInvoked(all, m.library), m.checks...)
	}
	return append(l.appendWithLibraries(all, m.forms, env.Script && m.source == nil), m.checks...)
}
