package schemeflow

import (
	"context"

	"github.com/schemeflow/schemeflow/optimize"
	"github.com/schemeflow/schemeflow/prescheme"
)

// PreScheme returns the built-in language "prescheme", for front ends that use its primitives.
func PreScheme() *Language {
	return &Language{
		Name: "prescheme", Domain: prescheme.Language(), Prim: prescheme.Prim, verify: prescheme.Verify,
		Rules: func(Target) *optimize.Rules { return prescheme.Rules() },
		run: func(ctx context.Context, p *Program, options RunOptions) (Counts, error) {
			return prescheme.Run(ctx, p.CPS, p.schemeRunOptions(options))
		},
	}
}

func loadPreScheme(ctx context.Context, sources []Source, options LoadOptions) (*Program, error) {
	loaded, err := prescheme.Load(ctx, sources, options.Roots, options.frontend())
	if err != nil {
		return nil, err
	}
	return &Program{CPS: loaded.Program, Warnings: loaded.Warnings, language: PreScheme()}, nil
}
