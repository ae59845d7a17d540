package emit

import (
	"errors"
	"strconv"
	"strings"
	"sync"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/backend/chez"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
)

var chezSupport = sync.OnceValue(func() catalogue {
	return readCatalogue(supportFiles, "common", "run", "printer", "reader", "parameters", "bodies").with(chez.Support, chez.SupportFiles()...)
})

func chezTarget() *target {
	t := &target{
		support:                chezSupport,
		collection:             prim.Chez,
		assumes:                traits.HasOddData,
		uncheckedName:          chez.Unchecked,
		uncheckedPrefix:        chez.UncheckedPrefix,
		sharesImmutableRecords: true,
		delaysTests:            true,
		settersGiveVoid:        true,
		escapesSymbols:         true,
		bytevectorBracket:      "#vu8(",
		writeVoid: func(l *lowerer) {
			l.form("void", asCall)
			l.close()
		},
	}
	t.write = func(u *unit) ([]byte, error) { return writeChez(t, u) }
	return t
}

// writeChez puts the whole program in one scope, so that Chez knows every global
// procedure and calls it directly.
func writeChez(t *target, u *unit) ([]byte, error) {
	if !u.onlyImports() {
		return nil, errors.New("the chez target cannot build a library that exports macros or imported names; use r7rs")
	}
	parts, l := u.detachParts(), newLowerer(t, u)
	for _, record := range u.records {
		l.chezRecordType(record)
	}
	l.chezVariables("%define-variables", u, false)
	l.chezVariables("%define-exposed", u, true)
	for _, d := range u.constants {
		l.definition(d.name, d.value)
	}
	for i, out := range u.exports {
		l.form("alias", asCall)
		l.use(l.names.fixed(exportName(i)))
		l.use(out.variable)
		l.close()
	}
	starts := []int{l.written()}
	for _, part := range parts {
		l.expr(part)
		starts = append(starts, l.written())
	}
	for _, d := range u.variables {
		if d.value != nil {
			l.expr(&node{kind: assignment, variable: d.name, args: []*node{d.value}})
		}
	}
	for _, form := range u.main {
		l.expr(form)
	}
	for _, v := range u.globals {
		if u.public[v] && !u.isInEnvironment(v) {
			l.form("define-top-level-value", asCall)
			l.constant(&cps.Literal{Kind: cps.Symbol, Text: v.name})
			l.use(v)
			l.close()
		}
	}
	t.writeVoid(l)
	tokens := l.finish(u)
	if parts != nil {
		return writeChezParts(t, u, tokens, starts), nil
	}

	// Each of three scopes may hide names of the one around it.
	p, scope, end := page{text: []byte(chezHeader)}, "(let ()", ")))\n"
	if u.module != "" {
		scope, end = p.chezLibrary(t, u), "))))\n"
	}
	p.writeLines(scope+"\n(import (chezscheme))\n"+withoutPositions+scope, 0)
	end = ")" + end
	u.names.writeSupport(&p, 0)
	if u.module == "" {
		p.openRun(t, u)
		end = ")" + end
	} else {
		p.writeLines(scope, 0)
	}
	for _, declaration := range append(u.declarations, u.names.hostCode...) {
		p.writeLines(declaration, 0)
	}
	for _, in := range u.imports {
		p.declaration(t, 0, "import", func(l *lowerer) { l.importSet(in) })
	}
	p.writeForms(tokens, 0)
	if u.facade != "" {
		end += "\n" + u.facade + "\n"
	}
	return append(p.text, end...), nil
}

const chezHeader = "#!chezscheme\n" + header

// withoutPositions opens a form whose contents Chez compiles without their positions
// in the built file. Given those, it warns of each call that it finds, by inlining,
// to have a wrong argument count, though the program may never make it.
const withoutPositions = `(define-syntax %without-positions
  (lambda (form)
    (syntax-case form () ((keyword x) (datum->syntax #'keyword (syntax->datum #'x))))))
(%without-positions
`

// exportName is the name under which an export passes the scopes around the
// program, where its own may mean something else.
func exportName(index int) string { return "%export-" + strconv.Itoa(index) }

// chezLibrary opens an R6RS library, and returns the opening of a scope that
// lets its exports out.
func (p *page) chezLibrary(t *target, u *unit) string {
	var inner []string
	name := u.module
	if u.facade != "" {
		name = qualified.BuiltLibrary(name)
	}
	p.writeLines("(library "+name, 0)
	p.declaration(t, 0, "export", func(l *lowerer) {
		for i, out := range u.exports {
			l.atom("(rename (" + exportName(i) + " " + t.symbolText(out.outer) + "))")
			inner = append(inner, exportName(i))
		}
	})
	p.writeLines("(import (only (chezscheme) import module implicit-exports))", 0)
	return "(module (" + strings.Join(inner, " ") + ") (implicit-exports #t)"
}

func (l *lowerer) chezVariables(definer string, u *unit, exposed bool) {
	opened := false
	for _, d := range u.variables {
		if u.isInEnvironment(d.name) != exposed {
			continue
		}
		if !opened {
			l.form(definer, asCall)
			opened = true
		}
		if !exposed || !l.target.isOwnDialect {
			l.binder(d.name)
			continue
		}
		l.open(asCall) // with its name in the source, which another may have taken here
		l.binder(d.name)
		l.atom(l.target.symbolText(d.name.name))
		l.close()
	}
	if opened {
		l.close()
	}
}

func (l *lowerer) chezRecordType(t *recordType) {
	l.tallForm("define-record-type", asBody1)
	l.open(asCall)
	l.binder(t.name)
	l.binder(t.constructor)
	l.binder(t.predicate)
	l.close()
	l.form("sealed", asCall)
	l.atom("#t")
	l.close()
	l.form("nongenerative", asCall)
	l.close()
	l.form("fields", asIf)
	for i, f := range t.fields {
		if f.modifier != nil {
			l.form("mutable", asCall)
		} else {
			l.form("immutable", asCall)
		}
		l.atom(fieldName(i))
		l.fieldProcedures(f)
		l.close()
	}
	l.close()
	l.close()
	for i, f := range t.fields {
		l.chezUncheckedField(f.uncheckedAccessor, "#3%record-accessor", t, i)
		l.chezUncheckedField(f.uncheckedModifier, "#3%record-mutator", t, i)
	}
}

func (l *lowerer) chezUncheckedField(name *variable, maker string, t *recordType, index int) {
	if name == nil {
		return
	}
	l.form("define", asBody1)
	l.binder(name)
	l.form(maker, asCall)
	l.form("record-type-descriptor", asCall)
	l.binder(t.name)
	l.close()
	l.atom(strconv.Itoa(index))
	l.close()
	l.close()
}
