package emit_test

import (
	"io"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
	"github.com/schemeflow/schemeflow/scheme"
)

func TestOutputReadsLikeItsSource(t *testing.T) {
	t.Parallel()
	_, program, found := strings.Cut(emitted(t, loadFile(t, "testdata/readable.scm"), "r7rs"), ";;; The program\n")
	require.True(t, found)
	testenv.Golden(t, "testdata/readable.r7rs.golden", program)
}

func TestEmittingChangesNothing(t *testing.T) {
	t.Parallel()
	p := optimized(t, loadFile(t, "testdata/programs/data.scm"), "chez")
	before, first := p.String(), emitted(t, p, "chez")
	assert.Equal(t, before, p.String())
	assert.Equal(t, first, emitted(t, p, "chez"))
}

// longSequence has forms that each need a variable, a join point or a loop.
func longSequence(forms int) string {
	const three = `(f (f 1) (f 2)) (if (f 1 2) (f 3) (f 4)) (do ((i 0 (+ i 1))) ((= i 2)) (f i))`
	return "(define (f . x) (write x) (read))" + strings.Repeat(three, forms/3)
}

func TestLongSequencesStayFlat(t *testing.T) {
	t.Parallel()
	const forms = 1500
	for _, source := range []string{longSequence(forms), "(define (main) " + longSequence(forms) + ") (main)"} {
		_, text, found := strings.Cut(emitted(t, optimized(t, loadText(t, source), "r7rs"), "r7rs"), ";;; The program")
		require.True(t, found)
		depth, deepest := 0, 0
		for _, c := range text {
			switch c {
			case '(':
				depth++
				deepest = max(deepest, depth)
			case ')':
				depth--
			}
		}
		assert.Less(t, deepest, 10)
		assert.Less(t, len(text), 200*forms)
	}
}

func TestDeepNestingKeepsLinesShort(t *testing.T) {
	t.Parallel()
	const depth = 2000
	source := "(define (f x) x)" + strings.Repeat("(let ((x (f 1))) (f 2) ", depth) + "(f x)" + strings.Repeat(" (f x))", depth)
	assert.Less(t, len(emitted(t, loadText(t, source), "r7rs")), 600*depth)
}

func BenchmarkEmit(b *testing.B) {
	emit := func(b *testing.B, p *cps.Program) {
		b.Helper()
		b.ReportAllocs()
		for b.Loop() {
			require.NoError(b, scheme.Emit(io.Discard, p, "chez"))
		}
	}
	b.Run("one-line", func(b *testing.B) { emit(b, loadText(b, `(display "hello")`)) })
	b.Run("10000-forms", func(b *testing.B) { emit(b, loadText(b, longSequence(10_000))) })
	b.Run("100000-forms", func(b *testing.B) { emit(b, loadText(b, longSequence(100_000))) })
	b.Run("nucleic2", func(b *testing.B) {
		emit(b, optimized(b, loadFile(b, filepath.Join(testenv.Corpus(b, "quick"), "nucleic2.scm")), "chez"))
	})
}

// The parts share records, variables, support code and a continuation, and hide a name of Chez's.
func TestCodeThatRunsOnceIsWrittenInPartsForChez(t *testing.T) {
	t.Parallel()
	steps := strings.Repeat("(iota (make-point (quotient total 7) (list total total total)))\n", 600)
	p := loadText(t, `
		(define-record-type point (make-point x y) point? (x point-x) (y point-y))
		(define total 0)
		(define again #f)
		(define (iota p) (set! total (modulo (+ total (point-x p) 1) 1000)))
		(define (long) `+steps+`)
		(call/cc (lambda (k) (set! again k)))
		`+steps+`(long) (write total)
		(when again (let ((k again)) (set! again #f) (k 1)))
		(error "the end" total)`)
	text := emitted(t, p, "chez")
	assert.Contains(t, text, "(set! long")
	assert.Contains(t, text, "(set! part-2")

	total, printed := 0, ""
	for step := 1; step <= 4*600; step++ {
		if total = (total + total/7 + 1) % 1000; step%1200 == 0 {
			printed += strconv.Itoa(total)
		}
	}
	got := chez().start(t, chez().built(t, p), "", "built.scm")
	assert.Equal(t, printed, got.stdout)
	assert.Contains(t, got.stderr, "test.scm:1210: error: the end")
}
