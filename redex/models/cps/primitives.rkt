#lang racket
;; The concrete meaning of the primitives.
(require redex/reduction-semantics "signatures.rkt" "tables.rkt")
(provide δ compute make-list-at list-elements)

(define-extended-language Outcomes Primitives
  (outcome ::= (Value v σ) (Failure check) Stop Open)
  (answer ::= boolean Open))

;; Applies a primitive that is called at a label and a time.
(define-metafunction Outcomes
  δ : prim (v ...) label t σ -> outcome
  [(δ prim (v ...) label t σ)
   (Failure (Operand natural))
   (where (type ...) (needs prim v ...))
   (where natural ,(index-of (term ((has-type v type) ...)) #f))]
  [(δ prim (v ...) label t σ) (compute prim (v ...) (label 0 t) σ)])

(define operations
  (hash '+ + '* * '- - 'min min 'max max 'abs abs 'quotient quotient 'remainder remainder 'modulo modulo
        '= = '< < '> > '<= <= '>= >= 'zero? zero? 'positive? positive? 'negative? negative? 'even? even? 'odd? odd?))

(define-metafunction Outcomes
  [(arithmetic prim integer ...) ,(apply (hash-ref operations (term prim)) (term (integer ...)))])

;; A longer vector would make every later step slow.
(define longest-vector 1000)

;; The operands have their types by now. A new object goes at the location.
(define-metafunction Outcomes
  compute : prim (v ...) location σ -> outcome
  [(compute prim (v) _ σ) (Value (Bool (has-type v type)) σ) (where type (tests-for prim))]
  [(compute sameness (v_1 v_2) _ σ) (Value (Bool boolean) σ) (where boolean (same sameness ((v_1 v_2)) () σ))]
  [(compute sameness _ _ _) Open]

  [(compute sum ((Int integer) ...) _ σ) (Value (Int (arithmetic sum integer ...)) σ)]
  [(compute abs ((Int integer)) _ σ) (Value (Int (arithmetic abs integer)) σ)]
  [(compute division (_ (Int 0)) _ _) (Failure Other)]
  [(compute division ((Int integer) ...) _ σ) (Value (Int (arithmetic division integer ...)) σ)]
  [(compute comparison ((Int integer) ...) _ σ) (Value (Bool (arithmetic comparison integer ...)) σ)]
  [(compute property ((Int integer)) _ σ) (Value (Bool (arithmetic property integer)) σ)]

  [(compute cons (v_1 v_2) location σ) (Value (Pair location) (allocate location ((Car v_1) (Cdr v_2)) σ))]
  [(compute car ((Pair location)) _ σ) (read-part location Car σ)]
  [(compute cdr ((Pair location)) _ σ) (read-part location Cdr σ)]
  [(compute set-car! ((Pair location) v) _ σ) (write-part location Car v σ)]
  [(compute set-cdr! ((Pair location) v) _ σ) (write-part location Cdr v σ)]
  [(compute list (v ...) location σ) (make-list-at location (v ...) σ)]
  [(compute list? (v) _ σ) (Value (Bool #f) σ) (where #f (list-elements v σ))]
  [(compute list? (v) _ σ) (Value (Bool #t) σ)]
  [(compute prim (v) _ σ)
   (Failure (Operand 0))
   (where (List) (needs prim v))
   (where #f (list-elements v σ))]
  [(compute length (v) _ σ) (Value (Int (size (list-elements v σ))) σ)]

  [(compute vector (v ...) location σ)
   (Value (Vector location (size (v ...))) (allocate location (((Slot natural) v) ...) σ))
   (where (natural ...) (indices (size (v ...))))]
  [(compute list->vector (v) location σ) (compute vector (list-elements v σ) location σ)]
  [(compute make-vector (v) location σ) (compute make-vector (v (Int 0)) location σ)]
  [(compute make-vector ((Int natural) v) location σ)
   (compute vector ,(make-list (term natural) (term v)) location σ)
   (side-condition (<= (term natural) longest-vector))]
  [(compute make-vector ((Int natural) _) _ _) Open]
  [(compute make-vector _ _ _) (Failure Other)]
  [(compute vector-length ((Vector _ natural)) _ σ) (Value (Int natural) σ)]
  [(compute vector->list (v) location σ) (make-list-at location (parts v σ) σ)]
  [(compute prim ((Vector _ natural) (Int integer) _ ...) _ _)
   (Failure Index)
   (where #t (in prim (vector-ref vector-set!)))
   (side-condition (not (< -1 (term integer) (term natural))))]
  [(compute vector-ref ((Vector location _) (Int natural)) _ σ) (read-part location (Slot natural) σ)]
  [(compute vector-set! ((Vector location _) (Int natural) v) _ σ) (write-part location (Slot natural) v σ)]

  [(compute (record tag) (v ...) location σ)
   (Value (Record location tag) (allocate location (((Field natural) v) ...) σ))
   (where (natural ...) (indices (size (v ...))))]
  [(compute (record-ref _ natural) ((Record location _)) _ σ) (read-part location (Field natural) σ)]
  [(compute (record-set! _ natural) ((Record location _) v) _ σ) (write-part location (Field natural) v σ)]

  [(compute %make-cell (v) location σ) (Value (Cell location) (allocate location ((Content v)) σ))]
  [(compute %cell-ref ((Cell location)) _ σ) (read-part location Content σ)]
  [(compute %cell-set! ((Cell location) v) _ σ) (write-part location Content v σ)]
  [(compute %defined ((Undefined) _) _ _) (Failure Bound)]
  [(compute %defined (v _) _ σ) (Value v σ)]

  [(compute %stdout () _ σ) (Value (Port) σ)]
  [(compute output _ _ σ) (Value (Unspecified) σ)]
  [(compute %error-message _ _ _) Open]
  [(compute %fail _ _ _) (Failure Other)]
  [(compute prim _ _ _) Stop (where #t (in prim (%abort %exit)))])

(define-metafunction Outcomes
  [(size (any ...)) ,(length (term (any ...)))])

(define-metafunction Outcomes
  [(indices natural) ,(range (term natural))])

(define-metafunction Outcomes
  [(allocate location ((selector v) ...) (any_entry ...)) (((location selector) v) ... any_entry ...)])

(define-metafunction Outcomes
  [(read-part location selector σ) (Value (fetch (location selector) σ) σ)])

(define-metafunction Outcomes
  [(write-part location selector v σ) (Value (Unspecified) (put (location selector) v σ))])

(define-metafunction Outcomes
  make-list-at : location (v ...) σ -> (Value v σ)
  [(make-list-at _ () σ) (Value (Null) σ)]
  [(make-list-at (name location (label natural t)) (v v_more ...) σ)
   (compute cons (v v_tail) location σ_tail)
   (where (Value v_tail σ_tail) (make-list-at (label ,(+ (term natural) 1) t) (v_more ...) σ))])

;; The elements of a list, or #f if it is improper or has a cycle.
(define-metafunction Outcomes
  list-elements : v σ location ... -> (v ...) or #f
  [(list-elements (Null) _ _ ...) ()]
  [(list-elements (Pair location) σ location_seen ...)
   ((fetch (location Car) σ) v ...)
   (where #f (in location (location_seen ...)))
   (where (v ...) (list-elements (fetch (location Cdr) σ) σ location location_seen ...))]
  [(list-elements _ ...) #f])

(define-metafunction Outcomes
  [(parts (Pair location) σ) ((fetch (location Car) σ) (fetch (location Cdr) σ))]
  [(parts (Vector location natural_length) σ)
   ((fetch (location (Slot natural)) σ) ...)
   (where (natural ...) (indices natural_length))])

;; Whether the values of each pair are the same, given that those of the
;; assumed pairs are. The assumptions make equal? end on cycles.
(define-metafunction Outcomes
  same : sameness ((v v) ...) ((v v) ...) σ -> answer
  [(same _ () _ _) #t]
  ;; An implementation may copy a large integer, and may share a lambda's closures.
  [(same eq? (((Int integer) (Int integer))) _ _) Open (side-condition (>= (abs (term integer)) (expt 2 60)))]
  [(same sameness ((v v) any ...) any_assumed σ) (same sameness (any ...) any_assumed σ)]
  [(same _ (((Closure lam _ _) (Closure lam _ _)) _ ...) _ _) Open]
  [(same equal? (((Str _ string) (Str _ string)) any ...) any_assumed σ) (same equal? (any ...) any_assumed σ)]
  [(same equal? (any_first any ...) any_assumed σ)
   (same equal? (any ...) any_assumed σ)
   (where #t (in any_first any_assumed))]
  [(same equal? (((name v_1 (type _ ...)) (name v_2 (type _ ...))) any ...) (any_assumed ...) σ)
   (same equal? ((v_left v_right) ... any ...) ((v_1 v_2) any_assumed ...) σ)
   (where #t (in type (Pair Vector)))
   (where ((v_left ..._n) (v_right ..._n)) ((parts v_1 σ) (parts v_2 σ)))]
  [(same _ _ _ _) #f])
