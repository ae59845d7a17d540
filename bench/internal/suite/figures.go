package suite

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/schemeflow/schemeflow"
)

// A Figure is a row of figures 6.8 and 6.9 of Knauel's dissertation.
type Figure struct {
	Program
	// States is the fewest that the dissertation's analysis visits under any GC policy.
	States int
}

// The files are those of Gambit's bench/src. It has two versions of trav: the
// second also runs the traversal, and so is the larger.
var figures = []struct {
	name, file string
	states     int
}{
	{"ack", "ack", 71}, {"ctak", "ctak", 118}, {"cpstak", "cpstak", 139}, {"fib", "fib", 85},
	{"fibc", "fibc", 154}, {"primes", "primes", 536}, {"tak", "tak", 168}, {"takl", "takl", 348},
	{"array", "array1", 224}, {"destruc", "destruc", 862}, {"fft", "fft", 583}, {"deriv", "deriv", 786},
	{"divrec", "divrec", 62}, {"triangl", "triangl", 592}, {"trav", "trav2", 5871}, {"pi", "pi", 2164},
	{"pnpoly", "pnpoly", 599}, {"paraffins", "paraffins", 4058}, {"mbrot", "mbrot", 301},
	{"nqueens", "nqueens", 1379}, {"ray", "ray", 1246}, {"perm9", "perm9", 184}, {"maze", "maze", 7933},
	{"lattice", "lattice", 4874}, {"puzzle", "puzzle", 2519}, {"boyer", "boyer", 8677},
	{"simplex", "simplex", 5554}, {"matrix", "matrix", 36333}, {"graphs", "graphs", 10985},
	{"earley", "earley", 22957},
}

// Figures returns the programs of the dissertation's figures, in its order.
func Figures() ([]Figure, error) {
	dir, err := Find("gambit/bench/src")
	if err != nil {
		return nil, err
	}
	rows := make([]Figure, len(figures))
	for i, f := range figures {
		rows[i] = Figure{States: f.states, Program: Program{f.name, []schemeflow.Source{
			schemeflow.String("harness", harness(f.file)),
			{Name: filepath.Join(dir, f.file+".scm")},
			schemeflow.String("start", "(write (main))"),
		}}}
	}
	return rows, nil
}

// harness defines the names that those programs expect of their surroundings.
func harness(file string) string {
	var text strings.Builder
	fmt.Fprintf(&text, `
		(define %s-iters 1)
		(define (run-benchmark name count ok? make-job . inputs) (ok? ((apply make-job inputs))))
		(define (fatal-error . words) (error "fatal" words))
		(define (call-with-output-file/truncate name use) (call-with-output-file name use))
		(define-syntax FLOATvector-const (syntax-rules () ((_ item ...) '#(item ...))))`, file)
	for _, name := range strings.Fields(`+ - * / = < > <= >= abs min max round sin sqrt zero? negative? positive?
		inexact->exact expt quotient vector make-vector vector-length vector-ref vector-set!`) {
		for _, prefix := range []string{"FLOAT", "GENERIC"} {
			fmt.Fprintf(&text, "\n(define-syntax %s%s (syntax-rules () ((_ x ...) (%[2]s x ...))))", prefix, name)
		}
	}
	return text.String()
}
