#lang racket
;; The concrete semantics: one step from each state that is not final.
(require redex/reduction-semantics "grammar.rkt" "tables.rkt" "primitives.rkt")
(provide concrete inject evaluate lookup entry at-least)

(define-metafunction CPS
  inject : program -> state
  [(inject (Program ((address exp) ...) procedure))
   ((Apply (Closure procedure () t) ((Halt)) Outside t) () ((address v) ...))
   (where t (0 Outside))
   (where ((v ...) ()) (evaluate (exp ...) () t () ()))])

;; The clock moves on, in the procedure that a label has entered.
(define-metafunction CPS
  [(tick (natural _) label) (,(+ (term natural) 1) label)])

;; The label that names a call in the callee's time. All calls into the library,
;; and out of it, have one name: an analysis may tell them apart as it likes.
(define-metafunction CPS
  [(entry (Library _) _) Outside]
  [(entry _ (Closure (P ((Library _) _ ...) _ ...) _ _)) Outside]
  [(entry label _) label])

(define-metafunction CPS
  lookup : x β ve -> v
  [(lookup x β ve) (fetch (x (fetch x β)) ve)])

;; Operands go from left to right. They thread the store, as a trivial call may allocate.
(define-metafunction CPS
  evaluate : (exp ...) β t ve σ -> ((v ...) σ) or Open
  [(evaluate () _ _ _ σ) (() σ)]
  [(evaluate (exp exp_more ...) β t ve σ)
   (prepend v (evaluate (exp_more ...) β t ve σ_1))
   (where (Value v σ_1) (value-of exp β t ve σ))]
  [(evaluate (exp _ ...) β t ve σ) Open (where Open (value-of exp β t ve σ))])

(define-metafunction CPS
  [(prepend v ((v_more ...) σ)) ((v v_more ...) σ)]
  [(prepend _ Open) Open])

(define-metafunction CPS
  [(value-of x β _ ve σ) (Value (lookup x β ve) σ)]
  [(value-of (Quote v) _ _ _ σ) (Value v σ)]
  [(value-of (Global x) _ _ _ σ) (Value (fetch (Global x) σ) σ)]
  [(value-of lam β t _ σ) (Value (Closure lam β t) σ)]
  [(value-of (Trivial label prim exp ...) β t ve σ)
   (δ prim (v ...) label t σ_1)
   (where ((v ...) σ_1) (evaluate (exp ...) β t ve σ))]
  [(value-of (Trivial _ ...) _ _ _ _) Open])

;; The values that a call or a return passes, or #f if what it spreads is no list.
(define-metafunction CPS
  [(passed Each (v ...) _) (v ...)]
  [(passed Spread (v ... v_list) σ) (v ... v_more ...) (where (v_more ...) (list-elements v_list σ))]
  [(passed Spread _ _) #f])

;; A continuation or a jump goes on in the procedure that made it.
(define-metafunction CPS
  [(resume (name v_k (Closure (_ (label _ ...)) _ (_ label_entry))) (v ...) t)
   (Apply v_k (v ...) label (tick t label_entry))]
  [(resume (Halt) (v ...) t) (Apply (Halt) (v ...) Outside (tick t Outside))])

(define-metafunction CPS
  [(at-least (any_1 ...) (any_2 ...)) ,(>= (length (term (any_1 ...))) (length (term (any_2 ...))))])

(define-metafunction CPS
  [(select-clause (_) _) #f]
  [(select-clause (_ (name clause (_ (x ..._n) _ _)) _ ...) (v ..._n)) clause]
  [(select-clause (_ (name clause (_ (x ...) surplus _)) _ ...) (v ...))
   clause
   (where #f (in surplus (Exact)))
   (where #t (at-least (v ...) (x ...)))]
  [(select-clause (any_kind _ clause ...) (v ...)) (select-clause (any_kind clause ...) (v ...))])

;; Pairs a clause's parameters with their values. A rest list goes at the location.
(define-metafunction CPS
  [(parameters (x ..._n) (Rest x_rest) (v ..._n v_surplus ...) location σ)
   (((x v) ... (x_rest v_rest)) σ_1)
   (where (Value v_rest σ_1) (make-list-at location (v_surplus ...) σ))]
  [(parameters (x ..._n) _ (v ..._n _ ...) _ σ) (((x v) ...) σ)])

(define-metafunction CPS
  [(count-check (Closure continuation _ _)) Values]
  [(count-check _) Callee])

(define concrete
  (reduction-relation
   CPS
   #:domain state

   (--> ((Eval (label (Call passing) exp ...) β t) ve σ)
        ((Apply v_f (v_k v_passed ...) label (tick t (entry label v_f))) ve σ_1)
        (where ((v_k v_f v ...) σ_1) (evaluate (exp ...) β t ve σ))
        (where (v_passed ...) (passed passing (v ...) σ_1))
        "call")
   (--> ((Eval (label (Return passing) exp ...) β t) ve σ)
        ((resume v_k (v_passed ...) t) ve σ_1)
        (where ((v_k v ...) σ_1) (evaluate (exp ...) β t ve σ))
        (where (v_passed ...) (passed passing (v ...) σ_1))
        "return")
   (--> ((Eval (label (_ Spread) exp ...) β t) ve σ)
        ((Fail label Spread t) ve σ_1)
        (where ((v ...) σ_1) (evaluate (exp ...) β t ve σ))
        (where #f (passed Spread (v ...) σ_1))
        "spread-fails")

   (--> ((Eval (label Test exp ...) β t) ve σ)
        ((resume v_then () t) ve σ_1)
        (where ((v_then _ v) σ_1) (evaluate (exp ...) β t ve σ))
        (where #f (in v ((Bool #f))))
        "test-true")
   (--> ((Eval (label Test exp ...) β t) ve σ)
        ((resume v_else () t) ve σ_1)
        (where ((_ v_else (Bool #f)) σ_1) (evaluate (exp ...) β t ve σ))
        "test-false")

   (--> ((Eval (label (Primitive prim) exp ...) β t) ve σ)
        ((resume v_k (v_result) t) ve σ_2)
        (where ((v_k v ...) σ_1) (evaluate (exp ...) β t ve σ))
        (where (Value v_result σ_2) (δ prim (v ...) label t σ_1))
        "primitive")
   (--> ((Eval (label (Primitive prim) exp ...) β t) ve σ)
        ((Fail label check t) ve σ_1)
        (where ((_ v ...) σ_1) (evaluate (exp ...) β t ve σ))
        (where (Failure check) (δ prim (v ...) label t σ_1))
        "primitive-fails")
   ;; The ending is Stop or Open.
   (--> ((Eval (label (Primitive prim) exp ...) β t) ve σ)
        ((variable_ending label) ve σ_1)
        (where ((_ v ...) σ_1) (evaluate (exp ...) β t ve σ))
        (where variable_ending (δ prim (v ...) label t σ_1))
        "primitive-ends")
   (--> ((Eval (label _ exp ...) β t) ve σ)
        ((Open label) ve σ)
        (where Open (evaluate (exp ...) β t ve σ))
        "operand-is-open")

   (--> ((Eval (label (GlobalRef x) continuation) β t) ve σ)
        ((resume (Closure continuation β t) (v) t) ve σ)
        (where v (fetch (Global x) σ))
        (where #f (in v ((Unbound))))
        "global-ref")
   (--> ((Eval (label (GlobalRef x) _) β t) ve σ)
        ((Fail label Bound t) ve σ)
        (where (Unbound) (fetch (Global x) σ))
        "global-is-unbound")
   (--> ((Eval (label (GlobalSet x) exp ...) β t) ve σ)
        ((resume v_k () t) ve (put (Global x) v σ_1))
        (where ((v_k v) σ_1) (evaluate (exp ...) β t ve σ))
        "global-set")

   (--> ((Eval (label Letrec ((x lam) ...) call) (any_β ...) (name t (_ label_entry))) (any_ve ...) σ)
        ((Eval call β t_1) (((x t_1) (Closure lam β t)) ... any_ve ...) σ)
        (where t_1 (tick t label_entry))
        (where β ((x t_1) ... any_β ...))
        "letrec")

   (--> ((Apply (Closure lam (any_β ...) _) (v ...) label t) (any_ve ...) σ)
        ((Eval call ((x_bound t) ... any_β ...) t) (((x_bound t) v_bound) ... any_ve ...) σ_1)
        (where (_ (x ...) surplus call) (select-clause lam (v ...)))
        (where (((x_bound v_bound) ...) σ_1) (parameters (x ...) surplus (v ...) (label 0 t) σ))
        "apply")
   (--> ((Apply (name v_f (Closure lam _ _)) (v ...) label t) ve σ)
        ((Fail label (count-check v_f) t) ve σ)
        (where #f (select-clause lam (v ...)))
        "wrong-count")
   (--> ((Apply (variable_tag _ ...) _ label t) ve σ)
        ((Fail label Callee t) ve σ)
        (where #f (in variable_tag (Closure Halt)))
        "not-a-procedure")

   ;; A failed check raises an error, if the program has a procedure to take it.
   (--> ((Fail _ _ (name t (natural _))) ve σ)
        ((Apply v_handler ((Halt) (Error natural)) Outside (tick t Outside)) ve σ)
        (where v_handler (fetch (Global on-error) σ))
        "raise")))
