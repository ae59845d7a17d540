package workspace

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/syntax/xref"
)

// Names says what each identifier of one program means. It does not change.
type Names struct {
	*texts
	Index *xref.Index
	// IsChez says that the program is in Chez Scheme's dialect.
	IsChez bool
	files  map[string]*namedFile
}

type namedFile struct {
	file *cps.File
	// occurrences is sorted by place when it is first needed.
	occurrences []xref.Occurrence
	prepare     sync.Once
	lines       *Lines
}

func newNames(l *loaded, texts *texts, read []string) *Names {
	index := l.index()
	n := &Names{texts: texts, Index: index, IsChez: l.Program.Dialect == "chez", files: map[string]*namedFile{}}
	for _, path := range read {
		n.files[path] = &namedFile{}
	}
	byFile := map[*cps.File]*namedFile{}
	for _, o := range index.Occurrences {
		if _, known := byFile[o.Pos.File]; !known {
			byFile[o.Pos.File] = n.files[n.Path(o.Pos.File)]
		}
		if named := byFile[o.Pos.File]; named != nil {
			named.file, named.occurrences = o.Pos.File, append(named.occurrences, o)
		}
	}
	index.Occurrences = nil
	return n
}

// Has reports whether the program has read a file.
func (n *Names) Has(path string) bool { return n.files[path] != nil }

// Paths returns the files that the program has read, sorted.
func (n *Names) Paths() []string { return slices.Sorted(maps.Keys(n.files)) }

// File returns the program's file at a path, or nil if that has no identifier with a meaning.
func (n *Names) File(path string) *cps.File {
	if named := n.files[path]; named != nil {
		return named.file
	}
	return nil
}

func (n *Names) prepared(path string) *namedFile {
	named := n.files[path]
	if named == nil || named.file == nil {
		return &namedFile{lines: NewLines("")}
	}
	named.prepare.Do(func() {
		named.lines = NewLines(named.file.Text)
		named.occurrences = slices.DeleteFunc(named.occurrences, func(o xref.Occurrence) bool { return !named.spells(o.Pos, o.Spelling) })
		slices.SortStableFunc(named.occurrences, func(a, b xref.Occurrence) int { return PointOf(a.Pos).Compare(PointOf(b.Pos)) })
	})
	return named
}

func (f *namedFile) word(pos cps.Pos) string {
	return outline.Word(f.lines.Text[f.lines.Offset(PointOf(pos)):])
}

func (f *namedFile) spells(pos cps.Pos, name string) bool {
	return strings.EqualFold(strings.Trim(f.word(pos), "|"), name)
}

// In returns the identifiers that are written in a file, in order. Those that a macro
// has made up are left out. One that a macro gives several meanings comes once for each.
func (n *Names) In(path string) []xref.Occurrence { return n.prepared(path).occurrences }

// At returns the identifier that has the character at a point, or else that ends there.
func (n *Names) At(path string, p Point) (xref.Occurrence, bool) {
	all := n.In(path)
	i, _ := slices.BinarySearchFunc(all, Point{p.Line, p.Col + 1}, func(o xref.Occurrence, after Point) int { return PointOf(o.Pos).Compare(after) })
	if i == 0 || n.WordSpan(all[i-1].Pos).End.Compare(p) < 0 {
		return xref.Occurrence{}, false
	}
	for i > 1 && all[i-2].Pos == all[i-1].Pos {
		i--
	}
	return all[i-1], true
}

// WordSpan returns the identifier that starts at a place.
func (n *Names) WordSpan(pos cps.Pos) Span {
	word := n.prepared(n.Path(pos.File)).word(pos)
	return n.Span(pos, Point{pos.Line, pos.Col + int32(utf8.RuneCountInString(word))}.In(pos.File))
}

// IsWritten reports whether a symbol's definition spells its name, as that of
// make-point does not if a macro has made it from point.
func (n *Names) IsWritten(s xref.Symbol) bool {
	return s.Def.IsValid() && n.prepared(n.Path(s.Def.File)).spells(s.Def, s.Name)
}

// An Identity is the same for a symbol in every program that has it.
type Identity struct {
	Name, Path string
	Def        Point
}

// Identity returns that of one of the program's symbols.
func (n *Names) Identity(s xref.Symbol) Identity {
	if !s.Def.IsValid() {
		return Identity{Name: s.Name}
	}
	return Identity{s.Name, n.Path(s.Def.File), PointOf(s.Def)}
}

// Everywhere returns the names of enough programs to cover every file that may use
// a top-level definition. It loads those that no open file needs, and also returns
// the files of which no program loads.
func (w *Workspace) Everywhere(ctx context.Context, of Identity) (all []*Names, unloaded []string) {
	all = w.Names(of.Path)
	w.mu.Lock()
	options, survey, buffers := w.options, w.survey, w.buffers
	w.mu.Unlock()
	covers := func(path string) bool {
		return slices.ContainsFunc(all, func(n *Names) bool { return n.Has(path) && n.Has(of.Path) })
	}
	// What an included file defines is exported by the library that includes it, which is among these.
	for _, path := range slices.Backward(survey.reaching(of.Path)) {
		tiers := survey.candidates(path, options.Settings)
		alone := tiers[len(tiers)-1][0]
		if covers(path) || !strings.Contains(strings.ToLower(alone.texts(buffers, nil).read(path)), strings.ToLower(of.Name)) {
			continue
		}
		recipes := slices.Concat(tiers[0], []recipe{alone})
		if file := survey.files[path]; file != nil && file.isIncluded {
			recipes = slices.Concat(tiers...)
		}
		hasLoaded := false
		for _, r := range recipes {
			files := r.overlay(buffers)
			if l, _, err := r.loadAfresh(ctx, &options, files); err == nil && files.HasRead(path) {
				all, hasLoaded = append(all, newNames(l, r.texts(buffers, nil), files.Read())), true
				break
			}
		}
		if !hasLoaded {
			unloaded = append(unloaded, path)
		}
	}
	return all, unloaded
}
