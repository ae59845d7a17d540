package rules

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/interval"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/optimize"
)

// exactInFlonum bounds the integers that become flonums without rounding.
const exactInFlonum = 1 << 53

// An operand is an argument of arithmetic, or a partial result, with its value.
type operand struct {
	expr  cps.Expr
	value absdomain.Value
}

func (x operand) isFlonum() bool { return x.value.Is(prim.Flonum) }
func (x operand) isFixnum() bool { return x.value.Is(prim.Integer) && fitsFixnum(x.value) }

func (x operand) integers() interval.Range { return interval.New(x.value.Range()) }

func exactly(n int64) operand { return operand{integer(n), absdomain.Range(n, n)} }

// arithmetic returns a numeric call in fixnum or flonum primitives, as far as
// its operands allow, and the operand that keeps it generic, if one does.
func (s specialiser) arithmetic(site optimize.Site) (cps.Expr, int) {
	whole, name := site.Call, site.Call.Prim.Name
	args := make([]operand, len(site.Operands))
	for i, value := range site.Operands {
		args[i] = operand{whole.Args[i], value}
	}
	var cheaper *cps.Call
	switch len(args) {
	case 1:
		if name == "square" {
			return s.square(whole, args[0])
		}
		cheaper = unary(name, args[0])
	case 2:
		cheaper = binary(name, args[0], args[1])
	}
	switch {
	case cheaper != nil:
		return cheaper, noObstacle
	case prim.Lookup("%fl"+name) == nil && fixnumOperations(name).name == "":
		return nil, noObstacle
	}
	obstacle := slices.IndexFunc(args, func(x operand) bool { return !x.isFixnum() && !x.isFlonum() })
	if len(args) > 2 && (name == "+" || name == "-" || name == "*" || name == "/") ||
		len(args) == 2 && s.genericName(name, args[0], args[1]) != name {
		return s.leftFold(whole, args), obstacle
	}
	return nil, obstacle
}

// flonumArithmetic is as much of arithmetic as pays in portable code: Guile does not
// allocate the partial results of the four operations if it knows that they are flonums.
func (s specialiser) flonumArithmetic(site optimize.Site) cps.Expr {
	isOther := func(v absdomain.Value) bool { return !v.Is(prim.Flonum) }
	if !slices.Contains([]string{"+", "-", "*", "/"}, site.Call.Prim.Name) || len(site.Operands) < 2 || slices.ContainsFunc(site.Operands, isOther) {
		return nil
	}
	cheaper, _ := s.arithmetic(site)
	return cheaper
}

// square is arithmetic for a product of x with itself. One that may fail keeps its name for the error.
func (s specialiser) square(whole *cps.Call, x operand) (cps.Expr, int) {
	if product := binary("*", x, x); product != nil {
		return product, noObstacle
	}
	if whole.Proven&cps.CheckArg(0) == 0 {
		return nil, 0
	}
	return safeCall(s.genericName("*", x, x), x.expr, x.expr), 0
}

// genericName returns the primitive for a binary call whose types are not settled.
func (s specialiser) genericName(name string, a, b operand) string {
	if s.slowFlonums && a.value.May(prim.Flonum) && b.value.May(prim.Flonum) && prim.Lookup("%mixed"+name) != nil {
		return "%mixed" + name
	}
	return name
}

// leftFold splits a call into binary ones, for which targets have inline code.
func (s specialiser) leftFold(whole *cps.Call, args []operand) *cps.Call {
	name := whole.Prim.Name
	sofar := args[0]
	for i, next := range args[1:] {
		step := binary(name, sofar, next)
		if step == nil {
			step = call(s.genericName(name, sofar, next), sofar.expr, next.expr)
			step.Proven = whole.Proven & cps.CheckOther
			if i > 0 || whole.Proven&cps.CheckArg(0) != 0 {
				step.Proven |= cps.CheckArg(0)
			}
			if whole.Proven&cps.CheckArg(i+1) != 0 {
				step.Proven |= cps.CheckArg(1)
			}
		}
		sofar = operand{step, partialResult(name, step, sofar, next)}
	}
	return sofar.expr.(*cps.Call)
}

func partialResult(name string, step *cps.Call, a, b operand) absdomain.Value {
	if prim.Of(step.Prim).Need(0) == prim.Flonum {
		return absdomain.Of(prim.Flonum)
	}
	if op := fixnumOperations(name); op.result != nil && a.value.Is(prim.Integer) && b.value.Is(prim.Integer) {
		result := op.result(a.integers(), b.integers())
		return absdomain.Range(result.Lo, result.Hi)
	}
	return absdomain.Of(prim.Number)
}

// A fixnumOperation is the fixnum primitive for a generic binary one.
type fixnumOperation struct {
	name string
	// result is nil for a comparison.
	result  func(a, b interval.Range) interval.Range
	divides bool
}

func fixnumOperations(generic string) fixnumOperation {
	name := "%fx" + generic
	switch generic {
	case "+":
		return fixnumOperation{name: name, result: interval.Add}
	case "-":
		return fixnumOperation{name: name, result: interval.Sub}
	case "*":
		return fixnumOperation{name: name, result: interval.Mul}
	case "quotient":
		return fixnumOperation{name, interval.Quotient, true}
	case "remainder":
		return fixnumOperation{name, interval.Remainder, true}
	case "modulo":
		return fixnumOperation{name, interval.Modulo, true}
	case "bitwise-and":
		return fixnumOperation{name: "%fxand", result: interval.And}
	case "bitwise-ior":
		return fixnumOperation{name: "%fxior", result: interval.Or}
	case "bitwise-xor":
		return fixnumOperation{name: "%fxxor", result: interval.Xor}
	case "=", "<", ">", "<=", ">=":
		return fixnumOperation{name: name}
	}
	return fixnumOperation{}
}

func binary(name string, a, b operand) *cps.Call {
	switch {
	case a.isFixnum() && b.isFixnum():
		return fixnumBinary(name, a, b)
	case name == "=" && a.value.Is(prim.Exact) && b.isFixnum(), name == "=" && a.isFixnum() && b.value.Is(prim.Exact):
		// No other exact number equals a fixnum.
		return call("eq?", a.expr, b.expr)
	case name == "atan" && a.isFlonum() && b.isFlonum():
		return safeCall("%flatan2", a.expr, b.expr)
	case !a.isFlonum() && !b.isFlonum() || prim.Lookup("%fl"+name) == nil || !prim.Lookup("%fl"+name).Accepts(2):
		return nil
	}
	compares := fixnumOperations(name).name != "" && fixnumOperations(name).result == nil
	x, y := asFlonum(a, compares), asFlonum(b, compares)
	if x == nil || y == nil {
		return nil
	}
	return safeCall("%fl"+name, x, y)
}

func fixnumBinary(name string, a, b operand) *cps.Call {
	if name == "arithmetic-shift" {
		return shift(a, b)
	}
	op := fixnumOperations(name)
	if op.name == "" || op.divides && b.integers().Has(0) ||
		op.result != nil && !op.result(a.integers(), b.integers()).Within(prim.MinFixnum, prim.MaxFixnum) {
		return nil
	}
	return safeCall(op.name, a.expr, b.expr)
}

// maxShift is the greatest count that the fixnum shifts take.
const maxShift = 60

func shift(a, count operand) *cps.Call {
	if n, ok := count.value.Int(); ok && -maxShift <= n && n < 0 {
		return safeCall("%fxshift-right", a.expr, integer(-n))
	}
	if count.integers().Within(0, maxShift) && interval.Shift(a.integers(), count.integers()).Within(prim.MinFixnum, prim.MaxFixnum) {
		return safeCall("%fxshift-left", a.expr, count.expr)
	}
	return nil
}

// asFlonum returns x as the flonum that it acts as beside another, or nil. Outside
// comparisons an exact zero acts as none: (* 0 1.5) may be exact, and (+ 0 -0.) is -0.
func asFlonum(x operand, compares bool) cps.Expr {
	if x.isFlonum() {
		return x.expr
	}
	if !x.value.Is(prim.Integer) || !x.integers().Within(-exactInFlonum, exactInFlonum) || !compares && x.integers().Has(0) {
		return nil
	}
	// A partial result is kept, for the checks inside it.
	if _, isPartial := x.expr.(*cps.Call); !isPartial && x.integers().IsPoint() {
		return flonum(float64(x.integers().Lo))
	}
	return safeCall("%fixnum->flonum", x.expr)
}

func unary(name string, x operand) *cps.Call {
	switch name {
	case "zero?":
		return binary("=", x, exactly(0))
	case "positive?":
		return binary(">", x, exactly(0))
	case "negative?":
		return binary("<", x, exactly(0))
	case "/":
		return binary("/", exactly(1), x)
	}
	if x.isFlonum() {
		switch name {
		case "-":
			return safeCall("%flneg", x.expr)
		case "abs", "exp", "sin", "cos", "tan", "atan", "floor", "ceiling", "round", "truncate":
			return safeCall("%fl"+name, x.expr)
		}
	}
	if x.isFixnum() {
		switch name {
		case "-":
			return fixnumBinary("-", exactly(0), x)
		case "even?":
			return safeCall("%fx=", safeCall("%fxand", x.expr, integer(1)), integer(0))
		case "odd?":
			return safeCall("%fx=", safeCall("%fxand", x.expr, integer(1)), integer(1))
		case "inexact", "exact->inexact":
			return safeCall("%fixnum->flonum", x.expr)
		case "bitwise-not":
			return safeCall("%fxnot", x.expr)
		}
	}
	return nil
}
