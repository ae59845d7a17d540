package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/gc"
)

// closureSize is the greatest size, in calls, at which a closure is inlined.
const closureSize = 40

// superBeta inlines a closure at a call that can reach no other, in a loop of
// the flow graph. One lambda is not enough for that: each of its free variables
// must have the same binding at the call as in the closure. The name and the
// condition are from Might and Shivers.
func (o *optimizer) superBeta() bool {
	if o.facts == nil {
		return false
	}
	var in *inliner
	var sites, copies []*cps.Lambda
	for l, call := range o.reached() {
		if !call.Op.CallsProcedure() || o.lambdaOf(call.Args[0]) != nil || l.Body != call {
			continue
		}
		target := o.soleTarget(call)
		if _, named := call.Args[0].(*cps.Global); target == nil || named && call.Args[0].(*cps.Global).Init != nil || o.at(target).opaque {
			continue
		}
		if in == nil {
			in = o.newInliner()
		}
		size := in.sizes[target.ID]
		if in.graph.heatAt(l) == 0 || size > min(closureSize, in.room) || in.unique[target.ID] ||
			o.encloses(target, l) || target.Surplus == cps.ListSurplus && o.rules.List == nil {
			continue
		}
		if v := o.differingVariable(target, l); v != nil {
			o.missed(call, "the closure is not inlined: its %s may not be the one in scope here", v.Name)
			continue
		}
		o.remark(call, "inlined the closure made at %s", target.Pos)
		in.room -= size
		// Nothing is changed until all is copied, so that no copy holds another.
		sites, copies = append(sites, l), append(copies, o.duplicate(target))
	}
	for i, l := range sites {
		o.callInPlace(l, copies[i])
	}
	return len(sites) > 0
}

// differingVariable returns a free variable of closure that may have another
// binding, or none, in the body of site.
func (o *optimizer) differingVariable(closure, site *cps.Lambda) (differing *cps.Var) {
	cps.Walk(closure.Body, func(node cps.Expr) bool {
		call, _ := node.(*cps.Call)
		for i := 0; call != nil && i < len(call.Args) && differing == nil; i++ {
			v, ok := call.Args[i].(*cps.Var)
			if !ok || o.about(v).binder == nil || o.about(v).binder.ID >= closure.ID {
				continue
			}
			if !o.isInScope(v, site) || !o.facts.Single(v) || !o.keepsBinding(site, v) {
				differing = v
			}
		}
		return differing == nil
	})
	return differing
}

// isInScope reports whether the body of site may use v.
func (o *optimizer) isInScope(v *cps.Var, site *cps.Lambda) bool {
	binder := o.about(v).binder
	if !o.encloses(binder, site) {
		return false
	}
	for l := o.at(site).procedure; l != o.at(binder).procedure; l = o.at(o.at(l).parent).procedure {
		if o.lent[l] {
			return false
		}
	}
	return true
}

// keepsBinding reports whether the analysis has counted the binding of v that is
// in scope at site. A collecting analysis forgets one that nothing will use.
func (o *optimizer) keepsBinding(site *cps.Lambda, v *cps.Var) bool {
	if o.options.Analysis.GC == gc.Never {
		return true
	}
	after := o.inside(site)
	return slices.ContainsFunc(after[:min(len(after), closureSize)], func(l *cps.Lambda) bool {
		return o.entered[l.ID] && slices.Contains(o.at(l).call.Args, cps.Expr(v))
	})
}
