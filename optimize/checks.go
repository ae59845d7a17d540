package optimize

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// checks marks as proven every check that the analysis says cannot fail.
func (o *optimizer) checks() bool {
	changed := false
	for _, call := range o.reached() {
		if open := unproven(call); open != 0 {
			proven := open &^ o.facts.Failures(call)
			call.Proven |= proven
			changed = changed || proven != 0
		}
	}
	return changed
}

// explainChecks remarks on each check that stays, and names the values to blame
// in all the copies of its call together.
func (o *optimizer) explainChecks() {
	type check struct {
		pos   cps.Pos
		prim  *cps.Prim
		check cps.Checks
	}
	type evidence struct {
		call  *cps.Call
		value absdomain.Value
	}
	found := map[check]evidence{}
	blame := func(call *cps.Call, one cps.Checks, argument int) {
		if unproven(call)&one != 0 && argument < len(call.Args) {
			key := check{call.Pos, call.Prim, one}
			found[key] = evidence{call, o.facts.Store().Join(found[key].value, o.facts.Arg(call, argument))}
		}
	}
	for _, call := range o.reached() {
		if !call.Written {
			continue
		}
		for i := range call.Args {
			blame(call, cps.CheckArg(i), i)
		}
		blame(call, cps.CheckCallee, 0)
		blame(call, cps.CheckIndex, 1)
		if unproven(call)&cps.CheckBound != 0 {
			o.missed(call, "the variable may have no value yet")
		}
	}
	for key, e := range found {
		switch key.check {
		case cps.CheckCallee:
			o.missed(e.call, "the call checks its operator, which may be %s", o.culprit(e.value, absdomain.Procedure))
		case cps.CheckIndex:
			o.missed(e.call, "%s checks its bounds: argument 2 is %s", sourceName(e.call), o.describe(e.value))
		default:
			i := bits.TrailingZeros32(uint32(key.check))
			need := o.language.Primitive(key.prim).Need(i)
			o.missed(e.call, "%s checks argument %d, which may be %s", sourceName(e.call), i+1, o.culprit(e.value, need))
		}
	}
}

// culprit describes the part of a value that may fail a check for some types.
func (o *optimizer) culprit(v absdomain.Value, need absdomain.Types) string {
	if v.Is(need) {
		return "the wrong kind of " + o.describe(v)
	}
	return o.describe(o.facts.Store().Only(v, ^need))
}

// maxTypeNames is how many types a remark lists.
const maxTypeNames = 5

// describe names the types of v, with the range of its integers.
func (o *optimizer) describe(v absdomain.Value) string {
	var names []string
	for t := range v.Types().Each() {
		name := o.language.TypeName(t)
		if t == absdomain.Integer {
			name += describeRange(v.Range())
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) > maxTypeNames {
		names = append(names[:maxTypeNames-1], fmt.Sprintf("%d other types", len(names)-maxTypeNames+1))
	}
	return strings.Join(names, " or ")
}

// describeRange leaves out a bound that is only the size of memory.
func describeRange(lo, hi int64) string {
	const far = absdomain.MaxLength / 2
	switch {
	case lo == hi:
		return fmt.Sprintf(" %d", lo)
	case lo < -far && hi > far:
		return ""
	case lo < -far:
		return fmt.Sprintf(" up to %d", hi)
	case hi > far:
		return fmt.Sprintf(" from %d", lo)
	}
	return fmt.Sprintf(" from %d to %d", lo, hi)
}
