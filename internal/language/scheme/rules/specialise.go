package rules

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/optimize"
)

const (
	// contents are the types of which equal? may look inside a value.
	contents = prim.Pair | prim.Vector | prim.String | prim.Bytevector | prim.Record | prim.Error | prim.Foreign
)

// noObstacle says that no operand is to blame for a call that stays as it is.
const noObstacle = -1

type specialiser struct {
	// portable code keeps to what R7RS promises: it has no fixnum primitives,
	// and compares no numbers or characters by eq?.
	portable bool
	// slowFlonums says that generic arithmetic has no inline code for flonums.
	slowFlonums bool
}

func specialiserFor(target string) specialiser {
	return specialiser{portable: target == "r7rs", slowFlonums: target == "chez" || target == "cps"}
}

func (s specialiser) specialise(site optimize.Site) (cps.Expr, int) {
	switch prim.Unguarded(site.Call.Prim.Name) {
	case "eqv?", "equal?":
		return s.equivalence(site), noObstacle
	case "%chez:%instance?":
		if prim.MeetsNoSubtype(site.Store, site.Operands[0], site.Operands[1]) {
			return call("%chez:%sealed?", site.Call.Args...), noObstacle
		}
		return nil, noObstacle
	}
	if s.portable {
		return s.flonumArithmetic(site), noObstacle
	}
	return s.arithmetic(site)
}

// smallBound is above the integers that a version is for. The product of two of them is a fixnum.
const smallBound = 1 << 30

func (s specialiser) guesses() []optimize.Guess {
	if s.portable {
		return nil
	}
	isSmall := func(x cps.Expr) []*cps.Call {
		return []*cps.Call{safeCall("%fixnum?", x), safeCall("%fx>=", x, integer(0)), safeCall("%fx<", x, integer(smallBound))}
	}
	isFlonum := func(x cps.Expr) []*cps.Call { return []*cps.Call{safeCall("%flonum?", x)} }
	return []optimize.Guess{{Value: absdomain.Range(0, smallBound-1), Tests: isSmall}, {Value: absdomain.Of(prim.Flonum), Tests: isFlonum}}
}

// equivalence chooses the finest predicate that either operand allows.
func (s specialiser) equivalence(site optimize.Site) cps.Expr {
	a, b := site.Operands[0], site.Operands[1]
	// Only the types that both may have need comparing at all.
	common := a.Types() & b.Types()
	byIdentity := prim.Identified
	if !s.portable {
		byIdentity |= prim.Char | prim.EOF | prim.Procedure
		if fitsFixnum(a) || fitsFixnum(b) {
			byIdentity |= prim.Integer
		}
	}
	name := prim.Unguarded(site.Call.Prim.Name)
	if name == "eqv?" {
		byIdentity |= prim.Pair | prim.Record
		if !s.portable {
			byIdentity |= prim.Vector | prim.String | prim.Bytevector
		}
	}
	switch {
	case common&^byIdentity == 0:
		return call("eq?", site.Call.Args...)
	case name == "equal?" && common&contents == 0:
		return call("eqv?", site.Call.Args...)
	}
	return nil
}

// fitsFixnum reports whether those integers that v may be are all fixnums.
func fitsFixnum(v absdomain.Value) bool {
	lo, hi := v.Range()
	return prim.MinFixnum <= lo && hi <= prim.MaxFixnum
}
