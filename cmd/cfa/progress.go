package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/schemeflow/schemeflow"
)

// eraseLine returns to the start of the line and clears it.
const eraseLine = "\r\x1b[K"

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(file.Fd()))
}

// showProgress returns what keeps a progress line on a terminal, or nil elsewhere.
func showProgress(cmd *cobra.Command) func(schemeflow.Stats) {
	stderr := cmd.ErrOrStderr()
	if !isTerminal(stderr) {
		return nil
	}
	return func(stats schemeflow.Stats) {
		fmt.Fprintf(stderr, "%sanalysing: %d states, %.0f s", eraseLine, stats.States, stats.Elapsed.Seconds())
	}
}

func clearProgress(cmd *cobra.Command) {
	if stderr := cmd.ErrOrStderr(); isTerminal(stderr) {
		fmt.Fprint(stderr, eraseLine)
	}
}
