package optimize

import (
	"iter"

	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
)

// analysis lets knownFacts embed a cfa.Result without hiding its method Result.
type analysis = cfa.Result

// knownFacts are the flow facts, and what the passes that use them learn beside.
// They go by the ids of the survey that the analysis saw, and end with it.
type knownFacts struct {
	*analysis
	// entered holds Result.Entered by lambda, which passes cannot ask once they
	// have changed a body.
	entered []bool
	// collected says that the analysis ran with abstract garbage collection.
	collected bool
	// prover is set by the bounds pass, for the specialise pass to use as well.
	prover *prover
	// lifted holds the procedures that have become globals since the analysis.
	lifted map[*cps.Lambda]bool
	// versions holds what the version pass has planned.
	versions []version
}

// reached yields the calls that the analysis may reach, each after the lambda
// whose body it was then. It yields none if there are no facts.
//
// The passes that use facts change calls in place and do not survey, since
// facts go by id.
func (w *workspace) reached() iter.Seq2[*cps.Lambda, *cps.Call] {
	return func(yield func(*cps.Lambda, *cps.Call) bool) {
		if w.facts == nil {
			return
		}
		for _, l := range w.lambdas {
			if w.facts.entered[l.ID] && !yield(l, w.at(l).call) {
				return
			}
		}
	}
}

// soleTarget returns the one clause that a call enters without fail, or nil.
func (w *workspace) soleTarget(call *cps.Call) *cps.Lambda {
	targets := w.facts.Targets(call)
	if len(targets) != 1 || call.Spread || w.facts.CallsUnknown(call) || w.facts.Failures(call)&cps.CheckCallee != 0 {
		return nil
	}
	return targets[0]
}
