;; A syntax error of eval's holds Chez Scheme's own syntax objects.
(import (chezscheme))
(write (guard (c ((syntax-violation? c) (syntax->datum (syntax-violation-form c)))) (eval '(let ((x)) 1))))
(write (syntax->datum (list #'a (eval '(syntax (b c))))))
