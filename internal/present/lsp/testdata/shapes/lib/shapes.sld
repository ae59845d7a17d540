(define-library (lib shapes)
  (export make-square square? area describe twice scale)
  (import (scheme base))
  (include "measure.scm")
  (begin
    (define-record-type square (make-square side) square? (side side-of))
    (define (area shape) (* (side-of shape) (side-of shape)))
    (define-syntax twice
      (syntax-rules ()
        ((_ shape) (let ((size (area shape))) (+ size size)))))
    (define-syntax never-used
      (syntax-rules ()
        ((_ shape) (list 'area (area shape)))))
    (define (describe shape)
      (if (square? shape) "square" (string-append "not " "one")))))
