package load

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
	"github.com/schemeflow/schemeflow/internal/syntax/source"
	"github.com/schemeflow/schemeflow/internal/syntax/xref"
)

// An Editing is a program that stays expanded while an editor changes its files.
// An edit inside top-level forms has only those expanded again.
type Editing struct {
	*whole
	files *source.Overlay
	// slots says where the code of each item is kept.
	slots map[*expand.Item]slot
	// pending has the files that have changed since they were last taken in.
	pending map[string]bool
	// versions gives the reading of each version of a file that has been edited.
	versions map[*cps.File]*reading
	// firstNames has the place at which each edited definition's name was first read.
	firstNames map[*core.Global]cps.Pos
	// revised has the items that the latest edit has changed.
	revised   []*expand.Item
	revisions int
	isSpent   bool
}

// maxRevisions is how many edits are taken before the program is loaded afresh,
// which frees what the macros' machine has kept of them.
const maxRevisions = 250

// ErrMustLoad says that an edit reaches too far, and the program must be loaded afresh.
var ErrMustLoad = errors.New("the program must be loaded again")

type slot struct {
	module *module
	form   *core.Form
}

// Edit is Load for a program that is going to change.
func Edit(ctx context.Context, sources []frontend.Source, files *source.Overlay, options frontend.Options) (*Editing, *frontend.Result, error) {
	options.FS = files
	w, result, err := loadInSomeDialect(expand.WithRecord(ctx, new(*expand.Record)), sources, options)
	if err != nil {
		return nil, nil, err
	}
	w.record.Finish(w.builtinNames)
	e := &Editing{
		whole: w, files: files, slots: map[*expand.Item]slot{}, pending: map[string]bool{},
		versions: map[*cps.File]*reading{}, firstNames: map[*core.Global]cps.Pos{},
	}
	for _, m := range slices.Concat(w.sequence, slices.Collect(maps.Values(w.modules))) {
		for i := range min(len(m.items), len(m.forms)) {
			e.slots[m.items[i]] = slot{m, &m.forms[i]}
		}
	}
	// An edit may take away the reason for a lesson, or for the choice of a dialect.
	e.isSpent = w.mayBeChezScript || w.lessons.sharesMacros || w.slib != nil || len(w.lessons.madeFiles) > 0
	return e, result, nil
}

// builtinNames returns the standard names that a top level sees.
func (w *whole) builtinNames(env *expand.Env) []string {
	top := w.topLevels[env]
	if top == nil {
		return nil
	}
	names := slices.Collect(maps.Keys(top.standard))
	switch {
	case top.visibility == importsOnly:
		return names
	case top.chez:
		return slices.AppendSeq(names, maps.Keys(w.chezExports()))
	}
	return append(names, library.Names()...)
}

// Exporters returns the built-in libraries that have a name, in Chez Scheme's dialect or in R7RS's.
func Exporters(name string, chez bool) (libraries []string) {
	if chez {
		for _, candidate := range []string{"(rnrs)", "(rnrs mutable-pairs)", "(rnrs mutable-strings)", "(rnrs r5rs)", "(rnrs eval)", "(chezscheme)"} {
			if _, ok := library.ExportOf(prim.Chez, candidate, name); ok {
				libraries = append(libraries, candidate)
			}
		}
	} else if exporter, ok := library.Exporter(name); ok {
		libraries = append(libraries, exporter)
	} else if srfi, ok := library.SRFIExporter(name); ok {
		libraries = append(libraries, srfi)
	}
	return libraries
}

// IsRevised reports whether an edit has been taken in.
func (e *Editing) IsRevised() bool { return e.revisions > 0 }

// Index returns the cross-reference of the program as it is now.
func (e *Editing) Index() *xref.Index { return e.record.Index(e.mover()) }

// Revise takes in what has changed in the files. After an error, which a fresh load
// may word otherwise, the next edit can be tried.
func (e *Editing) Revise(ctx context.Context) error {
	changed, onlySources := e.files.Changed()
	if e.isSpent = e.isSpent || e.revisions >= maxRevisions; e.isSpent || !onlySources {
		return ErrMustLoad
	}
	for _, path := range changed {
		e.pending[path] = true
	}
	if e.macros.ctx = ctx; e.macros.interpreter != nil {
		e.macros.interpreter.ctx = ctx
	}
	e.expander.Refill()
	e.revised = nil
	for _, path := range slices.Sorted(maps.Keys(e.pending)) {
		err := e.reviseFile(path)
		if placed, ok := errors.AsType[*cps.Error](err); err != nil && !errors.Is(err, ErrMustLoad) && (!ok || placed.Limit) {
			e.isSpent = true
			return ErrMustLoad
		} else if err != nil {
			return err
		}
		delete(e.pending, path)
	}
	return nil
}

func (e *Editing) reviseFile(path string) error {
	var original *cps.File
	for file := range e.readings {
		if e.files.Path(file.Name) == path {
			if original != nil {
				return ErrMustLoad // it is included twice
			}
			original = file
		}
	}
	if original == nil {
		return ErrMustLoad
	}
	read := e.readings[original]
	file, err := (&source.Files{FS: e.files}).Read(original.Name, nil)
	if err != nil {
		return ErrMustLoad
	}
	file.Dependency = original.Dependency
	forms, err := reader.Read(file, read.options)
	if err != nil || !e.readsAlike(original, file) {
		return ErrMustLoad
	}
	edits, ok := e.record.Edits(read.forms, forms)
	if !ok || slices.ContainsFunc(edits, func(edit expand.Edit) bool { return !e.isRevisable(edit) }) {
		return ErrMustLoad
	}
	e.revisions++
	e.chezFiles[file], e.includers[file] = e.chezFiles[original], e.includers[original]
	e.versions[original], e.versions[file] = read, read
	read.supersede(file)
	for _, edit := range edits {
		if err = e.reviseForm(edit); err != nil {
			break
		}
	}
	read.pairUp(forms)
	if placed, ok := errors.AsType[*cps.Error](err); ok {
		return e.movedError(placed)
	}
	return err
}

// readsAlike compares what the loader takes from a file's text rather than from its forms.
func (e *Editing) readsAlike(a, b *cps.File) bool {
	first, _ := reader.StartsAsChez(a)
	second, _ := reader.StartsAsChez(b)
	return first == second && isTopLevelProgram(a) == isTopLevelProgram(b) && (e.chez || hasOtherDirectives(a) == hasOtherDirectives(b))
}

// isRevisable reports whether a form is part of the program, and has not been run for a macro.
func (e *Editing) isRevisable(edit expand.Edit) bool {
	for _, form := range []*reader.Syntax{edit.Old, edit.New} {
		if namesSearchPaths(form) || e.definesModule(form) {
			return false
		}
	}
	return !slices.ContainsFunc(e.record.Items(edit), func(item *expand.Item) bool {
		at, isKept := e.slots[item]
		if !isKept {
			return true
		}
		if _, isProcedure := at.form.Value.(*core.Lambda); isProcedure || at.module.library == nil {
			return e.isUsedByMacros(item)
		}
		return slices.ContainsFunc(at.module.items, e.isUsedByMacros) // the library's top level has run
	})
}

func (e *Editing) isUsedByMacros(item *expand.Item) bool {
	return e.macros.interpreter != nil &&
		slices.ContainsFunc(item.Variables(), func(v *expand.Variable) bool { return e.macros.interpreter.linker.Has(v.Global) })
}

func (e *Editing) reviseForm(edit expand.Edit) error {
	for _, item := range e.record.Items(edit) {
		for _, v := range item.Variables() {
			e.firstNames[v.Global] = cmp.Or(e.firstNames[v.Global], v.Global.Pos)
		}
	}
	// A local name for a record type that exists already would keep the form's expansion alive for good.
	defer func(known map[expand.Binding]*recordName) {
		maps.DeleteFunc(e.recordNames.byBinding, func(name expand.Binding, r *recordName) bool {
			return known[name] == nil && e.recordNames.byUID[r.uid] != r && r.uid != (datum.Symbol{})
		})
	}(maps.Clone(e.recordNames.byBinding))
	return e.expander.Revise(edit, func(item *expand.Item, form core.Form) {
		*e.slots[item].form = form
		e.revised = append(e.revised, item)
		if m := e.slots[item].module; m.library != nil {
			m.library.Needs = slices.DeleteFunc(core.LibrariesUsed(m.forms...), func(used *core.Library) bool { return used == m.library })
		}
	})
}

// linkUndoably is link. For an editor it leaves the expanded program as it was, to be linked again.
func (w *whole) linkUndoably() (*frontend.Result, error) {
	if w.record == nil {
		return w.link()
	}
	defer w.record.MarkAssignments()()
	warnings, wasAssigned := len(w.warnings), map[*core.Global]bool{}
	for _, m := range w.exporting {
		for _, item := range m.items {
			for _, v := range item.Variables() {
				wasAssigned[v.Global] = v.Global.Assigned
			}
		}
	}
	result, err := w.link()
	if err == nil {
		result.Warnings = slices.Clone(result.Warnings)
	}
	w.warnings = w.warnings[:warnings]
	for g, assigned := range wasAssigned {
		g.Assigned = assigned
	}
	return result, err
}

// Link returns the whole program as it is after Revise.
func (e *Editing) Link() (*frontend.Result, error) {
	w := e.whole
	w.forms, w.declarations, w.invoked = nil, nil, map[*core.Library]bool{}
	clear(w.exported)
	for _, m := range w.outside {
		w.invoked[m.library] = true
	}
	for _, m := range w.sequence {
		w.forms = w.appendModule(w.forms, m, w.main.env)
	}
	mutable, move := len(w.mutable), e.mover()
	w.letEvalDefineHostNames()
	w.warnings = slices.DeleteFunc(w.warnings, func(warning *cps.Error) bool {
		_, isKept := move(warning.Pos)
		return !isKept
	})
	result, err := w.linkUndoably()
	if err != nil || len(w.mutable) != mutable || w.learnMadeFiles(result.Program) || w.learnSharedMacros() {
		e.isSpent = true
		return nil, ErrMustLoad
	}
	w.addLessonWarnings(result)
	return e.moved(result), nil
}
