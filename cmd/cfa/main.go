// Command cfa analyses, optimises and runs Scheme and PreScheme programs.
// It turns flags into calls of package schemeflow, and their results into text.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/schemeflow/schemeflow"
)

// interruptGrace is how long a command has to stop by itself after Ctrl-C. One
// that waits for input cannot.
const interruptGrace = 500 * time.Millisecond

func main() {
	runtime.MemProfileRate = 0 // nothing reads the samples
	growStack()
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		time.Sleep(interruptGrace)
		os.Exit(statusInterrupted)
	})
	paceCollections()
	os.Exit(execute(ctx, newRootCommand()))
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "cfa",
		Short:         "Whole-program flow analysis and optimisation for Scheme and PreScheme",
		Version:       schemeflow.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("cfa {{.Version}}\n")
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(
		newBuildCommand(),
		newAnalyzeCommand(),
		newCheckCommand(),
		newExplainCommand(),
		newLSPCommand(),
		newRunCommand(),
		newRedexCommand(),
		newDescribeCommand(),
		newCPSCommand(),
		newVerifyCommand(),
	)
	return root
}
