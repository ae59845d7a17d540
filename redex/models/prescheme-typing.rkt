#lang racket
;; A typing judgment for a part of PreScheme. Its random derivations are the
;; programs that test the PreScheme front end, analysis and optimiser.
;;
;; A variable's name fixes its type, and prescheme/testdata/random-prelude.scm
;; defines every name as a global. So the judgment needs no environment, and a
;; derivation never fails for want of a variable.
(require redex/reduction-semantics)

(define-language PreScheme
  (τ int bool char float vec cell proc)
  (e any)
  (s any)
  (small 0 1 2 3 5 -1 -2 10)
  (word 63 64 255 256 4294967296 4611686018427387904 9223372036854775807 -9223372036854775808)
  (slot 0 1 2 3)
  (x int-name bool-name c r v p proc-name)
  (int-name i j)
  (bool-name a b)
  (proc-name f g)
  (assignable *n* *flag* *vector* *cell* *hook*)
  (int-op + - * min max bitwise-and bitwise-ior bitwise-xor shift-left arithmetic-shift-right logical-shift-right)
  (division quotient remainder)
  (int-function abs - bitwise-not magnitude)
  (comparison = < > <= >= eq?)
  (connective and or)
  (float-op fl+ fl- fl* fl/)
  (float-comparison fl= fl< fl>= eq?))

(define-judgment-form PreScheme
  #:mode (declared I O)
  [(declared int-name int)]
  [(declared bool-name bool)]
  [(declared c char)]
  [(declared r float)]
  [(declared v vec)]
  [(declared p cell)]
  [(declared proc-name proc)])

(define-judgment-form PreScheme
  #:mode (holds I O)
  [(holds *n* int)]
  [(holds *flag* bool)]
  [(holds *vector* vec)]
  [(holds *cell* cell)]
  [(holds *hook* proc)])

;; A proc takes an int to an int, and a vec has four ints unless it is made with e.
(define-judgment-form PreScheme
  #:mode (types I O)
  [--- "small" (types small int)]
  [--- "word" (types word int)]
  [--- "integer variable" (types int-name int)]
  [--- "assigned integer" (types *n* int)]
  [--- "boolean variable" (types bool-name bool)]
  [--- "assigned boolean" (types *flag* bool)]
  [--- "character variable" (types c char)]
  [--- "float variable" (types r float)]
  [--- "zero" (types (fl- 0.0) float)]
  [--- "vector variable" (types v vec)]
  [--- "assigned vector" (types *vector* vec)]
  [--- "record variable" (types p cell)]
  [--- "assigned record" (types *cell* cell)]
  [--- "procedure variable" (types proc-name proc)]
  [--- "assigned procedure" (types *hook* proc)]
  [--- "primitive as a value" (types bitwise-not proc)]

  [(types e_1 int) (types e_2 int) --- "arithmetic" (types (int-op e_1 e_2) int)]
  [(types e int) --- "offset" (types (+ e small) int)]
  [(types e_1 int) (types e_2 int) --- "division" (types (division e_1 (bitwise-ior e_2 1)) int)]
  [(types e int) --- "unary" (types (int-function e) int)]
  [(types e char) --- "code" (types (char->ascii e) int)]
  [(types e_1 vec) (types e_2 int) --- "element" (types (vector-ref e_1 (bitwise-and e_2 3)) int)]
  [(types e cell) --- "field" (types (cell-value e) int)]
  [--- "load" (types (word-ref (address+ *memory* slot)) int)]
  [(types e_1 proc) (types e_2 int) --- "call" (types (e_1 e_2) int)]
  [(types e int) --- "call by name" (types (proc-name e) int)]

  [(types e_1 int) (types e_2 int) --- "comparison" (types (comparison e_1 e_2) bool)]
  [--- "bound" (types (comparison int-name small) bool)]
  [--- "order" (types (comparison int-name_1 int-name_2) bool)]
  [(types e bool) --- "not" (types (not e) bool)]
  [(types e_1 bool) (types e_2 bool) --- "connective" (types (connective e_1 e_2) bool)]
  [(types e_1 τ) (types e_2 τ) --- "identity" (types (eq? (same e_1) e_2) bool)]
  [(types e char) --- "character order" (types (char<? e c) bool)]
  [(types e_1 float) (types e_2 float) --- "float order" (types (float-comparison e_1 e_2) bool)]
  [(types e cell) --- "null test" (types (null-pointer? (cell-next e)) bool)]

  [(types e int) --- "character" (types (ascii->char e) char)]
  [(types e_1 float) (types e_2 float) --- "float arithmetic" (types (float-op e_1 e_2) float)]
  [(types e int) --- "new vector" (types (make-vector 4 e) vec)]
  [(types e_1 int) (types e_2 proc) --- "new record" (types (make-cell e_1 e_2) cell)]
  [(types e cell) --- "next record" (types (next-or-self e) cell)]
  [(types e int) --- "lambda" (types (lambda (int-name) e) proc)]
  [(types e int) --- "dispatch" (types (vector-ref table (bitwise-and e 3)) proc)]
  [(types e cell) --- "procedure field" (types (cell-action e) proc)]
  [(types e_1 proc) (types e_2 proc) --- "composition" (types (compose e_1 e_2) proc)]

  [(types e_1 bool) (types e_2 τ) (types e_3 τ) --- "if" (types (if e_1 e_2 e_3) τ)]
  [(types e_1 int) (types e_2 τ) (types e_3 τ) --- "case" (types (case e_1 ((small_1 small_2) e_2) (else e_3)) τ)]
  [(declared x τ_1) (types e_1 τ_1) (types e_2 τ) --- "let" (types (let ((x e_1)) e_2) τ)]
  [(types e_1 int) (types e_2 proc) (types e_3 τ)
   --- "receive" (types (receive (int-name proc-name) (both e_1 e_2) e_3) τ)]
  [(acts s) (types e τ) --- "begin" (types (begin s e) τ)]
  [(types e_1 int) (types e_2 int)
   --- "loop" (types (let loop ((i 0) (j e_1)) (if (< i slot) (goto loop (+ i 1) e_2) j)) int)])

(define-judgment-form PreScheme
  #:mode (acts I)
  [--- "trace" (acts (show int-name))]
  [(types e int) --- "show" (acts (show e))]
  [(types e bool) --- "show truth" (acts (show (if e 1 0)))]
  [(holds assignable τ) (types e τ) --- "assign" (acts (set! assignable e))]
  [(types e_1 vec) (types e_2 int) --- "set element" (acts (vector-set! e_1 slot e_2))]
  [(types e_1 cell) (types e_2 int) --- "set field" (acts (set-cell-value! e_1 e_2))]
  [(types e_1 cell) (types e_2 cell) --- "link" (acts (set-cell-next! e_1 e_2))]
  [(types e proc) --- "set procedure" (acts (vector-set! table slot e))]
  [(types e int) --- "store" (acts (word-set! (address+ *memory* slot) e))]
  [(acts s) --- "do" (acts (do ((i slot (- i 1))) ((<= i 0)) s))]
  [(types e_1 bool) (types e_2 int)
   --- "risk" (acts (if (and *flag* e_1) (show (vector-ref v (quotient 2 e_2)))))])

;; Two closures of one lambda, made at load time, and the statements of main.
(define-judgment-form PreScheme
  #:mode (program I)
  [(types e_1 int) (acts s_1) (acts s_2) (acts s_3) (types e_2 int)
   --- "program"
   (program ((define (stage j) (lambda (i) e_1))
             (vector-set! table 1 (stage small))
             (vector-set! table 2 (stage word))
             (define (main)
               (start!)
               (let ((p *cell*)) s_1 s_2 s_3 (show e_2))
               (finish!))))])

(module+ test
  (test-equal (judgment-holds (types (f (+ i 1)) τ) τ) '(int))
  (test-equal (judgment-holds (types (if a f (lambda (j) j)) τ) τ) '(proc))
  (test-equal (judgment-holds (types (if a 1 b) τ) τ) '())
  (test-equal (judgment-holds (types (let ((a 1)) a) τ) τ) '())
  (test-equal (judgment-holds (acts (set! *flag* (< i 2)))) #t)
  (test-equal (judgment-holds (acts (set! *flag* 2))) #f)
  (test-results))
