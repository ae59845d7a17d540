;;; The less common procedures on strings. Separators are strings, not patterns.

(define (non-empty-string? v) (and (string? v) (> (string-length v) 0)))
(define (string-append* . texts) (apply string-append (apply list* texts)))
(define (build-string n f) (list->string (build-list n f)))
(define (~v . items) (string-join (map (curry format "~v") items)))
(define (~e . items) (string-join (map (curry format "~e") items)))

(define (%pieces text separator)
  (let ((width (string-length separator)) (end (string-length text)))
    (when (= width 0) (%unsupported "an empty separator"))
    (let scan ((start 0) (i 0))
      (cond ((> (+ i width) end) (list (substring text start end)))
            ((string=? separator (substring text i (+ i width)))
             (cons (substring text start i) (scan (+ i width) (+ i width))))
            (else (scan start (+ i 1)))))))

(define (string-replace text from to) (string-join (%pieces text from) to))

(define (string-trim text)
  (let ((trim (lambda (characters) (reverse (dropf characters char-whitespace?)))))
    (list->string (trim (trim (string->list text))))))

(define (string-split text [separator #f])
  (define (without-empty-first pieces)
    (if (and (pair? pieces) (string=? (car pieces) "")) (cdr pieces) pieces))
  (if separator
      (reverse (without-empty-first (reverse (without-empty-first (%pieces text separator)))))
      (filter non-empty-string? (%pieces (string-map (lambda (c) (if (char-whitespace? c) #\space c)) text) " "))))
