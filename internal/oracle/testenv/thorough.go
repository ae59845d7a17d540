package testenv

import (
	"flag"
	"testing"
)

var thorough = flag.Bool("thorough", false, "also run the tests that take several seconds")

// Thorough reports whether -thorough was given, as the scripts in .ci/checks do.
func Thorough() bool { return *thorough }

// OnlyIfThorough skips a slow test without that flag.
func OnlyIfThorough(tb testing.TB) {
	tb.Helper()
	if !*thorough {
		tb.Skip("it is slow; ask for it with -thorough")
	}
}
