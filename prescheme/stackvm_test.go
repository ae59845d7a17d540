package prescheme_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/optimize"
	"github.com/schemeflow/schemeflow/prescheme"
)

// The first three lines are the sums of the first twelve triangular numbers and
// of 1 to 10, and -10!. The checksum is the top ten bits of a hash of those.
const stackVMOutput = `364
55
-3628800
steps 2069
collections 7
checksum 390
the list survived
`

func loadStackVM(t *testing.T) *cps.Program {
	t.Helper()
	return loadFiles(t, []string{"testdata/stackvm/interfaces.scm", "testdata/stackvm/packages.scm"}, []string{"stackvm"})
}

func TestStackVMRuns(t *testing.T) {
	output, err := run(t, loadStackVM(t), "")
	require.NoError(t, err)
	assert.Equal(t, stackVMOutput, output)
}

func TestStackVMRunIsInTheAnalysis(t *testing.T) {
	program := loadStackVM(t)
	for _, setting := range []string{"0cfa", "sub0cfa", "mcfa:1", "1cfa never pushdown", "split", "cpa", "0cfa interval"} {
		t.Run(setting, func(t *testing.T) {
			report := analyze(t, program, setting).verify("")
			assert.NoError(t, report.Ending)
			assert.Greater(t, report.States, int64(100_000))
		})
	}
}

func TestStackVMCallsThroughVariables(t *testing.T) {
	f := analyze(t, loadStackVM(t), "0cfa")
	dispatch := f.targets("((vector-ref dispatch")
	assert.Len(t, dispatch, 20)
	assert.Contains(t, dispatch, "illegal")
	assert.Equal(t, []string{"", "pair-first", "pair-rest"}, f.targets("(change (pop))"))
	assert.Len(t, f.callsAt("(trace-root)"), 2, "one for each link of the chain")
	for _, call := range f.callsAt("(enter (operation") {
		assert.Len(t, f.Targets(call), 1, "each closure of define-binary! knows its own operands")
	}
}

func TestStackVMSurvivesTextAndOptimisation(t *testing.T) {
	optimized, err := optimize.Optimize(t.Context(), loadStackVM(t), prescheme.Language(), optimize.Options{Rules: prescheme.Rules(), Verify: true})
	require.NoError(t, err)
	assert.Greater(t, optimized.Summary.ResolvedCalls, optimized.Summary.Calls*9/10)
	text := &cps.File{Name: "stackvm.cps", Text: optimized.Program.String()}
	program, err := cps.Parse(text, func(_, name string) *cps.Prim { return prescheme.Prim(name) })
	require.NoError(t, err)
	output, err := run(t, program, "")
	require.NoError(t, err)
	assert.Equal(t, stackVMOutput, output)
}
