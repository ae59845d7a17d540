; A handler runs wherever a check fails, so it may read a global that is not defined yet.
(define (describe) (list 'level level))
(define (attempt thunk)
  (guard (e (#t 'undefined))
    (call/cc (lambda (k) (with-exception-handler (lambda (e) (k (describe))) thunk)))))
(write (attempt (lambda () (car '()))))
(define level (length (list 1 2)))
(write (attempt (lambda () (car '()))))
