// Package rules is Scheme's side of the optimiser: what its passes need to know
// of the primitives, and which of those are cheaper on a target.
package rules

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/optimize"
)

// For returns the rewrites for a target.
func For(target string) *optimize.Rules {
	return &optimize.Rules{
		InlinesRecursion: target == "gambit",

		Truth:     func(l *cps.Literal) bool { return l.Kind != cps.Bool || l.Int != 0 },
		Not:       named("not"),
		Identical: named("eq?"),
		List:      named("list"),
		Never:     named("%never"),
		MakeCell:  named("%make-cell"), CellRef: named("%cell-ref"), CellSet: named("%cell-set!"),

		Primitive:          primitiveOf,
		PrefersNative:      func(g *cps.Global) bool { return target == "r7rs" && library.FactsOf(g.Name).FasterOnHost },
		PassesContinuation: func(g *cps.Global) bool { return g.Native && library.FactsOf(g.Name).PassesContinuation },
		Searches:           searchOf,

		Compares:   func(p *cps.Prim) absdomain.Types { return prim.Of(p).Compares },
		Reduce:     reduce,
		Forward:    forward,
		Constant:   constant,
		Specialise: specialiserFor(target).specialise,
		Meaning:    meaning,
		Length:     length,
		Guesses:    specialiserFor(target).guesses(),
	}
}

func named(name string) *cps.Prim { return &prim.Lookup(name).Prim }

// call returns a call of a primitive with all its checks.
func call(name string, args ...cps.Expr) *cps.Call {
	return &cps.Call{Op: cps.OpPrim, Prim: named(name), Args: args}
}

// safeCall returns a call of a primitive that is known not to fail.
func safeCall(name string, args ...cps.Expr) *cps.Call {
	c := call(name, args...)
	c.Proven = c.Prim.ChecksFor(len(args))
	return c
}

func boolean(b bool) *cps.Literal {
	if b {
		return &cps.Literal{Kind: cps.Bool, Int: 1}
	}
	return &cps.Literal{Kind: cps.Bool}
}

func null() *cps.Literal            { return &cps.Literal{Kind: cps.Null} }
func integer(n int64) *cps.Literal  { return &cps.Literal{Kind: cps.Int, Int: n} }
func flonum(x float64) *cps.Literal { return &cps.Literal{Kind: cps.Float, Float: x} }

func primitiveOf(g *cps.Global, operands int) *cps.Prim {
	decl := prim.Lookup(g.Name)
	if decl == nil {
		return primitiveBehind(g, operands)
	}
	if !decl.Accepts(operands) {
		return nil
	}
	if wrapper, ok := g.Init.(*cps.Lambda); ok && wrapper.Body.Op == cps.OpPrim && prim.Unguarded(wrapper.Body.Prim.Name) == g.Name {
		return wrapper.Body.Prim // which may be a guarded twin
	}
	return &decl.Prim
}

// primitiveBehind is primitiveOf for a procedure that means what another does but
// takes fewer argument counts, as the < of R6RS does.
func primitiveBehind(g *cps.Global, operands int) (found *cps.Prim) {
	original, accepts := library.Narrowed(g.Name)
	if original == "" || !accepts(operands) {
		return nil
	}
	cps.Walk(g.Init, func(node cps.Expr) bool {
		if call, ok := node.(*cps.Call); ok && call.Op.CallsProcedure() {
			if callee, isGlobal := call.Args[0].(*cps.Global); isGlobal && callee.Native && qualified.Bare(callee.Name) == original {
				found = primitiveOf(callee, operands)
			}
		}
		return found == nil
	})
	return found
}

// searchOf describes memq, memv and member. Beside an atom, equal? is the same as eqv?.
func searchOf(g *cps.Global) *optimize.Search {
	if l, ok := g.Init.(*cps.Lambda); !ok || !l.Library || g.Assigned {
		return nil
	}
	facts := library.FactsOf(g.Name)
	if facts.SearchesBy == "" || facts.SearchesKeys {
		return nil
	}
	same := named("eqv?")
	if facts.SearchesBy == "eq?" {
		same = named("eq?")
	}
	return &optimize.Search{Same: same, Rest: named("cdr"), Missing: boolean(false), Found: boolean(true)}
}

func constant(v absdomain.Value) *cps.Literal {
	switch v.Types() {
	case prim.False, prim.True:
		return boolean(v.Is(prim.True))
	case prim.Null:
		return null()
	}
	return nil
}

func meaning(p *cps.Prim) optimize.Meaning {
	if prim.Of(p).LengthMayChange {
		return 0
	}
	return [...]optimize.Meaning{
		prim.Sum: optimize.Sum, prim.Difference: optimize.Difference, prim.IsZero: optimize.Zero,
		prim.IsEqual: optimize.Equal, prim.IsLess: optimize.Less, prim.IsLessOrEqual: optimize.LessOrEqual,
		prim.IsGreater: optimize.Greater, prim.IsGreaterOrEqual: optimize.GreaterOrEqual,
		prim.LengthOf: optimize.Length, prim.MakeOfLength: optimize.Make, prim.ElementAccess: optimize.Access,
	}[prim.Of(p).Meaning]
}

func length(s *absdomain.Store, v absdomain.Value) absdomain.Value {
	if v.May(prim.String) {
		return absdomain.Range(0, absdomain.MaxLength)
	}
	return s.Join(prim.VectorLength(s, v), prim.BytevectorLength(s, v))
}
