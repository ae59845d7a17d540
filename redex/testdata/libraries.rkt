#lang racket
;; The less common names of Racket and Redex. What it prints is compared with Racket.
(require redex/reduction-semantics racket/flonum racket/hash rackunit
         (only-in rnrs/arithmetic/bitwise-6 bitwise-rotate-bit-field))

(define-syntax-rule (show expression ...)
  (begin (printf "~s\n" (with-handlers ([exn:fail? (λ (_) 'raises)]) (call-with-values (λ () expression) list))) ...))
(define (entries table) (sort (hash->list table) < #:key car))
(define (members s) (sort (set->list s) <))

(show (remf even? '(1 2 3 4)) (remf* even? '(1 2 3 4)) (remv 2 '(2 1 2)) (remv* '(2) '(2 1 2))
      (indexes-of '(a b a) 'a) (takef-right '(2 1 4 6) even?) (dropf-right '(2 1 4 6) even?) (split-at-right '(1 2 3) 1)
      (inclusive-range 3 1 -1) (for/list ([n (in-inclusive-range 1 3)]) n) (list-prefix? '(1 2) '(1 2 3)) (list-prefix? '(1 2) '(1))
      (group-by even? '(1 2 3 4)) (sort (shuffle '(3 1 2)) <)
      (build-vector 2 add1) (vector-empty? #()) (vector-take #(1 2 3) 1) (vector-drop #(1 2 3) 1)
      (vector-filter odd? #(1 2 3)) (vector-member 'b #(a b)))

(show (entries (hash-set* (hasheqv) 1 'a 2 'b)) (hash-keys-subset? (hash 1 2) (hash 1 3 4 5))
      (entries (hash-union (hash 1 2) (hash 1 3 4 5) #:combine +)) (hash-union (hash 1 2) (hash 1 3))
      (let ([table (make-hasheqv '((1 . 2)))]) (hash-clear! table) (hash-count table))
      (entries (for/hasheq ([entry (in-hash-pairs (make-immutable-hasheq '((1 . 2))))]) (values (cdr entry) (car entry))))
      (let ([s (set-copy (list->mutable-set '(1 2)))]) (set-union! s (set 3)) (set-subtract! s (set 1)) (members s))
      (proper-subset? (set 1) (set 1)) (members (set-symmetric-difference (set 1 2) (set 2 3)))
      (dict? '(1)) (dict-keys '((a . 1))) (dict-values (hash 'a 1)) (dict-count '((a . 1))) (dict-empty? (hash))
      (for/list ([(key value) (in-dict '((a . 1)))]) (list value key)) (dict-has-key? '((a . 1)) 'b)
      (dict-remove '((a . 1) (b . 2)) 'a) (dict-update '((a . 1) (b . 2)) 'b add1) (dict-set '((a . 1)) 'c 3))

(show (list +inf.f -inf.f +nan.f) (fl+ 1.0 2.5) (fl+ 1 2) (fl- 1.0) (fl* 2.0 3.0) (fl/ 1.0 0.0) (fl= 1.0 1.0) (fl< 1.0 +nan.0) (fl>= 2.0 1.0)
      (flmin 1.0 +nan.0) (flmax 1.0 2.0) (flabs -0.0) (flsqrt -1.0) (fllog 1.0) (flround 2.5) (fltruncate -1.5) (flsingle 0.1)
      (->fl 3) (->fl 3.0) (fl->exact-integer 3.0) (fl->exact-integer 3.5) (fixnum? (expt 2 60)) (fixnum? (- (expt 2 60)))
      (positive-integer? 1.0) (quotient/remainder -7 2) (integer-sqrt 17)
      (bitwise-bit-set? -2 0) (bitwise-bit-field -1 2 5) (bitwise-rotate-bit-field #b1100101 1 5 3)
      (bytes->list (integer->integer-bytes -2 4 #t)) (bytes->list (integer->integer-bytes 258 2 #f #t)) (integer->integer-bytes 128 1 #t)
      (integer-bytes->integer (bytes 0 255 255 9) #t #f 1 3) (integer-bytes->integer (make-bytes 8 255) #f)
      (bytes->list (real->floating-point-bytes -1.5 4)) (floating-point-bytes->real (real->floating-point-bytes -0.1 8 #t) #t))

(show (string-split " a \t b ") (string-split ",a,,b," ",") (string-split "" ",") (string-trim " a b\n") (string-replace "aXXbXX" "XX" "-")
      (string-append* "a" '("b" "c")) (build-string 2 (λ (_) #\a)) (non-empty-string? "") (~v 'a "b"))

;; A long list is not taken to be unchanged while it holds something that can change.
(define cell (vector 0))
(define holder (cons cell (range 20)))
(define (holds-zero?) (set-member? (set (cons #(0) (range 20))) holder))
(show (holds-zero?) (begin (vector-set! cell 0 1) (holds-zero?))
      (member 2.0 '(1 2 3) =) (member 2.0 '(1 2)) (member 1 2) (assoc "b" '(("a") ("b" 1))) (assoc 1 '(2)) (equal? '(1 . 2) '(1 2)))

(define/match (both a b) [(0 _) 'zero] [(_ (list x)) x])
(show (both 0 1) (both 1 '(2)) ((match-lambda** [(a (cons b _)) (+ a b)]) 1 '(2)) (match/values (values 1 2) [(a b) (list b a)])
      ((thunk* 1) 2 3) ((compose1 add1 abs) -1) (letrec-values ([(a b) (values 1 (λ () a))]) (b))
      (with-handlers* ([exn:fail? exn-message]) (raise-argument-error 'f "pair?" 1)))

(define-language L (x y ::= variable-not-otherwise-mentioned) (n ::= natural))

(define-judgment-form L #:mode (near I O) [(near n ,(+ (term n) 1)) "up"] [(near n n) "same"])
(define-overriding-judgment-form L near #:mode (far I O) [(far n ,(+ (term n) 10)) "up"])

;; A fresh name hides the rule's variable, and a later pattern hides it in turn.
(define renaming
  (reduction-relation L
    (--> (rebind x_1) x (fresh x) (where x other))
    (--> (regroup any ...) ((y ...) ...) (fresh ((y ...) (any ...))) (where ((y ...) ...) ((y) ...)))))

;; A rule that matches in two ways gives its result twice.
(define forgetful (reduction-relation L (--> (any_1 ... n any_2 ...) done)))

(module+ test
  (test-equal (apply-reduction-relation forgetful '(1 2)) '(done done))
  (test-equal (apply-reduction-relation* forgetful '(1 2)) '(done))
  (check-exn exn:fail? (λ () (apply-reduction-relation* forgetful '(1 2) #:error-on-multiple? #t)))
  (test-equal (sort (judgment-holds (far 1 n) n) <) '(1 11))
  (test--> renaming (term (rebind a)) 'other)
  (test--> renaming (term (regroup 1 2)) '((y) (y1)))
  ;; A host variable hides a pattern variable that was bound before it, and no other.
  (test-equal (redex-let L ([(n ...) '(1 2)]) (map (λ (n) (term (n ,n))) (term (n ...)))) '((n 1) (n 2)))
  (test-equal (let ([n 1]) (redex-let L ([n 2]) (term n))) 2)
  (test-equal (redex-let L ([n 1]) (let ([n 2]) (redex-let L ([n 3]) (term n)))) 3)
  (parameterize ([default-equiv =]) (test-equal 1 1.0))
  (check-true ((default-equiv) '(a) '(a)))
  (check-match (list 1 2) (list a b) (< a b))
  (test-results))
