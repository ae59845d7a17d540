;; Compiles arithmetic to closures, and recovers from an error. The call graph
;; is not in the text: only a flow analysis can say what (left env) calls.
(import (scheme base) (scheme write))

(define operators (list (cons '+ +) (cons '- -) (cons '* *) (cons '/ /)))

(define (compile expression)
  (cond ((number? expression) (lambda (env) expression))
        ((symbol? expression)
         (lambda (env)
           (cond ((assq expression env) => cdr)
                 (else (error "no value for" expression)))))
        (else
         (let ((operate (cdr (assq (car expression) operators)))
               (left (compile (list-ref expression 1)))
               (right (compile (list-ref expression 2))))
           (lambda (env) (operate (left env) (right env)))))))

(define (show expression env)
  (write (guard (problem ((error-object? problem)
                          (cons (error-object-message problem) (error-object-irritants problem))))
           ((compile expression) env)))
  (newline))

(show '(+ (* x x) (/ 1 y)) '((x . 3) (y . 4)))
(show '(- x z) '((x . 3)))
