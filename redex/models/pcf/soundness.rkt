#lang racket
;; When a state of the abstract machine stands for one of the concrete machine.
(require redex/reduction-semantics "heap.rkt")
(provide approximates simulates?)

;; The first term is concrete and the second abstract. They must have the same
;; code, but num stands for any number, and an address for all of its purpose.
(define-relation Finite
  stands-for ⊆ any × any
  [(stands-for any any)]
  [(stands-for natural num)]
  [(stands-for (At any_1 _) (At any_2 0)) (stands-for any_1 any_2)]
  [(stands-for (Eval e ρ_1) (Eval e ρ_2)) (stands-for ρ_1 ρ_2)]
  [(stands-for (Closed function ρ_1) (Closed function ρ_2)) (stands-for ρ_1 ρ_2)]
  [(stands-for (any_1 ..._length) (any_2 ..._length))
   (is-plain-list (any_1 ...))
   (stands-for any_1 any_2) ...])

(define-metafunction Finite
  [(is-plain-list (Eval _ _)) #f]
  [(is-plain-list (Closed _ _)) #f]
  [(is-plain-list (At _ _)) #f]
  [(is-plain-list _) #t])

(define-relation Finite
  is-in-heap ⊆ any × Σ
  [(is-in-heap any_entry (_ ... any_abstract _ ...)) (stands-for any_entry any_abstract)])

(define-relation Finite
  approximates ⊆ ((c k) Σ) × ((c k) Σ)
  [(approximates (any_concrete (any_entry ...)) (any_abstract Σ))
   (stands-for any_concrete any_abstract)
   (is-in-heap any_entry Σ) ...])

;; Soundness, for up to so many steps from a state: each step of the concrete
;; machine is matched by a step of an abstract one to a state that stands for its result.
(define (simulates? abstract start steps)
  (let loop ([state start] [candidates (list start)] [steps steps])
    (define related (filter (λ (candidate) (term (approximates ,state ,candidate))) candidates))
    (define next (apply-reduction-relation set-machine state))
    (cond [(null? related) #f]
          [(or (null? next) (zero? steps)) #t]
          [else (loop (first next)
                      (remove-duplicates (append-map (λ (s) (apply-reduction-relation abstract s)) related))
                      (- steps 1))])))
