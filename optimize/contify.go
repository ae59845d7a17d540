package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// contify turns local procedures that always return to the same place into jump
// lambdas, and any procedure whose only recursion is by tail calls into one with
// a loop inside. Inner groups come first, since their tail calls become those of
// the procedure around them.
func (o *optimizer) contify() bool {
	changed := false
	for _, l := range slices.Backward(o.binders) {
		switch g, _ := groupOf(l.Body); {
		case !o.canBecomeJumps(g):
		case o.contifyGroup(l, g):
			changed = true
		case g.recursive && len(g.vars) == 1 && o.makeLoop(o.about(g.vars[0]), g.vars[0].Name):
			changed = true
		}
	}
	for _, g := range o.program.Globals {
		if b := o.about(g); b.lambda != nil && hasFixedParameters(b.lambda) && o.makeLoop(b, g.Name) {
			changed = true
		}
	}
	if changed {
		o.substituteAll()
	}
	return changed
}

func (o *optimizer) canBecomeJumps(g group) bool {
	for _, v := range g.vars {
		l := o.lambdaOf(v)
		if l == nil || l.Kind != cps.ProcLambda || !hasFixedParameters(l) || o.about(l.Cont).pinned {
			return false
		}
	}
	return g.recursive && len(g.vars) > 0 || !g.recursive && o.about(g.vars[0]).uses > 1
}

// soleReturn finds where a group returns to: the continuation variable of all
// the calls from outside, or the one such call if that is not a tail call.
func (o *optimizer) soleReturn(g group) (k cps.Expr, only *cps.Call) {
	for _, v := range g.vars {
		b := o.about(v)
		if !b.onlyCalled() {
			return nil, nil
		}
		for l, call := range o.sites(b) {
			to := o.resolve(call.Conts[0])
			switch {
			case l.ID < g.scope.ID:
				if !isTailCall(call) || !o.isMember(g, o.about(to).binder) {
					return nil, nil
				}
			case k != nil && k != to:
				return nil, nil
			case !isTailCall(call):
				k, only = to, call
			default:
				k = to
			}
		}
	}
	return k, only
}

func (o *optimizer) isMember(g group, l *cps.Lambda) bool {
	// A lambda made since the survey has id 0, which no member has.
	return l.ID != 0 && o.at(l).parent == o.at(g.lambda(0)).parent
}

// contifyGroup contifies the group that l's body binds, if it can.
func (o *optimizer) contifyGroup(l *cps.Lambda, g group) bool {
	k, only := o.soleReturn(g)
	if k == nil {
		return false
	}
	var wrapperCall *cps.Call
	if only != nil {
		// A procedure around the call gives its continuation a name. Simplify removes it again.
		wrapperCall = transfer(cps.OpCall, only.Conts[0])
		wrapperCall.Proven, wrapperCall.Pos = only.Proven, only.Pos
		k = o.newVar(cps.ContVar, "k")
		o.about(k).binder = &cps.Lambda{Kind: cps.ProcLambda, Cont: k.(*cps.Var)}
	}
	for i, v := range g.vars {
		member := g.lambda(i)
		o.remarkAt(member.Written, member.Pos, false, "%s needs no closure and no return: its calls are jumps", v.Name)
		o.about(member.Cont).replacement = k
		*member = cps.Lambda{ID: member.ID, Kind: cps.JumpLambda, Name: member.Name, Pos: member.Pos, Params: member.Params, Body: member.Body}
		v.Kind = cps.JumpVar
		for _, call := range o.sites(o.about(v)) {
			becomeJump(call, v)
		}
	}
	host := o.about(k).binder
	if only != nil {
		jump, wrapper := *only, o.newVar(cps.ValueVar, temporary)
		wrapperCall.Args, host.Body = []cps.Expr{wrapper}, &jump
		*only = *let(wrapper, host, wrapperCall)
	}
	if host != o.at(l).procedure {
		host.Body = g.around(host.Body)
		l.Body = g.scope.Body
	}
	return true
}

func becomeJump(call *cps.Call, target *cps.Var) {
	*call = cps.Call{Op: cps.OpJump, Conts: []cps.Expr{target}, Args: call.Args[1:], Pos: call.Pos}
}

// makeLoop turns the calls that a procedure makes of itself into jumps, if all
// of them are its own tail calls. Beside other recursion, a loop measures slower.
func (o *optimizer) makeLoop(b *binding, name string) bool {
	procedure := b.lambda
	var calls []*cps.Call
	for l, call := range o.sites(b) {
		if !o.encloses(procedure, l) {
			continue
		}
		if o.resolve(call.Conts[0]) != cps.Expr(procedure.Cont) {
			return false
		}
		calls = append(calls, call)
	}
	if len(calls) == 0 {
		return false
	}
	o.remarkAt(procedure.Written, procedure.Pos, false, "%s is a loop", name)
	head := o.newVar(cps.JumpVar, "loop")
	for _, call := range calls {
		becomeJump(call, head)
	}
	loop := &cps.Lambda{Kind: cps.JumpLambda, Pos: procedure.Pos, Params: procedure.Params, Body: procedure.Body}
	procedure.Params = o.varsLike(loop.Params)
	procedure.Body = letrec([]*cps.Var{head}, []cps.Expr{loop}, transfer(cps.OpJump, head, exprs(procedure.Params)...))
	return true
}
