package suite

import (
	"strings"

	"github.com/schemeflow/schemeflow"
)

// Times and Policies are the settings that are compared.
var (
	Times    = []string{"sub0cfa", "0cfa", "split", "cpa", "mcfa:1", "1cfa", "1cfa+pushdown"}
	Policies = []string{"never", "demand", "interval"}
)

// Options returns the options for one of Times and one of Policies.
func Options(time, policy string) (options schemeflow.AnalysisOptions, err error) {
	time, options.Pushdown = strings.CutSuffix(time, "+pushdown")
	if options.Time, err = schemeflow.ParseTime(time); err != nil {
		return options, err
	}
	options.GC, err = schemeflow.ParseGC(policy)
	return options, err
}

// A Measurement is the cost and the precision of one analysis of one program.
type Measurement struct {
	schemeflow.Stats
	// OneTarget is the share of the calls that reach the program's own procedures
	// which have just one callee. Proven is the share of reachable checks proven.
	OneTarget, Proven float64
}

// Summarise measures an analysis that has been made.
func Summarise(analysis *schemeflow.Analysis) Measurement {
	report := analysis.Report()
	calls, single := 0, 0
	for _, call := range report.Calls {
		if len(call.Targets) > 0 {
			calls++
			if len(call.Targets) == 1 && len(call.Builtins) == 0 && !call.Unknown {
				single++
			}
		}
	}
	checks := report.Checks
	return Measurement{analysis.Stats(), share(single, calls), share(checks.Proven, checks.Proven+checks.Remaining)}
}

func share(part, whole int) float64 {
	if whole == 0 {
		return 1
	}
	return float64(part) / float64(whole)
}
