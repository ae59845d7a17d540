#lang racket
;; The pattern language. Like every model here, this also runs in Racket.
(require redex/reduction-semantics)

(define-language L
  (e ::= x n (e e ...) (k (hide-hole E)) (pair e_1 e_1) (two x_!_1 x_!_1))
  ((n m) natural)
  (x y ::= variable-not-otherwise-mentioned)
  (odd (side-condition integer_1 (odd? (term integer_1))))
  (E ::= hole (n ... E e ...))
  (F ::= (left hole) (right any hole))
  (G ::= hole (in-hole F G))
  (Last ::= hole (e Last))
  (Twice ::= hole (Twice n) (Twice any)))

(define-syntax-rule (ways pattern t result)
  (sort ((term-match L [pattern (term result)]) (term t)) string<? #:key ~s))
(define-syntax-rule (yes pattern t ...) (begin (test-match L pattern (term t)) ...))
(define-syntax-rule (no pattern t ...) (begin (test-no-match L pattern (term t)) ...))

;; Atoms
(yes natural 0 100000000000000000000000)
(no natural -1 -100000000000000000000000 1.0 1/2)
(yes integer -1) (no integer 2.0)
(yes real 1/2 2.5) (no real 1+2i)
(yes number 1+2i) (no number "1")
(yes (string boolean) ("" #f)) (no boolean 0)
(yes x z e hole?) (no x k pair 1 (z))
(yes variable k)
(yes (variable-except a b) c) (no (variable-except a b) a b)
(yes (variable-prefix tmp) tmp tmp1) (no (variable-prefix tmp) tm)
(yes ("s" 1.5 #t) ("s" 1.5 #t)) (no 1 1.0)
(yes odd 3) (no odd 4)

;; Names: a production ties only subscripted names, and a pattern ties all.
(yes e (a b) (pair a a) (two a b))
(no e (pair a b) (two a a))
(no (e e) (a b)) (yes (e e) (a a)) (yes (n m) (1 2)) (yes (_ _) (1 2))
(test-equal (ways (name whole (any_1 _)) (1 2) (whole any_1)) '(((1 2) 1)))

;; Ellipses
(test-equal (ways (n_1 ... n_2 n_3 ...) (1 2) ((n_1 ...) n_2 (n_3 ...))) '((() 1 (2)) ((1) 2 ())))
(test-equal (ways ((x n ...) ...) ((a 1 2) (b)) ((x ...) (n ... ...))) '(((a b) (1 2))))
(test-equal (ways ((_ ... n _ ...) ...) ((1 2) (3 4)) (n ...)) '((1 3) (1 4) (2 3) (2 4)))
(test-equal (ways (any_1 ... any_1 ...) (a b a b) (any_1 ...)) '((a b)))
(yes (x ..._1 n ..._1) (a b 1 2) ()) (no (x ..._1 n ..._1) (a 1 2))
(yes (x ..._!_1 n ..._!_1) (a 1 2)) (no (x ..._!_1 n ..._!_1) (a 1))
(yes (((x ..._1) ...) ((n ..._1) ...)) (((a) (b c)) ((1) (2 3))))
(no (((x ..._1) ...) ((n ..._1) ...)) (((a) (b c)) ((1 2) (3))))
(yes (x_!_1 ...) (a b c)) (no (x_!_1 ...) (a b a))
(no ((x_!_1 ...) ...) ((a b) (a c)))
(test-equal (length (redex-match L (_ ... _ ...) (term (1 2)))) 1)
(test-equal (ways (side-condition (_ ... n_1 _ ... n_2 _ ...) (> (term n_1) (term n_2))) (2 3 1) (n_1 n_2))
            '((2 1) (3 1)))
(yes ((side-condition n_1 (even? (term n_1))) ...) (2 4))
(no ((side-condition n_1 (even? (term n_1))) ...) (2 3))

;; Contexts
(test-equal (ways (in-hole E x) (1 (a b) c) (E x)) (term (((1 (hole b) c) a))))
(test-equal (ways (in-hole E n) (1 2) (in-hole E z)) '((1 z) (z 2)))
(test-equal (ways (in-hole G n) (left (right 1 2)) (in-hole G done)) '((left (right 1 done))))
(test-equal (ways (in-hole E_1 (in-hole (n hole) x)) (1 (2 a)) (E_1 n x)) (term (((1 hole) 2 a))))
(yes ((in-hole E_1 x) (in-hole E_1 n)) ((1 a) (1 2)))
(no ((in-hole E_1 x) (in-hole E_1 n)) ((1 a) (3 2)))
(test-equal (remove-duplicates (ways (in-hole Twice x) (((a 1) 2) 3) (in-hole Twice z))) '((((z 1) 2) 3)))
(yes E hole (1 hole a)) (no E (a hole))
(yes e (k (1 hole)))
;; The hole of a captured context is not the one that gets filled.
(test-equal (ways (in-hole Last n) ((k (1 hole)) 2) (in-hole Last done)) (term (((k (1 hole)) done))))

;; Extension gives old productions the new meaning of their non-terminals.
(define-extended-language L+ L (n ::= .... infinity) (s ::= string))
(test-match L+ (in-hole E x) (term (infinity a)))
(test-no-match L+ x (term infinity))
(test-match L x (term infinity))
(define-language Strings (e ::= string (join e e)))
(define-union-language Both L (s. Strings))
(test-match Both (e s.e) (term (1 (join "a" "b"))))
(test-no-match Both s.e (term (join 1 "b")))

(redex-match L (x_2 n_1 ...) (term (a 1 2)))
(test-results)
