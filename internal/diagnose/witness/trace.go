package witness

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/provenance"
)

// maxContainers is how many objects one read is tried on.
const maxContainers = 24

// A want is a set of values that an expression must stay within.
type want struct {
	// values is empty if any value will do, provided that it really gets here.
	values absdomain.Value
	// contents is set if values are containers, and says what was read from them.
	contents *want
	// isSubject says that this is the value which the query is about, or holds it.
	isSubject bool
}

func (f *Finder) admits(w want, v absdomain.Value) bool {
	return w.values.IsEmpty() || f.Store.Covers(w.values, v)
}

// A tracer follows a value back through the procedure of one frame, and through
// the procedures that return it there. Its methods report whether the value is
// within what is wanted, given the demands that they add to the frame.
type tracer struct {
	*search
	frame *frame
	// entered is the call whose callee is being traced, or nil in the frame's own procedure.
	entered *entry
	// isAlternative says that this is one of several sources of a value. Since any of
	// them may be the one, each must give wanted values whoever the caller is.
	isAlternative bool
}

type entry struct {
	call   site
	callee cfa.Activation
	outer  *entry
}

func (t tracer) operand(at site, i int, w want) bool {
	arrives := at.Arg(i)
	if t.steps++; t.steps > maxSteps || t.isAlternative && !t.admits(w, arrives) {
		return false
	}
	if !t.Store.Covers(arrives, w.values) && !t.isAlternative {
		if w.values = t.Store.Meet(w.values, arrives); w.values.IsEmpty() {
			return false
		}
	}
	if w.isSubject && w.contents == nil && !t.isAlternative {
		t.frame.value = w.values
	}
	switch operand := at.Call.Args[i].(type) {
	case *cps.Var:
		return t.variable(at.In, operand, w)
	case *cps.Call:
		return t.result(site{In: at.In, Call: operand}, w)
	case *cps.Global:
		return t.global(operand, w)
	default:
		return t.admits(w, arrives)
	}
}

// assume records that the value comes through a variable or a global.
func (t tracer) assume(name cps.Expr, w want) {
	if t.entered == nil && (w.isSubject || !w.values.IsEmpty()) {
		t.frame.assumed = append(t.frame.assumed, assumption{name, w.values})
	}
}

// fromState accepts a value whose source is not followed, if all of it is wanted.
func (t tracer) fromState(v absdomain.Value, w want) bool {
	t.frame.fromStart = true
	return t.admits(w, v)
}

func (t tracer) variable(in cfa.Activation, v *cps.Var, w want) bool {
	t.assume(v, w)
	if t.Binder(v) != in.Clause() {
		return t.freeVariable(in, v, w)
	}
	binder, index := t.Parameter(v)
	switch binder.Kind {
	case cps.ProcLambda:
		return t.parameter(in, v, w)
	case cps.JumpLambda:
		return t.joined(in, binder, index, w)
	case cps.ContLambda:
	}
	switch producer := (site{In: in, Call: t.Producer(v)}); {
	case index >= binder.Required() || producer.Call.Spread && !producer.Call.Op.CallsProcedure():
		return t.fromState(in.Value(v), w)
	case producer.Call.Op.CallsProcedure():
		return t.returned(producer, index, w)
	case producer.Call.Op == cps.OpLet || producer.Call.Op == cps.OpReturn:
		return t.operand(producer, index, w)
	case index == 0 && (producer.Call.Op == cps.OpPrim || producer.Call.Op == cps.OpGlobalRef):
		return t.result(producer, w)
	default:
		return t.admits(w, in.Value(v))
	}
}

func (t tracer) freeVariable(in cfa.Activation, v *cps.Var, w want) bool {
	// A test between the variable's binding and this procedure's call may guard it.
	if t.entered == nil && w.isSubject && !w.values.Is(absdomain.Procedure) {
		if binder, _ := t.Parameter(v); binder.Kind != cps.ProcLambda {
			t.frame.demands = append(t.frame.demands, demand{v, want{values: w.values}})
		}
	}
	scopes := t.Scopes(in, v)
	return t.alternatives(len(scopes), func(t tracer, i int) bool { return t.variable(scopes[i], v, w) })
}

// alternatives traces each of n sources of one value.
func (t tracer) alternatives(n int, trace func(t tracer, i int) bool) bool {
	t.isAlternative = t.isAlternative || n > 1
	for i := range n {
		if !trace(t, i) {
			return false
		}
	}
	return n > 0
}

func (t tracer) parameter(in cfa.Activation, v *cps.Var, w want) bool {
	for e := t.entered; e != nil; e = e.outer {
		if e.callee == in {
			t.entered = e.outer
			return t.argument(e.call, in, v, w)
		}
	}
	if t.entered != nil && !t.isAround(in.Clause(), t.frame.at.In.Clause()) {
		return t.fromState(in.Value(v), w) // a closure from elsewhere has returned it
	}
	t.frame.demand(demand{v, w})
	return true
}

func (f *Finder) isAround(outer, clause *cps.Lambda) bool {
	for clause != nil && clause != outer {
		clause = f.Around[clause.ID]
	}
	return clause != nil
}

func (f *frame) demand(d demand) {
	isMet := func(old demand) bool { return old == d || old.variable == d.variable && d.values.IsEmpty() }
	if !slices.ContainsFunc(f.demands, isMet) {
		f.demands = append(f.demands, d)
	}
}

// carry takes a demand on an outer procedure's variable into the caller's frame.
func (t tracer) carry(d demand) {
	t.frame.assumed = append(t.frame.assumed, assumption{d.variable, d.values})
	if binder, _ := t.Parameter(d.variable); binder.Kind == cps.ProcLambda || t.Binder(d.variable) != t.frame.at.In.Clause() {
		t.frame.demand(d)
	}
}

// argument traces what a call passes for a parameter of its callee.
func (t tracer) argument(call site, callee cfa.Activation, v *cps.Var, w want) bool {
	clause, index := t.Parameter(v)
	switch {
	case !isPositional(call.Call, clause, index):
		t.demandOperands(call)
		return t.admits(w, callee.Value(v))
	case w.values.IsEmpty():
		t.demandInputs(call.Call.Args[index+1])
		return true
	}
	return t.operand(call, index+1, w)
}

// joined traces a parameter of a join point through the jumps to it.
func (t tracer) joined(in cfa.Activation, target *cps.Lambda, index int, w want) bool {
	var reached []site
	for _, jump := range t.Transfers(t.Label(target)) {
		if in.Status(jump).Reached {
			reached = append(reached, site{In: in, Call: jump})
		} else if !t.followsDivergence(jump) {
			t.frame.fromStart = true
		}
	}
	return t.alternatives(len(reached), func(t tracer, i int) bool { return t.operand(reached[i], index, w) })
}

// returned traces one of the values of a call into the procedures that return it.
func (t tracer) returned(call site, index int, w want) bool {
	if t.steps++; call.Status().CallsUnknown || t.steps > maxSteps || len(t.Callees(call)) > maxTargets {
		return false
	}
	type exit struct {
		at   site
		from *entry
	}
	var exits []exit
	for _, callee := range t.Callees(call) {
		if t.isEntered(callee) {
			continue // a recursive call returns what the other exits do
		}
		from := &entry{call, callee, t.entered}
		for _, at := range t.Exits(callee) {
			if !t.Diverges(at.Call) {
				exits = append(exits, exit{at, from})
			}
		}
		t.frame.fromStart = t.frame.fromStart || t.hasUnreachedExit(callee)
		if len(exits) > maxSteps {
			return false
		}
	}
	if len(exits) == 0 {
		return t.isAlternative
	}
	return t.alternatives(len(exits), func(t tracer, i int) bool {
		at := exits[i].at
		switch t.entered = exits[i].from; {
		case at.Call.Op.CallsProcedure():
			return t.returned(at, index, w)
		case at.Call.Spread:
			return index == 0 && t.fromState(t.FirstValue(at), w)
		}
		return index < len(at.Call.Args) && t.operand(at, index, w)
	})
}

func (t tracer) isEntered(callee cfa.Activation) bool {
	for e := t.entered; e != nil; e = e.outer {
		if e.callee == callee {
			return true
		}
	}
	return false
}

// hasUnreachedExit reports whether the procedure would return something else if
// the program gave it other data. An empty table, say, gives only its default.
func (f *Finder) hasUnreachedExit(in cfa.Activation) bool {
	return slices.ContainsFunc(f.Transfers(in.Clause().Cont), func(exit *cps.Call) bool {
		return f.Owner[exit.ID] == in.Clause() && !in.Status(exit).Reached && !f.Diverges(exit) && !f.followsDivergence(exit)
	})
}

func (t tracer) global(global *cps.Global, w want) bool {
	t.assume(global, w)
	held := t.Result.Global(global)
	switch sets := t.Assignments(global); {
	case global.Assigned && t.standard == Plausible:
		return slices.ContainsFunc(sets, func(set *cps.Call) bool { return t.stores(set, 0, w) }) || t.fromState(held, w)
	case global.Assigned || w.contents != nil:
		return t.fromState(held, w)
	case len(sets) == 1 && !held.Is(absdomain.Procedure):
		defined := t.Sites(sets[0])
		return t.admits(w, held) && len(defined) == 1 && t.operand(defined[0], 0, w)
	}
	return t.admits(w, held)
}

// stores reports whether an assignment, other than a first definition, stores a wanted
// literal. One that stores a computed value often converts the variable, as in
// (set! n (number->string n)), and the reads before and after it know which they get.
func (t tracer) stores(set *cps.Call, operand int, w want) bool {
	_, isLiteral := set.Args[operand].(*cps.Literal)
	isDefinition := set.Op == cps.OpGlobalSet && set.Global.Init == nil && set == t.Assignments(set.Global)[0]
	return isLiteral && !isDefinition && t.Result.Reached(set) && t.admits(w, t.Result.Arg(set, operand))
}

// result traces the value of a primitive or of a read of a global.
func (t tracer) result(at site, w want) bool {
	call := at.Call
	switch {
	case call.Op == cps.OpGlobalRef:
		return t.global(call.Global, w)
	case call.Prim.Checks == cps.CheckBound && len(call.Args) > 0: // it gives back its operand
		return t.operand(at, 0, w)
	case provenance.ReadsCell(call):
		t.assume(call.Args[0], want{isSubject: w.isSubject})
		return t.standard == Plausible && t.isAssigned(call.Args[0], w) || t.fromState(at.Value(), w)
	case call.Prim.Effects&cps.Allocates != 0:
		return t.admits(w, at.Value()) && t.initialContents(at, w)
	}
	if containers, selects := t.containers(at, w); selects {
		return !containers.IsEmpty() && t.operand(at, 0, want{containers, &w, w.isSubject})
	}
	if len(call.Args) > 0 && (w.contents != nil || t.dependsOnOperands(at, w)) {
		t.demandOperands(at)
	}
	return t.admits(w, at.Value())
}

// dependsOnOperands reports whether other operands might give a result that passes the
// site's check. A length of 0 is wrong only as this number, and a sum has the type of
// its operands. Where no number would do, they do not matter.
func (t tracer) dependsOnOperands(at site, w want) bool {
	takes := t.Language.Primitive(at.Call.Prim).Need(0)
	return w.values.May(t.Need) || takes&t.Need != 0 && at.Value().May(takes)
}

// isAssigned reports whether some assignment to a local variable stores a wanted literal.
func (t tracer) isAssigned(cell cps.Expr, w want) bool {
	return slices.ContainsFunc(t.CellWrites(cell), func(set *cps.Call) bool { return t.stores(set, 1, w) })
}

// containers returns the objects from which a primitive reads only wanted values.
// It reports false if the primitive computes its result, as length does.
func (t tracer) containers(at site, w want) (wanted absdomain.Value, selects bool) {
	if at.Call.Prim.Reads == 0 || len(at.Call.Args) == 0 {
		return wanted, false
	}
	objects := t.Store.Objects(at.Arg(0))
	if len(objects) > maxContainers {
		return wanted, true
	}
	for _, o := range objects {
		read := t.Selection(at, o)
		if read.IsEmpty() || !t.Store.Covers(at.Value(), read) {
			continue
		}
		if selects = true; t.admits(w, read) {
			wanted = t.Store.Join(wanted, t.Store.ValueOf(o))
		}
	}
	return wanted, selects
}

// initialContents goes on from the allocation of a container to the operand that
// was read from it later.
func (t tracer) initialContents(at site, w want) bool {
	for read := w.contents; read != nil; read = read.contents {
		for i, operand := range at.Args() {
			if t.admits(*read, operand) {
				return t.operand(at, i, *read)
			}
		}
	}
	return true
}

func (t tracer) demandOperands(at site) {
	for _, operand := range at.Call.Args {
		t.demandInputs(operand)
	}
}

// demandInputs asks that the parameters from which an expression is computed
// really get their values.
func (t tracer) demandInputs(e cps.Expr) {
	if t.standard != Proof {
		return
	}
	if t.entered != nil {
		outer := t
		outer.entered = t.entered.outer
		if slices.ContainsFunc(t.inputs(e), t.isParameter) {
			outer.demandOperands(t.entered.call)
		}
		return
	}
	for _, input := range t.inputs(e) {
		if v, ok := input.(*cps.Var); ok && t.isParameter(v) {
			t.frame.demand(demand{variable: v})
		}
	}
}

func (f *Finder) isParameter(name cps.Expr) bool {
	v, ok := name.(*cps.Var)
	if !ok {
		return false
	}
	binder, _ := f.Parameter(v)
	return binder.Kind == cps.ProcLambda
}

// inputs returns the variables and globals from which an expression is computed,
// as far as its own procedure shows.
func (f *Finder) inputs(e cps.Expr) []cps.Expr {
	const maxInputs = 64
	var names []cps.Expr
	for pending := []cps.Expr{e}; len(pending) > 0 && len(names) < maxInputs; pending = pending[1:] {
		switch e := pending[0].(type) {
		case *cps.Call:
			if pending = append(pending, e.Args...); e.Global != nil {
				pending = append(pending, e.Global)
			}
		case *cps.Global:
			names = append(names, e)
		case *cps.Var:
			if !slices.Contains(names, cps.Expr(e)) {
				names, pending = append(names, e), append(pending, f.definitions(e)...)
			}
		}
	}
	return names
}

// definitions returns the expressions that give a local variable its value.
func (f *Finder) definitions(v *cps.Var) (sources []cps.Expr) {
	switch binder, index := f.Parameter(v); {
	case binder.Kind == cps.JumpLambda:
		for _, jump := range f.Transfers(f.Label(binder)) {
			sources = append(sources, jump.Args[index])
		}
	case binder.Kind == cps.ProcLambda:
	case f.Producer(v).Op == cps.OpLet:
		sources = append(sources, f.Producer(v).Args[index])
	default:
		sources = append(sources, f.Producer(v))
	}
	return sources
}
