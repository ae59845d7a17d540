package optimize_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
	"github.com/schemeflow/schemeflow/scheme"
)

// runOnChez counts as a failure only an error that Chez raises on purpose.
func runOnChez(t *testing.T, chez string, program *cps.Program) behaviour {
	var text, complaint strings.Builder
	require.NoError(t, scheme.Emit(&text, program, "chez"))
	path := filepath.Join(t.TempDir(), "built.ss")
	require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o600))
	command := exec.CommandContext(t.Context(), chez, "--script", path)
	command.Stderr = &complaint
	output, err := command.Output()
	if exit := (*exec.ExitError)(nil); err != nil {
		require.True(t, errors.As(err, &exit) && exit.Exited(), "%v", err)
		require.NotContains(t, complaint.String(), "invalid memory reference")
	}
	return behaviour{string(output), err != nil}
}

func TestTrapsKeepTheirMeaningOnChez(t *testing.T) {
	chez := testenv.Chez(t)
	for _, c := range testenv.Cases(t, "testdata") {
		built := optimised(t, load(t, frontend.Source{Name: c.Path}), forChez()).Program
		assert.Equal(t, behaviour{output: c.Output}, runOnChez(t, chez, built), c.Name)
	}
}

// The support code takes a short cut for the commonest operands of these procedures.
func TestQuickFormsGiveTheHostsResultsAndErrors(t *testing.T) {
	chez := testenv.Chez(t)
	source := `(import (chezscheme))
		(define-record-type point (fields (mutable x)))
		(define (ring) (let ((l (list 1 2))) (set-cdr! (cdr l) l) l))
		(define (numbers)
		  (list 0 1 -1 2 7 -7 59 60 -60 (expt 2 58) (greatest-fixnum) (least-fixnum) (+ (greatest-fixnum) 1) 1/2
		        0. -0. 2. 2.5 -3. 1e18 1152921504606846976. +inf.0 +nan.0 'a))
		(define (data)
		  (append (numbers)
		          (list '() #t #\a (string #\a) (string #\b) (list 1 (list 2.5)) (list 1 (list 2)) (cons 1 2) (vector) (vector 1 (list 2))
		                (vector 1 (list 3)) (bytevector 1) (list (box 1) 1) (list (box 1) 2) (make-point 1) (ring)
		                (iota 1500) (append (iota 1499) '(x)) (make-vector 1500 0.))))
		(define-syntax show
		  (syntax-rules ()
		    ((_ call) (begin (guard (e (#t (display-condition e))) (write call)) (newline)))))`
	for name := range strings.FieldsSeq("even? odd? positive? negative? abs sqrt inexact exact exact->inexact inexact->exact") {
		source += "(for-each (lambda (x) (show (" + name + " x))) (numbers))"
	}
	for name := range strings.FieldsSeq("quotient remainder modulo div mod min max") {
		source += "(for-each (lambda (x) (for-each (lambda (y) (show (" + name + " x y))) (numbers))) (numbers))"
	}
	source += `
		(for-each (lambda (x) (for-each (lambda (y) (show (ash x y))) '(0 1 2 58 59 60 61 -1 -59 -60 -61 1. a))) (numbers))
		(for-each (lambda (n) (show (vector-length (make-vector n 0)))) '(0 3 65536 -1 1. a))
		(for-each (lambda (x) (for-each (lambda (y) (show (list (eqv? x y) (equal? x y)))) (data))) (data))`
	path := filepath.Join(t.TempDir(), "source.sps")
	require.NoError(t, os.WriteFile(path, []byte(source), 0o600))
	want, err := exec.CommandContext(t.Context(), chez, "--program", path).Output()
	require.NoError(t, err)
	got := runOnChez(t, chez, optimised(t, load(t, frontend.Source{Name: path}), forChez()).Program)
	assert.Equal(t, strings.Split(string(want), "\n"), strings.Split(got.output, "\n"))
}

func TestARecordTestLooksForSubtypesOnlyIfOneMayCome(t *testing.T) {
	program := loadText(t, `(import (rnrs))
		(define-record-type shape (fields))
		(define-record-type circle (parent shape) (fields))
		(define shapes (list (make-shape) (make-circle) 1))
		(write (map (lambda (x) (list (shape? x) (circle? x))) shapes))`)
	built := optimised(t, program, forChez()).Program
	assert.Equal(t, 1, primitives("%chez:%sealed?")(built))
	assert.Equal(t, "((#t #f) (#t #t) (#f #f))", runOnChez(t, testenv.Chez(t), built).output)
}

func TestAComparisonOfR6RSThatIsPassedBecomesAPrimitive(t *testing.T) {
	program := loadText(t, `(import (rnrs))
		(define (least less? a b) (if (less? a b) a b))
		(write (least < (string->number "2") 1))
		(write (guard (e (#t 'refused)) ((lambda (less?) (less? 1)) <)))`)
	built := optimised(t, program, forChez()).Program
	assert.Equal(t, 1, primitives("<")(built))
	assert.Equal(t, "1refused", runOnChez(t, testenv.Chez(t), built).output)
}

// The loop has a join point that only some branches reach, and a cycle with two entries.
func TestJumpsAllocateNothingOnChez(t *testing.T) {
	program := loadText(t, `
		(define (work v a b)
		  (do ((i 0 (+ i 1))
		       (sum 0 (let ((n (vector-ref v (modulo i 3))))
		                (define (up n) (if (> n a) (+ sum n) (down (+ n 3))))
		                (define (down n) (if (< n b) (- sum n i) (up (- n 1))))
		                (cond ((= n 0) sum) ((odd? n) (up n)) (else (down n))))))
		      ((= i 100000) sum)))
		(define (allocated) (sstats-bytes (statistics)))
		(let* ((a (+ 9 (random 1))) (before (allocated)) (sum (work (vector 0 1 2) a (- a 9))))
		  (write (list sum (< (- (allocated) before) 100000))))`)
	got := runOnChez(t, testenv.Chez(t), optimised(t, program, forChez()).Program)
	assert.Regexp(t, `^\(\d+ #t\)$`, got.output)
}
