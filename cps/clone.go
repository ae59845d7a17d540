package cps

// Clone returns a copy of a verified program in which every node has the id of
// its original. The two share only what never changes: literals, primitives,
// files and lists of names.
func (p *Program) Clone() *Program {
	q := *p
	q.Globals, q.Lambdas = copyNodes(p.Globals), copyNodes(p.Lambdas)
	q.Calls, q.Vars = copyNodes(p.Calls), copyNodes(p.Vars)
	q.Main = q.Lambdas[p.Main.ID]
	if p.OnError != nil {
		q.OnError = q.Globals[p.OnError.ID]
	}
	for _, g := range q.Globals {
		g.Init = q.counterpart(g.Init)
	}
	for _, l := range q.Lambdas {
		l.Body = q.Calls[l.Body.ID]
		if l.Cont != nil {
			l.Cont = q.Vars[l.Cont.ID]
		}
		if l.Next != nil {
			l.Next = q.Lambdas[l.Next.ID]
		}
		l.Params = mapped(l.Params, func(x *Var) *Var { return q.Vars[x.ID] })
	}
	for _, c := range q.Calls {
		if c.Global != nil {
			c.Global = q.Globals[c.Global.ID]
		}
		c.Conts, c.Args = mapped(c.Conts, q.counterpart), mapped(c.Args, q.counterpart)
	}
	return &q
}

// counterpart returns the node of p that has the id of e.
func (p *Program) counterpart(e Expr) Expr {
	switch e := e.(type) {
	case *Var:
		return p.Vars[e.ID]
	case *Global:
		return p.Globals[e.ID]
	case *Lambda:
		return p.Lambdas[e.ID]
	case *Call:
		return p.Calls[e.ID]
	}
	return e
}

func copyNodes[T any](nodes []*T) []*T {
	slab := make([]T, 0, len(nodes))
	return mapped(nodes, func(node *T) *T {
		slab = append(slab, *node)
		return &slab[len(slab)-1]
	})
}

func mapped[T any](items []T, f func(T) T) []T {
	if items == nil {
		return nil
	}
	result := make([]T, len(items))
	for i, item := range items {
		result[i] = f(item)
	}
	return result
}
