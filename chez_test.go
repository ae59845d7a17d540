package schemeflow_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow"
	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
)

// Each program in testdata/chez has beside it what Chez Scheme 9.5.8 prints for its source.
func TestChezProgramsPrintWhatChezPrints(t *testing.T) {
	outputs, err := filepath.Glob(filepath.Join("testdata", "chez", "*.out"))
	require.NoError(t, err)
	require.NotEmpty(t, outputs)
	for _, output := range outputs {
		sources, err := filepath.Glob(strings.TrimSuffix(output, ".out") + ".s*s")
		require.NoError(t, err)
		require.Len(t, sources, 1)
		want, err := os.ReadFile(output)
		require.NoError(t, err)
		t.Run(filepath.Base(sources[0]), func(t *testing.T) {
			t.Parallel()
			program, err := schemeflow.Load(t.Context(), schemeflow.Files(sources...), schemeflow.LoadOptions{})
			require.NoError(t, err)
			assert.Equal(t, string(want), verifiedOutput(t, program), "on the machine")
			assert.Equal(t, string(want), runOnChez(t, t.TempDir(), builtForChez(t, program)), "built")
		})
	}
}

// verifiedOutput runs a program, and holds each of its states against the analysis.
func verifiedOutput(t *testing.T, program *schemeflow.Program) string {
	t.Helper()
	analysis, err := program.Analyze(t.Context(), schemeflow.AnalysisOptions{})
	require.NoError(t, err)
	var stdout strings.Builder
	checked, err := analysis.Verify(t.Context(), schemeflow.VerifyOptions{Run: schemeflow.RunOptions{Stdout: &stdout}})
	require.NoError(t, err)
	require.Nil(t, checked.Failure)
	require.Nil(t, checked.Limit)
	return stdout.String()
}

func builtForChez(t *testing.T, program *schemeflow.Program) string {
	t.Helper()
	optimized, err := program.Optimize(t.Context(), schemeflow.TargetChez, schemeflow.OptimizeOptions{})
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, optimized.Emit(&text, schemeflow.TargetChez))
	return text.String()
}

// runOnChez returns what a script prints in a folder where Chez Scheme also looks for libraries.
func runOnChez(t *testing.T, dir, script string) string {
	t.Helper()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "script.ss"), []byte(script), 0o600))
	var stderr strings.Builder
	command := exec.CommandContext(t.Context(), testenv.Chez(t), "--script", "script.ss")
	command.Dir, command.Stderr = dir, &stderr
	stdout, err := command.Output()
	require.NoError(t, err, "%s\n%s", stdout, stderr.String())
	return string(stdout)
}

func TestLibraryBuiltAloneServesAPlainChezClient(t *testing.T) {
	const r7rsLibrary = `(define-library (depth) (import (scheme base)) (export depth deeper)
  (begin (define depth (make-parameter 1)) (define (deeper) (+ (depth) 1))))`
	client, err := os.ReadFile(filepath.Join("testdata", "chez-library", "client.ss"))
	require.NoError(t, err)
	for _, test := range []struct {
		file, client, want string
		source             schemeflow.Source
	}{
		{"shapes.sls", string(client), "(4 big 300 #t #t a)", schemeflow.Files(filepath.Join("testdata", "chez-library", "shapes.sls"))[0]},
		{"halves.sls", "(import (halves)) (write (list (share 7 2) (share 1 0)))", "(3 (refused 0))", schemeflow.Files(filepath.Join("testdata", "chez-library", "halves.sls"))[0]},
		{"depth.sls", "(import (depth)) (write (parameterize ((depth 1.5)) (deeper))) (write (deeper))", "2.52", schemeflow.String("depth.sld", r7rsLibrary)},
	} {
		t.Run(test.file, func(t *testing.T) {
			library, err := schemeflow.Load(t.Context(), []schemeflow.Source{test.source}, schemeflow.LoadOptions{})
			require.NoError(t, err)
			dir := t.TempDir()
			require.NoError(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "chez-library"))))
			require.NoError(t, os.WriteFile(filepath.Join(dir, test.file), []byte(builtForChez(t, library)), 0o600))
			assert.Equal(t, test.want, runOnChez(t, dir, test.client))
			assert.Contains(t, runOnChez(t, dir, "(compile-imported-libraries #t)"+test.client), test.want)
			assert.Equal(t, test.want, runOnChez(t, dir, test.client), "from the object file")
		})
	}
}
