package optimize

import (
	"cmp"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

const (
	// maxHead bounds the calls that peel copies to each call site.
	maxHead = 9
	// maxQuickExit bounds a branch that counts as a base case.
	maxQuickExit = 4
)

// A head is the start of a recursive procedure, up to where its base cases are over.
type head struct {
	procedure *binding
	// rest is the lambda whose body follows, and results what the head has bound by then.
	rest    *cps.Lambda
	results []*cps.Var
	size    int32
}

// peel inlines the base cases of recursive procedures, where most calls end. The
// rest becomes a procedure of its own, which the copies call if they must.
func (o *optimizer) peel() bool {
	in := o.newInliner()
	var heads []head
	for _, table := range [][]binding{o.globals, o.vars} {
		for i := range table {
			if h, ok := in.headOf(&table[i]); ok {
				heads = append(heads, h)
			}
		}
	}
	slices.SortStableFunc(heads, func(a, b head) int {
		return cmp.Or(cmp.Compare(in.graph.of(b.rest).heat, in.graph.of(a.rest).heat), cmp.Compare(a.size, b.size))
	})
	changed := false
	for _, h := range heads {
		if cost := h.size * h.procedure.calls; cost <= in.room {
			in.room -= cost
			in.split(h)
			changed = true
		}
	}
	return changed
}

func (in *inliner) headOf(b *binding) (head, bool) {
	l := b.lambda
	if l == nil || l.Kind != cps.ProcLambda || b.calls == 0 || !hasFixedParameters(l) ||
		!in.graph.of(l).recursive || in.about(l.Cont).pinned {
		return head{}, false
	}
	if parent := in.at(l).parent; parent != nil && parent.Body.Op != cps.OpLetrec2 {
		return head{}, false
	}
	var best head
	var results []*cps.Var
	for size := int32(1); size <= maxHead; size++ {
		call := l.Body
		if call.Op == cps.OpPrim && call.Prim.Effects == 0 && call.Prim.Writes == 0 {
			l = next(call)
			results = append(results, l.Params...)
			continue
		}
		if call.Op != cps.OpTest {
			break
		}
		exit, rest := branch(call, true), branch(call, false)
		if !in.isQuickExit(exit) {
			exit, rest = rest, exit
		}
		if size += in.sizes[exit.ID]; !in.isQuickExit(exit) || size > maxHead {
			break
		}
		l, best = rest, head{procedure: b, rest: rest, results: results, size: size + 1}
	}
	return best, best.rest != nil
}

func (in *inliner) isQuickExit(l *cps.Lambda) bool {
	return in.sizes[l.ID] <= maxQuickExit && !slices.ContainsFunc(in.inside(l), func(inner *cps.Lambda) bool {
		op := in.at(inner).call.Op
		return op != cps.OpPrim && op != cps.OpTest && op != cps.OpUnknownReturn
	})
}

// split leaves the procedure with just its head, and inlines it at its calls.
func (in *inliner) split(h head) {
	whole := h.procedure.lambda
	name := nameOr(whole.Name, "procedure") + "/rest"
	in.remarkAt(whole.Written, whole.Pos, false, "the base cases of %s are inlined at its calls", nameOr(whole.Name, "this"))
	rest := &cps.Lambda{Kind: cps.ProcLambda, Name: name, Pos: whole.Pos, Library: whole.Library, Cont: whole.Cont}
	rest.Params = slices.Concat(whole.Params, h.results)
	var holder cps.Expr
	if declarer := in.at(whole).parent; declarer == nil {
		holder = in.newGlobal(name, rest)
	} else {
		v := in.newVar(cps.ValueVar, name)
		declarer.Params, declarer.Body.Args = append(slices.Clip(declarer.Params), v), append(slices.Clip(declarer.Body.Args), rest)
		holder = v
	}
	rest.Body = h.rest.Body
	h.rest.Body = transfer(cps.OpTailCall, whole.Cont, slices.Concat([]cps.Expr{holder}, exprs(rest.Params))...)
	// The rest keeps the variables, so the head gets new ones.
	*whole = *in.duplicate(whole)
	for l, call := range in.sites(h.procedure) {
		if in.graph.heatAt(l) > 0 {
			inner := *call
			site := continuation(&inner)
			in.callInPlace(site, in.duplicate(whole))
			*call = *site.Body
		}
	}
}
