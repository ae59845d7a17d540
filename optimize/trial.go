package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// maxTrialSteps bounds the calls that a trial visits, as each loop multiplies the visits of those inside it.
const maxTrialSteps = 4000

// A trial is a small abstract interpretation of one region, for the runs that pass
// some guards. It follows only types and ranges, and only within one procedure. All
// else comes from the flow facts, which hold for these runs as for any.
type trial struct {
	*workspace
	region
	store *absdomain.Store
	// known holds what the trial has found of a variable, at the call that it is visiting.
	known map[cps.Expr]absdomain.Value
	// arrivals joins the arguments that each jump lambda, and the procedure, has been given.
	arrivals map[*cps.Lambda][]absdomain.Value
	// returned joins the results of the procedure, and assumed is what its calls of itself are taken to give.
	returned, assumed absdomain.Value
	// operands holds those of the arithmetic that is each lambda's body, from its last visit.
	operands   map[*cps.Lambda][]absdomain.Value
	recursions []*cps.Call
	steps      int
}

// try returns the version of a region for some guards. It has no gain if the trial takes too long.
func (w *workspace) try(r region, guards []guard) version {
	v := version{region: r, guards: guards}
	if len(guards) == 0 {
		return v
	}
	t := &trial{
		workspace: w, region: r, store: w.facts.Store(), known: map[cps.Expr]absdomain.Value{},
		arrivals: map[*cps.Lambda][]absdomain.Value{}, operands: map[*cps.Lambda][]absdomain.Value{},
	}
	for _, g := range guards {
		t.known[g.variable] = g.guess.Value
	}
	if r.self == nil {
		t.visit(r.top)
	} else {
		t.visitRecursion()
	}
	if t.steps <= maxTrialSteps {
		v.recursions = t.recursions
		t.findRewrites(&v)
	}
	return v
}

// narrowTo returns the part of v that has the types and the range of bound.
func narrowTo(s *absdomain.Store, v, bound absdomain.Value) absdomain.Value {
	return s.Only(v, bound.Types()).Clamp(bound.Range())
}

// outline returns the types and the range of v, without its constants and objects.
func outline(v absdomain.Value) absdomain.Value { return absdomain.Of(v.Types()).Clamp(v.Range()) }

// widened returns an outline of both values. An end of the range that has moved
// goes on to the next of a few bounds, so that every loop settles.
func (t *trial) widened(old, grown absdomain.Value) absdomain.Value {
	grown = outline(t.store.Join(old, grown))
	if !old.May(absdomain.Integer) {
		return grown
	}
	oldLo, oldHi := old.Range()
	lo, hi := grown.Range()
	switch {
	case lo == oldLo:
	case lo >= 0:
		lo = 0
	case lo >= -farBound:
		lo = -farBound
	default:
		lo = absdomain.NoMin
	}
	switch {
	case hi == oldHi:
	case hi <= farBound:
		hi = farBound
	default:
		hi = absdomain.NoMax
	}
	return grown.WithRange(lo, hi)
}

func (t *trial) arg(call *cps.Call, i int) absdomain.Value {
	value := t.facts.Arg(call, i)
	for _, variable := range [...]cps.Expr{call.Args[i], t.origin(call.Args[i])} {
		if bound, isKnown := t.known[variable]; isKnown {
			return narrowTo(t.store, value, bound)
		}
	}
	return value
}

// visit follows the code from the body of l. What it does not come to, no run of the version does.
func (t *trial) visit(l *cps.Lambda) {
	for l != nil && t.facts.entered[l.ID] && t.steps <= maxTrialSteps {
		t.steps++
		l = t.step(l, t.at(l).call)
	}
}

// step visits one call, and returns the lambda that comes next, if there is just one.
func (t *trial) step(l *cps.Lambda, call *cps.Call) *cps.Lambda {
	switch {
	case t.isArithmetic(call):
		return t.compute(l, call)
	case t.recurs(t.region, call):
		return t.recur(call)
	case call.Op == cps.OpTest:
		t.visitBranch(call, true)
		t.visitBranch(call, false)
	case call.Op == cps.OpJump:
		t.arrive(t.lambdaOf(call.Conts[0]), call)
	case call.Op == cps.OpLet:
		return t.visitLet(call)
	case call.Op == cps.OpLetrec1:
		g, _ := groupOf(call)
		t.visitLoops(g)
	case call.Op == cps.OpUnknownReturn && len(call.Args) == 1 && !call.Spread:
		t.returned = outline(t.store.Join(t.returned, outline(t.arg(call, 0))))
	case call.Op == cps.OpUnknownReturn, isTailCall(call):
		t.returned = absdomain.Of(^absdomain.Types(0))
	default:
		return next(call)
	}
	return nil
}

func (t *trial) compute(l *cps.Lambda, call *cps.Call) *cps.Lambda {
	meaning := t.language.Primitive(call.Prim)
	operands := make([]absdomain.Value, len(call.Args))
	for i := range operands {
		operands[i] = t.arg(call, i)
	}
	t.operands[l] = operands
	passing, ok := t.passing(meaning, operands)
	if !ok {
		return nil
	}
	result := meaning.Eval(t.store, passing)
	if result.IsEmpty() {
		return nil
	}
	if v := resultOf(call); v != nil {
		t.known[v] = result
	}
	return next(call)
}

// passing returns the parts of a primitive's operands that pass its checks of types, if each has one.
func (t *trial) passing(meaning *absdomain.Primitive, operands []absdomain.Value) ([]absdomain.Value, bool) {
	parts := slices.Clone(operands)
	for i := range parts {
		if need := meaning.Need(i); need != 0 {
			parts[i] = t.store.Only(parts[i], need)
		}
	}
	return parts, !slices.ContainsFunc(parts, absdomain.Value.IsEmpty)
}

// visitBranch visits one side of a test, with the operands of its comparison narrowed.
func (t *trial) visitBranch(test *cps.Call, outcome bool) {
	comparison := t.definition(test.Args[0])
	if comparison == nil || !t.isArithmetic(comparison) || t.language.Primitive(comparison.Prim).Assume == nil {
		t.visit(branch(test, outcome))
		return
	}
	meaning := t.language.Primitive(comparison.Prim)
	operands := make([]absdomain.Value, len(comparison.Args))
	for i := range operands {
		operands[i] = t.arg(comparison, i)
	}
	operands, ok := t.passing(meaning, operands)
	if !ok {
		return
	}
	if meaning.Assume(t.store, operands, outcome); slices.ContainsFunc(operands, absdomain.Value.IsEmpty) {
		return
	}
	for i, arg := range comparison.Args {
		if v, isVar := arg.(*cps.Var); isVar {
			defer t.assume(v, operands[i])()
		}
	}
	t.visit(branch(test, outcome))
}

// assume gives a variable a value, until undo is called.
func (t *trial) assume(v *cps.Var, value absdomain.Value) (undo func()) {
	before, wasKnown := t.known[v]
	t.known[v] = value
	if wasKnown {
		return func() { t.known[v] = before }
	}
	return func() { delete(t.known, v) }
}

func (t *trial) arrive(target *cps.Lambda, call *cps.Call) {
	values := t.arrivals[target]
	if values == nil {
		values = make([]absdomain.Value, len(target.Params))
		t.arrivals[target] = values
	}
	for i := range values {
		values[i] = t.store.Join(values[i], outline(t.arg(call, len(call.Args)-len(values)+i)))
	}
}

func (t *trial) bind(l *cps.Lambda, values []absdomain.Value) {
	for i, param := range l.Params {
		t.known[param] = values[i]
	}
}

// visitLet visits a join point after all the code that can jump to it.
func (t *trial) visitLet(call *cps.Call) *cps.Lambda {
	join, ok := call.Args[0].(*cps.Lambda)
	if !ok || join.Kind != cps.JumpLambda {
		return next(call)
	}
	delete(t.arrivals, join)
	if t.visit(next(call)); t.arrivals[join] == nil {
		return nil
	}
	t.bind(join, t.arrivals[join])
	return join
}

func (t *trial) visitLoops(g group) {
	for i := range g.vars {
		delete(t.arrivals, g.lambda(i))
	}
	t.visit(g.scope)
	limit := t.counterLimit(g)
	visitedWith := make([][]absdomain.Value, len(g.vars))
	for grown := true; grown; {
		grown = false
		for i := range g.vars {
			if loop := g.lambda(i); loop.Kind == cps.JumpLambda && t.grow(&visitedWith[i], t.arrivals[loop], limit) {
				t.bind(loop, visitedWith[i])
				t.visit(loop)
				grown = true
			}
		}
	}
}

// grow widens the parameters of a loop or recursion to take in the arguments
// that have arrived, and reports whether it must be visited again.
func (t *trial) grow(params *[]absdomain.Value, arrived []absdomain.Value, limit counter) bool {
	if arrived == nil {
		return false
	}
	grown := *params == nil
	if grown {
		*params = make([]absdomain.Value, len(arrived))
	}
	for i, old := range *params {
		value := t.widened(old, arrived[i])
		if limit.found && i == limit.index {
			value = value.Clamp(absdomain.NoMin, limit.most)
		}
		(*params)[i], grown = value, grown || value != old
	}
	return grown
}

func (t *trial) visitRecursion() {
	entry := make([]absdomain.Value, len(t.top.Params))
	for i, param := range t.top.Params {
		guessed, ok := t.known[param]
		if !ok {
			guessed = t.facts.Value(param)
		}
		entry[i] = outline(guessed)
	}
	t.arrivals[t.top] = entry
	var params []absdomain.Value
	for {
		result := t.widened(t.assumed, t.returned)
		if !t.grow(&params, entry, counter{}) && result == t.assumed {
			return
		}
		t.assumed, t.recursions = result, nil
		t.bind(t.top, params)
		t.visit(t.top)
	}
}

func (t *trial) recur(call *cps.Call) *cps.Lambda {
	t.arrive(t.top, call)
	if !slices.Contains(t.recursions, call) {
		t.recursions = append(t.recursions, call)
	}
	if isTailCall(call) || t.assumed.IsEmpty() {
		return nil
	}
	if k := next(call); len(k.Params) == 1 && k.Surplus == cps.RejectSurplus {
		t.known[k.Params[0]] = t.assumed
	}
	return next(call)
}

// A counter is a parameter of a loop that is never above some bound.
type counter struct {
	found bool
	index int
	most  int64
}

// counterLimit finds what ranges cannot: that i never passes n in a loop which
// starts with i at most n, ends when the two are equal, and adds 1 to i otherwise.
// It is called when only the jumps from outside have arrived.
func (t *trial) counterLimit(g group) counter {
	if len(g.vars) != 1 || t.arrivals[g.lambda(0)] == nil {
		return counter{}
	}
	loop := g.lambda(0)
	equal := loop.Body
	for equal.Op == cps.OpGlobalRef {
		equal = next(equal).Body
	}
	if equal.Op != cps.OpPrim || t.rules.Meaning(equal.Prim) != Equal || len(equal.Args) != 2 {
		return counter{}
	}
	test := next(equal).Body
	if test.Op != cps.OpTest || t.definition(test.Args[0]) != equal {
		return counter{}
	}
	for side, arg := range equal.Args {
		i, _ := arg.(*cps.Var)
		index := slices.Index(loop.Params, i)
		if other := t.about(t.origin(equal.Args[1-side])); index < 0 || other != nil && other.binder != nil && other.binder.ID >= loop.ID {
			continue
		}
		start, end := t.arrivals[loop][index], t.arg(equal, 1-side)
		_, latestStart := start.Range()
		earliestEnd, most := end.Range()
		if start.Types() == absdomain.Integer && end.Types() == absdomain.Integer && latestStart <= earliestEnd &&
			latestStart < farBound && t.countsUp(g.vars[0], index, branch(test, false)) {
			return counter{true, index, most}
		}
	}
	return counter{}
}

// countsUp reports whether every jump back to a loop is within turn, and adds 1 to one parameter.
func (t *trial) countsUp(head *cps.Var, index int, turn *cps.Lambda) bool {
	loop, one := t.lambdaOf(head), &cps.Literal{Kind: cps.Int, Int: 1}
	for from, jump := range t.sites(t.about(head)) {
		if !t.encloses(loop, from) {
			continue
		}
		sum := t.definition(jump.Args[index])
		if !t.encloses(turn, from) || sum == nil || t.rules.Meaning(sum.Prim) != Sum || len(sum.Args) != 2 {
			return false
		}
		if side := slices.Index(sum.Args, cps.Expr(loop.Params[index])); side < 0 || !sameAtom(sum.Args[1-side], one) {
			return false
		}
	}
	return true
}

// findRewrites specialises each call whose operands the trial knows better than the analysis did.
func (t *trial) findRewrites(v *version) {
	for _, l := range t.inside(t.top) {
		call, found := t.at(l).call, t.operands[l]
		if found == nil || !t.facts.Succeeds(call) {
			continue
		}
		generic := t.siteOf(l, call)
		own := rewrite{site: l, call: *call}
		own.call.Args = slices.Clone(call.Args)
		site := Site{Call: &own.call, Operands: make([]absdomain.Value, len(found)), Result: generic.Result, Store: t.store}
		for i, value := range found {
			site.Operands[i] = narrowTo(t.store, generic.Operands[i], value)
		}
		if slices.Equal(site.Operands, generic.Operands) || slices.ContainsFunc(site.Operands, absdomain.Value.IsEmpty) {
			continue
		}
		if replacement, obstacle := t.rules.Specialise(generic); replacement != nil && obstacle < 0 {
			continue
		}
		replacement, obstacle := t.rules.Specialise(site)
		own.replacement = replacement
		v.rewrites = append(v.rewrites, own)
		if repeats := t.self != nil || t.at(l).loops > t.at(t.top).loops; repeats && replacement != nil && obstacle < 0 {
			v.gain++
		}
	}
}
