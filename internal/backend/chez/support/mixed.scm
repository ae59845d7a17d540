;;; Support code for the chez target: arithmetic on what may well be flonums.
;;; Chez has inline code only for fixnums, and calls its library for the rest.

;; The test for a fixnum is the cheaper one, and spares integers the others.
(define-syntax %flonums-first
  (syntax-rules ()
    ((_ generic special)
     (lambda (a b)
       (if (or (fixnum? a) (not (flonum? a)) (not (flonum? b)))
           (($primitive generic) a b)
           (($primitive 3 special) a b))))))

(define-syntax %fixnums-then-flonums
  (syntax-rules ()
    ((_ generic on-fixnums on-flonums)
     (lambda (a b)
       (cond ((and (fixnum? a) (fixnum? b)) (($primitive 3 on-fixnums) a b))
             ((and (flonum? a) (flonum? b)) (($primitive 3 on-flonums) a b))
             (else (($primitive generic) a b)))))))

(define-syntax %mixed+ (identifier-syntax (%flonums-first + fl+)))

(define-syntax %mixed- (identifier-syntax (%flonums-first - fl-)))

(define-syntax %mixed* (identifier-syntax (%flonums-first * fl*)))

(define-syntax %mixed/ (identifier-syntax (%flonums-first / fl/)))

(define-syntax %mixed= (identifier-syntax (%fixnums-then-flonums = fx= fl=)))

(define-syntax %mixed< (identifier-syntax (%fixnums-then-flonums < fx< fl<)))

(define-syntax %mixed> (identifier-syntax (%fixnums-then-flonums > fx> fl>)))

(define-syntax %mixed<= (identifier-syntax (%fixnums-then-flonums <= fx<= fl<=)))

(define-syntax %mixed>= (identifier-syntax (%fixnums-then-flonums >= fx>= fl>=)))
