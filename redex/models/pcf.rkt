#lang racket
;; PCF, from its types to an abstract machine, by the steps of Van Horn's "An
;; Introduction to Redex with Abstracting Abstract Machines". The parts are in
;; the folder pcf. The tests are the results that the tutorial states, by section.
(require redex/reduction-semantics
         "pcf/language.rkt" "pcf/reduction.rkt" "pcf/closures.rkt" "pcf/heap.rkt" "pcf/soundness.rkt")

(define-metafunction PCF
  [(factorial e_base e_operand)
   ((μ (f : (num -> num)) (λ ([i : num]) (if0 i e_base (* i (f (sub1 i)))))) e_operand)])

(define-term five! (factorial 1 5))
(define-term forever ((μ (again : (num -> num)) (λ ([i : num]) (again i))) 0))
(define-term identity (λ ([y : num]) y))

;; The first states of the machines.
(define (on-stack e) (term ((Eval ,e ()) Done)))
(define (on-heap e) (term (,(on-stack e) ())))

(module+ test
  (define (types-of e) (judgment-holds (types () ,e τ) τ))

  (define (endings machine e) (final-work machine (on-heap e)))

  ;; 3.1: typing
  (test-equal (redex-match? PCF e (term five!)) #t)
  (test-equal (types-of (term identity)) '((num -> num)))
  (test-equal (types-of (term five!)) '(num))
  (test-equal (types-of (term (λ ([y : num] [y : num]) y))) '())
  (test-equal (types-of (term (+ 1))) '())

  ;; 3.2: the axioms apply at the top only, and their closure anywhere
  (test--> axioms (term (add1 5)) 6)
  (test--> axioms (term (identity (add1 5))) (term (add1 5)))
  (test--> axioms (term (sub1 (identity (add1 5)))))
  (test-->> axioms (term (identity (add1 5))) 6)
  (test-->> anywhere (term (sub1 (identity (add1 5)))) 5)
  (test-->> by-name (term (((λ ([y : num]) (λ ([z : num]) y)) z) 1)) (term z))

  ;; 3.3: strategies. Reduction anywhere can unfold for ever, but does reach the answer.
  (test-->>∃ anywhere (term (factorial 1 0)) 1)
  (test-->> by-name (term five!) 120)
  (test-->> by-value (term five!) 120)
  (test-->> by-name (term ((λ ([y : num]) 0) forever)) 0)
  (test-->> by-value #:cycles-ok (term ((λ ([y : num]) 0) forever)))

  ;; 3.4 to 4.2: the evaluator and each machine give the same answer
  (test-equal (judgment-holds (evaluates () five! v) v) '(120))
  (test-->> explicit (term (Eval five! ())) 120)
  (test-->> stack-machine (on-stack (term five!)) (term (120 Done)))
  (for ([machine (list heap-machine linked-machine set-machine)])
    (test-equal (endings machine (term five!)) (set 120)))

  ;; Exercises 1 and 2: a heap changes no step
  (define (rules-used machine state)
    (match (apply-reduction-relation/tag-with-names machine state)
      ['() '()]
      [(list (list rule next)) (cons rule (rules-used machine next))]))
  (for ([machine (list heap-machine linked-machine)])
    (test-equal (rules-used machine (on-heap (term (factorial 1 2))))
                (rules-used stack-machine (on-stack (term (factorial 1 2))))))

  ;; 4.3: the abstract machine
  (test-equal (endings abstract-machine (term (if0 (add1 0) 1 2))) (set 1 2))
  (test-equal (endings abstract-machine (term five!)) (set 1 'num))
  (test-equal (endings abstract-machine (term forever)) (set))
  ;; All the bindings of z share an address, though the program gives 1.
  (define-term twice ((λ ([g : (num -> num)]) ((λ ([unused : num]) (g 1)) (g 0))) (λ ([z : num]) z)))
  (test-equal (endings set-machine (term twice)) (set 1))
  (test-equal (endings abstract-machine (term twice)) (set 0 1))

  ;; 4.4: soundness, which a machine that forgets a branch lacks
  (test-equal (term (approximates ((5 Done) ()) ((num Done) ()))) #t)
  (test-equal (term (approximates ((5 Done) ()) ((6 Done) ()))) #f)
  (test-equal (term (approximates ((5 Done) (((At y 3) 1))) ((5 Done) (((At y 0) 2))))) #f)
  (for ([e (term ((factorial 1 2) twice forever))])
    (test-equal (simulates? abstract-machine (on-heap e) 60) #t))
  (define never-zero
    (extend-reduction-relation abstract-machine Finite (--> (((If num _ c) k) Σ) ((c k) Σ) "may-be-zero")))
  (test-equal (simulates? never-zero (on-heap (term (if0 (sub1 1) 1 2))) 60) #f)

  ;; 4.5: properties of programs that have no type
  (test-equal (endings abstract-machine (term (factorial add1 5)))
              (set 'add1 '(Call * 5 add1) '(Call * num add1)))
  (define-term never-stuck (if0 forever (5 7) (add1 add1)))
  (test-equal (types-of (term never-stuck)) '())
  (test-equal (endings abstract-machine (term never-stuck)) (set))

  (test-results))
