package schemeflow

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/report"
	"github.com/schemeflow/schemeflow/internal/oracle/verify"
	"github.com/schemeflow/schemeflow/optimize"
	"github.com/schemeflow/schemeflow/scheme"
)

// A Language gives a program's primitives and literals their meaning. A client's
// own language can be analysed, optimised and emitted as CPS, but not run.
type Language struct {
	// Name is what cps.Program.Language says.
	Name string
	// Domain holds the abstract values, primitives and truth.
	Domain absdomain.Language
	// Prim returns the primitive of this name, or nil.
	Prim func(name string) *cps.Prim
	// Rules, if set, returns the optimiser's knowledge of the primitives.
	Rules func(target Target) *optimize.Rules

	// The rest is set only in the built-in languages.
	targets []Target // the default first
	emit    func(w io.Writer, p *cps.Program, target string) error
	run     func(ctx context.Context, p *Program, options RunOptions) (Counts, error)
	verify  func(context.Context, *cps.Program, *cfa.Result, scheme.RunOptions, verify.Options) (verify.Report, error)
	needs   func(name string, n int) ([]report.Need, bool)
	// debugger names what a program uses that could undo any fact about it, or is "".
	debugger func(p *cps.Program) string
}

// findLanguage returns own, or if that is nil the built-in language of this name.
func findLanguage(name string, own *Language) (*Language, error) {
	switch {
	case own != nil && (own.Domain == nil || own.Prim == nil):
		return nil, fmt.Errorf("the language %q needs a Domain and a Prim", own.Name)
	case own != nil && name != "" && name != own.Name:
		return nil, fmt.Errorf("the program is in the language %q, not %q", name, own.Name)
	case own != nil:
		return own, nil
	case name == "scheme" || name == "":
		return Scheme(), nil
	case name == "prescheme":
		return PreScheme(), nil
	}
	return nil, fmt.Errorf("the language %q is not built in: use scheme or prescheme", name)
}

func (l *Language) debuggerIn(p *cps.Program) string {
	if l.debugger == nil {
		return ""
	}
	return l.debugger(p)
}

// checkPrims refuses a primitive of another language, which this one would take
// for its own of the same id.
func (l *Language) checkPrims(p *cps.Program) error {
	for _, c := range p.Calls {
		if c.Prim != nil && l.Prim(c.Prim.Name) != c.Prim {
			return cps.Errorf(c.Pos, "%s is not a primitive of the language %q: get it from Language.Prim", c.Prim.Name, l.Name)
		}
	}
	return nil
}

// checkFailuresAreDeclared refuses a client's primitive whose Eval reports a failure
// that its Checks do not have, since the optimiser would take the call for harmless
// and might drop it. That takes an analysis of the program as it is, which the
// built-in languages are spared: their own tests check every primitive.
func (p *Program) checkFailuresAreDeclared(ctx context.Context, budget AnalysisOptions) error {
	if p.language.run != nil {
		return nil
	}
	facts, err := cfa.Analyze(ctx, p.CPS, p.language.Domain, cfa.Options{MaxStates: budget.MaxStates, Timeout: budget.Timeout})
	if errors.Is(err, cfa.ErrBudget) {
		return nil // the optimiser falls back, and says so
	} else if err != nil {
		return err
	}
	for _, call := range p.CPS.Calls {
		if call.Op == cps.OpPrim && facts.Failures(call)&^call.Prim.Checks != 0 {
			return cps.Errorf(call.Pos, "the primitive %s may fail here in a way that its Checks do not declare", call.Prim.Name)
		}
	}
	return nil
}
