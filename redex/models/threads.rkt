#lang racket
;; Threads, by the recipe of recipe/machine.rkt. The question is which pieces of
;; work may happen in parallel. A loop can spawn without end, so the abstraction
;; also counts the threads that look alike: one, or many.
(require redex/reduction-semantics "recipe/machine.rkt")

(define-extended-language Threads Machine
  ;; Variables are shared, and hold threads. A loop runs any number of times.
  (s ::= (work x) (spawn x s ...) (join x) (loop s ...))
  (thread ::= (k s ...))
  (count ::= one many)
  (control ::= ((count thread) ...)))

;; What one thread can do: the threads that take its place, and what it writes.
;; A thread that has ended stays in the pool, for others to join.
(define-judgment-form Threads
  #:mode (steps I I I I O O)
  [(steps (k (work _) s ...) _ _ _ ((k s ...)) ())]
  [(steps (k (loop _ ...) s ...) _ _ _ ((k s ...)) ())]
  [(steps (k (loop s_body ...) s ...) _ _ _ ((k s_body ... (loop s_body ...) s ...)) ())]
  [(steps (k (spawn x s_child ...) s ...) _ _ t ((k s ...) (a s_child ...)) ((x a)))
   (where a (At x t))]
  [(steps (k (join x) s ...) (_ ... (_ (a)) _ ...) σ _ ((k s ...)) ())
   (where (_ ... a _ ...) (at σ x))])

(define rules
  (reduction-relation Threads
    (--> ((name control (any_before ... (one thread) any_after ...)) σ t)
         ((any_before ... (one thread_new) ... any_after ...) any_entry ...)
         (judgment-holds (steps thread control σ t (thread_new ...) (any_entry ...)))
         "one")))

;; When one of many has moved on, one or many are left.
(define abstract-rules
  (extend-reduction-relation rules Threads
    (--> ((name control (any_before ... (many thread) any_after ...)) σ t)
         ((any_before ... (count thread) (one thread_new) ... any_after ...) any_entry ...)
         (judgment-holds (steps thread control σ t (thread_new ...) (any_entry ...)))
         (where (_ ... count _ ...) (one many))
         "one-of-many")))

(define (count-alike move)
  (match-define (cons pool entries) (forget-times move))
  (define counted
    (for/list ([alike (group-by second pool)])
      (if (null? (rest alike)) (first alike) (list 'many (second (first alike))))))
  (cons (sort counted string<? #:key ~s #:cache-keys? #t) entries))

(define (start program) (term (((one (Halt ,@program))))))

(define (may-happen-in-parallel? program first-work second-work)
  (define (next-statements pool)
    (append-map (match-lambda
                  [(list 'one (list _ next _ ...)) (list next)]
                  [(list 'many (list _ next _ ...)) (list next next)]
                  [_ '()])
                pool))
  (for/or ([pool (analysis-controls (analyse abstract-rules (start program) count-alike))])
    (define next (next-statements pool))
    (and (member `(work ,first-work) next)
         (member `(work ,second-work) (remove `(work ,first-work) next))
         #t)))

(module+ test
  (define fork-join '((work prepare) (spawn helper (work left)) (work right) (join helper) (work finish)))
  (test-equal (may-happen-in-parallel? fork-join 'left 'right) #t)
  (test-equal (may-happen-in-parallel? fork-join 'left 'prepare) #f)
  (test-equal (may-happen-in-parallel? fork-join 'left 'finish) #f)
  (test-equal (may-happen-in-parallel? fork-join 'left 'left) #f)
  (define server '((loop (spawn handler (work reply)))))
  (test-equal (may-happen-in-parallel? server 'reply 'reply) #t)

  ;; The states are exponential in the threads, so random programs are short.
  (define-extended-language Sample Threads
    (x ::= u w)
    (simple ::= (work x) (join x))
    (child ::= (spawn x simple))
    (trial ::= ((child child (join x)) schedule) (((loop child) simple) schedule))
    (schedule ::= (natural natural natural natural natural)))
  (define ((covered-by abstract-rules) trial)
    (match-define (list program schedule) trial)
    (covers? (analyse abstract-rules (start program) count-alike) (run rules (start program) #:limit 20 #:schedule schedule)))
  (test-equal (has-counterexample? Sample trial (covered-by abstract-rules) 4 25) #f)

  ;; The fault: a join waits for all the threads that share a name, as if they were one.
  (define joins-all
    (extend-reduction-relation abstract-rules Threads
      (--> ((name control (any_before ... (one thread) any_after ...)) σ t)
           ((any_before ... (one thread_new) ... any_after ...) any_entry ...)
           (side-condition
            (not (redex-match? Threads ((_ (join x) s ...) (_ ... (_ ((At x _) _ _ ...)) _ ...)) (term (thread control)))))
           (judgment-holds (steps thread control σ t (thread_new ...) (any_entry ...)))
           "one")))
  (test-equal (has-counterexample? Sample trial (covered-by joins-all) 4 2000) #t)

  (test-results))
