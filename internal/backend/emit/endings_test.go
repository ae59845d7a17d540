package emit_test

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/optimize"
	"github.com/schemeflow/schemeflow/scheme"
)

// built writes an optimised program for the host in a new folder, as built.scm.
func (h host) built(t *testing.T, p *cps.Program) (dir string) {
	t.Helper()
	dir = t.TempDir()
	writeFile(t, filepath.Join(dir, "built.scm"), emitted(t, optimized(t, p, h.target), h.target))
	return dir
}

func TestUncaughtErrorsRunAfterThunks(t *testing.T) {
	t.Parallel()
	unwinds, unchecked := loadFile(t, "testdata/hosts/uncaught-error-unwinds.scm"), loadFile(t, "testdata/hosts/uncaught-error-unchecked.scm")
	var printed strings.Builder
	_, err := scheme.Run(t.Context(), unwinds, scheme.RunOptions{Stdout: &printed})
	require.ErrorContains(t, err, "4:26: disk full")
	assert.Equal(t, "lock\nunlock\n", printed.String())

	oneCFA, err := cfa.ParseTime("1cfa")
	require.NoError(t, err)
	onEachHost(t, func(t *testing.T, h host) {
		got := h.start(t, h.built(t, unwinds), "", "built.scm")
		assert.Equal(t, "lock\nunlock\n", got.stdout)
		assert.Contains(t, got.stderr, "uncaught-error-unwinds.scm:4: error: disk full\n")
		assert.NotZero(t, got.status)

		precise, err := optimize.Optimize(t.Context(), unchecked, scheme.Language(),
			optimize.Options{Rules: scheme.Rules(h.target), Analysis: cfa.Options{Time: oneCFA}})
		require.NoError(t, err)
		got = h.run(t, precise.Program)
		assert.Equal(t, "begin\nfirst\nbegin\n", got.stdout)
		assert.Regexp(t, `(?s):8: error: not a job\n.*:6: error: .*car.*7`, got.stderr)
	})
}

// The released version's library ended the run at an uncaught error, and its
// optimiser has dropped the after thunk's code.
func TestStoredCPSKeepsItsEnding(t *testing.T) {
	t.Parallel()
	text, err := os.ReadFile("testdata/version1.cps")
	require.NoError(t, err)
	p, err := cps.Parse(&cps.File{Name: "version1.cps", Text: string(text)}, func(_, name string) *cps.Prim { return scheme.Prim(name) })
	require.NoError(t, err)
	onEachHost(t, func(t *testing.T, h host) {
		got := h.run(t, p)
		assert.Equal(t, "lock\n", got.stdout)
		assert.Regexp(t, `^\S*uncaught-error-unwinds.scm:4: error: disk full\n$`, got.stderr)
		assert.NotZero(t, got.status)
	})
}

func TestErrorsSayWhere(t *testing.T) {
	t.Parallel()
	p := loadFile(t, "testdata/hosts/error-places.scm")
	onEachHost(t, func(t *testing.T, h host) {
		dir := h.built(t, p)
		for input, report := range map[string]string{
			"1 (1)":  `:8: error: .*ca?d?r.*\(1?\)`,
			"2 31":   `:6: error: .*account-balance.*31`,
			"3 (17)": `:15: error: .*(car|assq).*17`,
			"4":      `:16: error: no such account: 4 bob\n$`,
			"5":      `:17: error: uncaught exception: \(oops 5\)\n$`,
		} {
			assert.Regexp(t, `(?s)testdata/hosts/error-places.scm`+report, h.start(t, dir, input, "built.scm").stderr)
		}
	})
}

func TestPlacesSurviveCallsAndFiles(t *testing.T) {
	t.Parallel()
	helpers := frontend.Source{Name: "helpers.scm", Text: []byte(`(define (noisy x) (write x) x)
		(define (first x) (car x))
		(define (several) (write 1) (apply values (read)))`)}
	main := frontend.Source{Name: "main.scm", Text: []byte(`(import (srfi 64)) (case (read)
		((callback) (map noisy (read)))
		((other-file) (first (read)))
		((operand) (+ (noisy (read))
		              1))
		((again) (guard (e ((string? (noisy e)) 1))
		           (raise (read))))
		((value) ((cdr (assq (read) (list (cons 'a symbol->string) (cons 'b noisy)))) 5))
		((count) (let-values (((a b) (several))) (write (list a b))))
		((early) (write late))
		((suite) (test-equal 1 (read))))
		(define late (read))`)}
	onEachHost(t, func(t *testing.T, h host) {
		p := loadSources(t, frontend.Options{}, helpers, main)
		dir := h.built(t, p)
		writeFile(t, filepath.Join(dir, "plain.scm"), emitted(t, p, h.target))
		for input, place := range map[string]string{
			"callback (1 . 2)": "main.scm:2", "other-file 1": "helpers.scm:2", "operand a": "main.scm:4", "again 1": "main.scm:7",
			"value a": "main.scm:8", "count (1)": "main.scm:9", "early": "main.scm:10", "suite 1": "main.scm:11",
		} {
			assert.Contains(t, h.start(t, dir, input, "built.scm").stderr, place+": error: ", input)
		}
		assert.Contains(t, h.start(t, dir, "callback (1 . 2)", "plain.scm").stderr, "main.scm:2: error: ")
	})
}

// No host with narrow fixnums is at hand, so the output is made to ask for more than any has.
func TestNarrowFixnumsAreRefused(t *testing.T) {
	t.Parallel()
	p := loadFile(t, "testdata/hosts/fixnum-width.scm")
	narrower := strings.NewReplacer("(fixnum-width)", "30", "(fixnum? 1152921504606846975)", "(fixnum? (expt 2 92))")
	for _, h := range []host{chez(), gambit()} {
		built := emitted(t, optimized(t, p, h.target), h.target)
		dir := t.TempDir()
		writeFile(t, filepath.Join(dir, "built.scm"), built)
		writeFile(t, filepath.Join(dir, "narrow.scm"), narrower.Replace(built))
		assert.Equal(t, outcome{stdout: "15396\n"}, h.start(t, dir, "", "built.scm"))
		refused := h.start(t, dir, "", "narrow.scm")
		assert.Empty(t, refused.stdout)
		assert.Contains(t, refused.stderr, "this program was built for a 64-bit")
		assert.NotZero(t, refused.status)
	}
}

// The loader's handler would return from raise-continuable, which the analysis takes to fail.
func TestALoadersHandlerDoesNotResumeTheProgram(t *testing.T) {
	t.Parallel()
	p := loadText(t, `(dynamic-wind list (lambda () (display (car (raise-continuable 'oops)))) (lambda () (display "after")))`)
	onEachHost(t, func(t *testing.T, h host) {
		dir := h.built(t, p)
		writeFile(t, filepath.Join(dir, "loader.scm"),
			`(with-exception-handler (lambda (e) (display " told") 7) (lambda () (load "built.scm")))`)
		got := h.start(t, dir, "", "loader.scm")
		assert.Regexp(t, `^after( told)?$`, got.stdout)
		assert.NotZero(t, got.status)
	})
}

// The analysis takes this after thunk for dead code.
const endlessWind = `(dynamic-wind list (lambda () (display "in\n") (flush-output-port) %s) (lambda () (display "after")))`

func TestAnInterruptRunsNoAfterThunk(t *testing.T) {
	t.Parallel()
	p := loadText(t, strings.Replace(endlessWind, "%s", "(let loop () (loop))", 1))
	onEachHost(t, func(t *testing.T, h host) {
		dir := t.TempDir()
		writeFile(t, filepath.Join(dir, "built.scm"), emitted(t, p, h.target))
		command := exec.CommandContext(t.Context(), h.program(t), append(h.flags, "built.scm")...)
		command.Dir = dir
		stdout, err := command.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, command.Start())
		output := bufio.NewReader(stdout)
		_, err = output.ReadString('\n')
		require.NoError(t, err)
		require.NoError(t, command.Process.Signal(os.Interrupt))
		rest, err := io.ReadAll(output)
		require.NoError(t, err)
		assert.Empty(t, string(rest))
		assert.Error(t, command.Wait())
	})
}

func TestRunningOutOfMemoryRunsNoHandlerOrAfterThunk(t *testing.T) {
	t.Parallel()
	p := loadText(t, `(define (deep) (list (deep)))
		(guard (e (#t (display "handled"))) `+strings.Replace(endlessWind, "%s", "(deep)", 1)+`)`)
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "gambit.scm"), emitted(t, p, "gambit"))
	got := gambit().start(t, dir, "", "-:m1000,h20000", "gambit.scm")
	assert.Equal(t, outcome{"in\n", "error: out of memory\n", 1}, got)

	// Guile unwinds as it would from its limit on the stack.
	writeFile(t, filepath.Join(dir, "r7rs.scm"), emitted(t, p, "r7rs"))
	writeFile(t, filepath.Join(dir, "limit.scm"), `(call-with-prompt 'full
		(lambda () ((@ (system vm vm) call-with-stack-overflow-handler) 100000 (lambda () (load "r7rs.scm")) (lambda () (abort-to-prompt 'full))))
		(lambda (k) (display "full")))`)
	assert.Equal(t, outcome{stdout: "in\nfull"}, guile().start(t, dir, "", "limit.scm"))
}

func TestArgumentsReachTheProgram(t *testing.T) {
	t.Parallel()
	p := loadText(t, `(write (cdr (command-line)))`)
	onEachHost(t, func(t *testing.T, h host) {
		assert.Equal(t, outcome{stdout: `("one" "two")`}, h.start(t, h.built(t, p), "", "built.scm", "one", "two"))
	})
}

func TestChezDropsAStreamThatWasOnlyTested(t *testing.T) {
	t.Parallel()
	dir := chez().built(t, loadFile(t, "testdata/hosts/stream-kept.scm"))
	writeFile(t, filepath.Join(dir, "measure.scm"), `(load "built.scm") (write (< (maximum-memory-bytes) 150000000))`)
	assert.Equal(t, outcome{stdout: "(5000000 #f)\n#t"}, chez().start(t, dir, "", "measure.scm"))
}

func TestGuileHasNothingToWarnOf(t *testing.T) {
	t.Parallel()
	p := loadText(t, `(write (guard (e (#t (list (expt 2 3) (log 1) (nan? 1) (vector->list (vector 1)) (string-upcase "a"))))
		(raise (eval '(map car '((1))) (interaction-environment))))) (exit)`)
	got := guile().run(t, p)
	assert.Empty(t, got.stderr)
	assert.Regexp(t, `^\(8 0\S* #f \(1\) "A"\)$`, got.stdout)
}

func TestChezHasNoCountToWarnOfAfterItsOwnInlining(t *testing.T) {
	t.Parallel()
	p := loadText(t, `(define (make) (lambda (x) x)) (if (read) ((make) 1 2)) (if (read) (apply car 1 2 '())) (write 1)`)
	assert.Equal(t, outcome{stdout: "1"}, chez().start(t, chez().built(t, p), "#f #f", "built.scm"))
}

func TestChezHasNoCountToWarnOf(t *testing.T) {
	t.Parallel()
	p := loadText(t, `(define (call f) (f)) (if (read) (call min) (write 1))`)
	dir := chez().built(t, p)
	assert.Equal(t, outcome{stdout: "1"}, chez().start(t, dir, "#f", "built.scm"))
	assert.Regexp(t, `^Exception: test.scm:1: error: .*min`, chez().start(t, dir, "#t", "built.scm").stderr)
}
