#lang racket
;; PCF by substitution: the calculus, and two strategies for it.
(require redex/reduction-semantics "language.rkt")
(provide Calculus axioms anywhere by-name by-value)

(define-extended-language Calculus PCF
  (v ::= n op lam)
  (Lazy ::= hole (Lazy e ...) (op n ... Lazy e ...) (if0 Lazy e e))
  (Strict ::= hole (v ... Strict e ...) (if0 Strict e e))
  #:binding-forms
  (λ ([x : τ] ...) e #:refers-to (shadow x ...))
  (μ (x : τ) lam #:refers-to x))

;; Matching has given the parameters fresh names, so they can go one at a time.
(define-metafunction Calculus
  [(instantiate e) e]
  [(instantiate e (x e_operand) any ...) (instantiate (substitute e x e_operand) any ...)])

(define axioms
  (reduction-relation
   Calculus
   (--> (μ (x : τ) lam) (substitute lam x (μ (x : τ) lam)) "unfold")
   (--> ((λ ([x : τ] ..._arity) e_body) e ..._arity) (instantiate e_body (x e) ...) "call")
   (--> (op n ...) n_result (where n_result (operate op n ...)) "operate")
   (--> (if0 0 e_zero _) e_zero "zero")
   (--> (if0 n _ e_else) e_else (side-condition (positive? (term n))) "not-zero")))

(define strict-axioms
  (extend-reduction-relation
   axioms Calculus
   (--> ((λ ([x : τ] ..._arity) e_body) v ..._arity) (instantiate e_body (x v) ...) "call")))

(define anywhere (compatible-closure axioms Calculus e))
(define by-name (context-closure axioms Calculus Lazy))
(define by-value (context-closure strict-axioms Calculus Strict))
