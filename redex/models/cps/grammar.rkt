#lang racket
;; The CPS language, and the domains of its two semantics.
(require redex/reduction-semantics)
(provide CPS CPS^)

(define-language CPS
  ;; The entries give the globals, and the parts of quoted data, their first values.
  (program ::= (Program ((address exp) ...) procedure))

  ;; A procedure's first parameter is its continuation. It runs the first clause
  ;; that takes its arguments.
  (lam ::= procedure continuation (J clause))
  (procedure ::= (P clause clause ...))
  (continuation ::= (C clause))
  (clause ::= (label (x ...) surplus call))
  (surplus ::= Exact Ignore (Rest x))

  ;; Continuations come before the other operands. Return also stands for jump and let.
  (call ::= (label (Call passing) cont exp exp ...)
            (label (Return passing) cont exp ...)
            (label Test continuation continuation exp)
            (label (Primitive prim) continuation exp ...)
            (label (GlobalRef x) continuation)
            (label (GlobalSet x) continuation exp)
            (label Letrec ((x lam) ...) call))
  (passing ::= Each Spread)
  (cont ::= x continuation)
  (exp ::= x lam (Quote v) (Global x) (Trivial label prim exp ...))
  (prim ::= variable (record tag) (record? tag) (record-ref tag natural) (record-set! tag natural))
  (tag ::= string)
  (x ::= variable)
  (label ::= natural (Library natural) Outside)

  ;; A time counts the steps, and names the call that entered the running procedure.
  (t ::= (natural label))
  (β ::= ((x t) ...))
  (ve ::= (((x t) v) ...))
  (σ ::= ((address v) ...))
  (address ::= (Global x) (location selector))
  ;; The number tells apart the objects that one call makes at one time.
  (location ::= (label natural t))
  (selector ::= Car Cdr Content (Field natural) (Slot natural))

  ;; Unbound marks a global with no value yet, and Undefined a recursive variable.
  (v ::= (Int integer) (Sym string) (Char natural) (Str label string) (Error natural) bare
         (Pair location) (Vector location natural) (Record location tag) (Cell location)
         (Closure lam β t))
  (bare ::= (Bool boolean) (Null) (Unspecified) (Undefined) (Unbound) (Port) (Halt))

  (state ::= (control ve σ))
  ;; The label of an Apply is the site of its rest list, and is blamed if it fails.
  ;; A run is Open where the model leaves the outcome to the implementation.
  (control ::= (Eval call β t) (Apply v (v ...) label t) (Fail label check t) (Stop label) (Open label))
  (check ::= (Operand natural) Callee Spread Values Bound Index Other))

(define-extended-language CPS^ CPS
  ;; The k of k-CFA, which is the length of every abstract time.
  (depth ::= 0 1)
  (t^ ::= () (label))
  (β^ ::= ((x t^) ...))
  (ve^ ::= (((x t^) D) ...))
  (σ^ ::= ((address^ D) ...))
  (address^ ::= (Global x) (location^ selector^))
  (location^ ::= (label t^))
  (selector^ ::= Car Cdr Content (Field natural) Slots)

  (v^ ::= (Int) (Sym) (Char) (Str) (Error) bare
          (Pair location^) (Vector location^) (Record location^ tag) (Cell location^)
          (Closure lam β^ t^))
  (D ::= (v^ ...))
  (D+ ::= (v^ v^ ...))

  (state^ ::= (control^ ve^ σ^))
  ;; After its fixed arguments, an Apply has any number from one more set.
  (control^ ::= (Eval call β^ t^) (Apply v^ (D ...) D label t^) (Fail label t^) (Stop label)))
