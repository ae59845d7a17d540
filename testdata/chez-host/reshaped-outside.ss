;; Code outside the program shortens its data, and passes in immutable data.
(import (chezscheme))

(define (try thunk)
  (write (guard (e (#t (condition-who e))) (thunk)))
  (newline))

(define (outside text) (eval (read (open-input-string text)) (scheme-environment)))

(define (sum-while bytes visit)
  (let ((n (bytevector-length bytes)))
    (do ((i 0 (+ i 1)) (sum 0 (+ sum (bytevector-u8-ref bytes i)))) ((>= i n) (list sum (bytevector-length bytes)))
      (visit bytes))))

(try (lambda () (sum-while (make-bytevector 9 7) (outside "(lambda (b) (bytevector-truncate! b 1))"))))

(let* ((text (make-string 5 #\a)) (before (map string-length (list text))))
  ((outside "(lambda (s) (string-truncate! s 2))") text)
  (try (lambda () (list before (map string-length (list text))))))

(let ((v (outside "(vector->immutable-vector (vector 1 2))")))
  (try (lambda () (when (and (vector? v) (< 0 (vector-length v))) (vector-ref v 0) (vector-set! v 0 'changed)) v)))

(let ((s (outside "(string->immutable-string (make-string 2 #\\a))")))
  (try (lambda () (when (and (string? s) (< 0 (string-length s))) (string-set! s 0 #\b)) s)))
