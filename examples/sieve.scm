;; The sieve of Eratosthenes: a vector, and loops whose counters stay in range.
(import (scheme base) (scheme write))

(define (primes-below limit)
  (let ((composite (make-vector limit #f)))
    (let next ((n 2) (primes '()))
      (cond ((>= n limit) (reverse primes))
            ((vector-ref composite n) (next (+ n 1) primes))
            (else
             (do ((multiple (* n n) (+ multiple n)))
                 ((>= multiple limit))
               (vector-set! composite multiple #t))
             (next (+ n 1) (cons n primes)))))))

(write (primes-below 50))
(newline)
(write (length (primes-below 100000)))
(newline)
