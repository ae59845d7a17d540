package prescheme_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const printing = `
(define out (current-output-port))
(define (show n) (write-integer n out) (write-char #\space out) (unspecific))
(define (show-truth b) (write-string (if b "yes " "no ") out) (unspecific))`

func TestRuns(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ name, text, input, want string }{
		{name: "integers wrap", want: "-9223372036854775808 0 -1 1 -3 -1 81 3", text: `
			(define (id n) n)
			(define (main)
			  (show (+ (id 9223372036854775807) 1)) (show (shift-left (id 1) 64)) (show (arithmetic-shift-right -5 64))
			  (show (logical-shift-right -1 63)) (show (quotient -7 2)) (show (remainder -7 2)) (show (expt 3 4)) (show (- (- 3))))`},
		{name: "load time is unbounded", want: "4611686018427387904 9223372036854775807", text: `
			(define a (quotient (expt 2 70) 256))
			(define b (- (shift-left 1 63) 1))
			(define (main) (show a) (show b))`},
		{name: "load time is untyped and higher-order", want: "7 12 5", text: `
			(define (pair a b) (lambda (pick) (pick a b)))
			(define p (pair 7 'unused))
			(define seven (p (lambda (a b) a)))
			(define (compose f g) (lambda (x) (f (g x))))
			(define twelve (compose (lambda (n) (* n 2)) abs))
			(define five (or #f 5))
			(define (main) (show seven) (show (twelve -6)) (show five))`},
		{name: "closures share a captured variable", want: "2 3 1", text: `
			(define (counter) (let ((n 0)) (lambda () (set! n (+ n 1)) n)))
			(define a (counter)) (define b (counter)) (define same a)
			(a)
			(define (main) (show (a)) (show (same)) (show (b)))`},
		{name: "a captured variable that is only mentioned", want: "2", text: `
			(define f (let ((x 1)) (lambda (b) (if b x 3) 2)))
			(define (main) (show (f #t)))`},
		{name: "local procedures captured at load time", want: "yes no", text: `
			(define even?
			  (let ()
			    (define (even? n) (if (= n 0) #t (odd? (- n 1))))
			    (define (odd? n) (if (= n 0) #f (even? (- n 1))))
			    even?))
			(define (main) (show-truth (even? 10)) (show-truth (even? 7)))`},
		{name: "static vectors keep their sharing", want: "9 2 yes 0", text: `
			(define row (make-vector 2 2))
			(define table (make-vector 3 row))
			(define (main)
			  (vector-set! (vector-ref table 0) 1 9)
			  (show (vector-ref (vector-ref table 2) 1)) (show (vector-ref row 0)) (show-truth (eq? row (vector-ref table 1)))
			  (show (vector-ref (make-vector 1 5) 0)))`},
		{name: "a string is a vector of characters", want: "hi 2 0 ab 2 é", text: `
			(define static '#(#\a #\b))
			(define (main)
			  (let ((s (make-vector 4 #\x)))
			    (vector-set! s 0 #\h) (string-set! s 1 (vector-ref "hi" 1))
			    (write-string s out) (write-char #\space out) (show (string-length s)) (show (char->ascii (string-ref "hi" 2))))
			  (write-string static out) (write-char #\space out) (show (string-length "é")) (write-string "é" out))`},
		{name: "a procedure at several types", want: "1 yes", text: `
			(define (first a b) a)
			(define (main) (show (first 1 #t)) (show-truth (first #t "s")))`},
		{name: "another name for a primitive", want: "6 3", text: `
			(define plus +)
			(define (twice f) (f 1 2))
			(define (main) (show (plus 1 2 3)) (show (twice plus)))`},
		{name: "do without results", want: "0 1 yes", text: `
			(define (main)
			  (if #t (do ((i 0 (+ i 1))) ((= i 2)) (show i)))
			  (show-truth (do () (#t))))`},
		{name: "case folds and compares", want: "2 3", text: `
			(DEFINE (Pick c) (case c ((#\a) 1) ((#\b #\c) 2) (else 3)))
			(define (main) (show (pick #\c)) (show (PICK #\C)))`},
		{name: "enumerations", want: "2 3 1 yes no", text: `
			(define-enumeration colour (red green blue))
			(define-syntax blue-one (syntax-rules () ((_) (enum colour blue))))
			(define g (name->enumerand (enumerand->name 1 colour) colour))
			(define r (eq? (vector-ref colour-enumeration 0) 'red))
			(define (main) (show (blue-one)) (show colour-count) (show g) (show-truth r)
			  (show-truth (eq? (enum errors no-errors) (enum errors parse-error))))`},
		{name: "records that mention each other", want: "4 5 yes", text: `
			(define-record-type node :node (make-node label) (label integer label) (edge edge edge set-edge!))
			(define-record-type edge :edge (make-edge to weigh) (weigh (=> (integer) integer) weigh) (to node to))
			(define (main)
			  (let ((a (make-node 4)))
			    (set-edge! a (make-edge a (lambda (n) (+ n 1))))
			    (show (label (to (edge a)))) (show ((weigh (edge a)) 4))
			    (show-truth (null-pointer? (edge (make-node 0)))) (deallocate a)))`},
		{name: "memory", want: "258 2 yes 1 AB yes yes", text: `
			(define (main)
			  (let ((a (allocate-memory 24)))
			    (word-set! a 258) (copy-memory! a (address+ a 8) 8) (flonum-set! (address+ a 16) 1.5)
			    (show (word-ref (address+ a 8))) (show (unsigned-byte-ref a)) (show-truth (memory-equal? a (address+ a 8) 8))
			    (show (address-difference a (address- a 1)))
			    (word-set! a #x204241) (write-string (char-pointer->nul-terminated-string a) out)
			    (show-truth (fl= (flonum-ref (address+ a 16)) (fl/ 3.0 2.0))) (deallocate-memory a))
			  (show-truth (null-address? (allocate-memory -1))))`},
		{name: "standard input", input: " 12 -5x", want: "12 -5 yes 120 yes", text: `
			(define in (current-input-port))
			(define (next) (receive (n eof? status) (read-integer in) n))
			(define (main)
			  (show (next)) (show (next))
			  (receive (n eof? status) (read-integer in) (show-truth (eq? status (enum errors parse-error))))
			  (receive (c eof? status) (read-char in) (show (char->ascii c)))
			  (receive (c eof? status) (peek-char in) (show-truth eof?)))`},
		{name: "files", want: "3 abc yes", text: `
			(define (main)
			  (receive (port status) (open-output-file "f") (write-string "abc" port) (close-output-port port))
			  (let ((buffer (allocate-memory 8)))
			    (receive (port status) (open-input-file "f")
			      (receive (count eof? status) (read-block port buffer 8) (show count) (write-block out buffer count))
			      (close-input-port port)))
			  (write-char #\space out)
			  (receive (port status) (open-input-file "missing") (show-truth (eq? status (enum errors file-not-found)))))`},
		{name: "dead code need not be typed", want: "1", text: `(define (dead) (+ 1 #t)) (define (main) (show 1))`},
		{name: "main with parameters", want: "0", text: `(define (main argc argv) (show argc) (if (> argc 1) (write-string (vector-ref argv 1) out) 0))`},
	} {
		t.Run(c.name, func(t *testing.T) {
			program := mustLoad(t, printing+c.text)
			output, err := run(t, program, c.input)
			require.NoError(t, err)
			assert.Equal(t, c.want, strings.TrimSpace(output))
			analyze(t, program, "0cfa").verify(c.input)
		})
	}
}

func TestFailuresHaveTheirPlace(t *testing.T) {
	for body, want := range map[string]string{
		`(quotient 1 0)`:                                    "2:1: quotient: division by zero",
		`(vector-ref (make-vector 2 0) 2)`:                  "2:1: vector-ref: index 2 is out of range for length 2",
		`(x (null-pointer))`:                                "got null-pointer",
		`(word-ref (address+ (allocate-memory 8) 1))`:       "2:1: word-ref: 8 bytes at",
		`(error "stop" 1 2)`:                                "2:1: stop 1 2",
		`((external "mystery" (=> () integer)))`:            `the machine does not have the external "mystery"`,
		`(fl+ 1.0 (if (= 1 2) (error "hides the type") 4))`: "2:1: fl+: argument 2: expected flonum, got integer",
	} {
		program := mustLoad(t, "(define-record-type r :r (make-r x) (x integer x)) (define (main)\n"+body+")")
		_, err := run(t, program, "")
		assert.ErrorContains(t, err, want, body)
		assert.ErrorContains(t, err, "p.scm:2:1: ", body)
		analyze(t, program, "0cfa").verify("")
	}
}
