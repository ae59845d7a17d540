package lsp_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/present/lsp/lsptest"
)

func TestAnErrorHasItsRangeAndPathAndGoesWhenMended(t *testing.T) {
	s := startShapes(t, "main.scm")
	assert.Empty(t, s.problems("main.scm"))
	s.change("main.scm", "(show (apply-to double 1))", "(first 5)")
	errors := s.settled("main.scm", isProblem)
	require.Len(t, errors, 1)
	assert.Equal(t, "type", errors[0].Code)
	assert.Equal(t, "(car items)", covered(s.Text("main.scm"), errors[0].Range))
	var path []string
	for _, step := range errors[0].RelatedInformation {
		path = append(path, s.quote(step.Location)[0]+": "+step.Message)
	}
	assert.Equal(t, []string{"main.scm:10 5: made here", "main.scm:10 5: passed here to first, as items"}, path)
	s.change("main.scm", "(first 5)", "(first '(5))")
	assert.Empty(t, s.problems("main.scm"))
	assert.NoError(t, s.Stop())
}

func TestDeadCodeIsGreyedOut(t *testing.T) {
	s := startShapes(t, "main.scm", "lib/shapes.sld")
	dead := func(name string) (forms []string) {
		for _, d := range s.settled(name, func(d lsptest.Diagnostic) bool { return slices.Contains(d.Tags, protocol.DiagnosticTagUnnecessary) }) {
			forms = append(forms, covered(s.Text(name), d.Range))
		}
		return forms
	}
	assert.Equal(t, []string{"(define (unused n) n)"}, dead("main.scm"))
	assert.Empty(t, dead("lib/shapes.sld"), "other.scm has the library too, and calls other parts of it")
	s.change("main.scm", "(* n 2)", "(if (string? n) (string-length n) n)")
	assert.Equal(t, []string{"(string-length n)", "(define (unused n) n)"}, dead("main.scm"))
}

func TestALibraryIsCheckedWithinItsProgramsOrElseFromItsExports(t *testing.T) {
	library := `(define-library (a) (export head) (import (scheme base)) (begin (define (head x) (car x))))`
	program := `(import (scheme base) (a)) (head 1)`
	assert.Empty(t, start(t, map[string]string{"a.sld": library}, "a.sld").problems("a.sld"))
	assert.Len(t, start(t, map[string]string{"a.sld": library, "tests/t.scm": program}, "a.sld").problems("a.sld"), 1)

	s := start(t, map[string]string{
		"a.sld": library, "bad.scm": program, "good.scm": `(import (scheme base) (a)) (head '(1))`,
		"cfa.toml": "version = 1\n[[program]]\nfiles = [\"good.scm\"]\n",
	}, "a.sld")
	assert.Empty(t, s.problems("a.sld"), "the project file says which programs count")
	require.NoError(t, s.Open("good.scm"))
	s.change("good.scm", "'(1)", "2")
	assert.Len(t, s.problems("a.sld"), 1, "an unsaved buffer counts")
	require.NoError(t, s.Close("good.scm"))
	assert.Empty(t, s.problems("a.sld"), "until it is closed")
}

func TestAProgramOfTheWorkspaceThatDoesNotLoadIsPassedOver(t *testing.T) {
	s := start(t, map[string]string{
		"a.sld":     `(define-library (a) (export head) (import (scheme base)) (begin (define (head x) (car x))))`,
		"guile.scm": `(import (scheme base) (a) (ice-9 none)) (head 1)`,
	}, "a.sld")
	assert.Empty(t, append(s.problems("a.sld"), s.problems("guile.scm")...))
	require.NoError(t, s.Open("guile.scm"))
	assert.Len(t, s.problems("guile.scm"), 1)
	assert.Equal(t, []string{"a.sld:1 head"}, s.locations("definition", "guile.scm", "(^head"))
}

func TestAnIncludedFileStaysWithALibraryThatDoesNotLoad(t *testing.T) {
	s := start(t, map[string]string{
		"a.sld": `(define-library (a) (export f) (import (scheme base) (none)) (include "a.scm") (begin (define g 1)))`,
		"a.scm": `(define (f) g)`,
	}, "a.scm")
	assert.Len(t, s.problems("a.sld"), 1)
	assert.Equal(t, []string{"a.sld:1 g"}, s.locations("definition", "a.scm", ") ^g"))
}

func TestALibraryAnywhereInTheWorkspaceIsNoDependency(t *testing.T) {
	const library = `(define-library (%s) (export %[1]s) (import (scheme base)) (begin (define (%[1]s x) (if (null? x) (car x) 0))))`
	s := start(t, map[string]string{
		"src/own.sld": fmt.Sprintf(library, "own"), ".akku/lib/other.sld": fmt.Sprintf(library, "other"),
		"main.scm": `(import (scheme base) (scheme read) (own) (other)) (own (read)) (other (read))`,
	}, "src/own.sld")
	assert.Len(t, s.problems("src/own.sld"), 1)
	assert.Empty(t, s.problems(".akku/lib/other.sld"))
}

func TestALibraryReturnsToItsProgramWithTheImport(t *testing.T) {
	s := start(t, map[string]string{
		"a.sld":    `(define-library (a) (export head) (import (scheme base)) (begin (define (head x) (car x))))`,
		"main.scm": `(import (scheme base) (a)) (head 1)`,
	}, "a.sld", "main.scm")
	s.change("main.scm", " (a))", " )")
	assert.Contains(t, s.hover("a.sld", "(head ^x"), "x : any")
	s.change("main.scm", " )", " (a))")
	assert.Equal(t, "x : 1", s.hover("a.sld", "(head ^x"))
}

func TestAChangeOnDiskIsSeen(t *testing.T) {
	s := start(t, map[string]string{"main.scm": `(import (scheme base) (a)) (f)`}, "main.scm")
	assert.Contains(t, s.problems("main.scm")[0], "cannot find the library (a)")
	require.NoError(t, os.WriteFile(filepath.Join(s.Root, "a.sld"), []byte(`(define-library (a) (export f) (import (scheme base)) (begin (define (f) 1)))`), 0o666))
	require.NoError(t, lsptest.Tell(s.Editor, "workspace/didChangeWatchedFiles", protocol.DidChangeWatchedFilesParams{}))
	assert.Empty(t, s.problems("main.scm"))
}

func TestABadProjectFileIsReportedThere(t *testing.T) {
	s := start(t, map[string]string{"main.scm": "1", "cfa.toml": "version = 1\ncolour = 2\n"}, "main.scm")
	assert.Equal(t, []string{"a project file has no key colour"}, s.problems("cfa.toml"))
}

func TestQuickFixes(t *testing.T) {
	for _, c := range []struct{ name, old, broken, fix, mended string }{
		{"spelling", "(* n 2)", "(frist n)", "Change to first", "(first n)"},
		{"built-in library", "(* n 2)", "(sqrt n)", "Import (scheme inexact)", "(lib report) (scheme inexact))"},
		{"own library", " (lib report)", "", "Import (lib report)", "(lib shapes) (lib report))"},
		{"silencing", `"shadow"`, "(car 1)", "Silence with cfa:ignore", "\n  ;; cfa:ignore\n  (let ((area (car 1)))"},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := startShapes(t, "main.scm")
			s.change("main.scm", c.old, c.broken)
			before := s.settled("main.scm", isProblem)
			require.NotEmpty(t, before)
			actions := ask[[]struct {
				Title string
				Edit  *protocol.WorkspaceEdit
			}](s, "textDocument/codeAction", protocol.CodeActionParams{TextDocument: s.Document("main.scm"), Range: before[0].Range})
			for _, action := range actions {
				if action.Title == c.fix {
					s.apply(action.Edit)
				}
			}
			assert.Contains(t, s.Text("main.scm"), c.mended)
			assert.NotContains(t, s.problems("main.scm"), before[0].Message)
		})
	}
}

func TestEveryErrorOfBrokenCodeIsReportedAndTheRestIsAnswered(t *testing.T) {
	for _, c := range []struct {
		name, old, broken string
		errors            int
	}{
		{"missing bracket", "(* n 2))", "(* n 2", 1},
		{"surplus bracket", "(* n 2))", "(* n) 2))", 1},
		{"open string", "(* n 2))", `(* n "2))`, 1},
		{"bad tokens", "(* n 2))", `(* #\nonesuch "\q" #z))`, 3},
		{"bad syntax", "(* n 2))\n(define (unused n) n)", "(if))\n(define (unused n) (let ((a)) n))", 2},
		{"missing library", "(lib report)", "(lib report) (lib none)", 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			files := exampleFiles(t, "shapes")
			files["main.scm"] = strings.Replace(files["main.scm"], c.old, c.broken, 1)
			s := start(t, files, "main.scm")
			assert.Len(t, s.problems("main.scm"), c.errors)
			assert.Equal(t, []string{"lib/measure.scm:2 scale"}, s.locations("definition", "main.scm", "(^scale 2"))
			assert.Equal(t, "area : string", s.hover("main.scm", "(list ^area"))
		})
	}
}

func TestPreScheme(t *testing.T) {
	s := start(t, map[string]string{
		"cfa.toml":     "version = 1\nlang = \"prescheme\"\nroots = [\"main\"]\n[[program]]\nfiles = [\"packages.scm\"]\n",
		"packages.scm": "(define-structure maths (export double)\n  (open prescheme) (files maths))\n(define-structure main (export main)\n  (open prescheme (subset maths (double))) (files main))\n",
		"maths.scm":    "(define (double n) (* n 2))\n",
		"main.scm":     "(define (main) (double 21))\n",
	}, "main.scm")
	assert.Empty(t, s.problems("main.scm"))
	assert.Equal(t, []string{"main.scm:1 double", "maths.scm:1 double", "packages.scm:1 double", "packages.scm:4 double"}, s.locations("references", "main.scm", "(^double"))
	assert.Contains(t, s.hover("main.scm", "(^double"), "(double 21) → 42")
	s.change("main.scm", "21", `#\a`)
	require.NoError(t, s.Settle())
	assert.Len(t, append(s.problems("main.scm"), s.problems("maths.scm")...), 1)
}
