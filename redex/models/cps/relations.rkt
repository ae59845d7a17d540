#lang racket
;; Approximation, between abstract states, and correctness, between a concrete
;; state and abstract ones.
(require redex/reduction-semantics "grammar.rkt" "tables.rkt" "abstraction.rkt")
(provide ⊑ is-covered uncovered)

(define-metafunction CPS^
  [(⊆ D_1 D_2) #t (where D_2 (∪ D_1 D_2))]
  [(⊆ _ _) #f])

;; Whether the second sequence of arguments stands for all that the first does.
(define-metafunction CPS^
  [(arguments⊑ () D_1 () D_2) (⊆ D_1 D_2)]
  [(arguments⊑ (D_1 D_next1 ...) D_more1 (D_2 D_next2 ...) D_more2)
   (arguments⊑ (D_next1 ...) D_more1 (D_next2 ...) D_more2)
   (where #t (⊆ D_1 D_2))]
  [(arguments⊑ (D_1 D_next1 ...) D_more1 () D_more2)
   (arguments⊑ (D_next1 ...) D_more1 () D_more2)
   (where #t (⊆ D_1 D_more2))]
  [(arguments⊑ _ _ _ _) #f])

;; Whether one of the controls is at least as weak as the given one.
(define-metafunction CPS^
  [(is-covered any_control (_ ... any_control _ ...)) #t]
  [(is-covered (Apply any_callee (D_1 ...) D_more1 any_label any_time)
               (_ ... (Apply any_callee (D_2 ...) D_more2 any_label any_time) _ ...))
   #t
   (where #t (arguments⊑ (D_1 ...) D_more1 (D_2 ...) D_more2))]
  [(is-covered _ _) #f])

;; The first entry whose set the table lacks some of, or #f.
(define-metafunction CPS^
  [(first-excess (any_entry ...) any_table)
   any_excess
   (where (#f ... (name any_excess (_ _)) _ ...) ((excess any_entry any_table) ...))]
  [(first-excess _ _) #f])

(define-metafunction CPS^
  [(excess (any_key D) any_table) #f (where #t (⊆ D (fetch-set any_key any_table)))]
  [(excess any_entry _) any_entry])

;; The approximation relation: the second state is the weaker one.
(define-relation CPS^
  ⊑ ⊆ state^ × state^
  [(⊑ (control^_1 ve^_1 σ^_1) (control^_2 ve^_2 σ^_2))
   (where #t (is-covered control^_1 (control^_2)))
   (where #f (first-excess ve^_1 ve^_2))
   (where #f (first-excess σ^_1 σ^_2))])

(define-metafunction CPS^
  [(α-control depth (Eval call β t)) (Eval call (α-environment depth β) (α-time depth t))]
  [(α-control depth (Apply v_f (v ...) label t)) (Apply (α depth v_f) (((α depth v)) ...) () label (α-time depth t))]
  [(α-control depth (Fail label _ t)) (Fail label (α-time depth t))]
  [(α-control _ (Stop label)) (Stop label)])

;; The correctness relation, with its reason. A concrete state is related to an
;; abstract one if its abstraction is ⊑ that one. The abstract states are each
;; of the controls with the two tables. The result is #f if one of them is
;; related, and otherwise the part of the state that they miss.
(define-metafunction CPS^
  uncovered : depth state ((control^ ...) ve^ σ^) -> any
  [(uncovered _ ((Open _) _ _) _) #f]
  [(uncovered depth (control _ _) (any_controls _ _))
   Control
   (where #f (is-covered (α-control depth control) any_controls))]
  [(uncovered depth (_ (((x t) v) ...) _) (_ ve^ _))
   (Variable x_missed v^)
   (where ((x_missed _) (v^)) (first-excess (((x (α-time depth t)) ((α depth v))) ...) ve^))]
  [(uncovered depth (_ _ ((address v) ...)) (_ _ σ^))
   (Store address^ v^)
   (where (address^ (v^)) (first-excess (((α-address depth address) ((α depth v))) ...) σ^))]
  [(uncovered _ _ _) #f])
