;;; The less common procedures on hash tables, sets and dictionaries.

(define (hash-set* table . items)
  (if (null? items) table (apply hash-set* (hash-set table (car items) (cadr items)) (cddr items))))
(define (hash-clear! table) (for-each (curry hash-remove! table) (hash-keys table)))
(define (hash-keys-subset? a b) (andmap (curry hash-has-key? b) (hash-keys a)))
(define (in-hash-pairs table) (hash->list table))
(define hasheqv hash)
(define make-hasheqv make-hash)
(define make-immutable-hasheq make-immutable-hash)
(define-syntax-rule (for/hasheq . rest) (for/hash . rest))

(define (hash-union first
                    #:combine [combine (lambda (a b) (error 'hash-union "two tables have the same key"))]
                    #:combine/key [combine/key (lambda (key a b) (combine a b))]
                    . others)
  (for*/fold ((union first)) ((other others) (entry (hash->list other)))
    (let ((key (car entry)))
      (hash-set union key
                (if (hash-has-key? union key) (combine/key key (hash-ref union key) (cdr entry)) (cdr entry))))))

(define list->seteq list->set)
(define (list->mutable-set items) (apply mutable-set items))
(define (set-copy s) (list->mutable-set (set->list s)))
(define (set-for-each s f) (for-each f (set->list s)))
(define (set-clear! s) (set-for-each s (curry set-remove! s)))
(define (set-union! s . others) (for ((other others)) (set-for-each other (curry set-add! s))))
(define (set-subtract! s . others) (for ((other others)) (set-for-each other (curry set-remove! s))))
(define (proper-subset? a b) (and (subset? a b) (not (subset? b a))))
(define (set-symmetric-difference s . others)
  (foldl (lambda (b a) (set-union (set-subtract a b) (set-subtract b a))) s others))

(define (dict? v) (or (hash? v) (and (list? v) (andmap pair? v))))
(define (dict->list table) (if (list? table) table (hash->list table)))
(define (dict-keys table) (map car (dict->list table)))
(define (dict-values table) (map cdr (dict->list table)))
(define (dict-count table) (length (dict->list table)))
(define (dict-empty? table) (null? (dict->list table)))
(define (dict-map table f) (map f (dict-keys table) (dict-values table)))
(define (in-dict table) (dict-map table list))
(define (dict-has-key? table key) (pair? (assoc key (dict->list table))))
(define (dict-remove table key) (if (list? table) (alist-delete key table) (hash-remove table key)))
(define (dict-update table key f . default) (dict-set table key (f (apply dict-ref table key default))))
