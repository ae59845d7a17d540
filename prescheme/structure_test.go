package prescheme_test

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/prescheme"
)

func TestStructures(t *testing.T) {
	files := fstest.MapFS{
		"lib/config.scm": {Data: []byte(`
			(define-structure counter (export *count* bump! (twice :syntax) absent) (open prescheme) (files counter))
			(define-structure sizes (export words->bytes) (open prescheme) (begin (define (words->bytes n) (* n 8))))
			(define-structure app (export peek bump! (twice :syntax))
			  (open prescheme counter)
			  (for-syntax (open scheme sizes) (begin (define header 1)))
			  (begin
			    (define-syntax object-size (lambda (form rename compare) (words->bytes (+ header (cadr form)))))
			    (define step 100)
			    (twice)
			    (define (peek) (set! *count* (+ *count* (object-size 2))) (write-integer *count* (current-output-port)))))
			(define-structure broken (export) (open prescheme) (files nowhere))
			(define-structure unopened (export) (open prescheme) (begin (define a null-address)))
			(define-structure hosted (export) (open scheme))`)},
		"lib/counter.scm": {Data: []byte(`
			(define *count* 0)
			(define step 3)
			(define (bump!) (set! *count* (+ *count* step)))
			(define-syntax twice (syntax-rules () ((_) (set! *count* (* 2 step)))))`)},
	}
	load := func(root string, entries ...string) (*frontend.Result, error) {
		return prescheme.Load(t.Context(), []frontend.Source{{Name: "lib/config.scm"}}, []string{root}, frontend.Options{FS: files, Entries: entries})
	}
	exposed := func(loaded *frontend.Result) (names []string) {
		for _, global := range loaded.Program.Globals {
			if global.Exposed {
				names = append(names, global.Name)
			}
		}
		return names
	}

	loaded, err := load("app")
	require.NoError(t, err)
	assert.Equal(t, []string{"peek", "bump!"}, exposed(loaded))
	_, err = run(t, loaded.Program, "")
	assert.ErrorContains(t, err, "nothing to run")

	loaded, err = load("app", "peek")
	require.NoError(t, err)
	assert.Equal(t, []string{"peek"}, exposed(loaded))
	output, err := run(t, loaded.Program, "")
	require.NoError(t, err)
	assert.Equal(t, "30", output)

	loaded, err = load("counter")
	require.NoError(t, err)
	require.Len(t, loaded.Warnings, 1)
	assert.Contains(t, loaded.Warnings[0].Error(), "counter exports absent, which it does not define")

	for root, want := range map[string]string{
		"broken":   "lib/config.scm:12:62: cannot read lib/nowhere.scm",
		"unopened": "null-address is not defined",
		"hosted":   "hosted opens scheme, which only the code of macros can",
		"missing":  "no structure is named missing",
	} {
		_, err := load(root)
		assert.ErrorContains(t, err, want)
	}
	_, err = load("app", "absent")
	assert.ErrorContains(t, err, "no root structure defines the entry absent")
}
