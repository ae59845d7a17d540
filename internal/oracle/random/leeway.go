package random

import (
	"math"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/oracle/hosts"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
)

// A leeway notes what a run has done that a host is free to do otherwise.
// docs/numbers.md lists the differences.
type leeway struct {
	// complex says that it made a complex number. Guile has no exact ones.
	complex bool
	// zeroTimesFlonum says that it multiplied an exact zero by a flonum, or divided by one.
	zeroTimesFlonum bool
	// zeroPlusNegativeZero says that it added an exact zero to -0.0.
	zeroPlusNegativeZero bool
	// roundsInfinity says that it rounded an infinity or a NaN, which Gambit refuses.
	roundsInfinity bool
	// unwound says that an uncaught error ran after thunks, which may end the run otherwise.
	unwound bool
}

func (l *leeway) concerns(h hosts.Host) bool {
	return h.Target == "r7rs" && (l.complex || l.zeroTimesFlonum || l.zeroPlusNegativeZero) || h.Target == "gambit" && l.roundsInfinity
}

func (l *leeway) noteOperation(call *cps.Call, operands []datum.Value) {
	is := func(kind func(datum.Value) bool) bool { return slices.ContainsFunc(operands, kind) }
	l.complex = l.complex || is(func(v datum.Value) bool { _, ok := v.(*datum.Complex); return ok })
	switch call.Prim.Name {
	case "make-rectangular", "make-polar":
		l.complex = true
	case "floor", "ceiling", "truncate":
		x, _ := operands[0].(datum.Flonum)
		l.roundsInfinity = l.roundsInfinity || math.IsInf(float64(x), 0) || math.IsNaN(float64(x))
	case "+":
		l.zeroPlusNegativeZero = l.zeroPlusNegativeZero || is(isExactZero) && is(isNegativeZero)
	case "*", "/":
		l.zeroTimesFlonum = l.zeroTimesFlonum ||
			is(isExactZero) && is(func(v datum.Value) bool { _, ok := v.(datum.Flonum); return ok })
	}
}

func isExactZero(v datum.Value) bool { return v == datum.Fixnum(0) }

func isNegativeZero(v datum.Value) bool {
	x, ok := v.(datum.Flonum)
	return ok && x == 0 && math.Signbit(float64(x))
}
