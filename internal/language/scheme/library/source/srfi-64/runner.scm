;;; SRFI 64: the runner, which holds the state of a suite.
;;;
;;; A runner's fields: 0 to 4 the counts of pass, fail, xpass, xfail and skip;
;;; 5 the open groups, innermost first; 6 the specifiers to skip; 7 those expected
;;; to fail; 8 those of test-apply; 9 the result's properties; 10 the test's name;
;;; 11 the aux value; 12 to 18 the call-backs.

(define (test-runner-null)
  (let ((ignore (lambda arguments #f)))
    (%record '%srfi-64:runner 0 0 0 0 0 '() '() '() '() '() "" #f ignore ignore ignore ignore ignore ignore ignore)))

(define (test-runner? x) (%record? x '%srfi-64:runner))

;: record
(define (test-runner-reset runner)
  (%record-set! runner '%srfi-64:runner 0 0)
  (%record-set! runner '%srfi-64:runner 1 0)
  (%record-set! runner '%srfi-64:runner 2 0)
  (%record-set! runner '%srfi-64:runner 3 0)
  (%record-set! runner '%srfi-64:runner 4 0)
  (set-groups! runner '())
  (set-skipped! runner '())
  (set-expected-to-fail! runner '())
  (set-selected! runner '())
  (test-result-clear runner)
  (set-test-name! runner ""))

(define (count-result! runner kind)
  (case kind
    ((pass) (%record-set! runner '%srfi-64:runner 0 (+ (test-runner-pass-count runner) 1)))
    ((fail) (%record-set! runner '%srfi-64:runner 1 (+ (test-runner-fail-count runner) 1)))
    ((xpass) (%record-set! runner '%srfi-64:runner 2 (+ (test-runner-xpass-count runner) 1)))
    ((xfail) (%record-set! runner '%srfi-64:runner 3 (+ (test-runner-xfail-count runner) 1)))
    (else (%record-set! runner '%srfi-64:runner 4 (+ (test-runner-skip-count runner) 1)))))

(define (groups runner) (%record-ref runner '%srfi-64:runner 5))

(define (set-groups! runner groups) (%record-set! runner '%srfi-64:runner 5 groups))

(define (skipped runner) (%record-ref runner '%srfi-64:runner 6))

(define (set-skipped! runner specifiers) (%record-set! runner '%srfi-64:runner 6 specifiers))

(define (expected-to-fail runner) (%record-ref runner '%srfi-64:runner 7))

(define (set-expected-to-fail! runner specifiers) (%record-set! runner '%srfi-64:runner 7 specifiers))

(define (selected runner) (%record-ref runner '%srfi-64:runner 8))

(define (set-selected! runner specifiers) (%record-set! runner '%srfi-64:runner 8 specifiers))

;: record
(define (test-result-alist runner) (%record-ref runner '%srfi-64:runner 9))

(define (set-properties! runner properties) (%record-set! runner '%srfi-64:runner 9 properties))

;: record
(define (test-runner-test-name runner) (%record-ref runner '%srfi-64:runner 10))

(define (set-test-name! runner name) (%record-set! runner '%srfi-64:runner 10 name))

;: record
(define (test-runner-pass-count runner) (%record-ref runner '%srfi-64:runner 0))

;: record
(define (test-runner-fail-count runner) (%record-ref runner '%srfi-64:runner 1))

;: record
(define (test-runner-xpass-count runner) (%record-ref runner '%srfi-64:runner 2))

;: record
(define (test-runner-xfail-count runner) (%record-ref runner '%srfi-64:runner 3))

;: record
(define (test-runner-skip-count runner) (%record-ref runner '%srfi-64:runner 4))

;: record
(define (test-runner-aux-value runner) (%record-ref runner '%srfi-64:runner 11))

;: record any
(define (test-runner-aux-value! runner value) (%record-set! runner '%srfi-64:runner 11 value))

;: record
(define (test-runner-on-test-begin runner) (%record-ref runner '%srfi-64:runner 12))

;: record any
(define (test-runner-on-test-begin! runner value) (%record-set! runner '%srfi-64:runner 12 value))

;: record
(define (test-runner-on-test-end runner) (%record-ref runner '%srfi-64:runner 13))

;: record any
(define (test-runner-on-test-end! runner value) (%record-set! runner '%srfi-64:runner 13 value))

;: record
(define (test-runner-on-group-begin runner) (%record-ref runner '%srfi-64:runner 14))

;: record any
(define (test-runner-on-group-begin! runner value) (%record-set! runner '%srfi-64:runner 14 value))

;: record
(define (test-runner-on-group-end runner) (%record-ref runner '%srfi-64:runner 15))

;: record any
(define (test-runner-on-group-end! runner value) (%record-set! runner '%srfi-64:runner 15 value))

;: record
(define (test-runner-on-bad-count runner) (%record-ref runner '%srfi-64:runner 16))

;: record any
(define (test-runner-on-bad-count! runner value) (%record-set! runner '%srfi-64:runner 16 value))

;: record
(define (test-runner-on-bad-end-name runner) (%record-ref runner '%srfi-64:runner 17))

;: record any
(define (test-runner-on-bad-end-name! runner value) (%record-set! runner '%srfi-64:runner 17 value))

;: record
(define (test-runner-on-final runner) (%record-ref runner '%srfi-64:runner 18))

;: record any
(define (test-runner-on-final! runner value) (%record-set! runner '%srfi-64:runner 18 value))

;: record
(define (test-runner-group-stack runner) (map group-name (groups runner)))

;: record
(define (test-runner-group-path runner) (reverse (test-runner-group-stack runner)))

;: record any [any]
(define (test-result-ref runner name (default #f))
  (cond ((assq name (test-result-alist runner)) => cdr)
        (else default)))

;: record any any
(define (test-result-set! runner name value)
  (test-result-remove runner name)
  (set-properties! runner (cons (cons name value) (test-result-alist runner))))

;: record any
(define (test-result-remove runner name)
  (set-properties! runner (remove (lambda (property) (eq? (car property) name)) (test-result-alist runner))))

;: record
(define (test-result-clear runner) (set-properties! runner '()))

;: [record]
(define (test-result-kind (runner (test-runner-get))) (test-result-ref runner 'result-kind))

;: [record]
(define (test-passed? (runner (test-runner-get)))
  (and (memq (test-result-kind runner) '(pass xpass)) #t))

(define current-runner #f)

(define test-runner-current
  (case-lambda
    (() current-runner)
    ((runner) (set! current-runner runner))))

(define (test-runner-get)
  (or current-runner (error "there is no current test runner; call test-begin first")))

(define chosen-factory #f)

(define test-runner-factory
  (case-lambda
    (() (or chosen-factory test-runner-simple))
    ((factory) (set! chosen-factory factory))))

(define (test-runner-create) ((test-runner-factory)))

(define (with-runner runner thunk)
  (when (eq? runner finished-runner) (set! finished-runner #f))
  (let ((swap! (lambda ()
                 (let ((other current-runner))
                   (set! current-runner runner)
                   (set! runner other)))))
    (dynamic-wind swap! thunk swap!)))

(define-syntax test-with-runner
  (syntax-rules ()
    ((_ runner form ...) (with-runner runner (lambda () form ... (if #f #f))))))
