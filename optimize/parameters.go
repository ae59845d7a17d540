package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// maxParameterSweeps bounds the search for fixed parameters. Each sweep sees
// through at least one more level of nested loops.
const maxParameterSweeps = 8

// parameters works on the procedures and jump lambdas whose calls are all in
// view. A parameter that always gets the same atom is replaced by it, and a rest
// list is made by the callers. Dead then drops what has become unused.
func (o *optimizer) parameters() bool {
	var callees, variadic []*binding
	for _, table := range [][]binding{o.globals, o.vars} {
		for i := range table {
			b := &table[i]
			switch {
			case !b.onlyCalled() || b.lambda.Next != nil || len(b.lambda.Params) == 0:
			case b.lambda.Surplus == cps.RejectSurplus:
				callees = append(callees, b)
			case o.rules.List != nil:
				variadic = append(variadic, b)
			}
		}
	}
	replaced := false
	for range maxParameterSweeps {
		found := false
		for _, b := range callees {
			found = o.replaceFixedParameters(b) || found
		}
		if !found {
			break
		}
		replaced = true
		slices.Reverse(callees)
	}
	if replaced {
		o.substituteAll()
	}
	for _, b := range variadic {
		o.passRestAsList(b)
	}
	return replaced || len(variadic) > 0
}

func (o *optimizer) passRestAsList(b *binding) {
	fixed := 1 + b.lambda.Required()
	for l, call := range o.sites(b) {
		rest := o.newVar(cps.ValueVar, temporary)
		l.Body = primitive(o.rules.List, slices.Clone(call.Args[fixed:]), rest, call)
		call.Args = append(call.Args[:fixed:fixed], rest)
	}
	b.lambda.Surplus = cps.RejectSurplus
}

func (o *optimizer) replaceFixedParameters(b *binding) bool {
	found := false
	for i, param := range b.lambda.Params {
		if about := o.about(param); about.replacement == nil && about.uses > 0 && !about.pinned {
			if value := o.soleArgument(b, i); value != nil && o.isAvailable(value, b.lambda) {
				about.replacement, found = value, true
			}
		}
	}
	return found
}

// soleArgument returns the atom that every call passes to parameter i, or nil.
// Passing the parameter on to itself does not count.
func (o *optimizer) soleArgument(b *binding, i int) cps.Expr {
	var sole cps.Expr
	for _, call := range o.sites(b) {
		switch arg := o.resolve(operands(call)[i]); {
		case arg == cps.Expr(b.lambda.Params[i]):
		case sole == nil:
			sole = arg
		case !sameAtom(sole, arg):
			return nil
		}
	}
	return sole
}

// isAvailable reports whether l can use an atom of its callers, and should. A
// procedure takes on a free variable only to learn which procedure that holds.
func (o *optimizer) isAvailable(atom cps.Expr, l *cps.Lambda) bool {
	b := o.about(atom)
	if b == nil || b.binder == nil {
		return true
	}
	return b.binder != l && o.encloses(b.binder, l) && (l.Kind == cps.JumpLambda || b.lambda != nil)
}
