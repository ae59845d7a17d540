package emit

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/schemeflow/schemeflow/internal/backend/r7rs"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
)

var r7rsSupport = sync.OnceValue(func() catalogue {
	return readCatalogue(supportFiles, "common", "run", "printer", "reader", "portable").with(r7rs.Support, r7rs.SupportFiles()...)
})

func r7rsTarget() *target {
	t := &target{
		support:           r7rsSupport,
		uncheckedName:     func(string) string { return "" },
		comparesLazily:    true,
		hidesAccessors:    true,
		settersGiveVoid:   true,
		bytevectorBracket: "#u8(",
		writeVoid: func(l *lowerer) {
			l.form("if", asIf)
			l.atom("#f #f")
			l.close()
		},
		importsNames: true,
		isSyntax:     r7rs.IsHostSyntax,
	}
	t.write = func(u *unit) ([]byte, error) { return writeR7RS(t, u) }
	return t
}

func writeR7RS(t *target, u *unit) ([]byte, error) {
	l := newLowerer(t, u)
	for _, record := range u.records {
		l.r7rsRecordType(record)
	}
	l.definitions(u)
	defined := l.written()
	if u.module != "" {
		l.tallForm("begin", asBody0) // which Guile wants imported even as a library declaration
		l.mainForms(u)
		l.close()
		return writeR7RSLibrary(t, u, l.finish(u))
	}
	l.mainForms(u)
	if u.fetchesPrinters() {
		for word := range words(r7rs.FetchPrinter("write")) {
			u.names.require(word)
		}
	}
	tokens := l.finish(u)

	var p page
	renamed, fetched := p.r7rsImports(t, u, 0)
	for _, declaration := range u.declarations {
		p.writeLines(declaration, 0)
	}
	p.writeLines("\n"+header, 0)
	for _, name := range renamed {
		p.writeLines(r7rs.Restore(name, renamedPrefix+name), 0)
	}
	for _, name := range fetched {
		p.writeLines(r7rs.FetchPrinter(name), 0)
	}
	u.names.writeSupport(&p, 0)
	// A compiler knows every procedure of one scope, and none of a top level.
	if len(u.public) == 0 {
		defined = 0
	}
	p.writeRun(t, u, tokens[:defined], tokens[defined:])
	return p.text, nil
}

// fetchesPrinters reports whether the output may define the names of (scheme write)
// rather than import them: no code outside shares its top level.
func (u *unit) fetchesPrinters() bool {
	return u.module == "" && len(u.public)+len(u.imports)+len(u.declarations) == 0 && u.traits&traits.Evaluates == 0
}

func writeR7RSLibrary(t *target, u *unit, tokens []token) ([]byte, error) {
	for _, v := range u.globals {
		if u.public[v] && v.text != t.symbolText(v.name) {
			return nil, fmt.Errorf("a macro of %s uses its %s, but the built library needs that name for the standard one", u.module, v.name)
		}
	}
	p := page{text: []byte(header + "\n(define-library " + u.module)}
	var declarations []string
	p.declaration(t, 2, "export", func(l *lowerer) {
		for _, out := range u.exports {
			if outer := t.symbolText(out.outer); outer == out.variable.text {
				l.atom(outer)
			} else {
				declarations = append(declarations, renamingExport+out.variable.text+" "+outer+"))")
			}
		}
	})
	p.r7rsImports(t, u, 2)
	if slices.Contains(u.names.hostWords, "@") {
		p.writeLines("(cond-expand (guile (import (only (guile) @))) (else))", 2)
	}
	for _, declaration := range append(declarations, u.declarations...) {
		p.writeLines(forGuileToo(declaration), 2)
	}
	p.writeLines("(begin", 2)
	u.names.writeSupport(&p, 4)
	p.writeForms(tokens, 4)
	return append(p.text, "))\n"...), nil
}

const renamingExport = "(export (rename "

// forGuileToo adds to a renaming export the notation of R6RS, the only one that
// Guile 3.0.8 knows.
func forGuileToo(declaration string) string {
	names, ok := strings.CutPrefix(declaration, renamingExport)
	if !ok {
		return declaration
	}
	return "(cond-expand (guile " + renamingExport + "(" + names + ")) (else " + declaration + "))"
}

// renamedPrefix starts the name under which a program imports what Guile would warn of.
const renamedPrefix = "%standard-"

// r7rsImports imports the libraries in use, less the names that the output binds
// itself, and returns the names that it has renamed or left to be fetched. It cannot
// list just those in use: MIT Scheme's let, for one, works only where lambda is imported too.
func (p *page) r7rsImports(t *target, u *unit, indent int) (renamed, fetched []string) {
	const base = "(scheme base)"
	standard := u.names.standardNames()
	isUsed, renames, hidden := map[string]bool{base: true}, map[string][]string{}, map[string][]string{}
	for _, name := range standard {
		from, _ := library.Exporter(name)
		if from == "(scheme write)" && u.fetchesPrinters() {
			fetched = append(fetched, name)
		} else if isUsed[from] = true; u.module == "" && r7rs.OverridesHost(name) {
			renames[from] = append(renames[from], "("+name+" "+renamedPrefix+name+")")
			renamed = append(renamed, name)
		}
	}
	for _, name := range u.outerNames() {
		if from, ok := library.Exporter(name); ok && !slices.Contains(standard, name) {
			hidden[from] = append(hidden[from], name)
		}
	}
	p.declaration(t, indent, "import", func(l *lowerer) {
		l.tokens[0].style = asIf
		for _, from := range library.Libraries() {
			if isUsed[from] {
				l.modifiedImport("rename", renames[from], func() {
					l.modifiedImport("except", hidden[from], func() { l.atom(from) })
				})
			}
		}
		for _, in := range u.imports {
			l.importSet(in)
		}
	})
	return renamed, fetched
}

// outerNames returns, sorted, the names that the output may bind beside its imports.
func (u *unit) outerNames() []string {
	names := slices.Collect(maps.Keys(u.mentioned))
	for _, in := range u.imports {
		names = append(names, in.variable.text)
	}
	if u.module != "" || len(u.public) > 0 {
		for _, v := range u.globals {
			names = append(names, v.text)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// modifiedImport writes an import set, inside (keyword ... part ...) if there are parts.
func (l *lowerer) modifiedImport(keyword string, parts []string, importSet func()) {
	if len(parts) == 0 {
		importSet()
		return
	}
	l.open(asCall)
	l.atom(keyword)
	importSet()
	for _, part := range parts {
		l.atom(part)
	}
	l.close()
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
	l.fieldClauses(t)
	l.close()
}
