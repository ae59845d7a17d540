(define *current* null-address)
(define *spare* null-address)
(define *frontier*)
(define *bytes*)

(define (initialise! words)
  (set! *bytes* (words->bytes words))
  (set! *current* (allocate-memory *bytes*))
  (set! *spare* (allocate-memory *bytes*))
  (set! *frontier* *current*)
  (if (or (null-address? *current*) (null-address? *spare*))
      (enum errors out-of-memory)
      (enum errors no-errors)))

(define (release!)
  (deallocate-memory *current*)
  (deallocate-memory *spare*))

(define (frontier) *frontier*)

(define (room-for? words)
  (address<= (address+ *frontier* (words->bytes words))
             (address+ *current* *bytes*)))

(define (allocate words)
  (let ((start *frontier*))
    (set! *frontier* (address+ start (words->bytes words)))
    start))

(define (flip!)
  (let ((old *current*))
    (set! *current* *spare*)
    (set! *spare* old)
    (set! *frontier* *current*)))
