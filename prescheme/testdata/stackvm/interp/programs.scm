(define-syntax bytecode
  (lambda (form rename compare)
    (list (rename 'quote) (assemble (cdr form)))))

; Keeps one list alive while it makes and drops twelve others.
(define demonstration
  (bytecode
   (constant 10) (call count-down 1)          ; local 0: (10 9 ... 1)
   (constant 12)                              ; local 1: rounds left
   (constant 0)                               ; local 2: the total
   round
   (local 1) (jump-if-zero report)
   (local 1) (call count-down 1) (call sum 1) (local 2) (add) (set-local 2)
   (local 1) (constant 1) (subtract) (set-local 1)
   (jump round)
   report
   (local 2) (print)
   (local 0) (call sum 1) (print)
   (constant -1) (constant 10) (call factorial 1) (multiply) (print)
   (constant 7) (drop)
   (halt)

   count-down
   (local 0) (jump-if-zero no-more)
   (local 0) (local 0) (constant 1) (subtract) (call count-down 1) (cons) (return)
   no-more
   (nil) (return)

   sum
   (local 0) (empty) (jump-if-zero more)
   (constant 0) (return)
   more
   (local 0) (first) (local 0) (rest) (call sum 1) (add) (return)

   factorial
   (local 0) (constant 2) (less) (jump-if-zero recur)
   (constant 1) (return)
   recur
   (local 0) (local 0) (constant 1) (subtract) (call factorial 1) (multiply) (return)))
