package host

import (
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/number"
	"github.com/schemeflow/schemeflow/redex/internal/racket"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// defineRackUnit defines the checks of RackUnit that models mix with Redex's tests.
func (h *Host) defineRackUnit() {
	expect := func(name, what string, holds func(datum.Value) bool) {
		h.defineTest(name, "VALUE", func(a racket.Args) string {
			if holds(a.Values[0]) {
				return ""
			}
			return "expected " + what + ", got " + h.Write(a.Values[0])
		})
	}
	expect("check-true", "#t", func(v datum.Value) bool { return v == datum.True })
	expect("check-false", "#f", func(v datum.Value) bool { return v == datum.False })
	expect("check-not-false", "a true value", racket.IsTrue)

	compare := func(name string, holds func(a, b datum.Value) bool) {
		h.defineTest(name, "ACTUAL EXPECTED", func(a racket.Args) string {
			if holds(a.Values[0], a.Values[1]) {
				return ""
			}
			return mismatch([]*term.Term{h.Term(a.Values[0])}, []*term.Term{h.Term(a.Values[1])})
		})
	}
	compare("check-equal?", h.Equal)
	compare("check-eqv?", number.Eqv)
	compare("check-eq?", func(a, b datum.Value) bool { return a == b })
	h.defineTest("check-not-equal?", "ACTUAL OTHER", func(a racket.Args) string {
		if h.Equal(a.Values[0], a.Values[1]) {
			return "both are " + h.Write(a.Values[0])
		}
		return ""
	})
	h.DefineMacro("check-match", func(u racket.Use) *Syntax {
		return h.testOf(u, complaintOf, u.Call("%match-complaint", u.Operands(2, "VALUE PATTERN")...))
	})
	h.defineTest("check-pred", "PREDICATE VALUE", h.testPredicate)
	h.defineTest("check-not-exn", "THUNK", func(a racket.Args) string {
		h.Apply(a.Values[0])
		return ""
	})
	h.reachesTests["check-exn"], h.reachesTests["check-match"] = true, true
	h.DefineMacro("check-exn", func(u racket.Use) *Syntax {
		return h.testOf(u, complaintOf, u.Call("%exception-complaint", u.Operands(2, "PREDICATE THUNK")[:2]...))
	})
}
