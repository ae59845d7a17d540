(cps 1 toy :open)
(file 0 "a.scm")
(file 1 "lib/b c.scm")
(module "(a b)")
(declaration "(export m)")
(on-error fail)

(global fail :external :exposed :from "(c)")

(global count '0 @1:9 :assigned)

(global late @2:9 :export late :export |also late|)

(global data '#1=(1 -2.5 1e+100 +nan.0 -inf.0 #!nan:fff8000000000000 1/3 123456789012345678901234567890 #n"+i" #\a #\x28 #\x3bb "a\n\"b\xff" sym |two words| |1+| || #u8(0 255) #() #(#t #f) (x . y) #!eof #!unspecified #!undefined () #2="shared" . #1#))

(global escape ^escape_0 ~1:3:1 :native)
0   (P escape_0 (k f) ~1:3:1 :library :opaque
      (unknown-tail-call 1 k f ^p_1))
1     (P p_1 (ignored . results) :library :opaque
        (unknown-return 0 k results :spread))

(global either ^p_2)
2   (P p_2 (k_2 x @3:17 :cell) @3:1 :name p :next ^either_3
      (unknown-return 0 k_2 x))
3     (P either_3 (k_3 x_2 y . more)
        (unknown-return 0 k_3 y))

(main ^main_4)
4   (P main_4 (k_4)
      (LET* (((x_1_1 @4:7) (car data @4:9 :name cadr :proven (0)))
             ((...) (unknown-call escape either @5:1))
             ((q r) (divide x_1_1 '2))
             ((first . rest) :name receiver (return q r))
             (() (global-set! late '#2#))
             ((n) (global-ref count))
             ((|a b|) (call either (|call| n) :proven (args callee spread values bound index other)))
             ((done) (let ^j_12))
             ((loop even?) (letrec1))
             (() (letrec2 ^loop_15 ^even?_18)))
        (jump 0 loop |a b|)))
12  (J j_12 (v)
      (tail-call 1 k_4 either (cons v (global-ref late))))
15  (J loop_15 (i)
      (test 2 ^c_16 ^c_17 i))
16  (C c_16 ()
      (jump 0 done i))
17  (C c_17 ()
      (jump 0 loop (car i :proven (0))))
18    (P even?_18 (k_5 n_2)
        (unknown-return 0 k_5 '#t))
