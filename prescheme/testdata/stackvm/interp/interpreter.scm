(define-external-enumeration outcome (halted (illegal "VM_ILLEGAL")))

(define *code*)
(define *pc* 0)
(define *frame* 0)   ; where the locals start
(define *link* 0)    ; just past the caller's saved registers
(define *checksum* (integer->unsigned 0))

(define (checksum) (unsigned->integer (unquotient *checksum* (integer->unsigned (expt 2 54)))))

(define count-step!
  (let ((steps 0))
    (lambda () (set! steps (+ steps 1)) steps)))

(define (run code)
  (set! *code* code)
  (set! *pc* 0)
  (interpret))

(define (operand i) (vector-ref *code* (+ *pc* i 1)))

(define (interpret)
  (count-step!)
  ((vector-ref dispatch (vector-ref *code* *pc*))))

(define (continue)
  (set! *pc* (+ *pc* 1 (vector-ref operand-counts (vector-ref *code* *pc*))))
  (goto interpret))

(define (continue-at address)
  (set! *pc* address)
  (goto interpret))

(define (illegal) (values (enum outcome illegal) *pc*))

(define dispatch (make-vector op-count illegal))

(define-syntax define-opcode
  (syntax-rules ()
    ((_ name body ...) (vector-set! dispatch (enum op name) (lambda () body ...)))))

(define (pop-two)
  (let* ((b (pop)) (a (pop)))
    (values a b)))

; One lambda, and so one place in the source, gives a procedure for each use.
(define (define-binary! opcode enter extract operation)
  (vector-set! dispatch opcode
               (lambda ()
                 (receive (a b) (pop-two)
                   (push (enter (operation (extract a) (extract b))))
                   (goto continue)))))

(define (same x) x)
(define (enter-truth true?) (enter-fixnum (if (same true?) (same 1) 0)))

(define-binary! (enum op add) enter-fixnum extract-fixnum (lambda (a b) (+ a b)))
(define-binary! (enum op subtract) enter-fixnum extract-fixnum -)
(define-binary! (enum op multiply) enter-fixnum extract-fixnum *)
(define-binary! (enum op less) enter-truth extract-fixnum <)
(define-binary! (enum op cons) same same make-pair)

(define (replace-top change)
  (push (change (pop)))
  (goto continue))

(define-opcode first (replace-top pair-first))
(define-opcode rest (replace-top pair-rest))
(define-opcode empty (replace-top (lambda (list) (enter-truth (= list nil)))))

(define-opcode constant (push (enter-fixnum (operand 0))) (goto continue))
(define-opcode nil (push nil) (goto continue))
(define-opcode local (push (stack-ref (+ *frame* (operand 0)))) (goto continue))
(define-opcode set-local (stack-set! (+ *frame* (operand 0)) (pop)) (goto continue))
(define-opcode drop (pop) (goto continue))

(define-opcode jump (goto continue-at (operand 0)))
(define-opcode jump-if-zero
  (case (pop)
    ((0) (goto continue-at (operand 0)))
    (else (goto continue))))

(define-opcode call
  (let ((frame (- (depth) (operand 1))))
    (push (enter-fixnum *pc*))
    (push (enter-fixnum *frame*))
    (push (enter-fixnum *link*))
    (set! *frame* frame)
    (set! *link* (depth))
    (goto continue-at (operand 0))))

(define-opcode return
  (let ((result (pop)) (frame *frame*))
    (truncate! *link*)
    (set! *link* (extract-fixnum (pop)))
    (set! *frame* (extract-fixnum (pop)))
    (set! *pc* (extract-fixnum (pop)))
    (truncate! frame)
    (push result)
    (goto continue)))

(define-opcode print
  (let ((n (extract-fixnum (pop))))
    (set! *checksum* (un+ (un* *checksum* (integer->unsigned 6364136223846793005)) (integer->unsigned n)))
    (show-integer n)
    (goto continue)))

(define-opcode halt (values (enum outcome halted) (- (count-step!) 1)))
