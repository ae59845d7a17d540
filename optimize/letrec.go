package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// splitLetrecs cuts each letrec into the smallest ones possible, and into lets
// where nothing is recursive. The other passes take a group as a whole.
func (o *optimizer) splitLetrecs() bool {
	references := o.letrecReferences()
	changed := false
	for _, l := range slices.Backward(o.lambdas) {
		if l.Body.Op != cps.OpLetrec1 {
			continue
		}
		whole, _ := groupOf(l.Body)
		edges := references[next(l.Body)]
		parts := components(edges)
		if len(parts) == 1 && isCycle(parts[0], edges) {
			continue
		}
		l.Body, changed = whole.scope.Body, true
		for _, members := range slices.Backward(parts) {
			slices.Sort(members)
			part := group{recursive: isCycle(members, edges)}
			for _, i := range members {
				part.vars, part.lambdas = append(part.vars, whole.vars[i]), append(part.lambdas, whole.lambdas[i])
			}
			l.Body = part.around(l.Body)
		}
	}
	return changed
}

// letrecReferences says, for the lambda that declares each letrec, which of its
// members each member mentions.
func (o *optimizer) letrecReferences() map[*cps.Lambda][][]int32 {
	references := map[*cps.Lambda][][]int32{}
	isMember := make([]bool, len(o.vars))
	var l *cps.Lambda
	note := func(parts []cps.Expr) {
		for _, part := range parts {
			v, ok := part.(*cps.Var)
			if !ok || !isMember[v.ID] {
				continue
			}
			declarer := o.about(v).binder
			if l.ID >= next(declarer.Body).ID {
				continue
			}
			// Members and their variables both have rising ids.
			after, _ := slices.BinarySearchFunc(declarer.Body.Args, l.ID+1, func(member cps.Expr, id int32) int {
				return int(member.(*cps.Lambda).ID - id)
			})
			from := &references[declarer][after-1]
			*from = append(*from, v.ID-declarer.Params[0].ID)
		}
	}
	for _, l = range o.program.Lambdas {
		if o.at(l).opaque {
			cps.Walk(l.Body, func(node cps.Expr) bool {
				call, ok := node.(*cps.Call)
				if ok {
					note(call.Args)
				}
				return ok
			})
			continue
		}
		if l.Body.Op == cps.OpLetrec2 {
			references[l] = make([][]int32, len(l.Params))
			for _, v := range l.Params {
				isMember[v.ID] = true
			}
		}
		note(l.Body.Args)
		note(l.Body.Conts)
	}
	return references
}
