package check

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/provenance"
	"github.com/schemeflow/schemeflow/internal/diagnose/witness"
)

// findLikely looks for weaker evidence than an error needs. Placeholders, such as #f
// and the empty list, seem to get to far more places than they do, so they count
// only where nothing else can arrive.
func (t *triage) findLikely(q witness.Query) {
	if t.isExplicit(q.At.Call) {
		return // the test before it says it all, and that is undecided
	}
	if t.readsPastListEnd(q.At) {
		t.addLikely(fault{failing: q.At, shown: q.At})
		return
	}
	q.Shown, q.AnyData = t.isOwn, false
	isSuspect := true
	if q.Need != absdomain.AllTypes {
		suspects := t.withoutPlaceholders(q.Operands[0].Values)
		if isSuspect = !suspects.IsEmpty(); isSuspect {
			q.Operands = []witness.Operand{{Index: q.Operands[0].Index, Values: suspects}}
		}
	}
	if isSuspect || t.isOwn(q.At) && t.alwaysFails(q.At.Call) {
		if found := t.witnesses.Find(q, witness.Plausible); len(found) > 0 {
			t.addLikely(t.faultOf(q, found[0]))
			return
		}
	}
	switch at := q.At; {
	case !isSuspect || !t.isCertain(at) || slices.ContainsFunc(q.Operands, func(o witness.Operand) bool { return t.isRestOfAssigned(at, o.Index) }):
	case t.isOwn(at) && !t.alwaysFails(at.Call) && t.isOnlyDispatchedTo(at.In):
	case t.isOwn(at):
		t.addLikely(fault{failing: at, shown: at})
	case at.InLibrary():
		t.findLikelyInLibrary(at)
	}
}

// isOnlyDispatchedTo reports whether an activation, or the one that it is a helper of, is
// entered only by calls that may be meant for another procedure.
func (c *checker) isOnlyDispatchedTo(in cfa.Activation) bool {
	return !slices.ContainsFunc(c.Callers(in), func(caller site) bool {
		switch {
		case caller.Call == nil:
			return true
		case caller.In.Clause() == in.Clause():
			return false
		case caller.In.Clause() == c.Around[in.Clause().ID]:
			return !c.isOnlyDispatchedTo(caller.In)
		}
		return !c.witnesses.IsDispatch(caller)
	})
}

// findRejected looks at a call such as (error "not a pair" x), or the end of a match,
// for a caller whose value the tests before it are sure to reject.
func (t *triage) findRejected(call *cps.Call) {
	for i, operand := range call.Args {
		v, ok := operand.(*cps.Var)
		if !ok || i == 0 || !t.Result.Reached(call) || !t.witnesses.IsTested(v) {
			continue
		}
		for _, at := range t.Sites(call) {
			if t.IsUnknown(at.Arg(i)) {
				continue
			}
			for _, part := range t.pieces(at.Arg(i)) {
				t.findRejectedValue(witness.Query{At: at, Operands: []witness.Operand{{Index: i, Values: part}}, Shown: t.isOwn})
			}
		}
	}
}

func (t *triage) findRejectedValue(q witness.Query) {
	if found := t.witnesses.Find(q, witness.Proof); len(found) > 0 && found[0].Passer > 0 {
		if f := t.faultOf(q, found[0]); !t.isHandled(f) {
			f.isRejection = true
			t.addLikely(f)
		}
	}
}

// isRestOfAssigned reports whether an operand is what a test has left of an
// assigned variable, as in (set! x (if (null? x) 0 (car x))). The analysis has
// the later values there from the start.
func (c *checker) isRestOfAssigned(at site, operand int) bool {
	v, ok := at.Call.Args[operand].(*cps.Var)
	if !ok || c.Producer(v) == nil {
		return false
	}
	read := c.Producer(v)
	isAssigned := read.Op == cps.OpGlobalRef && read.Global.Assigned || provenance.ReadsCell(read)
	return isAssigned && !c.Store.Covers(at.Arg(operand), at.In.Value(v))
}

// findLikelyInLibrary adds the user's call for which a site of the library fails
// whenever it is reached, as car does for (map car numbers).
func (t *triage) findLikelyInLibrary(at site) {
	origin := at.In.Origin()
	if origin == nil || len(t.Result.Targets(origin)) != 1 || !t.alwaysFailsFor(at) {
		return
	}
	for _, shown := range t.userSites(at.In) {
		if shown.Call == origin && t.isOwn(shown) && (t.isInArgumentOf(at, shown) || t.breaksItsSignature(shown)) {
			t.addLikely(fault{failing: at, shown: shown})
			return
		}
	}
}

// isInArgumentOf reports whether a site of the library is in a procedure that a call passes.
func (c *checker) isInArgumentOf(at, call site) bool {
	outermost := at.In.Clause()
	for c.Around[outermost.ID] != nil {
		outermost = c.Around[outermost.ID]
	}
	return slices.ContainsFunc(call.Args()[1:], func(arg absdomain.Value) bool {
		return slices.Contains(c.Result.Procedures(arg), c.First[outermost.ID])
	})
}

// breaksItsSignature reports whether an argument has none of the types that the library declares for it.
func (c *checker) breaksItsSignature(call site) bool {
	if c.Needs == nil || call.Call.Spread {
		return false
	}
	needs, _ := c.Needs(c.Callees(call)[0].Clause().Name, len(call.Call.Args)-1)
	for i, need := range needs {
		if need.Types != 0 && !call.Arg(i+1).May(need.Types) {
			return true
		}
	}
	return false
}

// alwaysFailsFor reports whether a site of the library fails in every context of its origin.
func (c *checker) alwaysFailsFor(at site) bool {
	return !slices.ContainsFunc(c.Sites(at.Call), func(other site) bool { return other.In.Origin() == at.In.Origin() && !c.isCertain(other) })
}

func (t *triage) addLikely(f fault) {
	if f.shown.Call != nil && !t.isProvoked(f) {
		t.likely = append(t.likely, f)
	}
}

// isProvoked reports whether a failure looks like one that a test asks for: a
// handler is in place, and the value comes from a thunk, such as a guard's body.
func (c *checker) isProvoked(f fault) bool {
	return c.isHandled(f) && slices.ContainsFunc(append([]site{f.shown}, f.chain...), func(at site) bool {
		clause := at.In.Clause()
		return !clause.Library && clause.Name == "" && len(clause.Params) == 0 && clause != c.Program.Main
	})
}

// isHandled reports whether a fault happens only with a handler in place.
func (c *checker) isHandled(f fault) bool {
	handled := c.handled()
	return handled[f.shown.In] || slices.ContainsFunc(f.chain, func(at site) bool { return handled[at.In] })
}
