;;; SRFI 64: single tests.

;; Runs one test. The thunk passes? may raise.
(define (run-test runner name form passes?)
  (set-properties! runner (list (cons 'source-form form)))
  (set-test-name! runner (or name ""))
  (when name (test-result-set! runner 'test-name name))
  (let* ((wanted? (or (null? (selected runner)) (match-any? (selected runner) runner)))
         (skip? (or (match-any? (skipped runner) runner) (not wanted?)))
         (should-fail? (match-any? (expected-to-fail runner) runner))
         (foreseen (cond (skip? 'skip) (should-fail? 'xfail) (else #f))))
    (when foreseen (test-result-set! runner 'result-kind foreseen))
    ((test-runner-on-test-begin runner) runner)
    (let ((kind (cond (skip? 'skip)
                      ((call/cc (lambda (leave) (catching runner passes? (lambda () (leave #f)))))
                       (if should-fail? 'xpass 'pass))
                      (else (if should-fail? 'xfail 'fail)))))
      (test-result-set! runner 'result-kind kind)
      (count-in-group! runner)
      (count-result! runner kind)
      ((test-runner-on-test-end runner) runner))))

(define (catching runner thunk give-up)
  (with-exception-handler
   (lambda (object)
     (test-result-set! runner 'actual-error object)
     (give-up))
   thunk))

;; The first value stands for them all, as in most Schemes that have this SRFI.
(define (noted runner property thunk)
  (call-with-values thunk
    (lambda results
      (let ((value (if (pair? results) (car results) (if #f #f))))
        (test-result-set! runner property value)
        value))))

;; Without a procedure same?, the test is that the actual value is true.
;: shared
(define (test-value name form same? expected actual)
  (let ((runner (test-runner-get)))
    (run-test runner name form
              (lambda ()
                (if same?
                    (same? (noted runner 'expected-value expected) (noted runner 'actual-value actual))
                    (noted runner 'actual-value actual))))))

;: shared
(define (test-failure name form type actual)
  (let ((runner (test-runner-get)))
    (run-test runner name form
              (lambda ()
                (test-result-set! runner 'expected-error type)
                (call/cc
                 (lambda (leave)
                   (noted runner 'actual-value (lambda () (catching runner actual (lambda () (leave #t)))))
                   #f))))))

(define (within tolerance)
  (lambda (expected actual)
    (let ((tolerance (tolerance)))
      (and (>= actual (- expected tolerance)) (<= actual (+ expected tolerance))))))

(define-syntax test-assert
  (syntax-rules ()
    ((_ actual) (test-assert #f actual))
    ((_ name actual) (test-value name 'actual #f values (lambda () actual)))))

(define-syntax comparison
  (syntax-rules ()
    ((_ same? expected actual) (comparison same? #f expected actual))
    ((_ same? name expected actual) (test-value name 'actual same? (lambda () expected) (lambda () actual)))))

(define-syntax test-eq
  (syntax-rules () ((_ . operands) (comparison eq? . operands))))

(define-syntax test-eqv
  (syntax-rules () ((_ . operands) (comparison eqv? . operands))))

(define-syntax test-equal
  (syntax-rules () ((_ . operands) (comparison equal? . operands))))

(define-syntax test-approximate
  (syntax-rules ()
    ((_ expected actual tolerance) (test-approximate #f expected actual tolerance))
    ((_ name expected actual tolerance)
     (comparison (within (lambda () tolerance)) name expected actual))))

;; The type is not evaluated, since each Scheme has its own way to write one.
(define-syntax test-error
  (syntax-rules ()
    ((_ actual) (test-error #f #t actual))
    ((_ type actual) (test-error #f type actual))
    ((_ name type actual) (test-failure name 'actual 'type (lambda () actual)))))

;: string
(define (test-read-eval-string text)
  (let* ((port (open-input-string text))
         (form (read port)))
    (unless (eof-object? (read-char port)) (error "there is more after the expression:" text))
    (eval form (environment '(scheme base)))))
