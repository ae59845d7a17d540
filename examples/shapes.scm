;; Records and closures. The analysis follows each closure through the list, so
;; every accessor is known to get the right record and loses its check.
(import (scheme base) (scheme write))

(define-record-type circle (make-circle radius) circle? (radius circle-radius))
(define-record-type box (make-box width height) box? (width box-width) (height box-height))

(define (area shape)
  (if (circle? shape)
      (* 3.14 (circle-radius shape) (circle-radius shape))
      (* (box-width shape) (box-height shape))))

(define (scaled-by factor)
  (lambda (shape)
    (if (circle? shape)
        (make-circle (* factor (circle-radius shape)))
        (make-box (* factor (box-width shape)) (* factor (box-height shape))))))

(define (total-area shapes)
  (let loop ((shapes shapes) (sum 0.0))
    (if (null? shapes)
        sum
        (loop (cdr shapes) (+ sum (area (car shapes)))))))

(define drawing (list (make-circle 1.0) (make-box 2.0 3.0) (make-circle 0.5)))

(for-each (lambda (transform)
            (display (exact (round (total-area (map transform drawing)))))
            (newline))
          (list (scaled-by 1.0) (scaled-by 10.0)))
