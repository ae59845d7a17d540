; What the programs of redex/models/prescheme-typing.rkt can use.
(define-record-type cell :cell
  (make-cell value action)
  (value integer cell-value set-cell-value!)
  (action (=> (integer) integer) cell-action)
  (next cell cell-next set-cell-next!))

(define magnitude (external "labs" (=> (integer) integer)))

(define (same x) x)
(define (both x y) (values x y))
(define (compose f g) (lambda (i) (f (g i))))
(define (next-or-self p) (let ((next (cell-next p))) (if (null-pointer? next) p next)))

(define (show n)
  (write-integer n (current-output-port))
  (newline (current-output-port))
  (unspecific))

(define i 3)
(define j -7)
(define a #t)
(define b #f)
(define c #\c)
(define r 0.0)
(define v (make-vector 4 1))
(define (f i) (* i 2))
(define g (let ((calls 0)) (lambda (i) (set! calls (+ calls 1)) (+ i calls))))
(define table (make-vector 4 f))
(vector-set! table 3 g)

(define *n*)
(define *flag* #f)
(define *vector* v)
(define *hook* g)
(define *cell*)
(define *memory*)
(define p)

; Never called: it makes *n* a variable, which starts uninitialised.
(define (clear!) (set! *n* 0))

(define (start!)
  (set! *memory* (allocate-memory 16))
  (set! *cell* (make-cell 1 f))
  (set! p (make-cell 2 g)))

(define (finish!)
  (show *n*)
  (show (if *flag* 1 0))
  (show (cell-value (next-or-self *cell*)))
  (show (word-ref *memory*))
  (show (*hook* 1))
  (do ((i 0 (+ i 1))) ((= i 4))
    (show ((vector-ref table i) (vector-ref *vector* i)))))
