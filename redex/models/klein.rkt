#lang racket
;; The small language with which Klein shows random testing at work, in sections
;; 2 and 3 of "Experience with Randomized Testing in Programming Language
;; Metatheory". Every expression should be a value or take exactly one step.
;; `semantics` builds the reduction relation with any of his first draft's faults.
(require redex/reduction-semantics)
(provide (all-defined-out))

(define-language Core
  (e ::= v x (e e ...) (if0 e e e))
  (v ::= n + (λ (x ...) e))
  (n ::= number)
  (x ::= variable-not-otherwise-mentioned)
  (E ::= hole (if0 E e e) (v ... E e ...))
  #:binding-forms
  (λ (x ...) e #:refers-to (shadow x ...)))

(define-syntax-rule (rule . parts) (reduction-relation Core (--> . parts)))

;; Each entry is a fault's name, the rule that has it (#f if the fault is that
;; there is none), and the corrected rule.
(define repairs
  (list
   (list 'free-variable
         #f
         (rule (in-hole E x) (wrong "free") "free"))
   (list 'binary-sum
         (rule (in-hole E (+ n_1 n_2)) (in-hole E ,(+ (term n_1) (term n_2))) "sum")
         (rule (in-hole E (+ n ...)) (in-hole E ,(apply + (term (n ...)))) "sum"))
   (list 'unpaired-arguments
         (rule (in-hole E ((λ (x ...) e) v ...)) (in-hole E (substitute e (x v) ...)) "call")
         (rule (in-hole E ((λ (x ..._k) e) v ..._k)) (in-hole E (substitute e (x v) ...)) "call"))
   (list 'zero-takes-both-branches
         (rule (in-hole E (if0 v e_then e_else)) (in-hole E e_else) "else")
         (rule (in-hole E (if0 v e_then e_else)) (in-hole E e_else)
               (side-condition (not (eqv? 0 (term v))))
               "else"))
   (list 'no-count-error
         #f
         (rule (in-hole E ((λ (x ..._!_k) e) v ..._!_k)) (wrong "count") "count"))
   (list 'no-operand-error
         #f
         (rule (in-hole E (+ v ...)) (wrong "operand")
               (side-condition (not (andmap number? (term (v ...)))))
               "operand"))
   (list 'no-operator-error
         #f
         (rule (in-hole E (n v ...)) (wrong "operator") "operator"))))

(define faults (map first repairs))

(define (semantics present)
  (for/fold ([relation (rule (in-hole E (if0 0 e_then e_else)) (in-hole E e_then) "then")])
            ([repair repairs])
    (define chosen (if (memq (first repair) present) (second repair) (third repair)))
    (if chosen (union-reduction-relations relation chosen) relation)))

(define draft (semantics faults))
(define corrected (semantics '()))

(define (decided? relation t)
  (or (redex-match? Core v t)
      (= 1 (length (apply-reduction-relation relation t)))))

(module+ test
  (test-->> corrected (term (+ (if0 0 1 2) (if0 2 1 0))) 1)
  (test-->> corrected (term ((λ (f) (f 1 2 3)) +)) 6)
  (test-->> corrected (term ((λ (a b) a) 1)) (term (wrong "count")))
  (test-equal (decided? draft (term (if0 0 1 2))) #f)
  (redex-check Core e (decided? corrected (term e)) #:attempts 300)
  (check-reduction-relation corrected (λ (t) (decided? corrected t)) #:attempts 20)
  (test-results))
