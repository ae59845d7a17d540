#lang racket/base
;; Redex's side of the search for planted bugs. It reads requests, and answers
;; each on one line:
;;
;;   (search FILE GENERATOR SECONDS)   the CPU milliseconds to a counterexample, or #f
;;   (check FILE TERM)                 whether the file's property holds of the term

(define (from file submodule name)
  (dynamic-require `(submod (file ,file) generators ,submodule) name))

;; An error is not a counterexample, unless the property itself makes it one.
(define (holds? check make-term)
  (with-handlers ([exn:fail? (lambda (_) #t)])
    (and (check (make-term)) #t)))

(define (search file generator seconds)
  (define next ((from file generator 'get-generator)))
  (define check (from file 'check-mod 'check))
  (random-seed 1)
  (collect-garbage)
  (define start (current-process-milliseconds))
  (define (spent) (- (current-process-milliseconds) start))
  (define found #f)
  ;; One attempt may outlast the limit, so the search has a thread of its own.
  (define searcher
    (thread (lambda ()
              (let try () (when (holds? check next) (try)))
              (set! found (spent)))))
  (let wait ()
    (unless (or (sync/timeout 0.1 searcher) (>= (spent) (* 1000 seconds)))
      (wait)))
  (kill-thread searcher)
  found)

(define (answer request)
  (define file (cadr request))
  (case (car request)
    [(search) (search file (caddr request) (cadddr request))]
    [(check) (holds? (from file 'check-mod 'check) (lambda () (caddr request)))]))

(for ([request (in-port read)])
  (writeln (parameterize ([current-output-port (current-error-port)]) (answer request)))
  (flush-output))
