package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// deadPass removes what no effect of the program depends on: definitions, harmless
// calls, assignments to globals that are never read, and the parameters of
// procedures and jumps whose calls are all in view. It marks from the effects
// backwards, so values that only feed one another go too.
var deadPass = &pass{
	Pass:  Pass{"dead", "remove unused definitions, variables and parameters"},
	needs: freshSurvey,
	start: func(w *workspace) runner { return &marker{workspace: w} },
}

// A marker finds what is live. Its slices are reused from one run to the next.
type marker struct {
	*workspace
	// doubts says, by lambda, what sweep has to look at.
	doubts []doubt
	live   []bool // variables, then globals
	// lastNeed starts, for each of those, the list of what is live once it is.
	lastNeed []int32
	needs    []need
	pending  []cps.Expr
}

// A doubt is why a lambda's body may have to change: one of the constants, or else the
// id, plus one, of the variable that is its only reason to run. So sweep need not
// read most of the program.
type doubt int32

const (
	noDoubt doubt = 0 // it stays as it is, or is never reached
	examine doubt = -1
)

func doubtOf(results []*cps.Var) doubt {
	if len(results) != 1 {
		return examine
	}
	return doubt(results[0].ID + 1)
}

func (m *marker) run() bool {
	p := m.program
	m.doubts, m.live = cleared(m.doubts, len(p.Lambdas)), cleared(m.live, len(m.vars)+len(m.globals))
	m.lastNeed, m.needs, m.pending = cleared(m.lastNeed, len(m.live)), emptied(m.needs, len(m.live)), m.pending[:0]
	for _, g := range p.Globals {
		if g.Init != nil {
			m.need(g, g.Init)
		}
		if g.Exposed || g == p.OnError {
			m.mark(g)
		}
	}
	m.mark(p.Main)
	m.propagate()
	return m.sweep()
}

type need struct {
	value    cps.Expr
	previous int32
}

func (m *marker) index(e cps.Expr) int {
	if v, ok := e.(*cps.Var); ok {
		return int(v.ID)
	}
	return len(m.vars) + int(e.(*cps.Global).ID)
}

func (m *marker) isLive(e cps.Expr) bool { return m.live[m.index(e)] }

func (m *marker) mark(e cps.Expr) {
	switch e := e.(type) {
	case *cps.Literal:
		return
	case *cps.Var:
		if m.live[e.ID] {
			return
		}
	}
	m.pending = append(m.pending, e)
}

// need marks value if holder, a variable or global, is or becomes live.
func (m *marker) need(holder, value cps.Expr) {
	i := m.index(holder)
	if m.live[i] {
		m.mark(value)
		return
	}
	m.needs = append(m.needs, need{value, m.lastNeed[i]})
	m.lastNeed[i] = int32(len(m.needs))
}

func (m *marker) propagate() {
	for len(m.pending) > 0 {
		e := m.pending[len(m.pending)-1]
		m.pending = m.pending[:len(m.pending)-1]
		switch e := e.(type) {
		case *cps.Var, *cps.Global:
			if i := m.index(e); !m.live[i] {
				m.live[i] = true
				for n := m.lastNeed[i]; n > 0; n = m.needs[n-1].previous {
					m.mark(m.needs[n-1].value)
				}
			}
		case *cps.Call:
			m.markParts(e)
		case *cps.Lambda:
			m.visit(e)
		}
	}
}

func (m *marker) markParts(call *cps.Call) {
	for _, arg := range call.Args {
		m.mark(arg)
	}
	for _, k := range call.Conts {
		m.mark(k)
	}
	if call.Global != nil {
		m.mark(call.Global)
	}
}

func (m *marker) visit(l *cps.Lambda) {
	m.preloader.around(l)
	if l.Next != nil {
		m.mark(l.Next)
	}
	call := l.Body
	if m.at(l).opaque {
		m.markParts(call)
		return
	}
	m.doubts[l.ID] = examine
	switch callee := m.trimmableCallee(call); {
	case callee != nil:
		for i, arg := range operands(call) {
			m.need(callee.Params[i], arg)
		}
		if call.Op != cps.OpJump {
			m.mark(call.Args[0])
		}
	case call.Op == cps.OpLet:
		m.need(resultOf(call), call.Args[0])
		m.doubts[l.ID] = doubtOf(next(call).Params)
	case call.Op == cps.OpLetrec2:
		for i, member := range call.Args {
			m.need(l.Params[i], member)
		}
	case call.Op == cps.OpGlobalSet && !call.Global.External && !call.Global.Native:
		m.need(call.Global, call.Args[0])
	case isHarmless(call):
		m.doubts[l.ID] = doubtOf(next(call).Params)
		for _, result := range next(call).Params {
			for _, arg := range call.Args {
				m.need(result, arg)
			}
			if call.Global != nil {
				m.need(result, call.Global)
			}
		}
	default:
		if call.Op != cps.OpTest && call.Op != cps.OpLetrec1 && call.Op != cps.OpGlobalSet {
			m.doubts[l.ID] = noDoubt
		}
		m.markParts(call)
		return
	}
	m.mark(call.Conts[0])
}

// trimmableCallee returns the lambda that a call enters, if it may lose parameters.
func (m *marker) trimmableCallee(call *cps.Call) *cps.Lambda {
	var b *binding
	if call.Op == cps.OpJump {
		b = m.about(call.Conts[0])
	} else if call.Op.CallsProcedure() {
		b = m.about(call.Args[0])
	}
	if b == nil || !b.onlyCalled() || !hasFixedParameters(b.lambda) {
		return nil
	}
	return b.lambda
}

func (m *marker) sweep() bool {
	changed := false
	var trimmed []*cps.Lambda
	for id, d := range slices.Backward(m.doubts) {
		if d == noDoubt || d != examine && m.live[d-1] {
			continue
		}
		l := m.program.Lambdas[id]
		call := l.Body
		if callee := m.trimmableCallee(call); callee != nil {
			if kept := m.liveOnly(operands(call), callee.Params); len(kept) < len(callee.Params) {
				call.Args = call.Args[:len(call.Args)-len(callee.Params)+len(kept)]
				trimmed, changed = append(trimmed, callee), true
			}
			continue
		}
		if call.Op == cps.OpLetrec2 {
			if call.Args = m.liveOnly(call.Args, l.Params); len(call.Args) < len(l.Params) {
				trimmed, changed = append(trimmed, l), true
			}
		} else if rest := m.skip(call); rest != nil {
			l.Body, changed = rest, true
		}
	}
	for _, l := range trimmed {
		l.Params = slices.DeleteFunc(l.Params, func(v *cps.Var) bool { return !m.isLive(v) })
	}
	before := len(m.program.Globals)
	m.program.Globals = slices.DeleteFunc(m.program.Globals, func(g *cps.Global) bool { return !m.isLive(g) })
	return changed || len(m.program.Globals) < before
}

// liveOnly moves the values whose variables are live to the front, and returns them.
func (m *marker) liveOnly(values []cps.Expr, vars []*cps.Var) []cps.Expr {
	kept := values[:0]
	for i, value := range values {
		if m.isLive(vars[i]) {
			kept = append(kept, value)
		}
	}
	return kept
}

// skip returns what follows a call that is of no use, or nil.
func (m *marker) skip(call *cps.Call) *cps.Call {
	switch {
	case call.Op == cps.OpLetrec1:
		if bind := next(call).Body; len(bind.Args) == 0 {
			return next(bind).Body
		}
	case call.Op == cps.OpGlobalSet:
		if !m.isLive(call.Global) {
			return next(call).Body
		}
	case call.Op == cps.OpTest:
		a, b := branch(call, true).Body, branch(call, false).Body
		if isLeaf(a) && isLeaf(b) && a.Conts[0] == b.Conts[0] && slices.EqualFunc(a.Args, b.Args, sameAtom) {
			return a
		}
	case call.Op == cps.OpLet || isHarmless(call):
		if !slices.ContainsFunc(next(call).Params, func(v *cps.Var) bool { return m.isLive(v) }) {
			return next(call).Body
		}
	}
	return nil
}
