(define *slots*)
(define *depth* 0)

(define (initialise-stack! size)
  (set! *slots* (make-vector size 0))
  (not (null-pointer? *slots*)))

(define (depth) *depth*)
(define (truncate! depth) (set! *depth* depth))
(define (stack-ref i) (vector-ref *slots* i))
(define (stack-set! i word) (vector-set! *slots* i word))

(define (push word)
  (stack-set! *depth* word)
  (set! *depth* (+ *depth* 1)))

(define (pop)
  (set! *depth* (- *depth* 1))
  (stack-ref *depth*))

(add-root! (lambda ()
             (do ((i 0 (+ i 1))) ((= i *depth*))
               (stack-set! i (trace (stack-ref i))))))
