;;; Drives cfa lsp from Eglot, in a copy of the shapes example.  -*- lexical-binding: t -*-

(package-initialize)
(require 'eglot)
(require 'xref)

(add-to-list 'auto-mode-alist '("\\.sld\\'" . scheme-mode))
(add-to-list 'eglot-server-programs '(scheme-mode "cfa" "lsp"))
(let ((root default-directory))
  (add-hook 'project-find-functions (lambda (_) (cons 'transient root))))

(defun send-changes ()
  "Do what Eglot's idle timer does, as batch mode is never idle."
  (dolist (buffer (buffer-list))
    (with-current-buffer buffer
      (when (eglot-managed-p) (eglot--signal-textDocument/didChange)))))

(defun await (what ready)
  (let ((deadline (+ (float-time) 20)))
    (send-changes)
    (while (progn (flymake-start) (not (funcall ready)))
      (when (> (float-time) deadline) (error "Gave up waiting until %s" what))
      (accept-process-output nil 0.05)))
  (message "eglot: %s" what))

(defun errors ()
  (seq-filter (lambda (d) (eq (flymake-diagnostic-type d) 'eglot-error)) (flymake-diagnostics)))

(defun has (text)
  (string-match-p (regexp-quote text) (buffer-string)))

(defconst root default-directory)

(defun visit (file text)
  (find-file (expand-file-name file root))
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(visit "main.scm" "double")
(apply #'eglot (eglot--guess-contact))
(await "the unused procedure is noted" #'flymake-diagnostics)
(cl-assert (null (errors)))
(goto-char (point-max))
(insert "(display \"😀\") (car (double 2))\n")
(await "an error appears" #'errors)
(let ((found (car (errors))))
  (cl-assert (string-match-p "car needs a pair" (flymake-diagnostic-text found)))
  (cl-assert (equal (buffer-substring (flymake-diagnostic-beg found) (flymake-diagnostic-end found)) "(car (double 2))")))

(visit "lib/report.sld" "f x))")
(let ((xref-show-xrefs-function (lambda (fetch _) (xref-pop-to-location (car (funcall fetch))))))
  (eglot-find-implementation))
(cl-assert (and (equal (buffer-name) "main.scm") (looking-at "double n)")))
(message "eglot: a jump through (f x) lands")

(visit "lib/report.sld" "area (car")
(cl-letf (((symbol-function 'y-or-n-p) #'always)) ; it asks before it edits files that are not open
  (eglot-rename "extent"))
(cl-assert (has "(extent (car rest))"))
(visit "lib/shapes.sld" "(define (extent shape)")
(visit "main.scm" "(area \"shadow\")")
(message "eglot: a rename crosses two libraries")

(await "the error is still there" #'errors)
(visit "main.scm" "double 2)")
(delete-char (length "double"))
(insert "list")
(send-changes)
;; A message that is out of date goes at once, so wait for the final word.
(jsonrpc-request (eglot-current-server) :textDocument/diagnostic (list :textDocument (eglot--TextDocumentIdentifier)))
(await "mending clears the error" (lambda () (and (flymake-diagnostics) (null (errors)))))
(eglot-shutdown (eglot-current-server))
