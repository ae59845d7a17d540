package cps

import "slices"

// link joins what the parser has read into one tree, and resolves its names.
func (ps *parser) link() {
	p := ps.program
	if main := ps.labels["main"]; p.Main == nil && main != nil && !main.used.IsValid() {
		p.Main, main.used = main.lambda, main.defined
	}
	if p.Main == nil {
		ps.fail(ps.pos, "the program has no main procedure: write (P main (k) ...) or (main ^LABEL)")
		return
	}
	if ps.isSource && p.Main.Pos.File == ps.pos.File {
		p.Main.Written = false
	}
	for _, entry := range ps.inOrder {
		if !entry.defined.IsValid() {
			ps.fail(entry.used, "no lambda has the label %s", entry.name)
			return
		}
	}
	if p.OnError != nil {
		p.OnError = ps.findGlobal(p.OnError)
	}
	lk := linker{parser: ps, scope: map[string][]*Var{}, reached: map[*Lambda]bool{}}
	for _, g := range p.Globals {
		if l, ok := g.Init.(*Lambda); ok {
			lk.tree(l)
		}
	}
	lk.tree(p.Main)
	for _, entry := range ps.inOrder {
		if !lk.reached[entry.lambda] {
			ps.fail(entry.defined, "lambda %s is not part of main or of a global", entry.name)
		}
	}
}

func (ps *parser) findGlobal(use *Global) *Global {
	g := ps.globals[use.Name]
	if g == nil {
		ps.fail(use.Pos, "global %s is not declared", use.Name)
	}
	return g
}

type linker struct {
	*parser
	scope   map[string][]*Var // by spelling, innermost last
	reached map[*Lambda]bool
	pending []step
}

func (lk *linker) tree(root *Lambda) {
	lk.pending = append(lk.pending, step{node: root})
	for len(lk.pending) > 0 && lk.err == nil {
		at := lk.pending[len(lk.pending)-1]
		lk.pending = lk.pending[:len(lk.pending)-1]
		switch node := at.node.(type) {
		case *Call:
			lk.linkCall(node, at.parent)
		case *Lambda:
			if at.leave {
				lk.leave(node)
			} else {
				lk.enter(node)
			}
		}
	}
}

func (lk *linker) enter(l *Lambda) {
	lk.reached[l] = true
	for _, x := range l.variables() {
		lk.scope[x.Name] = append(lk.scope[x.Name], x)
	}
	if l.Next != nil {
		lk.pending = append(lk.pending, step{node: l.Next})
	}
	lk.pending = append(lk.pending, step{node: l, leave: true}, step{node: l.Body, parent: l})
}

func (lk *linker) leave(l *Lambda) {
	for _, x := range l.variables() {
		shadowed := lk.scope[x.Name]
		lk.scope[x.Name] = shadowed[:len(shadowed)-1]
		x.Name = stem(x.Name)
	}
}

func (lk *linker) linkCall(c *Call, parent *Lambda) {
	if c.Global != nil {
		c.Global = lk.findGlobal(c.Global)
	}
	for _, exprs := range [...][]Expr{c.Conts, c.Args} {
		for i, e := range slices.Backward(exprs) {
			if use, ok := e.(*Var); ok {
				exprs[i] = lk.find(use)
			} else {
				lk.pending = append(lk.pending, step{node: e, parent: parent})
			}
		}
	}
	if k := folded(c); c.Op == OpLet && k != nil {
		lk.markJumps(k, c.Args)
	} else if c.Op == OpLetrec2 {
		lk.markJumps(parent, c.Args)
	}
}

func (lk *linker) find(use *Var) Expr {
	if bound := lk.scope[use.Name]; len(bound) > 0 {
		return bound[len(bound)-1]
	}
	if g := lk.globals[use.Name]; g != nil {
		return g
	}
	lk.fail(use.Pos, "%s is neither a variable in scope nor a declared global", use.Name)
	return use
}

// markJumps gives their kind to the parameters that are bound to J lambdas.
func (lk *linker) markJumps(binder *Lambda, values []Expr) {
	for i, x := range binder.Params[:min(len(values), len(binder.Params))] {
		if l, ok := values[i].(*Lambda); ok && l.Kind == JumpLambda {
			x.Kind = JumpVar
			x.Written = x.Written && x.Pos.File != lk.pos.File
		}
	}
}
