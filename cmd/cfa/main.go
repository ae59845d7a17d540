// Command cfa analyses, optimises and runs Scheme and PreScheme programs.
// It turns flags into calls of package schemeflow, and their results into text.
package main

import (
	"context"
	"maps"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/schemeflow/schemeflow"
)

// interruptGrace is how long a command has to stop by itself after Ctrl-C. One
// that waits for input cannot.
const interruptGrace = 500 * time.Millisecond

func main() {
	growStack()
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		time.Sleep(interruptGrace)
		os.Exit(statusInterrupted)
	})
	paceCollections()
	os.Exit(execute(ctx, newRootCommand(os.Args[1:])))
}

func newRootCommand(args []string) *cobra.Command {
	root := &cobra.Command{
		Use:           "cfa",
		Short:         "Whole-program flow analysis and optimisation for Scheme and PreScheme",
		Version:       schemeflow.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("cfa {{.Version}}\n")
	root.SetFlagErrorFunc(usageError)
	for _, makeCommand := range subcommandsFor(args) {
		root.AddCommand(makeCommand())
	}
	return root
}

// subcommandsFor returns those that a command line needs. To make the flags of them all
// would be a twentieth of a small build.
func subcommandsFor(args []string) []func() *cobra.Command {
	all := map[string]func() *cobra.Command{
		"analyze":  newAnalyzeCommand,
		"build":    newBuildCommand,
		"check":    newCheckCommand,
		"cps":      newCPSCommand,
		"describe": newDescribeCommand,
		"explain":  newExplainCommand,
		"lsp":      newLSPCommand,
		"redex":    newRedexCommand,
		"run":      newRunCommand,
		"verify":   newVerifyCommand,
	}
	switch {
	case len(args) > 0 && all[args[0]] != nil:
		return []func() *cobra.Command{all[args[0]]}
	case slices.Equal(args, []string{"--version"}):
		return nil
	}
	return slices.Collect(maps.Values(all)) // cobra sorts them
}
