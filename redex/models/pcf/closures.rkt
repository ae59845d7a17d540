#lang racket
;; PCF with environments: an evaluator, explicit substitutions, and a machine with a stack.
(require redex/reduction-semantics "language.rkt")
(provide Closures Stack evaluates explicit stack-machine parameters-of)

(define-extended-language Closures PCF
  (function ::= lam (μ (x : τ) lam))
  (v ::= n op (Closed function ρ))
  (ρ ::= ((x v) ...))
  ;; Work is what has yet to become a value.
  (c ::= v work)
  (work ::= (Eval e ρ) (Call c c ...) (If c c c))
  (E ::= hole (Call v ... E c ...) (If E c c)))

;; What a call binds, and the body that it runs; or #f if the count is wrong. A
;; recursive function binds its own name first, and a parameter may hide that.
(define-metafunction Closures
  [(parameters-of (Closed (λ ([x : τ] ..._arity) e) _) any ..._arity) (((x any) ...) e)]
  [(parameters-of (name any_self (Closed (μ (x_self : _) (λ ([x : τ] ..._arity) e)) _)) any ..._arity)
   (((x_self any_self) (x any) ...) e)]
  [(parameters-of _ ...) #f])

(define-judgment-form Closures
  #:mode (evaluates I I O)
  #:contract (evaluates ρ e v)
  [(evaluates ρ n n)]
  [(evaluates ρ op op)]
  [(evaluates ρ function (Closed function ρ))]
  [(evaluates ρ x v) (where v (bound-to x ρ))]
  [(evaluates ρ (if0 e_test e_zero e_else) v)
   (evaluates ρ e_test n)
   (evaluates ρ ,(if (zero? (term n)) (term e_zero) (term e_else)) v)]
  [(evaluates ρ (e_f e ...) v_result)
   (evaluates ρ e_f v_f)
   (evaluates ρ e v) ...
   (applies v_f (v ...) v_result)])

(define-judgment-form Closures
  #:mode (applies I I O)
  [(applies op (n ...) n_result) (where n_result (operate op n ...))]
  [(applies (Closed function ρ) (v ...) v_result)
   (where ((any_binding ...) e) (parameters-of (Closed function ρ) v ...))
   (evaluates (extend ρ any_binding ...) e v_result)])

(define contract-work
  (reduction-relation
   Closures
   (--> (Eval n _) n "number")
   (--> (Eval op _) op "operation")
   (--> (Eval function ρ) (Closed function ρ) "close")
   (--> (Eval x ρ) v (where v (bound-to x ρ)) "variable")
   (--> (Eval (if0 e ...) ρ) (If (Eval e ρ) ...) "spread-if")
   (--> (Eval (e_f e ...) ρ) (Call (Eval e_f ρ) (Eval e ρ) ...) "spread-call")
   (--> (Call (Closed function ρ) v ...)
        (Eval e (extend ρ any_binding ...))
        (where ((any_binding ...) e) (parameters-of (Closed function ρ) v ...))
        "call")
   (--> (Call op natural ...) n (where n (operate op natural ...)) "operate")
   (--> (If 0 c _) c "zero")
   (--> (If natural _ c) c (side-condition (positive? (term natural))) "not-zero")))

(define explicit (context-closure contract-work Closures E))

(define-extended-language Stack Closures
  (frame ::= (Call v ... □ c ...) (If □ c c))
  (k ::= Done (frame k)))

(define stack-machine
  (extend-reduction-relation
   (context-closure contract-work Stack (hole k))
   Stack
   (--> ((If work c_1 c_2) k) (work ((If □ c_1 c_2) k)) "push-if")
   (--> ((Call v ... work c ...) k) (work ((Call v ... □ c ...) k)) "push-call")
   (--> (v ((any_before ... □ any_after ...) k)) ((any_before ... v any_after ...) k) "pop")))
