(library (macros)
  (export define-pass pass-name note)
  (import (chezscheme))
  (define (suffixed id suffix)
    (datum->syntax id (string->symbol (string-append (symbol->string (syntax->datum id)) suffix))))
  (define (note who value) (cons who value))
  (define pass-name #f)
  (define-syntax define-pass
    (lambda (form)
      (syntax-case form ()
        [(_ (name input) body ...)
         #'(begin
             (define name (lambda (input) (note 'name (let () body ...))))
             (define-property name pass-name 'name))]))))
