; A stack machine with a copying collector. It uses every part of the language:
;   cfa run --lang prescheme --root stackvm interfaces.scm packages.scm

(define-interface fixnum-interface
  (export enter-fixnum extract-fixnum))

(define-interface object-interface
  (export nil pointer? address->pointer pointer->address
          make-header header-slots words->bytes
          (kind :syntax)))

(define-interface values-interface
  (compound-interface fixnum-interface object-interface))

(define-interface spaces-interface
  (export initialise! release! allocate room-for? flip! frontier))

(define collector-interface
  (export collect! trace trace-range! add-root! collections average-survivors))

(define-interface stack-interface
  (export initialise-stack! push pop stack-ref stack-set! depth truncate!))

(define-interface architecture-interface
  (export ((op) :syntax) op-count operand-counts instruction-table))
