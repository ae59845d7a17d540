package optimize_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow"
	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
	"github.com/schemeflow/schemeflow/optimize"
)

func TestSavingMemoryChangesNoBuild(t *testing.T) {
	for _, c := range testenv.Behaviour(t) {
		text, err := os.ReadFile(c.Path)
		require.NoError(t, err)
		program, err := schemeflow.Load(t.Context(), []schemeflow.Source{{Name: c.Name, Text: text}}, schemeflow.LoadOptions{})
		require.NoError(t, err)
		build := func(options optimize.Options) (string, []optimize.Remark) {
			optimized, err := program.Optimize(t.Context(), schemeflow.TargetChez, options)
			require.NoError(t, err, c.Name)
			var out strings.Builder
			require.NoError(t, optimized.Emit(&out, schemeflow.TargetChez), c.Name)
			return out.String(), optimized.Remarks
		}
		options := optimize.Options{Remarks: true}
		want, wantRemarks := build(options)
		got, gotRemarks := build(optimize.AsHuge(options))
		require.Equal(t, want, got, c.Name)
		require.Equal(t, wantRemarks, gotRemarks, c.Name)
	}
}
