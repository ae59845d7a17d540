;;; Syntax objects, for a program that uses syntax-case as it runs. While macros
;;; are expanded, the expander stands in for the procedures that say so here.

;; An identifier holds a symbol, the number of its marks, and what it means: the
;; number of a lexical binding, or else a symbol. Other syntax holds a constant,
;; or a list or vector of syntax objects. A template gives either a place too.
(define (%make-syntax content marks meaning)
  (%record '%syntax content marks meaning #f))

(define (%placed-syntax x place)
  (%record '%syntax (%record-ref x '%syntax 0) (%record-ref x '%syntax 1) (%record-ref x '%syntax 2) place))

(define (%syntax? x)
  (%record? x '%syntax))

(define (%unwrap-syntax x)
  (if (%syntax? x) (%record-ref x '%syntax 0) x))

(define (%identifier-part who id index)
  (cond ((not (identifier? id)) (assertion-violationf who "~s is not an identifier" id))
        ((eq? index 'marks) (%record-ref id '%syntax 1))
        (else (%record-ref id '%syntax 2))))

;; The expander stands in.
(define (identifier? x)
  (and (%syntax? x) (symbol? (%unwrap-syntax x))))

;; The expander stands in.
(define (bound-identifier=? a b)
  (and (eqv? (%identifier-part 'bound-identifier=? a 'marks) (%identifier-part 'bound-identifier=? b 'marks))
       (eq? (%unwrap-syntax a) (%unwrap-syntax b))))

;; The expander stands in.
(define (free-identifier=? a b)
  (eqv? (%identifier-part 'free-identifier=? a 'meaning) (%identifier-part 'free-identifier=? b 'meaning)))

(define (literal-identifier=? a b)
  (free-identifier=? a b))

;; The expander stands in.
(define (syntax->datum x)
  (let ((x (%unwrap-syntax x)))
    (cond ((pair? x) (cons (syntax->datum (car x)) (syntax->datum (cdr x))))
          ((vector? x) (list->vector (syntax->datum (vector->list x))))
          (else (%host-syntax->datum x)))))

;; Chez Scheme's own syntax objects come out of eval, and out of the conditions that it raises.
(define-native (%host-syntax->datum x)
  (if (and (record? x) (%on-chez)) (%unknown) x))

;; The expander stands in.
(define (datum->syntax id datum)
  (let ((marks (%identifier-part 'datum->syntax id 'marks)))
    (define (wrap-each items)
      (cond ((pair? items) (cons (wrap (car items)) (wrap-each (cdr items))))
            ((null? items) items)
            (else (wrap items))))
    (define (wrap x)
      (cond ((%syntax? x) x)
            ((eq? x (%unwrap-syntax id)) id)
            ((symbol? x) (%make-syntax x marks x))
            ((pair? x) (%make-syntax (wrap-each x) #f #f))
            ((vector? x) (%make-syntax (list->vector (wrap-each (vector->list x))) #f #f))
            (else (%make-syntax x #f #f))))
    (wrap datum)))

(define (syntax-object->datum x)
  (syntax->datum x))

(define (datum->syntax-object id datum)
  (datum->syntax id datum))

;; The expander stands in.
(define (%temporary)
  (let ((name (gensym)))
    (%make-syntax name 0 name)))

(define (generate-temporaries items)
  (syntax-case items ()
    ((item ...) (%base:map (lambda (each) (%temporary)) #'(item ...)))
    (_ (assertion-violationf 'generate-temporaries "improper list structure ~s" items))))

(define (syntax->list items)
  (let next ((rest items))
    (syntax-case rest ()
      (() '())
      ((item . more) (cons #'item (next #'more)))
      (_ (assertion-violationf 'syntax->list "invalid argument ~s" items)))))

(define (syntax->vector items)
  (syntax-case items ()
    (#(item ...) (list->vector #'(item ...)))
    (_ (assertion-violationf 'syntax->vector "invalid argument ~s" items))))

;: procedure
(define (make-variable-transformer transformer)
  (if (procedure? transformer)
      (%record '%variable-transformer transformer)
      (assertion-violationf 'make-variable-transformer "~s is not a procedure" transformer)))

(define (make-compile-time-value value)
  (%record '%compile-time-value value))

(define (compile-time-value? x)
  (%record? x '%compile-time-value))

(define (compile-time-value-value x)
  (%record-ref x '%compile-time-value 0))

;; The expander stands in, and remembers the error in case nothing handles it.
(define (%note-violation who message form subform)
  #f)

(define (syntax-violation who message form (subform #f))
  (let ((who (or who
                 (syntax-case form ()
                   (id (identifier? #'id) (syntax->datum #'id))
                   ((id . _) (identifier? #'id) (syntax->datum #'id))
                   (_ #f)))))
    (%note-violation who message form subform)
    (%raise-syntax-violation who message form subform)))

(define (%raise-syntax-violation who message form subform)
  (let ((message (make-message-condition message))
        (violation (make-syntax-violation form subform)))
    (raise (if who
               (condition (make-who-condition who) message violation)
               (condition message violation)))))

(define (syntax-error form . words)
  (let ((message (if (null? words) "invalid syntax" (apply string-append words))))
    (%note-violation #f message form #f)
    (%raise-syntax-violation #f message form #f)))

(define (%syntax-mismatch form)
  (syntax-error form))

;; The expander stands in. Otherwise it gives a pattern as (slot-count part), and
;; a template as (slot-count (input-slot ...) part), where a part is one of
;;   (any)  (variable slot)  (constant datum)  (identifier symbol marks meaning)
;;   (list (part ...) repeated first-slot end-slot (part ...) tail)  in a pattern
;;   (list (part ...) tail)  (wrapped part)  (placed (file line column) part)
;;   (repeat ((from to) ...) part)  in a template
;; A vector is like a list, and #f stands for a part that is absent.
(define (%syntax-match pattern input)
  (define slots (make-vector (car pattern) #f))
  (define (matches? part x)
    (case (car part)
      ((any) #t)
      ((variable) (vector-set! slots (cadr part) x) #t)
      ((constant) (%base:equal? (cadr part) (%unwrap-syntax x)))
      ((identifier) (eqv? (cadddr part) (if (identifier? x) (%identifier-part #f x 'meaning) (and (symbol? x) x))))
      ((list) (matches-list? (cdr part) x))
      (else (let ((x (%unwrap-syntax x)))
              (and (vector? x) (matches-list? (cdr part) (vector->list x)))))))
  (define (matches-each? parts x then)
    (if (null? parts)
        (then x)
        (let ((x (%unwrap-syntax x)))
          (and (pair? x) (matches? (car parts) (car x)) (matches-each? (cdr parts) (cdr x) then)))))
  (define (matches-list? fields x)
    (let ((repeated (list-ref fields 1)) (after (list-ref fields 4)) (tail (list-ref fields 5)))
      (define (matches-end? x)
        (matches-each? after x (lambda (x) (if tail (matches? tail x) (null? (%unwrap-syntax x))))))
      (matches-each? (car fields) x
                     (lambda (x)
                       (if repeated
                           (matches-repeated? repeated (list-ref fields 2) (list-ref fields 3)
                                              (- (%syntax-length x) (length after)) x matches-end?)
                           (matches-end? x))))))
  (define (matches-repeated? part first end count x then)
    (let next ((count count) (x x) (rows '()))
      (cond ((< count 0) #f)
            ((= count 0)
             (do ((slot first (+ slot 1))) ((= slot end) (then x))
               (vector-set! slots slot (%base:map (lambda (row) (vector-ref row slot)) (reverse rows)))))
            (else (let ((x (%unwrap-syntax x)))
                    (and (matches? part (car x))
                         (next (- count 1) (cdr x) (cons (%base:vector-copy slots) rows))))))))
  (and (matches? (cadr pattern) input) slots))

(define (%syntax-length x)
  (let ((x (%unwrap-syntax x)))
    (if (pair? x) (+ 1 (%syntax-length (cdr x))) 0)))

;; The expander stands in.
(define (%syntax-fill template inputs)
  (define slots (make-vector (car template) #f))
  (define (fill part)
    (case (car part)
      ((variable) (vector-ref slots (cadr part)))
      ((constant) (%make-syntax (cadr part) #f #f))
      ((identifier) (%make-syntax (cadr part) (caddr part) (cadddr part)))
      ((placed) (%placed-syntax (fill (caddr part)) (cadr part)))
      ((wrapped) (%make-syntax (fill (cadr part)) #f #f))
      ((list) (fill-each (cadr part) (if (caddr part) (fill (caddr part)) '())))
      (else (list->vector (fill-each (cadr part) '())))))
  (define (fill-each parts tail)
    (if (null? parts) tail (fill-onto (car parts) (fill-each (cdr parts) tail))))
  (define (fill-onto part tail)
    (if (eq? (car part) 'repeat)
        (let* ((steps (cadr part))
               (columns (%base:map (lambda (step) (reverse (syntax->list (vector-ref slots (car step))))) steps)))
          (let next ((columns columns) (tail tail))
            (cond ((not (memp pair? columns)) tail)
                  ((memp null? columns) (syntax-violation 'syntax "incompatible ellipsis match counts" columns))
                  (else (%base:for-each (lambda (step column) (vector-set! slots (cadr step) (car column))) steps columns)
                        (next (%base:map cdr columns) (fill-onto (caddr part) tail))))))
        (cons (fill part) tail)))
  (do ((targets (cadr template) (cdr targets)) (i 0 (+ i 1))) ((null? targets) (fill (caddr template)))
    (vector-set! slots (car targets) (vector-ref inputs i))))

;; The expander stands in. A build gets Chez Scheme's own annotation, if the
;; source file is still there.
(define (syntax->annotation x)
  (let ((place (and (%syntax? x) (%record-ref x '%syntax 3))))
    (and place
         (%on-chez)
         (file-exists? (car place))
         (let ((file (call-with-port (open-file-input-port (car place))
                       (lambda (port) (make-source-file-descriptor (car place) port))))
               (start (call-with-input-file (car place)
                        (lambda (port)
                          (do ((line 1 (+ line 1)) (before 0 (+ before 1 (string-length (get-line port)))))
                              ((= line (cadr place)) (+ before (caddr place) -1))))))
               (stripped (syntax->datum x)))
           (make-annotation stripped (make-source-object file start (+ start (string-length (format "~s" stripped)))) stripped)))))
