; An unrolled loop makes each store once, and fails at the turn where its source does.
(define (outcome thunk) (guard (e (#t 'raised)) (thunk)))
(define (bump-until v limit)
  (let loop ((i 0))
    (vector-set! v i (+ (vector-ref v i) 1))
    (if (= i limit) (begin (display i) (display " ") (vector->list v)) (loop (+ i 1)))))
(define (after-last items)
  (let loop ((rest items) (n 0))
    (if (null? rest) (begin (display n) (display " ") (list n n)) (loop (cdr rest) (+ n 1)))))
(do ((n 0 (+ n 1))) ((= n 7))
  (let ((v (make-vector 5 0)))
    (write (list (outcome (lambda () (bump-until v n))) v
                 (after-last (make-list n 0)) (outcome (lambda () (after-last (append (make-list n 0) 'improper))))))))
