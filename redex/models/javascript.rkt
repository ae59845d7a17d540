#lang racket
;; A core of JavaScript, by the recipe of recipe/machine.rkt: functions with this,
;; prototypes, and properties that are named and added as the program runs. The
;; question is whether it can call something that is not a function.
(require redex/reduction-semantics "recipe/machine.rkt" "recipe/strict.rkt")

(define-extended-language JS Strict
  (e ::= .... string undefined (function x e))
  ;; ((object key) PROTOTYPE VALUE) is a literal with one property, and
  ;; (call FUNCTION THIS ARGUMENT) has its receiver spelt out.
  (operator ::= (object string) get set! call +)
  ;; Only the abstract machine has Unlisted: any string that is not in the program.
  (key ::= string Unlisted)
  (v ::= key undefined (Closure x e ρ) (Object a string))
  (control ::= .... (Not-a-function v)))

;; An object's prototype is at its address, and each property at (ADDRESS KEY).
(define rules
  (extend-reduction-relation strict-rules JS
    (--> ((Eval v ρ k) σ t) ((Return v k)) "constant")
    (--> ((Eval (function x e) ρ k) σ t) ((Return (Closure x e ρ) k)) "close")
    (--> ((Apply call ((Closure x e ρ) v_this v) k) σ t)
         ((Eval e (bind (bind ρ this a_this) x a) k) (a_this v_this) (a v))
         (where (a_this a) ((At (this x) t) (At x t)))
         "call")
    (--> ((Apply call (v _ _) k) σ t)
         ((Not-a-function v))
         (side-condition (not (redex-match? JS (Closure _ _ _) (term v))))
         "bad-call")
    (--> ((Apply + (string_1 string_2) k) σ t)
         ((Return ,(string-append (term string_1) (term string_2)) k))
         "concatenate")
    (--> ((Apply (object string) (v_prototype v) k) σ t)
         ((Return (Object a string) k) (a v_prototype) ((a string) v))
         (where a (At string t))
         "object")
    (--> ((Apply set! ((Object a _) key v) k) σ t) ((Return v k) ((a key) v)) "set")
    (--> ((Apply get ((Object a _) key) k) σ t)
         ((Return v k))
         (where (_ ... v _ ...) (at σ (a key)))
         "own")
    (--> ((Apply get ((Object a _) key) k) σ t)
         ((Apply get (v key) k))
         (where () (at σ (a key)))
         (where (_ ... v _ ...) (at σ a))
         "inherit")
    (--> ((Apply get (undefined key) k) σ t) ((Return undefined k)) "missing")))

(define with-unlisted-strings
  (extend-reduction-relation rules JS
    (--> ((Apply + (name any_operands (key_1 key_2)) k) σ t)
         ((Return key k))
         (where (_ ... Unlisted _ ...) any_operands)
         (where ((_ ... key _ ...)) (at σ keys))
         "concatenate-unlisted")))

;; An address stands for many objects, and only the property of its literal is surely in all.
(define abstract-rules
  (extend-reduction-relation with-unlisted-strings JS
    (--> ((Apply get ((Object a key_!_1) (name key key_!_1)) k) σ t)
         ((Apply get (v key) k))
         (where (_ ... v _ ...) (at σ a))
         "inherit")))

(define (analyse-script abstract-rules script)
  (define listed (remove-duplicates (filter string? (flatten script))))
  (define (forget-strings part)
    (cond [(list? part) (map forget-strings part)]
          [(and (string? part) (not (member part listed))) 'Unlisted]
          [else part]))
  (analyse abstract-rules (start script `(keys (Unlisted ,@listed))) (compose forget-strings forget-times)))

(define (bad-calls script)
  (filter (redex-match? JS (Not-a-function v)) (analysis-controls (analyse-script abstract-rules script))))

(module+ test
  ;; A dog inherits a method that returns its own name.
  (define (asking-for method)
    (term (call (function dog (call (get dog ,method) dog undefined))
                undefined
                ((object "name") ((object "speak") undefined (function unused (get this "name"))) "Rex"))))
  (test-equal (final-control (run rules (start (asking-for '(+ "sp" "eak"))) #:limit 100)) '(Return "Rex" Halt))
  (test-equal (bad-calls (asking-for '(+ "sp" "eak"))) '())
  (test-equal (final-control (run rules (start (asking-for "spaek")) #:limit 100)) '(Not-a-function undefined))
  (test-equal (bad-calls (asking-for "spaek")) '((Not-a-function undefined)))

  (define-extended-language Sample JS
    (property ::= "p" "pq" (+ "p" "q") (+ "q" (+ "p" "q")))
    (holder ::= this y)
    (e ::= holder property (function y holder) (get holder property) ((object "pq") holder e) (call e holder e))
    (trial ::= ((set! holder property e) (get holder property))))
  (define ((covered-by abstract-rules) trial)
    (define script
      (term (call (function y (call (function unused ,(second trial)) this ,(first trial)))
                  ((object "own") ((object "p") undefined "inherited") "mine")
                  ((object "own") undefined "mine"))))
    (covers? (analyse-script abstract-rules script) (run rules (start script) #:limit 100)))
  (test-equal (has-counterexample? Sample trial (covered-by abstract-rules) 2 25) #f)

  ;; The fault: as in the concrete machine, a property that some object has hides the prototype's.
  (test-equal (has-counterexample? Sample trial (covered-by with-unlisted-strings) 2 2000) #t)

  (test-results))
