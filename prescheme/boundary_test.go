package prescheme_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEntriesGetValuesByTheirTypes(t *testing.T) {
	f := analyze(t, mustLoad(t, `
		(define-record-type cell :cell (make-cell) (place address place))
		(define (entry n flag name numbers c measure)
		  (let ((element (vector-ref numbers n)) (where (place c)) (size (measure name)))
		    (if flag (+ element (string-length name) (word-ref where) size) 0)))`, "entry"), "0cfa")
	for name, want := range map[string]string{
		"n": "integer", "flag": "boolean", "name": "null-pointer string", "numbers": "null-pointer vector",
		"c": "null-pointer record", "measure": "null-pointer procedure", "element": "integer", "where": "address", "size": "integer",
	} {
		assert.Equal(t, want, f.types(name), name)
	}
	assert.Equal(t, []string{"?"}, f.targets("(measure name)"))
}

func TestExternalsFollowTheirTypes(t *testing.T) {
	f := analyze(t, mustLoad(t, `
		(define divide (external "divide" (=> (address) boolean float)))
		(define limit (external "LIMIT" unsigned-integer))
		(define (main) (receive (ok? ratio) (divide null-address) (let ((most limit)) 0)))`), "0cfa")
	assert.Equal(t, "boolean", f.types("ok?"))
	assert.Equal(t, "flonum", f.types("ratio"))
	assert.Equal(t, "unsigned-integer", f.types("most"))
	assert.Equal(t, []string{"divide"}, f.targets("(divide null-address)"))
}

// Each program reaches (hit) only through something that C may do.
func TestWhatCMayDo(t *testing.T) {
	const prelude = `(define (hit) 0) (define (miss) 1) (define (check b) (if b (hit) (miss)))`
	for name, c := range map[string]struct {
		text    string
		entries []string
	}{
		"call a callback": {text: `
			(define (main) ((external "each" (=> ((=> (integer) integer)) null)) (lambda (n) (check (= n 7)))))`},
		"keep a callback for later": {text: `
			(define *armed* #f)
			(define (main)
			  ((external "register" (=> ((=> () integer)) null)) (lambda () (check *armed*)))
			  (set! *armed* #t)
			  ((external "fire" (=> () null))))`},
		"call what a callback returns": {text: `
			(define (main) ((external "twice" (=> ((=> () (=> () integer))) null)) (lambda () hit)))`},
		"call a procedure in a record": {text: `
			(define-record-type hook :hook (make-hook run) (run (=> () integer) run))
			(define (main) ((external "install" (=> (hook) null)) (make-hook hit)))`},
		"change a vector": {text: `
			(define v (make-vector 1 0))
			(define (main) ((external "fill" (=> ((^ integer)) null)) v) (check (= (vector-ref v 0) 7)))`},
		"change an exported variable": {entries: []string{"*mode*", "step"}, text: `
			(define *mode* 0)
			(define (step) (set! *mode* 0) ((external "yield" (=> () null))) (check (= *mode* 7)))`},
		"change an external variable between reads": {text: `
			(define clock (external "clock" integer))
			(define (main) (if (= clock 0) (check (= clock 1)) 0))`},
		"call the entries in any order": {entries: []string{"ask", "arm"}, text: `
			(define *armed* #f) (define (arm) (set! *armed* #t)) (define (ask) (check *armed*))`},
		"call an entry though main never returns": {entries: []string{"main", "other"}, text: `
			(define (main) (main)) (define (other) (hit))`},
		"number an enumeration as it likes": {text: `
			(define-external-enumeration event (first second)) (define (main) (check (= (enum event first) 7)))`},
		"leave anything in a new vector": {text: `(define (main) (check (= (vector-ref (make-vector 1 0) 0) 7)))`},
		"leave anything in a new field": {text: `
			(define-record-type box :box (make-box) (next box next))
			(define (main) (check (not (null-pointer? (next (make-box))))))`},
		"run out of memory": {text: `(define (main) (check (null-pointer? (make-vector 1 0))))`},
		"wrap an integer":   {entries: []string{"f"}, text: `(define (f n) (if (> n 0) (check (< (+ n 1) 0)) 0))`},
	} {
		for _, setting := range []string{"0cfa", "mcfa:1 demand pushdown"} {
			f := analyze(t, mustLoad(t, prelude+c.text, c.entries...), setting)
			assert.True(t, f.Entered(f.procedure("hit")), "%s, under %s", name, setting)
		}
	}
}

func TestWhatCCannotDo(t *testing.T) {
	f := analyze(t, mustLoad(t, `
		(define (hit) 0)
		(define *private* 0)
		(define kept (make-vector 1 0))
		(define (each n) n)
		(define (main)
		  (set! *private* 1)
		  ((external "each" (=> ((=> (integer) integer)) null)) each)
		  (if (or (= *private* 7) (= (vector-ref kept 0) 7)) (hit) 0))`), "0cfa")
	assert.False(t, f.Entered(f.procedure("hit")))
	assert.Equal(t, "integer", f.types("n"))
}
