package prim

import (
	"fmt"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/internal/runtime/printer"
)

// maxAllocation bounds the length of one object on the machine, because Go
// cannot recover from running out of memory.
const maxAllocation = 1 << 28

func exactly(n int) absdomain.Value { return absdomain.Range(int64(n), int64(n)) }

func anyLength() absdomain.Value { return absdomain.Range(0, absdomain.MaxLength) }

// asLength returns the lengths in what a length field holds, which is anything
// once its object has escaped.
func asLength(v absdomain.Value) absdomain.Value {
	if !v.May(Integer) {
		return absdomain.Value{}
	}
	return absdomain.Range(v.Range()).Clamp(0, absdomain.MaxLength)
}

// within returns an exact integer if it lies from lo to hi, both included.
func within(v datum.Value, lo, hi int) (int, bool) {
	n, ok := v.(datum.Fixnum)
	return int(n), ok && int64(n) >= int64(lo) && int64(n) <= int64(hi)
}

// checkWithin is the abstract within. It narrows v, and reports whether some of it is left.
func checkWithin(s *absdomain.Store, v *absdomain.Value, lo, hi int64, check cps.Checks) bool {
	if passed := v.Clamp(lo, hi); passed != *v {
		s.Fail(check)
		*v = passed
	}
	return !v.IsEmpty()
}

// noSuchElement is the failure of an access to a sequence, its first operand, at its second.
func noSuchElement(args []datum.Value, length int) error {
	return outOfRange(args[1], length).Saying("~s is not a valid index for ~s", args[1], args[0])
}

func outOfRange(v datum.Value, length int) *machine.Failure {
	return machine.Fail(cps.CheckIndex, "index %s is out of range for length %d", printer.Brief(v), length)
}

// checkIndex narrows an index into an object of some length, and reports
// whether it may be in range.
func checkIndex(s *absdomain.Store, index *absdomain.Value, length absdomain.Value) bool {
	if length.IsEmpty() {
		return false
	}
	shortest, longest := length.Range()
	if _, hi := index.Range(); hi >= shortest {
		s.Fail(cps.CheckIndex)
	}
	return checkWithin(s, index, 0, longest-1, cps.CheckIndex)
}

// sizeOf returns the length that a constructor is asked for.
func sizeOf(v datum.Value) (int, error) {
	n, ok := v.(datum.Fixnum)
	if !ok || n < 0 || n > absdomain.MaxLength {
		return 0, machine.Fail(cps.CheckOther, "%s is not a valid length", printer.Brief(v))
	}
	return int(n), affordable(int64(n))
}

func affordable(length int64) error {
	if length > maxAllocation {
		return fmt.Errorf("%w: %d elements, where the most is %d", machine.ErrMemory, length, maxAllocation)
	}
	return nil
}

// checkSize is the abstract sizeOf.
func checkSize(s *absdomain.Store, size *absdomain.Value) bool {
	return checkWithin(s, size, 0, absdomain.MaxLength, cps.CheckOther)
}

// span returns the part of items that an optional start and end select.
func span[T any](items []T, bounds []datum.Value) ([]T, error) {
	start, end := 0, len(items)
	var ok bool
	if len(bounds) > 1 {
		if end, ok = within(bounds[1], 0, len(items)); !ok {
			return nil, outOfRange(bounds[1], len(items))
		}
	}
	if len(bounds) > 0 {
		if start, ok = within(bounds[0], 0, end); !ok {
			return nil, machine.Fail(cps.CheckIndex, "start %s is not between 0 and the end, %d", printer.Brief(bounds[0]), end)
		}
	}
	return items[start:end], nil
}

// checkSpan is the abstract span. It narrows the bounds, and returns the length
// of the part, which is empty if they are surely wrong.
func checkSpan(s *absdomain.Store, length absdomain.Value, bounds []absdomain.Value) absdomain.Value {
	end := length
	for i := len(bounds) - 1; i >= 0; i-- { // each bound is an index into one more than the next
		if lo, hi := end.Range(); end.IsEmpty() || !checkIndex(s, &bounds[i], absdomain.Range(lo+1, hi+1)) {
			return absdomain.Value{}
		}
		if i == 0 {
			endLo, endHi := end.Range()
			startLo, startHi := bounds[0].Range()
			return absdomain.Range(max(endLo-startHi, 0), endHi-startLo)
		}
		end = bounds[i]
	}
	return end
}

// copyInto does what vector-copy! and its like do, given all their operands.
func copyInto[T any](to, from []T, args []datum.Value) (datum.Value, error) {
	part, err := span(from, args[3:])
	if err != nil {
		return nil, err
	}
	at, ok := within(args[1], 0, len(to)-len(part))
	if !ok {
		return nil, machine.Fail(cps.CheckIndex, "a part of length %d does not fit at index %s in length %d",
			len(part), printer.Brief(args[1]), len(to))
	}
	copy(to[at:], part)
	return datum.Unspecified, nil
}

// checkCopyInto is the abstract copyInto, given the two lengths.
func checkCopyInto(s *absdomain.Store, to, from absdomain.Value, args []absdomain.Value) absdomain.Value {
	part := checkSpan(s, from, args[3:])
	if part.IsEmpty() || to.IsEmpty() {
		return absdomain.Value{}
	}
	toLo, toHi := to.Range()
	partLo, partHi := part.Range()
	return provided(checkIndex(s, &args[1], absdomain.Range(toLo-partHi+1, toHi-partLo+1)), Unspecified)
}

// fillSpan does what vector-fill! and its like do.
func fillSpan[T any](items []T, filler T, bounds []datum.Value) (datum.Value, error) {
	part, err := span(items, bounds)
	for i := range part {
		part[i] = filler
	}
	return datum.Unspecified, err
}

// concatenated joins the items of all the operands.
func concatenated[T any](args []datum.Value, itemsOf func(datum.Value) []T) ([]T, error) {
	var total int64
	for _, arg := range args {
		total += int64(len(itemsOf(arg)))
	}
	if err := affordable(total); err != nil {
		return nil, err
	}
	joined := make([]T, 0, total)
	for _, arg := range args {
		joined = append(joined, itemsOf(arg)...)
	}
	return joined, nil
}

// totalLength is the length of what concatenated returns.
func totalLength(
	s *absdomain.Store, args []absdomain.Value, lengthOf func(*absdomain.Store, absdomain.Value) absdomain.Value,
) absdomain.Value {
	var shortest, longest int64
	for _, arg := range args {
		length := lengthOf(s, arg)
		if length.IsEmpty() {
			return length
		}
		lo, hi := length.Range()
		shortest, longest = min(shortest+lo, absdomain.MaxLength), min(longest+hi, absdomain.MaxLength)
	}
	return absdomain.Range(shortest, longest)
}

// provided returns any value of the types if a call can succeed, or else none.
func provided(succeeds bool, types absdomain.Types) absdomain.Value {
	if !succeeds {
		return absdomain.Value{}
	}
	return absdomain.Of(types)
}
