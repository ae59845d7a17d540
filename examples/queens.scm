;; Counts the ways to place eight queens, by backtracking over lists.
(import (scheme base) (scheme write))

(define (attacked? column placed)
  (let scan ((placed placed) (distance 1))
    (and (pair? placed)
         (or (= (car placed) column)
             (= (abs (- (car placed) column)) distance)
             (scan (cdr placed) (+ distance 1))))))

(define (solutions size)
  (let extend ((row 0) (placed '()))
    (if (= row size)
        1
        (do ((column 0 (+ column 1))
             (count 0 (if (attacked? column placed)
                          count
                          (+ count (extend (+ row 1) (cons column placed))))))
            ((= column size) count)))))

(display (solutions 8))
(newline)
