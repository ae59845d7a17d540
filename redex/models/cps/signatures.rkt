#lang racket
;; What both semantics know of the primitives: their operands' types.
(require redex/reduction-semantics "grammar.rkt" "tables.rkt")
(provide Primitives needs has-type tests-for)

(define-extended-language Primitives CPS^
  (type ::= variable (Record tag))
  (sum ::= + * - min max)
  (division ::= quotient remainder modulo)
  (comparison ::= = < > <= >=)
  (property ::= zero? positive? negative? even? odd?)
  (sameness ::= eq? eqv? equal?)
  (output ::= %display %write %write-char))

;; The type that a primitive needs of each operand, or #f if the model has no
;; such primitive for so many operands.
(define-metafunction Primitives
  needs : prim any ... -> (type ...) or #f
  [(needs sum any ...) (every-one Int any ...)]
  [(needs comparison any ...) (every-one Int any ...)]
  [(needs division _ _) (Int Int)]
  [(needs property _) (Int)]
  [(needs abs _) (Int)]
  [(needs sameness _ _) (Any Any)]
  [(needs prim _) (Any) (where type (tests-for prim))]
  [(needs prim _) (Any) (where #t (in prim (list? %make-cell %fail %abort)))]
  [(needs prim _ _) (Any Any) (where #t (in prim (cons %defined)))]
  [(needs prim any ...) (every-one Any any ...) (where #t (in prim (list vector)))]
  [(needs prim _) (Pair) (where #t (in prim (car cdr)))]
  [(needs prim _ _) (Pair Any) (where #t (in prim (set-car! set-cdr!)))]
  [(needs prim _) (List) (where #t (in prim (length list->vector)))]
  [(needs prim _) (Vector) (where #t (in prim (vector-length vector->list)))]
  [(needs prim _) (Int) (where #t (in prim (make-vector %exit)))]
  [(needs make-vector _ _) (Int Any)]
  [(needs vector-ref _ _) (Vector Int)]
  [(needs vector-set! _ _ _) (Vector Int Any)]
  [(needs (record _) any ...) (every-one Any any ...)]
  [(needs (record-ref tag _) _) ((Record tag))]
  [(needs (record-set! tag _) _ _) ((Record tag) Any)]
  [(needs %cell-ref _) (Cell)]
  [(needs %cell-set! _ _) (Cell Any)]
  [(needs %error-message _) (Error)]
  [(needs %stdout) ()]
  [(needs %write-char _ _) (Char Port)]
  [(needs output _ _) (Any Port)]
  [(needs _ ...) #f])

(define-metafunction Primitives
  [(every-one type) ()]
  [(every-one type _ any ...) (type type_more ...) (where (type_more ...) (every-one type any ...))])

;; The type that a predicate is true of. Every number of the model is an exact integer.
(define-metafunction Primitives
  tests-for : prim -> type or #f
  [(tests-for (record? tag)) (Record tag)]
  [(tests-for prim)
   (fetch prim ((pair? Pair) (null? Null) (boolean? Bool) (not False) (symbol? Sym) (char? Char) (string? Str)
                (vector? Vector) (procedure? Closure) (%error? Error)
                (number? Int) (real? Int) (rational? Int) (integer? Int) (exact-integer? Int)))])

;; This holds of concrete and abstract values alike, as their tags are the same.
(define-metafunction Primitives
  has-type : any type -> boolean
  [(has-type _ Any) #t]
  [(has-type (type _ ...) type) #t]
  [(has-type (Record _ tag) (Record tag)) #t]
  [(has-type (Bool #f) False) #t]
  [(has-type (type _ ...) List) (in type (Null Pair))]
  [(has-type _ _) #f])
