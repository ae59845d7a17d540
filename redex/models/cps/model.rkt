#lang racket
;; The executable model of the CPS semantics, after chapter 5 of Knauel's
;; dissertation. docs/models.md describes it.
(require redex/reduction-semantics
         "grammar.rkt" "tables.rkt" "signatures.rkt" "primitives.rkt" "concrete.rkt"
         "abstract-primitives.rkt" "abstract.rkt" "relations.rkt" "search.rkt")
(provide CPS CPS^ fetch fetch-set concrete inject abstract inject^ ⊑ uncovered run analyse misses)

;; A term and all that follow it, under a relation that has at most one step from each.
(define (trace relation start)
  (let loop ([found (list start)])
    (match (apply-reduction-relation relation (car found))
      ['() (reverse found)]
      [(list next) (loop (cons next found))])))

;; The states of a program that ends.
(define (run program)
  (trace concrete (term (inject ,program))))

;; The controls that k-CFA reaches, its variable environment and its store.
(define (analyse k program)
  (term (findings ,(last (trace search (term (begin-search ,k ,program)))))))

;; What an analysis misses of each state. The correctness theorem says: nothing.
(define (misses k states analysis)
  (filter-map (λ (state) (term (uncovered ,k ,state ,analysis))) states))
