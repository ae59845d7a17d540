package optimize

import (
	"cmp"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

const (
	// unrolledSize is the size, in calls, up to which the turns of a loop are repeated.
	unrolledSize = 36
	maxTurns     = 4
)

// A tightLoop is a loop that calls no procedure and has one jump back to its top.
type tightLoop struct {
	head *cps.Var
	body *cps.Lambda
	// path holds the lambdas of one turn, from body to the jump back.
	path []*cps.Lambda
	// size counts the calls of one turn, and turns how many it is to have.
	size, turns int32
}

// unrollPass repeats the bodies of tight loops. Hosts poll for interrupts at each
// turn, and in a loop that walks a list that takes as long as the rest.
var unrollPass = &pass{
	Pass:  Pass{"unroll", "repeat the bodies of tight loops"},
	needs: freshSurvey,
	start: func(w *workspace) runner { return &unroller{workspace: w} },
}

type unroller struct {
	*workspace
	*sizeBudget
}

func (u *unroller) run() bool {
	u.sizeBudget = u.newSizeBudget()
	var loops []tightLoop
	for _, l := range u.binders {
		if g, _ := groupOf(l.Body); g.recursive && len(g.vars) == 1 && g.vars[0].Kind == cps.JumpVar && u.graph.heatAt(l) > 0 {
			if loop, ok := u.tightLoop(g.vars[0]); ok && !u.fallbacks[loop.body] {
				loops = append(loops, loop)
			}
		}
	}
	slices.SortStableFunc(loops, func(a, b tightLoop) int {
		return cmp.Or(cmp.Compare(u.graph.heatAt(b.body), u.graph.heatAt(a.body)), cmp.Compare(a.size, b.size))
	})
	changed := false
	for turns := int32(2); turns <= maxTurns; turns++ {
		for i := range loops {
			loop := &loops[i]
			if loop.size*turns <= unrolledSize && loop.size <= u.room {
				u.room -= loop.size
				loop.turns, changed = turns, true
			}
		}
	}
	for _, loop := range loops {
		if loop.turns > 1 {
			u.remarkAt(loop.head.Written, loop.body.Pos, false, "the loop is unrolled %d times", loop.turns)
			u.addTurns(loop)
		}
	}
	return changed
}

func (u *unroller) tightLoop(head *cps.Var) (tightLoop, bool) {
	loop := tightLoop{head: head, body: u.lambdaOf(head)}
	var back *cps.Lambda
	for from := range u.sites(u.about(head)) {
		if u.encloses(loop.body, from) {
			if back != nil {
				return loop, false
			}
			back = from
		}
	}
	if back == nil || u.at(back).loops != u.at(loop.body).loops {
		return loop, false
	}
	for l := back; len(loop.path) <= unrolledSize && l != u.at(loop.body).parent; l = u.at(l).parent {
		loop.path = append(loop.path, l)
	}
	slices.Reverse(loop.path)
	if loop.path[0] != loop.body {
		return loop, false
	}
	repeatable := true
	for i, l := range loop.path {
		loop.size++
		for _, side := range u.sides(loop.path, i) {
			switch size := u.sizes[side.ID]; {
			case l.Body.Op == cps.OpTest && repeatable && !u.isSmall(side):
				loop.size++
			case size <= unrolledSize && !slices.ContainsFunc(u.inside(side), u.isCostly):
				loop.size += size
			default:
				return loop, false
			}
		}
		if u.isCostly(l) {
			return loop, false
		}
		repeatable = repeatable && isRepeatable(loop.path[i].Body)
	}
	return loop, true
}

// sides returns the lambdas of the i-th call on a path that are not on the path.
func (u *unroller) sides(path []*cps.Lambda, i int) []*cps.Lambda {
	var sides []*cps.Lambda
	for _, part := range slices.Concat(path[i].Body.Args, path[i].Body.Conts) {
		if l, ok := part.(*cps.Lambda); ok && (i+1 == len(path) || l != path[i+1]) {
			sides = append(sides, l)
		}
	}
	return sides
}

// isCostly reports whether l's body takes long enough to hide a poll.
func (u *unroller) isCostly(l *cps.Lambda) bool {
	call := l.Body
	return l.Kind == cps.ProcLambda || call.Op.CallsProcedure() || call.Op == cps.OpLetrec1 ||
		call.Op == cps.OpPrim && call.Prim.Effects&^cps.Allocates != 0
}

func (u *unroller) isSmall(l *cps.Lambda) bool {
	return u.sizes[l.ID] <= 2 && !slices.ContainsFunc(u.inside(l), u.isCostly)
}

// isRepeatable reports whether making a call twice is the same as making it once.
func isRepeatable(call *cps.Call) bool {
	switch call.Op {
	case cps.OpPrim:
		return call.Prim.Writes == 0 && call.Prim.Effects == 0
	case cps.OpTest, cps.OpGlobalRef:
		return true
	}
	return false
}

// addTurns puts copies of the loop's body in the place of the jump back. Large exit
// branches are not copied. In their place a copy jumps to the top of the loop, which
// repeats the same harmless tests and takes the exit there.
func (u *unroller) addTurns(loop tightLoop) {
	exits := map[*cps.Lambda]*cps.Call{}
	for i := 0; i+1 < len(loop.path) && isRepeatable(loop.path[i].Body); i++ {
		for _, side := range u.sides(loop.path, i) {
			if !u.isSmall(side) {
				exits[side] = side.Body
			}
		}
	}
	for side := range exits {
		side.Body = transfer(cps.OpJump, loop.head, exprs(loop.body.Params)...)
	}
	back := loop.path[len(loop.path)-1]
	jump := back.Body
	// Each copy holds the ones before it, since the jump back leads to them.
	for range loop.turns - 1 {
		turn := u.duplicate(loop.body)
		v := u.newVar(cps.JumpVar, "turn")
		back.Body = let(v, turn, transfer(cps.OpJump, v, slices.Clone(jump.Args)...))
	}
	for side, body := range exits {
		side.Body = body
	}
}
