#lang racket
;; A module for host.rkt to require.
(require redex/reduction-semantics)
(provide Shared twice (rename-out [hidden revealed]) test-twice (struct-out point))

(define-language Shared (n ::= natural))
(define-metafunction Shared [(twice n) (secret n n)])
(define-metafunction Shared [(secret any ...) (any ...)])
(define hidden 7)
(struct point (x y) #:transparent)

;; Its use of secret means this module's, wherever the macro is used.
(define-syntax-rule (test-twice n) (test-equal (term (twice n)) (term (secret n n))))
