package lsp_test

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/present/lsp/lsptest"
)

var (
	randomSeed  = flag.Uint64("edit-seed", 1, "the seed of the random edits")
	randomEdits = flag.Int("edits", 24, "how many random edits each example gets")
	project     = flag.String("project", "", "a folder to edit a copy of, in place of the examples")
	projectMain = flag.String("main", "", "the main program of that folder")
)

// snippets take the place of a form. They bring type errors, unbound and unimported names, assignments,
// definitions, new lines and bad syntax.
var snippets = []string{
	"1", `"text"`, "'()", "(car 1)", "(vector-ref (vector) 0)", "(lambda (a) a)", "(list 1\n  2)", "nonesuch", "(frist 1)", "sqrt", "(exit)",
	"(set! visits #f)", "(set! calls #f)", "(set! car cdr)", "(let () (define-record-type r (make-r) r?) (car (make-r)))", "(define inner 1)",
	"(if)", "(let ((a)) a)", "(begin\n\n (cdr 2)) ; cfa:ignore\n", "(eval 1 (interaction-environment))", `"😀"`,
}

var junk = []string{"(", ")", "]", `"`, "'", "#", ".", ";", "#;", "\n", " ", "|", "x", `#\`}

// randomEdit returns the bytes to replace, and their replacement.
func randomEdit(random *rand.Rand, text string) (start, end int, with string) {
	forms := outline.Of(text).All()
	if len(forms) == 0 {
		return 0, 0, snippets[0]
	}
	form, other := forms[random.IntN(len(forms))], forms[random.IntN(len(forms))]
	snippet := snippets[random.IntN(len(snippets))]
	switch random.IntN(10) {
	case 0:
		return form.Start, form.Start, junk[random.IntN(len(junk))]
	case 1:
		_, size := utf8.DecodeLastRuneInString(text[:form.End])
		return form.End - size, form.End, ""
	case 2:
		return form.Start, form.End, ""
	case 3:
		return form.Start, form.End, other.Text()
	case 4:
		return form.Start, form.Start, "\n ; a comment\n"
	case 5, 6:
		return form.End, form.End, " " + snippet
	}
	return form.Start, form.End, snippet
}

// freshCheck returns what cfa check prints of a program, as places and messages.
func freshCheck(t *testing.T, tree spy, main string) (lines []string, loads bool) {
	program, err := schemeflow.Load(t.Context(), schemeflow.Files(main), schemeflow.LoadOptions{FS: tree, IncludeDirs: []string{"."}})
	for pending := []error{err}; err != nil; pending = pending[1:] {
		if len(pending) == 0 {
			return lines, false
		} else if joined, ok := pending[0].(interface{ Unwrap() []error }); ok {
			pending = append(pending, joined.Unwrap()...)
		} else if placed, ok := errors.AsType[*schemeflow.Error](pending[0]); ok && placed.Pos.IsValid() && tree.opened[placed.Pos.File.Name] {
			lines = append(lines, fmt.Sprintf("%s: error: %s", placed.Pos, placed.Message))
		} else {
			lines = append(lines, fmt.Sprintf("%s:1:1: error: %s", main, pending[0]))
		}
	}
	findings, err := program.Check(t.Context(), schemeflow.CheckOptions{})
	require.NoError(t, err)
	for _, f := range findings.List {
		line := fmt.Sprintf("%s: %s: %s", f.Pos, f.Severity, f.Message)
		for _, step := range f.Way {
			line += fmt.Sprintf(" [%s %s]", step.Pos, step.Text)
		}
		lines = append(lines, line)
	}
	for _, warning := range program.Warnings {
		if warning.Pos.IsValid() && !slices.ContainsFunc(findings.List, func(f schemeflow.Finding) bool { return f.Message == warning.Message }) {
			lines = append(lines, fmt.Sprintf("%s: warning: %s", warning.Pos, warning.Message))
		}
	}
	return lines, true
}

// shown returns what the editor shows, in the notation of freshCheck.
func (s *session) shown(files map[string]string) (lines []string) {
	place := func(name string, at protocol.Range) string {
		before := files[name][:lsptest.Offset(files[name], at.Start)]
		return fmt.Sprintf("%s:%d:%d", name, at.Start.Line+1, utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:])+1)
	}
	require.NoError(s.t, s.Settle())
	for name := range files {
		for _, d := range s.Diagnostics(name) {
			if d.Code == "unreachable" {
				continue
			}
			line := fmt.Sprintf("%s: %s: %s", place(name, d.Range), [...]string{1: "error", 2: "warning", 4: "note"}[d.Severity], d.Message)
			for _, step := range d.RelatedInformation {
				if file, _ := s.file(step.Location.URI); !strings.Contains(step.Message, " fails ") {
					line += fmt.Sprintf(" [%s %s]", place(file, step.Location.Range), step.Message)
				}
			}
			lines = append(lines, line)
		}
	}
	return lines
}

// A spy notes the files that are opened.
type spy struct {
	fs.FS
	opened map[string]bool
}

func (s spy) Open(name string) (fs.File, error) {
	s.opened[name] = true
	return s.FS.Open(name)
}

// An editing is a run of random edits. Its main program is always open, and at times one
// of the files that that uses: any other would be checked by itself too.
type editing struct {
	*session
	main            string
	original, files map[string]string
	used            map[string]bool
	broken, sound   int
}

// edit reports whether the program still loads.
func (e *editing) edit(name string, start, end int, with string) bool {
	require.NoError(e.t, e.Replace(name, start, end, with))
	e.files[name] = e.Text(name)
	return e.compare(name)
}

func (e *editing) compare(name string) bool {
	tree := fstest.MapFS{}
	for name, text := range e.files {
		tree[name] = &fstest.MapFile{Data: []byte(text)}
	}
	clear(e.used)
	want, loads := freshCheck(e.t, spy{tree, e.used}, e.main)
	require.ElementsMatch(e.t, slices.Compact(want), e.shown(e.files), "%s is now:\n%s", name, e.files[name])
	return loads
}

// work makes some edits to one file, and leaves the program as one that loads.
func (e *editing) work(random *rand.Rand, name string, edits int) {
	good := e.files[name]
	for range edits {
		start, end, with := randomEdit(random, e.files[name])
		if e.edit(name, start, end, with) {
			good, e.sound = e.files[name], e.sound+1
		} else if e.broken++; random.IntN(4) > 0 { // or else the next edit is to broken text
			e.edit(name, 0, len(e.files[name]), good)
		}
	}
	if random.IntN(2) == 0 || !e.edit(name, 0, len(e.files[name]), e.original[name]) {
		e.edit(name, 0, len(e.files[name]), good)
	}
}

func TestAfterRandomEditsTheDiagnosticsAreThoseOfAFreshCheck(t *testing.T) {
	const editsToAFile = 6
	mains := map[string]string{"testdata/shapes": "main.scm", "testdata/passes": "main.sps"}
	if *project != "" {
		mains = map[string]string{*project: *projectMain}
	}
	for folder, main := range mains {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			files, random := filesUnder(t, folder), rand.New(rand.NewPCG(*randomSeed, 0))
			files["cfa.toml"] = fmt.Sprintf("version = 1\n[[program]]\nfiles = [%q]\n", main)
			e := &editing{session: start(t, files, main), main: main, original: maps.Clone(files), files: files, used: map[string]bool{}}
			require.True(t, e.compare(main))
			for names := slices.Sorted(maps.Keys(files)); e.broken+e.sound < *randomEdits; {
				switch name := names[random.IntN(len(names))]; {
				case name == main:
					e.work(random, name, editsToAFile)
				case e.used[name]:
					require.NoError(t, e.Open(name))
					e.compare(name)
					e.work(random, name, editsToAFile)
					require.NoError(t, os.WriteFile(filepath.Join(e.Root, name), []byte(files[name]), 0o666))
					require.NoError(t, e.Close(name))
				}
			}
			assert.Positive(t, e.broken)
			assert.Positive(t, e.sound)
		})
	}
}
