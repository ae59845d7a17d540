package main

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/bench/internal/suite"
	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
	"github.com/schemeflow/schemeflow/internal/oracle/workload"
)

func TestEveryVersionIsRunAndChecked(t *testing.T) {
	m := meter{chez: testenv.Chez(t), runs: 2, limit: time.Minute}
	var err error
	m.cfa, err = suite.BuildCommand(t.Context(), t.TempDir())
	require.NoError(t, err)
	workloads, err := workload.ReadDir("testdata")
	require.NoError(t, err)
	for _, w := range workloads {
		times, spent, err := m.measure(t.Context(), w)
		require.NoError(t, err, w.Name)
		assert.Positive(t, spent.build)
		for v := range versions {
			assert.Positive(t, spent.compile[v])
			assert.Len(t, times[v], m.runs)
		}
	}
	left, err := filepath.Glob("testdata/lib/*")
	require.NoError(t, err)
	assert.Len(t, left, 1, "nothing is compiled into a workload's own folders")

	wrong := workloads[1]
	wrong.Files = []string{filepath.Join(testenv.Root(t), "examples", "queens.scm")}
	_, _, err = m.measure(t.Context(), wrong)
	assert.ErrorContains(t, err, "the built version: it prints")
}

func TestSpeedUpsCompareTheBestTimesAndEachRound(t *testing.T) {
	first, second := timings{source: {4, 6}, built: {2, 1}}, timings{source: {1, 3}, built: {2, 1}}
	assert.Equal(t, "4.00 (2.00–6.00)", first.speedUp(built).String())
	assert.Equal(t, "2.00 (1.00–4.24)", meanSpeedUp([]timings{first, second}, built).String())
}
