// Package check finds run-time errors without running, in any language.
//
//	(define (first x) (car x))
//	(first (list 1))
//	(first 5)
//
// The analysis leaves the check of this car unproven, as it does many in correct
// programs. The checker takes each such site, works out which values would make it
// fail (queries.go), and asks package witness whether one of them really gets
// there. Here 5 does, by the second call, so that is an error (errors.go). With
// weaker evidence a site is a likely warning (likely.go), and with none a possible
// one (warnings.go). docs/check.md has the rules as users see them.
package check

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/provenance"
	"github.com/schemeflow/schemeflow/internal/diagnose/report"
	"github.com/schemeflow/schemeflow/internal/diagnose/witness"
	"github.com/schemeflow/schemeflow/internal/language/vocabulary"
)

// The program is analysed again, to see past its errors, within these bounds.
const maxRounds, maxTotalStates = 50, 300_000

// Options say what to look for, and with which analysis.
type Options struct {
	// Analysis, if it has no Time, tells a procedure's callers apart, and falls
	// back to 0CFA if that runs out of budget.
	Analysis cfa.Options
	// Possible adds a warning for each place that may fail, beside the likely ones.
	Possible bool
}

// Check analyses facts.Program, which needs no Result yet, and reports on it.
// Complaints are the front end's, whose wording of an unbound name is kept.
func Check(ctx context.Context, facts report.Facts, complaints []*cps.Error, options Options) (*Findings, error) {
	return check(ctx, facts, complaints, options, func(*checker) {})
}

// check tells seen of each round.
func check(ctx context.Context, facts report.Facts, complaints []*cps.Error, options Options, seen func(*checker)) (*Findings, error) {
	found := &Findings{}
	var errors, warnings []Finding
	for round, states := 0, 0; ; round++ {
		g, fallback, err := analyze(ctx, facts, options.Analysis, budgetForRound(round))
		if err != nil {
			return nil, err
		}
		found.Fallback = cmp.Or(found.Fallback, fallback)
		c := newChecker(g, complaints)
		if seen(c); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		sorted := c.triage()
		fresh, blocking := sorted.describeErrors()
		sortFindings(fresh)
		if round == 0 {
			warnings = c.suspicions()
		}
		// The possible warnings of a later round would mostly be about the unknown code.
		doubts := withoutPlacesOf(warnings, sorted.describeWarnings(fresh, options.Possible && round == 0))
		errors, warnings = append(errors, masked(fresh, round > 0)...), append(warnings, masked(doubts, round > 0)...)
		states += g.Result.Stats().States
		if !slices.ContainsFunc(blocking, c.hidesCode) || round == maxRounds || states > maxTotalStates {
			found.List = slices.Concat(mergeCauses(errors), withoutPlacesOf(errors, warnings), c.deadProcedures())
			sortFindings(found.List)
			return found, ctx.Err()
		}
		facts.Program = withUnknownCalls(facts.Program, blocking)
	}
}

// Of returns the errors and all the warnings that one analysis shows, without
// merging those that have one cause.
func Of(g *provenance.Graph, complaints []*cps.Error) []Finding {
	sorted := newChecker(g, complaints).triage()
	errors, _ := sorted.describeErrors()
	list := slices.Concat(errors, withoutPlacesOf(errors, sorted.describeWarnings(errors, true)))
	sortFindings(list)
	return list
}

func masked(findings []Finding, isMasked bool) []Finding {
	for i := range findings {
		findings[i].Masked = isMasked
	}
	return findings
}

func withoutPlacesOf(stronger, warnings []Finding) []Finding {
	taken := map[cps.Pos]bool{}
	for _, f := range stronger {
		taken[f.Pos] = true
	}
	return slices.DeleteFunc(warnings, func(f Finding) bool { return taken[f.Pos] })
}

// hidesCode reports whether some code is unreached because a call fails.
func (c *checker) hidesCode(call *cps.Call) bool {
	if c.witnesses.Diverges(call) {
		return false
	}
	seen := map[cfa.Activation]bool{}
	for pending := c.Sites(call); len(pending) > 0; pending = pending[1:] {
		switch at := pending[0]; {
		case at.Call == nil:
		case provenance.Continuation(at.Call) != nil:
			next := provenance.Continuation(at.Call).Body
			if !c.Result.Reached(next) {
				return true
			}
		case !seen[at.In]:
			seen[at.In], pending = true, append(pending, c.Callers(at.In)...)
		}
	}
	return false
}

// withUnknownCalls returns a copy of the program in which these calls go to unknown
// code instead. What fails in it fails however they are corrected.
func withUnknownCalls(program *cps.Program, calls []*cps.Call) *cps.Program {
	program = program.Clone()
	standIn := &cps.Global{Name: "corrected", External: true, From: "corrected"}
	program.Globals = append(program.Globals, standIn)
	for _, replaced := range calls {
		call := program.Calls[replaced.ID]
		call.Op, call.Prim, call.Global, call.Spread = cps.OpUnknownCall, nil, nil, false
		if provenance.Continuation(call) == nil {
			call.Op = cps.OpUnknownTailCall
		}
		call.Args = append([]cps.Expr{standIn}, call.Args...)
	}
	program.Number()
	return program
}

type site = provenance.Site

// A checker judges the facts of one analysis.
type checker struct {
	*provenance.Graph
	roles      vocabulary.Roles
	complaints map[cps.Pos]string
	// failing lists the sites that may fail, and verdicts says how.
	failing   []site
	verdicts  map[site]verdict
	always    map[*cps.Call]bool
	witnesses *witness.Finder
	// skipsWays spares the search for the path of a value.
	skipsWays bool
	// The rest is worked out when it is first needed.
	handled func() map[cfa.Activation]bool
	order   *startOrder
	nearest map[cfa.Activation]site
	resumed map[*cps.Call]bool
}

// noRoles stands in for a domain that has no special procedures.
type noRoles struct{}

func (noRoles) PrimitiveRole(*cps.Call) vocabulary.Role { return vocabulary.Ordinary }
func (noRoles) LibraryRole(*cps.Lambda) vocabulary.Role { return vocabulary.Ordinary }
func (noRoles) Kinds() vocabulary.Kinds                 { return vocabulary.Kinds{} }

func newChecker(g *provenance.Graph, complaints []*cps.Error) *checker {
	c := &checker{Graph: g, roles: noRoles{}, complaints: map[cps.Pos]string{}, verdicts: map[site]verdict{}}
	c.always, c.witnesses, c.handled = map[*cps.Call]bool{}, witness.New(g), sync.OnceValue(c.findHandled)
	if roles, ok := g.Language.(vocabulary.Roles); ok {
		c.roles = roles
	}
	for _, complaint := range complaints {
		c.complaints[complaint.Pos] = complaint.Message
	}
	for _, call := range g.Program.Calls {
		for _, in := range g.Activations(g.Owner[call.ID]) {
			at := site{In: in, Call: call}
			if v := c.judge(at); v.checks != 0 {
				c.failing, c.verdicts[at] = append(c.failing, at), v
			}
		}
	}
	return c
}

func (c *checker) roleOf(call *cps.Call) vocabulary.Role {
	if call.Op != cps.OpPrim {
		return vocabulary.Ordinary
	}
	return c.roles.PrimitiveRole(call)
}

func (c *checker) libraryRole(clause *cps.Lambda) vocabulary.Role {
	if !clause.Library {
		return vocabulary.Ordinary
	}
	return c.roles.LibraryRole(clause)
}

// eachActivation calls visit for every activation, in the order of their clauses.
func (c *checker) eachActivation(visit func(cfa.Activation)) {
	for _, clause := range c.Program.Lambdas {
		for _, in := range c.Activations(clause) {
			visit(in)
		}
	}
}

// eachSite calls visit for every site that an activation reaches.
func (c *checker) eachSite(in cfa.Activation, visit func(site)) {
	for _, call := range c.Own[in.Clause().ID] {
		if in.Status(call).Reached {
			visit(site{In: in, Call: call})
		}
	}
}

// eachCall is eachSite for the calls of procedures.
func (c *checker) eachCall(in cfa.Activation, visit func(site)) {
	for _, call := range c.Own[in.Clause().ID] {
		if call.Op.CallsProcedure() && in.Status(call).Reached {
			visit(site{In: in, Call: call})
		}
	}
}

// isRoot reports whether something other than a call may enter an activation.
func (c *checker) isRoot(in cfa.Activation) bool { return slices.Contains(c.Callers(in), site{}) }
