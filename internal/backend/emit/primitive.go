package emit

import (
	"cmp"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
)

// primitive returns the expression for a call of a primitive.
func (b *builder) primitive(call *cps.Call) *node {
	p := prim.Of(call.Prim)
	unchecked := p.ChecksFor(len(call.Args))&^call.Proven == 0
	var n *node
	switch p.Form {
	case prim.CellRef, prim.CellSet:
		if v, ok := call.Args[0].(*cps.Var); ok && b.vars[v.ID].assigned {
			if p.Form == prim.CellRef {
				return b.reference(&b.vars[v.ID])
			}
			return b.assign(&b.vars[v.ID], b.expr(call.Args[1]))
		}
	case prim.CheckDefined:
		if unchecked {
			return b.expr(call.Args[0])
		}
	case prim.MakeRecord, prim.TestRecord, prim.RecordRef, prim.RecordSet:
		n = b.recordOperation(call, unchecked)
	case prim.HostCode:
		n = b.hostCode(call)
	case prim.MakeRecordType, prim.ConditionType, prim.MakeInstance, prim.TestInstance, prim.InstanceRef, prim.InstanceSet:
		n = b.instanceOperation(call, unchecked)
	case prim.Description:
		b.fail(call.Pos, "%s describes flow, and cannot be built", strings.TrimPrefix(p.Name, "%"))
	}
	if n == nil {
		n = b.hostPrimitive(call, unchecked)
		b.noteFixnums(p, n)
	}
	n.effect.add(effect{
		reads: state(p.Reads), writes: state(p.Writes),
		stops: !unchecked, allocates: p.Effects&cps.Allocates != 0,
	})
	if (!unchecked || p.Effects&cps.NeverReturns != 0) && !n.placesItself {
		b.mayFail(n, call)
	}
	if b.target.hidesAccessors && n.place.line != 0 && (p.Form == prim.RecordRef || p.Form == prim.RecordSet) {
		n.place.operation = call.Name
	}
	if p.Effects&(cps.Interacts|cps.NeverReturns) != 0 {
		n.effect.writes |= world
	}
	if p.Effects&cps.RunsUnknown != 0 {
		n.effect.add(b.anyEffect())
		n.runsCode = true
		b.newStretch()
	}
	n.never = p.Effects&cps.NeverReturns != 0
	n.boolean = p.Predicate
	if p.Writes != 0 && p.Effects == 0 {
		return b.withoutResult(n)
	}
	return n
}

func (b *builder) hostPrimitive(call *cps.Call, unchecked bool) *node {
	var room [4]*node
	operands := b.exprs(room[:0], call.Args)
	if !unchecked {
		if n := cmp.Or(b.indexedAccess(call, operands), b.blamedCall(call, operands)); n != nil {
			return n
		}
		if n := b.testedFirst(call, operands); n != nil {
			return n
		}
	}
	decl := prim.Of(call.Prim)
	operator := b.names.quick(decl.Name, len(operands), unchecked)
	if operator == nil {
		operator = b.spellPrimitive(decl, len(operands), unchecked)
	}
	if decl.Regroupable {
		// Given more operands, a compiler may regroup them and round otherwise.
		for len(operands) > 2 {
			operands[1] = b.apply(operator, operands[0], operands[1])
			if !unchecked {
				operands[1].effect.stops = true
				b.mayFail(operands[1], call)
			}
			operands = operands[1:]
		}
	}
	if b.target.comparesLazily && !unchecked && len(operands) != 2 && call.Prim.MaxArgs < 0 && decl.Predicate {
		return b.applyHost("%compare-all", append([]*node{b.reference(operator)}, operands...)...)
	}
	return b.apply(operator, operands...)
}

func (b *builder) spellPrimitive(d *prim.Decl, operands int, unchecked bool) *variable {
	spelled := b.target.uncheckedName(prim.Unguarded(d.Name))
	switch {
	case spelled == "":
	case unchecked && !b.names.supports(d.Name, operands):
		return b.names.fixed(spelled)
	case d.Representation != prim.AnyNumber:
		return b.names.fixed(strings.TrimPrefix(spelled, b.target.uncheckedPrefix))
	}
	if unchecked {
		return b.names.proven(d.Name, operands)
	}
	return b.names.procedure(d.Name, operands)
}

// withoutResult marks a mutation as giving the unspecified value, or hides what
// it gives instead.
func (b *builder) withoutResult(n *node) *node {
	if b.target.settersGiveVoid {
		n.void = true
		return n
	}
	hidden := b.blockOf([]statement{{kind: perform, value: n}}, b.voidValue())
	hidden.void = true
	return hidden
}

// bindsAssignable is makesAssignable for a call with a continuation.
func (b *builder) bindsAssignable(call *cps.Call, k *cps.Lambda) bool {
	return len(k.Params) == 1 && k.Surplus == cps.RejectSurplus && b.makesAssignable(call, k.Params[0])
}

// makesAssignable binds cell as a variable that set! changes, if call makes a
// cell that is only ever read and written through it.
func (b *builder) makesAssignable(call *cps.Call, cell *cps.Var) bool {
	use := b.census.vars[cell.ID]
	if call.Op != cps.OpPrim || prim.Of(call.Prim).Form != prim.MakeCell || use.all != use.asCell {
		return false
	}
	v := &b.vars[cell.ID]
	v.assigned = true
	// A parameter that only goes into the cell can be the variable itself,
	// unless a continuation could come back between the two.
	if initial, ok := call.Args[0].(*cps.Var); ok {
		param := &b.vars[initial.ID]
		if param.uses == 1 && param.stretch == b.stretch && param.copyOf == nil && !param.void {
			param.name, param.assigned, param.uses = v.name, true, v.uses
			v.copyOf, param.fixnum = param, false
			return true
		}
	}
	b.bind(v, b.expr(call.Args[0]))
	return true
}

// globalValue returns the value of g. The call that reads it is nil if g is itself an argument.
func (b *builder) globalValue(g *cps.Global, read *cps.Call) *node {
	switch {
	case g.External:
		n := b.externalValue(g)
		if read != nil {
			n.place = b.placeOf(read)
		}
		return n
	case g.Native:
		return b.reference(b.names.value(g.Name))
	}
	n := b.reference(&b.globals[g.ID])
	if read != nil && len(read.Conts) > 0 && read.Proven&cps.CheckBound == 0 && g.Init == nil {
		n = b.applyHost("%defined-at", b.placeValue(b.placeOf(read)), n, b.symbol(g.Name))
		n.effect.stops = true
	}
	return n
}

func (b *builder) externalValue(g *cps.Global) *node {
	var n *node
	switch {
	case g.From != "":
		n = b.reference(&b.globals[g.ID])
	case b.target.canName(g.Name):
		v := b.names.fixed(g.Name)
		v.assigned = true
		n = b.reference(v)
	default:
		n = b.applyHost("%external", b.symbol(g.Name))
	}
	n.effect.add(effect{reads: variables, stops: true})
	return n
}

func (b *builder) setGlobal(call *cps.Call, value *node) *node {
	g := call.Global
	switch {
	case g.Native:
		return b.voidValue()
	case !g.External || g.From != "":
		return b.assign(&b.globals[g.ID], value)
	}
	n := b.applyHost("%set-external!", b.symbol(g.Name), value)
	n.effect.add(effect{writes: variables, stops: true})
	n.place = b.placeOf(call)
	return n
}
