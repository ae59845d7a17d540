#lang racket
;; The abstract meaning of the primitives. It knows types and allocation sites,
;; but no number or length, so every operation on those may go either way.
(require redex/reduction-semantics "signatures.rkt" "tables.rkt")
(provide δ^ compute^ may-fail only except make-list-at^ list-elements^)

;; The results of a primitive, which are none if it must fail, and the new store.
(define-metafunction Primitives
  δ^ : prim (D ...) location^ σ^ -> (D σ^)
  [(δ^ prim (D ...) location^ σ^)
   (compute^ prim (D+ ...) location^ σ^)
   (where (type ...) (needs prim D ...))
   (where (D+ ...) ((only type D) ...))]
  [(δ^ _ _ _ σ^) (() σ^)])

(define-metafunction Primitives
  may-fail : prim D ... -> boolean
  [(may-fail prim D ...)
   #t
   (where (type ...) (needs prim D ...))
   (where (_ ... D+ _ ...) ((except type D) ...))]
  [(may-fail %defined D _) (in (Undefined) D)]
  [(may-fail division _ _) #t]
  ;; A port may be closed, and a list of abstract pairs may be a cycle.
  [(may-fail output _ _) #t]
  [(may-fail prim D) #t (where (List) (needs prim D)) (where D+ (only Pair D))]
  [(may-fail prim _ ...) (in prim (make-vector vector-ref vector-set! %fail))])

(define-metafunction Primitives
  [(only Any D) D]
  [(only type (v^ ...)) (those #t (v^ (has-type v^ type)) ...)])

(define-metafunction Primitives
  [(except Any _) ()]
  [(except type (v^ ...)) (those #f (v^ (has-type v^ type)) ...)])

(define-metafunction Primitives
  [(those _) ()]
  [(those boolean (v^ boolean) any ...) (v^ v^_more ...) (where (v^_more ...) (those boolean any ...))]
  [(those boolean _ any ...) (those boolean any ...)])

(define-term either ((Bool #t) (Bool #f)))

(define-metafunction Primitives
  compute^ : prim (D ...) location^ σ^ -> (D σ^)
  [(compute^ prim ((v^ ...)) _ σ^) ((∪ ((Bool (has-type v^ type)) ...) ()) σ^) (where type (tests-for prim))]
  [(compute^ sameness ((v^ ...) D) _ σ^) ((∪ (same-as-any v^ D) ... ()) σ^)]

  [(compute^ sum _ _ σ^) (((Int)) σ^)]
  [(compute^ division _ _ σ^) (((Int)) σ^)]
  [(compute^ prim _ _ σ^) (((Int)) σ^) (where #t (in prim (abs length vector-length)))]
  [(compute^ comparison _ _ σ^) (either σ^)]
  [(compute^ property _ _ σ^) (either σ^)]

  [(compute^ cons (D_1 D_2) location^ σ^) (((Pair location^)) (join σ^ ((location^ Car) D_1) ((location^ Cdr) D_2)))]
  [(compute^ car (D) _ σ^) ((read-parts D Car σ^) σ^)]
  [(compute^ cdr (D) _ σ^) ((read-parts D Cdr σ^) σ^)]
  [(compute^ set-car! (D D_new) _ σ^) (write-parts D Car D_new σ^)]
  [(compute^ set-cdr! (D D_new) _ σ^) (write-parts D Cdr D_new σ^)]
  [(compute^ list (D ...) location^ σ^) (make-list-at^ location^ (D ...) () σ^)]
  [(compute^ list? (D) _ σ^) (either σ^) (where D+ (only Pair D))]
  [(compute^ list? (D) location^ σ^) (compute^ null? (D) location^ σ^)]

  [(compute^ vector (D ...) location^ σ^) (((Vector location^)) (join σ^ ((location^ Slots) D) ...))]
  [(compute^ list->vector (D) location^ σ^) (compute^ vector ((list-elements^ D σ^)) location^ σ^)]
  [(compute^ make-vector (_) location^ σ^) (compute^ vector (((Int))) location^ σ^)]
  [(compute^ make-vector (_ D) location^ σ^) (compute^ vector (D) location^ σ^)]
  [(compute^ vector->list (D) location^ σ^) (make-list-at^ location^ () (read-parts D Slots σ^) σ^)]
  [(compute^ vector-ref (D _) _ σ^) ((read-parts D Slots σ^) σ^)]
  [(compute^ vector-set! (D _ D_new) _ σ^) (write-parts D Slots D_new σ^)]

  [(compute^ (record tag) (D ...) location^ σ^)
   (((Record location^ tag)) (join σ^ ((location^ (Field natural)) D) ...))
   (where (natural ...) ,(range (length (term (D ...)))))]
  [(compute^ (record-ref _ natural) (D) _ σ^) ((read-parts D (Field natural) σ^) σ^)]
  [(compute^ (record-set! _ natural) (D D_new) _ σ^) (write-parts D (Field natural) D_new σ^)]

  [(compute^ %make-cell (D) location^ σ^) (((Cell location^)) (join σ^ ((location^ Content) D)))]
  [(compute^ %cell-ref (D) _ σ^) ((read-parts D Content σ^) σ^)]
  [(compute^ %cell-set! (D D_new) _ σ^) (write-parts D Content D_new σ^)]
  [(compute^ %defined (D _) _ σ^) ((except Undefined D) σ^)]

  [(compute^ %stdout () _ σ^) (((Port)) σ^)]
  [(compute^ output _ _ σ^) (((Unspecified)) σ^)]
  [(compute^ %error-message _ _ σ^) (((Str)) σ^)]
  [(compute^ prim _ _ σ^) (() σ^) (where #t (in prim (%fail %abort %exit)))])

(define-metafunction Primitives
  [(same-as-any v^ (v^_other ...)) (∪ (same^ v^ v^_other) ...)])

;; An abstract value stands for many, unless it is a boolean or the empty list.
(define-metafunction Primitives
  [(same^ (Bool boolean_1) (Bool boolean_2)) ((Bool (in boolean_1 (boolean_2))))]
  [(same^ (Null) (Null)) ((Bool #t))]
  [(same^ (type _ ...) (type _ ...)) either]
  [(same^ _ _) ((Bool #f))])

(define-metafunction Primitives
  [(read-parts ((_ location^ _ ...) ...) selector^ σ^) (∪ (fetch-set (location^ selector^) σ^) ...)])

;; A location stands for many objects, so a write adds to what it held.
(define-metafunction Primitives
  [(write-parts ((_ location^ _ ...) ...) selector^ D σ^) (((Unspecified)) (join σ^ ((location^ selector^) D) ...))])

;; A list of the fixed elements, and then any number from one more set. All its
;; pairs share the location.
(define-metafunction Primitives
  make-list-at^ : location^ (D ...) D σ^ -> (D σ^)
  [(make-list-at^ _ () () σ^) (((Null)) σ^)]
  [(make-list-at^ location^ () D σ^)
   (D_list (join σ^ ((location^ Car) D) ((location^ Cdr) D_list)))
   (where D_list ((Null) (Pair location^)))]
  [(make-list-at^ location^ (D D_next ...) D_more σ^)
   (compute^ cons (D D_tail) location^ σ^_tail)
   (where (D_tail σ^_tail) (make-list-at^ location^ (D_next ...) D_more σ^))])

(define-metafunction Primitives
  list-elements^ : D σ^ -> D
  [(list-elements^ D σ^) (read-parts (spine (only Pair D) σ^) Car σ^)])

;; The pairs that these reach through their cdrs.
(define-metafunction Primitives
  [(spine D σ^) D (where D (∪ (only Pair (read-parts D Cdr σ^)) D))]
  [(spine D σ^) (spine (∪ (only Pair (read-parts D Cdr σ^)) D) σ^)])
