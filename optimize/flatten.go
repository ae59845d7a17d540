package optimize

import "github.com/schemeflow/schemeflow/cps"

// flatten gives the program the form that the passes work on. Every argument is
// an atom: a variable, a global or a literal. The exceptions are the lambdas
// that let and letrec bind, and a let binds one variable. Opaque code stays as it is.
func (ed *editor) flatten() {
	p := ed.program
	// Each trivial call gets a variable, and the first survey takes this memory over.
	ed.vars = emptied(ed.vars, len(p.Vars)+max(len(p.Calls)-len(p.Lambdas), 0))[:len(p.Vars)]
	visit := func(node cps.Expr) bool {
		l, ok := node.(*cps.Lambda)
		if ok && !l.Opaque {
			ed.flattenBody(l)
		}
		return !ok || !l.Opaque
	}
	for _, g := range p.Globals {
		if !g.Native && !g.External {
			cps.Walk(g.Init, visit)
		}
	}
	cps.Walk(p.Main, visit)
}

func (ed *editor) flattenBody(l *cps.Lambda) {
	for l.Body.Op == cps.OpLet && len(l.Body.Args) == 0 {
		l.Body = next(l.Body).Body
	}
	call := l.Body
	switch {
	case call.Op == cps.OpLetrec2:
	case call.Op != cps.OpLet:
		ed.nameArguments(l, call).Body = call
	default:
		k := next(call)
		for i, value := range call.Args {
			l = ed.bindTo(l, k.Params[i], value)
		}
		l.Body = k.Body
	}
}

// nameArguments evaluates the compound arguments of call at the start of l, and
// returns the lambda whose body is to follow.
func (ed *editor) nameArguments(l *cps.Lambda, call *cps.Call) *cps.Lambda {
	for i, arg := range call.Args {
		switch arg.(type) {
		case *cps.Call, *cps.Lambda:
			v := ed.newVar(cps.ValueVar, temporary)
			l, call.Args[i] = ed.bindTo(l, v, arg), v
		}
	}
	return l
}

// bindTo binds v to value at the start of l, and returns the lambda whose body is to follow.
func (ed *editor) bindTo(l *cps.Lambda, v *cps.Var, value cps.Expr) *cps.Lambda {
	call, ok := value.(*cps.Call)
	if !ok {
		l.Body = let(v, value, nil)
		return next(l.Body)
	}
	if call.Op == cps.OpGlobalRef {
		call.Proven |= cps.CheckBound
	}
	call.Conts = []cps.Expr{continuation(nil, v)}
	ed.nameArguments(l, call).Body = call
	return next(call)
}

// replacePrimitive puts what a rule has returned in the place of l's body.
func (ed *editor) replacePrimitive(l *cps.Lambda, replacement cps.Expr) {
	call := l.Body
	root, ok := replacement.(*cps.Call)
	if !ok {
		ed.becomeLet(call, replacement)
		return
	}
	cps.Walk(root, func(node cps.Expr) bool {
		part := node.(*cps.Call)
		part.Pos, part.Written, part.Name = call.Pos, call.Written, sourceName(call)
		return true
	})
	call.Prim, call.Args, call.Proven, call.Name = root.Prim, root.Args, root.Proven, root.Name
	ed.nameArguments(l, call).Body = call
}

// sourceName returns the built-in that the source called.
func sourceName(call *cps.Call) string {
	if call.Name == "" && call.Prim != nil {
		return call.Prim.Name
	}
	return call.Name
}
