#lang racket
;; PCF: its syntax, its types and its operations.
(require redex/reduction-semantics)
(provide PCF types bound-to extend operate)

(define-language PCF
  (e ::= n op x lam (μ (x : τ) lam) (e e ...) (if0 e e e))
  (lam ::= (λ ([x : τ] ...) e))
  (n ::= natural)
  (op ::= unary binary)
  (unary ::= add1 sub1)
  (binary ::= + *)
  (x ::= variable-not-otherwise-mentioned)
  (τ ::= num (τ ... -> τ))
  (Γ ::= ((x τ) ...)))

;; Tables are over any terms, so that they serve every extension of the language.
(define-metafunction PCF
  [(bound-to any_key ((any_key any_value) _ ...)) any_value]
  [(bound-to any_key (_ any_entry ...)) (bound-to any_key (any_entry ...))]
  [(bound-to _ ()) #f])

(define-metafunction PCF
  [(extend any_table) any_table]
  [(extend (any_1 ... (any_key _) any_2 ...) (any_key any_value) any_more ...)
   (extend (any_1 ... (any_key any_value) any_2 ...) any_more ...)]
  [(extend (any_entry ...) any_new any_more ...) (extend (any_new any_entry ...) any_more ...)])

;; The result is #f if the operands are not what the operation takes.
(define-metafunction PCF
  [(operate add1 n) ,(+ (term n) 1)]
  [(operate sub1 n) ,(max 0 (- (term n) 1))]
  [(operate + n_1 n_2) ,(+ (term n_1) (term n_2))]
  [(operate * n_1 n_2) ,(* (term n_1) (term n_2))]
  [(operate _ ...) #f])

(define-judgment-form PCF
  #:mode (types I I O)
  #:contract (types Γ e τ)

  [------------------ "number"
   (types Γ n num)]

  [------------------------------ "unary"
   (types Γ unary (num -> num))]

  [----------------------------------- "binary"
   (types Γ binary (num num -> num))]

  [(where τ (bound-to x Γ))
   ------------------------ "variable"
   (types Γ x τ)]

  [(where (x_!_distinct ...) (x ...))
   (types (extend Γ (x τ) ...) e τ_result)
   -------------------------------------------------- "function"
   (types Γ (λ ([x : τ] ...) e) (τ ... -> τ_result))]

  [(types (extend Γ (x τ)) lam τ)
   ------------------------------ "recursion"
   (types Γ (μ (x : τ) lam) τ)]

  [(types Γ e_f (τ ..._arity -> τ_result))
   (types Γ e τ) ...
   --------------------------------------- "application"
   (types Γ (e_f e ..._arity) τ_result)]

  [(types Γ e_test num) (types Γ e_zero τ) (types Γ e_else τ)
   ---------------------------------------------------------- "conditional"
   (types Γ (if0 e_test e_zero e_else) τ)])
