;; A record type's own equality and hash function change the program's state.
(import (chezscheme))
(define-record-type point (fields x))
(define state (list (list 1)))
(define calls 0)
(define (spoil!) (set! calls (+ calls 1)) (set-car! state calls))
(record-type-equal-procedure (record-type-descriptor point) (lambda (a b same?) (spoil!) #t))
(record-type-hash-procedure (record-type-descriptor point) (lambda (a hash) (spoil!) 7))

(define-syntax across
  (syntax-rules ()
    ((_ step)
     (begin
       (set-car! state (list 1))
       (write (guard (e (#t (condition-who e))) (and (pair? (car state)) (begin step (car (car state))))))
       (write calls)))))

(across (equal? (make-point 1) (make-point 2)))
(across (member (make-point 1) (list (make-point 2))))
(across (equal-hash (make-point 1)))
(across (hashtable-set! (make-hashtable equal-hash equal?) (make-point 1) 0))
