(define-structure tagged-values values-interface
  (open prescheme ps-memory)
  (files values))

(define-structure spaces spaces-interface
  (open prescheme ps-memory (subset tagged-values (words->bytes)))
  (files (heap spaces)))

; A stand-in, which the next definition replaces for every client.
(define-structure collector collector-interface
  (open prescheme no-such-structure))

(define-structure collector collector-interface
  (open prescheme ps-memory ps-record-types ps-flonums tagged-values
        (modify spaces (prefix space-) (hide initialise! release!)))
  (files ((heap) collector)))

(define-structures ((pairs (export make-pair pair-first pair-rest))
                    (pair-layout (export pair-size)))
  (open prescheme ps-memory tagged-values collector
        (modify spaces (rename (allocate take-words)) (expose allocate room-for?)))
  (for-syntax (open scheme destructuring))
  (files (heap objects)))

(define-structure stack stack-interface
  (open prescheme ps-memory tagged-values collector)
  (files (interp stack)))

(define-structure architecture architecture-interface
  (open prescheme)
  (files (interp architecture)))

; Ordinary Scheme, which runs only while macros expand.
(define-structure assembler (export assemble)
  (open scheme signals architecture)
  (files (interp assembler)))

(define-structure programs (export demonstration)
  (open prescheme)
  (for-syntax (open scheme assembler))
  (files (interp programs)))

(define-structure console (export show-integer show-line)
  (open prescheme)
  (begin
    (define put-byte (external "putchar" (=> (integer) integer)))
    (define magnitude (external "labs" (=> (integer) integer)))

    (define (show-integer n)
      (if (< n 0) (begin (put-byte (char->ascii #\-)) (unspecific)))
      (write-integer (magnitude n) (current-output-port))
      (newline (current-output-port)))

    (define (show-line label n)
      (write-string label (current-output-port))
      (show-integer n))))

(define-structure interpreter (export run (outcome :syntax) checksum)
  (open prescheme ps-receive ps-unsigned-integers
        tagged-values pairs stack architecture console)
  (files (interp interpreter)))

(define-structure stackvm (export main)
  (open prescheme ps-receive ps-flonums
        (with-prefix spaces heap:) collector stack interpreter programs console pair-layout)
  (files main))
