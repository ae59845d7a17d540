; The low two bits of a word say what it is.
(define-enumeration tag (fixnum immediate header pointer))
(define-enumeration kind (pair box))

(define tag-bits 2)
(define tag-mask (- (expt 2 tag-bits) 1))

(define (tagger tag)
  (lambda (payload) (bitwise-ior (shift-left payload tag-bits) tag)))

(define enter-fixnum (tagger (enum tag fixnum)))
(define enter-immediate (tagger (enum tag immediate)))
(define enter-header (tagger (enum tag header)))
(define (extract-fixnum word) (arithmetic-shift-right word tag-bits))

(define nil (enter-immediate 0))

(define (pointer? word) (= (bitwise-and word tag-mask) (enum tag pointer)))
(define (address->pointer address) (+ (address->integer address) (enum tag pointer)))
(define (pointer->address word) (integer->address (- word (enum tag pointer))))

(define (make-header kind slots) (enter-header (+ (* slots kind-count) kind)))
(define (header-slots header) (quotient (logical-shift-right header tag-bits) kind-count))

(define (words->bytes words) (* words 8))
