#lang racket
;; Finite maps and sets, as lists. The newest entry comes first.
(require redex/reduction-semantics)
(provide fetch put in ∪ fetch-set join join-tables)

(define-language Tables
  (table ::= ((any any) ...))
  (members ::= (any ...)))

(define-metafunction Tables
  [(fetch any_key (_ ... (any_key any_value) _ ...)) any_value]
  [(fetch _ _) #f])

(define-metafunction Tables
  [(put any_key any_value (any_newer ... (any_key _) any_older ...))
   ((any_key any_value) any_newer ... any_older ...)]
  [(put any_key any_value (any_entry ...)) ((any_key any_value) any_entry ...)])

(define-metafunction Tables
  [(in any (_ ... any _ ...)) #t]
  [(in _ _) #f])

;; A union that adds nothing is the last set itself, in the same order.
(define-metafunction Tables
  [(∪) ()]
  [(∪ members) members]
  [(∪ () members ...) (∪ members ...)]
  [(∪ (any any_more ...) members ...)
   (adjoin any (∪ (any_more ...) members ...))])

(define-metafunction Tables
  [(adjoin any (name members (_ ... any _ ...))) members]
  [(adjoin any (any_other ...)) (any any_other ...)])

;; In a table of sets, a key without an entry has the empty set.
(define-metafunction Tables
  [(fetch-set any_key (_ ... (any_key members) _ ...)) members]
  [(fetch-set _ _) ()])

;; Adds each set to the one at its key. A table that gains nothing stays the same term.
(define-metafunction Tables
  [(join table) table]
  [(join table (any_key members) any_more ...)
   (join table any_more ...)
   (where members_old (fetch-set any_key table))
   (where members_old (∪ members members_old))]
  [(join table (any_key members) any_more ...)
   (join (put any_key (∪ members (fetch-set any_key table)) table) any_more ...)])

;; Joins tables that have all grown from the first.
(define-metafunction Tables
  [(join-tables table) table]
  [(join-tables table table_grown) table_grown]
  [(join-tables table table table_more ...) (join-tables table table_more ...)]
  [(join-tables table table_1 table table_more ...) (join-tables table table_1 table_more ...)]
  [(join-tables table table_1 table_1 table_more ...) (join-tables table table_1 table_more ...)]
  [(join-tables table table_1 (any_entry ...) table_more ...)
   (join-tables table (join table_1 any_entry ...) table_more ...)])
