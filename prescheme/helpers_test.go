package prescheme_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/gc"
	"github.com/schemeflow/schemeflow/prescheme"
	"github.com/schemeflow/schemeflow/scheme"
)

func loadText(t *testing.T, text string, entries ...string) (*frontend.Result, error) {
	t.Helper()
	return prescheme.Load(t.Context(), []frontend.Source{{Name: "p.scm", Text: []byte(text)}}, nil, frontend.Options{Entries: entries})
}

func mustLoad(t *testing.T, text string, entries ...string) *cps.Program {
	t.Helper()
	loaded, err := loadText(t, text, entries...)
	require.NoError(t, err, text)
	require.NoError(t, cps.Verify(loaded.Program), text)
	return loaded.Program
}

func loadFiles(t *testing.T, files, roots []string) *cps.Program {
	t.Helper()
	var sources []frontend.Source
	for _, name := range files {
		sources = append(sources, frontend.Source{Name: name})
	}
	loaded, err := prescheme.Load(t.Context(), sources, roots, frontend.Options{})
	require.NoError(t, err)
	require.Empty(t, loaded.Warnings)
	require.NoError(t, cps.Verify(loaded.Program))
	return loaded.Program
}

func run(t *testing.T, program *cps.Program, input string) (string, error) {
	t.Helper()
	var out strings.Builder
	_, err := prescheme.Run(t.Context(), program, scheme.RunOptions{Stdin: strings.NewReader(input), Stdout: &out, Trap: true, MaxSteps: 1 << 24})
	return out.String(), err
}

// facts is an analysis, asked by the names in the source.
type facts struct {
	*cfa.Result
	t       *testing.T
	program *cps.Program
}

// analyze takes a setting such as "mcfa:1", "0cfa demand" or "1cfa never pushdown".
func analyze(t *testing.T, program *cps.Program, setting string) facts {
	t.Helper()
	words := append(strings.Fields(setting), "never")
	time, err := cfa.ParseTime(words[0])
	require.NoError(t, err)
	policy, err := gc.ParsePolicy(words[1])
	require.NoError(t, err)
	options := cfa.Options{Time: time, GC: policy, Pushdown: slices.Contains(words, "pushdown")}
	result, err := cfa.Analyze(t.Context(), program, prescheme.Language(), options)
	require.NoError(t, err, setting)
	return facts{result, t, program}
}

// verify runs the program, and requires every state of the run to be in the analysis.
func (f facts) verify(input string) scheme.Verification {
	f.t.Helper()
	report, err := prescheme.Verify(f.t.Context(), f.program, f.Result, scheme.RunOptions{Stdin: strings.NewReader(input)}, scheme.VerifyOptions{})
	require.NoError(f.t, err)
	require.True(f.t, report.Complete)
	return report
}

// types returns the types of the source's variables of this name.
func (f facts) types(name string) string {
	var names []string
	for _, v := range f.program.Vars {
		if v.Written && v.Name == name {
			for t := range f.Value(v).Types().Each() {
				names = append(names, prescheme.Language().TypeName(t))
			}
		}
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), " ")
}

// callsAt returns the procedure calls whose text starts so, one for each copy.
func (f facts) callsAt(text string) []*cps.Call {
	f.t.Helper()
	var calls []*cps.Call
	lines := map[*cps.File][]string{}
	for _, call := range f.program.Calls {
		if !call.Written || !call.Op.CallsProcedure() {
			continue
		}
		if lines[call.Pos.File] == nil {
			lines[call.Pos.File] = strings.Split(call.Pos.File.Text, "\n")
		}
		if strings.HasPrefix(lines[call.Pos.File][call.Pos.Line-1][call.Pos.Col-1:], text) {
			calls = append(calls, call)
		}
	}
	require.NotEmpty(f.t, calls, text)
	return calls
}

// targets returns the sorted names of what those calls reach, and "?" for unknown code.
func (f facts) targets(text string) []string {
	f.t.Helper()
	var names []string
	for _, call := range f.callsAt(text) {
		for _, target := range f.Targets(call) {
			names = append(names, target.Name)
		}
		if f.CallsUnknown(call) {
			names = append(names, "?")
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (f facts) procedure(name string) *cps.Lambda {
	f.t.Helper()
	i := slices.IndexFunc(f.program.Lambdas, func(l *cps.Lambda) bool { return l.Written && l.Name == name })
	require.GreaterOrEqual(f.t, i, 0, name)
	return f.program.Lambdas[i]
}
