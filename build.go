package schemeflow

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/optimize"
)

// A Target is what a program is optimised for, and written as.
type Target string

// The targets. Every language has TargetCPS; TargetC is PreScheme's, and the
// others are Scheme's.
const (
	TargetR7RS   Target = "r7rs"
	TargetChez   Target = "chez"
	TargetGambit Target = "gambit"
	TargetCPS    Target = "cps"
	TargetC      Target = "c"
)

// Targets lists the language's targets, the default first.
func (l *Language) Targets() []Target {
	if len(l.targets) == 0 {
		return []Target{TargetCPS}
	}
	return slices.Clone(l.targets)
}

// DefaultTarget returns the first of the language's targets, or TargetChez for
// a program in Chez Scheme's dialect.
func (p *Program) DefaultTarget() Target {
	if targets := p.language.Targets(); !slices.Contains(targets, Target(p.CPS.Dialect)) {
		return targets[0]
	}
	return Target(p.CPS.Dialect)
}

func (l *Language) checkTarget(target Target) error {
	if !slices.Contains(l.Targets(), target) {
		return fmt.Errorf("%s has no target %q: use one of %v", l.Name, target, l.Targets())
	}
	return nil
}

// OptimizeOptions choose the analysis and the passes. The zero value is the default.
type OptimizeOptions = optimize.Options

// Passes lists the passes that OptimizeOptions.Disable may name.
func Passes() []optimize.Pass { return optimize.Passes() }

// An Optimized is a program that does what its source does, errors included,
// with an account of what was done to it.
type Optimized struct {
	*Program
	Summary optimize.Summary
	// Remarks is sorted by place, and empty unless OptimizeOptions.Remarks was set.
	Remarks []optimize.Remark
	// Fallback, unless empty, says which cheaper analysis stood in for one that
	// ran out of budget, or why the program was left as it is.
	Fallback string
}

// Optimize analyses the program and returns a faster copy, to be emitted for
// the same target.
func (p *Program) Optimize(ctx context.Context, target Target, options OptimizeOptions) (*Optimized, error) {
	if err := p.language.checkTarget(target); err != nil {
		return nil, err
	}
	if err := p.checkFailuresAreDeclared(ctx, options.Analysis); err != nil {
		return nil, err
	}
	debugger := p.language.debuggerIn(p.CPS)
	if debugger != "" {
		options.Disable = slices.Clone(options.Disable)
		for _, pass := range Passes() {
			options.Disable = append(options.Disable, pass.Name)
		}
	}
	if options.Rules == nil && p.language.Rules != nil {
		options.Rules = p.language.Rules(target)
	}
	// This keeps no hold on the original CPS while the passes run.
	optimized := *p
	optimized.CPS = nil
	result, err := optimize.Optimize(ctx, p.CPS, p.language.Domain, options)
	if err != nil {
		return nil, err
	}
	if debugger != "" {
		result.Fallback = debugger + " can change any variable or resume a failed call; built without optimisation"
	}
	optimized.CPS = result.Program
	return &Optimized{Program: &optimized, Summary: result.Summary, Remarks: result.Remarks, Fallback: result.Fallback}, nil
}

// Emit writes the program as Scheme or C for a target, or as CPS text.
func (p *Program) Emit(w io.Writer, target Target) error {
	if err := p.language.checkTarget(target); err != nil {
		return err
	}
	if target == TargetCPS {
		return p.Print(w, PrintOptions{})
	}
	return p.language.emit(w, p.CPS, string(target))
}

// PrintOptions says how much Print writes.
type PrintOptions = cps.PrintOptions

// Print writes the program as CPS text, which Load reads back.
func (p *Program) Print(w io.Writer, options PrintOptions) error { return cps.Print(w, p.CPS, options) }
