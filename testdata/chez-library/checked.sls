(library (checked)
  (export checked-quotient report)
  (import (rnrs))
  (define (report x) (list 'refused x))
  (define (divide a b) (if (usable? b) (div a b) (report b)))
  (define (usable? n) (and (integer? n) (not (zero? n))))
  (define-syntax checked-quotient
    (syntax-rules ()
      ((_ a b) (divide a b)))))
