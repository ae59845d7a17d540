;;; SRFI 64: groups of tests, and the specifiers that pick tests.
;;;
;;; A group's fields: 0 its name, 1 the number of tests announced or #f, 2 the
;;; number met, 3 and 4 the specifiers to restore, 5 whether it made the runner.

(define (group-name group) (%record-ref group '%srfi-64:group 0))

(define (count-in-group! runner)
  (let ((open (groups runner)))
    (when (pair? open)
      (%record-set! (car open) '%srfi-64:group 2 (+ (%record-ref (car open) '%srfi-64:group 2) 1)))))

(define (test-begin (name "") (count #f)) (begin-group name count))

(define (test-end (name #f)) (end-group name))

;; A runner that test-begin made stays readable after its last test-end, since many
;; suites then ask it for their exit status. For further groups it counts as gone.
(define finished-runner #f)

(define (active-runner) (and (not (eq? current-runner finished-runner)) current-runner))

;: shared
(define (begin-group name count)
  (let ((makes-runner? (not (active-runner))))
    (when makes-runner? (set! current-runner (test-runner-create)))
    (let ((runner (test-runner-get)))
      (set-test-name! runner name)
      ((test-runner-on-group-begin runner) runner name count)
      (count-in-group! runner)
      (set-groups! runner
                   (cons (%record '%srfi-64:group name count 0 (skipped runner) (expected-to-fail runner) makes-runner?)
                         (groups runner))))))

;: shared
(define (end-group name)
  (let ((runner (test-runner-get)))
    (when (null? (groups runner)) (error "test-end has no test-begin"))
    (let* ((group (car (groups runner)))
           (announced (%record-ref group '%srfi-64:group 1))
           (met (%record-ref group '%srfi-64:group 2)))
      (when (and name (not (equal? name (group-name group))))
        ((test-runner-on-bad-end-name runner) runner (group-name group) name))
      (when (and announced (not (eqv? announced met)))
        ((test-runner-on-bad-count runner) runner met announced))
      ((test-runner-on-group-end runner) runner)
      (set-groups! runner (cdr (groups runner)))
      (set-skipped! runner (%record-ref group '%srfi-64:group 3))
      (set-expected-to-fail! runner (%record-ref group '%srfi-64:group 4))
      (when (null? (groups runner)) ((test-runner-on-final runner) runner))
      (when (%record-ref group '%srfi-64:group 5) (set! finished-runner runner)))))

(define (run-group name body)
  (let ((runner (active-runner)))
    (when runner
      (test-result-clear runner)
      (set-test-name! runner name))
    (cond ((and runner (match-any? (skipped runner) runner))
           (test-result-set! runner 'result-kind 'skip)
           (count-in-group! runner)
           (count-result! runner 'skip))
          (else (dynamic-wind (lambda () (test-begin name)) body (lambda () (test-end name)))))))

(define-syntax test-group
  (syntax-rules ()
    ((_ name form ...) (run-group name (lambda () form ... (if #f #f))))))

;; The clean-up may use what the forms define, so it is put after the definitions
;; that they start with.
(define-syntax test-group-with-cleanup
  (syntax-rules ()
    ((_ name form ... cleanup) (test-group name (after-definitions cleanup form ...)))))

(define-syntax after-definitions
  (syntax-rules (define)
    ((_ cleanup (define . definition) form ...) (begin (define . definition) (after-definitions cleanup form ...)))
    ((_ cleanup form ...) (dynamic-wind (lambda () #f) (lambda () form ... (if #f #f)) (lambda () cleanup)))))

(define (->specifier x)
  (cond ((procedure? x) x)
        ((integer? x) (test-match-nth 1 x))
        ((string? x) (test-match-name x))
        (else (error "not a test specifier:" x))))

;; Every specifier is asked, as some count how often they are.
(define (match-any? specifiers runner)
  (fold (lambda (matches? result) (if (matches? runner) #t result)) #f specifiers))

(define (test-match-name name)
  (lambda (runner) (equal? name (test-runner-test-name runner))))

;: number [number]
(define (test-match-nth n (count 1))
  (let ((calls 0))
    (lambda (runner)
      (set! calls (+ calls 1))
      (and (<= n calls) (< calls (+ n count))))))

(define (test-match-any . specifiers)
  (let ((specifiers (map ->specifier specifiers)))
    (lambda (runner) (match-any? specifiers runner))))

(define (test-match-all . specifiers)
  (let ((specifiers (map ->specifier specifiers)))
    (lambda (runner)
      (fold (lambda (matches? result) (and (matches? runner) result)) #t specifiers))))

(define (test-skip . specifiers)
  (let ((runner (test-runner-get)))
    (set-skipped! runner (cons (apply test-match-all specifiers) (skipped runner)))))

(define (test-expect-fail . specifiers)
  (let ((runner (test-runner-get)))
    (set-expected-to-fail! runner (cons (apply test-match-all specifiers) (expected-to-fail runner)))))

(define (test-apply first . rest)
  (cond ((test-runner? first) (with-runner first (lambda () (apply test-apply rest))))
        ((active-runner)
         (let* ((runner (test-runner-get))
                (arguments (cons first rest))
                (outer (selected runner))
                (inner (append (map ->specifier (drop-right arguments 1)) outer)))
           (dynamic-wind (lambda () (set-selected! runner inner))
                         (last arguments)
                         (lambda () (set-selected! runner outer)))))
        (else
         (let ((runner (test-runner-create)))
           (apply test-apply runner first rest)
           ((test-runner-on-final runner) runner)))))
