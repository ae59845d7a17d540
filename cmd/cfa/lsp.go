package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/schemeflow/schemeflow/internal/server"
)

func newLSPCommand() *cobra.Command {
	var options server.Options
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Be a language server for an editor",
		Long: `Speak the Language Server Protocol on standard input and output: the findings of
cfa check as one types, what a variable may hold, and what a call may call.

The flags are for files of which no cfa.toml says otherwise.`,
		Example: `  cfa lsp
  cfa lsp -I ~/scheme/lib --dialect chez`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			err := cmp.Or(
				checkChoice("lang", options.Syntax, []string{"scheme", "prescheme"}),
				checkChoice("dialect", cmp.Or(options.Dialect, "r7rs"), []string{"r7rs", "chez"}),
			)
			if err != nil {
				return err
			}
			return server.Serve(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout(), options)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&options.Syntax, "lang", "scheme", "the `LANGUAGE` of the files: scheme or prescheme")
	flags.StringVar(&options.Dialect, "dialect", "", "Scheme's `DIALECT`: r7rs or chez (default: what the files say)")
	flags.StringArrayVarP(&options.IncludeDirs, "include", "I", nil, "look for libraries in `DIR`, and let projects read it; may be repeated")
	flags.StringArrayVar(&options.Features, "feature", nil, "give cond-expand the feature `NAME` too; may be repeated")
	flags.BoolVar(&options.FoldCase, "fold-case", false, "ignore the case of names, as old code expects")
	flags.BoolVar(&options.Possible, "possible", false, "warn of all that may fail, not only of what is likely to")
	flags.Bool("stdio", true, "use standard input and output, as it always does; some editors pass this")
	return cmd
}
