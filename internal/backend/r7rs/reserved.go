package r7rs

import "strings"

// IsHostSyntax reports whether Guile binds name as a macro at its top level,
// whatever a program imports. A use before the definition would be expanded.
func IsHostSyntax(name string) bool {
	switch name {
	case "*unspecified*", "@", "@@", "add-to-load-path", "and", "begin-deprecated", "case", "case-lambda",
		"case-lambda*", "cond", "cond-expand", "current-filename", "current-source-location", "debug-set!",
		"define*", "define-inlinable", "define-library", "define-macro", "define-module", "define-once",
		"define-option-interface", "define-private", "define-public", "define-syntax",
		"define-syntax-parameter", "define-syntax-rule", "define-values", "defmacro", "defmacro-public",
		"delay", "do", "eval-when", "export", "export!", "export-syntax", "false-if-exception",
		"identifier-syntax", "import", "include", "include-ci", "include-from-path",
		"include-library-declarations", "lambda*", "let*", "let-syntax", "letrec", "letrec*", "letrec-syntax",
		"library", "load", "or", "parameterize", "print-set!", "quasisyntax", "quote-syntax", "re-export",
		"re-export-syntax", "read-set!", "require-extension", "set!", "start-stack", "syntax", "syntax-case",
		"syntax-error", "syntax-parameterize", "syntax-rules", "unless", "unsyntax", "unsyntax-splicing",
		"use-modules", "when", "while", "with-ellipsis", "with-fluids", "with-syntax", "λ":
		return true
	}
	return false
}

// OverridesHost reports whether Guile has another binding for a standard name,
// and so warns when a program imports and uses it.
func OverridesHost(name string) bool {
	switch name {
	case "assoc", "cond-expand", "delay", "error", "exit", "expt", "finite?", "for-each", "force", "include",
		"include-ci", "let-syntax", "list-copy", "load", "log", "make-promise", "map", "member", "nan?", "promise?",
		"raise", "string-downcase", "string-map", "string-upcase", "vector->list":
		return true
	}
	return false
}

// Restore returns the definition that gives back its name to a standard binding
// which was imported under another.
func Restore(name, imported string) string {
	if IsHostSyntax(name) && name != "load" {
		return "(define-syntax " + name + " (syntax-rules () ((_ . parts) (" + imported + " . parts))))"
	}
	return "(define " + name + " " + imported + ")"
}

// FetchPrinter returns a definition that stands in for importing a name of
// (scheme write). Guile has the procedure anyway, and loading that library would
// triple its time to start and nearly double what each collection must trace.
func FetchPrinter(name string) string {
	return "(define " + name + "\n" +
		"  (cond-expand (guile (@ (guile) " + strings.TrimSuffix(name, "-simple") + "))\n" +
		"               (else (eval '" + name + " (environment '(scheme write))))))"
}
