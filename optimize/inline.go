package optimize

import (
	"cmp"
	"iter"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// The greatest sizes, in calls, at which a callee is inlined.
const (
	// tinySize is about the cost of a call: accessors and wrappers.
	tinySize = 5
	// loopSize is for each loop around the call, up to three.
	loopSize = 12
	// librarySize is for the library, whose copies lose the checks of other callers.
	librarySize = 40
	// higherOrderSize is for a callee that learns which procedure it is to call.
	higherOrderSize = 160
	// onlyCallSize is for a global with one call. It is moved, so nothing grows,
	// but the program is harder to read.
	onlyCallSize = 160
)

// maxDepth bounds the procedures around a call that is inlined, since each has
// its size updated.
const maxDepth = 64

// A motive is why a call is worth inlining. The earlier ones get the budget first.
type motive uint8

const (
	shrinks motive = iota
	specialises
	savesCall
	noMotive
)

// A candidate is a call, the body of site, of a known procedure.
type candidate struct {
	site, callee *cps.Lambda
	motive       motive
	heat, rank   int32
	size         int32
}

// inlinePass puts the bodies of known procedures in the place of their calls, where
// the call graph says that those run in a loop. A recursive procedure is copied
// to a call instead, if that tells it which procedure it is to call.
var inlinePass = &pass{
	Pass:  Pass{"inline", "inline known procedures in loops, and copy those that are passed a procedure"},
	needs: freshSurvey,
	start: func(w *workspace) runner { return &inliner{workspace: w} },
}

type inliner struct {
	*workspace
	*sizeBudget
	// moved gives the call site to which the procedure of a global has gone.
	moved map[*cps.Lambda]*cps.Lambda
}

func (in *inliner) run() bool {
	in.forgetMissed()
	in.sizeBudget, in.moved = in.newSizeBudget(), map[*cps.Lambda]*cps.Lambda{}
	var candidates []candidate
	for _, l := range in.callers {
		if callee := in.graph.callee(l.Body); callee != nil && !in.about(callee.Cont).pinned {
			c := candidate{site: l, callee: callee, heat: in.graph.heatAt(l), rank: in.graph.of(l).rank, size: in.sizes[callee.ID]}
			if c.motive = in.weigh(c); c.motive != noMotive {
				candidates = append(candidates, c)
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		if a.motive != savesCall || b.motive != savesCall {
			// Callees first, so that their copies hold what was inlined in them.
			return cmp.Or(cmp.Compare(a.motive, b.motive), cmp.Compare(a.rank, b.rank))
		}
		return cmp.Or(cmp.Compare(b.heat, a.heat), cmp.Compare(a.size, b.size))
	})
	changed := false
	for _, c := range candidates {
		c.size = in.sizes[c.callee.ID]
		changed = in.weigh(c) != noMotive && in.expand(c) || changed
	}
	in.program.Globals = slices.DeleteFunc(in.program.Globals, func(g *cps.Global) bool { return in.moved[in.lambdaOf(g)] != nil })
	return changed
}

// weigh says why a call is worth inlining, or remarks why it is not.
func (in *inliner) weigh(c candidate) motive {
	call := in.at(c.site).call
	b := in.about(call.Args[0])
	recursive := b.callsItself
	higherOrder := in.passesProcedure(call, c.callee)
	refuse := func(reason string) motive {
		in.missed(call, "%s is not inlined: %s", atomName(call.Args[0]), reason)
		return noMotive
	}
	depth, inCallee := in.surroundings(c.site, c.callee)
	switch {
	case depth == maxDepth:
		return refuse("the call is nested too deeply")
	case inCallee || recursive && (!higherOrder || b.lambda.Next != nil):
		return refuse("it is recursive")
	case c.callee.Surplus == cps.ListSurplus && in.rules.List == nil:
		return refuse("it has a rest parameter")
	case c.heat == 0 && !higherOrder:
		return refuse("the call is in no loop")
	case in.canMove(call) && !recursive && c.size <= onlyCallSize:
		return shrinks
	case in.unique[c.callee.ID]:
		return refuse("it makes a procedure that must stay the only one of its kind")
	case c.size <= tinySize:
		return shrinks
	case higherOrder && c.size <= higherOrderSize, c.callee.Library && c.size <= librarySize:
		return specialises
	case c.size > loopSize*min(c.heat, 3):
		return refuse("it is too large")
	case in.hasLoop(c.callee):
		return refuse("the call costs little beside its loop")
	case in.graph.of(c.callee).recursive:
		return refuse("it is recursive")
	}
	return savesCall
}

func (in *inliner) hasLoop(l *cps.Lambda) bool {
	return slices.ContainsFunc(in.inside(l), func(inner *cps.Lambda) bool { return in.at(inner).call.Op == cps.OpLetrec1 })
}

// passesProcedure reports whether a call gives a known procedure to a parameter
// that the callee calls.
func (in *inliner) passesProcedure(call *cps.Call, callee *cps.Lambda) bool {
	for i, param := range callee.Params[:callee.Required()] {
		arg := call.Args[1+i]
		g, isGlobal := arg.(*cps.Global)
		if in.about(param).applied && (in.lambdaOf(arg) != nil || isGlobal && g.Native) && in.keepsParameter(call, callee, i) {
			return true
		}
	}
	return false
}

// keepsParameter reports whether the callee of a call passes parameter i on as it is
// whenever it calls itself. Otherwise a copy would know that procedure only on entry.
func (in *inliner) keepsParameter(call *cps.Call, callee *cps.Lambda, i int) bool {
	b := in.about(call.Args[0])
	if !b.callsItself {
		return true
	}
	for _, l := range in.inside(callee) {
		inner := in.at(l).call
		if inner.Op.CallsProcedure() && inner.Args[0] == call.Args[0] && (len(inner.Args) <= 1+i || inner.Args[1+i] != cps.Expr(callee.Params[i])) {
			return false
		}
	}
	return true
}

// canMove reports whether a call is the only use of a global procedure.
func (in *inliner) canMove(call *cps.Call) bool {
	_, isGlobal := call.Args[0].(*cps.Global)
	b := in.about(call.Args[0])
	return isGlobal && b.uses == 1 && !b.pinned && !b.lambda.Library && b.lambda.Next == nil
}

// expand inlines one call, if the budget allows.
func (in *inliner) expand(c candidate) bool {
	call := c.site.Body
	operator := call.Args[0]
	b := in.about(operator)
	switch {
	case in.canMove(call):
		in.moved[b.lambda] = c.site
		in.callInPlace(c.site, b.lambda)
	case c.size > tinySize && c.size > in.room:
		in.missed(call, "%s is not inlined: the program has grown enough", atomName(operator))
		return false
	default:
		in.room -= c.size - 2 // the call goes, and so does a return
		in.copyTo(c.site, c.callee)
	}
	b.uses--
	for l := range in.proceduresAround(c.site) {
		in.sizes[l.ID] += c.size
		in.unique[l.ID] = in.unique[l.ID] || in.unique[c.callee.ID]
	}
	return true
}

// proceduresAround yields the procedures that l is now in, innermost first.
func (in *inliner) proceduresAround(l *cps.Lambda) iter.Seq[*cps.Lambda] {
	return func(yield func(*cps.Lambda) bool) {
		for l != nil && yield(in.at(l).procedure) {
			l = in.at(l).procedure
			l = cmp.Or(in.at(l).parent, in.moved[l])
		}
	}
}

// surroundings counts the procedures around a site, up to maxDepth, and says
// whether callee is among those.
func (in *inliner) surroundings(site, callee *cps.Lambda) (depth int, inCallee bool) {
	for l := range in.proceduresAround(site) {
		if depth++; l == callee || depth == maxDepth {
			return depth, l == callee
		}
	}
	return depth, false
}

// copyTo gives the call that is site's body its own copy of callee.
func (in *inliner) copyTo(site, callee *cps.Lambda) {
	call := site.Body
	copies := copier{editor: &in.editor}
	if callee.Library && !in.at(site).procedure.Library {
		copies.site = call
	}
	if !in.about(call.Args[0]).callsItself {
		in.callInPlace(site, copies.clause(callee))
		return
	}
	in.remark(call, "calls a copy of %s, made for the procedure that it passes", atomName(call.Args[0]))
	copies.self, copies.selfCopy = call.Args[0], in.newVar(cps.ValueVar, atomName(call.Args[0]))
	twin := copies.clause(callee)
	call.Args[0] = copies.selfCopy
	site.Body = letrec([]*cps.Var{copies.selfCopy}, []cps.Expr{twin}, call)
}

// atomName returns what the source calls an operator.
func atomName(e cps.Expr) string {
	switch e := e.(type) {
	case *cps.Global:
		return e.Name
	case *cps.Var:
		if e.Written || e.Name != temporary {
			return e.Name
		}
	}
	return "the procedure"
}
