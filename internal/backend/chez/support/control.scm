;;; Support code for the chez target: variables, errors and the system.
;;;
;;; A definition here hides Chez's own, which #%name still reaches.

;; A global variable lives in a symbol, so that the procedures that use it need
;; no closure. A gensym with a name of its own leaves the program's count of them alone.
(define-syntax %define-variables
  (lambda (form)
    (syntax-case form ()
      ((_ name ...)
       (with-syntax (((home ...) (map (lambda (id) (datum->syntax id (#%gensym "home"))) #'(name ...))))
         #'(begin
             (define-syntax name
               (identifier-syntax
                (self (#3%$top-level-value 'home))
                ((set! self value) (#3%$set-top-level-value! 'home value))))
             ...))))))

;; Chez runs a library only for a client that uses a variable that is really in it.
;: if library
(define-syntax %define-variables
  (lambda (form)
    (syntax-case form ()
      ((_ name ...)
       (with-syntax (((home ...) (map (lambda (id) (datum->syntax id (#%gensym "home"))) #'(name ...))))
         #'(begin
             (define home (box #f))
             ...
             (define-syntax name
               (identifier-syntax (self (#3%unbox home)) ((set! self value) (#3%set-box! home value))))
             ...))))))

(define %undefined #!bwp)

(define %make-cell box)

(define (%cell-ref cell) (#3%unbox cell))

(define (%cell-set! cell value) (#3%set-box! cell value))

(define (%external name) (top-level-value name))

(define (%set-external! name value) (set-top-level-value! name value))

(define (%fail message) (#%error #f message))

(define (%abort object) (raise object))

(define (%read-failure message)
  (raise (condition (make-lexical-violation) (make-message-condition message))))

;; This marks the errors that the program makes. Those of Chez show no irritants,
;; as the analysis does not follow values into them.
;: binds %make-own-error %is-own-error?
(define-record-type (%own-error-type %make-own-error %is-own-error?)
  (parent &error)
  (nongenerative schemeflow-error))

(define (%own-error? x) (and (condition? x) (exists %is-own-error? (simple-conditions x))))

(define (error message . irritants)
  (raise (condition (%make-own-error)
                    (make-message-condition message)
                    (make-irritants-condition irritants))))

(define (error-object? x) (condition? x))

(define (error-object-message x)
  (cond ((%own-error? x) (condition-message x))
        ((condition? x) (call-with-string-output-port (lambda (port) (display-condition x port))))
        (else (%fail "expected an error object"))))

(define (error-object-irritants x)
  (cond ((%own-error? x) (condition-irritants x))
        ((condition? x) '())
        (else (%fail "expected an error object"))))

(define (file-error? x) (i/o-filename-error? x))

(define (read-error? x) (lexical-violation? x))

(define (current-second)
  (let ((now (current-time))) (+ (time-second now) (/ (time-nanosecond now) 1e9))))

(define (current-jiffy)
  (let ((now (current-time 'time-monotonic)))
    (+ (* (time-second now) 1000000) (quotient (time-nanosecond now) 1000))))

(define (jiffies-per-second) 1000000)

(define get-environment-variable getenv)

(define (get-environment-variables)
  (let-values (((input output errors process) (open-process-ports "env -0" 'block (native-transcoder))))
    (let loop ((name #f) (reversed '()))
      (let ((c (get-char output))
            (text (lambda () (list->string (reverse reversed)))))
        (cond ((eof-object? c) (for-each close-port (list input output errors)) '())
              ((char=? c #\nul) (let ((entry (cons (or name "") (text)))) (cons entry (loop #f '()))))
              ((and (char=? c #\=) (not name)) (loop (text) '()))
              (else (loop name (cons c reversed))))))))

;; Chez gives these further parameters, and the analysis takes a call with more to fail.
;: operands none
(define (%command-line) (command-line))

;: operands none
(define (%dynamic-wind before thunk after) (dynamic-wind before thunk after))

;: operands none
(define (%file-exists? name) (file-exists? name))

;: operands none
(define (%open-input-file name) (open-input-file name))

;; A letrec whose procedures are only called in tail position. Chez would make
;; closures for them each time, but compiles one loop with a state to jumps.
(define-syntax %letrec-jumps
  (lambda (form)
    (syntax-case form ()
      ((_ ((label (_ (x ...) body ...)) ...) start ...)
       (let* ((counts (map length #'((x ...) ...)))
              (slots (generate-temporaries (iota (apply max counts)))))
         (with-syntax (((slot ...) slots)
                       ((number ...) (iota (length counts)))
                       (((own ...) ...) (map (lambda (n) (list-head slots n)) counts))
                       (((rest ...) ...) (map (lambda (n) (make-list (- (length slots) n) #f)) counts)))
           #'(let go ((state #f) (slot #f) ...)
               (let-syntax ((label (syntax-rules () ((_ own ...) (go number own ... rest ...)))) ...)
                 (cond ((not state) (let () start ...))
                       ((eq? state number) (let ((x own) ...) body ...))
                       ...)))))))))
