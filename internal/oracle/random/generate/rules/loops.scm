;;; Loops and joins in the shapes that the passes and the emitter rebuild.

(T
  ;; Two loops that enter each other, and are both entered from outside.
  (2 (letrec (($a (lambda ($n $x) (if (< $n 1) $x (if ,(with bool ($n int) ($x T)) ($b (- $n 1) $x) ($a (- $n 1) ,(with T ($x T)))))))
              ($b (lambda ($m $y) (cond ((< $m 1) ,(with T ($y T))) ((odd? $m) ($b (- $m 1) $y)) (else ($a (- $m 1) $y))))))
       (if ,bool ($a 4 ,T) ($b 3 ,T))))
  (2 (let $outer (($i 0) ($a ,T))
       (if (>= $i 3)
           $a
           (let $inner (($j $i) ($b $a))
             (cond ((> $j 2) ($outer (+ $i 1) $b))
                   (,(with bool ($i int) ($j int) ($b T)) ,(pick $b $a ($outer (+ $i 2) $a)))
                   (else ($inner (+ $j 1) ,(with T ($i int) ($j int) ($a T) ($b T)))))))))
  (2 (let (($x ,T) ($y ,T))
       (do (($i 0 (+ $i 1))) ((= $i 3) $x)
         (if ,(with bool ($i int) ($x T)) (let (($t $x)) (set! $x $y) (set! $y $t)) (set! $y ,(with T ($i int) ($x T !) ($y T !)))))))
  (2 (call/cc
      (lambda ($k)
        (let $loop (($l ,(list A)))
          (when (pair? $l)
            (if ,(with bool ((car $l) A)) ($k ,(with T ((car $l) A))))
            ($loop (cdr $l))))
        ,T)))
  (1 (call/cc (lambda ($k) (for-each (lambda ($x) (if ,(with bool ($x T)) ($k $x))) ,(list T)) ,T)))
  (1 (let $loop (($i 0) ($a ,T) ($b ,B))
       (let-values ((($c $d) (if ,(with bool ($i int) ($a T)) (values $a ,(with B ($b B))) (values ,(with T ($b B)) $b))))
         (if (< $i 2) ($loop (+ $i 1) $c $d) $c))))
  (1 (let $loop (($i 2) ($f ,(-> (T) T)))
       (if (= $i 0) ($f ,T) ($loop (- $i 1) (lambda ($x) ($f ,(with T ($i int) ($x T) ($f (-> (T) T)))))))))
  (1 (let $tree (($n 3))
       (if (< $n 2) ,(with T ($n int)) (let* (($a ($tree (- $n 1))) ($b ($tree (- $n 2)))) ,(with T ($a T) ($b T)))))))

(S
  (2 (let (($join (lambda ($x) ,(with S ($x A)))))
       (if ,bool ($join ,A) (if ,bool ,S ($join ,A)))))
  (2 (if (let (($x ,A)) (if ,(with bool ($x A)) ,(pick #t #f $x) ,(with any ($x A)))) ,S ,S)))

;; A call in a loop with a few targets, of which some are primitives, some closures and some fail.
(stmt
  (2 (let (($c ,A))
       (let $loop (($fs (list ,(pick eq? cons + <) ,(pick list cons car (lambda ($x $y) (list $c $y))) ,(pick - values cons))))
         (when (pair? $fs)
           (write ((car $fs) ,(pick 1 2) ,(pick 1 2 2 2 'a)))
           ($loop (cdr $fs)))))))
