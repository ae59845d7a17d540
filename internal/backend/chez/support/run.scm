;;; Support code for the chez target: how a run starts and ends.

;; A virtual register holds the place, so that storing it is one instruction.
(define-syntax %place
  (identifier-syntax
   (self (#3%virtual-register 15))
   ((set! self place) (#3%set-virtual-register! 15 place))))

;; Unknown code may have its own use for the registers.
;: if unknown-code
(define-syntax %place
  (identifier-syntax
   (self (#3%$top-level-value '#{place schemeflow}))
   ((set! self place) (#3%$set-top-level-value! '#{place schemeflow} place))))

;; Chez moves nothing across a store.
(define-syntax %in-order
  (syntax-rules ()
    ((_) (set! %place %place))))

(define (%check-host)
  (when (< (fixnum-width) 61) (%refuse-host "a 64-bit Chez Scheme, whose fixnums have 61 bits")))

(define %start-library (%check-host))

(define (%supervise uncaught program)
  (with-exception-handler
   (lambda (object)
     (if (and (warning? object) (not (serious-condition? object)))
         (raise-continuable object)
         (uncaught object)))
   (lambda () (%without-breaks program))))

(define (%without-breaks program) (program))

;; From Chez's break handler a user could run after thunks at any point of the program.
;: if winds
(define (%without-breaks program)
  (parameterize ((keyboard-interrupt-handler (lambda () (%terminate-now 130))))
    (program)))

(define (%written x)
  (parameterize ((print-graph #t)) (format "~s" x)))

(define (%describe object)
  (define (without prefix text)
    (let ((size (string-length prefix)))
      (and (> (string-length text) size)
           (string=? (substring text 0 size) prefix)
           (substring text size (string-length text)))))
  (cond ((%own-error? object) (%error-text (condition-message object) (condition-irritants object)))
        ((condition? object)
         (let ((text (%printed (lambda (port) (parameterize ((print-graph #t)) (display-condition object port))))))
           (or (without "Exception in " text) (without "Exception: " text) text)))
        (else (%raised-text object))))

(define (%printed print) (call-with-string-output-port print))

(define %error-status 255)

;; The reports so far: an after thunk may fail on the way out.
(define %unreported #f)

;; Once the program is over, the error is raised anew, as text. So Chez reports it
;; and ends a script, unless the code that loaded the program has a handler.
(define (%error-ending text announce)
  (set! %unreported (if %unreported (string-append %unreported "\n" text) text))
  (lambda () (#%errorf #f "~a" %unreported)))

(define (%terminate status) (#%exit status))

;; Chez's exit leaves every dynamic-wind, so it must find none.
(define (%terminate-now status) (#%$current-winders '()) (#%exit status))
