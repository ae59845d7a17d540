package optimize_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// listeners makes closures whose one free variable is used only in dead code.
const listeners = `
	(define (make-listener name) (lambda (loud) (if loud name 0)))
	(define all (map make-listener '(a b c)))
	(write (map (lambda (listener) (listener #f)) all))`

func TestClosuresThatLoseTheirVariablesStayDistinct(t *testing.T) {
	for comparison, want := range map[string]string{
		`(eq? (car all) (cadr all))`:                      "#f",
		`(length (delete (car all) all))`:                 "2",
		`(equal? (vector (car all)) (vector (cadr all)))`: "#f",
		`(apply (if (pair? all) eqv? list) (cdr all))`:    "#f",
	} {
		program := loadText(t, listeners+"(write "+comparison+")")
		for name, options := range configurations(t) {
			if options.Rules != nil {
				got, _ := run(t, optimised(t, program, options).Program)
				assert.Equal(t, behaviour{output: "(0 0 0)" + want}, got, "%s, %s", comparison, name)
			}
		}
	}
}

func TestOnlyComparedClosuresGetAToken(t *testing.T) {
	tokens := func(more string) int {
		return primitives("%make-cell")(optimised(t, loadText(t, listeners+more), forChez()).Program)
	}
	assert.Zero(t, tokens(`(write (eq? (car all) 'a))`))
	assert.Positive(t, tokens(`(write (eq? (car all) (cadr all)))`))
}
