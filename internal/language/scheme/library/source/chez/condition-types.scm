;;; The procedures of the standard condition types, which package prim lists.

(define-native (make-message-condition message) (%instance (record-type-descriptor &message) message))

(define-native (message-condition? x) (%has-component? x (record-type-descriptor &message)))

(define-native (make-who-condition who) (%instance (record-type-descriptor &who) who))

(define-native (who-condition? x) (%has-component? x (record-type-descriptor &who)))

(define-native (make-irritants-condition irritants) (%instance (record-type-descriptor &irritants) irritants))

(define-native (irritants-condition? x) (%has-component? x (record-type-descriptor &irritants)))

(define-native (condition-irritants c)
  (%condition-field 'condition-irritants c (record-type-descriptor &irritants) 0))

(define-native (make-warning) (%instance (record-type-descriptor &warning)))

(define-native (warning? x) (%has-component? x (record-type-descriptor &warning)))

(define-native (make-serious-condition) (%instance (record-type-descriptor &serious)))

(define-native (serious-condition? x) (%has-component? x (record-type-descriptor &serious)))

(define-native (make-error) (%instance (record-type-descriptor &error)))

(define-native (error? x) (%has-component? x (record-type-descriptor &error)))

(define-native (make-violation) (%instance (record-type-descriptor &violation)))

(define-native (violation? x) (%has-component? x (record-type-descriptor &violation)))

(define-native (make-assertion-violation) (%instance (record-type-descriptor &assertion)))

(define-native (assertion-violation? x) (%has-component? x (record-type-descriptor &assertion)))

(define-native (make-non-continuable-violation) (%instance (record-type-descriptor &non-continuable)))

(define-native (non-continuable-violation? x) (%has-component? x (record-type-descriptor &non-continuable)))

(define-native (make-implementation-restriction-violation)
  (%instance (record-type-descriptor &implementation-restriction)))

(define-native (implementation-restriction-violation? x)
  (%has-component? x (record-type-descriptor &implementation-restriction)))

(define-native (make-lexical-violation) (%instance (record-type-descriptor &lexical)))

(define-native (lexical-violation? x) (%has-component? x (record-type-descriptor &lexical)))

(define-native (make-undefined-violation) (%instance (record-type-descriptor &undefined)))

(define-native (undefined-violation? x) (%has-component? x (record-type-descriptor &undefined)))

(define-native (make-no-infinities-violation) (%instance (record-type-descriptor &no-infinities)))

(define-native (no-infinities-violation? x) (%has-component? x (record-type-descriptor &no-infinities)))

(define-native (make-no-nans-violation) (%instance (record-type-descriptor &no-nans)))

(define-native (no-nans-violation? x) (%has-component? x (record-type-descriptor &no-nans)))

(define-native (make-syntax-violation form subform) (%instance (record-type-descriptor &syntax) form subform))

(define-native (syntax-violation? x) (%has-component? x (record-type-descriptor &syntax)))

(define-native (syntax-violation-form c)
  (%condition-field 'syntax-violation-form c (record-type-descriptor &syntax) 0))

(define-native (syntax-violation-subform c)
  (%condition-field 'syntax-violation-subform c (record-type-descriptor &syntax) 1))

(define-native (make-format-condition) (%instance (record-type-descriptor &format)))

(define-native (format-condition? x) (%has-component? x (record-type-descriptor &format)))

(define-native (make-continuation-condition k) (%instance (record-type-descriptor &continuation) k))

(define-native (continuation-condition? x) (%has-component? x (record-type-descriptor &continuation)))

;! debugs
(define-native (condition-continuation c)
  (%condition-field 'condition-continuation c (record-type-descriptor &continuation) 0))

(define-native (make-source-condition form) (%instance (record-type-descriptor &source) form))

(define-native (source-condition? x) (%has-component? x (record-type-descriptor &source)))

(define-native (source-condition-form c)
  (%condition-field 'source-condition-form c (record-type-descriptor &source) 0))

(define-native (make-i/o-error) (%instance (record-type-descriptor &i/o)))

(define-native (i/o-error? x) (%has-component? x (record-type-descriptor &i/o)))

(define-native (make-i/o-read-error) (%instance (record-type-descriptor &i/o-read)))

(define-native (i/o-read-error? x) (%has-component? x (record-type-descriptor &i/o-read)))

(define-native (make-i/o-write-error) (%instance (record-type-descriptor &i/o-write)))

(define-native (i/o-write-error? x) (%has-component? x (record-type-descriptor &i/o-write)))

(define-native (make-i/o-invalid-position-error position)
  (%instance (record-type-descriptor &i/o-invalid-position) position))

(define-native (i/o-invalid-position-error? x)
  (%has-component? x (record-type-descriptor &i/o-invalid-position)))

(define-native (i/o-error-position c)
  (%condition-field 'i/o-error-position c (record-type-descriptor &i/o-invalid-position) 0))

(define-native (make-i/o-filename-error filename) (%instance (record-type-descriptor &i/o-filename) filename))

(define-native (i/o-filename-error? x) (%has-component? x (record-type-descriptor &i/o-filename)))

(define-native (i/o-error-filename c)
  (%condition-field 'i/o-error-filename c (record-type-descriptor &i/o-filename) 0))

(define-native (make-i/o-file-protection-error filename)
  (%instance (record-type-descriptor &i/o-file-protection) filename))

(define-native (i/o-file-protection-error? x)
  (%has-component? x (record-type-descriptor &i/o-file-protection)))

(define-native (make-i/o-file-is-read-only-error filename)
  (%instance (record-type-descriptor &i/o-file-is-read-only) filename))

(define-native (i/o-file-is-read-only-error? x)
  (%has-component? x (record-type-descriptor &i/o-file-is-read-only)))

(define-native (make-i/o-file-already-exists-error filename)
  (%instance (record-type-descriptor &i/o-file-already-exists) filename))

(define-native (i/o-file-already-exists-error? x)
  (%has-component? x (record-type-descriptor &i/o-file-already-exists)))

(define-native (make-i/o-file-does-not-exist-error filename)
  (%instance (record-type-descriptor &i/o-file-does-not-exist) filename))

(define-native (i/o-file-does-not-exist-error? x)
  (%has-component? x (record-type-descriptor &i/o-file-does-not-exist)))

(define-native (make-i/o-port-error port) (%instance (record-type-descriptor &i/o-port) port))

(define-native (i/o-port-error? x) (%has-component? x (record-type-descriptor &i/o-port)))

(define-native (i/o-error-port c) (%condition-field 'i/o-error-port c (record-type-descriptor &i/o-port) 0))

(define-native (make-i/o-decoding-error port) (%instance (record-type-descriptor &i/o-decoding) port))

(define-native (i/o-decoding-error? x) (%has-component? x (record-type-descriptor &i/o-decoding)))

(define-native (make-i/o-encoding-error port char)
  (%instance (record-type-descriptor &i/o-encoding) port char))

(define-native (i/o-encoding-error? x) (%has-component? x (record-type-descriptor &i/o-encoding)))

(define-native (i/o-encoding-error-char c)
  (%condition-field 'i/o-encoding-error-char c (record-type-descriptor &i/o-encoding) 1))
