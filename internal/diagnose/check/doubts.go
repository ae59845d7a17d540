package check

import (
	"context"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/provenance"
	"github.com/schemeflow/schemeflow/internal/diagnose/report"
)

// Doubts are the checks that one analysis leaves, to be asked about one at a time.
type Doubts struct {
	Graph   *provenance.Graph
	checker *checker
	faults  map[cps.Pos]fault
}

// Inspect is Check, and also returns its first analysis and, if it has looked past
// errors, its last.
func Inspect(ctx context.Context, facts report.Facts, complaints []*cps.Error, options Options) (*Findings, []*Doubts, error) {
	var rounds []*Doubts
	found, err := check(ctx, facts, complaints, options, func(c *checker) {
		rounds = append(rounds[:min(len(rounds), 1)], &Doubts{Graph: c.Graph, checker: c})
	})
	return found, rounds, err
}

// Prepare does the work that the first call of At would otherwise do.
func (d *Doubts) Prepare() {
	if d.faults == nil {
		d.faults, d.checker.skipsWays = map[cps.Pos]fault{}, true
		for _, f := range d.checker.clearestFaults() {
			d.faults[f.shown.Call.Pos] = f
		}
	}
}

// At returns the warning that Options.Possible would give at a place, without its path.
func (d *Doubts) At(pos cps.Pos) (Finding, bool) {
	d.Prepare()
	f, ok := d.faults[pos]
	if !ok {
		return Finding{}, false
	}
	return d.checker.describe(f, Warning), true
}
