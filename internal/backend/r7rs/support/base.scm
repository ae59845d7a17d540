;;; Support code for the r7rs target. It is R7RS, but mends where Guile is not.

(define (%make-identity-table)
  (cond-expand (guile ((@ (guile) make-weak-key-hash-table))) (else (list 'table))))

(define (%identity-ref table key)
  (cond-expand
    (guile ((@ (guile) hashq-ref) table key #f))
    (else (cond ((assq key (cdr table)) => cdr) (else #f)))))

(define (%identity-set! table key value)
  (cond-expand
    (guile ((@ (guile) hashq-set!) table key value))
    (else (set-cdr! table (cons (cons key value) (cdr table))))))

(define (%external name) (eval name (interaction-environment)))

(define (%set-external! name value) (eval (list 'set! name (list 'quote value)) (interaction-environment)))

;; One parameterize, so that every value is converted before any is bound.
(define-syntax %parameterize
  (syntax-rules ()
    ((_ body operand ...) (%pair-up body () operand ...))))

(define-syntax %pair-up
  (syntax-rules ()
    ((_ body bindings) (let ((thunk body)) (parameterize bindings (thunk))))
    ((_ body (binding ...) parameter value more ...)
     (%pair-up body (binding ... (parameter value)) more ...))))

;; Guile ignores a handler that is installed while another runs, so a whole
;; program keeps its own list of them, and only takes Guile's errors from Guile.
(define %handlers (make-parameter '()))

;: if handlers
(define (%with-exception-handler handler thunk)
  (unless (procedure? handler) (%fail "the handler is not a procedure"))
  (%with-handlers (cons handler (%handlers)) thunk))

(define (%with-handlers handlers thunk)
  (parameterize ((%handlers handlers))
    (cond-expand
      (guile ((@ (guile) with-throw-handler)
              #t
              thunk
              (lambda (key . details)
                (when (pair? (%handlers))
                  (%raise ((@ (guile) make-exception-from-throw) key details))))))
      (else (with-exception-handler %raise thunk)))))

;: if handlers
(define (%raise object)
  (%handle object (lambda (handler) (handler object) (%fail "an exception handler returned"))))

;: if handlers
(define (%raise-continuable object) (%handle object (lambda (handler) (handler object))))

(define (%handle object call)
  (let ((handlers (%handlers)))
    (if (null? handlers)
        (raise object)
        (%with-handlers (cdr handlers) (lambda () (call (car handlers)))))))

;: if unknown-code
(define %with-exception-handler with-exception-handler)

;: if unknown-code
(define %raise raise)

;: if unknown-code
(define %raise-continuable raise-continuable)

(define (%host-error? x) (and (error-object? x) #t))

(define (%host-error-text x)
  (define (plain) (%error-text (or (error-object-message x) x) (or (error-object-irritants x) '())))
  (cond-expand
    (guile (let ((kind ((@ (guile) exception-kind) x)))
             (if (eq? kind '%exception)
                 (plain)
                 (%printed (lambda (port)
                             ((@ (guile) print-exception) port #f kind ((@ (guile) exception-args) x)))))))
    (else (plain))))

(define (%host-error-message x)
  (let ((message (error-object-message x)))
    (if (string? message) message "an operation failed")))

;: if unknown-code
(define (%host-error-irritants x)
  ;; Only those of a call of error count. Guile's own are the parts of its message.
  (or (and (cond-expand (guile (eq? ((@ (guile) exception-kind) x) '%exception)) (else #t))
           (error-object-irritants x))
      '()))

(define (%file-error? x)
  (cond-expand
    (guile (and (error-object? x) (eq? ((@ (guile) exception-kind) x) 'system-error)))
    (else (file-error? x))))

;; The program imports only the libraries that it uses, but what it evaluates may use all.
(define %imported-all? #f)

(define (%eval x . environment)
  (unless %imported-all?
    (set! %imported-all? #t)
    (cond-expand
      (guile
       ;; It would warn of each standard name that hides one of its own.
       ((@ (guile) set-module-duplicates-handlers!)
        (interaction-environment)
        ((@ (guile) lookup-duplicates-handlers) '(replace last)))
       (eval '(import (scheme base) (scheme case-lambda) (scheme char) (scheme complex) (scheme cxr)
                      (scheme eval) (scheme file) (scheme inexact) (scheme lazy) (scheme read)
                      (scheme process-context) (scheme repl) (scheme time) (scheme write))
             (interaction-environment)))
      (else #f)))
  (eval x (%optional environment (interaction-environment))))

(define (%load name . environment)
  (let ((port (open-input-file name)))
    (do ((form (%read port) (%read port))) ((eof-object? form) (close-port port))
      (apply %eval form environment))))

(define (%scheme-report-environment . version) (environment '(scheme r5rs)))

(define (%null-environment . version) (environment '(scheme r5rs)))

;; Guile's own looks inside records, and does not end on cycles.
;: if records cycles
(define (%equal? a b)
  (let ((left (%room-after a b 10000)))
    (and left (or (> left 0) (%equal-graphs? a b)))))

;; Returns #f if a and b differ. Otherwise it returns what is left of room, which
;; each pair or vector takes from. If that is none, there may be a cycle.
(define (%room-after a b room)
  (let compare ((a a) (b b) (room room))
    (cond ((or (eq? a b) (= room 0)) room)
          ((pair? a)
           (and (pair? b)
                (let ((room (compare (car a) (car b) (- room 1))))
                  (and room (compare (cdr a) (cdr b) room)))))
          ((vector? a)
           (and (vector? b)
                (= (vector-length a) (vector-length b))
                (do ((i 0 (+ i 1)) (room (- room 1) (compare (vector-ref a i) (vector-ref b i) room)))
                    ((or (not room) (= i (vector-length a))) room))))
          ((symbol? a) #f)
          (else (and (%equal-atoms? a b) room)))))

(define (%equal-atoms? a b) (if (or (string? a) (bytevector? a)) (equal? a b) (eqv? a b)))

;; A couple that is met again is taken to be equal.
(define (%equal-graphs? a b)
  (define met (%make-identity-table))
  (define (met-before? a b)
    (let ((partners (or (%identity-ref met a) '())))
      (or (and (memq b partners) #t)
          (begin (%identity-set! met a (cons b partners)) #f))))
  (let same? ((a a) (b b))
    (cond ((pair? a)
           (and (pair? b)
                (or (met-before? a b) (and (same? (car a) (car b)) (same? (cdr a) (cdr b))))))
          ((vector? a)
           (and (vector? b)
                (or (met-before? a b) (same? (vector->list a) (vector->list b)))))
          (else (%equal-atoms? a b)))))

;; Guile checks only the operands that it needs for the answer.
(define (%compare-all compare . operands)
  (do ((rest operands (cdr rest))) ((null? rest) (apply compare operands))
    (compare (car rest) (car rest))))

;; Guile's own copies as much as fits.
(define (%bytevector-copy! to at from . bounds)
  (%with-copy-range (bytevector-length to) at (bytevector-length from) bounds
                    (lambda (start end) (bytevector-copy! to at from start end))))

(define (%fixnum? x) (and (exact-integer? x) (<= -1152921504606846976 x 1152921504606846975)))

(define (%flonum? x) (and (real? x) (inexact? x)))

(define (%fxshift-right n count) (%arithmetic-shift n (- count)))

(define (%arithmetic-shift n count)
  (unless (and (exact-integer? n) (exact-integer? count)) (%fail "expected exact integers"))
  (if (< count 0) (floor-quotient n (expt 2 (- count))) (* n (expt 2 count))))

(define (%bitwise-not n) (if (exact-integer? n) (- -1 n) (%fail "expected an exact integer")))

(define (%integer-length n)
  (do ((n (max n (%bitwise-not n)) (quotient n 2)) (size 0 (+ size 1))) ((= n 0) size)))

(define (%bit-count n)
  (do ((n (max n (%bitwise-not n)) (quotient n 2)) (ones 0 (+ ones (remainder n 2)))) ((= n 0) ones)))

;; Folds the operands bit by bit, with a function of two bits.
(define (%bitwise bit result operands)
  (define (combine a b)
    (let ((low (bit (modulo a 2) (modulo b 2))))
      (if (and (<= -1 a 0) (<= -1 b 0))
          (- low)
          (+ low (* 2 (combine (%arithmetic-shift a -1) (%arithmetic-shift b -1)))))))
  (if (null? operands) result (%bitwise bit (combine result (car operands)) (cdr operands))))

(define %bitwise-and
  (cond-expand
    (guile (@ (guile) logand))
    (else (lambda operands (%bitwise min -1 operands)))))

(define %bitwise-ior
  (cond-expand
    (guile (@ (guile) logior))
    (else (lambda operands (%bitwise max 0 operands)))))

(define %bitwise-xor
  (cond-expand
    (guile (@ (guile) logxor))
    (else (lambda operands (%bitwise (lambda (a b) (abs (- a b))) 0 operands)))))

(define %fxand %bitwise-and)

(define %fxior %bitwise-ior)

(define %fxxor %bitwise-xor)

(define %fxnot %bitwise-not)

(define %fxshift-left %arithmetic-shift)

(define %fixnum->flonum inexact)

(define %exact->inexact inexact)

(define %inexact->exact exact)

(define %flneg -)

(define %flatan2 atan)

(define %fx+ +)

(define %fx- -)

(define %fx* *)

(define %fxquotient quotient)

(define %fxremainder remainder)

(define %fxmodulo modulo)

(define %fx= =)

(define %fx< <)

(define %fx> >)

(define %fx<= <=)

(define %fx>= >=)

(define %flonum-bytes (make-bytevector 8))

;; (%flonum x) is x. Guile's compiler computes with a flonum without allocating only
;; where it can see the type, as it can of a number that is read from a bytevector.
(define-syntax %flonum
  (syntax-rules () ((_ x) x)))
(cond-expand
  (guile
   (eval-when (compile)
     (define-syntax %flonum
       (syntax-rules ()
         ((_ x)
          (begin ((@ (rnrs bytevectors) bytevector-ieee-double-native-set!) %flonum-bytes 0 x)
                 ((@ (rnrs bytevectors) bytevector-ieee-double-native-ref) %flonum-bytes 0)))))))
  (else))

;: if library
(define-syntax %flonum
  (syntax-rules () ((_ x) x)))

(define-syntax %fl+
  (syntax-rules () ((_ x y) (+ (%flonum x) (%flonum y)))))

(define-syntax %fl-
  (syntax-rules () ((_ x y) (- (%flonum x) (%flonum y)))))

(define-syntax %fl*
  (syntax-rules () ((_ x y) (* (%flonum x) (%flonum y)))))

(define-syntax %fl/
  (syntax-rules () ((_ x y) (/ (%flonum x) (%flonum y)))))

(define %fl= =)

(define %fl< <)

(define %fl> >)

(define %fl<= <=)

(define %fl>= >=)

(define %flabs abs)

;; Guile's compiler fails on a call of sqrt whose operand has a known inexact bound, as
;; inlining often gives it. It does not see through the vector.
(define %sqrt (vector-ref (vector sqrt) 0))

(define %flsqrt %sqrt)

(define %flexp exp)

(define %fllog log)

(define %flsin sin)

(define %flcos cos)

(define %fltan tan)

(define %flasin asin)

(define %flacos acos)

(define %flatan atan)

(define %flfloor floor)

(define %flceiling ceiling)

(define %flround round)

(define %fltruncate truncate)

;; Guile's default is the output port.
;: operands 0
(define (%read-u8 . port) (read-u8 (%optional port (current-input-port))))

;; Guile gives a shared substring, which its compiled string-ref misreads.
(define (%read-string count . port)
  (let ((text (read-string count (%optional port (current-input-port)))))
    (if (string? text) (string-copy text) text)))

;; A case-lambda with a rest parameter. MIT Scheme 12.1 cannot expand one whose
;; last clause takes as many arguments as an earlier one.
(define-syntax %case-lambda/rest
  (syntax-rules ()
    ((_ (formals body ...) ...)
     (cond-expand
       (mit (lambda arguments
              (cond ((%fits? 'formals arguments) (apply (lambda formals body ...) arguments))
                    ...
                    (else (%fail "wrong number of arguments")))))
       (else (case-lambda (formals body ...) ...))))))

(define (%fits? formals arguments)
  (if (pair? formals)
      (and (pair? arguments) (%fits? (cdr formals) (cdr arguments)))
      (or (symbol? formals) (null? arguments))))
