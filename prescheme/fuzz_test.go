package prescheme_test

import (
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/prescheme"
)

// FuzzLoad requires any text, as code or as a configuration, to give an error
// with a message, or verified CPS.
func FuzzLoad(f *testing.F) {
	prelude, err := os.ReadFile("testdata/random-prelude.scm")
	require.NoError(f, err)
	f.Add(string(prelude) + "(define (main) (start!) (finish!))")
	f.Add(`(define-enumeration e (a b)) (define-external-enumeration x (c (d "D"))) (define (main) (+ (enum e a) (enum x d)))`)
	f.Add(`(define f (external "f" (=> ((^ char) (=> () unit)) boolean float))) (define (main k) (receive (a b) (f "s" k) (goto k)))`)
	f.Add(`(define-record-type r :r (make x) (x integer x set-x!) (y r y)) (define (main) (do ((p (make 1) (y p))) (#t)))`)
	f.Add(`(define-structures ((s (compound-interface (export (a :syntax)) (export main)))) (open (modify prescheme (alias (+ p))))
	        (for-syntax (open scheme)) (begin (define-syntax a (lambda (e r c) 1)) (define (main) (p (a)))))`)
	f.Fuzz(func(t *testing.T, text string) {
		for _, roots := range [][]string{nil, {"s"}} {
			sources := []frontend.Source{{Name: "p.scm", Text: []byte(text + "\n")}}
			if loaded, err := prescheme.Load(t.Context(), sources, roots, frontend.Options{FS: fstest.MapFS{}}); err != nil {
				require.NotEmpty(t, err.Error())
			} else {
				require.NoError(t, cps.Verify(loaded.Program))
			}
		}
	})
}
