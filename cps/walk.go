package cps

// Walk visits every lambda and call inside root, and root itself, parents
// first: a lambda's body before its next clause, a call's arguments before its
// continuations. It skips the inside of a node for which visit returns false.
// It reads a node's children after visiting it, and uses constant stack.
func Walk(root Expr, visit func(Expr) bool) {
	pending := pushNodes(make([]Expr, 0, 16), []Expr{root})
	for len(pending) > 0 {
		node := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !visit(node) {
			continue
		}
		switch node := node.(type) {
		case *Lambda:
			if node.Next != nil {
				pending = append(pending, node.Next)
			}
			if node.Body != nil {
				pending = append(pending, node.Body)
			}
		case *Call:
			pending = pushNodes(pushNodes(pending, node.Conts), node.Args)
		}
	}
}

func pushNodes(pending, exprs []Expr) []Expr {
	for i := len(exprs) - 1; i >= 0; i-- {
		switch exprs[i].(type) {
		case *Lambda, *Call:
			pending = append(pending, exprs[i])
		}
	}
	return pending
}

// Number gives every node a dense id, in the order of Walk over the globals and
// then Main, and lists the nodes in p. Call it after changing a program.
func (p *Program) Number() {
	p.Lambdas = make([]*Lambda, 0, len(p.Lambdas))
	p.Calls = make([]*Call, 0, len(p.Calls))
	p.Vars = make([]*Var, 0, len(p.Vars))
	for i, global := range p.Globals {
		global.ID = int32(i)
		Walk(global.Init, p.numberNode)
	}
	Walk(p.Main, p.numberNode)
}

func (p *Program) numberNode(node Expr) bool {
	switch node := node.(type) {
	case *Lambda:
		node.ID = int32(len(p.Lambdas))
		p.Lambdas = append(p.Lambdas, node)
		if node.Cont != nil {
			p.numberVar(node.Cont)
		}
		for _, param := range node.Params {
			p.numberVar(param)
		}
	case *Call:
		node.ID = int32(len(p.Calls))
		p.Calls = append(p.Calls, node)
	}
	return true
}

func (p *Program) numberVar(v *Var) {
	v.ID = int32(len(p.Vars))
	p.Vars = append(p.Vars, v)
}
