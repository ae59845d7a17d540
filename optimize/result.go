package optimize

import (
	"time"

	"github.com/schemeflow/schemeflow/cps"
)

// A Result is an optimised program and an account of what was done to it.
type Result struct {
	Program *cps.Program
	Summary Summary
	// Remarks is sorted by place. It is empty unless Options.Remarks is set.
	Remarks []Remark
	// Fallback says which cheaper analysis stood in for one that ran out of
	// budget. It is empty if none had to.
	Fallback string
}

// A Summary counts sites of the user's source, each once however many copies
// of it the optimised program has.
type Summary struct {
	// Checks counts the type and call checks, and Bounds the index checks.
	Checks, Bounds CheckCounts
	// Calls counts the procedure calls. ResolvedCalls counts those of them that
	// are left nowhere as a call of an unknown procedure.
	Calls, ResolvedCalls int
	// Inlined counts the calls that were replaced by the callee's body.
	Inlined int
	// Specialised counts the primitive calls that were replaced by cheaper ones.
	Specialised int
	// NodesBefore and NodesAfter count the lambdas and calls of the whole program.
	NodesBefore, NodesAfter int
	// AnalysisTime is the time spent in flow analysis.
	AnalysisTime time.Duration
}

// CheckCounts says how many checks there were, and how many are made nowhere
// in the optimised program, because they are proven or their code is gone.
type CheckCounts struct{ Total, Removed int }

// A Remark says what a pass did at a place in the source, or what stopped it.
type Remark struct {
	Pos  cps.Pos
	Pass string
	// Missed says that the pass left the site as it was; Message says why.
	Missed  bool
	Message string
}

// String returns the remark as one line that starts with its place.
func (r Remark) String() string {
	outcome := "done"
	if r.Missed {
		outcome = "missed"
	}
	return r.Pos.String() + ": " + outcome + " [" + r.Pass + "]: " + r.Message
}
