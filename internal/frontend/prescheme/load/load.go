// Package load reads a PreScheme program, expands it, and runs its top level on
// the machine. The top level is untyped and higher-order; the heap that it
// leaves is the program.
package load

import (
	"context"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/frontend/prescheme/config"
	"github.com/schemeflow/schemeflow/internal/language/prescheme/prim"
	"github.com/schemeflow/schemeflow/internal/language/prescheme/types"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/internal/syntax/convert"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
	"github.com/schemeflow/schemeflow/internal/syntax/source"
)

// MaxSteps bounds the calls of one package's top level, and of one use of a macro.
const MaxSteps = 20_000_000

type loader struct {
	*Heap
	ctx          context.Context
	files        source.Files
	config       *config.Config
	expander     *expand.Expander
	record       *expand.Record        // for an editor, or nil
	assigned     map[datum.Symbol]bool // the built-in names that the program assigns
	builtins     *expand.Env
	packages     map[*config.Package]*expand.Env
	enumerations map[*expand.Special]*enumeration
	transformers transformers
}

// Load runs the top level of a program. With roots, the sources are
// configuration files and the entries are what those structures export, or
// those of options.Entries among their names. Without, the sources are code
// that sees every built-in structure, and the default entry is main.
func Load(ctx context.Context, sources []frontend.Source, roots []string, options frontend.Options) (*Heap, error) {
	l := newLoader(ctx, options)
	var forms []*reader.Syntax
	for _, s := range sources {
		more, err := l.read(s.Name, s.Text)
		if err != nil {
			return nil, err
		}
		forms = append(forms, more...)
	}
	load := l.loadPlain
	if len(roots) > 0 {
		load = func(forms []*reader.Syntax, entries []string) error { return l.loadRoots(forms, roots, entries) }
	}
	if err := load(forms, options.Entries); err != nil {
		return nil, err
	}
	if l.record != nil {
		l.finishRecord()
	}
	return l.Heap, nil
}

func newLoader(ctx context.Context, options frontend.Options) *loader {
	l := &loader{
		Heap: &Heap{
			Records:    types.Records{},
			machine:    machine.New(prim.NewLoadRuntime(), machine.Options{MaxSteps: MaxSteps}),
			converter:  convert.New(prim.Converter()),
			sources:    map[*cps.Lambda]*core.Lambda{},
			macroUses:  map[*core.Lambda]cps.Pos{},
			primitives: map[*machine.Builtin]*prim.Decl{},
		},
		ctx:          ctx,
		record:       expand.NewRecord(ctx),
		files:        source.Files{FS: options.FS},
		config:       config.New(builtinStructure),
		assigned:     map[datum.Symbol]bool{},
		packages:     map[*config.Package]*expand.Env{},
		enumerations: map[*expand.Special]*enumeration{},
	}
	l.builtins = &expand.Env{Fallback: l.builtin}
	l.transformers = transformers{loader: l, owners: map[*expand.Env]*config.Package{}}
	l.converter.OnLambda = func(from *core.Lambda, to *cps.Lambda) { l.sources[to] = from }
	l.expander = expand.New(expand.Config{
		Support: l.builtins, Evaluator: &l.transformers, BareTransformers: true, AssignImports: true, Mutable: l.assigned,
		Record: l.record,
	})
	return l
}

// read folds case, as Scheme 48 does.
func (l *loader) read(name string, text []byte) ([]*reader.Syntax, error) {
	file, err := l.files.Read(name, text)
	if err != nil {
		return nil, err
	}
	l.expander.Allow(len(file.Text))
	forms, err := reader.Read(file, reader.Options{FoldCase: true})
	if err != nil {
		return nil, reader.Errors(file, reader.Options{FoldCase: true})
	}
	if utf8.RuneCountInString(file.Text) != len(file.Text) || strings.Contains(file.Text, `\x`) {
		encodeStrings(forms, map[*reader.Syntax]bool{})
	}
	return forms, nil
}

// encodeStrings replaces each string by its bytes in UTF-8, which is what C has.
func encodeStrings(forms []*reader.Syntax, shared map[*reader.Syntax]bool) {
	for _, form := range forms {
		if form == nil || shared[form] {
			continue
		}
		if form.Shared {
			shared[form] = true
		}
		if text, ok := form.Value.(*datum.String); ok {
			form.Value = prim.ByteString(text.String())
		}
		encodeStrings(form.Items, shared)
		encodeStrings([]*reader.Syntax{form.Tail}, shared)
	}
}

func (l *loader) loadPlain(forms []*reader.Syntax, entries []string) error {
	if i := slices.IndexFunc(forms, config.IsDefinition); i >= 0 {
		return cps.Errorf(forms[i].Pos, "this is a configuration file; name the structures to load with --root")
	}
	p := &config.Package{Name: "the program", Body: []config.Source{{Forms: forms}}}
	for name := range runTimeStructures() {
		p.Opens = append(p.Opens, builtinStructure(name))
	}
	env, err := l.loadPackage(p)
	if err != nil {
		return err
	}
	if len(entries) == 0 {
		entries = []string{"main"}
	}
	for _, name := range entries {
		if !l.addEntry(name, env.Defined(datum.Intern(name))) {
			return cps.Errorf(cps.Pos{}, "the program does not define the entry %s; name its entries with --entry", name)
		}
	}
	return nil
}

func (l *loader) loadRoots(forms []*reader.Syntax, roots, entries []string) error {
	if err := l.config.Add(forms); err != nil {
		return err
	}
	missing := slices.Clone(entries)
	for _, root := range roots {
		structure, err := l.config.Structure(root)
		if err != nil {
			return err
		}
		env, err := l.loadPackage(structure.Package)
		if err != nil {
			return err
		}
		for _, export := range structure.Exports {
			binding := env.Lookup(datum.Intern(export.Inner))
			l.mention(export, binding)
			switch {
			case len(entries) > 0 && !slices.Contains(missing, export.Name):
			case binding == nil:
				l.Warnings = append(l.Warnings, cps.Errorf(export.Pos, "%s exports %s, which it does not define", root, export.Name))
			case l.addEntry(export.Name, binding):
				missing = slices.DeleteFunc(missing, func(name string) bool { return name == export.Name })
			}
		}
		missing = slices.DeleteFunc(missing, func(name string) bool { return l.addEntry(name, env.Defined(datum.Intern(name))) })
	}
	if len(missing) > 0 {
		return cps.Errorf(cps.Pos{}, "no root structure defines the entry %s", missing[0])
	}
	return nil
}

// addEntry reports whether the binding is a variable.
func (l *loader) addEntry(name string, binding expand.Binding) bool {
	v, ok := binding.(*expand.Variable)
	if ok && !slices.Contains(l.Entries, Entry{name, v.Global}) {
		l.Entries = append(l.Entries, Entry{name, v.Global})
	}
	return ok
}

// placed gives an error the place that led to it, unless it has its own.
func placed(pos cps.Pos, err error) error {
	known, ok := errors.AsType[*cps.Error](err)
	if ok && known.Pos.IsValid() {
		return err
	}
	return &cps.Error{Pos: pos, Message: err.Error(), Limit: ok && known.Limit}
}
