package check

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/provenance"
	"github.com/schemeflow/schemeflow/internal/language/vocabulary"
)

// maxNamedTypes is how many types a message lists. Arrives has them all.
const maxNamedTypes = 5

// A wording is a finding that is being put into words.
type wording struct {
	*checker
	Finding
	fault
	// at is the site that is being described, and name what the source calls its operation.
	at   site
	name string
}

func (c *checker) describe(f fault, severity Severity) Finding {
	if f.caller != nil {
		caller := f.caller
		f.caller = nil
		finding := c.describe(f, severity)
		finding.Caller = caller.Pos
		finding.Message += ", for the call" + prefixed(" of ", c.CalleeName(caller)) + " at " + caller.Pos.String()
		return finding
	}
	if i := slices.IndexFunc(f.chain, isOutsideLibrary); i >= 0 && !c.isOwn(f.chain[i]) {
		own := f.shown.Call
		f.shown = f.chain[i]
		finding := c.describeOperation(f, severity)
		finding.Pos, finding.Inside = own.Pos, finding.Pos
		finding.Message = fmt.Sprintf("inside %s, at %s: %s", cmp.Or(c.CalleeName(own), "this call"), finding.Inside, finding.Message)
		return finding
	}
	return c.describeOperation(f, severity)
}

func (c *checker) describeOperation(f fault, severity Severity) Finding {
	w := &wording{checker: c, Finding: Finding{Severity: severity, Pos: f.shown.Call.Pos}, fault: f, at: f.shown}
	w.name = cmp.Or(c.CalleeName(f.shown.Call), "this call")
	if f.isRejection {
		w.rejection()
		return w.Finding
	}
	if f.failing == f.shown {
		w.failure()
		return w.Finding
	}
	if w.breaksSignature() {
		return w.Finding
	}
	outer := c.LibraryName(f.shown.Call, f.failing.In.Clause())
	w.at, w.name = f.failing, c.CalleeName(f.failing.Call)
	if f.failing.Call.Op != cps.OpPrim || strings.HasPrefix(w.name, "%") || w.name == outer {
		w.name = outer
		w.failure()
		return w.Finding
	}
	if w.failure(); w.Kind != Contract {
		w.Message = "in " + outer + ", " + w.Message
	}
	return w.Finding
}

// failure words the check that matters most at the site.
func (w *wording) failure() {
	checks, call := w.verdicts[w.at].checks, w.at.Call
	operand, hasOperand := w.operand, true
	if w.offending.IsEmpty() {
		operand, hasOperand = w.offendingOperand(w.at)
	}
	switch {
	case checks&cps.CheckBound != 0:
		w.noValue()
	case call.Op == cps.OpPrim && hasOperand:
		w.wrongType(operand)
	case call.Op.CallsProcedure() && !w.offending.IsEmpty():
		w.badCall()
	case checks&cps.CheckIndex != 0:
		w.outOfRange()
	case call.Op == cps.OpPrim:
		w.otherFailure()
	case checks&cps.CheckCallee != 0 && (checks&cps.CheckValues == 0 || !w.isCertain(w.at) || !w.at.Status().Succeeds):
		w.badCall()
	case checks&cps.CheckValues != 0:
		w.wrongValueCount()
	default:
		w.notAList()
	}
}

// says picks the wording for an error or that for a warning.
func (w *wording) says(certainly, possibly string) string {
	if w.Severity == Error {
		return certainly
	}
	return possibly
}

// trace records what arrives as an operand, and the way of its offending part.
func (w *wording) trace(operand int, offending absdomain.Value) {
	all := w.arriving(operand)
	if w.Severity == Warning && !w.at.InLibrary() {
		all = w.Result.Arg(w.at.Call, operand)
	}
	w.Arrives = w.Printer.Value(all)
	if !w.skipsWays {
		w.Way = w.PathThrough(w.chain, offending, provenance.Operand(w.at, operand)).Steps
	}
}

// arriving returns the values of an operand that the witness brings, or else all of them.
func (w *wording) arriving(operand int) absdomain.Value {
	if w.at == w.fault.failing && operand == w.operand && !w.offending.IsEmpty() {
		return w.offending
	}
	return w.at.Arg(operand)
}

func (w *wording) needs(kind Kind, expected string, operand int, offending absdomain.Value) {
	w.Kind, w.Expected = kind, expected
	position, first := "", 0
	if w.at.Call.Op.CallsProcedure() {
		first = 1
	}
	if len(w.at.Call.Args)-first > 1 && kind != WrongRecord {
		position = fmt.Sprintf(" as argument %d", operand+1-first)
	}
	if w.isLaterStep(operand) {
		position = " inside its argument"
	}
	w.Message = fmt.Sprintf("%s needs %s%s, but %s %s", w.name, withArticle(expected), position, w.says("gets", "may get"), w.noun(offending))
	w.trace(operand, offending)
}

// isLaterStep reports whether an operand comes from an earlier part of the same
// call of the source, as in cadr.
func (w *wording) isLaterStep(operand int) bool {
	v, ok := w.at.Call.Args[operand].(*cps.Var)
	return ok && w.at.Call.Name != "" && w.Producer(v) != nil && w.Producer(v).Pos == w.at.Call.Pos && w.Producer(v).Name == w.at.Call.Name
}

func (w *wording) noun(v absdomain.Value) string {
	switch {
	case w.IsUnknown(v):
		return "an unknown value"
	case len(w.TypeNames(v.Types())) > maxNamedTypes:
		return "one of many other types"
	}
	return withArticle(w.Printer.Value(v))
}

// withArticle makes a noun of a type that is a plain word.
func withArticle(name string) string {
	switch {
	case name == "" || name[0] < 'a' || name[0] > 'z':
		return name
	case name == "unspecified" || name == "uninitialised":
		return "an " + name + " value"
	case strings.ContainsRune("aeiou", rune(name[0])):
		return "an " + name
	}
	return "a " + name
}

func prefixed(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

// offendingOperand returns the operand whose type is at fault: for a certain
// failure, one that cannot pass. It reports false if the fault is in no type.
func (c *checker) offendingOperand(at site) (int, bool) {
	v := c.verdicts[at]
	if at.Call.Op != cps.OpPrim {
		return 0, v.checks&cps.CheckCallee != 0
	}
	if v.checks&cps.CheckArgs == 0 {
		return 0, false
	}
	primitive, args := c.Language.Primitive(at.Call.Prim), at.Args()
	for i, arg := range args {
		if !arg.May(primitive.Need(i)) {
			return i, true
		}
	}
	for i, arg := range args {
		args[i] = c.Store.Only(arg, primitive.Need(i))
	}
	if left := at.In.Rehearse(at.Call, args).Failures & cps.CheckArgs; v.certain {
		return bits.TrailingZeros32(uint32(left)), left != 0
	}
	for i, arg := range at.Args() {
		if v.checks&cps.CheckArg(i) != 0 && (arg != args[i] || i < bits.OnesCount32(uint32(cps.CheckArgs))-1) {
			return i, true
		}
	}
	return 0, false
}

func (w *wording) wrongType(operand int) {
	need, arrives := w.Language.Primitive(w.at.Call.Prim).Need(operand), w.arriving(operand)
	offending := w.Store.Only(arrives, ^need)
	if !w.offending.IsEmpty() && !w.IsUnknown(arrives) {
		offending = arrives
	} else if offending.IsEmpty() || w.isCertain(w.at) && !w.IsUnknown(arrives) {
		offending = w.Store.Join(offending, w.rejected(operand, w.Store.Only(arrives, need)))
	}
	switch expected := w.Printer.Types(need); {
	case w.roleOf(w.at.Call) == vocabulary.ChecksTag:
		w.needs(WrongRecord, w.Printer.RecordType(w.at.Arg(1)), operand, offending)
	case !offending.Is(need):
		w.needs(WrongType, expected, operand, offending)
	case expected == "list":
		w.needs(WrongType, "proper list", operand, offending)
	default: // the primitive takes only some values of these types
		w.Kind, w.Expected = WrongType, "a value that "+w.name+" accepts"
		w.Message = fmt.Sprintf("%s %s on %s as argument %d", w.name, w.says("fails", "may fail"), w.noun(offending), operand+1)
		w.trace(operand, offending)
	}
}

// rejected returns the part of v that fails an operand's check although its type passes.
func (w *wording) rejected(operand int, v absdomain.Value) (failing absdomain.Value) {
	args := w.at.Args()
	for _, piece := range w.pieces(v) {
		if args[operand] = piece; w.at.In.Rehearse(w.at.Call, args).Failures&cps.CheckArg(operand) != 0 {
			failing = w.Store.Join(failing, piece)
		}
	}
	if failing.IsEmpty() {
		return v
	}
	return failing
}

// breaksSignature words a call of the library whose argument has a type that
// the procedure does not declare, if it is one.
func (w *wording) breaksSignature() bool {
	call, callees := w.at.Call, w.Callees(w.at)
	if w.Needs == nil || call.Spread || len(callees) != 1 {
		return false
	}
	needs, _ := w.Needs(callees[0].Clause().Name, len(call.Args)-1)
	for _, wholly := range []bool{true, false} {
		for i, need := range needs {
			arrives := w.at.Arg(i + 1)
			offending := w.Store.Only(arrives, ^need.Types)
			if need.Types != 0 && !offending.IsEmpty() && (offending == arrives || !wholly && w.Severity == Warning) {
				w.needs(WrongType, w.Printer.Types(need.Types), i+1, offending)
				return true
			}
		}
	}
	return false
}
