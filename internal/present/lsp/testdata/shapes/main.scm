(import (scheme base) (scheme write) (lib shapes) (lib report))

(define (double n) (* n 2))
(define (unused n) n)
(define (first items) (car items))
(define (show size)
  (let ((area "shadow"))
    (display (list area size (twice (make-square size))))))

(show (apply-to double 1))
(show (apply-to (lambda (n) (- n)) 2))
(display (first (list (total (list (make-square 3))) (scale 2 3))))
(display (describe (make-square 1)))
