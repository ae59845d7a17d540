;; A build's own symbols do not use up the numbers of the program's.
(import (chezscheme))
(define names '())
(define (name!) (set! names (cons (symbol->string (gensym)) names)))
(name!)
(name!)
(write names)
