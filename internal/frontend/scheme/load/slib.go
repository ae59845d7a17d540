package load

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
	"github.com/schemeflow/schemeflow/internal/syntax/source"
)

// slibCatalogFile is the file of SLIB that says which file has each feature.
const slibCatalogFile = "mklibcat.scm"

// rewritesCatalog is the feature that runs that file, which has no place in a program.
const rewritesCatalog = "new-catalog"

// slib is what a program has taken from an installed SLIB.
type slib struct {
	// catalog has entries such as (sort source "sort") and (tsort topological-sort).
	// It is nil if there is no SLIB.
	catalog  map[string]*reader.Syntax
	provided map[string]bool
}

// A requirement is a feature that is required somewhere below the top level.
type requirement struct {
	feature string
	pos     cps.Pos
}

func systemSLIBDirs() []string {
	return []string{os.Getenv("SCHEME_LIBRARY_PATH"), "/usr/local/lib/slib", "/usr/local/share/slib", "/usr/share/slib"}
}

// slibFolder returns where SLIB is installed, and whether it is.
func (l *loader) slibFolder() (string, bool) {
	dirs := l.ownLibraryDirs()
	if source.IsDisk(l.options.FS) {
		dirs = append(dirs, systemSLIBDirs()...)
	}
	found, ok := l.files.Find(dirs, slibCatalogFile)
	return l.files.Dir(found), ok
}

func (l *loader) expandSLIBFolder(s *expand.Scope, form *reader.Syntax) core.Expr {
	folder, _ := l.slibFolder()
	return core.Text(s.Site(form), cps.String, folder+string(filepath.Separator))
}

func (w *whole) openSLIB(pos cps.Pos) {
	if w.slib != nil {
		return
	}
	w.slib = &slib{provided: map[string]bool{}}
	def, _ := library.Definition("%slib:slib:features")
	form, err := readDefinition(def)
	expand.Check(pos, err)
	for _, feature := range quoted(form.Items[2]).Items {
		w.slib.provided[feature.Name()] = true
	}
	if folder, ok := w.slibFolder(); ok {
		file, _ := w.files.Find([]string{folder}, slibCatalogFile)
		_, forms, err := w.readAs(false, file, nil, false)
		expand.Check(pos, err)
		w.slib.catalog = map[string]*reader.Syntax{}
		w.slib.addEntries(forms)
	}
}

// addEntries finds the quoted lists of entries in the program that writes SLIB's catalog.
func (s *slib) addEntries(forms []*reader.Syntax) {
	for _, form := range forms {
		if entries := quoted(form); entries != nil {
			for _, entry := range entries.Items {
				if entry.Head() != "" && len(entry.Items) >= 2 && s.catalog[entry.Head()] == nil {
					s.catalog[entry.Head()] = entry
				}
			}
		} else if !form.Cyclic {
			s.addEntries(form.Items)
		}
	}
}

// quoted returns x for 'x, and otherwise nil.
func quoted(form *reader.Syntax) *reader.Syntax {
	if form.Head() != "quote" || len(form.Items) != 2 {
		return nil
	}
	return form.Items[1]
}

// requireSyntax returns (require 'feature) or (require-if 'condition 'feature).
// At the top level the feature's file is spliced in. Anywhere else the feature
// is noted, and spliced in when the program is loaded again.
func (w *whole) requireSyntax(name string) *expand.Special {
	inExpression := func(s *expand.Scope, form *reader.Syntax) core.Expr {
		feature, isLiteral := w.requiredFeature(form)
		if feature != "" && !w.slib.provided[feature] && w.slib.catalog[feature] != nil && feature != rewritesCatalog {
			w.lateRequirements = append(w.lateRequirements, requirement{feature, form.Pos})
		}
		if isLiteral && feature == "" {
			return core.Constant(s.Site(form), cps.Unspecified)
		}
		return s.Expand(expand.List(form.Pos, append([]*reader.Syntax{w.slibOperator(form.Pos, "slib:"+name)}, form.Items[1:]...)...))
	}
	return &expand.Special{Name: name, Weak: true, Expand: inExpression, Define: func(b *expand.Body, form *reader.Syntax) {
		switch feature, isLiteral := w.requiredFeature(form); {
		case !b.Scope().IsTopLevel() || !isLiteral && len(form.Items[len(form.Items)-1].Items) > 0 && w.isInSLIB(form.Pos):
			operator := expand.Fixed(form.Pos, name, &expand.Special{Name: name, Expand: inExpression})
			b.Scan([]*reader.Syntax{expand.List(form.Pos, append([]*reader.Syntax{operator}, form.Items[1:]...)...)})
		case !isLiteral:
			expand.Fail(form.Pos, "require takes a quoted feature of SLIB; Racket's modules are not supported, so use define-library and import")
		case feature != "":
			w.provide(b, feature, form.Pos)
		}
	}}
}

// provideSyntax returns (provide 'feature), by which a program says that it has one.
func (w *whole) provideSyntax() *expand.Special {
	return &expand.Special{Name: "provide", Weak: true, Expand: func(s *expand.Scope, form *reader.Syntax) core.Expr {
		if len(form.Items) != 2 || quoted(form.Items[1]) == nil && !w.isInSLIB(form.Pos) {
			expand.Fail(form.Pos, "provide takes a quoted feature of SLIB; Racket's modules are not supported, so use define-library and import")
		}
		w.openSLIB(form.Pos)
		return s.Expand(expand.List(form.Pos, w.slibOperator(form.Pos, "slib:provide"), form.Items[1]))
	}}
}

func (w *whole) slibOperator(pos cps.Pos, name string) *reader.Syntax {
	return expand.Fixed(pos, name, w.inCollection("slib", name))
}

func (w *whole) isInSLIB(pos cps.Pos) bool {
	folder, ok := w.slibFolder()
	return ok && pos.File != nil && w.files.Dir(pos.File.Name) == folder
}

// requiredFeature returns the feature that a form requires, which is "" if its
// condition does not hold, and whether that can be told without running it.
func (w *whole) requiredFeature(form *reader.Syntax) (feature string, isLiteral bool) {
	w.openSLIB(form.Pos)
	operands := form.Items[1:]
	if len(operands) == 0 || len(operands) > 2 || slices.ContainsFunc(operands, func(x *reader.Syntax) bool { return quoted(x) == nil }) {
		return "", false
	}
	if len(operands) == 2 && !w.slib.holds(quoted(operands[0])) {
		return "", true
	}
	feature = quoted(operands[len(operands)-1]).Name()
	return feature, feature != ""
}

func (s *slib) holds(condition *reader.Syntax) bool {
	if condition.Cyclic {
		return false
	}
	switch condition.Head() {
	case "and":
		return !slices.ContainsFunc(condition.Items[1:], func(part *reader.Syntax) bool { return !s.holds(part) })
	case "or":
		return slices.ContainsFunc(condition.Items[1:], s.holds)
	case "not":
		return !slices.ContainsFunc(condition.Items[1:], s.holds)
	}
	return s.provided[condition.Name()]
}

// srfiNamed returns the name (srfi N) for the feature srfi-N if that is built in, or nil.
func (w *whole) srfiNamed(feature string, pos cps.Pos) *reader.Syntax {
	n, err := strconv.ParseUint(strings.TrimPrefix(feature, "srfi-"), 10, 16)
	name := expand.List(pos, expand.Symbol(pos, "srfi"), expand.Constant(pos, datum.Fixnum(n)))
	if err != nil || w.findModule(name) == nil {
		return nil
	}
	return name
}

// provide scans the code of a feature, unless the program has it already.
func (w *whole) provide(b *expand.Body, feature string, pos cps.Pos) {
	if w.slib.provided[feature] {
		return
	}
	w.slib.provided[feature] = true
	if feature == "system" || feature == rewritesCatalog { // system is the target's procedure, if any
		return
	}
	b.Scan([]*reader.Syntax{expand.List(pos, w.slibOperator(pos, "slib:provide"), w.quote(pos, feature))})
	switch entry := w.slib.catalog[feature]; {
	case entry != nil:
		w.provideEntry(b, entry, pos)
	case w.srfiNamed(feature, pos) != nil:
		w.importAll(w.main, []*reader.Syntax{w.srfiNamed(feature, pos)})
	case w.slib.catalog == nil:
		expand.Fail(pos, "require needs SLIB, which is not installed: give its folder with -I or in SCHEME_LIBRARY_PATH")
	default:
		expand.Fail(pos, "SLIB has no feature %s", feature)
	}
}

func (w *whole) quote(pos cps.Pos, name string) *reader.Syntax {
	return expand.List(pos, expand.Fixed(pos, "quote", w.builtin("quote")), expand.Symbol(pos, name))
}

func (w *whole) provideEntry(b *expand.Body, entry *reader.Syntax, pos cps.Pos) {
	feature, kind := entry.Head(), entry.Items[1].Name()
	name, hasFile := entry.Items[len(entry.Items)-1].Value.(*datum.String)
	if !hasFile { // it stands for other features
		for _, part := range entry.Items[1:] {
			if part.Name() != "aggregate" {
				w.provide(b, part.Name(), pos)
			}
		}
		return
	}
	folder, _ := w.slibFolder()
	file, ok := w.files.Find([]string{folder}, name.String()+".scm", name.String())
	if !ok {
		expand.Fail(pos, "SLIB's feature %s is in %s, which %s lacks", feature, name, folder)
	}
	// Two kinds of entry are tables, which SLIB's own procedures read when the program runs.
	switch path := expand.Constant(pos, datum.NewString(file)); {
	case kind == "spectral-tristimulus-values":
		w.provide(b, kind, pos)
		b.Scan([]*reader.Syntax{expand.List(pos, expand.Symbol(pos, "load-ciexyz"), path)})
	case kind == "color-names":
		w.provide(b, kind, pos)
		b.Scan([]*reader.Syntax{expand.List(pos, expand.Symbol(pos, "load-color-dictionary"), w.quote(pos, feature), path)})
	case !w.isWithin(pos.File, &cps.File{Name: file}): // or else the file is the program, or on its way in
		w.spliceFile(b, file, pos)
		w.provideLate(b, func(r requirement) bool { return r.pos.File.Name == file })
	}
}

// provideLate provides the features that earlier attempts found required below the top level.
func (w *whole) provideLate(b *expand.Body, isDue func(requirement) bool) {
	for _, r := range w.lessons.lateRequirements {
		if isDue(r) {
			w.openSLIB(r.pos)
			w.provide(b, r.feature, r.pos)
		}
	}
}

// withLateRequirements puts before a program's forms one that provides what its
// own procedures require. What SLIB's procedures require follows their file.
func (w *whole) withLateRequirements(forms []*reader.Syntax) []*reader.Syntax {
	if len(w.lessons.lateRequirements) == 0 {
		return forms
	}
	provider := func(isDue func(requirement) bool) []*reader.Syntax {
		define := func(b *expand.Body, _ *reader.Syntax) { w.provideLate(b, isDue) }
		return []*reader.Syntax{expand.List(cps.Pos{}, expand.Fixed(cps.Pos{}, "require", &expand.Special{Name: "require", Define: define}))}
	}
	own := provider(func(r requirement) bool { return !w.isInSLIB(r.pos) })
	// The last is for a file of SLIB's that is itself the program.
	return slices.Concat(own, forms, provider(func(requirement) bool { return true }))
}

// learnLateRequirements reports whether this attempt has found new ones.
func (w *whole) learnLateRequirements() (learned bool) {
	for _, r := range w.lateRequirements {
		if r.pos.File != nil && !slices.ContainsFunc(w.lessons.lateRequirements, func(known requirement) bool { return known.feature == r.feature }) {
			w.lessons.lateRequirements, learned = append(w.lessons.lateRequirements, r), true
		}
	}
	return learned
}
