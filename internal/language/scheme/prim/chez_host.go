package prim

import (
	"fmt"
	"math/big"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/internal/runtime/number"
	"github.com/schemeflow/schemeflow/internal/runtime/printer"
)

// hostDecls declares what the library describes Chez Scheme's own procedures
// with, where they do more than the machine does.
func hostDecls() []Decl {
	refuse := func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
		return nil, onlyOnChez(printer.Display(args[0]))
	}
	return []Decl{
		// (%host-procedure 'name) is unknown code.
		declare("%host-procedure", 1, 1).with(cps.Interacts|cps.RunsUnknown).means(refuse, anyOf(Procedure)),
		declare("%preempt", 0, 0).with(cps.Interacts|cps.Preempts).means(
			func(*machine.Machine, []datum.Value) (datum.Value, error) { return datum.Unspecified, nil }, anyOf(Unspecified)),
		// (%host-result 'name 'type ...) fails, or is any value of those types.
		interacting("%host-result", 2, unbounded).allocating().means(refuse,
			orFails(func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				var types absdomain.Types
				for _, arg := range args[1:] {
					name := s.OneConstant(arg)
					if name == nil {
						return s.Unknown()
					}
					types |= TypesNamed(name.Text)
				}
				return absdomain.Of(types)
			})),
		declare("%truncate!", 2, 2, String|Bytevector, Integer).with(cps.Interacts).failing(cps.CheckIndex).means(runTruncate,
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				s.Fail(cps.CheckIndex)
				s.Escape(args[0]) // which makes its length unknown
				return args[0]
			}),
		// The procedure escapes, so that no pass changes its parameters.
		declare("procedure-arity-mask", 1, 1, Procedure).with(cps.RunsUnknown).means(runUnary(arityMask),
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				s.Escape(args[0])
				return absdomain.Of(Integer)
			}),
		// (%on-chez) is false on the machine and either boolean to the analysis. So a
		// description can add what Chez Scheme may do instead, such as share a tail.
		declare("%on-chez", 0, 0).with(cps.Interacts).predicate().means(
			func(*machine.Machine, []datum.Value) (datum.Value, error) { return datum.False, nil }, anyOf(Boolean)),
		// (%unknown) is #f on the machine, and to the analysis whatever unknown code has.
		declare("%unknown", 0, 0).with(cps.Interacts).means(
			func(*machine.Machine, []datum.Value) (datum.Value, error) { return datum.False, nil },
			func(s *absdomain.Store, _ []absdomain.Value) absdomain.Value { return s.Unknown() }),
	}
}

func runTruncate(_ *machine.Machine, args []datum.Value) (_ datum.Value, err error) {
	bounds := []datum.Value{datum.Fixnum(0), args[1]}
	switch sequence := args[0].(type) {
	case *datum.String:
		err = shorten(&sequence.Runes, bounds)
	case *datum.Bytevector:
		err = shorten(&sequence.Bytes, bounds)
	}
	return args[0], err
}

func shorten[T rune | byte](items *[]T, bounds []datum.Value) error {
	part, err := span(*items, bounds)
	if err == nil {
		*items = part
	}
	return err
}

// arityMask has a bit set for each argument count that a procedure takes.
func arityMask(procedure datum.Value) datum.Value {
	closure, ok := procedure.(*machine.Closure)
	if !ok {
		return datum.Fixnum(-1)
	}
	mask := new(big.Int)
	for clause := closure.Lambda(); clause != nil; clause = clause.Next {
		counts := big.NewInt(-1)
		if clause.Surplus == cps.RejectSurplus {
			counts.SetInt64(1)
		}
		mask.Or(mask, counts.Lsh(counts, uint(clause.Required())))
	}
	return number.FromBig(mask)
}

// onlyOnChez ends a run that needs something which the machine lacks. No handler sees it.
func onlyOnChez(what string) error {
	return fmt.Errorf("%s needs the real Chez Scheme: build the program, and run it there", what)
}
