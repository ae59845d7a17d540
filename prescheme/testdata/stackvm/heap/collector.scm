; Cheney's algorithm. Each structure that has roots adds its procedure to a
; chain of closures as it loads.
(define *trace-roots* (lambda () (unspecific)))

(define (add-root! trace-root)
  (let ((others *trace-roots*))
    (set! *trace-roots* (lambda () (trace-root) (others)))))

(define-record-type collection :collection
  (make-collection bytes earlier)
  (bytes integer collection-bytes)
  (earlier collection collection-earlier)
  (number integer collection-number set-collection-number!))

(define *history* (null-pointer))

(define (collections)
  (if (null-pointer? *history*) 0 (collection-number *history*)))

(define (remember! bytes)
  (let ((new (make-collection bytes *history*)))
    (if (null-pointer? new) (error "no room for the history" bytes))
    (set-collection-number! new (+ (collections) 1))
    (set! *history* new)))

(define (as-float n)
  (do ((n n (- n 1)) (x 0.0 (fl+ x 1.0))) ((<= n 0) x)))

(define (average-survivors)
  (let loop ((c *history*) (words 0))
    (if (null-pointer? c)
        (fl/ (as-float words) (as-float (collections)))
        (loop (collection-earlier c) (+ words (quotient (collection-bytes c) 8))))))

(define (trace word)
  (if (pointer? word)
      (let* ((old (pointer->address word))
             (header (word-ref old)))
        (if (pointer? header)
            header
            (let* ((words (+ (header-slots header) 1))
                   (new (space-allocate words)))
              (copy-memory! old new (words->bytes words))
              (word-set! old (address->pointer new))
              (address->pointer new))))
      word))

(define (trace-range! start end)
  (do ((cell start (address+ cell (words->bytes 1))))
      ((address>= cell end))
    (word-set! cell (trace (word-ref cell)))))

(define (collect!)
  (space-flip!)
  (let ((start (space-frontier)))
    (*trace-roots*)
    (let scan ((from start))
      (let ((to (space-frontier)))
        (cond ((address< from to)
               (trace-range! from to)
               (scan to))
              (else (remember! (address-difference to start))))))))
