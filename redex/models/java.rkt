#lang racket
;; The core of Featherweight Java, by the recipe of recipe/machine.rkt. The
;; questions are a compiler's: which classes receive a call, and can a cast fail?
(require redex/reduction-semantics "recipe/machine.rkt" "recipe/strict.rkt")

(define-extended-language Java Strict
  ;; Its name, its superclass, its own fields, and its methods. Types are left out.
  (class ::= (C C (f ...) method ...))
  (method ::= (m (x ...) e))
  (operator ::= (new C) (get f) (send m) (cast C))
  (C f m ::= variable-not-otherwise-mentioned)
  (v ::= (Instance C (f a) ...))
  (control ::= .... (Bad-cast C C)))

;; The class table is in the store, under the classes' names.
(define (start-program classes expression)
  (apply start expression (for/list ([class classes]) (list (first class) class))))

;; A class and those above it, the nearest first. Object has no entry.
(define-metafunction Java
  [(ancestry σ C) (class class_above ...)
   (where ((name class (_ C_super _ ...))) (at σ C))
   (where (class_above ...) (ancestry σ C_super))]
  [(ancestry σ C) ((C C ()))])

(define-metafunction Java
  [(fields σ C) (f ... ...)
   (where ((_ _ (f ...) _ ...) ...) ,(reverse (term (ancestry σ C))))])

(define-metafunction Java
  [(find-method σ C m) ,(assq (term m) (term (method ... ...)))
   (where ((_ _ _ method ...) ...) (ancestry σ C))])

(define-metafunction Java
  [(is-subclass σ C C_above) ,(pair? (assq (term C_above) (term (ancestry σ C))))])

(define rules
  (extend-reduction-relation strict-rules Java
    (--> ((Apply (new C) (v ..._fields) k) σ t)
         ((Return (Instance C (f a) ...) k) (a v) ...)
         (where (f ..._fields) (fields σ C))
         (where (a ...) ((At (C f) t) ...))
         "new")
    (--> ((Apply (get f) ((Instance _ _ ... (f a) _ ...)) k) σ t)
         ((Return v k))
         (where (_ ... v _ ...) (at σ a))
         "get")
    (--> ((Apply (send m) ((name v_this (Instance C _ ...)) v ..._arity) k) σ t)
         ((Eval e ((this a_this) (x a) ...) k) (a_this v_this) (a v) ...)
         (where (m (x ..._arity) e) (find-method σ C m))
         (where (a_this a ...) ((At (C m this) t) (At (C m x) t) ...))
         "send")
    (--> ((Apply (cast C_wanted) ((name v (Instance C _ ...))) k) σ t)
         (,(if (term (is-subclass σ C C_wanted)) (term (Return v k)) (term (Bad-cast C C_wanted))))
         "cast")))

(define (controls-of classes expression) (analysis-controls (analyse rules (start-program classes expression))))

(define (receivers classes expression method)
  (define found
    (filter-map (match-lambda
                  [`(Apply (send ,sent) ((Instance ,class . ,_) . ,_) ,_) (and (eq? sent method) class)]
                  [_ #f])
                (controls-of classes expression)))
  (sort (remove-duplicates found) symbol<?))

(define (bad-casts classes expression)
  (filter (redex-match? Java (Bad-cast _ _)) (controls-of classes expression)))

(module+ test
  (define shapes
    '((Shape Object () (grow () this))
      (Circle Shape ())
      (Square Shape () (grow () ((new Circle))))
      (Box Object (item) (open () ((get item) this)))))
  (define (grown shape) (term ((send grow) ((send open) ((new Box) ((new ,shape)))))))

  (test-equal (final-control (run rules (start-program shapes (grown 'Square)))) '(Return (Instance Circle) Halt))
  (test-equal (receivers shapes (grown 'Square) 'grow) '(Square))
  (test-equal (receivers shapes (term ((send grow) ,(grown 'Square))) 'grow) '(Circle Square))
  (test-equal (bad-casts shapes (term ((cast Shape) ,(grown 'Square)))) '())
  (test-equal (bad-casts shapes (term ((cast Square) ,(grown 'Square)))) '((Bad-cast Circle Square)))

  (define-extended-language Sample Java
    (C ::= Base Derived)
    (e ::= this other ((new Object)) ((new C) e) ((get item) e) ((send mix) e e) ((cast C) e)))
  (define ((covered-by abstract-rules) bodies)
    (match-define (list base derived main) bodies)
    (define first-move
      (start-program (term ((Base Object (item) (mix (other) ,base) (main (other) ,main))
                            (Derived Base () (mix (other) ,derived))))
                     '((send main) ((new Base) ((new Object))) ((new Derived) ((new Base) ((new Derived) ((new Object))))))))
    (covers? (analyse abstract-rules first-move) (run rules first-move)))
  (test-equal (has-counterexample? Sample (e_1 e_2 e_3) (covered-by rules) 1 25) #f)

  ;; The fault: a field is read as if the newest object had overwritten the others.
  (define reads-newest
    (extend-reduction-relation rules Java
      (--> ((Apply (get f) ((Instance _ _ ... (f a) _ ...)) k) σ t)
           ((Return v k))
           (where (v _ ...) (at σ a))
           "get")))
  (test-equal (has-counterexample? Sample (e_1 e_2 e_3) (covered-by reads-newest) 1 2000) #t)

  (test-results))
