package cps

import "slices"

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
	params, parts := make([]*Var, 0, len(p.Vars)), make([]Expr, 0, countParts(p.Calls))
	for _, l := range q.Lambdas {
		l.Body = q.Calls[l.Body.ID]
		if l.Cont != nil {
			l.Cont = q.Vars[l.Cont.ID]
		}
		if l.Next != nil {
			l.Next = q.Lambdas[l.Next.ID]
		}
		l.Params = mappedInto(&params, l.Params, func(x *Var) *Var { return q.Vars[x.ID] })
	}
	for _, c := range q.Calls {
		if c.Global != nil {
			c.Global = q.Globals[c.Global.ID]
		}
		c.Conts, c.Args = mappedInto(&parts, c.Conts, q.counterpart), mappedInto(&parts, c.Args, q.counterpart)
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

func countParts(calls []*Call) (n int) {
	for _, c := range calls {
		n += len(c.Conts) + len(c.Args)
	}
	return n
}

func copyNodes[T any](nodes []*T) []*T {
	slab, copies := make([]T, len(nodes)), slices.Clone(nodes)
	for i, node := range nodes {
		slab[i], copies[i] = *node, &slab[i]
	}
	return copies
}

// mappedInto returns the image of items, at the end of a slab. The slices of neighbouring
// nodes then lie together, and none has room to grow into the next.
func mappedInto[T any](slab *[]T, items []T, f func(T) T) []T {
	if items == nil {
		return nil
	}
	start := len(*slab)
	for _, item := range items {
		*slab = append(*slab, f(item))
	}
	return slices.Clip((*slab)[start:])
}
