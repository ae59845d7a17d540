package schemeflow_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow"
)

// showAll prints each expression with its values, or the word raises.
const showAll = `(import (chezscheme))
(define (show form results)
  (write form)
  (display " => ")
  (write results)
  (newline))
(define-syntax show-all
  (syntax-rules ()
    ((_ form ...) (begin (show 'form (guard (e (#t 'raises)) (call-with-values (lambda () form) list))) ...))))
`

// The real Chez Scheme says what each expression of these files gives. The
// machine must agree, with and without the analysis watching, and so must a build.
func TestChezProceduresDoWhatChezDoes(t *testing.T) {
	files, err := filepath.Glob(filepath.Join("testdata", "chez-procedures", "*.scm"))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		expressions, err := os.ReadFile(file)
		require.NoError(t, err)
		t.Run(filepath.Base(file), func(t *testing.T) {
			text := showAll + "(show-all " + string(expressions) + "\n)"
			want := runOnChez(t, t.TempDir(), text)
			program, err := schemeflow.Load(t.Context(), []schemeflow.Source{schemeflow.String("cases.ss", text)}, schemeflow.LoadOptions{})
			require.NoError(t, err)

			t.Chdir(t.TempDir()) // some expressions make files
			var printed strings.Builder
			_, err = program.Run(t.Context(), schemeflow.RunOptions{Stdout: &printed})
			require.NoError(t, err)
			assertSameLines(t, want, printed.String(), "on the machine")
			t.Chdir(t.TempDir())
			assertSameLines(t, want, verifiedOutput(t, program), "verified")
			assertSameLines(t, want, runOnChez(t, t.TempDir(), builtForChez(t, program)), "built")
		})
	}
}

func assertSameLines(t *testing.T, want, got, where string) {
	t.Helper()
	wanted, given := strings.Split(want, "\n"), strings.Split(got, "\n")
	for i := range min(len(wanted), len(given)) {
		if wanted[i] != given[i] {
			_, result, _ := strings.Cut(given[i], " => ")
			t.Errorf("%s, but %s: %s", wanted[i], where, result)
		}
	}
	assert.Len(t, given, len(wanted), where)
}

// The machine refuses what these programs use, so only their builds are compared with their source.
func TestHostProceduresPassThroughABuild(t *testing.T) {
	files, err := filepath.Glob(filepath.Join("testdata", "chez-host", "*.ss"))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		program, err := schemeflow.Load(t.Context(), schemeflow.Files(file), schemeflow.LoadOptions{})
		require.NoError(t, err)
		want := runOnChez(t, t.TempDir(), string(text))
		require.NotEmpty(t, want, file)
		assert.Equal(t, want, runOnChez(t, t.TempDir(), builtForChez(t, program)), file)
	}
}

func TestAnotherThreadMayComeBetweenTwoReads(t *testing.T) {
	remaining := func(starter string) int {
		text := `(import (chezscheme)) (define x (list (list 1)))
			(define (spoil!) (set-car! x 1))
			(` + starter + ` spoil!)
			(when (pair? (car x)) (display (car (car x))))`
		program, err := schemeflow.Load(t.Context(), []schemeflow.Source{schemeflow.String("race.ss", text)}, schemeflow.LoadOptions{})
		require.NoError(t, err)
		analysis, err := program.Analyze(t.Context(), schemeflow.AnalysisOptions{})
		require.NoError(t, err)
		return analysis.Report().Checks.Remaining
	}
	assert.Equal(t, remaining("lock-object")+1, remaining("fork-thread"))
}

func TestR7RSPredicatesSeeConditionsThatTheProgramMakes(t *testing.T) {
	text := `(import (chezscheme) (only (scheme base) file-error? read-error?))
		(define (kind c) (cond ((file-error? c) 'file) ((read-error? c) 'read) (else 'other)))
		(write (list (kind (make-i/o-filename-error "a")) (kind (make-lexical-violation)) (kind (make-warning))))`
	program, err := schemeflow.Load(t.Context(), []schemeflow.Source{schemeflow.String("mixed.sps", text)}, schemeflow.LoadOptions{Dialect: "chez"})
	require.NoError(t, err)
	assert.Equal(t, "(file read other)", runOnChez(t, t.TempDir(), builtForChez(t, program)))
}

func TestABuildKeepsThePartsOfAnErrorObject(t *testing.T) {
	text := `(import (chezscheme) (prefix (only (scheme base) error) r7rs:))
		(define (first-part e) (car (simple-conditions e)))
		(write (guard (e (#t (eq? (first-part e) (car (simple-conditions e))))) (r7rs:error "oops" 1)))`
	program, err := schemeflow.Load(t.Context(), []schemeflow.Source{schemeflow.String("parts.ss", text)}, schemeflow.LoadOptions{})
	require.NoError(t, err)
	assert.Equal(t, "#t", runOnChez(t, t.TempDir(), builtForChez(t, program)))
}
