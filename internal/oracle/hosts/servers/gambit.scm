;;; Runs programs one after another, as batch.go describes, each as if it were a script.
;;; All share Gambit's one set of globals, so each runs its whole prelude again, and
;;; the server keeps its own variables local.

(let ((preludes (make-table))
      (requests (current-input-port))
      (answers (current-output-port))
      (status #f))

  ;; Like Gambit's own exit, ending the thread runs no after thunks.
  (define (finish #!optional (code 0))
    (set! status code)
    (thread-terminate! (current-thread)))

  (define (run forms output errors)
    (parameterize ((current-input-port (open-input-u8vector '#u8()))
                   (current-output-port output)
                   (current-error-port errors))
      (with-exception-handler
       (lambda (object) (display-exception object errors) (finish 70))
       (lambda ()
         ;; A program's macros, declarations and namespace end with it.
         (let ((scope (##top-cte-clone ##interaction-cte)))
           (for-each (lambda (form) (##eval-top (##sourcify form (##make-source #f #f)) scope)) forms))
         (finish)))))

  (define (answer texts)
    (for-each (lambda (part) (display part answers))
              (list status " " (u8vector-length (car texts)) " " (u8vector-length (cadr texts)) "\n"))
    (for-each (lambda (text) (write-subu8vector text 0 (u8vector-length text) answers)) texts)
    (force-output answers))

  (set! exit finish)
  (do ((number (read requests) (read requests))) ((eof-object? number))
    (let* ((prelude (table-ref preludes number #f))
           (sent (read requests))
           (forms (append (or prelude sent) (read requests)))
           (ports (list (open-output-u8vector) (open-output-u8vector))))
      (unless prelude (table-set! preludes number sent))
      (let ((runner (make-thread (lambda () (apply run forms ports)))))
        (with-exception-catcher terminated-thread-exception? (lambda () (thread-join! (thread-start! runner)))))
      (answer (map get-output-u8vector ports)))))
