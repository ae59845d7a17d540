;; usage: compile.scm FOLDER LEVEL script|whole-program LIBRARY-FOLDER...
;; Compiles FOLDER/program.ss to FOLDER/program.so, at an optimize-level, and writes
;; the CPU time that this took to FOLDER/seconds.
(apply
  (lambda (folder level kind . library-folders)
    (define (file name) (string-append folder "/" name))
    (define start (cpu-time))
    (optimize-level (string->number level))
    ;; Compiled libraries go into the folder too, and not beside their sources.
    (library-directories (map (lambda (sources) (cons sources folder)) library-folders))
    (cond ((string=? kind "script")
           (compile-file (file "program.ss") (file "program.so")))
          (else
           (compile-imported-libraries #t)
           (generate-wpo-files #t)
           (compile-program (file "program.ss") (file "parts.so"))
           (compile-whole-program (file "parts.wpo") (file "program.so"))))
    (call-with-output-file (file "seconds") (lambda (port) (write (/ (- (cpu-time) start) 1e3) port))))
  (command-line-arguments))
