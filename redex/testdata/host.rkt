#lang racket
;; Modules, and the Racket that host code may use.
(require redex/reduction-semantics
         rackunit
         (except-in "lib/shared.rkt" twice)
         (prefix-in other: (only-in "lib/shared.rkt" twice)))

(test-equal (term (secret 1 (other:twice 2))) '(secret 1 (2 2)))
(test-twice 3)
(test-equal revealed 7)

;; A definition hides a built-in name, also from the code before it.
(define (early) (last 1))
(define (last n) (add1 n))
(test-equal (early) 2)

;; Definitions may be local, and close over variables of both kinds.
(define (scaled factor)
  (define-metafunction Shared [(scale n) ,(* factor (term n))])
  (term-let ([offset 1]) (reduction-relation Shared (--> n (offset (scale n))))))
(test--> (scaled 10) 2 '(1 20))
(test-equal (term (scale 1)) '(scale 1))

(define ((adder a) b [c b] #:and [d 0] . more) (list a b c d more))
(test-equal ((adder 1) 2) '(1 2 2 0 ()))
(test-equal ((adder 1) #:and 9 2 3 4) '(1 2 3 9 (4)))

(define (describe v)
  (match v
    [(point 0 y) (list 'axis y)]
    [`(let ([,names ,values] ...) ,@body) (list names values body)]
    [(list (? number? n) ..2 last) #:when (symbol? last) (apply + n)]
    [(cons a a) 'twins]
    [(or 1 (vector _ ...)) 'either]
    [(and (not #f) (app ~a text)) text]))
(test-equal (map describe (list (point 0 5) '(let ([a 1] [b 2]) x y) '(1 2 z) '(1 . 1) (vector 1) '(1 z)))
            '((axis 5) ((a b) (1 2) (x y)) 3 twins either "(1 z)"))
(match-define (list one two) '(1 2))
(check-exn #rx"no matching clause" (λ () (describe #f)))

(test-equal (for/list ([x '(a b c)] [i (in-naturals)] #:unless (= i one)) (cons i x)) '((0 . a) (2 . c)))
(test-equal (for*/list ([i two] [j (in-range i 2)]) (list i j)) '((0 0) (0 1) (1 1)))
(test-equal (for/fold ([sum 0] [count 0] #:result (/ sum count)) ([n '(1 2 6)]) (values (+ sum n) (add1 count))) 3)
(test-equal (for/or ([i (in-naturals)]) (and (> i 3) i)) 4)
(test-equal (for/sum ([(k v) (for/hash ([i 3]) (values i (* i i)))]) v) 5)

;; Tables and structs are terms like any other.
(test-match Shared (any_1 any_1) (list (hash 'a (set 1 2) 'b 2) (hash 'b 2 'a (set 2 1))))
(test-no-match Shared (any_1 any_1) (list (point 1 2) (point 2 1)))
(let ([table (make-hash)])
  (hash-update! table '(k) add1 0)
  (hash-update! table '(k) add1 0)
  (test-equal table (make-hash '(((k) . 2)))))

(test-equal (list (remove 1 '(2 1 1)) (foldl cons '() '(1 2)) (sort '((2) (1)) < #:key car) (flatten '(1 (2 (3)))))
            '((2 1) (2 1) ((1) (2)) (1 2 3)))

;; Control passes through the rules between an escape and its handler.
(define mode (make-parameter 'outer))
(define-metafunction Shared [(call any) ,((term any))])
(test-equal (with-handlers ([number? add1]) (parameterize ([mode 'inner]) (term (call ,(λ () (raise 1)))))) 2)
(test-equal (let/ec k (parameterize ([mode 'inner]) (term (call ,(λ () (k (mode))))))) 'inner)
(test-equal (mode) 'outer)
(test-equal (with-handlers ([exn:fail? exn-message]) (error 'who "~a ~s" "a" "b")) "who: a \"b\"")

(printf "~a ~s ~v~n" '("a" b) '("a" |b c|) (list 'a (point 1 'b)))
(term (a "b" #\c 1/2))

(module+ test
  (check-equal? (early) 2)
  (test-equal hidden-from-nobody 1)
  (test-results))
(define hidden-from-nobody 1)
