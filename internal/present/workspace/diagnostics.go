package workspace

import (
	"errors"
	"slices"
	"unicode/utf8"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/check"
)

// A Diagnostic is a finding of cfa check, or a complaint of the front end's.
type Diagnostic struct {
	Span
	Severity check.Severity
	Kind     check.Kind
	Message  string
	Related  []Related
}

// A Related is another place that has to do with a diagnostic, such as a step of a value's path.
type Related struct {
	Span
	Message string
}

// The kinds of diagnostic that are no findings.
const (
	// LoadError keeps a program from being checked, and LoadWarning does not.
	LoadError   check.Kind = "syntax"
	LoadWarning check.Kind = "load"
	// Unreachable is code that is never evaluated, in a procedure that may be called.
	Unreachable check.Kind = "unreachable"
)

// IsDeadCode reports whether it marks code that never runs.
func (d *Diagnostic) IsDeadCode() bool { return d.Kind == check.Dead || d.Kind == Unreachable }

func (t *texts) diagnostic(f check.Finding) Diagnostic {
	d := Diagnostic{Span: t.FormSpan(f.Pos), Severity: f.Severity, Kind: f.Kind, Message: f.Message}
	relate := func(pos cps.Pos, message string) {
		if pos.IsValid() {
			d.Related = append(d.Related, Related{t.FormSpan(pos), message})
		}
	}
	for _, step := range f.Way {
		relate(step.Pos, step.Text)
	}
	relate(f.Caller, "it fails for this call")
	relate(f.Inside, "it fails here")
	for _, pos := range f.Also {
		relate(pos, "this fails for the same cause")
	}
	return d
}

// diagnostics returns all that cfa check prints: the findings, and the front end's other warnings.
func (t *texts) diagnostics(found *check.Findings, warnings []*cps.Error) (all []Diagnostic) {
	for _, f := range found.List {
		if f.Pos.IsValid() {
			all = append(all, t.diagnostic(f))
		}
	}
	for _, warning := range warnings {
		isFinding := slices.ContainsFunc(found.List, func(f check.Finding) bool { return f.Message == warning.Message })
		if warning.Pos.IsValid() && !warning.Pos.File.Dependency && !isFinding {
			all = append(all, Diagnostic{Span: t.FormSpan(warning.Pos), Severity: check.Warning, Kind: LoadWarning, Message: warning.Message})
		}
	}
	return all
}

// errorDiagnostics returns one for each error in err. An error with no place in a
// file that can be opened goes at the start of the file at path.
func (t *texts) errorDiagnostics(err error, path string) (all []Diagnostic) {
	for _, each := range flatten(err) {
		d := Diagnostic{Severity: check.Error, Kind: LoadError, Message: each.Error()}
		if placed, ok := errors.AsType[*cps.Error](each); ok && placed.Pos.IsValid() && t.exists(placed.Pos.File) {
			d.Span, d.Message = t.FormSpan(placed.Pos), placed.Message
			if form := t.outlines.At(placed.Pos); form != nil && form.After.Line > form.Pos.Line {
				// A form with a fault may run to the end of the file.
				d.End = Point{d.Start.Line, int32(utf8.RuneCountInString(t.outlines.Of(form.Pos.File).Line(d.Start.Line)) + 1)}
			}
		} else {
			d.Span = Span{Path: path, Text: t.read(path), Start: Point{1, 1}, End: Point{1, 2}}
		}
		all = append(all, d)
	}
	return all
}

func (t *texts) exists(file *cps.File) bool { return t.read(t.Path(file)) != "" }

func flatten(err error) (all []error) {
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return []error{err}
	}
	for _, each := range joined.Unwrap() {
		all = append(all, flatten(each)...)
	}
	return all
}

// Diagnostics returns the latest of all programs, by file. Some may be about an
// earlier text. Code is dead only if it is so in every program that has the file.
func (w *Workspace) Diagnostics() map[string][]Diagnostic {
	type key struct {
		path, message string
		start         Point
	}
	var all []Diagnostic
	var facts []*Facts
	reports := map[key]int{}
	w.eachActive(func(p *program) {
		own := p.errors
		if len(own) == 0 {
			own = slices.Concat(p.early, p.findings)
			if p.facts != nil && !p.facts.IsRepaired() {
				own, facts = append(own, p.facts.unreached...), append(facts, p.facts)
			}
		}
		counted := map[key]bool{}
		for _, d := range own {
			if k := (key{d.Path, d.Message, d.Start}); !counted[k] {
				if counted[k], reports[k] = true, reports[k]+1; reports[k] == 1 {
					all = append(all, d)
				}
			}
		}
	})
	byFile := map[string][]Diagnostic{}
	for _, d := range all {
		isLiveElsewhere := d.IsDeadCode() && reports[key{d.Path, d.Message, d.Start}] < countUsers(facts, d.Path)
		if !isLiveElsewhere {
			byFile[d.Path] = append(byFile[d.Path], d)
		}
	}
	return byFile
}

// HasErrors reports whether a program that has a file does not load.
func (w *Workspace) HasErrors(path string) (found bool) {
	w.eachActive(func(p *program) { found = found || len(p.errors) > 0 && p.serves(path) })
	return found
}

func countUsers(all []*Facts, path string) (n int) {
	for _, facts := range all {
		if facts.File(path) != nil {
			n++
		}
	}
	return n
}
