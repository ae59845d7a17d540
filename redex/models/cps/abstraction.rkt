#lang racket
;; What stands for a concrete time, value or address under 0CFA and under 1CFA.
(require redex/reduction-semantics "grammar.rkt")
(provide α-time α-environment α α-address)

(define-metafunction CPS^
  α-time : depth t -> t^
  [(α-time 0 _) ()]
  [(α-time 1 (_ label)) (label)])

(define-metafunction CPS^
  α-environment : depth β -> β^
  [(α-environment depth ((x t) ...)) ((x (α-time depth t)) ...)])

(define-metafunction CPS^
  [(α-location depth (label _ t)) (label (α-time depth t))])

(define-metafunction CPS^
  α : depth v -> v^
  [(α _ bare) bare]
  [(α depth (Closure lam β t)) (Closure lam (α-environment depth β) (α-time depth t))]
  [(α depth (Record location tag)) (Record (α-location depth location) tag)]
  [(α depth (variable_tag location _ ...)) (variable_tag (α-location depth location))]
  [(α _ (variable_tag _ ...)) (variable_tag)])

;; All the slots of a vector share one selector, for reads and for writes.
(define-metafunction CPS^
  α-address : depth address -> address^
  [(α-address _ (Global x)) (Global x)]
  [(α-address depth (location (Slot _))) ((α-location depth location) Slots)]
  [(α-address depth (location selector)) ((α-location depth location) selector)])
