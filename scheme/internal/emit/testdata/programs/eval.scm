; Code that eval runs sees the program's globals, and the program sees its own.
(define base 10)
(define (twice f x) (f (f x)))
(eval '(set! base (twice (lambda (n) (* n 2)) base)) (interaction-environment))
(eval '(define (made-later) (vector->list (vector-copy '#(1 2 3) 1))) (interaction-environment))
(write (list base (made-later) ((eval '(lambda (x) (square x)) (environment '(scheme base))) 5)))
(write (guard (e (#t e)) (eval '(raise 'thrown) (interaction-environment))))
(write (guard (e (#t 'unbound)) (never-defined)))
(newline)
