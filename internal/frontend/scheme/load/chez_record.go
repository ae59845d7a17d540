package load

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/printer"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// A recordName is what the name of an R6RS record type stands for.
type recordName struct {
	recordSpec
	// rtd holds its descriptor. That of a type which is made only once is a
	// global that is set before the program starts, so no use of it needs a check.
	rtd *expand.Variable
	// size counts its fields and those of its ancestors.
	size int
	// uidOperand is #f in the code that makes a generative type, until a facade gives it a uid.
	uidOperand cps.Literal
	// many says that the definition makes a new type each time it runs.
	many bool

	// protocolValue holds its protocol, if it has one, and arity is the number of
	// arguments that its constructor takes, or unknownArity.
	protocolValue *expand.Variable
	arity         int
	// given counts the arguments of the constructor that define-record has made for it.
	given int
	// descriptor holds its constructor descriptor if its parent is only known
	// at run time. The procedural layer then makes all its procedures.
	descriptor *expand.Variable
}

const unknownArity = -1

// recordNames holds the R6RS record types of one program.
type recordNames struct {
	byBinding map[expand.Binding]*recordName
	byUID     map[datum.Symbol]*recordName
}

// bind returns the meaning of a record type's name.
func (names *recordNames) bind(name string, r *recordName) expand.Binding {
	binding := &expand.Special{Name: name}
	if names.byBinding == nil {
		names.byBinding, names.byUID = map[expand.Binding]*recordName{}, map[datum.Symbol]*recordName{}
	}
	names.byBinding[binding] = r
	return binding
}

func (l *loader) recordNamed(s *expand.Scope, id *reader.Syntax) *recordName {
	r := l.recordNames.byBinding[s.Resolve(expand.RequireIdentifier(id))]
	if r == nil {
		expand.Fail(id.Pos, "%s is not the name of a record type", id.Name())
	}
	return r
}

// startUpValue returns a global that has the value of an expression from the start.
func startUpValue(site core.Site, name string, value func() core.Expr) *expand.Variable {
	return &expand.Variable{Global: &core.Global{
		Site: site.Implied(), Name: name, Define: func() (core.Expr, error) { return value(), nil },
	}}
}

// standardConditionType returns the meaning of a name such as &error, or nil.
func (l *loader) standardConditionType(name string) expand.Binding {
	parent, fields, ok := prim.StandardConditionType(name)
	if !ok {
		return nil
	}
	r := &recordName{size: len(fields)}
	r.name = expand.Symbol(cps.Pos{}, name)
	above := core.Expr(core.Bool(core.Site{}, false))
	if parent != "" {
		r.parent = l.recordNames.byBinding[l.builtin(chezName(parent))]
		r.size, above = r.size+r.parent.size, &core.GlobalRef{Global: r.parent.rtd.Global}
	}
	r.arity, r.isHosts = r.size, true
	r.rtd = startUpValue(core.Site{}, name+"-type", func() core.Expr {
		return chezCall(core.Site{}, "%condition-type", "", core.Text(core.Site{}, cps.Symbol, name), above)
	})
	return l.recordNames.bind(name, r)
}

// defineRecord binds a record type's name and defines its procedures.
func (l *loader) defineRecord(b *expand.Body, spec recordSpec) {
	r := &recordName{recordSpec: spec, size: len(spec.fields), arity: unknownArity, uidOperand: cps.Literal{Kind: cps.Bool}}
	site := core.Site{Pos: spec.pos}
	r.given = r.size
	if r.parent != nil {
		r.size, r.given = r.size+r.parent.size, r.given+r.parent.given
		if r.parent.sealed {
			expand.Fail(spec.pos, "%s cannot extend %s, which is sealed", r.name.Name(), r.parent.name.Name())
		}
		if r.protocol == nil && r.parent.protocol != nil {
			expand.Fail(spec.pos, "%s needs a protocol, as its parent %s has one", r.name.Name(), r.parent.name.Name())
		}
	}
	b.DefineSyntax(r.name, l.recordNames.bind(r.name.Name(), r))
	if r.parentRTD != nil || r.parent != nil && (r.parent.descriptor != nil || r.parent.many && r.nongenerative) {
		l.defineReflectively(b, site, r)
		return
	}
	l.defineRTD(b, site, r)
	r.defineConstructor(b, site)
	prefix := "%instance"
	if r.sealed {
		prefix = "%sealed"
	}
	defineOperation(b, r.predicate, 1, func(s *expand.Scope, site core.Site, name string, args []core.Expr) core.Expr {
		return chezCall(site, prefix+"?", name, args[0], s.Reference(r.rtd, site.Implied()))
	})
	for i, field := range r.fields {
		access := func(primitive string) operation {
			return func(s *expand.Scope, site core.Site, name string, args []core.Expr) core.Expr {
				place := []core.Expr{args[0], s.Reference(r.rtd, site.Implied()), core.Int(site, r.size-len(r.fields)+i)}
				return chezCall(site, primitive, name, append(place, args[1:]...)...)
			}
		}
		defineOperation(b, field.accessor, 1, access(prefix+"-ref"))
		if field.mutator != nil {
			defineOperation(b, field.mutator, 2, access(prefix+"-set!"))
		}
	}
}

func defineOperation(b *expand.Body, id *reader.Syntax, arity int, code operation) {
	(&recordType{body: b}).defineProcedure(id, arity, code)
}

// defineHidden defines a variable that no name of the program refers to.
func defineHidden(b *expand.Body, site core.Site, name string, value func(*expand.Scope) core.Expr) *expand.Variable {
	return b.Define(expand.Fixed(site.Pos, name, nil), value)
}

func (l *loader) defineRTD(b *expand.Body, site core.Site, r *recordName) {
	id := l.newTag(r.name.Name())
	// A made-up uid is the same each time that the build is loaded, and a generative parent is not.
	// The type is still made only once for each load.
	if r.nongenerative && (r.uid != datum.Symbol{} || !r.hasGenerativeAncestor()) {
		r.settleUID(id)
	}
	if old := l.recordNames.byUID[r.uid]; old != nil {
		if !r.isLike(old) {
			expand.Fail(site.Pos, "%s has the uid of another record type, at %s, but is not the same", r.name.Name(), old.pos)
		}
		r.rtd = old.rtd
		return
	}
	l.expander.Entangle() // by taking a tag, and perhaps a uid
	r.many = !r.nongenerative && !b.Scope().IsTopLevel()
	create := func(parent core.Expr) core.Expr {
		operands := []core.Expr{core.Text(site, cps.Symbol, id), core.Bool(site, r.many)}
		return chezCall(site, "%record-type", "", append(operands, r.rtdOperands(site, parent)...)...)
	}
	if r.many {
		r.rtd = defineHidden(b, site, r.name.Name()+"-type", func(s *expand.Scope) core.Expr { return create(r.parentType(s, site)) })
		return
	}
	parent := r.parentType(b.Scope(), site)
	r.rtd = startUpValue(site, r.name.Name()+"-type", func() core.Expr { return l.forgetTypesUnderCustomEquality(create(parent)) })
	if r.uid != (datum.Symbol{}) {
		l.recordNames.byUID[r.uid] = r
	}
}

// settleUID makes a type nongenerative. If it has no uid, it gets one that only
// a build of the same text has too.
func (r *recordName) settleUID(id string) {
	if r.uid == (datum.Symbol{}) {
		r.uid = r.madeUpUID(id)
	}
	r.nongenerative, r.uidOperand = true, cps.Literal{Kind: cps.Symbol, Text: r.uid.Name()}
}

func (r *recordName) madeUpUID(id string) datum.Symbol {
	hash := sha256.New()
	if file := r.pos.File; file != nil {
		hash.Write([]byte(file.Text))
	}
	hash.Write([]byte(id + " " + strconv.Itoa(int(r.pos.Line))))
	const length = 10
	return datum.Gensym(spelling(r.name), "r"+hex.EncodeToString(hash.Sum(nil)[:length]))
}

func (r *recordName) hasGenerativeAncestor() bool {
	above := r.parent
	return above != nil && !above.isHosts && (above.uid == datum.Symbol{} || above.hasGenerativeAncestor())
}

func (r *recordName) isLike(other *recordName) bool {
	sameParent := r.parent == other.parent || r.parent != nil && other.parent != nil && r.parent.rtd == other.parent.rtd
	return sameParent && r.sealed == other.sealed && r.opaque == other.opaque &&
		slices.EqualFunc(r.fields, other.fields, func(a, b recordField) bool {
			return a.name.Name() == b.name.Name() && (a.mutator == nil) == (b.mutator == nil)
		})
}

func (r *recordName) parentType(s *expand.Scope, site core.Site) core.Expr {
	if r.parent == nil {
		return core.Bool(site, false)
	}
	return s.Reference(r.parent.rtd, site.Implied())
}

// rtdOperands returns the arguments of make-record-type-descriptor.
func (r *recordName) rtdOperands(site core.Site, parent core.Expr) []core.Expr {
	symbol := func(name string) *cps.Literal { return &cps.Literal{Kind: cps.Symbol, Text: name} }
	fields := core.Constant(site, cps.Vector)
	for _, field := range r.fields {
		spec := &cps.Literal{Kind: cps.List, Items: []*cps.Literal{symbol(field.mutability()), symbol(field.name.Name())}}
		fields.Literal.Items = append(fields.Literal.Items, spec)
	}
	uid := &core.Const{Site: site.Implied(), Literal: &r.uidOperand}
	return []core.Expr{core.Text(site, cps.Symbol, r.name.Name()), parent, uid, core.Bool(site, r.sealed), core.Bool(site, r.opaque), fields}
}

// defineReflectively defines a type whose parent is only known at run time.
func (l *loader) defineReflectively(b *expand.Body, site core.Site, r *recordName) {
	site = site.Implied()
	if r.nongenerative || l.alone && b.Scope().IsTopLevel() { // a facade may need the uid
		r.settleUID(l.newTag(r.name.Name()))
	}
	if r.protocol != nil {
		r.defineProtocol(b, site)
	}
	r.rtd = defineHidden(b, site, r.name.Name()+"-type", func(s *expand.Scope) core.Expr {
		parent := r.parentType(s, site)
		if r.parentRTD != nil {
			parent = s.Expand(r.parentRTD)
		}
		return s.Call(site, chezName("make-record-type-descriptor"), r.rtdOperands(site, parent)...)
	})
	r.descriptor = defineHidden(b, site, r.name.Name()+"-descriptor", func(s *expand.Scope) core.Expr {
		var parent core.Expr
		var protocol core.Expr = core.Bool(site, false)
		if r.parentRTD != nil {
			parent = s.Expand(r.parentRCD)
		} else {
			parent = r.parent.constructorDescriptor(s, site)
		}
		if r.protocol != nil {
			protocol = s.Reference(r.protocolValue, site)
		}
		return s.Call(site, chezName("make-record-constructor-descriptor"), s.Reference(r.rtd, site), parent, protocol)
	})
	define := func(id *reader.Syntax, maker string, from *expand.Variable, more ...core.Expr) {
		b.Define(id, func(s *expand.Scope) core.Expr {
			return s.Call(site, chezName(maker), append([]core.Expr{s.Reference(from, site)}, more...)...)
		})
	}
	define(r.constructor, "record-constructor", r.descriptor)
	define(r.predicate, "record-predicate", r.rtd)
	for i, field := range r.fields {
		define(field.accessor, "record-accessor", r.rtd, core.Int(site, i))
		if field.mutator != nil {
			define(field.mutator, "record-mutator", r.rtd, core.Int(site, i))
		}
	}
}

// constructorDescriptor returns the code of (record-constructor-descriptor name).
func (r *recordName) constructorDescriptor(s *expand.Scope, site core.Site) core.Expr {
	if r.descriptor != nil {
		return s.Reference(r.descriptor, site)
	}
	parent, protocol := core.Expr(core.Bool(site, false)), core.Expr(core.Bool(site, false))
	if r.protocolValue != nil {
		protocol = s.Reference(r.protocolValue, site)
		if r.parent != nil {
			parent = r.parent.constructorDescriptor(s, site)
		}
	}
	return s.Call(site, chezName("make-record-constructor-descriptor"), s.Reference(r.rtd, site), parent, protocol)
}

// leaveRecordsOutside makes the record types of a library that is not part of the build come from the host.
func (l *loader) leaveRecordsOutside(m *module) {
	for _, e := range m.exports {
		r := l.recordNames.byBinding[e.binding]
		if r == nil || !e.own {
			continue
		}
		site, name := core.Site{Pos: r.pos}, printer.Write(datum.Intern(e.name))
		fromHost := func(keyword string) *expand.Variable {
			code := fmt.Sprintf("(lambda () (import (rename (only %s %s) (%[2]s type))) (%s type))", m.name, name, keyword)
			return startUpValue(site, e.name+"-type", func() core.Expr {
				return &core.Call{Site: site, Operator: chezCall(site, "%host-code", "", core.Text(site, cps.String, code))}
			})
		}
		r.rtd, r.descriptor, r.isHosts = fromHost("record-type-descriptor"), fromHost("record-constructor-descriptor"), true
	}
}

// forgetTypesUnderCustomEquality makes the record types that code creates unknown, in a
// program that gives types their own equal? or hash. Those get instances unseen by the analysis.
func (l *loader) forgetTypesUnderCustomEquality(code core.Expr) core.Expr {
	named := func(name string) bool { return l.builtins[chezName(name)] != nil }
	if !l.meetsChez || !slices.ContainsFunc([]string{
		"record-type-equal-procedure", "record-type-hash-procedure", "default-record-equal-procedure", "default-record-hash-procedure",
	}, named) {
		return code
	}
	core.Walk(code, func(e core.Expr) bool {
		if call, ok := e.(*core.PrimCall); ok && (call.Prim.Name == chezName("%record-type") || call.Prim.Name == chezName("%make-record-type")) {
			call.Prim = primitive(call.Prim.Name + "/unknown")
		}
		return true
	})
	return code
}
