package optimize

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// A quantity is the exact integer that an atom holds, or the length of the
// object that it holds. The zero quantity is 0.
type quantity struct {
	atom   cps.Expr
	length bool
}

// A term is a quantity plus a constant.
type term struct {
	quantity
	offset int64
}

func (t term) plus(n int64) term { return term{t.quantity, t.offset + n} }

// maxStep bounds the constants that terms take in, so that no sum of them overflows.
const maxStep = 1 << 32

// A relation says that left is at most right or, if differs, not equal to it.
type relation struct {
	left, right term
	differs     bool
	// previous is another that holds wherever this one does.
	previous *relation
}

// findRelations notes what each variable stands for, and what holds in each
// lambda because of the tests and checks on the way to it.
func (p *prover) findRelations() {
	for l, call := range p.reached() {
		if parent := p.at(l).parent; parent != nil && p.relations[l.ID] == nil {
			p.relations[l.ID] = p.relations[parent.ID]
		}
		switch call.Op {
		case cps.OpPrim:
			p.noteDefinition(l, call)
		case cps.OpTest:
			if comparison := p.definition(call.Args[0]); comparison != nil && p.hasIntegers(comparison) {
				p.noteOutcome(l, comparison, branch(call, true), true)
				p.noteOutcome(l, comparison, branch(call, false), false)
			}
		}
	}
}

func (p *prover) hasIntegers(call *cps.Call) bool {
	if p.rules.Meaning(call.Prim) == NoMeaning {
		return false
	}
	for i := range call.Args {
		if !p.facts.Arg(call, i).Is(absdomain.Integer) {
			return false
		}
	}
	return true
}

func (p *prover) noteDefinition(l *cps.Lambda, call *cps.Call) {
	result, meaning := resultOf(call), p.rules.Meaning(call.Prim)
	switch {
	case meaning == Access && p.facts.Arg(call, 1).Is(absdomain.Integer):
		p.relations[next(call).ID] = &relation{
			left: p.term(call.Args[1]).plus(1), right: p.lengthOf(call.Args[0]), previous: p.relations[l.ID],
		}
	case result == nil:
	case meaning == Length:
		p.terms[quantity{atom: result}] = p.lengthOf(call.Args[0])
	case meaning == Make && p.facts.Arg(call, 0).Is(absdomain.Integer):
		p.terms[quantity{result, true}] = p.term(call.Args[0])
	case (meaning == Sum || meaning == Difference) && len(call.Args) == 2 && p.hasIntegers(call):
		a, b := p.term(call.Args[0]), p.term(call.Args[1])
		if meaning == Sum && a.atom == nil {
			a, b = b, a
		}
		if meaning == Difference {
			b.offset = -b.offset
		}
		if sum := a.plus(b.offset); b.atom == nil && isStep(sum.offset) {
			p.terms[quantity{atom: result}] = sum
		}
	}
}

func isStep(n int64) bool { return -maxStep < n && n < maxStep }

// noteOutcome records what a comparison, tested in l, says in one branch.
func (p *prover) noteOutcome(l *cps.Lambda, comparison *cps.Call, arm *cps.Lambda, outcome bool) {
	meaning := p.rules.Meaning(comparison.Prim)
	var a, b term
	switch {
	case meaning == Zero:
		a, meaning = p.term(comparison.Args[0]), Equal
	case len(comparison.Args) == 2:
		a, b = p.term(comparison.Args[0]), p.term(comparison.Args[1])
	default:
		return
	}
	if meaning == Greater || meaning == GreaterOrEqual {
		a, b = b, a
	}
	known := p.relations[l.ID]
	switch meaning {
	case Equal:
		known = &relation{left: a, right: b, differs: !outcome, previous: known}
		known = &relation{left: b, right: a, differs: !outcome, previous: known}
	case Less, Greater, LessOrEqual, GreaterOrEqual:
		if meaning == Less || meaning == Greater {
			a = a.plus(1)
		}
		if !outcome {
			a, b = b.plus(1), a
		}
		known = &relation{left: a, right: b, previous: known}
	}
	p.relations[arm.ID] = known
}

// term returns what an atom that holds an exact integer stands for.
func (p *prover) term(atom cps.Expr) term {
	if literal, ok := atom.(*cps.Literal); ok && literal.Kind == cps.Int && isStep(literal.Int) {
		return term{offset: literal.Int}
	}
	return p.normal(quantity{atom: atom})
}

func (p *prover) lengthOf(atom cps.Expr) term { return p.normal(quantity{atom, true}) }

func (p *prover) normal(q quantity) term {
	if t, ok := p.terms[q]; ok {
		return t
	}
	if lo, hi := p.rangeOf(q); lo == hi && isStep(lo) {
		return term{offset: lo}
	}
	return term{quantity: q}
}

// rangeOf returns the bounds that the analysis has for a quantity.
func (p *prover) rangeOf(q quantity) (lo, hi int64) {
	var v absdomain.Value
	switch atom := q.atom.(type) {
	case nil:
		return 0, 0
	case *cps.Var:
		v = p.facts.Value(atom)
	case *cps.Global:
		v = p.facts.Global(atom)
	case *cps.Literal:
		if atom.Kind == cps.Int && !q.length {
			return atom.Int, atom.Int
		}
		if atom.Kind == cps.Vector && q.length {
			return int64(len(atom.Items)), int64(len(atom.Items))
		}
	}
	if q.length {
		if v = p.rules.Length(p.facts.Store(), v); !v.May(absdomain.Integer) {
			return 0, absdomain.MaxLength
		}
	}
	if !v.May(absdomain.Integer) {
		return absdomain.NoMin, absdomain.NoMax
	}
	return v.Range()
}
