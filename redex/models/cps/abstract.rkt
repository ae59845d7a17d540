#lang racket
;; The abstract semantics: finitely many states, each with any number of steps.
;; A rule abstracts the concrete rule of the same name.
(require redex/reduction-semantics "grammar.rkt" "tables.rkt" "abstraction.rkt" "abstract-primitives.rkt"
         (only-in "concrete.rkt" inject entry at-least))
(provide abstract inject^)

(define-metafunction CPS^
  inject^ : depth program -> state^
  [(inject^ depth program)
   ((Apply (α depth v_main) (((Halt))) () Outside (α-time depth t))
    ()
    (join () ((α-address depth address) ((α depth v))) ...))
   (where ((Apply v_main _ _ t) () ((address v) ...)) (inject program))])

(define-metafunction CPS^
  [(tick^ () _) ()]
  [(tick^ (_) label) (label)])

(define-metafunction CPS^
  evaluate^ : (exp ...) β^ t^ ve^ σ^ -> ((D ...) σ^)
  [(evaluate^ () _ _ _ σ^) (() σ^)]
  [(evaluate^ (exp exp_more ...) β^ t^ ve^ σ^)
   ((D D_more ...) σ^_2)
   (where (D σ^_1) (value-of^ exp β^ t^ ve^ σ^))
   (where ((D_more ...) σ^_2) (evaluate^ (exp_more ...) β^ t^ ve^ σ^_1))])

(define-metafunction CPS^
  [(value-of^ x β^ _ ve^ σ^) ((fetch-set (x (fetch x β^)) ve^) σ^)]
  [(value-of^ (Quote v) _ t^ _ σ^) (((α ,(length (term t^)) v)) σ^)]
  [(value-of^ (Global x) _ _ _ σ^) ((except Unbound (fetch-set (Global x) σ^)) σ^)]
  [(value-of^ lam β^ t^ _ σ^) (((Closure lam β^ t^)) σ^)]
  [(value-of^ (Trivial label prim exp ...) β^ t^ ve^ σ^)
   (δ^ prim (D ...) (label t^) σ^_1)
   (where ((D ...) σ^_1) (evaluate^ (exp ...) β^ t^ ve^ σ^))])

;; The fixed values that a call or a return passes, and the set of any further
;; ones; or #f if what it spreads cannot be a list.
(define-metafunction CPS^
  [(passed^ Each (D ...) _) ((D ...) ())]
  [(passed^ Spread (D ... D_list) σ^) ((D ...) (list-elements^ D_list σ^)) (where D+ (only List D_list))]
  [(passed^ Spread _ _) #f])

(define-metafunction CPS^
  [(resume^ (name v^ (Closure (_ (label _ ...)) _ t^_entry)) (D ...) D_more _) (Apply v^ (D ...) D_more label t^_entry)]
  [(resume^ (Halt) (D ...) D_more t^) (Apply (Halt) (D ...) D_more Outside (tick^ t^ Outside))])

;; Whether a clause takes every count of the arguments, some, or none.
(define-metafunction CPS^
  [(fit (_ (x ..._n) _ _) (D ..._n) ()) Always]
  [(fit (_ (x ...) surplus _) (D ...) _)
   Always
   (where #f (in surplus (Exact)))
   (where #t (at-least (D ...) (x ...)))]
  [(fit (_ (x ...) _ _) (D ...) D+) Sometimes (where #t (at-least (x ...) (D ...)))]
  [(fit _ _ _) Never])

;; The clauses that may be chosen, and then None if all may decline.
(define-metafunction CPS^
  [(select-clauses () _ _) (None)]
  [(select-clauses (clause _ ...) (D ...) D_more) (clause) (where Always (fit clause (D ...) D_more))]
  [(select-clauses (clause clause_next ...) (D ...) D_more)
   (clause any ...)
   (where Sometimes (fit clause (D ...) D_more))
   (where (any ...) (select-clauses (clause_next ...) (D ...) D_more))]
  [(select-clauses (_ clause_next ...) (D ...) D_more) (select-clauses (clause_next ...) (D ...) D_more)])

(define-metafunction CPS^
  [(parameters^ (x ..._n) (Rest x_rest) (D ..._n D_surplus ...) D_more location^ σ^)
   (((x D) ... (x_rest D_rest)) σ^_1)
   (where (D_rest σ^_1) (make-list-at^ location^ (D_surplus ...) D_more σ^))]
  [(parameters^ (x ..._n) _ (D ..._n _ ...) _ _ σ^) (((x D) ...) σ^)]
  [(parameters^ (x ...) surplus (D ...) D_more location^ σ^)
   (parameters^ (x ...) surplus (D ... D_more) D_more location^ σ^)])

(define abstract
  (reduction-relation
   CPS^
   #:domain state^

   (--> ((Eval (label (Call passing) exp ...) β^ t^) ve^ σ^)
        ((Apply v^_f (D+_k D_passed ...) D_more label (tick^ t^ (entry label v^_f))) ve^ σ^_1)
        (where ((D+_k (_ ... v^_f _ ...) D+ ...) σ^_1) (evaluate^ (exp ...) β^ t^ ve^ σ^))
        (where ((D_passed ...) D_more) (passed^ passing (D+ ...) σ^_1))
        "call")
   (--> ((Eval (label (Return passing) exp ...) β^ t^) ve^ σ^)
        ((resume^ v^_k (D_passed ...) D_more t^) ve^ σ^_1)
        (where (((_ ... v^_k _ ...) D+ ...) σ^_1) (evaluate^ (exp ...) β^ t^ ve^ σ^))
        (where ((D_passed ...) D_more) (passed^ passing (D+ ...) σ^_1))
        "return")
   (--> ((Eval (label (_ Spread) exp ...) β^ t^) ve^ σ^)
        ((Fail label t^) ve^ σ^_1)
        (where ((D+ ... D_list) σ^_1) (evaluate^ (exp ...) β^ t^ ve^ σ^))
        (where D+_doubtful (except Null D_list))
        "spread-fails")

   ;; A test takes only the branches that its value allows.
   (--> ((Eval (label Test exp ...) β^ t^) ve^ σ^)
        ((resume^ v^_then () () t^) ve^ σ^_1)
        (where (((v^_then) _ D) σ^_1) (evaluate^ (exp ...) β^ t^ ve^ σ^))
        (where D+ (except False D))
        "test-true")
   (--> ((Eval (label Test exp ...) β^ t^) ve^ σ^)
        ((resume^ v^_else () () t^) ve^ σ^_1)
        (where ((_ (v^_else) D) σ^_1) (evaluate^ (exp ...) β^ t^ ve^ σ^))
        (where D+ (only False D))
        "test-false")

   ;; The continuation gets the store as the primitive leaves it.
   (--> ((Eval (label (Primitive prim) exp ...) β^ t^) ve^ σ^)
        ((resume^ v^_k (D+_result) () t^) ve^ σ^_2)
        (where (((v^_k) D+ ...) σ^_1) (evaluate^ (exp ...) β^ t^ ve^ σ^))
        (where (D+_result σ^_2) (δ^ prim (D+ ...) (label t^) σ^_1))
        "primitive")
   (--> ((Eval (label (Primitive prim) exp ...) β^ t^) ve^ σ^)
        ((Fail label t^) ve^ σ^_1)
        (where ((_ D+ ...) σ^_1) (evaluate^ (exp ...) β^ t^ ve^ σ^))
        (where #t (may-fail prim D+ ...))
        "primitive-fails")
   (--> ((Eval (label (Primitive prim) exp ...) β^ t^) ve^ σ^)
        ((Stop label) ve^ σ^_1)
        (where #t (in prim (%abort %exit)))
        (where ((D+ ...) σ^_1) (evaluate^ (exp ...) β^ t^ ve^ σ^))
        "primitive-ends")

   (--> ((Eval (label (GlobalRef x) continuation) β^ t^) ve^ σ^)
        ((resume^ (Closure continuation β^ t^) (D+) () t^) ve^ σ^)
        (where (D+ _) (value-of^ (Global x) β^ t^ ve^ σ^))
        "global-ref")
   (--> ((Eval (label (GlobalRef x) _) β^ t^) ve^ σ^)
        ((Fail label t^) ve^ σ^)
        (where #t (in (Unbound) (fetch-set (Global x) σ^)))
        "global-is-unbound")
   (--> ((Eval (label (GlobalSet x) exp ...) β^ t^) ve^ σ^)
        ((resume^ v^_k () () t^) ve^ (join σ^_1 ((Global x) D+)))
        (where (((v^_k) D+) σ^_1) (evaluate^ (exp ...) β^ t^ ve^ σ^))
        "global-set")

   (--> ((Eval (label Letrec ((x lam) ...) call) (any_β ...) t^) ve^ σ^)
        ((Eval call β^ t^) (join ve^ ((x t^) ((Closure lam β^ t^))) ...) σ^)
        (where β^ ((x t^) ... any_β ...))
        "letrec")

   (--> ((Apply (Closure (_ clause ...) (any_β ...) _) (D ...) D_more label t^) ve^ σ^)
        ((Eval call ((x_bound t^) ... any_β ...) t^) (join ve^ ((x_bound t^) D_bound) ...) σ^_1)
        (where (_ ... (_ (x ...) surplus call) _ ...) (select-clauses (clause ...) (D ...) D_more))
        (where (((x_bound D_bound) ...) σ^_1) (parameters^ (x ...) surplus (D ...) D_more (label t^) σ^))
        "apply")
   (--> ((Apply (Closure (_ clause ...) _ _) (D ...) D_more label t^) ve^ σ^)
        ((Fail label t^) ve^ σ^)
        (where (_ ... None) (select-clauses (clause ...) (D ...) D_more))
        "wrong-count")
   (--> ((Apply (variable_tag _ ...) _ _ label t^) ve^ σ^)
        ((Fail label t^) ve^ σ^)
        (where #f (in variable_tag (Closure Halt)))
        "not-a-procedure")

   (--> ((Fail _ t^) ve^ σ^)
        ((Apply v^_handler (((Halt)) ((Error))) () Outside (tick^ t^ Outside)) ve^ σ^)
        (where (_ ... v^_handler _ ...) (fetch-set (Global on-error) σ^))
        "raise")))
