;;; Support code for the chez target: procedures for which Chez has no inline code.
;;; Each handles the commonest operands itself, and most are small enough for Chez to
;;; inline. All other operands go to the usual procedure, so the errors are the same.

(define-syntax %divide
  (syntax-rules ()
    ((_ special generic n d)
     (if (and (fixnum? n) (fixnum? d) (#3%fx> d 0)) (($primitive 3 special) n d) (($primitive generic) n d)))))

;: operands 2
(define (%quotient/quick n d) (%divide fxquotient quotient n d))

;: operands 2
(define (%truncate-quotient/quick n d) (%divide fxquotient quotient n d))

;: operands 2
(define (%remainder/quick n d) (%divide fxremainder remainder n d))

;: operands 2
(define (%truncate-remainder/quick n d) (%divide fxremainder remainder n d))

;; Chez's fxmodulo, fxdiv and fxmod are calls too. They differ from these only below zero.
(define-syntax %divide-naturals
  (syntax-rules ()
    ((_ special generic n d)
     (if (and (fixnum? n) (fixnum? d) (#3%fx>= n 0) (#3%fx> d 0)) (($primitive 3 special) n d) (generic n d)))))

;: operands 2
(define (%modulo/quick n d) (%divide-naturals fxremainder #%modulo n d))

;: operands 2
(define (%floor-remainder/quick n d) (%divide-naturals fxremainder #%modulo n d))

;: operands 2
(define (%floor-quotient/quick n d) (%divide-naturals fxquotient floor-quotient n d))

;: operands 2
(define (%chez:mod/quick n d) (%divide-naturals fxremainder #%mod n d))

;: operands 2
(define (%chez:div/quick n d) (%divide-naturals fxquotient #%div n d))

;: operands 2
(define (%arithmetic-shift/quick n count)
  (cond ((not (and (fixnum? n) (fixnum? count) (#3%fx< -60 count 60))) (#%ash n count))
        ((#3%fx<= count 0) (#3%fxsra n (#3%fx- count)))
        ((#3%$fxu< n (#3%fxsll 1 (#3%fx- 59 count))) (#3%fxsll n count))
        (else (#%ash n count))))

;: operands 1
(define (%even?/quick n) (if (fixnum? n) (#3%fxeven? n) (#%even? n)))

;: operands 1
(define (%odd?/quick n) (if (fixnum? n) (#3%fxodd? n) (#%odd? n)))

;: operands 1
(define (%positive?/quick x) (if (fixnum? x) (#3%fx> x 0) (#%positive? x)))

;: operands 1
(define (%negative?/quick x) (if (fixnum? x) (#3%fx< x 0) (#%negative? x)))

;: operands 1
(define (%abs/quick x) (if (fixnum? x) (if (#3%fx< x 0) (#3%- x) x) (#%abs x)))

;: operands 2
(define (%min/quick a b) (if (and (fixnum? a) (fixnum? b)) (if (#3%fx< a b) a b) (#%min a b)))

;: operands 2
(define (%max/quick a b) (if (and (fixnum? a) (fixnum? b)) (if (#3%fx< a b) b a) (#%max a b)))

;: operands 1
(define (%sqrt/quick x) (if (and (flonum? x) (#3%fl> x 0.)) (#3%flsqrt x) (#%sqrt x)))

(define-syntax %to-inexact
  (syntax-rules ()
    ((_ generic x) (if (fixnum? x) (#3%fixnum->flonum x) (generic x)))))

;: operands 1
(define (%inexact/quick x) (%to-inexact #%inexact x))

;: operands 1
(define (%exact->inexact/quick x) (%to-inexact #%exact->inexact x))

;; The fixnum that equals x, if x is a flonum and there plainly is one.
(define (%flonum-as-fixnum x)
  (and (flonum? x)
       (#3%fl< -1e18 x 1e18)
       (let ((n (#3%flonum->fixnum x))) (and (#3%fl= (#3%fixnum->flonum n) x) n))))

;: operands 1
(define (%exact/quick x) (or (%flonum-as-fixnum x) (#%exact x)))

;: operands 1
(define (%inexact->exact/quick x) (or (%flonum-as-fixnum x) (#%inexact->exact x)))

;: operands 2
;: unless proven
(define (%make-vector/quick size fill)
  (if (and (fixnum? size) (#3%$fxu< size 65536)) (#3%make-vector size fill) (#%make-vector size fill)))

;: operands 2
(define (%eqv?/quick a b) (or (eq? a b) (and (not (fixnum? a)) (number? a) (#%eqv? a b))))

;: operands 2
(define (%equal?/quick a b) (or (eq? a b) (and (not (fixnum? a)) (not (symbol? a)) (%equal-data? a b))))

;; Chez's equal? allows for cycles and for records with an equality of their own, at a
;; price. It is asked only once a plain walk has met such an object, or has gone far.
(define (%equal-data? a b)
  ;; Gives #f for a difference, and otherwise the steps that are left: 0 if it gave up.
  (define (walk a b steps)
    (cond ((or (eq? a b) (eq? steps 0)) steps)
          ((pair? a)
           (and (pair? b)
                (let* ((x (#3%car a))
                       (y (#3%car b))
                       (steps (if (eq? x y) (#3%fx- steps 1) (walk x y (#3%fx- steps 1)))))
                  (and steps (walk (#3%cdr a) (#3%cdr b) steps)))))
          ((or (fixnum? a) (symbol? a) (null? a) (char? a) (boolean? a)) #f)
          ((string? a) (and (string? b) (#3%string=? a b) steps))
          ((number? a) (and (#%eqv? a b) steps))
          ((vector? a)
           (and (vector? b)
                (eq? (#3%vector-length a) (#3%vector-length b))
                (let each ((i 0) (steps steps))
                  (if (or (not steps) (eq? steps 0) (eq? i (#3%vector-length a)))
                      steps
                      (each (#3%fx+ i 1) (walk (#3%vector-ref a i) (#3%vector-ref b i) (#3%fx- steps 1)))))))
          (else 0)))
  (let ((steps (walk a b 1000)))
    (if (eq? steps 0) (#%equal? a b) (and steps #t))))

;: operands 1 2
(define %display/quick
  (case-lambda
    ((x) (%display/quick x (%stdout)))
    ((x port)
     (cond ((string? x) (put-string port x))
           ((char? x) (write-char x port))
           (else (%display x port))))))
