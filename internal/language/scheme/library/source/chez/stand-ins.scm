;;; What the machine does for some rows of host.table, mostly so that macros can use a library
;;; which calls them. The analysis goes by the row as well, and a build has Chez Scheme's own.

;; The machine has one thread, and no interrupts.
(define-native (machine:make-mutex (name #f)) (%record '%chez:mutex name))

(define-native (machine:mutex? x) (%record? x '%chez:mutex))

(define-native (machine:mutex-name mutex) (%symbol-or-false (%record-ref mutex '%chez:mutex 0)))

(define-native (machine:mutex-acquire mutex (block? #t)) (machine:mutex-name mutex) (if block? (void) #t))

(define-native (machine:mutex-release mutex) (machine:mutex-name mutex) (void))

(define-native (machine:make-condition (name #f)) (%record '%chez:thread-condition name))

(define-native (machine:thread-condition? x) (%record? x '%chez:thread-condition))

(define-native (machine:condition-name c) (%symbol-or-false (%record-ref c '%chez:thread-condition 0)))

(define-native (machine:condition-signal c) (machine:condition-name c) (void))

(define-native (machine:condition-broadcast c) (machine:condition-signal c))

(define (%symbol-or-false x) (and (symbol? x) x))

(define-native (machine:get-thread-id) 0)

(define %interrupts-disabled 0)

(define-native (machine:disable-interrupts)
  (set! %interrupts-disabled (+ %interrupts-disabled 1))
  %interrupts-disabled)

(define-native (machine:enable-interrupts)
  (set! %interrupts-disabled (max (- %interrupts-disabled 1) 0))
  %interrupts-disabled)

(define-native (machine:box-cas! box old new) (and (eq? (unbox box) old) (begin (set-box! box new) #t)))

(define-native (machine:vector-cas! v i old new) (and (eq? (vector-ref v i) old) (begin (vector-set! v i new) #t)))

;; No object is ever found to be garbage.
(define-native (machine:make-guardian)
  (case-lambda (() #f) ((object) (void)) ((object representative) (void))))

(define-native (machine:string-truncate! s n) (%truncate! s n))

(define-native (machine:bytevector-truncate! bytes n) (%truncate! bytes n))

(define-native (machine:cfl+ . zs) (apply + 0.0 zs))

(define-native (machine:cfl* . zs) (apply * 1.0 zs))

(define-native (machine:cfl- . zs) (apply - zs))

(define-native (machine:cfl/ . zs) (apply / zs))

(define-native (machine:cfl= . zs) (apply = zs))

(define-native (machine:cfl-real-part z) (real-part z))

(define-native (machine:cfl-imag-part z) (inexact (imag-part z)))

(define-native (machine:cfl-conjugate z) (conjugate z))

(define-native (machine:cfl-magnitude-squared z) (magnitude-squared z))

(define-native (machine:decode-float x)
  (let ((bytes (make-bytevector 8)))
    (bytevector-ieee-double-set! bytes 0 x 'big)
    (let* ((bits (bytevector-u64-ref bytes 0 'big))
           (fraction (bitwise-bit-field bits 0 52))
           (exponent (bitwise-bit-field bits 52 63))
           (sign (if (bitwise-bit-set? bits 63) -1 1)))
      (cond ((> exponent 0) (vector (+ fraction (expt 2 52)) (- exponent 1075) sign))
            ((> fraction 0) (vector fraction -1074 sign))
            (else (vector 0 0 sign))))))

;; While macros run, the expander stands in for source-directories with the folders that it searches.
(define %source-directories '("."))

(define-native machine:source-directories
  (case-lambda (() %source-directories) ((folders) (%check-list folders) (set! %source-directories folders))))

(define-native (machine:with-source-path who name use)
  (let ((folders (source-directories)))
    (if (or (path-absolute? name)
            (member (path-first name) '("." ".."))
            (for-all (lambda (folder) (member folder '("" "."))) folders))
        (use name)
        (let search ((folders folders))
          (when (null? folders) (errorf who "file ~s not found in source directories" name))
          (let ((path (if (member (car folders) '("" ".")) name (string-append (car folders) "/" name))))
            (if (file-exists? path) (use path) (search (cdr folders))))))))

;; A date holds its seconds since 1970, its nanoseconds, and how many seconds its zone is east of
;; Greenwich. The machine's own zone is Greenwich's.
(define (%date seconds nanosecond offset) (%record '%chez:date seconds nanosecond offset))

(define (%integer x) (if (exact-integer? x) x (%fail "expected an exact integer")))

(define (%local-seconds date) (+ (%integer (%record-ref date '%chez:date 0)) (machine:date-zone-offset date)))

(define (%local-days date) (div (%local-seconds date) 86400))

;; Years are counted from March, which puts the leap day last.
(define (%days-since-1970 year month day)
  (let ((year (if (< month 3) (- year 1) year)))
    (+ (* year 365) (div year 4) (- (div year 100)) (div year 400)
       (div (+ (* 153 (mod (+ month 9) 12)) 2) 5)
       day
       -719469)))

;; The last number from this one on whose first day is not after the date.
(define (%last-begun date from first-day)
  (if (> (first-day (+ from 1)) (%local-days date)) from (%last-begun date (+ from 1) first-day)))

(define-native (machine:date-year date)
  (%last-begun date (+ 1969 (min (div (%local-days date) 366) (div (%local-days date) 365)))
               (lambda (year) (%days-since-1970 year 1 1))))

(define-native (machine:date-month date)
  (let ((year (machine:date-year date)))
    (%last-begun date 1 (lambda (month) (if (> month 12) (%days-since-1970 (+ year 1) 1 1) (%days-since-1970 year month 1))))))

(define-native (machine:date-day date)
  (- (%local-days date) (%days-since-1970 (machine:date-year date) (machine:date-month date) 0)))

(define-native (machine:date-year-day date) (- (%local-days date) (%days-since-1970 (machine:date-year date) 1 1)))

(define-native (machine:date-week-day date) (mod (+ (%local-days date) 4) 7))

(define-native (machine:date-hour date) (mod (div (%local-seconds date) 3600) 24))

(define-native (machine:date-minute date) (mod (div (%local-seconds date) 60) 60))

(define-native (machine:date-second date) (mod (%local-seconds date) 60))

(define-native (machine:date-nanosecond date) (%integer (%record-ref date '%chez:date 1)))

(define-native (machine:date-zone-offset date) (%integer (%record-ref date '%chez:date 2)))

(define-native (machine:date? x) (%record? x '%chez:date))

(define-native (machine:make-date nanosecond second minute hour day month year (offset 0))
  (let ((date (%date (+ (* (%days-since-1970 year month day) 86400) (* hour 3600) (* minute 60) second (- offset))
                     nanosecond
                     offset)))
    (unless (and (<= 0 nanosecond 999999999) (<= 0 second 61) (<= 0 minute 59) (<= 0 hour 23) (<= 1 month 12) (>= year 1901)
                 (or (> second 59) (= day (machine:date-day date))))
      (%fail "a part of the date is out of range"))
    date))

(define-native (machine:time-utc->date time (offset 0))
  (%date (time-second time) (time-nanosecond time) (%integer offset)))

(define-native (machine:date->time-utc date)
  (make-time 'time-utc (machine:date-nanosecond date) (%integer (%record-ref date '%chez:date 0))))

(define-native (machine:current-date (offset 0)) (machine:time-utc->date (current-time) offset))

(define-native (machine:date-and-time (date (machine:current-date)))
  (format "~a ~a ~2d ~2,'0d:~2,'0d:~2,'0d ~d"
          (vector-ref '#(Sun Mon Tue Wed Thu Fri Sat) (machine:date-week-day date))
          (vector-ref '#(Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec) (- (machine:date-month date) 1))
          (machine:date-day date) (machine:date-hour date) (machine:date-minute date) (machine:date-second date)
          (machine:date-year date)))
