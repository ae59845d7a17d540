;;; Support code for the chez target: ports.

;: operands 1
(define (current-input-port . key) (%port-parameter #%current-input-port key))

;: operands 1
(define (current-output-port . key) (%port-parameter #%current-output-port key))

;: operands 1
(define (current-error-port . key) (%port-parameter #%current-error-port key))

(define (%stdin) (#%current-input-port))

(define (%stdout) (#%current-output-port))

(define (%stderr) (#%current-error-port))

(define (input-port-open? port) (and (not (port-closed? port)) (input-port? port)))

(define (output-port-open? port) (and (not (port-closed? port)) (output-port? port)))

(define (open-input-string s) (#%open-input-string (#%string-copy s)))

(define (open-input-bytevector b) (open-bytevector-input-port (#%bytevector-copy b)))

;; Chez empties the port when it gives the contents.
(define (get-output-string port)
  (let ((text (#%get-output-string port)))
    (unless (port-closed? port) (put-string port text))
    text))

(define %bytevector-extractors (%make-identity-table))

(define (open-output-bytevector)
  (let-values (((port extract) (open-bytevector-output-port)))
    (%identity-set! %bytevector-extractors port extract)
    port))

(define (get-output-bytevector port)
  (let* ((extract (or (%identity-ref %bytevector-extractors port) (%fail "expected a bytevector port")))
         (bytes (extract)))
    (unless (port-closed? port) (put-bytevector port bytes))
    bytes))

(define (open-output-file name) (#%open-output-file name 'truncate))

(define (open-binary-input-file name) (open-file-input-port name))

(define (open-binary-output-file name) (open-file-output-port name (file-options no-fail)))

(define (delete-file name) (#%delete-file name #t) (void))

(define (%input-port rest) (%optional rest (%stdin)))

;; The standard ports take bytes too, for which Chez has ports of their own.
(define %standard-bytes (standard-input-port))

(define (%byte-input port) (if (eq? port (console-input-port)) %standard-bytes port))

(define (%byte-output port)
  (cond ((eq? port (console-output-port))
         (flush-output-port port)
         (standard-output-port (buffer-mode none)))
        ((eq? port (console-error-port)) (standard-error-port))
        (else port)))

(define (%textual-input port) (peek-char port) port)

(define (%next-char port) (#3%read-char port))

(define (%coming-char port) (#3%peek-char port))

;; A word that ends within the port's buffer is copied from there.
(define (%read-word first port)
  (let ((buffer (#3%textual-port-input-buffer port))
        (start (#3%textual-port-input-index port))
        (size (#3%textual-port-input-size port)))
    (let scan ((end start))
      (cond ((#3%fx>= end size) (%collect-word first port))
            ((let ((c (#3%string-ref buffer end))) (or (#3%char<=? #\a c #\z) (not (%ends-word? c))))
             (scan (#3%fx+ end 1)))
            (else
             (#3%set-textual-port-input-index! port end)
             (let ((word (#3%make-string (#3%fx- end start -1))))
               (#3%string-set! word 0 first)
               (do ((from start (#3%fx+ from 1)) (to 1 (#3%fx+ to 1))) ((#3%fx= from end) word)
                 (#3%string-set! word to (#3%string-ref buffer from)))))))))

(define (read-line . optional-port)
  (let ((port (%input-port optional-port)))
    (let loop ((reversed '()))
      (let ((c (read-char port)))
        (cond ((and (eof-object? c) (null? reversed)) c)
              ((or (eof-object? c) (char=? c #\newline) (char=? c #\return))
               (when (and (eqv? c #\return) (eqv? (peek-char port) #\newline)) (read-char port))
               (list->string (reverse! reversed)))
              (else (loop (cons c reversed))))))))

(define (read-string count . port) (get-string-n (%input-port port) count))

(define (read-u8 . port) (get-u8 (%byte-input (%input-port port))))

(define (peek-u8 . port) (lookahead-u8 (%byte-input (%input-port port))))

(define (u8-ready? . port) (input-port-ready? (%byte-input (%input-port port))))

(define (read-bytevector count . port) (get-bytevector-n (%byte-input (%input-port port)) count))

(define read-bytevector!
  (case-lambda
    ((b) (read-bytevector! b (%stdin)))
    ((b port . bounds)
     (%with-range (bytevector-length b) bounds
                  (lambda (start end) (get-bytevector-n! (%byte-input port) b start (- end start)))))))

(define write-string
  (case-lambda
    ((s) (put-string (%stdout) s))
    ((s port) (put-string port s))
    ((s port . bounds)
     (%with-range (string-length s) bounds
                  (lambda (start end) (put-string port s start (- end start)))))))

(define (write-u8 byte . port) (put-u8 (%byte-output (%optional port (%stdout))) byte))

(define write-bytevector
  (case-lambda
    ((b) (write-bytevector b (%stdout)))
    ((b port . bounds)
     (%with-range (bytevector-length b) bounds
                  (lambda (start end) (put-bytevector (%byte-output port) b start (- end start)))))))

;; Chez would show a record's fields, and follow their cycles.
(define (%print-opaque x port)
  (if (and (record? x) (not (condition? x)))
      (fprintf port "#<record ~a>" (record-type-name (record-rtd x)))
      (write x port)))

(define (%put-string s port) (put-string port s))
