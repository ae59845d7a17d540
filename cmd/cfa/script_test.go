package main

import (
	"errors"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"cfa": main})
}

// TestScripts runs testdata/*.txtar. UPDATE_GOLDEN=1 rewrites the files that cmp expects.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata",
		UpdateScripts: os.Getenv("UPDATE_GOLDEN") == "1",
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus, "capture": capture},
	})
}

// expectStatus is "status N COMMAND...", which runs a command that must exit with N.
func expectStatus(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		script.Fatalf("usage: status N COMMAND...")
	}
	status := 0
	err := script.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		script.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		script.Fatalf("exit status %d, want %s", status, args[0])
	}
}

// capture is "capture NAME PATTERN", which sets a variable to what the pattern's
// group matches in the last standard output.
func capture(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		script.Fatalf("usage: capture NAME PATTERN")
	}
	match := regexp.MustCompile(args[1]).FindStringSubmatch(script.ReadFile("stdout"))
	if len(match) != 2 {
		script.Fatalf("no match for %s", args[1])
	}
	script.Setenv(args[0], match[1])
}
