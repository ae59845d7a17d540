package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/schemeflow/schemeflow"
)

// cFlags holds the flags of build that are for the target c.
type cFlags struct{ schemeflow.COptions }

func addCFlags(cmd *cobra.Command) *cFlags {
	c, flags := &cFlags{}, cmd.Flags()
	flags.Var((*repeated)(&c.Headers), "c-header", "C: include this `HEADER`, which declares externals; may be repeated")
	flags.StringVar(&c.Init, "c-init", "", "C: the `NAME` of the initialiser of a program with exports (default prescheme_init)")
	flags.StringToStringVar(&c.Rename, "c-rename", nil, "C: give a global or an external another name, as `OLD=NEW`; may be repeated")
	flags.BoolVar(&c.Lines, "c-lines", false, "C: write #line directives, so that debuggers show the source")
	return c
}

func (*cFlags) check(cmd *cobra.Command, target schemeflow.Target) error {
	for _, name := range []string{"c-header", "c-init", "c-rename", "c-lines"} {
		if cmd.Flags().Changed(name) && target != schemeflow.TargetC {
			return fmt.Errorf("--%s needs --target c", name)
		}
	}
	return nil
}
