package optimize

import (
	"fmt"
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

// explainChecks remarks on each check that stays, and names the value to blame.
func (o *optimizer) explainChecks() {
	for _, call := range o.reached() {
		open := unproven(call)
		if open == 0 || !call.Written {
			continue
		}
		for i := range call.Args {
			if open&cps.CheckArg(i) != 0 {
				need := o.language.Primitive(call.Prim).Need(i)
				o.missed(call, "%s checks argument %d, which may be %s", sourceName(call), i+1, o.culprit(call, i, need))
			}
		}
		switch {
		case open&cps.CheckCallee != 0:
			o.missed(call, "the call checks its operator, which may be %s", o.culprit(call, 0, absdomain.Procedure))
		case open&cps.CheckIndex != 0 && len(call.Args) > 1:
			o.missed(call, "%s checks its bounds: the index is %s", sourceName(call), o.describe(o.facts.Arg(call, 1)))
		case open&cps.CheckBound != 0:
			o.missed(call, "the variable may have no value yet")
		}
	}
}

// culprit describes the part of an argument that may fail its check.
func (o *optimizer) culprit(call *cps.Call, i int, need absdomain.Types) string {
	v := o.facts.Arg(call, i)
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

func describeRange(lo, hi int64) string {
	switch {
	case lo == hi:
		return fmt.Sprintf(" %d", lo)
	case lo == absdomain.NoMin && hi == absdomain.NoMax:
		return ""
	case lo == absdomain.NoMin:
		return fmt.Sprintf(" up to %d", hi)
	case hi == absdomain.NoMax:
		return fmt.Sprintf(" from %d", lo)
	}
	return fmt.Sprintf(" from %d to %d", lo, hi)
}
