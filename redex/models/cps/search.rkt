#lang racket
;; The flow analysis: a search of the abstract states, which all share one
;; variable environment and one store.
(require redex/reduction-semantics "grammar.rkt" "tables.rkt" "abstract.rkt" "relations.rkt")
(provide search begin-search findings)

(define-extended-language Search CPS^
  ;; The first control, the queue, the visited controls, the two tables, and
  ;; whether those have grown in this sweep.
  (progress ::= (control^ controls controls ve^ σ^ boolean))
  (controls ::= (control^ ...)))

(define-metafunction Search
  begin-search : depth program -> progress
  [(begin-search depth program)
   (control^ (control^) () ve^ σ^ #f)
   (where (control^ ve^ σ^) (inject^ depth program))])

;; What a search has found once it has no step left.
(define-metafunction Search
  findings : progress -> (controls ve^ σ^)
  [(findings (_ () controls ve^ σ^ #f)) (controls ve^ σ^)])

;; A control is old if it is covered in the visited set or in the queue.
(define-metafunction Search
  [(enqueue () controls_queue _) controls_queue]
  [(enqueue (control^ control^_more ...) (any_waiting ...) controls_visited)
   (enqueue (control^_more ...) (control^ any_waiting ...) controls_visited)
   (where #f (is-covered control^ controls_visited))
   (where #f (is-covered control^ (any_waiting ...)))]
  [(enqueue (_ control^_more ...) controls_queue controls_visited)
   (enqueue (control^_more ...) controls_queue controls_visited)])

;; The controls that follow a state, and the join of their tables.
(define-metafunction Search
  [(successors (name state^ (_ ve^ σ^)))
   ((control^ ...) (join-tables ve^ ve^_next ...) (join-tables σ^ σ^_next ...))
   (where ((control^ ve^_next σ^_next) ...) ,(apply-reduction-relation abstract (term state^)))])

(define search
  (reduction-relation
   Search
   (--> (control^_first (control^ any_waiting ...) (any_visited ...) ve^ σ^ boolean)
        (control^_first (enqueue controls (any_waiting ...) controls_visited) controls_visited ve^ σ^ boolean)
        (where (controls ve^ σ^) (successors (control^ ve^ σ^)))
        (where controls_visited (control^ any_visited ...))
        "visit")
   ;; What was visited with smaller tables covers nothing that follows.
   (--> (control^_first (control^ any_waiting ...) _ ve^ σ^ _)
        (control^_first (enqueue controls (any_waiting ...) ()) () ve^_next σ^_next #t)
        (where (controls ve^_next σ^_next) (successors (control^ ve^ σ^)))
        (where #f (in (ve^_next σ^_next) ((ve^ σ^))))
        "grow")
   ;; In the end every state has seen the final tables, so the order of visits does not matter.
   (--> (control^_first () _ ve^ σ^ #t)
        (control^_first (control^_first) () ve^ σ^ #f)
        "sweep-again")))
