;;; The less common binding forms, and errors about arguments.

(define-syntax-rule (match-lambda** clause ...) (lambda arguments (%match-list arguments clause ...)))
(define-syntax-rule (%match-list arguments ((pattern ...) body ...) ...)
  (match arguments ((list pattern ...) body ...) ...))
(define-syntax-rule (match/values expression clause ...)
  (call-with-values (lambda () expression) (match-lambda** clause ...)))
(define-syntax-rule (define/match (name parameter ...) clause ...)
  (define (name parameter ...) (match* (parameter ...) clause ...)))
(define-syntax-rule (with-handlers* . rest) (with-handlers . rest))
(define-syntax-rule (thunk* body ...) (lambda ignored body ...))
(define-syntax-rule (letrec-values (((name ...) expression) ...) body ...)
  (let () (define-values (name ...) expression) ... (let () body ...)))

(define compose1 compose)
(define (raise-argument-error who expected . given)
  (error who "contract violation\n  expected: ~a\n  given: ~e" expected
         (if (null? (cdr given)) (car given) (list-ref (cdr given) (car given)))))
