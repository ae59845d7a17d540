;; A debugger may go on from a call that has failed.
(import (chezscheme))
(define (resuming value thunk)
  (with-exception-handler (lambda (c) ((condition-continuation c) value)) thunk))
(define (name-of x) (symbol->string x))
(write (resuming 10 (lambda () (let ((name (name-of 5))) (if (string? name) 'text name)))))
