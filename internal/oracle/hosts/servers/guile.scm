;;; Runs programs one after another, as batch.go describes, each as if it were a script.

(use-modules (ice-9 binary-ports) (rnrs bytevectors))

;; Maps the number of a prelude to its module and its expanded definitions of variables,
;; or else to #f and all its forms.
(define preludes (make-hash-table))

(define (defines-variable? form)
  (and (eq? (car form) 'define)
       (symbol? (cadr form))
       (not (and (pair? (caddr form)) (memq (caaddr form) '(lambda case-lambda))))))

;; Takes the status with which the program would have ended the process.
(define finish #f)

;; Guile's own would end the server.
(module-set! (resolve-module '(scheme process-context)) 'emergency-exit (lambda (status) (finish status)))

(define (enter-prelude number forms)
  (let ((known (hashv-ref preludes number)))
    (cond (known (set-current-module (or (car known) (make-fresh-user-module))) (for-each primitive-eval (cdr known)))
          (else
           (set-current-module (make-fresh-user-module))
           (for-each primitive-eval forms)
           (hashv-set! preludes number
                       ;; A program that evaluates imports more into its module, which would change the next one.
                       (if (module-local-variable (current-module) '%eval)
                           (cons #f forms)
                           (cons (current-module) (map macroexpand (filter defines-variable? forms)))))))))

(define (status-of exit-arguments)
  (cond ((or (null? exit-arguments) (eq? (car exit-arguments) #t)) 0)
        ((car exit-arguments))
        (else 1)))

;; Returns the status and the two outputs, as they were when the program first ended.
(define (run number prelude program)
  (let ((output (open-output-string)) (errors (open-output-string)) (end (make-prompt-tag)) (outcome #f))
    (set! finish
          (lambda (status)
            (unless outcome
              (set! outcome (cons status (map (compose string->utf8 get-output-string) (list output errors)))))
            (abort-to-prompt end)))
    (call-with-prompt end
      (lambda ()
        (parameterize ((current-input-port (open-input-string ""))
                       (current-output-port output)
                       (current-error-port errors)
                       (current-warning-port errors))
          (finish (catch #t
                    (lambda () (enter-prelude number prelude) (for-each primitive-eval program) 0)
                    (lambda (key . arguments)
                      (cond ((eq? key 'quit) (status-of arguments))
                            (else (print-exception errors #f key arguments) 1)))))))
      (lambda (rest) #f))
    outcome))

(read-disable 'positions)

(let ((requests (current-input-port))
      (answers (current-output-port)))
  (do ((number (read requests) (read requests))) ((eof-object? number))
    (let* ((prelude (read requests))
           (outcome (run number prelude (read requests))))
      (apply simple-format answers "~a ~a ~a\n" (car outcome) (map bytevector-length (cdr outcome)))
      (for-each (lambda (text) (put-bytevector answers text)) (cdr outcome))
      (force-output answers))))
