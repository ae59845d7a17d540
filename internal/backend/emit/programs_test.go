package emit_test

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
	"github.com/schemeflow/schemeflow/scheme"
)

func checkBuilt(t *testing.T, cases []testenv.Case) {
	t.Helper()
	onEachHost(t, func(t *testing.T, h host) {
		for _, c := range cases {
			t.Run(c.Name, func(t *testing.T) {
				assert.Equal(t, c.Output, h.output(t, optimized(t, loadFile(t, c.Path), h.target)))
			})
		}
	})
}

func TestProgramsOnTheMachine(t *testing.T) {
	cases := testenv.Cases(t, filepath.Join(testenv.Root(t), "internal/backend/emit/testdata/programs"))
	t.Chdir(t.TempDir())
	for _, c := range cases {
		assert.Equal(t, c.Output, machineOutput(t, loadFile(t, c.Path)), c.Name)
	}
}

func TestPrograms(t *testing.T) {
	t.Parallel()
	checkBuilt(t, testenv.Cases(t, "testdata/programs"))
}

func TestProgramsWithoutPasses(t *testing.T) {
	t.Parallel()
	testenv.OnlyIfThorough(t)
	onEachHost(t, func(t *testing.T, h host) {
		for _, c := range testenv.Cases(t, "testdata/programs") {
			assert.Equal(t, c.Output, h.output(t, loadFile(t, c.Path)), c.Name)
		}
	})
}

func TestBehaviourCases(t *testing.T) {
	t.Parallel()
	checkBuilt(t, testenv.Behaviour(t))
}

func TestCorpus(t *testing.T) {
	t.Parallel()
	checkBuilt(t, testenv.Quick(t))
}

func TestEndings(t *testing.T) {
	t.Parallel()
	onEachHost(t, func(t *testing.T, h host) {
		end := func(source string) outcome {
			return h.run(t, optimized(t, loadText(t, `(display "before")`+source+`(display "after")`), h.target))
		}
		failed := end(`(error "out of luck" 'thing)`)
		assert.Equal(t, "before", failed.stdout)
		assert.NotZero(t, failed.status)
		assert.Regexp(t, `out of luck[\s\S]*thing`, failed.stderr)

		failed = end(`(guard (e ((string? e) e)) (car 1))`)
		assert.Equal(t, "before", failed.stdout)
		assert.NotZero(t, failed.status)

		left := end(`(dynamic-wind list (lambda () (emergency-exit 7)) (lambda () (display "unwound")))`)
		assert.Equal(t, "before", left.stdout)
		assert.Equal(t, 7, left.status)
	})
}

func TestUnboundNamesAreTheHosts(t *testing.T) {
	t.Parallel()
	p := loadText(t, `(write (list (1+ 1) (guard (e (#t 'unbound)) (2+ 1)) (guard (e (#t 'unbound)) cond*)))`)
	for _, h := range []host{chez(), guile()} {
		assert.Equal(t, "(2 unbound unbound)", h.output(t, p), h.target)
	}
}

func TestStandardPortsTakeBytes(t *testing.T) {
	t.Parallel()
	p := loadText(t, `(display "<") (write-u8 (peek-u8)) (write-u8 (read-u8)) (write-bytevector (read-bytevector 9)) (display ">")`)
	onEachHost(t, func(t *testing.T, h host) {
		dir := t.TempDir()
		writeFile(t, filepath.Join(dir, "built.scm"), emitted(t, p, h.target))
		result := h.start(t, dir, "abc", "built.scm")
		assert.Equal(t, "<aabc>", result.stdout, result.stderr)
	})
}

// builtLibraries builds each library alone, into a folder where a host finds it.
func builtLibraries(t *testing.T, target, extension string, names ...string) string {
	t.Helper()
	dir := t.TempDir()
	for _, name := range names {
		p := loadSources(t, frontend.Options{IncludeDirs: []string{"testdata/libraries"}},
			frontend.Source{Name: "testdata/libraries/shapes/" + name + ".sld"})
		writeFile(t, filepath.Join(dir, "shapes", name+extension), emitted(t, optimized(t, p, target), target))
	}
	return dir
}

func TestLibraryServesUnseenClients(t *testing.T) {
	t.Parallel()
	const uses = `
		(write (total (list (make-square 1) (make-square 2))))
		(write (list (length (make-square 3)) (calls)))
		(write (guard (e (#t 'refused)) (area-of 'circle)))
		(write (guard (e (#t 'refused)) (length 'circle)))`
	t.Run("r7rs", func(t *testing.T) {
		dir := builtLibraries(t, "r7rs", ".sld", "base", "area", "syntax")
		writeFile(t, filepath.Join(dir, "client.scm"),
			`(import (except (scheme base) length cadr) (scheme write) (shapes area) (shapes syntax))`+uses+`
			(write (parameterize ((scale 2)) (cadr (repeat 2 (area-of (make-square 1))))))`)
		result := guile().start(t, dir, "", "-L", ".", "client.scm")
		assert.Equal(t, "50(3 2)refusedrefused20", result.stdout, result.stderr)
	})
	t.Run("chez", func(t *testing.T) {
		dir := builtLibraries(t, "chez", ".sls", "base", "area")
		writeFile(t, filepath.Join(dir, "client.scm"), `(import (shapes area))`+uses)
		result := chez().start(t, dir, "", "client.scm")
		assert.Equal(t, "50(3 2)refusedrefused", result.stdout, result.stderr)
	})
}

func TestEntriesCanBeCalledFromOutside(t *testing.T) {
	t.Parallel()
	source := frontend.Source{Name: "entry.scm", Text: []byte(`(define (helper x) (car x)) (define (entry x) (helper x))`)}
	onEachHost(t, func(t *testing.T, h host) {
		p := optimized(t, loadSources(t, frontend.Options{Entries: []string{"entry"}}, source), h.target)
		dir := t.TempDir()
		writeFile(t, filepath.Join(dir, "built.scm"), emitted(t, p, h.target)+`(write (entry '(5)))`)
		result := h.start(t, dir, "", "built.scm")
		assert.Equal(t, "5", result.stdout, result.stderr)
	})
}

func TestRefusesWhatHasNoDirectStyle(t *testing.T) {
	t.Parallel()
	for text, message := range map[string]string{
		`(P main (k) (unknown-return k (P inner (k2) :opaque (unknown-return k 1))))`: "uses the continuation of another",
		`(P main (k) (%either (C (x) (unknown-return k x))))`:                         "either describes flow",
		`(P main (k) (%error? (C (x) (unknown-return k x)) 1))`:                       "target has no %error?",
	} {
		p, err := cps.Parse(&cps.File{Name: "test.cps", Text: text}, func(_, name string) *cps.Prim { return scheme.Prim(name) })
		require.NoError(t, err)
		require.ErrorContains(t, scheme.Emit(io.Discard, p, "chez"), message)
	}
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	withMacro := loadFile(t, "testdata/libraries/shapes/syntax.sld")
	for target, message := range map[string]string{
		"chez": "exports macros", "gambit": "only whole programs", "racket": `unknown target "racket"`,
	} {
		file, err := os.Create(filepath.Join(t.TempDir(), "built.scm"))
		require.NoError(t, err)
		require.ErrorContains(t, scheme.Emit(file, withMacro, target), message)
		info, err := file.Stat()
		require.NoError(t, err)
		assert.Zero(t, info.Size())
		require.NoError(t, file.Close())
	}
}
