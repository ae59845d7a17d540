;;; Loops and recursions on numbers that come as if from input, so that they get a second version.

(beyond-core blur)

(helper (blur)
  (define (blur x) (string->number (number->string x))))

(num
  ;; The bound is on either side of what a version is for.
  (6 (let (($n (blur ,(pick 0 1 3 4 -1 2.0 5/2))))
       (do (($i ,(pick 0 0 1 -1) (+ $i ,(pick 1 1 2))) ($a ,int (,(pick + - * +) $a ,(pick $i (* $i $n) (- $n $i) ,(with int ($i int))))))
           ((,(pick > >=) $i $n) $a))))
  (5 (let (($n (blur ,(pick 0 1 3 4 3.0))))
       (do (($i 0 (+ $i 1)) ($a ,int (+ $a (* $i ,(pick $i $n 288230376151711744 ,int))))) (,(pick (= $i $n) (= $n $i)) $a))))
  (5 (let (($n (blur ,(pick 1073741823 1073741824 1073741822 0 -1 1152921504606846975 0.5 ,int))))
       (let $loop (($k 0) ($x $n) ($y ,(pick $n 1 ,int)))
         (cond ((> $k 3) (- $x $y))
               ((,(pick < > <= =) $x ,(pick $y $n 0 ,int)) ($loop (+ $k 1) (,(pick + * -) $x ,(pick $n $x 1)) $y))
               (else ($loop (+ $k 1) ,(pick (- $x 1) $y (* $n $n) ,num) (,(pick + * -) $y ,(pick $n $y 2))))))))
  (5 (let (($n (blur ,(pick 0 1 3 4 -2 3.0 7/2))))
       (let $tree (($m $n) ($z ,(pick $n 1073741823 ,num)))
         (if (< $m ,(pick 1 2))
             ,(pick $m $z (* $z $z) ,num)
             ,(pick (,(pick + * -) ($tree (- $m 1) $z) ($tree (- $m 2) ,(pick $m (* $z $z) (+ $z 1))))
                    (+ 1 ($tree (- $m 1) ($tree (- $m 2) $z)))
                    (+ $z (car (map (lambda ($w) ($tree (- $m 2) $w)) (list ,num)))))))))
  (5 (let (($x (blur ,(pick 0.0 2.5 -0.0 3.0 2 5/2))) ($step (blur ,(pick 1.0 0.75 1))))
       (let $loop (($y $x) ($a ,(pick 0.0 ,flo 1)))
         (if (< $y 0.0) $a ($loop (- $y $step) ,(pick (+ $a $y) (- $a $x) ,num))))))
  (3 (let $tree (($x (blur ,(pick 3.0 3 0.5 -0.0))))
       (if (< $x 2.0) ,(pick $x 1 ,num) (+ ($tree (- $x 1.0)) ($tree (- $x ,(pick 2.0 2))))))))

(top
  (4 (begin (write ,num) ,(with top)))
  ;; A global that is read in a loop, perhaps before its definition or between assignments.
  (4 (begin (define ($f $turns)
              (do (($i 0 (+ $i 1)) ($a 0 (,(pick + - *) $n ,(pick $i $a $n)))) (,(pick (= $i $turns) (>= $i $turns)) $a)
                ,(pick #t #t #t (set! $n (* $n 1073741823)))))
            ,(pick #t #t (write ($f (blur 0))))
            (define $n (blur ,(pick 3 1073741823 2.5 ,int)))
            (write (list ($f 3) ($f (blur 2))))
            ,(with top)))
  (3 (begin (define ($f $n $by)
              (let $loop (($i $n) ($a 0))
                (if (> $i 0) (begin ,(with stmt ($a any)) ($loop (- $i 1) (+ $a (* $i $by)))) $a)))
            (write ($f (blur 3) (blur ,(pick 1073741823 2 ,int))))
            (write ($f (blur ,(pick 2 -1 1.5)) ,(pick (blur ,int) ,any)))
            ,(with top))))
