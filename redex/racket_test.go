package redex_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/redex"
)

// modelFiles returns every model of ours. A subfolder holds the parts of one.
func modelFiles(t *testing.T) []string {
	t.Helper()
	files, err := filepath.Glob("testdata/*.rkt")
	require.NoError(t, err)
	models, err := filepath.Glob("models/*.rkt")
	require.NoError(t, err)
	return append(files, models...)
}

// runTests returns the output and the report of a model, none of whose tests may fail.
func runTests(t *testing.T, path string) (string, redex.Report) {
	t.Helper()
	var output strings.Builder
	model, err := redex.Load(t.Context(), path, redex.Options{Output: &output})
	require.NoError(t, err)
	report, err := model.Test(t.Context())
	require.NoError(t, err)
	assert.Empty(t, report.Failures)
	return output.String(), report
}

func TestModelsPassTheirTests(t *testing.T) {
	for _, path := range modelFiles(t) {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			_, report := runTests(t, path)
			assert.Empty(t, report.Skipped)
			assert.Positive(t, report.Tests)
		})
	}
}

// comparableOutput drops what the two cannot share: the wording of a check that has
// passed, and where long values break their lines.
func comparableOutput(output string) []string {
	passed := regexp.MustCompile(`(?m)^((redex-check|check-[a-z-]+): .*\nno counterexamples .*|.*: no counterexample in .*)$`)
	return strings.Fields(passed.ReplaceAllString(output, "check passed"))
}

func TestModelsGiveTheSameOutputInRacket(t *testing.T) {
	needRacket(t)
	t.Parallel()
	const runWithTests = `(let* ([file (vector-ref (current-command-line-arguments) 0)] [tests (list 'submod (list 'file file) 'test)])
		(dynamic-require (list 'file file) #f)
		(when (module-declared? tests #t) (dynamic-require tests #f)))`
	for _, path := range modelFiles(t) {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			theirs := racket(t, "-n", "-l", "racket/base", "-e", runWithTests, "--", path)
			ours, _ := runTests(t, path)
			assert.Equal(t, comparableOutput(theirs), comparableOutput(ours))
		})
	}
}

// A sample is a way to try one of Redex's example models on random terms.
type sample struct {
	source redex.Source
	// answers is host code for a list of terms, given the random term t.
	answers string
}

func examples() map[string][]sample {
	steps := func(relation string) sample {
		return sample{redex.Source{Rules: relation}, "(apply-reduction-relation " + relation + " t)"}
	}
	typed := func(language string) []sample {
		derivations := redex.Source{Language: language, Satisfying: "(typeof • M τ)"}
		return []sample{
			steps("red"),
			{redex.Source{Language: language, Pattern: "M"}, "(judgment-holds (typeof • ,t τ) τ)"},
			{derivations, "(judgment-holds (typeof • ,(caddr t) τ) τ)"},
			{derivations, "(apply-reduction-relation* red (caddr t))"},
		}
	}
	return map[string][]sample{
		"arithmetic": {steps("reductions"), {
			// The two differ in the last digit of some complex square roots.
			redex.Source{Language: "lang", Pattern: "e"},
			"(filter (λ (v) (or (real? v) (exact? v))) (apply-reduction-relation* reductions t))",
		}},
		"church":      {steps("reductions")},
		"combinators": {steps("relation")},
		"subst": {{
			redex.Source{Language: "subst-lang", Pattern: "(x_1 (x_2 x_3) (λ (x_2 x_4 ...) (x_1 x_2 (λ (x_5) (x_1 x_6 ...)))))"},
			"(list (term (subst ,t)))",
		}},
		"stlc+lists": typed("stlc"),
		"poly-stlc":  typed("poly-stlc"),
		"rbtrees": {
			{redex.Source{Language: "rbtrees", Pattern: "t"}, "(judgment-holds (rbt ,t n_1 n_2 n_3) (n_1 n_2 n_3))"},
			{redex.Source{Language: "rbtrees", Satisfying: "(rb-tree t)"}, "(list (judgment-holds (rb-tree ,(cadr t))) (term (insert (s (s O)) ,(cadr t))))"},
		},
	}
}

// withoutWindows lets Racket load an example where there is no display.
const withoutWindows = `(require redex/reduction-semantics)
	(define-syntax-rule (ignore name ...) (begin (define (name #:multiple? [many #f] . arguments) (void)) ...))
	(ignore traces traces/ps make-temporary-file reduction-steps-cutoff initial-font-size initial-char-width)`

// forRacket returns the text of a module that has an example's definitions.
func forRacket(t *testing.T, path string) string {
	t.Helper()
	text := readFile(t, path)
	if strings.Contains(text, "(provide") { // it is installed compiled, which saves seconds
		return fmt.Sprintf("#lang racket\n(require redex/reduction-semantics (file %q))", path)
	}
	return strings.Replace(text, "(require redex)", withoutWindows, 1)
}

func TestExamplesOfRedex(t *testing.T) {
	needRacket(t)
	t.Parallel()
	folder := collection(t, "rbtrees.rkt", "redex", "examples")
	tests := map[string]int{"subst": 15, "stlc+lists": 50, "poly-stlc": 28, "rbtrees": 5}
	var ours, arguments []string
	for name, samples := range examples() {
		path := filepath.Join(folder, name+".rkt")
		_, report := runTests(t, path)
		assert.Equal(t, tests[name], report.Tests, name)

		var output strings.Builder
		model, err := redex.Load(t.Context(), path, redex.Options{Output: &output})
		require.NoError(t, err)
		driver := sampleDriver(t, model, samples)
		_, err = model.Eval(t.Context(), driver)
		require.NoError(t, err)
		ours = append(ours, answerLines(output.String())...)
		arguments = append(arguments, "-t", scratchFile(t, forRacket(t, path)+"\n"+driver))

		informative := slices.DeleteFunc(answerLines(output.String()), func(line string) bool {
			return strings.HasSuffix(line, " ()") || strings.HasSuffix(line, " raises")
		})
		assert.Greater(t, len(informative), samplesEach/2, name)
	}
	assert.Equal(t, answerLines(racket(t, arguments...)), ours)
}

func TestPublishedModelsAmongRedexsExamples(t *testing.T) {
	needRacket(t)
	t.Parallel()
	folder := collection(t, "rbtrees.rkt", "redex", "examples")
	r6rs := scratchFile(t, fmt.Sprintf("(require (file %q)) (main)", filepath.Join(folder, "r6rs", "r6rs-tests.rkt")))
	for path, summary := range map[string]string{
		r6rs: "333 tests, all passed",
		filepath.Join(folder, "delim-cont", "test.rkt"):              "All 71 tests passed",
		filepath.Join(folder, "cont-mark-transform", "all-test.rkt"): "All 105 tests passed",
	} {
		output, _ := runTests(t, path)
		assert.Contains(t, output, summary)
	}
}

const samplesEach = 60

// sampleDriver returns host code that prints the answers for random terms, which it spells out.
func sampleDriver(t *testing.T, model *redex.Model, samples []sample) string {
	t.Helper()
	var driver strings.Builder
	for _, s := range samples {
		generator, err := model.Generator(t.Context(), s.source, 1)
		require.NoError(t, err)
		var terms []redex.Term
		for len(terms) < samplesEach {
			term, found, err := generator.Next(t.Context(), 1+len(terms)%3)
			require.NoError(t, err)
			require.True(t, found)
			terms = append(terms, term)
		}
		fmt.Fprintf(&driver, "(for ([t '%s]) %s)\n", redex.List(terms...), printAnswers("t", s.answers))
	}
	return driver.String()
}

// printAnswers returns host code that prints a set of terms after a label.
func printAnswers(label, answers string) string {
	return `(printf "answer ~s ~a\n" ` + label + ` (with-handlers ([exn:fail? (λ (_) 'raises)])
		(sort (map (λ (answer) (format "~s" answer)) ` + answers + `) string<?)))`
}

func answerLines(output string) []string {
	lines := strings.Split(output, "\n")
	return slices.DeleteFunc(lines, func(line string) bool { return !strings.HasPrefix(line, "answer ") })
}

func scratchFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.rkt")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}
