package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/notation"
	"github.com/schemeflow/schemeflow/internal/diagnose/provenance"
	"github.com/schemeflow/schemeflow/internal/language/vocabulary"
)

func (w *wording) noValue() {
	call := w.at.Call
	if call.Op == cps.OpGlobalRef && call.Global.External {
		name := notation.Name(call.Global.Name)
		w.Kind, w.Expected, w.Arrives = Unbound, "a definition of "+name, notation.Nothing
		w.Message = w.says(cmp.Or(w.complaints[call.Global.Pos], name+" is unbound"), name+" may be unbound")
		return
	}
	name, defined := "a variable", cps.Pos{}
	if call.Op == cps.OpGlobalRef {
		name, defined = notation.Name(call.Global.Name), call.Global.Pos
	} else if cell := w.cellRead(call.Args[0]); cell != nil {
		name, defined = notation.Name(cell.Name), cell.Pos
	}
	w.Kind, w.Arrives = Uninitialised, notation.Nothing
	if w.Expected = "a value of " + name; defined.IsValid() {
		w.Expected += ", which is defined at " + defined.String()
	}
	w.Message = fmt.Sprintf("%s %s used before its definition", name, w.says("is", "may be"))
}

// cellRead returns the assigned variable whose value an operand is, or nil.
func (w *wording) cellRead(operand cps.Expr) *cps.Var {
	if v, ok := operand.(*cps.Var); ok && w.Producer(v) != nil && provenance.ReadsCell(w.Producer(v)) {
		cell, _ := w.Producer(v).Args[0].(*cps.Var)
		return cell
	}
	return nil
}

func (w *wording) outOfRange() {
	call, args := w.at.Call, w.at.Args()
	operand := max(0, slices.IndexFunc(args, func(v absdomain.Value) bool { return v.Is(absdomain.Integer) }))
	w.Kind, w.Expected = OutOfRange, "an index in range"
	index := "an index that"
	if w.roleOf(call) == vocabulary.IndexesElement || call.Op.CallsProcedure() {
		if operand = 1; call.Op.CallsProcedure() {
			operand = 2
		}
		if n, known := args[operand].Int(); known {
			index = fmt.Sprintf("index %d, which", n)
		}
	}
	w.Message = fmt.Sprintf("%s gets %s %s out of range", w.name, index, w.says("is", "may be"))
	if length, known := w.knownLength(); known {
		w.Expected = fmt.Sprintf("an index below %d", length)
		w.Message += fmt.Sprintf(" for length %d", length)
	}
	w.trace(operand, w.Store.Only(args[operand], absdomain.Integer))
}

func (w *wording) knownLength() (int64, bool) {
	if w.roleOf(w.at.Call) != vocabulary.IndexesElement {
		return 0, false
	}
	if vectors, ok := w.Language.(vocabulary.Vectors); ok {
		if length, known := vectors.Length(w.Store, w.at.Arg(0)).Int(); known {
			return length, true
		}
	}
	if w.Severity == Warning {
		return 0, false
	}
	return w.longestString(w.at)
}

func (w *wording) otherFailure() {
	call := w.at.Call
	w.Kind, w.Message = Failure, w.name+w.says(" fails", " may fail")
	var complaint *cps.Literal
	if len(call.Args) > 0 {
		complaint, _ = call.Args[len(call.Args)-1].(*cps.Literal)
	}
	switch role := w.roleOf(call); {
	case role == vocabulary.Aborts:
		w.Kind, w.Message = Raise, w.name+" may be called with no handler to catch what it raises"
	case role == vocabulary.ChecksContract && complaint != nil:
		w.Kind, w.Message = Contract, w.says("", "possibly, ")+oneLine(complaint.Text)
	case w.isExplicit(call) && complaint != nil:
		w.Message += ": " + oneLine(strings.TrimPrefix(complaint.Text, w.name+": "))
	case role == vocabulary.Divides:
		w.zeroDivisor()
	case call.Prim.Effects&cps.Interacts != 0 && !w.isCertain(w.at):
		w.Message += " outside the program, as on a missing file or a closed port"
	case len(call.Args) > 0:
		var operands []string
		for _, arg := range w.at.Args() {
			operands = append(operands, w.noun(arg))
		}
		w.Message += " on " + strings.Join(operands, " and ")
		w.Expected = "operands that " + w.name + " accepts"
		w.trace(len(call.Args)-1, w.at.Arg(len(call.Args)-1))
	}
}

func (w *wording) zeroDivisor() {
	args := w.at.Args()
	operand := len(args) - 1
	for operand > 1 && args[operand].Is(absdomain.Integer) && args[operand].Clamp(0, 0).IsEmpty() {
		operand--
	}
	w.Message, w.Expected = w.name+w.says(" divides", " may divide")+" by zero", "a divisor other than zero"
	zero := w.Store.Only(args[operand], absdomain.Integer).Clamp(0, 0)
	w.trace(operand, cmp.Or(zero, args[operand]))
}

// rejection words a value that the program's own tests answer by raising an error.
func (w *wording) rejection() {
	w.Kind, w.Expected = Raise, "a value that the tests before it accept"
	w.Message = fmt.Sprintf("%s raises an error that no handler catches, on %s", w.name, w.noun(w.offending))
	w.trace(w.operand, w.offending)
}
