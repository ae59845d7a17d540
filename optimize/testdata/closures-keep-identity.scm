; A procedure that is called directly, copied or peeled is still the same object.
(define (self-aware f n) (if (= n 0) (eq? f self-aware) (not (not (self-aware f (- n 1))))))
(define (apply-twice f x) (if (number? x) (list (apply-twice f 'stop) (f x)) apply-twice))
(define boxes (list (lambda (x) (* x 2))))
(define (adder n) (lambda (x) (+ x n)))
(define (run adders) (do ((rest adders (cdr rest)) (sum 0 ((car rest) sum))) ((null? rest) sum)))
(do ((i 0 (+ i 1))) ((= i 2))
  (write (list (self-aware self-aware 2) (eq? (car (apply-twice - 1)) apply-twice)
               ((car boxes) i) (eq? (car boxes) (car boxes)) (run (list (adder i) (adder 10))))))
