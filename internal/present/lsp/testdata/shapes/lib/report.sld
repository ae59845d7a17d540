(define-library (lib report)
  (export total apply-to)
  (import (scheme base) (only (lib shapes) area))
  (begin
    (define (apply-to f x) (f x))
    (define (total shapes)
      (let loop ((rest shapes) (sum 0))
        (if (null? rest) sum (loop (cdr rest) (+ sum (area (car rest)))))))))
