package emit_test

import (
	"flag"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/internal/oracle/hosts"
	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
)

var moreHosts = flag.String("hosts", "", "run the tests of further hosts on these: mit, guile-compiled, gambit-compiled")

// onChosenHosts runs a test on the hosts that are too slow, or too rare, for every run.
func onChosenHosts(t *testing.T, test func(*testing.T, hosts.Host)) {
	t.Helper()
	chosen, err := hosts.Named(*moreHosts)
	require.NoError(t, err)
	if len(chosen) == 0 {
		t.Skip("name some with -hosts")
	}
	for _, h := range chosen {
		t.Run(h.Name, func(t *testing.T) {
			testenv.Program(t, h.Commands...)
			test(t, h)
		})
	}
}

func checkQuietly(t *testing.T, cases []testenv.Case) {
	t.Helper()
	onChosenHosts(t, func(t *testing.T, h hosts.Host) {
		for _, c := range cases {
			t.Run(c.Name, func(t *testing.T) {
				if h.Name == "mit" && (c.Name == "parameter-set" || c.Name == "gambit-slower") {
					t.Skip("MIT Scheme's parameters cannot be set, and its interpreter is slow")
				}
				got, err := h.Run(t.Context(), emitted(t, optimized(t, loadFile(t, c.Path), h.Target), h.Target), "")
				require.NoError(t, err)
				assert.Equal(t, hosts.Outcome{Stdout: c.Output}, got)
			})
		}
	})
}

func TestFurtherHostsRunTheCorpus(t *testing.T) { checkQuietly(t, testenv.Quick(t)) }

func TestFurtherHostsRunTheCases(t *testing.T) {
	checkQuietly(t, append(testenv.Behaviour(t),
		hostCase(t, "mit-imports", "3\n"), hostCase(t, "gambit-slower", "1000\n"), hostCase(t, "bounded-root", "1.25\n1.0\n")))
}

func hostCase(t *testing.T, name, output string) testenv.Case {
	t.Helper()
	path := "testdata/hosts/" + name + ".scm"
	require.FileExists(t, path)
	return testenv.Case{Name: name, Path: path, Output: output}
}

// A compiler trusts the declarations that an interpreter ignores.
func TestFurtherHostsKeepTheChecks(t *testing.T) {
	want, err := os.ReadFile("testdata/programs/checks.out")
	require.NoError(t, err)
	onChosenHosts(t, func(t *testing.T, h hosts.Host) {
		got, err := h.Run(t.Context(), emitted(t, optimized(t, loadFile(t, "testdata/programs/checks.scm"), h.Target), h.Target), "")
		require.NoError(t, err)
		assert.Equal(t, string(want), got.Stdout, got.Stderr)
	})
}

func TestFurtherHostsCheckEveryPrimitive(t *testing.T) {
	onChosenHosts(t, func(t *testing.T, h hosts.Host) {
		if h.Name != "gambit-compiled" {
			t.Skip("only there does code without checks stand beside compiled checks")
		}
		program := loadText(t, probeProgram())
		got, err := h.Run(t.Context(), emitted(t, program, h.Target), "")
		require.NoError(t, err)
		assert.Equal(t, hosts.Outcome{Stdout: machineOutput(t, program)}, got)
	})
}
