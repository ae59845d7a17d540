#lang racket
;; Examples of the CPS model, whose parts are in the folder cps.
(require redex/reduction-semantics "cps/model.rkt")
(provide (all-from-out "cps/model.rkt") factorial two-calls)

;; (let loop ((n 3) (r 1)) (if (< n 2) r (loop (- n 1) (* n r))))
(define-term factorial
  (Program ()
           (P (0 (k) Exact
                 (1 Letrec
                    ((loop (J (2 (n r) Exact
                                 (3 Test
                                    (C (4 () Exact (5 (Return Each) k r)))
                                    (C (6 () Exact (7 (Return Each) loop (Trivial 8 - n (Quote (Int 1))) (Trivial 9 * n r))))
                                    (Trivial 10 < n (Quote (Int 2))))))))
                    (11 (Return Each) loop (Quote (Int 3)) (Quote (Int 1))))))))

;; (define (id x) x) (let* ((a (id #t)) (b (id '()))) b)
(define-term two-calls
  (Program (((Global id) (P (0 (j x) Exact (1 (Return Each) j x)))))
           (P (2 (k) Exact
                 (3 (Call Each)
                    (C (4 (a) Exact
                          (5 (Call Each) (C (6 (b) Exact (7 (Return Each) k b))) (Global id) (Quote (Null)))))
                    (Global id) (Quote (Bool #t)))))))

(module+ test
  (define-metafunction CPS
    [(main call) (Program () (P (0 (k) Exact call)))])

  (define (ending states) (first (last states)))

  (define (results program)
    (match (ending (run program))
      [(list 'Apply '(Halt) results _ _) results]
      [(list 'Fail _ check _) check]))

  (define (values-of variable time analysis)
    (list->set (term (fetch-set (,variable ,time) ,(second analysis)))))

  ;; (let-values (((a . rest) (apply values #t '(2)))) (set-car! rest a) (vector-ref (list->vector rest) 0))
  (define-term rest-list
    (main (1 (Return Spread)
             (C (2 (a) (Rest rest)
                   (3 (Primitive set-car!)
                      (C (4 () Ignore
                            (5 (Primitive vector-ref)
                               (C (6 (slot) Exact (7 (Return Each) k slot a)))
                               (Trivial 8 list->vector rest) (Quote (Int 0)))))
                      rest a)))
             (Quote (Bool #t)) (Trivial 9 list (Quote (Int 2))))))

  (define-term wrong-record
    (main (1 (Primitive (record-ref "box" 0)) (C (2 (x) Exact (3 (Return Each) k x)))
             (Trivial 4 (record "point") (Quote (Null))))))

  (define-term only-true
    (main (1 Test (C (2 () Exact (3 (Return Each) k))) (C (4 () Exact (5 (Return Each) k))) (Quote (Int 0)))))

  (test-equal (results (term factorial)) '((Int 6)))
  (test-equal (results (term two-calls)) '((Null)))
  (test-equal (results (term rest-list)) '((Bool #t) (Bool #t)))
  (test-equal (results (term wrong-record)) '(Operand 0))

  ;; 0CFA merges the two calls of id, and 1CFA does not.
  (define monovariant (analyse 0 (term two-calls)))
  (define polyvariant (analyse 1 (term two-calls)))
  (test-equal (values-of 'b '() monovariant) (set '(Bool #t) '(Null)))
  (test-equal (values-of 'b '(Outside) polyvariant) (set '(Null)))

  ;; The correctness theorem. The counts let two implementations of Redex be compared.
  (for ([program (term (factorial two-calls rest-list wrong-record))])
    (define states (run program))
    (for ([k '(0 1)])
      (define analysis (analyse k program))
      (printf "~a states; ~aCFA evaluates ~a\n"
              (length states) k (count (λ (control) (eq? (first control) 'Eval)) (first analysis)))
      (test-equal (misses k states analysis) '())))

  ;; It fails for an analysis that has lost a value, or a state.
  (match-let ([(list controls variables store) monovariant]
              [states (run (term two-calls))])
    (test-equal (last (misses 0 states (list controls (filter-not (λ (entry) (eq? (caar entry) 'b)) variables) store)))
                '(Variable b (Null)))
    (test-equal (remove-duplicates (misses 0 states (list '() variables store))) '(Control)))

  ;; A test takes only the branch that its value allows.
  (test-equal (length (first (analyse 0 (term only-true)))) 5)

  ;; Approximation: more values make the weaker state.
  (define-metafunction CPS^
    [(halting (D ...) D_more D_stored) ((Apply (Halt) (D ...) D_more Outside ()) () (((Global g) D_stored)))])
  (test-equal (term (⊑ (halting (((Int))) () ((Null))) (halting (((Sym) (Int))) () ((Null) (Int))))) #t)
  (test-equal (term (⊑ (halting (((Sym) (Int))) () ()) (halting (((Int))) () ()))) #f)
  (test-equal (term (⊑ (halting () () ((Null) (Int))) (halting () () ((Null))))) #f)
  (test-equal (term (⊑ (halting (((Int)) ((Int))) () ()) (halting () ((Int)) ()))) #t)

  (test-results))
