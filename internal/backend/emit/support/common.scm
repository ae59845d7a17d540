;;; Support code for every target, in R7RS.

(define %undefined (list 'undefined))

(define (%defined value name)
  (if (eq? value %undefined)
      (%fail (string-append (symbol->string name) " is used before its definition"))
      value))

(define (%defined-at place value name)
  (if (eq? value %undefined) (begin (set! %place place) (%defined value name)) value))

;; Follows an operation that was sure to fail, in case the target lets it pass.
(define (%never) (%fail "an invalid operation did not raise an error"))

(define-syntax %receive-at
  (syntax-rules ()
    ((_ place formals expression body ...)
     (call-with-values (lambda () expression)
       (case-lambda
         (formals body ...)
         (others (%fail-at place "got the wrong number of values")))))))

(define-syntax %one-value
  (syntax-rules ()
    ((_ place expression) (%receive-at place (value) expression value))))

;; A call with the wrong number of operands. A compiler would warn of one that it could
;; see, though the source may have only passed the procedure on, and never make the call.
(define (%miscall procedure . operands) (apply procedure (vector->list (list->vector operands))))

(define (%contract kept? message) (unless kept? (%fail message)))

(define (%fill-list! pairs tail . items)
  (let loop ((pairs pairs) (items items))
    (set-car! pairs (car items))
    (if (null? (cdr items))
        (set-cdr! pairs tail)
        (loop (cdr pairs) (cdr items)))))

(define (%fill-vector! slots . items)
  (do ((i 0 (+ i 1)) (items items (cdr items))) ((null? items))
    (vector-set! slots i (car items))))

(define (%stdin) (current-input-port))

(define (%stdout) (current-output-port))

(define (%stderr) (current-error-port))

(define (%features)
  (list 'r7rs 'exact-closed 'exact-complex 'ieee-float 'full-unicode 'ratios 'schemeflow))

(define (%integer-sqrt n)
  (call-with-values (lambda () (exact-integer-sqrt n)) (lambda (root rest) root)))

(define (%exact-rational? x) (and (rational? x) (exact? x)))

(define (%exact-nonnegative-integer? x) (and (exact-integer? x) (>= x 0)))

;: operands 1
(define (%make-string size . fill) (make-string size (%optional fill #\space)))

(define (%make-bytevector size . fill) (make-bytevector size (%byte (%optional fill 0))))

(define (%byte x)
  (if (and (exact-integer? x) (<= 0 x 255)) x (%fail "expected a byte")))

(define (%optional rest default)
  (cond ((null? rest) default)
        ((null? (cdr rest)) (car rest))
        (else (%fail "too many arguments"))))

;; Calls (use start end) with the optional bounds of a part of a sequence.
(define (%with-range size bounds use)
  (let ((start (if (null? bounds) 0 (car bounds)))
        (end (if (null? bounds) size (%optional (cdr bounds) size))))
    (if (and (exact-integer? start) (exact-integer? end) (<= 0 start end size))
        (use start end)
        (%fail "the start or the end is out of range"))))

;; Each byte that starts no character gives U+FFFD, as on the machine. Guile's and Gambit's
;; own fail there, and Chez's also drops a byte-order mark.
(define (%utf8->string bytes . bounds)
  (define (decode start end)
    (let ((text (make-string (- end start) #\space)))
      (define (next at count)
        (let ((lead (and (< at end) (bytevector-u8-ref bytes at))))
          (cond ((not lead) (if (= count (- end start)) text (substring text 0 count)))
                ((< lead #x80) (put lead (+ at 1) count))
                ((< lead #xc0) (put #xfffd (+ at 1) count))
                ((< lead #xe0) (gather (- lead #xc0) at 2 #x80 count))
                ((< lead #xf0) (gather (- lead #xe0) at 3 #x800 count))
                (else (gather (- lead #xf0) at 4 #x10000 count)))))
      (define (gather code at size least count)
        (let more ((code code) (i (+ at 1)))
          (cond ((and (< i (+ at size)) (< i end) (<= #x80 (bytevector-u8-ref bytes i) #xbf))
                 (more (+ (* code 64) (- (bytevector-u8-ref bytes i) #x80)) (+ i 1)))
                ((and (= i (+ at size)) (<= least code #x10ffff) (not (<= #xd800 code #xdfff))) (put code i count))
                (else (put #xfffd (+ at 1) count)))))
      (define (put code at count)
        (string-set! text count (integer->char code))
        (next at (+ count 1)))
      (next start 0)))
  (%with-range (bytevector-length bytes) bounds decode))

;; Calls (use start end) for the part of a source that is copied to index at.
(define (%with-copy-range room at size bounds use)
  (%with-range size bounds
               (lambda (start end)
                 (if (and (exact-integer? at) (<= 0 at (- room (- end start))))
                     (use start end)
                     (%fail "the copy does not fit")))))

(define %identities (%make-identity-table))

(define %identity-count 0)

(define (%hash-by-identity x)
  (cond ((or (number? x) (symbol? x) (char? x) (boolean? x) (null? x)) (%hash x))
        ((%identity-ref %identities x))
        (else
         (set! %identity-count (modulo (+ %identity-count 1) 1073741824))
         (%identity-set! %identities x %identity-count)
         %identity-count)))

(define %gensyms 0)

(define (%gensym . prefix)
  (set! %gensyms (+ %gensyms 1))
  (string->symbol (string-append "g " (number->string %gensyms))))

(define %mixed+ +)

(define %mixed- -)

(define %mixed* *)

(define %mixed/ /)

(define %mixed= =)

(define %mixed< <)

(define %mixed> >)

(define %mixed<= <=)

(define %mixed>= >=)

(define (%broken-contract message) (%fail message))
