(define-syntax define-instructions
  (lambda (form rename compare)
    (let ((rows (cdr form)))
      `(begin
         (define-enumeration op ,(map car rows))
         (define operand-counts ',(list->vector (map (lambda (row) (length (cdr row))) rows)))
         (define instruction-table ',rows)))))

(define-instructions
  (constant n) (nil) (local i) (set-local i) (drop)
  (add) (subtract) (multiply) (less)
  (cons) (first) (rest) (empty)
  (jump label) (jump-if-zero label) (call label count) (return)
  (print) (halt) (reserved))
