; Guile's compiler fails on the square root of a number with a known inexact bound.
(define (hypotenuse x y) (sqrt (+ (* x x) (* y y))))
(define (show x) (when (< x 2) (write (hypotenuse x 1.0)) (newline)))
(for-each show (map string->number '("0.75" "0")))
