package random

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/frontend/scheme/load"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
)

// A program that passes one of these limits is set aside. An optimised one gets
// far more steps, so that running out of them is a fault.
const (
	maxSteps          = 5_000
	maxOptimisedSteps = 20 * maxSteps
	maxBits           = 2_000
	maxLength         = 1_000
)

var errTooLarge = errors.New("a value has grown too large")

// An outcome is what can be seen of a run.
type outcome struct {
	output string
	// ending is empty if the program ran to its end, or exited with status.
	ending string
	status int
}

func (o outcome) String() string {
	if o.ending == "" {
		return fmt.Sprintf("%q with status %d", o.output, o.status)
	}
	return fmt.Sprintf("%q and then %s", o.output, o.ending)
}

// run runs a program on the machine. The error is a limit, or a removed check that would have failed.
func run(ctx context.Context, program *cps.Program, steps int64, w *watcher) (outcome, error) {
	var output strings.Builder
	runtime := prim.NewRuntime(prim.Host{Stdout: &output, Compiler: load.NewSession(program.Globals, frontend.Options{})})
	_, err := machine.New(runtime, machine.Options{MaxSteps: steps, Trap: true, Observer: w}).Run(ctx, program)
	if err := runtime.Close(); err != nil {
		return outcome{}, err
	}
	seen := outcome{output: withoutOpaqueDetail(output.String())}
	var failure *machine.Failure
	var uncaught *prim.Uncaught
	var exit *machine.Exit
	if ended, ok := errors.AsType[*machine.Error](err); ok {
		w.failedAt = ended.Pos
	}
	switch {
	case err == nil:
	case errors.As(err, &exit):
		seen.status = exit.Status
	case errors.As(err, &uncaught) && uncaught.Raised.Kind() != datum.KindError:
		seen.ending = "raises " + withoutOpaqueDetail(uncaught.Error())
	case errors.As(err, &failure) || errors.As(err, &uncaught):
		seen.ending = "fails a check"
	default:
		return outcome{}, err
	}
	return seen, nil
}

// trailingLabel matches what Gambit puts before a record that contains itself.
var trailingLabel = regexp.MustCompile(`#\d+=$`)

// withoutOpaqueDetail writes procedures, records and conditions all as #<>.
func withoutOpaqueDetail(text string) string {
	var plain strings.Builder
	for {
		before, rest, found := strings.Cut(text, "#<")
		if !found {
			return plain.String() + before
		}
		plain.WriteString(trailingLabel.ReplaceAllString(before, "") + "#<>")
		text = afterOpaque(rest)
	}
}

// afterOpaque returns what follows the bracket that closes a #<. Guile shows the
// parts of a record, which may be opaque too, or be the procedure >.
func afterOpaque(text string) string {
	for depth, i := 1, 0; i < len(text); i++ {
		switch {
		case strings.HasPrefix(text[i:], "#<"):
			depth++
		case text[i] == '>' && !strings.HasSuffix(text[:i], "procedure "):
			if depth--; depth == 0 {
				return text[i+1:]
			}
		}
	}
	return ""
}

// A watcher stops a run whose values double again and again, as a step limit cannot.
// It also notes what the comparison with a host needs.
type watcher struct {
	leeway   leeway
	failedAt cps.Pos
}

func (w *watcher) Enter(l *cps.Lambda, _ *cps.Call, _ []datum.Value) error {
	if l.Kind == cps.ProcLambda && l.Library && library.FactsOf(l.Name).Traits&traits.UnwindsOnError != 0 {
		w.leeway.unwound = true
	}
	return nil
}

// Fail drops the wording, which names primitives and procedures that the passes may change.
func (*watcher) Fail(_ *cps.Call, failure *machine.Failure) error {
	failure.Message = ""
	return nil
}

// Eval guards the primitives that print, which unfold shared structure.
func (w *watcher) Eval(call *cps.Call, args []datum.Value) error {
	if call.Op == cps.OpPrim {
		w.leeway.noteOperation(call, args)
	}
	if call.Op == cps.OpPrim && (call.Prim.Name == "%write" || call.Prim.Name == "%abort") && unfoldedRoom(args[0], nil, maxLength) < 0 {
		return errTooLarge
	}
	return nil
}

func (*watcher) Result(_ *cps.Call, _, results []datum.Value) error {
	for _, result := range results {
		if isTooLarge(result) {
			return errTooLarge
		}
	}
	return nil
}

func isTooLarge(v datum.Value) bool {
	switch v := v.(type) {
	case *datum.Bignum:
		return (*big.Int)(v).BitLen() > maxBits
	case *datum.Ratio:
		return (*big.Rat)(v).Num().BitLen()+(*big.Rat)(v).Denom().BitLen() > maxBits
	case *datum.Complex:
		return isTooLarge(v.Re) || isTooLarge(v.Im)
	case *datum.String:
		return len(v.Runes) > maxLength
	case *datum.Vector:
		return len(v.Items) > maxLength
	}
	return false
}

// unfoldedRoom returns what is left of room after v as a tree, and -1 if it
// does not fit. It does not follow a cycle back to one of the enclosing values.
func unfoldedRoom(v datum.Value, enclosing []datum.Value, room int) int {
	var parts []datum.Value
	switch v := v.(type) {
	case *datum.Pair:
		parts = []datum.Value{v.Car, v.Cdr}
	case *datum.Vector:
		parts = v.Items
	case *datum.Record:
		parts = v.Fields
	}
	room--
	if len(parts) == 0 || slices.Contains(enclosing, v) {
		return room
	}
	enclosing = append(enclosing, v)
	for i := 0; i < len(parts) && room >= 0; i++ {
		room = unfoldedRoom(parts[i], enclosing, room)
	}
	return room
}
