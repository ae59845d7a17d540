;;; Conditions. A simple one is an instance of &condition, and a compound one is
;;; a record that holds a list of those. A failed check, and an error object of
;;; R7RS, count as compound conditions.

(define-native (condition? x) (or (%error? x) (%condition? x) (%record? x 'error-object)))

(define-native (condition . conditions)
  (let ((parts (let gather ((conditions conditions))
                 (if (null? conditions)
                     '()
                     (%base:append (%components (car conditions) 'condition) (gather (cdr conditions)))))))
    (if (and (pair? parts) (null? (cdr parts))) (car parts) (%record '%chez:compound parts))))

(define-native (simple-conditions c) (%components c 'simple-conditions))

;; The irritants of a failure are the program's own objects. A program that links
;; this can get them back, so the analysis lets the operands of its failing calls escape.
(define (%failure-parts failure) (%base:vector->list (%failure-components failure)))

(define (%components c who)
  (or (%visible-components c) (assertion-violationf who "~s is not a condition" c)))

;; The simple conditions as the program gets to hold them, or #f. An error object's are
;; new at each call here, but on Chez Scheme they are the same ones each time.
(define (%visible-components c)
  (cond ((%error? c) (%failure-parts c))
        ((and (%record? c 'error-object) (%on-chez)) (%escape c) (%base:list-copy (%unknown)))
        (else (%own-components c))))

;; The simple conditions of any condition but a failure, or #f.
(define (%own-components c)
  (cond ((%instance? c (record-type-descriptor &condition)) (list c))
        ((%record? c '%chez:compound) (%record-ref c '%chez:compound 0))
        ((%record? c 'error-object)
         (list (make-error)
               (make-message-condition (%record-ref c 'error-object 0))
               (make-irritants-condition (%record-ref c 'error-object 1))))
        (else #f)))

(define (%find-instance parts rtd)
  (and (pair? parts)
       (if (%reflected-instance? (car parts) rtd) (car parts) (%find-instance (cdr parts) rtd))))

(define (%has-component? c rtd)
  (cond ((%error? c) (%failure-is? c rtd))
        ((%find-instance (%own-components c) rtd) #t)
        (else #f)))

(define (%required-component who c parts rtd)
  (or (%find-instance parts rtd)
      (assertion-violationf who "~s is not a condition of type ~s" c (record-type-name rtd))))

(define (%component who c rtd)
  (%required-component who c (%visible-components c) rtd))

;; For a type that no failure has, or a field that a primitive of its own reads.
(define (%own-component who c rtd) (%required-component who c (%own-components c) rtd))

(define (%check-condition-type who rtd)
  (let search ((ancestor rtd))
    (cond ((not ancestor) (assertion-violationf who "~s does not describe a subtype of &condition" rtd))
          ((not (eq? ancestor (record-type-descriptor &condition))) (search (record-type-parent ancestor))))))

;: record
(define-native (condition-predicate rtd)
  (%check-condition-type 'condition-predicate rtd)
  (lambda (x) (%has-component? x rtd)))

;: record procedure
(define-native (condition-accessor rtd accessor)
  (%check-condition-type 'condition-accessor rtd)
  (lambda (c) (accessor (%component #f c rtd))))

(define-native (%own-condition-accessor rtd accessor)
  (lambda (c) (accessor (%own-component #f c rtd))))

(define-syntax define-condition-type
  (syntax-rules ()
    ((_ name above constructor predicate (field accessor) ...)
     (%define-condition-type name above constructor predicate ((field accessor) ...) ()))))

;; Gives each field a hidden accessor of the simple condition.
(define-syntax %define-condition-type
  (syntax-rules ()
    ((_ name above constructor predicate ((field accessor) more ...) (done ...))
     (%define-condition-type name above constructor predicate (more ...) (done ... (field accessor simple))))
    ((_ name above constructor predicate () ((field accessor simple) ...))
     (begin
       (define-record-type (name constructor simple?) (parent above) (fields (immutable field simple) ...))
       (define predicate (condition-predicate (record-type-descriptor name)))
       (define accessor (%own-condition-accessor (record-type-descriptor name) simple))
       ...))))

(define-native (condition-who c)
  (or (and (%error? c) (%failure-who c))
      (%instance-ref (%own-component 'condition-who c (record-type-descriptor &who)) (record-type-descriptor &who) 0)))

(define-native (condition-message c)
  (or (and (%error? c) (%failure-message c))
      (%instance-ref (%own-component 'condition-message c (record-type-descriptor &message))
                     (record-type-descriptor &message)
                     0)))

(define (%condition-field who c rtd index) (%reflected-ref (%component who c rtd) rtd index))

;: any [port]
(define-native display-condition
  (case-lambda
    ((c) (display (%condition-text (%printing c))))
    ((c port) (display (%condition-text (%printing c)) port))))
