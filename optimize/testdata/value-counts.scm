; A callee that is merged into its caller must still meet the caller's demand for values.
(define (outcome thunk) (guard (e (#t 'raised)) (thunk)))
(define (some n) (cond ((= n 0) (values)) ((= n 1) 1) ((= n 2) (values 1 2)) (else (apply values (list 1 2 3)))))
(define (by-tail-call n) (some n))
(do ((n 0 (+ n 1))) ((= n 4))
  (write (list (outcome (lambda () (list (by-tail-call n))))
               (outcome (lambda () (by-tail-call n) 'ignored))
               (outcome (lambda () (let-values (((a b) (some n))) (+ a b))))
               (outcome (lambda () (let-values (((a . more) (by-tail-call n))) more))))))
