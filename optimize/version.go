package optimize

import (
	"cmp"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

const (
	// maxVersioned bounds the calls of a loop or procedure that gets a second version.
	maxVersioned = 160
	// callsPerGain is how many calls may be copied for each one that becomes cheaper.
	callsPerGain = 16
	// Versions may add versionShare percent of the program, and one of the largest size.
	versionShare = 10
)

// versionPass gives a second version to a loop or a recursive procedure whose
// arithmetic is generic only because of what comes in from outside, such as a number
// that was read. One test on entry chooses it:
//
//	(if (and (fixnum? n) (fx>= n 0) (fx< n 1073741824))
//	    (let loop ((i n)) ... (loop (fx- i 1)))
//	    (let loop ((i n)) ... (loop (- i 1))))
//
// The version never goes back to the generic code. So a trial (trial.go) must show
// that what the test establishes carries over from each turn to the next.
//
// The pass has two steps. This one plans, while the calls are as the analysis saw
// them. copyVersionsPass copies, once the other passes have used the facts.
var versionPass = &pass{
	Pass:  Pass{"version", "copy loops and recursions for small integers or flonums, behind one test"},
	needs: flowFacts,
	start: func(w *workspace) runner { return &versionPlanner{workspace: w} },
}

var copyVersionsPass = &pass{
	Pass:  versionPass.Pass,
	needs: flowFacts,
	start: func(w *workspace) runner { return &versionCopier{workspace: w} },
}

// A region is code that may get a second version: the body of top.
type region struct {
	top *cps.Lambda
	// self is what holds top, if that is a recursive procedure. Otherwise the body binds a loop.
	self *binding
}

// A version is a region with all that differs in its copy.
type version struct {
	region
	guards []guard
	// rewrites holds the primitive calls that change, and gain counts those that get cheaper.
	rewrites []rewrite
	gain     int
	// recursions holds the calls of the procedure that stay within the version.
	recursions []*cps.Call
}

// A rewrite says what a version has for the body of site: the call as the analysis
// saw it, or its replacement if it has one.
type rewrite struct {
	site        *cps.Lambda
	call        cps.Call
	replacement cps.Expr
}

type versionPlanner struct{ *workspace }

func (vp *versionPlanner) run() bool {
	if len(vp.rules.Guesses) == 0 || vp.rules.Specialise == nil || vp.rules.Meaning == nil {
		return false
	}
	var versions []version
	// Inner regions come first, and no version holds another.
	for _, r := range vp.regions() {
		if len(versions) > 0 && vp.encloses(r.top, versions[len(versions)-1].top) {
			continue
		}
		if v, ok := vp.plan(r); ok {
			versions = append(versions, v)
		}
	}
	vp.facts.versions = vp.affordable(versions)
	return false
}

// regions lists the loops and recursive procedures that are small enough, from the last to the first.
func (vp *versionPlanner) regions() []region {
	var regions []region
	add := func(r region) {
		if vp.facts.entered[r.top.ID] && vp.sizeOf(r) <= maxVersioned {
			regions = append(regions, r)
		}
	}
	for _, l := range vp.binders {
		if g, _ := groupOf(l.Body); g.recursive && len(g.vars) > 0 && g.vars[0].Kind == cps.JumpVar {
			add(region{top: l})
		}
	}
	for _, table := range [][]binding{vp.globals, vp.vars} {
		for i := range table {
			b := &table[i]
			if b.callsItself && b.lambda.Kind == cps.ProcLambda && hasFixedParameters(b.lambda) && !vp.about(b.lambda.Cont).captured {
				add(region{top: b.lambda, self: b})
			}
		}
	}
	slices.SortStableFunc(regions, func(a, b region) int { return cmp.Compare(b.top.ID, a.top.ID) })
	return regions
}

func (w *workspace) sizeOf(r region) int { return int(w.at(r.top).end - r.top.ID) }

// plan finds the fewest guards that give a region all that it can gain.
func (vp *versionPlanner) plan(r region) (version, bool) {
	guards := vp.guessGuards(r)
	if len(guards) == 0 {
		return version{}, false
	}
	best := vp.try(r, guards)
	if best.gain*callsPerGain < vp.sizeOf(r) {
		return version{}, false
	}
	for i := len(guards) - 1; i >= 0; i-- {
		if fewer := vp.try(r, slices.Delete(slices.Clone(best.guards), i, i+1)); fewer.gain >= best.gain {
			best = fewer
		}
	}
	return best, true
}

// affordable returns as many versions as the program may grow by, the hottest first.
func (vp *versionPlanner) affordable(versions []version) []version {
	room := maxVersioned + min(len(vp.lambdas), largeProgram)*versionShare/100
	total := 0
	for _, v := range versions {
		total += vp.sizeOf(v.region)
	}
	if total <= room {
		return versions
	}
	graph := vp.callGraph()
	slices.SortStableFunc(versions, func(a, b version) int { return cmp.Compare(graph.heatAt(b.top), graph.heatAt(a.top)) })
	var kept []version
	for _, v := range versions {
		if size := vp.sizeOf(v.region); size <= room {
			kept, room = append(kept, v), room-size
		}
	}
	return kept
}

type versionCopier struct{ *workspace }

func (vc *versionCopier) run() bool {
	changed := false
	for _, v := range vc.facts.versions {
		if !vc.canCopy(v.top) {
			continue
		}
		vc.sizeLimit += int32(vc.sizeOf(v.region))
		vc.explain(v)
		vc.putBehindGuards(v, vc.specialisedCopy(v))
		changed = true
	}
	return changed
}

func (vc *versionCopier) canCopy(top *cps.Lambda) bool {
	ok := true
	cps.Walk(top.Body, func(node cps.Expr) bool {
		if l, isLambda := node.(*cps.Lambda); isLambda && (l.Opaque || vc.soleTargets[l]) {
			ok = false
		}
		return ok
	})
	return ok
}

func (vc *versionCopier) explain(v version) {
	for _, r := range v.rewrites {
		if cheaper, ok := r.replacement.(*cps.Call); ok {
			vc.remark(&r.call, "%s becomes %s in a second version", sourceName(&r.call), cheaper.Prim.Name)
		}
	}
}

// specialisedCopy returns the code of a version. It makes the changes in the
// region itself, copies that, and undoes them.
func (vc *versionCopier) specialisedCopy(v version) *cps.Call {
	for _, r := range v.rewrites {
		defer func(generic *cps.Call) { r.site.Body = generic }(r.site.Body)
		if r.site.Body = &r.call; r.replacement != nil {
			vc.replacePrimitive(r.site, r.replacement)
		}
	}
	if v.self == nil {
		return vc.duplicate(continuation(v.top.Body)).Body
	}
	name := vc.newVar(cps.ValueVar, nameOr(v.top.Name, "procedure")+"/fast")
	for _, call := range v.recursions {
		defer func(generic cps.Expr) { call.Args[0] = generic }(call.Args[0])
		call.Args[0] = name
	}
	procedure := vc.duplicate(v.top)
	procedure.Name = name.Name
	enter := transfer(cps.OpTailCall, v.top.Cont, slices.Concat([]cps.Expr{name}, exprs(v.top.Params))...)
	return letrec([]*cps.Var{name}, []cps.Expr{procedure}, enter)
}

// putBehindGuards makes a region run fast if every guard holds, and what it has run so far otherwise.
func (vc *versionCopier) putBehindGuards(v version, fast *cps.Call) {
	generic := vc.newVar(cps.JumpVar, "generic")
	for _, g := range slices.Backward(v.guards) {
		for _, test := range slices.Backward(g.guess.Tests(g.variable)) {
			outcome := vc.newVar(cps.ValueVar, temporary)
			choice := &cps.Call{
				Op: cps.OpTest, Args: []cps.Expr{outcome},
				Conts: []cps.Expr{continuation(fast), continuation(transfer(cps.OpJump, generic))},
			}
			test.Conts, fast = []cps.Expr{continuation(choice, outcome)}, test
		}
	}
	if vc.fallbacks == nil {
		vc.fallbacks = map[*cps.Lambda]bool{}
	}
	for _, l := range vc.inside(v.top) {
		vc.fallbacks[l] = l.Kind == cps.JumpLambda
	}
	v.top.Body = let(generic, &cps.Lambda{Kind: cps.JumpLambda, Body: v.top.Body}, fast)
}
