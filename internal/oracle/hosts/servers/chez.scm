;;; Runs programs one after another, as batch.go describes, each as if it were a script.

;; Maps the number of a prelude to a procedure that compiles and runs a program after it.
(define preludes (make-eqv-hashtable))

(define (defines-variable? form)
  (and (eq? (car form) 'define)
       (symbol? (cadr form))
       (not (and (pair? (caddr form)) (memq (caaddr form) '(lambda case-lambda))))))

(define (defined-names form)
  (cond ((eq? (car form) 'define-record-type) (cadr form))
        ((pair? (cadr form)) (list (caadr form)))
        (else (list (cadr form)))))

(define modules (copy-environment (scheme-environment) #t))

;; A build is one scope, and there are thousands of distinct sets of support code. Each
;; becomes a module, since every copy of the environment slows all later expansion.
(define (after-support forms)
  (let ((name (gensym))
        (resets (map (lambda (form) (cons 'set! (cdr form))) (filter defines-variable? forms))))
    (interpret `(module ,name ,(apply append (map defined-names forms)) ,@forms) modules)
    (lambda (program)
      (interpret `(let () (import ,name) ,@resets #f) modules)
      (compile `(let () (import ,name) (let () ,@program)) modules))))

(define (after-script forms)
  (let ((env (copy-environment (scheme-environment) #t)))
    (for-each (lambda (form) (interpret form env)) forms)
    (lambda (program)
      (for-each (lambda (form) (interpret form env)) (filter defines-variable? forms))
      (compile (cons 'begin program) env))))

(define (runner number forms)
  (unless (hashtable-contains? preludes number)
    (hashtable-set! preludes number
                    (if (and (pair? forms) (eq? (car forms) 'support)) (after-support (cdr forms)) (after-script forms))))
  (hashtable-ref preludes number #f))

(define (status-of exit-arguments)
  (cond ((or (null? exit-arguments) (eq? (car exit-arguments) #t)) 0)
        ((car exit-arguments))
        (else 1)))

(define (run number prelude program output errors)
  (current-input-port (open-input-string ""))
  (current-output-port output)
  (current-error-port errors)
  (call/cc
   (lambda (leave)
     (exit-handler (lambda arguments (leave (status-of arguments))))
     (with-exception-handler
      (lambda (object)
        ;; The compiler warns of calls that are sure to fail.
        (unless (warning? object)
          (display-condition object errors)
          (leave 255)))
      (lambda ()
        ((runner number prelude) program)
        0)))))

(define (collecting-port)
  (let-values (((port contents) (open-string-output-port)))
    (values port (lambda () (string->utf8 (contents))))))

(let ((requests (current-input-port))
      (answers (standard-output-port)))
  (do ((number (read requests) (read requests))) ((eof-object? number))
    (let*-values (((prelude) (read requests))
                  ((program) (read requests))
                  ((output printed) (collecting-port))
                  ((errors complained) (collecting-port)))
      (let* ((status (run number prelude program output errors))
             (texts (list (printed) (complained))))
        (put-bytevector answers (string->utf8 (format "~a~{ ~a~}~%" status (map bytevector-length texts))))
        (for-each (lambda (text) (put-bytevector answers text)) texts)
        (flush-output-port answers)))))
