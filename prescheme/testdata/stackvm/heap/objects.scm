; The constructor's operands are roots while it collects.
(define *first-operand* nil)
(define *second-operand* nil)

(add-root! (lambda ()
             (set! *first-operand* (trace *first-operand*))
             (set! *second-operand* (trace *second-operand*))))

(define (slot-address object i)
  (address+ (pointer->address object) (words->bytes (+ i 1))))

(define (new-object kind slots)
  (if (not (room-for? (+ slots 1))) (collect!))
  (if (not (room-for? (+ slots 1))) (error "the heap is full" slots))
  (let ((address (take-words (+ slots 1))))
    (word-set! address (make-header kind slots))
    (address->pointer address)))

; (define-layout pair first rest) defines pair-size, pair-first and pair-rest.
(define-syntax define-layout
  (lambda (form rename compare)
    (destructure (((keyword name . slots) form))
      (define (named suffix)
        (string->symbol (string-append (symbol->string name) "-" (symbol->string suffix))))
      `(,(rename 'begin)
        (,(rename 'define) ,(named 'size) ,(length slots))
        ,@(do ((slots slots (cdr slots))
               (i 0 (+ i 1))
               (readers '()
                        (cons `(define (,(named (car slots)) object)
                                 (word-ref (slot-address object ,i)))
                              readers)))
              ((null? slots) readers))))))

(define-layout pair first rest)

(define (make-pair first rest)
  (set! *first-operand* first)
  (set! *second-operand* rest)
  (let ((pair (new-object (enum kind pair) pair-size)))
    (word-set! (slot-address pair 0) *first-operand*)
    (word-set! (slot-address pair 1) *second-operand*)
    (set! *first-operand* nil)
    (set! *second-operand* nil)
    pair))
