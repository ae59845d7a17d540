#lang racket
;; What the call-by-value machines share: variables, and operands from left to
;; right. A machine adds its operators, its values, and rules for Apply.
(require redex/reduction-semantics "machine.rkt")
(provide Strict strict-rules start final-control)

(define-extended-language Strict Machine
  (e ::= x (operator e ...))
  (operator ::= none)
  (v ::= any)
  (control ::= (Eval e ρ k) (Gather operator (v ...) (e ...) ρ k) (Apply operator (v ...) k) (Return v k))
  (frame ::= (Awaits operator (v ...) (e ...) ρ k)))

(define strict-rules
  (reduction-relation Strict
    (--> ((Eval x ρ k) σ t)
         ((Return v k))
         (where (_ ... v _ ...) (at σ (lookup ρ x)))
         "variable")
    (--> ((Eval (operator e ...) ρ k) σ t)
         ((Gather operator () (e ...) ρ k))
         "operation")
    (--> ((Gather operator (v ...) (e e_later ...) ρ k) σ t)
         ((Eval e ρ a) (a (Awaits operator (v ...) (e_later ...) ρ k)))
         (where a (At (operator e e_later ...) t))
         "push")
    (--> ((Return v a) σ t)
         ((Gather operator (v_earlier ... v) (e ...) ρ k))
         (where (_ ... (Awaits operator (v_earlier ...) (e ...) ρ k) _ ...) (at σ a))
         "pop")
    (--> ((Gather operator (v ...) () ρ k) σ t)
         ((Apply operator (v ...) k))
         "apply")))

;; The first move, which may put the program's tables in the store.
(define (start expression . entries) (cons (term (Eval ,expression () Halt)) entries))

(define (final-control moves) (first (last moves)))
