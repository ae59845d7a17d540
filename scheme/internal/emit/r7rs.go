package emit

import (
	"slices"
	"strings"
	"sync"

	"github.com/schemeflow/schemeflow/scheme/internal/library"
	"github.com/schemeflow/schemeflow/scheme/internal/prim"
)

var r7rsSupport = sync.OnceValue(func() catalogue {
	return readCatalogue("common", "printer", "reader", "portable", "r7rs")
})

func r7rsTarget() *target {
	t := &target{
		support:           r7rsSupport,
		uncheckedName:     func(*prim.Decl) string { return "" },
		comparesLazily:    true,
		settersGiveVoid:   true,
		bytevectorBracket: "#u8(",
		writeVoid: func(l *lowerer) {
			l.form("if", asIf)
			l.atom("#f #f")
			l.close()
		},
		isSyntax: isGuileSyntax,
	}
	t.write = func(u *unit) []byte { return writeR7RS(t, u) }
	return t
}

func writeR7RS(t *target, u *unit) []byte {
	l := newLowerer(t, u)
	for _, record := range u.records {
		l.r7rsRecordType(record)
	}
	l.topLevel(u)
	l.names.requireStartUp()
	imports := importsOf(u.names)
	tokens := l.finish(u)

	var p page
	p.writeForm(imports, 0)
	p.text = append(p.text, "\n\n"+header...)
	u.names.writeSupport(&p, 0)
	p.writeForms(tokens, 0)
	return append(p.text, '\n')
}

// importsOf returns the import declaration for the standard names that the output
// uses, and keeps the program's globals from taking them.
func importsOf(names *hostNames) []token {
	wanted := slices.Clone(names.hostWords)
	slices.Sort(wanted)
	byLibrary := map[string][]string{}
	for _, name := range slices.Compact(wanted) {
		if from, ok := library.Exporter(name); ok && strings.HasPrefix(from, "(scheme ") {
			byLibrary[from] = append(byLibrary[from], name)
			names.fixed(name)
		}
	}
	var l lowerer
	l.open(asCall)
	l.atom("import")
	if len(byLibrary) == 0 {
		l.atom("(scheme base)")
	}
	for _, from := range library.Libraries() {
		if imported := byLibrary[from]; imported != nil {
			l.open(asCall)
			l.atom("only")
			l.atom(from)
			for _, name := range imported {
				l.atom(name)
			}
			l.close()
		}
	}
	l.close()
	l.tokens[0].tall = len(byLibrary) > 1
	measure(l.tokens)
	return l.tokens
}

func (l *lowerer) r7rsRecordType(t *recordType) {
	l.tallForm("define-record-type", asBody1)
	l.binder(t.name)
	l.open(asCall)
	l.binder(t.constructor)
	for i := range t.fields {
		l.atom(fieldName(i))
	}
	l.close()
	l.binder(t.predicate)
	for i, f := range t.fields {
		l.open(asCall)
		l.atom(fieldName(i))
		l.fieldProcedures(f)
		l.close()
	}
	l.close()
}

// isGuileSyntax reports whether Guile binds name as a macro at its top level,
// whatever a program imports. A use before the definition would be expanded.
func isGuileSyntax(name string) bool {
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
