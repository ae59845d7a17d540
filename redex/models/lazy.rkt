#lang racket
;; A lazy language, by the recipe of recipe/machine.rkt. The question is about
;; space: can suspended computations pile up, each holding on to the one before?
(require redex/reduction-semantics "recipe/machine.rkt")

(define-extended-language Lazy Machine
  (e ::= x (λ x e) (e e))
  (v ::= (Closure x e ρ))
  (control ::= (Eval e ρ k) (Return v k))
  (content ::= v (Thunk e ρ) (Argument a k) (Update a k)))

;; A thunk or a closure holds only the variables that its code mentions.
(define-metafunction Lazy
  [(needed ρ e) ,(filter (λ (entry) (memq (first entry) (flatten (term e)))) (term ρ))])

(define rules
  (reduction-relation Lazy
    (--> ((Eval (λ x e) ρ k) σ t)
         ((Return (Closure x e (needed ρ e)) k))
         "close")
    (--> ((Eval (e x) ρ k) σ t)
         ((Eval e ρ a_call) (a_call (Argument a k)))
         (where a (lookup ρ x))
         (where a_call (At (call e x) t))
         "share")
    (--> ((Eval (e (name e_operand (_ _ ...))) ρ k) σ t)
         ((Eval e ρ a_call) (a_call (Argument a k)) (a (Thunk e_operand (needed ρ e_operand))))
         (where (a a_call) ((At (thunk e_operand) t) (At (call e e_operand) t)))
         "delay")
    (--> ((Return (Closure x e ρ) a_call) σ t)
         ((Eval e (bind ρ x a) k))
         (where (_ ... (Argument a k) _ ...) (at σ a_call))
         "call")
    (--> ((Eval x ρ k) σ t)
         ((Return v k))
         (where (_ ... v _ ...) (at σ (lookup ρ x)))
         "reuse")
    (--> ((Eval x ρ k) σ t)
         ((Eval e ρ_thunk a_update) (a_update (Update a k)))
         (where a (lookup ρ x))
         (where (_ ... (Thunk e ρ_thunk) _ ...) (at σ a))
         (where a_update (At (update e) t))
         "force")
    (--> ((Return v a_update) σ t)
         ((Return v k) (a v))
         (where (_ ... (Update a k) _ ...) (at σ a_update))
         "update")))

(define (start program) (term ((Eval ,program () Halt))))

;; The operands whose thunks may hold earlier thunks of themselves. If there is
;; none, no chain of thunks is longer than the program.
(define (may-pile-up program)
  (define store (analysis-store (analyse rules (start program))))
  (define (held-by address)
    (append-map (match-lambda [(list 'Thunk _ held) (map second held)] [_ '()])
                (contents store address)))
  (for/list ([address (map first store)]
             #:when (member address (reachable (held-by address) held-by)))
    (second (second address))))

(module+ test
  ;; Both loop for ever, and neither looks at its accumulator.
  (define (looping next)
    (term ((λ loop ((loop loop) (λ y y))) (λ self (λ total ((self self) ,next))))))
  (test-equal (may-pile-up (looping '((λ y y) total))) '(((λ y y) total)))
  (test-equal (may-pile-up (looping '((λ y y) self))) '())

  ;; An operand is evaluated at most once, and only if it is needed.
  (define (updates program)
    (count (redex-match? Lazy (_ (a v))) (run rules (start program))))
  (test-equal (updates '((λ f (f f)) ((λ y y) (λ z z)))) 2)
  (test-equal (updates '((λ f (λ z z)) ((λ y (y y)) (λ y (y y))))) 0)

  (define-extended-language Sample Lazy (x ::= f y) (e ::= x (λ x e) (e e) (e e_again)))
  (define ((covered-by abstract-rules) body)
    (define program (term (((λ f (λ y (f (f ,body)))) (λ z (z (λ w z)))) (λ z z))))
    (covers? (analyse abstract-rules (start program)) (run rules (start program))))
  (test-equal (has-counterexample? Sample e (covered-by rules) 2 25) #f)

  ;; The fault: an address that has a value is taken to need no more forcing,
  ;; though it stands for many thunks.
  (define forces-once
    (extend-reduction-relation rules Lazy
      (--> ((Eval x ρ k) σ t)
           ((Eval e ρ_thunk a_update) (a_update (Update a k)))
           (where a (lookup ρ x))
           (where ((Thunk _ _) ...) (at σ a))
           (where (_ ... (Thunk e ρ_thunk) _ ...) (at σ a))
           (where a_update (At (update e) t))
           "force")))
  (test-equal (has-counterexample? Sample e (covered-by forces-once) 2 2000) #t)

  (test-results))
