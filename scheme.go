package schemeflow

import (
	"context"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/diagnose/report"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/optimize"
	"github.com/schemeflow/schemeflow/scheme"
)

// Scheme returns the built-in language "scheme", for front ends that use its primitives.
func Scheme() *Language {
	return &Language{
		Name: "scheme", Domain: scheme.Language(), Prim: scheme.Prim,
		targets: []Target{TargetR7RS, TargetChez, TargetGambit, TargetCPS},
		emit:    scheme.Emit,
		needs:   report.NeedsFrom(scheme.ArgumentType),
		run:     runScheme,
		Rules:   func(target Target) *optimize.Rules { return scheme.Rules(string(target)) },
		verify:  scheme.Verify,

		debugger: schemeDebugger,
	}
}

func schemeDebugger(p *cps.Program) string {
	for _, g := range p.Globals {
		if g.Native && library.FactsOf(g.Name).Debugs {
			return qualified.Bare(g.Name)
		}
	}
	return ""
}

func loadScheme(ctx context.Context, sources []Source, options frontend.Options) (*Program, error) {
	loaded, err := scheme.Load(ctx, sources, options)
	if err != nil {
		return nil, err
	}
	return &Program{CPS: loaded.Program, Warnings: loaded.Warnings, language: Scheme(), loading: options}, nil
}

func runScheme(ctx context.Context, p *Program, options RunOptions) (Counts, error) {
	return scheme.Run(ctx, p.CPS, p.schemeRunOptions(options))
}

func (p *Program) schemeRunOptions(o RunOptions) scheme.RunOptions {
	return scheme.RunOptions{
		Stdin: o.Stdin, Stdout: o.Stdout, Stderr: o.Stderr, Args: o.Args, MaxSteps: o.MaxSteps, Trap: o.Trap, Count: o.Count,
		Eval: frontend.Options{FS: p.loading.FS, Dialect: p.CPS.Dialect, IncludeDirs: p.loading.IncludeDirs, Features: p.loading.Features, FoldCase: p.loading.FoldCase},
	}
}
