(define calls 0)
(define (scale factor size)
  (set! calls (+ calls 1))
  (* factor size))
