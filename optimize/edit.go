package optimize

import "github.com/schemeflow/schemeflow/cps"

// An editor changes the program that it has surveyed. It gives each new variable
// and global a blank binding, so that a pass can go on asking the survey about
// any atom while it rewrites.
//
// A pass replaces a variable in two steps: it sets binding.replacement, and then
// calls substitute on each call that may use the variable. So many replacements
// cost one walk.
type editor struct{ survey }

// newVar returns a variable that the source does not have.
func (ed *editor) newVar(kind cps.VarKind, name string) *cps.Var {
	return ed.register(&cps.Var{Kind: kind, Name: name})
}

// varLike returns a new variable that reads as v does.
func (ed *editor) varLike(v *cps.Var) *cps.Var {
	twin := *v
	return ed.register(&twin)
}

func (ed *editor) varsLike(vars []*cps.Var) []*cps.Var {
	twins := make([]*cps.Var, len(vars))
	for i, v := range vars {
		twins[i] = ed.varLike(v)
	}
	return twins
}

func (ed *editor) register(v *cps.Var) *cps.Var {
	i := len(ed.madeVars)
	if i/bindingsPerChunk == len(ed.freshVars) {
		ed.freshVars = append(ed.freshVars, new([bindingsPerChunk]binding))
	}
	ed.freshVars[i/bindingsPerChunk][i%bindingsPerChunk] = binding{}
	v.ID, ed.madeVars = int32(len(ed.vars)+i), append(ed.madeVars, v)
	return v
}

// newGlobal adds a global that holds a procedure without free variables.
func (ed *editor) newGlobal(name string, procedure *cps.Lambda) *cps.Global {
	g := &cps.Global{ID: int32(len(ed.program.Globals)), Name: name, Pos: procedure.Pos, Init: procedure}
	ed.program.Globals = append(ed.program.Globals, g)
	ed.freshGlobals = append(ed.freshGlobals, &binding{})
	return g
}

// becomeLet makes a call with at most one result yield value, and do nothing else.
func (ed *editor) becomeLet(call *cps.Call, value cps.Expr) {
	k := next(call)
	if k.Surplus = cps.RejectSurplus; len(k.Params) == 0 {
		k.Params = []*cps.Var{ed.newVar(cps.ValueVar, temporary)}
	}
	*call = cps.Call{ID: call.ID, Op: cps.OpLet, Conts: call.Conts, Args: []cps.Expr{value}, Pos: call.Pos}
}

// decide makes a test go one way, and leaves the lambdas around it in place.
func (ed *editor) decide(test *cps.Call, outcome bool) {
	test.Conts = []cps.Expr{branch(test, outcome)}
	ed.becomeLet(test, unspecified())
}

// resolve returns e, or what replaces it.
func (ed *editor) resolve(e cps.Expr) cps.Expr {
	b := ed.about(e)
	if b == nil || b.replacement == nil {
		return e
	}
	b.replacement = ed.resolve(b.replacement)
	return b.replacement
}

// substitute puts the replacements into one call.
func (ed *editor) substitute(call *cps.Call) {
	for i, arg := range call.Args {
		if b := ed.about(arg); b != nil && b.replacement != nil {
			call.Args[i] = ed.resolve(arg)
		}
	}
	if k, ok := call.Conts[0].(*cps.Var); ok {
		call.Conts[0] = ed.resolve(k)
	}
	// A call is known to succeed only where it is reached. In a copy that is never
	// reached, substitution may give it an operator that it cannot call.
	if (call.Op == cps.OpCall || call.Op == cps.OpTailCall) && ed.rejects(call) {
		call.Op += cps.OpUnknownCall - cps.OpCall
	}
}

// rejects reports whether the text shows that a call's operator does not take its operands.
func (ed *editor) rejects(call *cps.Call) bool {
	operator := call.Args[0]
	if g, ok := operator.(*cps.Global); ok {
		operator = g.Init
	} else if l := ed.lambdaOf(operator); l != nil {
		operator = l
	}
	l, ok := operator.(*cps.Lambda)
	return isLiteral(operator) || ok && clauseFor(l, call) == nil
}

// substituteAll puts the replacements into every call that the survey saw.
func (ed *editor) substituteAll() {
	for _, l := range ed.lambdas {
		ed.substitute(ed.at(l).call)
	}
}
