;;; Tests, and what may be done after them. A value of type any is taken apart
;;; but never changed, as it may be a literal.

(any
  (20 leaf (given $x A) $x)
  (14 leaf ,(pick '() #f #t 'a 'b #\a "s" '(1 . a) '(1 2) '#(1 b) '((a . 1) (b 2.5)) 0 1 -1 2.5 1/2))
  (6 leaf ,(pick (cons 1 2) (list 'a) (vector 1) (cons '() '()) ,int ,num))
  (50 ,A)
  (10 ,(pick (cons ,any ,any) (list ,@any) (vector ,@any) (make-other ,any) (make-rec ,any ,any)))
  (8 ,(pick (or ,any ,any) (and ,any ,any) (and ,bool ,any)))
  (3 (,(pick memv member) ,(pick ,sym ,int ,any) ',(pick (a) (0 a 1 b) (b #f () #\a b) (1 2.5 a) (a b c 0 1 2 #t))))
  (3 ,(pick (memq ,sym ,(list sym)) (memv ,int ,(list int)) (assq ,sym ,(list (pair sym A))) (member ,(list int) ,(list (list int)))))
  (1 ,(pick (string->number ,(pick "12" "1/2" "x" "1e2")) (read (open-input-string ,(pick "7" "(a . 2)" "#(1)" "")))))
  (1 (let (($t (make-hash-table)))
       (hash-table-set! $t ,sym ,any)
       (hash-table-ref/default $t ,sym ,any))))

(bool
  (4 leaf ,(pick #t #f))
  (30 leaf (given $x any) (,(pick pair? null? number? symbol? vector? not exact-integer? procedure? boolean? list?) $x))
  (20 leaf (given $x int) (,(pick < <= = > >=) $x ,int))
  (30 (given $x any) (,(pick pair? pair? null? number? symbol? string? char? real? integer? rational? rec? other?) $x))
  (8 (,(pick pair? null? number? vector? procedure? list?) ,any))
  (24 ,(pick (and ,bool ,bool) (or ,bool ,bool) (not ,bool) (not (or ,bool ,bool))))
  (24 (,(pick < <= = > >=) ,int ,int))
  (4 (,(pick < <= = > >=) ,int ,int ,int))
  (10 (,(pick < <= = > >=) ,num ,num))
  (4 (,(pick < <= = > >=) ,flo ,flo))
  (8 (,(pick zero? positive? negative? even? odd?) ,int))
  (5 (,(pick zero? positive? negative? exact? inexact? integer? rational? nan? finite? exact-integer?) ,num))
  (12 ,(pick (eq? ,any ,sym) (eq? ,sym ,sym) (eqv? ,any ,int) (eqv? ,num ,num) (eq? ,any '()) (equal? ,any ,(list int))))
  (10 (given $x (pair A B)) (eq? $x ,(pick ,(pair A B) ,any)))
  (20 (given $x (rec A B)) (eqv? ,(rec A B) $x))
  (2 (,(pick string=? string<? equal?) ,str ,str))
  (8 (given $x any) (and (pair? $x) ,(with bool ((car $x) any) ((cdr $x) any)))))

(S
  (12 (given $x any) (if (pair? $x) ,(with S ((car $x) any) ((cdr $x) any)) ,(with S ($x any))))
  (12 (given $x any)
      ,(pick (if (exact-integer? $x) ,(with S ($x int)) ,S)
             (if (not (real? $x)) ,S ,(with S ($x num)))
             (cond ((symbol? $x) ,(with S ($x sym))) ((string? $x) ,(with S ($x str))) (else ,(with S ($x any))))
             (if (and (vector? $x) (> (vector-length $x) 0)) ,(with S ((vector-ref $x 0) any)) ,S)
             (cond ((rec? $x) ,(with S ((rec-a $x) any))) ((other? $x) ,(with S ((other-a $x) any))) (else ,S))
             (if (list? $x) ,(with S ((length $x) int)) ,S)))
  (5 (given $x A) (let (($t ,(with bool ($x any)))) ,@stmt (if $t (begin (write $x) ,S) (begin (write $x) ,S))))
  (6 (given $x any) (if ,(with bool ($x any)) (begin ,stmt (write $x) ,S) (begin (write $x) ,S)))
  (6 (given $x int) (if ,(with bool ($x int)) (begin (write $x) ,(with S ($x int))) (begin (write $x) ,S)))
  (4 (given $x num) (if (,(pick < <= = > >=) $x ,num) (begin (write $x) ,S) (begin (write $x) ,S)))
  (1 (given $x any) (begin (unless (pair? $x) (error "not a pair" $x)) ,(with S ((car $x) any))))
  ;; The same load before and after a write, perhaps through another name.
  (2 (let* (($p (cons ,any ,any)) ($q ,(pick $p (if ,bool $p (cons 1 2)))))
       (if (,(pick pair? number? symbol? null? not) (cdr $p)) (set-cdr! $q ,any) ,(with stmt ($q (pair any any))))
       (write (cdr $p))
       ,(with S ($p (pair any any)) ((cdr $p) any))))
  (6 (given $p (pair any B))
     (if ,(with bool ((car $p) any))
         (begin ,(with stmt ($p (pair any B))) (write (car $p)) ,S)
         (begin (set-car! ,(pair any B) ,any) (write (car $p)) ,S)))
  (6 (assigned $x any)
     (if (,(pick pair? number? symbol? not) $x)
         (begin ,(with stmt ($x any !)) (write $x) ,S)
         (begin (do (($i 0 (+ $i 1))) ((= $i 2)) (write $x) (set! $x ,any)) ,S))))

;; Several values pass through one variable.
(stmt
  (12 (for-each (lambda ($x) ,(with stmt ($x any))) (list ,any ,any ,any)))
  (6 (let (($f (lambda ($x) ,(with any ($x any))))) (write (list ($f ,any) ($f ,any) ($f ,any))))))

;; What a test has shown of a load stops being true: in one arm of a branch, in
;; a later turn of a loop, or before a continuation is entered again.
(top
  (10 (begin (define ($f $p $x $c)
               (when (,(pick number? pair? symbol?) (car $p))
                 ,(pick (if $c (set-car! $p $x) ,(with stmt ($p (pair any any))))
                        (if $c (write 0) (set-car! $p $x))
                        (cond ((not $c) (write 0)) (,(with bool ($x any)) (set-car! $p $x)) (else (set-car! $p '())))
                        (do (($i 0 (+ $i 1))) ((= $i 2)) (write (car $p)) (set-car! $p $x))
                        (let (($k (call/cc (lambda ($r) $r)))) (write (car $p)) (set-car! $p $x) (if $k ($k #f))))
                 (write (car $p))))
             (for-each (lambda ($a $b) ($f (cons $a 0) ,any $b)) '(1 a (b) 2 c (d)) '(#t #t #t #f #f #f))
             ,(with top))))
