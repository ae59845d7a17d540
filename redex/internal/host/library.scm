;;; The names of Redex and RackUnit that are written in Scheme.

(define-syntax-rule (implies premise conclusion) (if (%premise premise) conclusion #t))

(define-syntax redex-let*
  (syntax-rules ()
    ((_ language () body ...) (let () body ...))
    ((_ language (binding more ...) body ...)
     (redex-let language (binding) (redex-let* language (more ...) body ...)))))

(define (variable-not-in t name) (car (variables-not-in t (list name))))

;; Redex's benchmark logs only while its own driver runs.
(define (bmark-log event data) (void))

(define-syntax-rule (test-begin body ...) (let () body ... (void)))
(define-syntax-rule (test-case name body ...) (test-begin body ...))

(define-syntax-rule (%match-complaint expression pattern condition ...)
  (match expression
    (pattern #:when (and condition ...) "")
    (value (format "~e does not match ~s" value 'pattern))))

(define (%exception-complaint expected run)
  (with-handlers (((const #t)
                   (lambda (raised)
                     (if (if (regexp? expected)
                             (and (exn? raised) (regexp-match? expected (exn-message raised)))
                             (expected raised))
                         ""
                         (format "the wrong exception: ~a" (if (exn? raised) (exn-message raised) raised))))))
    (run)
    "no exception was raised"))

;;; redex/tut-subst: substitution for any language whose only binder is
;;; (λ (x type) ... body) or (λ x ... body).

;; The parameters of t if it is such a λ, and otherwise #f.
(define (%parameters t)
  (and (pair? t) (eq? (car t) 'λ) (pair? (cdr t))
       (let ((parameters (drop-right (cdr t) 1)))
         (and (or (andmap symbol? parameters)
                  (andmap (lambda (p) (and (list? p) (= (length p) 2))) parameters))
              parameters))))

(define (%parameter-name p) (if (pair? p) (car p) p))

(define (%free-variables variable? t)
  (let collect ((t t) (bound '()) (free '()))
    (cond ((%parameters t)
           => (lambda (parameters) (collect (last t) (append (map %parameter-name parameters) bound) free)))
          ((list? t) (foldl (lambda (part free) (collect part bound free)) free t))
          ((and (variable? t) (not (memq t bound)) (not (memq t free))) (cons t free))
          (else free))))

(define (fvs variable? t) (list->set (%free-variables variable? t)))

;; A binder that would capture gets one alias, the same throughout the body.
(define (subst/proc variable? names replacements body)
  (let* ((exposed (reverse (%free-variables variable? replacements)))
         (aliases (map cons exposed (variables-not-in (cons names body) exposed))))
    (define (renaming p)
      (let ((name (%parameter-name p))) (or (assq name aliases) (cons name name))))
    (let replace ((t body) (table (map cons names replacements)))
      (cond ((%parameters t)
             => (lambda (parameters)
                  (let ((renamings (map renaming parameters)))
                    `(λ ,@(map (lambda (p r) (if (pair? p) (cons (cdr r) (cdr p)) (cdr r))) parameters renamings)
                       ,(replace (last t) (append renamings table))))))
            ((list? t) (map (lambda (part) (replace part table)) t))
            ((and (variable? t) (assq t table)) => cdr)
            (else t)))))
