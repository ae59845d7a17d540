#lang racket
;; Templates, metafunctions, judgment forms, relations and binding forms.
(require redex/reduction-semantics)

(define-language L
  (e ::= x n (+ e e) (λ (x ...) e) (e e ...) (let* ([x e] ...) e) (rec ([x e] ...) e) (take p e e))
  (p ::= (var x) (both p p))
  (n ::= integer)
  (x ::= variable-not-otherwise-mentioned)
  (E ::= hole (+ E e) (+ n E))
  (τ ::= int (τ ... -> τ)))

(define-syntax-rule (fails expression)
  (test-equal (with-handlers ([exn:fail? (λ (_) 'raised)]) expression) 'raised))

;; Templates
(define-term pi (+ 3 ,(- 1 1)))
(test-equal (term (pi ,@(list 1 2) ,3)) '((+ 3 0) 1 2 3))
(test-equal (term-let ([(a ...) '(1 2)] [((b ...) ...) '((x y) (z w))] [c 0])
              (term ((((a b c) ...) ...) (b ... ...))))
            '((((1 x 0) (2 y 0)) ((1 z 0) (2 w 0))) (x y z w)))
(fails (term-let ([(a ...) '(1 2)] [(b ...) '(1)]) (term ((a b) ...))))
(test-equal (redex-let* L ([(+ n_1 e) '(+ 1 (+ 2 3))] [(+ _ n_2) (term e)]) (term (n_1 n_2))) '(1 3))
(fails (redex-let L ([(n_1 ... n_2 ...) '(1)]) 0))
(test-equal (variables-not-in '(a a1 b2) '(a a b b2 c c)) '(a2 a3 b b1 c c1))

;; Metafunctions
(define-metafunction L
  size : e -> n
  [(size (+ e_1 e_2)) (sum 1 (size e_1) (size e_2))]
  [(size _) 1])
(define-metafunction L [(sum n ...) ,(apply + (term (n ...)))])
(test-equal (term (size (+ 1 (+ a b)))) 5)
(fails (term (size "no term")))
(test-equal (in-domain? (size "no term")) #f)

(define-metafunction L
  [(sign n) negative (side-condition (< (term n) 0))
            or zero (where 0 n)
            or positive])
(test-equal (term ((sign -1) (sign 0) (sign 1))) '(negative zero positive))
(fails (term (sign a)))

(define-metafunction L [(some (_ ... n _ ...)) n])
(test-equal (term (some (1 a 1))) 1)
(fails (term (some (1 2))))

(define-metafunction L
  half : n_in -> n_out #:pre ,(even? (term n_in)) #:post ,(< (term n_out) 10)
  [(half n) ,(quotient (term n) 2)])
(test-equal (term (half 4)) 2)
(fails (term (half 3)))
(fails (term (half 40)))

(define-metafunction L
  [(same? any_1 any_2) #t (where any_1 any_2)]
  [(same? _ _) #f])
(test-equal (term ((same? a a) (same? a b))) '(#t #f))

(define-metafunction L
  [(strict any) n (where/error n any)]
  [(strict any) unreached])
(fails (term (strict a)))

(define-extended-language L+ L (n ::= .... infinity))
(define-metafunction L [(kind n) number] [(kind x) name])
(define-metafunction/extension kind L+ [(kind+ string) text])
(test-equal (term ((kind+ "a") (kind+ infinity) (kind infinity))) '(text number name))

;; Judgment forms
(define-judgment-form L
  #:mode (types I I O)
  #:contract (types ((x τ) ...) e τ)
  [(types _ n int) "number"]
  [------------------------------------ variable
   (types (_ ... (x τ) _ ...) x τ)]
  [(types any e_f (τ ..._1 -> τ_r)) (types any e τ) ...
   ---------------------------------------------------- "call"
   (types any (e_f e ..._1) τ_r)])
(define-term env ((f (int int -> int)) (a int) (a (-> int))))
(test-equal (judgment-holds (types env a τ) τ) '((-> int) int))
(test-judgment-holds (types env (f a (a)) int))
(test-equal (judgment-holds (types env (f a) τ)) #f)
(test-equal (judgment-holds (types env (f f 1) τ)) #f)
(fails (judgment-holds (types no-environment 1 τ)))
(build-derivations (types ((g (int -> int))) (g 1) τ))

(define-extended-judgment-form L types
  #:mode (types+ I I O)
  [(types+ any (+ e_1 e_2) int) (types+ any e_1 int) (types+ any e_2 int)])
(test-judgment-holds (types+ env (f (+ 1 2) 3) int))
(test-equal (judgment-holds (types env (f (+ 1 2) 3) int)) #f)

(define-relation L
  below ⊆ any × n
  [(below n_1 n_2) ,(< (term n_1) (term n_2))]
  [(below (any ...) n) (below any n) ...])
(test-equal (term ((below (1 (2)) 3) (below (1 (3)) 3))) '(#t #f))

;; Reduction relations
(define add (reduction-relation L #:domain e (--> (+ n_1 n_2) (sum n_1 n_2) add)))
(define in-order (context-closure add L E))
(define anywhere (compatible-closure add L e))
(test--> in-order '(+ (+ 1 2) (+ 3 4)) '(+ 3 (+ 3 4)))
(test--> anywhere '(+ (+ 1 2) (+ 3 4)) '(+ 3 (+ 3 4)) '(+ (+ 1 2) 7))
(test-->> anywhere '(λ (a) (f a (+ 1 2) (let* ([b (+ 1 1)]) b))) '(λ (a) (f a 3 (let* ([b 2]) b))))
(test-->>∃ #:steps 1 in-order '(+ 1 (+ 2 3)) '(+ 1 5))
(fails (apply-reduction-relation add "no term"))
(test-equal (apply-reduction-relation* in-order '(+ 1 (+ 2 3)) #:all? #t) '((+ 1 5) 6))
(test-equal (apply-reduction-relation* in-order '(+ 1 (+ 2 3)) #:stop-when (curry equal? '(+ 1 5))) '((+ 1 5)))

(define doubled
  (extend-reduction-relation in-order L
    (--> (in-hole E (+ n_1 n_2)) (in-hole E (sum n_1 n_2 n_2)) add)
    (--> (in-hole E x) (in-hole E 0) (computed-name (~a "zero " (term x))))))
(test-equal (apply-reduction-relation/tag-with-names doubled '(+ 1 2)) '(("add" 5)))
(test-equal (apply-reduction-relation/tag-with-names doubled '(+ 1 a)) '(("zero a" (+ 1 0))))

(define shortcuts
  (reduction-relation L #:arrow ~>
    (==> (+ 0 e) e)
    (~> (λ (x ...) e) (λ (x_new x_more ...) e) (fresh x_new) (fresh ((x_more ...) (x ...))))
    (~> (x n) n_2 (judgment-holds (types env x τ)) (where int τ) (where n_2 (sum n 1)))
    with
    [(~> (in-hole E before) (in-hole E after)) (==> before after)]))
(test--> shortcuts '(+ 1 (+ 0 a)) '(+ 1 a))
(test--> shortcuts '(λ (a b) x_new) '(λ (x_new1 x_more x_more1) x_new))
(test--> shortcuts '(a 1) '2)

(test--> (reduction-relation L (--> (x ...) (x_one x_each ...) (fresh (x_one tmp)) (fresh ((x_each ...) (x ...) (x ...)))))
         '(a b) '(tmp a1 b1))

(define loop (reduction-relation L (--> 0 1) (--> 1 0) (--> 1 2)))
(test-->> loop #:cycles-ok 0 2)
(define-judgment-form L #:mode (down I O) [(down n (sum n -1)) (side-condition (below 0 n))])
(test-->> down 3 0)

(let ([counts (make-coverage doubled)])
  (apply-reduction-relation doubled '(+ 1 2))
  (parameterize ([relation-coverage (list counts)]) (apply-reduction-relation* doubled '(+ 1 (+ 2 3))))
  (test-equal (assoc "add" (covered-cases counts)) '("add" . 2)))

;; Binding forms
(define-extended-language B L
  #:binding-forms
  (λ (x ...) e #:refers-to (shadow x ...))
  (let* ([x e] #:...bind (earlier x (shadow earlier x))) e_body #:refers-to earlier)
  (rec ([x e] ...) #:refers-to (shadow x ...) e_body #:refers-to (shadow x ...))
  (take p e e_body #:refers-to p)
  (var x) #:exports x
  (both p_1 p_2) #:exports (shadow p_1 p_2))
(define-syntax-rule (alike a b answer) (test-equal (alpha-equivalent? B (term a) (term b)) answer))
(alike (λ (a b) (a b c)) (λ (b a) (b a c)) #t)
(alike (λ (a b) (a b c)) (λ (b c) (b c c)) #f)
(alike (let* ([a a] [a a]) a) (let* ([b a] [c b]) c) #t)
(alike (let* ([a a] [a a]) a) (let* ([b a] [c b]) b) #f)
(alike (rec ([a b] [b a]) a) (rec ([c d] [d c]) c) #t)
(alike (take (both (var a) (var b)) a (a b)) (take (both (var c) (var d)) a (c d)) #t)
(alike (take (var a) a a) (take (var c) c c) #f)
(alike (var a) (var b) #f)
(test-match B (e e) (term ((λ (a) a) (λ (b) b))))

(define beta
  (compatible-closure
   (reduction-relation B (--> ((λ (x ..._1) e) e_1 ..._1) (substitute e (x e_1) ...)))
   B e))
(parameterize ([default-language B])
  (test-->> beta '((λ (a) (λ (b) (a b))) b) '(λ (c) (b c)))
  (test-->> beta '((λ (a b) (a b)) b a) '(b a))
  (test-->> beta '(λ (b) ((λ (a) (λ (b) a)) b)) '(λ (c) (λ (d) c)))
  (test-equal (term (substitute (let* ([a q] [b a]) (b q)) q a)) '(let* ([c a] [d c]) (d a))))
;; Taking a binding form apart gives its binders new names.
(test-equal (redex-let B ([(λ (x) x_body) '(λ (a) a)]) (list (eq? (term x) 'a) (eq? (term x) (term x_body))))
            '(#f #t))

(test-results)
