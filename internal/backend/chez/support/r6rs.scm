;;; What the syntax of R6RS and Chez Scheme expands into, beside Chez Scheme's own procedures.

(define (%chez:%file-options options)
  ((enum-set-constructor (file-options)) options))

(define (%chez:%constant-bwp) '#!bwp)

(define (%chez:%on-chez) #t)

(define %chez:%host-syntax->datum syntax->datum)
