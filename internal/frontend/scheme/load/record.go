package load

import (
	"slices"
	"strconv"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// A recordType is a define-record-type that is being defined.
type recordType struct {
	body   *expand.Body
	tag    string
	fields map[datum.Value]int
	// fieldNames lists the fields in order, for the patterns of match.
	fieldNames []string
	// token, unless the type is at the top level, holds an object that is new
	// each time the definition runs. Instances keep it after their fields.
	token *expand.Variable
}

func (l *loader) defineRecordType(b *expand.Body, form *reader.Syntax) {
	const shape = "(define-record-type name (constructor field ...) predicate (field accessor modifier) ...)"
	expand.Require(form, len(form.Items) >= 4 && form.Items[1].Kind == reader.Identifier, shape)
	name, constructor, predicate, fields := form.Items[1], form.Items[2], form.Items[3], form.Items[4:]
	r := &recordType{body: b, tag: l.newTag(name.Name()), fields: map[datum.Value]int{}}
	site := core.Site{Pos: form.Pos}
	l.expander.Entangle() // by taking a tag
	if !b.Scope().IsTopLevel() {
		r.token = b.Define(expand.Fixed(form.Pos, name.Name(), nil), func(s *expand.Scope) core.Expr {
			return s.Call(site, "list", r.tagAt(site))
		})
	}
	for i, field := range fields {
		r.defineField(i, field)
	}
	if constructor.Value != name.Value && constructor.Head() != name.Name() {
		b.DefineOptional(name, func(*expand.Scope) core.Expr { return r.tagAt(site) }, nil)
		l.recordTypes[b.Scope().Resolve(name)] = r
	}
	if constructor.Value != datum.False {
		r.defineConstructor(constructor)
	}
	if predicate.Value != datum.False {
		r.defineProcedure(predicate, 1, r.isInstance)
	}
}

// newTag returns the name, or a variant of it that no other record type has.
func (l *loader) newTag(name string) string {
	tag := name + l.tagSuffix
	for l.tags[tag] > 0 || library.HasRecordTag(tag) {
		l.tags[name]++
		tag = name + l.tagSuffix + "~" + strconv.Itoa(l.tags[name])
	}
	l.tags[tag]++
	return tag
}

func (r *recordType) tagAt(site core.Site) core.Expr { return core.Text(site, cps.Symbol, r.tag) }

// An operation gives the code of a record procedure called name.
type operation func(s *expand.Scope, site core.Site, name string, args []core.Expr) core.Expr

func (r *recordType) defineProcedure(id *reader.Syntax, arity int, code operation) {
	name, site := expand.RequireIdentifier(id).Name(), core.Site{Pos: id.Pos}
	r.body.DefineOptional(id,
		func(s *expand.Scope) core.Expr {
			lambda := core.Wrapper(site, name, arity, arity, func(args []core.Expr) core.Expr { return code(s, site, name, args) })
			lambda.Opaque = s.Env().Opaque
			return lambda
		},
		func(s *expand.Scope, site core.Site, args []core.Expr) core.Expr {
			if len(args) != arity {
				return nil
			}
			return code(s, site, name, args)
		})
}

func recordCall(site core.Site, prim, name string, args ...core.Expr) core.Expr {
	return &core.PrimCall{Site: site, Prim: primitive(prim), Name: name, Args: args}
}

// withNamed evaluates the arguments into variables, for code that uses them
// twice or out of order.
func withNamed(site core.Site, args []core.Expr, body func(vars []*core.Var) core.Expr) core.Expr {
	let := &core.Let{Site: site.Implied(), Values: args}
	for range args {
		let.Vars = append(let.Vars, core.Temporary(site, "v"))
	}
	let.Body = body(let.Vars)
	return let
}

func (r *recordType) defineField(index int, field *reader.Syntax) {
	parts := []*reader.Syntax{field}
	if field.Kind != reader.Identifier {
		parts = expand.RequireList(field)
		expand.Require(field, len(parts) >= 1 && len(parts) <= 3, "(field accessor) or (field accessor modifier)")
	}
	if _, taken := r.fields[expand.RequireIdentifier(parts[0]).Value]; taken {
		expand.Fail(field.Pos, "the field %s is declared twice", parts[0].Name())
	}
	r.fields[parts[0].Value] = index
	r.fieldNames = append(r.fieldNames, parts[0].Name())
	for i, id := range parts[1:] {
		r.defineProcedure(id, i+1, r.fieldOperation([...]string{"%record-ref", "%record-set!"}[i], index))
	}
}

func (r *recordType) fieldOperation(prim string, index int) operation {
	return func(s *expand.Scope, site core.Site, name string, args []core.Expr) core.Expr {
		access := func(site core.Site, args []core.Expr) core.Expr {
			return recordCall(site, prim, name, append([]core.Expr{args[0], r.tagAt(site), core.Int(site, index)}, args[1:]...)...)
		}
		if r.token == nil {
			return access(site, args)
		}
		return withNamed(site, args, func(vars []*core.Var) core.Expr {
			named := make([]core.Expr, len(vars))
			for i, v := range vars {
				named[i] = v.Use()
			}
			complaint := core.Text(site, cps.String, name+": the record is of a type that another run of its definition made")
			return &core.If{
				Site: site.Implied(), Test: r.hasToken(s, site, name, vars[0]),
				Then: access(site.Implied(), named), Else: s.Call(site.Implied(), "%fail", complaint),
			}
		})
	}
}

func (r *recordType) hasToken(s *expand.Scope, site core.Site, name string, record *core.Var) core.Expr {
	held := recordCall(site, "%record-ref", name, record.Use(), r.tagAt(site), core.Int(site, len(r.fields)))
	return s.Call(site.Implied(), "eq?", held, s.Reference(r.token, site.Implied()))
}

func (r *recordType) isInstance(s *expand.Scope, site core.Site, name string, args []core.Expr) core.Expr {
	if r.token == nil {
		return recordCall(site, "%record?", name, args[0], r.tagAt(site))
	}
	return withNamed(site, args, func(vars []*core.Var) core.Expr {
		return &core.If{
			Site: site.Implied(), Test: recordCall(site, "%record?", name, vars[0].Use(), r.tagAt(site)),
			Then: r.hasToken(s, site.Implied(), name, vars[0]), Else: core.Bool(site, false),
		}
	})
}

func (r *recordType) defineConstructor(spec *reader.Syntax) {
	id, filled := spec, []int(nil) // the field that each argument goes to
	if spec.Kind == reader.Identifier {
		for i := range len(r.fields) {
			filled = append(filled, i)
		}
	} else {
		expand.Require(spec, len(expand.RequireList(spec)) > 0, "(constructor field ...)")
		id, filled = spec.Items[0], r.indices(spec.Items[1:])
	}
	r.defineProcedure(id, len(filled), func(s *expand.Scope, site core.Site, name string, args []core.Expr) core.Expr {
		construct := func(arg func(i int) core.Expr) core.Expr {
			operands := slices.Repeat([]core.Expr{core.Constant(site, cps.Unspecified)}, 1+len(r.fields))
			operands[0] = r.tagAt(site)
			for i, field := range filled {
				operands[1+field] = arg(i)
			}
			if r.token != nil {
				operands = append(operands, s.Reference(r.token, site.Implied()))
			}
			return recordCall(site, "%record", name, operands...)
		}
		if slices.IsSorted(filled) {
			return construct(func(i int) core.Expr { return args[i] })
		}
		return withNamed(site, args, func(vars []*core.Var) core.Expr {
			return construct(func(i int) core.Expr { return vars[i].Use() })
		})
	})
}

func (r *recordType) indices(names []*reader.Syntax) []int {
	indices, seen := make([]int, len(names)), make([]bool, len(r.fields))
	for i, name := range names {
		index, ok := r.fields[expand.RequireIdentifier(name).Value]
		if !ok || seen[index] {
			expand.Fail(name.Pos, "the constructor takes %s, which is no field of this record type or is taken twice", name.Name())
		}
		indices[i], seen[index] = index, true
	}
	return indices
}
