package emit

import (
	"strconv"
	"sync"

	"github.com/schemeflow/schemeflow/scheme/internal/prim"
)

var chezSupport = sync.OnceValue(func() catalogue {
	return readCatalogue("common", "printer", "reader", "chez-control", "chez-data", "chez-ports", "chez-eval")
})

func chezTarget() *target {
	t := &target{
		support:           chezSupport,
		assumes:           hasOddData,
		uncheckedName:     func(d *prim.Decl) string { return d.Chez },
		uncheckedPrefix:   "#3%",
		settersGiveVoid:   true,
		escapesSymbols:    true,
		bytevectorBracket: "#vu8(",
		writeVoid: func(l *lowerer) {
			l.form("void", asCall)
			l.close()
		},
	}
	t.write = func(u *unit) []byte { return writeChez(t, u) }
	return t
}

// writeChez puts the whole program in one scope, so that Chez knows every global
// procedure and calls it directly.
func writeChez(t *target, u *unit) []byte {
	l := newLowerer(t, u)
	for _, record := range u.records {
		l.chezRecordType(record)
	}
	l.chezVariables("%define-variables", u, false)
	l.chezVariables("%define-exposed", u, true)
	for _, d := range u.constants {
		l.definition(d.name, d.value)
	}
	for _, d := range u.variables {
		if d.value != nil {
			l.expr(&node{kind: assignment, variable: d.name, args: []*node{d.value}})
		}
	}
	for _, form := range u.main {
		l.expr(form)
	}
	t.writeVoid(l)
	tokens := l.finish(u)

	p := page{text: []byte(header + "(let ()\n(import (chezscheme))\n(let ()\n")}
	u.names.writeSupport(&p, 0)
	p.text = append(p.text, "\n(let ()"...)
	p.writeForms(tokens, 0)
	return append(p.text, ")))\n"...)
}

func (l *lowerer) chezVariables(definer string, u *unit, exposed bool) {
	opened := false
	for _, d := range u.variables {
		if u.exposed[d.name] != exposed {
			continue
		}
		if !opened {
			l.form(definer, asCall)
			opened = true
		}
		l.binder(d.name)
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
