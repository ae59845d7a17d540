#lang racket
;; One recipe that turns a machine into an analysis, after Van Horn and Might's
;; "abstracting abstract machines". Keep all that is recursive in the store, and
;; put the time in each new address. Then stop the clock, so that there are
;; finitely many addresses, and let each hold all that was ever written to it.
;;
;; A machine's rules take a state (CONTROL STORE TIME) to a move
;; (CONTROL (ADDRESS CONTENT) ...): the next control, and what to write. They read
;; the store with `at`, and allocate by writing to (At PURPOSE TIME).
(require redex/reduction-semantics)
(provide Machine at lookup bind contents reachable forget-times
         run analyse analysis-controls analysis-store covers? has-counterexample?)

(define-language Machine
  (x ::= variable-not-otherwise-mentioned)
  (a ::= (At any natural))
  (k ::= a Halt)
  (ρ ::= ((x a) ...))
  (t ::= natural)
  (σ ::= any))

(define-metafunction Machine
  [(lookup (_ ... (any_name a) _ ...) any_name) a]
  [(lookup _ _) #f])

(define-metafunction Machine
  [(bind (any_before ... (any_name _) any_after ...) any_name a) (any_before ... (any_name a) any_after ...)]
  [(bind (any_entry ...) any_name a) ((any_name a) any_entry ...)])

;; A store has a row (ADDRESS CONTENT ...) for each address, the newest content first.
(define (contents store address)
  (cond [(assoc address store) => rest]
        [else '()]))

(define-metafunction Machine
  [(at σ any) ,(contents (term σ) (term any))])

(define (overwrite entry store)
  (cons entry (filter-not (λ (row) (equal? (first row) (first entry))) store)))

(define (join entry store)
  (match-define (list address content) entry)
  (define old (contents store address))
  (if (member content old) store (overwrite (list* address content old) store)))

;; All that some items lead to, themselves included.
(define (reachable items successors)
  (let visit ([items items] [seen '()])
    (cond [(null? items) seen]
          [(member (first items) seen) (visit (rest items) seen)]
          [else (visit (append (successors (first items)) (rest items)) (cons (first items) seen))])))

;; The concrete machine: its moves from the first on, up to a limit. Where there
;; are several, the numbers of the schedule take turns to choose.
(define (run rules start #:limit [limit 60] #:schedule [schedule '(0)])
  (let loop ([move start] [store '()] [time 0])
    (define written (foldl overwrite store (rest move)))
    (define choices (apply-reduction-relation rules (list (first move) written time)))
    (define turn (list-ref schedule (modulo time (length schedule))))
    (cons move
          (if (or (null? choices) (= time limit))
              '()
              (loop (list-ref choices (modulo turn (length choices))) written (+ time 1))))))

;; The least abstraction. A machine that has infinitely many values adds its own.
(define (forget-times part)
  (match part
    [(list 'At purpose _) (list 'At purpose 0)]
    [(? list?) (map forget-times part)]
    [_ part]))

(struct analysis (controls store abstract))

;; The abstract machine: every control that it reaches, and the one store that they
;; share. It steps them all again for as long as that store grows.
(define (analyse rules start [abstract forget-times])
  (define controls (mutable-set))
  (define store '())
  (define (step! control)
    (for-each make! (apply-reduction-relation rules (list control store 0))))
  (define (make! move)
    (match-define (cons control entries) (abstract move))
    (set! store (foldl join store entries))
    (unless (set-member? controls control)
      (set-add! controls control)
      (step! control)))
  (make! start)
  (let again ([before '()])
    (unless (eq? before store)
      (let ([now store])
        (for-each step! (set->list controls))
        (again now))))
  (analysis (set->list controls) store abstract))

;; Soundness: the analysis has the abstraction of each control and each write of a run.
(define (covers? result moves)
  (for/and ([move (map (analysis-abstract result) moves)])
    (and (member (first move) (analysis-controls result))
         (for/and ([entry (rest move)])
           (member (second entry) (contents (analysis-store result) (first entry))))
         #t)))

;; Whether random terms of a pattern refute a property, which is given each.
(define-syntax-rule (has-counterexample? language pattern property size attempts)
  (counterexample?
   (redex-check language pattern #:ad-hoc (property (term pattern))
                #:attempts attempts #:attempt-size (const size) #:print? #f)))
