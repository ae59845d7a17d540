#lang racket
;; A language with stack inspection, by the recipe of recipe/machine.rkt. The
;; question is about security: can a check of a permission ever refuse?
(require redex/reduction-semantics "recipe/machine.rkt" "recipe/strict.rkt")

(define-extended-language Secure Strict
  ;; (as (p ...) e) is code that has only these permissions, and (grant p e)
  ;; vouches for its callers. (check p e) goes on only if p is enabled.
  (e ::= .... (λ x e) (mark e) (check p e))
  (mark ::= (as p ...) (grant p))
  (operator ::= call mark)
  (p ::= read write)
  (control ::= .... (Refused p)))

;; Inspection walks down the stack until some frame decides, and the bottom
;; allows all. In an abstract store the stack forks, and may have cycles.
(define (verdicts permission stack frames-at)
  (define (below frame)
    (match frame
      [`(Awaits (as . ,held) ,_ ,_ ,_ ,rest) (if (memq permission held) rest 'refuse)]
      [`(Awaits (grant ,granted) ,_ ,_ ,_ ,rest) (if (eq? permission granted) 'allow rest)]
      [_ (last frame)]))
  (reachable (list stack) (λ (top) (if (eq? top 'Halt) '(allow) (map below (frames-at top))))))

(define (machine frames-at)
  (extend-reduction-relation strict-rules Secure
    (--> ((Eval (λ x e) ρ k) σ t)
         ((Return (Closure x e ρ) k))
         "close")
    (--> ((Apply call ((Closure x e ρ) v) k) σ t)
         ((Eval e (bind ρ x (At x t)) k) ((At x t) v))
         "call")
    (--> ((Apply mark (v) k) σ t)
         ((Return v k))
         "unmark")
    (--> ((Eval (check p e) ρ k) σ t)
         (control)
         (where (_ ... any_verdict _ ...) ,(verdicts (term p) (term k) (curry frames-at (term σ))))
         (where (_ ... (any_verdict control) _ ...) ((allow (Eval e ρ k)) (refuse (Refused p))))
         "check")))

(define rules (machine contents))

(define (may-refuse program)
  (filter (redex-match? Secure (Refused p)) (analysis-controls (analyse rules (start program)))))

(module+ test
  ;; An applet that may only read is given a way to write a file.
  (define (applet-with tool)
    (term (call (λ tool ((as read) (call tool (λ text text)))) ,tool)))
  (define write-file '(λ file ((as read write) (check write file))))
  (define write-log (term (λ line ((grant write) (call ,write-file line)))))

  (test-equal (final-control (run rules (start (applet-with write-file)))) '(Refused write))
  (test-equal (may-refuse (applet-with write-file)) '((Refused write)))
  (test-match Secure (Return (Closure text text _) Halt) (final-control (run rules (start (applet-with write-log)))))
  (test-equal (may-refuse (applet-with write-log)) '())

  (define-extended-language Sample Secure
    (x ::= f y)
    (e ::= x (λ x e) (call f e) (call e e) (mark e) (check p e)))
  (define ((covered-by abstract-rules) bodies)
    (match-define (list function body) bodies)
    (define program
      (term (call (λ f (call (λ y ((as read) ,body)) (call f f)))
                  (λ y (call (λ f f) (check write ,function))))))
    (covers? (analyse abstract-rules (start program)) (run rules (start program))))
  (test-equal (has-counterexample? Sample (e_1 e_2) (covered-by rules) 2 25) #f)

  ;; The fault: inspection follows only the oldest of the frames that share an address.
  (define follows-one
    (machine (λ (store address) (match (contents store address) [(list _ ... oldest) (list oldest)] ['() '()]))))
  (test-equal (has-counterexample? Sample (e_1 e_2) (covered-by follows-one) 2 2000) #t)

  (test-results))
