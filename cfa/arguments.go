package cfa

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// maxSpread is how many elements of a spread list are told apart.
const maxSpread = 8

// arguments are the values of a call or a return: the fixed ones, then any number
// from more, unless that is empty.
type arguments struct {
	fixed []value
	more  value
}

// fit reports whether lambda accepts some count of the arguments, and every count.
func (a arguments) fit(lambda *cps.Lambda) (may, must bool) {
	return fit(lambda, len(a.fixed), !a.more.IsEmpty())
}

func fit(lambda *cps.Lambda, fixed int, hasMore bool) (may, must bool) {
	exact := lambda.Accepts(fixed)
	if !hasMore {
		return exact, exact
	}
	return exact || lambda.Required() > fixed, exact && lambda.Surplus != cps.RejectSurplus
}

// paramValues returns a value for each parameter of a lambda that the arguments
// may fit. The slice is valid until the next call.
func (d *dispatcher) paramValues(at site, purpose int32, lambda *cps.Lambda, args arguments) []value {
	required := lambda.Required()
	given := min(required, len(args.fixed))
	if given == len(lambda.Params) {
		return args.fixed[:given]
	}
	d.params = append(d.params[:0], args.fixed[:given]...)
	for range required - given {
		d.params = append(d.params, args.more)
	}
	if lambda.Surplus == cps.ListSurplus {
		var rest value
		if lists := d.lists(lambda.Pos); lists != nil {
			d.begin(at, purpose)
			rest = lists.List(d.store, args.fixed[given:], args.more)
		}
		d.params = append(d.params, rest)
	}
	return d.params
}

func (d *dispatcher) lists(pos cps.Pos) absdomain.Lists {
	lists, ok := d.lang.(absdomain.Lists)
	if !ok {
		d.err = cps.Errorf(pos, "a rest parameter or spread call needs a language that implements absdomain.Lists")
	}
	return lists
}

// spread calls use with each sequence of values that the operands may stand
// for, the last of them being a list.
func (d *dispatcher) spread(at site, operands []value, use func(arguments)) {
	lists := d.lists(at.in.Call.Pos)
	if lists == nil {
		return
	}
	fixed, list := slices.Clone(operands[:len(operands)-1]), operands[len(operands)-1]
	for taken := 0; ; taken++ {
		head, tail, mayEnd, mayBeImproper := lists.Unlist(d.store, list)
		isLong := !head.IsEmpty() && (taken == maxSpread || d.store.Covers(tail, list))
		if mayBeImproper || isLong { // a long list may be cyclic
			d.fail(at, cps.CheckSpread)
		}
		if mayEnd {
			use(arguments{fixed: fixed})
		}
		if head.IsEmpty() || tail.IsEmpty() {
			return
		}
		fixed, list = append(fixed, head), tail
		if isLong {
			use(arguments{fixed: fixed, more: d.elements(lists, list)})
			return
		}
	}
}

// elements returns all that a list may hold.
func (d *dispatcher) elements(lists absdomain.Lists, list value) value {
	for {
		head, tail, _, _ := lists.Unlist(d.store, list)
		longer := d.store.Join(list, tail)
		if longer == list {
			return head
		}
		list = longer
	}
}
