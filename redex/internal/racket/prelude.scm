;;; The common Racket names that are written in Scheme. The rest are in libraries/
;;; and in this folder's Go files, or are the same in R7RS and SRFI 1.

;;; Syntax

(define-syntax define-syntax-rule
  (syntax-rules ()
    ((_ (name . pattern) template)
     (define-syntax name (syntax-rules () ((_ . pattern) template))))))

;; Contracts on host procedures are not checked.
(define-syntax-rule (define/contract header contract body ...) (define header body ...))

(define-syntax-rule (begin0 first rest ...)
  (call-with-values (lambda () first) (lambda results rest ... (apply values results))))

(define-syntax-rule (let/cc k body ...) (call/cc (lambda (k) body ...)))
(define-syntax-rule (let/ec k body ...) (call/ec (lambda (k) body ...)))
(define-syntax-rule (thunk body ...) (lambda () body ...))
(define-syntax-rule (local (definition ...) body ...) (let () definition ... (let () body ...)))
(define-syntax-rule (time body ...) (let () body ...))
(define-syntax-rule (nand test ...) (not (and test ...)))
(define-syntax-rule (nor test ...) (not (or test ...)))

;; Racket allows definitions in the bodies of these.
(define-syntax-rule (when test body ...) (if test (let () body ...) (void)))
(define-syntax-rule (unless test body ...) (if test (void) (let () body ...)))

(define-syntax cond
  (syntax-rules (else =>)
    ((_) (void))
    ((_ (else body ...)) (let () body ...))
    ((_ (test) clause ...) (or test (cond clause ...)))
    ((_ (test => receiver) clause ...) (let ((value test)) (if value (receiver value) (cond clause ...))))
    ((_ (test body ...) clause ...) (if test (let () body ...) (cond clause ...)))))

(define-syntax case
  (syntax-rules (else)
    ((_ key ((datum ...) body ...) ... (else otherwise ...))
     (let ((value key)) (cond ((member value '(datum ...)) body ...) ... (else otherwise ...))))
    ((_ key clause ...) (case key clause ... (else (void))))))

(define-syntax-rule (set!-values (name ...) expression)
  (let ((results (call-with-values (lambda () expression) list)))
    (begin (set! name (car results)) (set! results (cdr results))) ...
    (void)))

(define-syntax-rule (parameterize ((parameter value) ...) body ...)
  (apply values
         (%parameterize (list parameter ...) (list value ...)
                        (lambda () (call-with-values (lambda () body ...) list)))))

(define-syntax-rule (with-handlers ((applies? handler) ...) body ...)
  (%handle (list (cons applies? handler) ...) (lambda () body ...)))

(define (call/ec receiver)
  (apply values (%call/ec (lambda (k) (call-with-values (lambda () (receiver k)) list)))))

(define (%handle handlers body)
  (let ((outcome (%catch (lambda () (call-with-values body list)))))
    (cond ((car outcome) (apply values (cdr outcome)))
          ((findf (lambda (entry) ((car entry) (cdr outcome))) handlers)
           => (lambda (entry) ((cdr entry) (cdr outcome))))
          (else (raise (cdr outcome))))))

(define-syntax-rule (|#hash| entries) (make-immutable-hash 'entries))

;;; match

(define-syntax %match
  (syntax-rules ()
    ((_ expression clause ...) (let ((value expression)) (%match-clauses value clause ...)))))

(define-syntax %match-clauses
  (syntax-rules (#:when)
    ((_ value) (%no-match value))
    ((_ value (pattern #:when test body ...) clause ...)
     (let ((next (lambda () (%match-clauses value clause ...))))
       (%match-clause value pattern (if test (let () body ...) (next)) (next))))
    ((_ value (pattern body ...) clause ...)
     (%match-clause value pattern (let () body ...) (%match-clauses value clause ...)))))

(define (%no-match value) (error 'match "no matching clause for ~e" value))

(define-syntax-rule (match-lambda clause ...) (lambda (value) (match value clause ...)))
(define-syntax-rule (match-lambda* clause ...) (lambda arguments (match arguments clause ...)))
(define-syntax-rule (match* (expression ...) ((pattern ...) body ...) ...)
  (match (list expression ...) ((list pattern ...) body ...) ...))
(define-syntax-rule (match-let ((pattern expression) ...) body ...)
  (match* (expression ...) ((pattern ...) body ...)))
(define-syntax match-let*
  (syntax-rules ()
    ((_ () body ...) (let () body ...))
    ((_ (binding more ...) body ...) (match-let (binding) (match-let* (more ...) body ...)))))

;;; for

;; (%for done (group ...) (clause ...) body) runs body until the variable done is
;; set. The group collects the sequences that advance together.
(define-syntax %for
  (syntax-rules (#:when #:unless #:break)
    ((_ done () () body) body)
    ((_ done () (#:when test clause ...) body) (when test (%for done () (clause ...) body)))
    ((_ done () (#:unless test clause ...) body) (unless test (%for done () (clause ...) body)))
    ((_ done () (#:break test clause ...) body) (if test (set! done #t) (%for done () (clause ...) body)))
    ((_ done (group ...) (((name ...) sequence) clause ...) body)
     (%for done (group ... ((name ...) (apply values (car cursor)) cursor sequence)) (clause ...) body))
    ((_ done (group ...) ((name sequence) clause ...) body)
     (%for done (group ... ((name) (car cursor) cursor sequence)) (clause ...) body))
    ((_ done ((names element cursor sequence) ...) clauses body)
     (let loop ((cursor (%advance (%sequence sequence))) ...)
       (when (and (not done) (pair? cursor) ...)
         (let-values ((names element) ...) (%for done () clauses body))
         (loop (%advance (cdr cursor)) ...))))))

(define-syntax %nested
  (syntax-rules ()
    ((_ (head ...) (clause ...) () body) (head ... (clause ...) . body))
    ((_ head (clause ...) ((name sequence) more ...) body)
     (%nested head (clause ... (name sequence) #:when #t) (more ...) body))
    ((_ head (clause ...) (keyword test more ...) body)
     (%nested head (clause ... keyword test) (more ...) body))))

(define (%sequence s)
  (cond ((exact-integer? s) (range s))
        ((vector? s) (vector->list s))
        ((string? s) (string->list s))
        ((set? s) (set->list s))
        ((hash? s) (in-hash s))
        (else s)))

(define-syntax for/fold
  (syntax-rules (#:result)
    ((_ ((name start) ... #:result result) clauses body ...)
     (let-values (((name ...) (for/fold ((name start) ...) clauses body ...))) result))
    ((_ ((name start) ...) clauses body ...)
     (let ((done #f) (name start) ...)
       (%for done () clauses (set!-values (name ...) (let ((name name) ...) body ...)))
       (values name ...)))))

(define-syntax-rule (for*/fold accumulators clauses . body) (%nested (for/fold accumulators) () clauses body))

;; Defines a loop and its starred twin. Each round's value goes through (step
;; result value), until (stop? result); the last result goes through finish.
(define-syntax-rule (%define-loops for for* start step stop? finish)
  (begin
    (define-syntax-rule (for clauses . body)
      (let ((done #f) (result start))
        (%for done () clauses
              (begin (set! result (call-with-values (lambda () . body)
                                    (lambda round (apply step result round))))
                     (set! done (stop? result))))
        (finish result)))
    (define-syntax-rule (for* clauses . body) (%nested (for) () clauses body))))

(define (%never result) #f)
(define (%latest result value) value)

(%define-loops for for* #f void %never void)
(%define-loops for/list for*/list '() xcons %never reverse)
(%define-loops for/vector for*/vector '() xcons %never (compose list->vector reverse))
(%define-loops for/set for*/set '() xcons %never (compose list->set reverse))
(%define-loops for/hash for*/hash '() (lambda (entries key value) (alist-cons key value entries))
               %never (compose make-immutable-hash reverse))
(%define-loops for/and for*/and #t %latest not values)
(%define-loops for/or for*/or #f %latest values values)
(%define-loops for/first for*/first #f %latest (const #t) values)
(%define-loops for/last for*/last #f %latest %never values)
(%define-loops for/sum for*/sum 0 + %never values)
(%define-loops for/product for*/product 1 * %never values)

(define (range first . more)
  (let ((start (if (null? more) 0 first))
        (end (if (null? more) first (car more)))
        (step (if (= (length more) 2) (cadr more) 1)))
    (let loop ((n start) (found '()))
      (if (if (< step 0) (> n end) (< n end))
          (loop (+ n step) (cons n found))
          (reverse found)))))

(define in-range range)
(define (in-list items) items)
(define (in-value value) (list value))
(define (in-vector items) (vector->list items))
(define (in-string text) (string->list text))
(define (in-set items) (set->list items))
(define (in-hash table) (hash-map table list))
(define (in-hash-keys table) (hash-keys table))
(define (in-hash-values table) (hash-values table))

;;; Booleans, numbers, symbols and procedures

(define true #t)
(define false #f)
(define (false? v) (not v))
(define (xor a b) (if a (and (not b) a) b))
(define (void? v) (eq? v (void)))
(define (add1 n) (+ n 1))
(define (sub1 n) (- n 1))
(define (sqr n) (* n n))
(define (natural? v) (exact-nonnegative-integer? v))
(define (exact-positive-integer? v) (and (exact-integer? v) (> v 0)))
(define (symbol<? a b) (string<? (symbol->string a) (symbol->string b)))
(define (identity v) v)
(define (const v) (lambda ignored v))
(define (negate f) (lambda arguments (not (apply f arguments))))
(define (curry f . first) (lambda rest (apply f (append first rest))))
(define (curryr f . last) (lambda rest (apply f (append rest last))))
(define (compose . procedures)
  (reduce-right (lambda (outer inner)
                  (lambda arguments (call-with-values (lambda () (apply inner arguments)) outer)))
                values procedures))
(define pi 3.141592653589793)
(define (flonum? v) (and (real? v) (inexact? v)))
(define (exact-floor x) (exact (floor x)))
(define (exact-ceiling x) (exact (ceiling x)))
(define (exact-round x) (exact (round x)))
(define (exact-truncate x) (exact (truncate x)))
(define (sgn x) (cond ((> x 0) (if (exact? x) 1 1.0)) ((< x 0) (if (exact? x) -1 -1.0)) (else x)))
(define ((conjoin . tests) . arguments) (andmap (lambda (test) (apply test arguments)) tests))
(define ((disjoin . tests) . arguments) (ormap (lambda (test) (apply test arguments)) tests))
;; Files are named by strings, so nothing is a path.
(define (path? v) #f)
(define raise-user-error error)
(define unbox box-value)
(define set-box! set-box-value!)

;;; Lists

(define null '())
(define empty '())
(define (empty? v) (null? v))
(define (cons? v) (pair? v))
(define (rest items) (cdr items))
(define (list* . items) (apply cons* items))
(define (build-list n f) (map f (range n)))
(define (andmap f . lists) (apply every f lists))
(define (ormap f . lists) (apply any f lists))
(define (foldl f start . lists) (apply fold f start lists))
(define (foldr f start . lists) (apply fold-right f start lists))
(define (findf keep? items) (find keep? items))
(define (memf keep? items) (find-tail keep? items))
(define (assf keep? entries) (find (lambda (entry) (keep? (car entry))) entries))
(define (index-of items v [same? equal?]) (list-index (lambda (item) (same? item v)) items))
(define (filter-not drop? items) (filter (negate drop?) items))
(define (takef items keep?) (take-while keep? items))
(define (dropf items drop?) (drop-while drop? items))
(define (append* . lists) (concatenate (apply list* lists)))
(define (list-set items i v) (append (take items i) (cons v (drop items (+ i 1)))))
(define (list-update items i f) (list-set items i (f (list-ref items i))))
(define (index-where items keep?) (list-index keep? items))
(define (splitf-at items keep?) (span keep? items))
(define (remove* unwanted items [same? equal?])
  (filter-not (lambda (v) (ormap (lambda (u) (same? u v)) unwanted)) items))
(define (remq* unwanted items) (remove* unwanted items eq?))
(define (remq v items) (remove v items eq?))

(define (remove v items [same? equal?])
  (cond ((null? items) '())
        ((same? v (car items)) (cdr items))
        (else (cons (car items) (remove v (cdr items) same?)))))

(define (remove-duplicates items [same? equal?] #:key [key values])
  (delete-duplicates items (lambda (a b) (same? (key a) (key b)))))

(define (check-duplicates items [same? equal?])
  (let loop ((items items) (seen '()))
    (cond ((null? items) #f)
          ((member (car items) seen same?) (car items))
          (else (loop (cdr items) (cons (car items) seen))))))

(define (flatten tree)
  (let loop ((tree tree) (leaves '()))
    (cond ((pair? tree) (loop (car tree) (loop (cdr tree) leaves)))
          ((null? tree) leaves)
          (else (cons tree leaves)))))

(define (add-between items separator)
  (if (null? items) '() (cdr (append-map (lambda (item) (list separator item)) items))))

(define (cartesian-product . lists)
  (foldr (lambda (items tails) (for*/list ((item items) (tail tails)) (cons item tail))) '(()) lists))

(define (sort items less? #:key [key values] #:cache-keys? [cached? #f])
  (if cached?
      (map cdr (%sort (map (lambda (item) (cons (key item) item)) items) less? car))
      (%sort items less? key)))

(define (%sort items less? key)
  (define (merge a b)
    (cond ((null? a) b)
          ((null? b) a)
          ((less? (key (car b)) (key (car a))) (cons (car b) (merge a (cdr b))))
          (else (cons (car a) (merge (cdr a) b)))))
  (let divide ((items items) (n (length items)))
    (if (<= n 1)
        (take items n)
        (let ((half (quotient n 2)))
          (merge (divide items half) (divide (drop items half) (- n half)))))))

(define (argmin score items) (car (sort items < #:key score)))
(define (argmax score items) (car (sort items > #:key score)))

;;; Hash tables and sets

(define (make-hash [entries '()]) (%table #f #t entries))
(define (make-immutable-hash [entries '()]) (%table #f #f entries))
(define (hash . items)
  (make-immutable-hash
   (let pair-up ((items items))
     (if (null? items) '() (alist-cons (car items) (cadr items) (pair-up (cddr items)))))))
(define make-hasheq make-hash)
(define hasheq hash)
(define (hash-map table f) (map (lambda (entry) (f (car entry) (cdr entry))) (hash->list table)))
(define (hash-for-each table f) (void (hash-map table f)))
(define (hash-keys table) (map car (hash->list table)))
(define (hash-values table) (map cdr (hash->list table)))
(define (hash-count table) (length (hash->list table)))
(define (hash-empty? table) (= 0 (hash-count table)))
(define (hash-copy table) (make-hash (hash->list table)))
(define (hash-has-key? table key)
  (let ((missing (list key))) (not (eq? missing (hash-ref table key missing)))))
(define (hash-update table key f . default) (hash-set table key (f (apply hash-ref table key default))))
(define (hash-update! table key f . default) (hash-set! table key (f (apply hash-ref table key default))))
(define (hash-ref! table key default)
  (let ((value (hash-ref table key default))) (hash-set! table key value) value))

(define (dict-ref table key . default)
  (apply hash-ref (if (list? table) (make-immutable-hash (reverse table)) table) key default))
(define (dict-set table key value)
  (if (list? table)
      (let-values (((before rest) (break (lambda (entry) (equal? (car entry) key)) table)))
        (append before (alist-cons key value (if (null? rest) rest (cdr rest)))))
      (hash-set table key value)))
(define dict-set! hash-set!)

(define (%members items) (map (lambda (item) (cons item #t)) items))
(define (list->set items) (%table #t #f (%members items)))
(define (set . items) (list->set items))
(define (mutable-set . items) (%table #t #t (%members items)))
(define seteq set)
;; As in Racket, a list serves as a set too.
(define (set->list s) (if (list? s) s (hash-keys s)))
(define (%like s items) (if (list? s) (remove-duplicates items) (list->set items)))
(define (set-member? s v) (if (list? s) (pair? (member v s)) (hash-ref s v #f)))
(define (set-add s v) (if (list? s) (if (member v s) s (cons v s)) (hash-set s v #t)))
(define (set-remove s v) (if (list? s) (remove* (list v) s) (hash-remove s v)))
(define (set-add! s v) (hash-set! s v #t))
(define (set-remove! s v) (hash-remove! s v))
(define (set-count s) (length (set->list s)))
(define (set-empty? s) (null? (set->list s)))
(define (set-first s) (car (set->list s)))
(define (set-rest s) (set-remove s (set-first s)))
(define (set-map s f) (map f (set->list s)))
(define (set-union s . others) (%like s (append-map set->list (cons s others))))
(define (set-intersect s . others)
  (%like s (filter (lambda (v) (andmap (curryr set-member? v) others)) (set->list s))))
(define (set-subtract s . others)
  (%like s (filter-not (lambda (v) (ormap (curryr set-member? v) others)) (set->list s))))
(define (subset? a b) (andmap (curry set-member? b) (set->list a)))
(define (set=? a b) (and (subset? a b) (subset? b a)))

;;; Bytes

(define (make-bytes n [fill 0]) (make-bytevector n fill))
(define (bytes . items) (apply bytevector items))
(define (bytes? v) (bytevector? v))
(define (bytes-length b) (bytevector-length b))
(define (bytes-ref b i) (bytevector-u8-ref b i))
(define (bytes-set! b i n) (bytevector-u8-set! b i n))
(define (bytes-append . parts) (apply bytevector-append parts))
(define (subbytes b start [end (bytes-length b)]) (bytevector-copy b start end))
(define (bytes-copy b) (bytevector-copy b))
(define (list->bytes items) (apply bytevector items))
(define (bytes->list b) (build-list (bytes-length b) (curry bytes-ref b)))
(define (byte? v) (and (exact-integer? v) (<= 0 v 255)))

;;; Text

(define (string->immutable-string text) text)
(define (newline [port (current-output-port)]) (display "\n" port))
(define (write-string text [port (current-output-port)]) (display text port) (string-length text))
(define (flush-output [port #f]) (void))
(define (fprintf port . arguments) (display (apply format arguments) port))
(define (printf . arguments) (apply fprintf (current-output-port) arguments))
(define (eprintf . arguments) (apply fprintf (current-error-port) arguments))
(define (string-join texts [separator " "]) (apply string-append (add-between texts separator)))
(define (~a . items) (string-join (map (curry format "~a") items) ""))
(define (~s . items) (string-join (map (curry format "~s") items)))
(define (regexp-match? pattern text) (pair? (regexp-match pattern text)))

(define (with-output-to-string body)
  (let ((port (open-output-string)))
    (parameterize ((current-output-port port)) (body))
    (get-output-string port)))
