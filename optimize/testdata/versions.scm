;; Each procedure gets a version for small integers or for flonums. The inputs lie on
;; both sides of its guards, and some grow out of the fixnums on the way.
(define (each f . inputs)
  (for-each (lambda (text) (write (guard (e (#t 'failed)) (f (string->number text)))) (display " ")) inputs)
  (newline))

(define (powers n)
  (let loop ((k 0) (x n))
    (if (< k 3) (loop (+ k 1) (* x (+ n 1))) (- x 1))))
(each powers "2" "1073741823" "1073741824" "-3" "0.5" "none")

;; The counter starts beyond the bound when that is 0, and so never meets it.
(define (passes n)
  (let loop ((i 1) (k 0))
    (cond ((= i n) 'met)
          ((< k 3) (loop (+ i 1) (+ k 1)))
          (else (list (* i 576460752303423488) (< i n))))))
(each passes "0" "3" "2.0")

(define (strides n)
  (let loop ((i 0) (k 0))
    (cond ((= i n) 'met)
          ((< k 3) (loop (+ i 576460752303423488) (+ k 1)))
          (else (- i n)))))
(each strides "0" "1")

(define (squares n)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (* i i)))) ((= i n) sum)))
(each squares "0" "5" "5.0")

;; An argument and a result change their type in the recursion.
(define (halves n)
  (cond ((< n 1) (if (= n 0) 0.5 n))
        ((< n 3) (+ 1 (halves (- n 1))))
        (else (- (halves (- n 3)) (halves (/ n 4))))))
(each halves "0" "2" "5" "-1" "3.0")

(define (tower n x)
  (if (< n 1) x (+ 1 (tower (- n 1) (* x (+ x 1))))))
(each (lambda (x) (tower 2 x)) "3" "1073741823")

(define (descend x)
  (if (< x 1.0) (if (< x 0.0) 0 x) (+ (descend (- x 1.5)) (* x 2.0))))
(each descend "4.0" "3.5" "2" "none")

;; Globals: one that keeps its value, one that is assigned in the loop, and one that
;; has no value yet when the loop first runs.
(define size (string->number "4"))
(define moving (string->number "2"))
(define (area) (do ((i 0 (+ i 1)) (sum 0 (+ sum (* i size)))) ((= i size) sum)))
(define (drift)
  (do ((i 0 (+ i 1)) (last 0 (+ moving 1))) ((= i 3) last)
    (set! moving (* moving 1073741823))))
(define (early turns) (do ((i 0 (+ i 1)) (last 0 (- late i))) ((>= i turns) last)))
(write (list (area) (area) (drift) (early (string->number "0"))))
(define late (string->number "7"))
(write (early (string->number "2")))
(newline)
