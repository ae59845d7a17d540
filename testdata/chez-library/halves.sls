;; The macro that this library uses brings in procedures which (checked) does not export.
(library (halves)
  (export share)
  (import (rnrs) (checked))
  (define (share total people) (checked-quotient total people)))
