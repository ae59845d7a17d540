#lang racket/base
;; Times one of Redex's own generators on one bug of Redex's benchmark:
;;
;;   racket time-redex.rkt stlc+lists/stlc-1 typed-mod
;;
;; prints the counterexamples found and the CPU milliseconds spent. It stops at
;; a minute, or once it has ten counterexamples, or has some and three seconds
;; are over. BenchmarkPlantedBugs stops by the same rule.

(define-values (bug generator)
  (apply values (vector->list (current-command-line-arguments))))

(define (from submodule name)
  (define file (string->symbol (string-append "redex/benchmark/models/" bug)))
  (dynamic-require (list 'submod file 'generators submodule) name))

(define new-generator (from (string->symbol generator) 'get-generator))
(define holds? (from 'check-mod 'check))

(random-seed 1)
(collect-garbage)
(define start (current-process-milliseconds))
(define (spent) (- (current-process-milliseconds) start))
(define found 0)

(define (enough?)
  (or (>= (spent) 60000) (>= found 10) (and (> found 0) (>= (spent) 3000))))

(define search
  (thread
   (lambda ()
     (let try ([next (new-generator)])
       (cond [(enough?) (void)]
             [(with-handlers ([exn:fail? (lambda (_) #f)]) (holds? (next))) (try next)]
             [else (set! found (+ found 1))
                   (try (new-generator))])))))

;; One attempt may itself outlast the cap.
(let wait ()
  (unless (or (sync/timeout 0.5 search) (enough?))
    (wait)))
(printf "~a ~a\n" found (spent))
