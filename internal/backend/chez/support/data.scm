;;; Support code for the chez target: numbers, strings, vectors and bytevectors.

(define (%make-identity-table) (make-weak-eq-hashtable))

(define (%identity-ref table key) (eq-hashtable-ref table key #f))

(define (%identity-set! table key value) (eq-hashtable-set! table key value))

(define (%hash x) (fxlogand (if (fixnum? x) x (equal-hash x)) #x3fffffff))

(define (exact-integer? x) (or (fixnum? x) (bignum? x)))

(define (square x) (* x x))

(define truncate-quotient quotient)

(define truncate-remainder remainder)

(define floor-remainder modulo)

(define (floor-quotient n d)
  (let ((q (quotient n d)) (r (remainder n d)))
    (if (or (zero? r) (eq? (negative? r) (negative? d))) q (- q 1))))

(define arithmetic-shift ash)

(define (bit-count n) (bitwise-bit-count (if (negative? n) (lognot n) n)))

(define (nan? z) (or (#%nan? (real-part z)) (#%nan? (imag-part z))))

(define (finite? z) (and (#%finite? (real-part z)) (#%finite? (imag-part z))))

(define (infinite? z) (or (#%infinite? (real-part z)) (#%infinite? (imag-part z))))

;; Chez writes digits above 9 as capitals, and a subnormal's precision after a bar.
(define %number->string
  (case-lambda
    ((n)
     (let ((text (number->string n)))
       (if (or (exact? n) (not (memv #\| (#%string->list text))))
           text
           (let loop ((rest (#%string->list text)) (skip? #f) (kept '()))
             (cond ((null? rest) (list->string (reverse kept)))
                   ((or (char=? (car rest) #\|) (and skip? (char-numeric? (car rest))))
                    (loop (cdr rest) #t kept))
                   (else (loop (cdr rest) #f (cons (car rest) kept))))))))
    ((n radix)
     (if (eqv? radix 10) (%number->string n) (string-downcase (number->string n radix))))))

;; Each script has its ten digits side by side, from zero.
(define (digit-value c)
  (define (digit? code) (eq? (char-general-category (integer->char code)) 'Nd))
  (let ((code (char->integer c)))
    (and (digit? code)
         (do ((zero code (- zero 1))) ((not (digit? (- zero 1))) (modulo (- code zero) 10))))))

;: operands 2
(define (%substring s start . end) (substring s start (%optional end (string-length s))))

;: operands 2 3
(define (string-copy s . bounds)
  (%with-range (string-length s) bounds (lambda (start end) (substring s start end))))

(define (string-copy! to at from . bounds)
  (%with-copy-range (string-length to) at (string-length from) bounds
                    (lambda (start end) (#%string-copy! from start to at (- end start)))))

;: operands 3 4
(define (string-fill! s c . bounds)
  (unless (char? c) (%fail "expected a character"))
  (%with-range (string-length s) bounds
               (lambda (start end) (do ((i start (fx+ i 1))) ((fx= i end)) (string-set! s i c)))))

;: operands 2 3
(define (string->list s . bounds) (#%string->list (apply string-copy s bounds)))

(define (string->vector s . bounds) (list->vector (apply string->list s bounds)))

(define (vector->string v . bounds) (list->string (apply vector->list v bounds)))

;: operands 2 3
(define (vector->list v . bounds)
  (%with-range (vector-length v) bounds
               (lambda (start end)
                 (do ((i end (fx- i 1)) (items '() (cons (vector-ref v (fx- i 1)) items)))
                     ((fx= i start) items)))))

;: operands 2 3
(define (vector-copy v . bounds)
  (%with-range (vector-length v) bounds
               (lambda (start end)
                 (let ((copy (make-vector (fx- end start))))
                   (vector-copy! copy 0 v start end)
                   copy))))

(define (vector-copy! to at from . bounds)
  (%with-copy-range (vector-length to) at (vector-length from) bounds
                    (lambda (start end)
                      (define (move! i) (vector-set! to (fx+ at (fx- i start)) (vector-ref from i)))
                      (if (fx<= at start)
                          (do ((i start (fx+ i 1))) ((fx= i end)) (move! i))
                          (do ((i (fx- end 1) (fx- i 1))) ((fx< i start)) (move! i))))))

;: operands 3 4
(define (vector-fill! v x . bounds)
  (%with-range (vector-length v) bounds
               (lambda (start end) (do ((i start (fx+ i 1))) ((fx= i end)) (vector-set! v i x)))))

(define (%append-all make size-of copy! parts)
  (let ((whole (make (fold-left (lambda (size part) (+ size (size-of part))) 0 parts))))
    (fold-left (lambda (at part) (copy! whole at part) (+ at (size-of part))) 0 parts)
    whole))

(define (vector-append . parts) (%append-all make-vector vector-length vector-copy! parts))

(define (bytevector . bytes) (u8-list->bytevector bytes))

;: operands 2 3
(define (bytevector-copy b . bounds)
  (%with-range (bytevector-length b) bounds
               (lambda (start end)
                 (let ((copy (make-bytevector (fx- end start))))
                   (#%bytevector-copy! b start copy 0 (fx- end start))
                   copy))))

(define (bytevector-copy! to at from . bounds)
  (%with-copy-range (bytevector-length to) at (bytevector-length from) bounds
                    (lambda (start end) (#%bytevector-copy! from start to at (- end start)))))

(define (bytevector-append . parts)
  (%append-all make-bytevector bytevector-length bytevector-copy! parts))

(define (utf8->string b . bounds) (apply %utf8->string b bounds))

;: operands 2 3
(define (string->utf8 s . bounds) (#%string->utf8 (apply string-copy s bounds)))

;; Chez names its own only when asked, and interns none.
(define (%gensym . prefix) (#%gensym))
