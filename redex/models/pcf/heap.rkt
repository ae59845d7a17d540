#lang racket
;; PCF with a heap: machines that keep bindings there, and then continuations
;; too; and the abstract machine, which is the last with a finite heap.
(require redex/reduction-semantics "language.rkt" "closures.rkt")
(provide Heap Linked Finite heap-machine linked-machine set-machine abstract-machine final-work)

(define-extended-language Heap Stack
  (ρ ::= ((x a) ...))
  ;; An address says what it is for, and which one of those it is.
  (a ::= (At any natural))
  (Σ ::= ((a any) ...)))

(define-extended-language Linked Heap
  (k ::= Done (frame a)))

(define-extended-language Finite Linked
  (n ::= .... num))

;; An allocator names the addresses for some purposes. The heap only grows, so its size is new.
(define-metafunction Heap
  [(fresh-addresses (any_entry ...) any ...) ((At any natural) ...)
   (where (natural ...) ,(range (length (term (any_entry ...))) (length (term (any_entry ... any ...)))))])

(define-metafunction Heap
  [(shared-addresses _ any ...) ((At any 0) ...)])

;; In a plain heap an address has one entry. In a heap of sets it has one for each of its values.
(define-metafunction Heap
  [(accumulate any_heap) any_heap]
  [(accumulate (name any_heap (_ ... any_new _ ...)) any_new any_more ...) (accumulate any_heap any_more ...)]
  [(accumulate (any_entry ...) any_new any_more ...) (accumulate (any_new any_entry ...) any_more ...)])

;; The machines are macros, because an extension of a relation does not extend
;; the metafunctions that it calls.
(define-syntax-rule (with-bindings-in-heap Language allocate store)
  (...
   (extend-reduction-relation
    (context-closure stack-machine Language (hole Σ))
    Language
    (--> (((Eval x ρ) k) Σ)
         ((v k) Σ)
         (where a (bound-to x ρ))
         (where (_ ... (a v) _ ...) Σ)
         "variable")
    (--> (((Call (Closed function ρ) v ...) k) Σ)
         (((Eval e (extend ρ (x a) ...)) k) (store Σ (a v_bound) ...))
         (where (((x v_bound) ...) e) (parameters-of (Closed function ρ) v ...))
         (where (a ...) (allocate Σ x ...))
         "call"))))

(define-syntax-rule (with-everything-in-heap Language allocate store)
  (...
   (extend-reduction-relation
    (with-bindings-in-heap Language allocate store)
    Language
    (--> (((If work c_1 c_2) k) Σ)
         ((work (frame a)) (store Σ (a k)))
         (where frame (If □ c_1 c_2))
         (where (a) (allocate Σ frame))
         "push-if")
    (--> (((Call v ... work c ...) k) Σ)
         ((work (frame a)) (store Σ (a k)))
         (where frame (Call v ... □ c ...))
         (where (a) (allocate Σ frame))
         "push-call")
    (--> ((v ((any_before ... □ any_after ...) a)) Σ)
         (((any_before ... v any_after ...) k) Σ)
         (where (_ ... (a k) _ ...) Σ)
         "pop"))))

(define heap-machine (with-bindings-in-heap Heap fresh-addresses extend))
(define linked-machine (with-everything-in-heap Linked fresh-addresses extend))
(define set-machine (with-everything-in-heap Linked fresh-addresses accumulate))

;; Every computed number is num, for which a test goes both ways.
(define abstract-machine
  (extend-reduction-relation
   (with-everything-in-heap Finite shared-addresses accumulate)
   Finite
   (--> (((Call unary n) k) Σ) ((num k) Σ) "operate")
   (--> (((Call binary n_1 n_2) k) Σ) ((num k) Σ) "operate-on-two")
   (--> (((If num c _) k) Σ) ((c k) Σ) "may-be-zero")
   (--> (((If num _ c) k) Σ) ((c k) Σ) "may-not-be-zero")))

;; The set of what a machine can have in hand when it stops: results, and stuck
;; operations. A heap of sets allows all that a smaller one does, so a state is
;; old if it has been visited with at least its entries.
(define (final-work machine start)
  (define visited (make-hash))
  (let explore ([state start] [found (set)])
    (match-let* ([(list control heap) state]
                 [earlier (hash-ref visited control '())])
      (cond [(ormap (λ (other) (andmap (λ (entry) (member entry other)) heap)) earlier) found]
            [else
             (hash-set! visited control (cons heap earlier))
             (match (apply-reduction-relation machine state)
               ['() (set-add found (first control))]
               [next (foldl explore found next)])]))))
