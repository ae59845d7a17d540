(cps 1 scheme)
(file 0 "<library>/variadic.scm")
(file 1 "examples/calculator.scm")
(file 2 "<library>/lists.scm")
(file 3 "<library>/exceptions.scm")
(file 4 "<library>/ports.scm")
(file 5 "<library>/control.scm")
(on-error %on-error)

(global + ^+_0 ~27:1 :native)
0   (P +_0 (k ~28:3) ~28:3 :library :opaque :next ^+_1
      (unknown-return 0 k (+ ~29:9) ~29:9))
1     (P +_1 (k_2 ~28:3 a ~30:7) ~28:3 :library :opaque :next ^+_3
        (LET* (((v ~30:10) ~30:10 (+ a ~30:10)))
          (unknown-return 0 k_2 v ~30:10)))
3       (P +_3 (k_3 ~28:3 a_2 ~31:7 b ~31:9) ~28:3 :library :opaque :next ^+_5
          (LET* (((v_2 ~31:12) ~31:12 (+ a_2 b ~31:12)))
            (unknown-return 0 k_3 v_2 ~31:12)))
5         (P +_5 (k_4 ~28:3 a_3 ~32:7 b_2 ~32:9 . more ~32:13) ~28:3 :library :opaque
            (LET* (((v_3 ~32:58) ~32:58 (+ a_3 b_2 ~32:58)))
              (unknown-tail-call 1 k_4 %fold-operands ^p_7 v_3 more ~32:19)))
7           (P p_7 (k_5 ~32:35 x ~32:44 y ~32:46) ~32:35 :library :opaque
              (LET* (((v_4 ~32:49) ~32:49 (+ x y ~32:49)))
                (unknown-return 0 k_5 v_4 ~32:49)))

(global - ^-_9 ~76:1 :native)
9   (P -_9 (k_6 ~77:3 a_4 ~78:7) ~77:3 :library :opaque :next ^-_11
      (LET* (((v_5 ~78:10) ~78:10 (- a_4 ~78:10)))
        (unknown-return 0 k_6 v_5 ~78:10)))
11    (P -_11 (k_7 ~77:3 a_5 ~79:7 b_3 ~79:9) ~77:3 :library :opaque :next ^-_13
        (LET* (((v_6 ~79:12) ~79:12 (- a_5 b_3 ~79:12)))
          (unknown-return 0 k_7 v_6 ~79:12)))
13      (P -_13 (k_8 ~77:3 a_6 ~80:7 b_4 ~80:9 . more_2 ~80:13) ~77:3 :library :opaque
          (LET* (((v_7 ~80:58) ~80:58 (- a_6 b_4 ~80:58)))
            (unknown-tail-call 1 k_8 %fold-operands ^p_15 v_7 more_2 ~80:19)))
15        (P p_15 (k_9 ~80:35 x_2 ~80:44 y_2 ~80:46) ~80:35 :library :opaque
            (LET* (((v_8 ~80:49) ~80:49 (- x_2 y_2 ~80:49)))
              (unknown-return 0 k_9 v_8 ~80:49)))

(global * ^*_17 ~34:1 :native)
17  (P *_17 (k_10 ~35:3) ~35:3 :library :opaque :next ^*_18
      (unknown-return 0 k_10 (* ~36:9) ~36:9))
18    (P *_18 (k_11 ~35:3 a_7 ~37:7) ~35:3 :library :opaque :next ^*_20
        (LET* (((v_9 ~37:10) ~37:10 (* a_7 ~37:10)))
          (unknown-return 0 k_11 v_9 ~37:10)))
20      (P *_20 (k_12 ~35:3 a_8 ~38:7 b_5 ~38:9) ~35:3 :library :opaque :next ^*_22
          (LET* (((v_10 ~38:12) ~38:12 (* a_8 b_5 ~38:12)))
            (unknown-return 0 k_12 v_10 ~38:12)))
22        (P *_22 (k_13 ~35:3 a_9 ~39:7 b_6 ~39:9 . more_3 ~39:13) ~35:3 :library :opaque
            (LET* (((v_11 ~39:58) ~39:58 (* a_9 b_6 ~39:58)))
              (unknown-tail-call 1 k_13 %fold-operands ^p_24 v_11 more_3 ~39:19)))
24          (P p_24 (k_14 ~39:35 x_3 ~39:44 y_3 ~39:46) ~39:35 :library :opaque
              (LET* (((v_12 ~39:49) ~39:49 (* x_3 y_3 ~39:49)))
                (unknown-return 0 k_14 v_12 ~39:49)))

(global / ^/_26 ~82:1 :native)
26  (P /_26 (k_15 ~83:3 a_10 ~84:7) ~83:3 :library :opaque :next ^/_28
      (LET* (((v_13 ~84:10) ~84:10 (/ a_10 ~84:10)))
        (unknown-return 0 k_15 v_13 ~84:10)))
28    (P /_28 (k_16 ~83:3 a_11 ~85:7 b_7 ~85:9) ~83:3 :library :opaque :next ^/_30
        (LET* (((v_14 ~85:12) ~85:12 (/ a_11 b_7 ~85:12)))
          (unknown-return 0 k_16 v_14 ~85:12)))
30      (P /_30 (k_17 ~83:3 a_12 ~86:7 b_8 ~86:9 . more_4 ~86:13) ~83:3 :library :opaque
          (LET* (((v_15 ~86:58) ~86:58 (/ a_12 b_8 ~86:58)))
            (unknown-tail-call 1 k_17 %fold-operands ^p_32 v_15 more_4 ~86:19)))
32        (P p_32 (k_18 ~86:35 x_4 ~86:44 y_4 ~86:46) ~86:35 :library :opaque
            (LET* (((v_16 ~86:49) ~86:49 (/ x_4 y_4 ~86:49)))
              (unknown-return 0 k_18 v_16 ~86:49)))

(global operators @1:5:9)

(global assq ^assq_34 ~2:82:1)
34  (P assq_34 (k_19 ~2:82:1 key ~2:82:15 entries ~2:82:19) ~2:82:1 :library
      (LET* (((loop ~2:83:8) ~2:83:3 (letrec1 ~2:83:3))
             (() ~2:83:3 (letrec2 ^loop_36 ~2:83:3)))
        (unknown-tail-call 1 k_19 loop entries ~2:83:3)))
36    (P loop_36 (k_20 ~2:83:3 entries_2 ~2:83:15) ~2:83:3 :library
        (test 2 ^c_37 ^c_38 (null? entries_2 ~2:84:15) ~2:84:15))
37    (C c_37 () ~2:84:15
        (unknown-return 0 k_20 '#f ~2:84:5))
38    (C c_38 () ~2:84:15
        (LET* (((entry ~2:85:17) ~2:85:10 (car entries_2 ~2:85:23))
               ((v_17 ~2:86:25) ~2:86:25 (car entry ~2:86:25)))
          (test 2 ^c_41 ^c_42 (eq? key v_17 ~2:86:16) ~2:86:16)))
41    (C c_41 () ~2:86:16
        (unknown-return 0 k_20 entry ~2:86:38))
42    (C c_42 () ~2:86:16
        (LET* (((v_18 ~2:86:50) ~2:86:50 (cdr entries_2 ~2:86:50)))
          (unknown-tail-call 1 k_20 loop v_18 ~2:86:44)))

(global error ^error_45 ~3:19:1 :native)
45  (P error_45 (k_21 ~3:19:1 message ~3:19:23 . irritants ~3:19:33) ~3:19:1 :library :opaque
      (unknown-tail-call 1 k_21 raise (%record 'error-object message irritants ~3:20:10) ~3:20:3))

(global compile ^compile_46 @1:7:10)
46  (P compile_46 (k_22 ~1:7:1 expression @1:7:18) @1:7:1
      (test 2 ^c_47 ^c_49 (number? expression @1:8:10) ~1:8:10))
47  (C c_47 () ~1:8:10
      (unknown-return 0 k_22 ^p_48 ~1:8:31))
48    (P p_48 (k_23 ~1:8:31 env @1:8:40) @1:8:31
        (unknown-return 0 k_23 expression ~1:8:45))
49  (C c_49 () ~1:8:10
      (test 2 ^c_50 ^c_56 (symbol? expression @1:9:10) ~1:9:10))
50  (C c_50 () ~1:9:10
      (unknown-return 0 k_22 ^p_51 ~1:10:10))
51    (P p_51 (k_24 ~1:10:10 env_2 @1:10:19) @1:10:10
        (LET* (((value ~1:11:18) ~1:11:18 (unknown-call assq expression env_2 @1:11:19)))
          (test 2 ^c_53 ^c_55 value ~1:11:18)))
53    (C c_53 () ~1:11:18
        (LET* (((v_19 ~1:11:18) ~1:11:18 (cdr value @1:11:18)))
          (unknown-return 0 k_24 v_19 ~1:11:18)))
55    (C c_55 () ~1:11:18
        (unknown-tail-call 1 k_24 error '"no value for" expression @1:12:24))
56  (C c_56 () ~1:9:10
      (LET* (((v_20 ~1:14:36) ~1:14:36 (car expression @1:14:36))
             ((v_21 ~1:14:30) ~1:14:30 (unknown-call assq v_20 operators @1:14:30))
             ((operate @1:14:17) ~1:14:10 (cdr v_21 @1:14:25))
             ((v_22 ~1:15:31) ~1:15:31 (unknown-call list-ref expression '1 @1:15:31))
             ((left @1:15:17) ~1:14:10 (unknown-call compile v_22 @1:15:22))
             ((v_23 ~1:16:32) ~1:16:32 (unknown-call list-ref expression '2 @1:16:32))
             ((right @1:16:17) ~1:14:10 (unknown-call compile v_23 @1:16:23)))
        (unknown-return 0 k_22 ^p_64 ~1:17:12)))
64    (P p_64 (k_25 ~1:17:12 env_3 @1:17:21) @1:17:12
        (LET* (((v_24 ~1:17:35) ~1:17:35 (unknown-call left env_3 @1:17:35))
               ((v_25 ~1:17:46) ~1:17:46 (unknown-call right env_3 @1:17:46)))
          (unknown-tail-call 1 k_25 operate v_24 v_25 @1:17:26)))

(global list-ref ^list-ref_67 ~2:35:1)
67  (P list-ref_67 (k_26 ~2:35:1 items ~2:35:19 k_27 ~2:35:25) ~2:35:1 :library
      (LET* (((v_26 ~2:35:33) ~2:35:33 (unknown-call list-tail items k_27 ~2:35:33))
             ((v_27 ~2:35:28) ~2:35:28 (car v_26 ~2:35:28)))
        (unknown-return 0 k_26 v_27 ~2:35:28)))

(global write ^write_70 ~4:113:1 :native)
70  (P write_70 (k_28 ~4:114:3 x_5 ~4:115:7) ~4:114:3 :library :opaque :next ^write_73
      (LET* (((v_28 ~4:115:20) ~4:115:20 (unknown-call %current-output ~4:115:20))
             ((v_29 ~4:115:10) ~4:115:10 (%write x_5 v_28 ~4:115:10)))
        (unknown-return 0 k_28 v_29 ~4:115:10)))
73    (P write_73 (k_29 ~4:114:3 x_6 ~4:116:7 port ~4:116:9) ~4:114:3 :library :opaque
        (LET* (((v_30 ~4:116:15) ~4:116:15 (%write x_6 port ~4:116:15)))
          (unknown-return 0 k_29 v_30 ~4:116:15)))

(global %guard ^%guard_75 ~3:45:1)
75  (P %guard_75 (k_30 ~3:45:1 body ~3:45:17 clauses ~3:45:22) ~3:45:1 :library
      (LET* (((v_31 ~3:46:4) ~3:46:4 (unknown-call call-with-current-continuation ^p_76 ~3:46:4)))
        (unknown-tail-call 1 k_30 v_31 ~3:46:3)))
76    (P p_76 (k_31 ~3:47:5 leave ~3:47:14) ~3:47:5 :library
        (unknown-tail-call 1 k_31 with-exception-handler ^p_77 ^p_82 ~3:48:7))
77      (P p_77 (k_32 ~3:49:8 object ~3:49:17) ~3:49:8 :library
          (LET* (((...) ~3:50:10 (unknown-call call-with-current-continuation ^p_78 ~3:50:10)))
            (unknown-tail-call 1 k_32 raise-continuable object ~3:53:10)))
78        (P p_78 (k_33 ~3:51:11 resume ~3:51:20) ~3:51:11 :library
            (unknown-tail-call 1 k_33 leave ^p_79 ~3:52:13))
79          (P p_79 (k_34 ~3:52:20) ~3:52:20 :library
              (unknown-tail-call 1 k_34 clauses object ^p_80 ~3:52:31))
80            (P p_80 (k_35 ~3:52:47) ~3:52:47 :library
                (unknown-tail-call 1 k_35 resume '#f ~3:52:58))
82      (P p_82 (k_36 ~3:54:8) ~3:54:8 :library
          (LET* (((. results ~3:56:20) ~3:55:10 (unknown-call body ~3:55:10)))
            (unknown-return 0 k_36 ^p_84 ~3:56:28)))
84        (P p_84 (k_37 ~3:56:28) ~3:56:28 :library
            (unknown-tail-call 1 k_37 values results ~3:56:39 :spread :name apply))

(global error-object? ^error-object?_86 ~3:58:1 :native)
86  (P error-object?_86 (k_38 ~3:58:1 x_7 ~3:58:31) ~3:58:1 :library :opaque
      (test 2 ^c_87 ^c_88 (%error? x_7 ~3:59:7) ~3:59:7))
87  (C c_87 () ~3:59:7
      (unknown-return 0 k_38 '#t ~3:59:3))
88  (C c_88 () ~3:59:7
      (unknown-return 0 k_38 (%record? x_7 'error-object ~3:59:19) ~3:59:19))

(global error-object-message ^error-object-message_89 ~3:62:1 :native)
89  (P error-object-message_89 (k_39 ~3:62:1 x_8 ~3:62:38) ~3:62:1 :library :opaque
      (test 2 ^c_90 ^c_92 (%error? x_8 ~3:63:7) ~3:63:7))
90  (C c_90 () ~3:63:7
      (LET* (((v_32 ~3:63:19) ~3:63:19 (%error-message x_8 ~3:63:19)))
        (unknown-return 0 k_39 v_32 ~3:63:19)))
92  (C c_92 () ~3:63:7
      (LET* (((v_33 ~3:63:38) ~3:63:38 (%record-ref x_8 'error-object '0 ~3:63:38)))
        (unknown-return 0 k_39 v_33 ~3:63:38)))

(global error-object-irritants ^error-object-irritants_94 ~3:66:1 :native)
94  (P error-object-irritants_94 (k_40 ~3:66:1 x_9 ~3:66:40) ~3:66:1 :library :opaque
      (test 2 ^c_95 ^c_96 (%error? x_9 ~3:67:7) ~3:67:7))
95  (C c_95 () ~3:67:7
      (unknown-return 0 k_40 '() ~3:67:19))
96  (C c_96 () ~3:67:7
      (LET* (((v_34 ~3:67:23) ~3:67:23 (%record-ref x_9 'error-object '1 ~3:67:23)))
        (unknown-return 0 k_40 v_34 ~3:67:23)))

(global newline ^newline_98 ~4:149:1 :native)
98  (P newline_98 (k_41 ~4:150:3) ~4:150:3 :library :opaque :next ^newline_101
      (LET* (((v_35 ~4:151:32) ~4:151:32 (unknown-call %current-output ~4:151:32))
             ((v_36 ~4:151:9) ~4:151:9 (%write-char '#\xa v_35 ~4:151:9)))
        (unknown-return 0 k_41 v_36 ~4:151:9)))
101   (P newline_101 (k_42 ~4:150:3 port_2 ~4:152:7) ~4:150:3 :library :opaque
        (LET* (((v_37 ~4:152:13) ~4:152:13 (%write-char '#\xa port_2 ~4:152:13)))
          (unknown-return 0 k_42 v_37 ~4:152:13)))

(global show ^show_103 @1:19:10)
103 (P show_103 (k_43 ~1:19:1 expression_2 @1:19:15 env_4 @1:19:26) @1:19:1
      (LET* (((v_42 ~1:20:10) ~1:20:10 (unknown-call %guard ^p_104 ^p_106 ~1:20:10))
             ((...) ~1:20:3 (unknown-call write v_42 @1:20:3)))
        (unknown-tail-call 1 k_43 newline @1:23:3)))
104   (P p_104 (k_44 ~1:20:10) ~1:20:10
        (LET* (((v_38 ~1:22:13) ~1:22:13 (unknown-call compile expression_2 @1:22:13)))
          (unknown-tail-call 1 k_44 v_38 env_4 @1:22:12)))
106   (P p_106 (k_45 ~1:20:10 problem @1:20:18 reraise ~1:20:10) ~1:20:10
        (LET* (((v_39 ~1:20:27) ~1:20:27 (unknown-call error-object? problem @1:20:27)))
          (test 2 ^c_108 ^c_111 v_39 ~1:20:27)))
108   (C c_108 () ~1:20:27
        (LET* (((v_40 ~1:21:33) ~1:21:33 (unknown-call error-object-message problem @1:21:33))
               ((v_41 ~1:21:64) ~1:21:64 (unknown-call error-object-irritants problem @1:21:64)))
          (unknown-return 0 k_45 (cons v_40 v_41 @1:21:27) ~1:21:27)))
111   (C c_111 () ~1:20:27
        (unknown-tail-call 1 k_45 reraise ~1:20:10))

(global %fold-operands ^%fold-operands_114 ~4:1)
114 (P %fold-operands_114 (k_46 ~4:1 combine ~4:25 result ~4:33 operands ~4:40) ~4:1 :library
      (test 2 ^c_115 ^c_116 (null? operands ~5:7) ~5:7))
115 (C c_115 () ~5:7
      (unknown-return 0 k_46 result ~6:7))
116 (C c_116 () ~5:7
      (LET* (((v_43 ~7:47) ~7:47 (car operands ~7:47))
             ((v_44 ~7:31) ~7:31 (unknown-call combine result v_43 ~7:31))
             ((v_45 ~7:63) ~7:63 (cdr operands ~7:63)))
        (unknown-tail-call 1 k_46 %fold-operands combine v_44 v_45 ~7:7)))

(global raise ^raise_120 ~3:8:1 :native)
120 (P raise_120 (k_47 ~3:8:1 object_2 ~3:8:23) ~3:8:1 :library :opaque
      (LET* (((handler ~3:9:10) ~3:9:3 (global-ref %handler ~3:9:18 :proven (bound)))
             ((join ~3:10:5) ~3:10:5 (let ^j_122 ~3:10:5)))
        (test 2 ^c_125 ^c_127 handler ~3:10:11)))
122 (J j_122 () ~3:10:5
      (LET* (((v_46 ~3:11:5) ~3:11:5 (%abort object_2 ~3:11:5)))
        (unknown-return 0 k_47 v_46 ~3:11:5)))
125 (C c_125 () ~3:10:11
      (LET* (((...) ~3:10:19 (unknown-call handler object_2 '#f ~3:10:19)))
        (jump 0 join ~3:10:19)))
127 (C c_127 () ~3:10:11
      (jump 0 join ~3:10:5))

(global %handler '#f ~3:6:1 :assigned)

(global list-tail ^list-tail_128 ~2:29:1)
128 (P list-tail_128 (k_48 ~2:29:1 items_2 ~2:29:20 k_49 ~2:29:26) ~2:29:1 :library
      (LET* (((...) ~2:30:3 (unknown-call %check-count k_49 ~2:30:3))
             ((loop_2 ~2:31:8) ~2:31:3 (letrec1 ~2:31:3))
             (() ~2:31:3 (letrec2 ^loop_131 ~2:31:3)))
        (unknown-tail-call 1 k_48 loop_2 items_2 k_49 ~2:31:3)))
131   (P loop_131 (k_50 ~2:31:3 items_3 ~2:31:15 k_51 ~2:31:29) ~2:31:3 :library
        (LET* (((v_47 ~2:32:9) ~2:32:9 (> k_51 '0 ~2:32:9)))
          (test 2 ^c_133 ^c_136 v_47 ~2:32:9)))
133   (C c_133 () ~2:32:9
        (LET* (((v_48 ~2:32:23) ~2:32:23 (cdr items_3 ~2:32:23))
               ((v_49 ~2:32:35) ~2:32:35 (- k_51 '1 ~2:32:35)))
          (unknown-tail-call 1 k_50 loop_2 v_48 v_49 ~2:32:17)))
136   (C c_136 () ~2:32:9
        (unknown-return 0 k_50 items_3 ~2:32:44))

(global %check-count ^%check-count_138 ~2:24:1)
138 (P %check-count_138 (k_52 ~2:24:1 n ~2:24:23) ~2:24:1 :library
      (LET* (((join_2 ~2:25:3) ~2:25:3 (let ^j_139 ~2:25:3)))
        (test 2 ^c_142 ^c_146 (exact-integer? n ~2:25:16) ~2:25:16)))
139 (J j_139 () ~2:25:3
      (LET* (((v_50 ~2:26:5) ~2:26:5 (%fail '"expected an exact integer that is not negative" ~2:26:5)))
        (unknown-return 0 k_52 v_50 ~2:26:5)))
142 (C c_142 () ~2:25:16
      (LET* (((v_51 ~2:25:35) ~2:25:35 (>= n '0 ~2:25:35)))
        (test 2 ^c_144 ^c_145 v_51 ~2:25:35)))
144 (C c_144 () ~2:25:35
      (unknown-return 0 k_52 '#!unspecified ~2:25:3))
145 (C c_145 () ~2:25:35
      (jump 0 join_2 ~2:25:3))
146 (C c_146 () ~2:25:16
      (jump 0 join_2 ~2:25:3))

(global %current-output ^%current-output_147 ~4:12:1)
147 (P %current-output_147 (k_53 ~4:12:1) ~4:12:1 :library
      (LET* (((v_52 ~4:12:27) ~4:12:27 (let %output ~4:12:31)))
        (test 2 ^c_149 ^c_150 v_52 ~4:12:27)))
149 (C c_149 () ~4:12:27
      (unknown-return 0 k_53 v_52 ~4:12:27))
150 (C c_150 () ~4:12:27
      (unknown-return 0 k_53 (%stdout ~4:12:39) ~4:12:39))

(global %output '#f ~4:6:1)

(global call-with-current-continuation ^call-with-current-continuation_151 ~5:58:1 :native)
151 (P call-with-current-continuation_151 (k_54 ~5:58:1 receiver ~5:58:48) ~5:58:1 :library :opaque
      (LET* (((wind ~5:60:12) ~5:60:5 (global-ref %wind ~5:60:17 :proven (bound))))
        (unknown-tail-call 1 k_54 receiver ^p_153 ~5:61:7)))
153   (P p_153 (k_55 ~5:62:8 . results_2 ~5:62:16) ~5:62:8 :library :opaque
        (LET* (((join_3 ~5:63:10) ~5:63:10 (let ^j_154 ~5:63:10))
               ((v_53 ~5:63:28) ~5:63:28 (global-ref %wind ~5:63:28 :proven (bound))))
          (test 2 ^c_157 ^c_158 (eq? wind v_53 ~5:63:18) ~5:63:18)))
154   (J j_154 () ~5:63:10
        (unknown-return 0 k_54 results_2 ~5:64:10 :spread))
157   (C c_157 () ~5:63:18
        (jump 0 join_3 ~5:63:10))
158   (C c_158 () ~5:63:18
        (LET* (((...) ~5:63:35 (unknown-call %wind-to wind ~5:63:35)))
          (jump 0 join_3 ~5:63:35)))

(global with-exception-handler ^with-exception-handler_160 ~3:23:1 :native)
160 (P with-exception-handler_160 (k_56 ~3:23:1 handler_2 ~3:23:40 thunk ~3:23:48) ~3:23:1 :library :opaque
      (LET* (((join_4 ~3:24:3) ~3:24:3 (let ^j_161 ~3:24:3))
             ((join_5 ~3:24:3) ~3:24:3 (let ^j_170 ~3:24:3)))
        (test 2 ^c_173 ^c_176 (procedure? handler_2 ~3:24:16) ~3:24:16)))
161 (J j_161 () ~3:24:3
      (LET* (((outer ~3:26:10) ~3:26:3 (global-ref %handler ~3:26:16 :proven (bound))))
        (unknown-tail-call 1 k_56 %with-handler ^p_163 thunk ~3:27:5)))
163   (P p_163 (k_57 ~3:28:6 object_3 ~3:28:15 continuable? ~3:28:22) ~3:28:6 :library :opaque
        (unknown-tail-call 1 k_57 %with-handler outer ^p_164 ~3:29:8))
164     (P p_164 (k_58 ~3:31:9) ~3:31:9 :library :opaque
          (test 2 ^c_165 ^c_166 continuable? ~3:32:15))
165     (C c_165 () ~3:32:15
          (unknown-tail-call 1 k_58 handler_2 object_3 ~3:33:15))
166     (C c_166 () ~3:32:15
          (LET* (((...) ~3:34:22 (unknown-call handler_2 object_3 ~3:34:22))
                 ((v_54 ~3:34:39) ~3:34:39 (%fail '"an exception handler returned" ~3:34:39)))
            (unknown-return 0 k_58 v_54 ~3:34:39)))
170 (J j_170 () ~3:24:3
      (LET* (((...) ~3:25:5 (%fail '"with-exception-handler takes two procedures" ~3:25:5)))
        (jump 0 join_4 ~3:25:5)))
173 (C c_173 () ~3:24:16
      (test 2 ^c_174 ^c_175 (procedure? thunk ~3:24:37) ~3:24:37))
174 (C c_174 () ~3:24:37
      (jump 0 join_4 ~3:24:3))
175 (C c_175 () ~3:24:37
      (jump 0 join_5 ~3:24:3))
176 (C c_176 () ~3:24:16
      (jump 0 join_5 ~3:24:3))

(global raise-continuable ^raise-continuable_177 ~3:13:1 :native)
177 (P raise-continuable_177 (k_59 ~3:13:1 object_4 ~3:13:35) ~3:13:1 :library :opaque
      (LET* (((handler_3 ~3:14:10) ~3:14:3 (global-ref %handler ~3:14:18 :proven (bound))))
        (test 2 ^c_179 ^c_180 handler_3 ~3:15:9)))
179 (C c_179 () ~3:15:9
      (unknown-tail-call 1 k_59 handler_3 object_4 '#t ~3:15:17))
180 (C c_180 () ~3:15:9
      (LET* (((v_55 ~3:15:37) ~3:15:37 (%abort object_4 ~3:15:37)))
        (unknown-return 0 k_59 v_55 ~3:15:37)))

(global values ^values_182 ~5:17:1 :native)
182 (P values_182 (k_60 ~5:17:1 . results_3 ~5:17:26) ~5:17:1 :library :opaque
      (unknown-return 0 k_60 results_3 ~5:18:14 :spread))

(global %wind '#f ~5:26:1 :assigned)

(global %wind-to ^%wind-to_183 ~5:45:1)
183 (P %wind-to_183 (k_61 ~5:45:1 goal ~5:45:19) ~5:45:1 :library
      (LET* (((here ~5:46:10) ~5:46:3 (global-ref %wind ~5:46:15 :proven (bound))))
        (test 2 ^c_185 ^c_186 (eq? here goal ~5:47:12) ~5:47:12)))
185 (C c_185 () ~5:47:12
      (unknown-return 0 k_61 '#t ~5:47:28))
186 (C c_186 () ~5:47:12
      (LET* (((join_6 ~5:48:11) ~5:48:11 (let ^j_187 ~5:48:11)))
        (test 2 ^c_196 ^c_206 here ~5:48:17)))
187 (J j_187 () ~5:48:11
      (test 2 ^c_188 ^c_194 goal ~5:52:12))
188 (C c_188 () ~5:52:12
      (LET* (((v_56 ~5:53:22) ~5:53:22 (%record-ref goal 'wind '3 ~5:53:22))
             ((...) ~5:53:12 (unknown-call %wind-to v_56 ~5:53:12))
             ((v_57 ~5:54:13) ~5:54:13 (%record-ref goal 'wind '1 ~5:54:13))
             ((...) ~5:54:12 (unknown-call v_57 ~5:54:12))
             ((...) ~5:55:12 (global-set! %wind goal ~5:55:12)))
        (unknown-return 0 k_61 '#!unspecified ~5:55:12)))
194 (C c_194 () ~5:52:12
      (unknown-return 0 k_61 '#!unspecified ~5:47:5))
196 (C c_196 () ~5:48:17
      (LET* (((v_58 ~5:48:26) ~5:48:26 (%record-ref here 'wind '0 ~5:48:26))
             ((v_59 ~5:48:53) ~5:48:53 (unknown-call %wind-depth goal ~5:48:53))
             ((v_60 ~5:48:22) ~5:48:22 (>= v_58 v_59 ~5:48:22)))
        (test 2 ^c_200 ^c_205 v_60 ~5:48:22)))
200 (C c_200 () ~5:48:22
      (LET* (((v_61 ~5:49:24) ~5:49:24 (%record-ref here 'wind '3 ~5:49:24))
             ((...) ~5:49:12 (global-set! %wind v_61 ~5:49:12))
             ((v_62 ~5:50:13) ~5:50:13 (%record-ref here 'wind '2 ~5:50:13))
             ((...) ~5:50:12 (unknown-call v_62 ~5:50:12)))
        (unknown-tail-call 1 k_61 %wind-to goal ~5:51:12)))
205 (C c_205 () ~5:48:22
      (jump 0 join_6 ~5:48:11))
206 (C c_206 () ~5:48:17
      (jump 0 join_6 ~5:48:11))

(global %wind-depth ^%wind-depth_207 ~5:41:1)
207 (P %wind-depth_207 (k_62 ~5:41:1 wind_2 ~5:41:22) ~5:41:1 :library
      (test 2 ^c_208 ^c_210 wind_2 ~5:42:7))
208 (C c_208 () ~5:42:7
      (LET* (((v_63 ~5:42:12) ~5:42:12 (%record-ref wind_2 'wind '0 ~5:42:12)))
        (unknown-return 0 k_62 v_63 ~5:42:12)))
210 (C c_210 () ~5:42:7
      (unknown-return 0 k_62 '0 ~5:42:39))

(global %with-handler ^%with-handler_211 ~3:37:1)
211 (P %with-handler_211 (k_63 ~3:37:1 handler_4 ~3:37:24 thunk_2 ~3:37:32) ~3:37:1 :library
      (LET* (((outer_2 ~3:38:10) ~3:38:3 (global-ref %handler ~3:38:16 :proven (bound))))
        (unknown-tail-call 1 k_63 dynamic-wind ^p_213 thunk_2 ^p_215 ~3:39:5)))
213   (P p_213 (k_64 ~3:39:19) ~3:39:19 :library
        (LET* (((...) ~3:39:30 (global-set! %handler handler_4 ~3:39:30)))
          (unknown-return 0 k_64 '#!unspecified ~3:39:30)))
215   (P p_215 (k_65 ~3:41:19) ~3:41:19 :library
        (LET* (((...) ~3:41:30 (global-set! %handler outer_2 ~3:41:30)))
          (unknown-return 0 k_65 '#!unspecified ~3:41:30)))

(global dynamic-wind ^dynamic-wind_217 ~5:29:1 :native)
217 (P dynamic-wind_217 (k_66 ~5:29:1 before ~5:29:30 thunk_3 ~5:29:37 after ~5:29:43) ~5:29:1 :library :opaque
      (LET* (((join_7 ~5:30:3) ~5:30:3 (let ^j_218 ~5:30:3))
             ((join_8 ~5:30:3) ~5:30:3 (let ^j_228 ~5:30:3)))
        (test 2 ^c_231 ^c_236 (procedure? before ~5:30:16) ~5:30:16)))
218 (J j_218 () ~5:30:3
      (LET* (((...) ~5:32:3 (unknown-call before ~5:32:3))
             ((outer_3 ~5:33:10) ~5:33:3 (global-ref %wind ~5:33:16 :proven (bound)))
             ((v_64 ~5:34:35) ~5:34:35 (unknown-call %wind-depth outer_3 ~5:34:35))
             ((v_65 ~5:34:32) ~5:34:32 (+ v_64 '1 ~5:34:32))
             ((...) ~5:34:5 (global-set! %wind (%record 'wind v_65 before after outer_3 ~5:34:17) ~5:34:5))
             ((. results_4 ~5:36:15) ~5:35:5 (unknown-call thunk_3 ~5:35:5))
             ((...) ~5:37:9 (global-set! %wind outer_3 ~5:37:9))
             ((...) ~5:38:9 (unknown-call after ~5:38:9)))
        (unknown-tail-call 1 k_66 values results_4 ~5:39:9 :spread :name apply)))
228 (J j_228 () ~5:30:3
      (LET* (((...) ~5:31:5 (%fail '"dynamic-wind takes three procedures" ~5:31:5)))
        (jump 0 join_7 ~5:31:5)))
231 (C c_231 () ~5:30:16
      (test 2 ^c_232 ^c_235 (procedure? thunk_3 ~5:30:36) ~5:30:36))
232 (C c_232 () ~5:30:36
      (test 2 ^c_233 ^c_234 (procedure? after ~5:30:55) ~5:30:55))
233 (C c_233 () ~5:30:55
      (jump 0 join_7 ~5:30:3))
234 (C c_234 () ~5:30:55
      (jump 0 join_8 ~5:30:3))
235 (C c_235 () ~5:30:36
      (jump 0 join_8 ~5:30:3))
236 (C c_236 () ~5:30:16
      (jump 0 join_8 ~5:30:3))

(global %on-error ^%on-error_237 ~3:17:1 :native)
237 (P %on-error_237 (k_67 ~3:17:1 object_5 ~3:17:27) ~3:17:1 :library :opaque
      (unknown-tail-call 1 k_67 raise object_5 ~3:17:35))

(main ^main_238)
238 (P main_238 (k_68)
      (LET* (((...) ~1:5:19 (global-set! operators (list (cons '+ + @1:5:25) (cons '- - @1:5:37) (cons '* * @1:5:49) (cons '/ / @1:5:61) @1:5:19) ~1:5:19))
             ((...) ~1:25:1 (unknown-call show '(+ (* x x) (/ 1 y)) '((x . 3) (y . 4)) @1:25:1)))
        (unknown-tail-call 1 k_68 show '(- x z) '((x . 3)) @1:26:1)))
