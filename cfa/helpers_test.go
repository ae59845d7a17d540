package cfa_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/gc"
	"github.com/schemeflow/schemeflow/scheme"
)

func load(t *testing.T, source string) *cps.Program {
	t.Helper()
	loaded, err := scheme.Load(t.Context(), []frontend.Source{{Name: "t", Text: []byte(source)}}, frontend.Options{})
	require.NoError(t, err)
	return loaded.Program
}

// optionsFor reads a time abstraction, then perhaps "pushdown" and a GC policy.
func optionsFor(t *testing.T, setting string) (options cfa.Options) {
	t.Helper()
	words := strings.Fields(setting)
	var err error
	options.Time, err = cfa.ParseTime(words[0])
	require.NoError(t, err)
	for _, word := range words[1:] {
		if word == "pushdown" {
			options.Pushdown = true
			continue
		}
		options.GC, err = gc.ParsePolicy(word)
		require.NoError(t, err)
	}
	return options
}

type analysed struct {
	*cfa.Result
	t       *testing.T
	program *cps.Program
}

func analyse(t *testing.T, setting, source string) analysed {
	t.Helper()
	program := load(t, source)
	result, err := cfa.Analyze(t.Context(), program, scheme.Language(), optionsFor(t, setting))
	require.NoError(t, err)
	return analysed{result, t, program}
}

func (a analysed) variable(name string) *cps.Var {
	a.t.Helper()
	for _, v := range a.program.Vars {
		if v.Written && v.Name == name {
			return v
		}
	}
	require.Fail(a.t, "no variable "+name)
	return nil
}

// holds describes the value of a global or variable.
func (a analysed) holds(name string) string {
	a.t.Helper()
	for _, global := range a.program.Globals {
		if global.Written && global.Name == name {
			return a.Describe(a.Global(global))
		}
	}
	return a.Describe(a.Value(a.variable(name)))
}

// failing lists the primitives of the source whose checks may fail.
func (a analysed) failing() (names []string) {
	for _, call := range a.program.Calls {
		if call.Written && call.Op == cps.OpPrim && a.Failures(call) != 0 {
			names = append(names, call.Prim.Name)
		}
	}
	return names
}
