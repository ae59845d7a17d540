package cps

import "slices"

// lambdaProblem says what is wrong with l taken alone, or returns "".
func lambdaProblem(l *Lambda) string {
	isProcedure := l.Kind == ProcLambda
	switch {
	case l.Body == nil:
		return "has no body"
	case slices.Contains(l.Params, nil):
		return "has a nil parameter"
	case isProcedure && (l.Cont == nil || l.Cont.Kind != ContVar):
		return "needs a continuation variable as its continuation parameter"
	case !isProcedure && l.Cont != nil:
		return "cannot have a continuation parameter"
	case l.Next != nil && (!isProcedure || l.Next.Kind != ProcLambda):
		return "has a next clause, but both must be P lambdas"
	case l.Surplus > IgnoreSurplus:
		return "treats surplus values in no known way"
	case l.Surplus == ListSurplus && len(l.Params) == 0:
		return "has no parameter to hold its surplus values"
	case l.Surplus == IgnoreSurplus && l.Kind != ContLambda:
		return "cannot ignore surplus values"
	case l.Surplus == ListSurplus && l.Kind == JumpLambda:
		return "cannot have a rest parameter"
	case l.Kind != ContLambda && slices.ContainsFunc(l.Params, notValue):
		return "has a parameter that is not a value variable"
	}
	return ""
}

func notValue(x *Var) bool { return x == nil || x.Kind != ValueVar }

func isNil(e Expr) bool {
	switch e := e.(type) {
	case *Var:
		return e == nil
	case *Global:
		return e == nil
	case *Literal:
		return e == nil
	case *Lambda:
		return e == nil
	case *Call:
		return e == nil
	}
	return true
}

// checkParts checks what trivial calls and bodies have in common.
func (v *verifier) checkParts(c *Call) {
	onGlobal := c.Op == OpGlobalRef || c.Op == OpGlobalSet
	switch {
	case c.Op > OpGlobalSet:
		v.fail("there is no such operation")
	case slices.ContainsFunc(c.Conts, isNil):
		v.fail("a continuation is nil")
	case slices.ContainsFunc(c.Args, isNil):
		v.fail("an argument is nil")
	case (c.Op == OpPrim) != (c.Prim != nil):
		v.fail("a call has a primitive if, and only if, its operation is OpPrim")
	case onGlobal != (c.Global != nil):
		v.fail("a call has a global if, and only if, it is a global-ref or global-set!")
	case c.Op == OpPrim && !c.Prim.Accepts(len(c.Args)):
		v.fail("the primitive does not take %d operands", len(c.Args))
	case c.Spread && !c.Op.spreads():
		v.fail("only unknown procedure calls and returns may spread")
	case c.Op.CallsProcedure() && len(c.Args) == 0:
		v.fail("there is no operator")
	case c.Spread && (len(c.Args) == 0 || c.Op.CallsProcedure() && len(c.Args) == 1):
		v.fail("there is no list to spread")
	case onGlobal:
		v.checkDeclared(c.Global)
	}
	if v.fault != nil || c.Op == OpLetrec2 {
		return
	}
	for _, arg := range c.Args {
		if l, ok := arg.(*Lambda); !ok || c.Op != OpLet || l.Kind != JumpLambda {
			v.checkValue(arg)
		}
	}
}

func (op Op) spreads() bool { return op >= OpUnknownCall && op <= OpUnknownReturn }

// continuations returns how many continuations a lambda's body has.
func (op Op) continuations() int {
	if op == OpTest {
		return 2
	}
	return 1
}

func (v *verifier) checkTrivial(c *Call) {
	switch {
	case len(c.Conts) > 0:
		v.fail("a call with a continuation cannot be an argument")
	case c.Op == OpGlobalRef:
		v.checkArgCount(c, 0)
	case c.Op != OpPrim:
		v.fail("only a primitive or global-ref can be a trivial call")
	case c.Prim.ChecksFor(len(c.Args))&^c.Proven != 0:
		v.fail("a trivial call cannot fail, but these checks are not proven: %s", c.Prim.ChecksFor(len(c.Args))&^c.Proven)
	case c.Prim.Writes != 0 || c.Prim.Effects&^Allocates != 0:
		v.fail("a primitive with effects cannot be a trivial call")
	case c.Prim.Results != 1:
		v.fail("a trivial call needs one result, and this primitive has %d", c.Prim.Results)
	}
}

func (v *verifier) checkArgCount(c *Call, want int) {
	if len(c.Args) != want {
		v.fail("has %d arguments, and needs %d", len(c.Args), want)
	}
}

// checkShape checks a lambda's body against the comment of its Op.
func (v *verifier) checkShape(c *Call) {
	if want := c.Op.continuations(); len(c.Conts) != want {
		v.fail("has %d continuations, and needs %d", len(c.Conts), want)
		return
	}
	switch c.Op {
	case OpPrim:
		v.checkReceiver(c.Conts[0], c.Prim.Results)
	case OpCall, OpUnknownCall, OpReturn:
		v.valueContinuation(c.Conts[0])
	case OpTailCall, OpUnknownTailCall, OpUnknownReturn:
		v.contVar(c.Conts[0], ContVar)
	case OpJump:
		if b := v.contVar(c.Conts[0], JumpVar); b != nil && b.lambda != nil {
			v.checkArgCount(c, len(b.lambda.Params))
		}
	case OpLet:
		if k := v.continuation(c.Conts[0]); k != nil {
			v.checkBindings(k, c.Args)
		}
	case OpTest:
		v.checkReceiver(c.Conts[0], 0)
		v.checkReceiver(c.Conts[1], 0)
		v.checkArgCount(c, 1)
	case OpLetrec1:
		v.checkLetrec1(c)
	case OpLetrec2:
		v.checkLetrec2(c)
	case OpGlobalRef:
		v.checkReceiver(c.Conts[0], 1)
		v.checkArgCount(c, 0)
	case OpGlobalSet:
		v.checkReceiver(c.Conts[0], 0)
		v.checkArgCount(c, 1)
		if c.Global.Init != nil && !c.Global.Assigned {
			v.fail("global %s has a value from the start, so it must be marked as assigned", c.Global.Name)
		}
	}
	if c.Op == OpCall || c.Op == OpTailCall {
		v.checkKnownCall(c)
	}
}

// continuation returns e if it is a C lambda.
func (v *verifier) continuation(e Expr) *Lambda {
	k, ok := e.(*Lambda)
	if !ok || k == nil || k.Kind != ContLambda {
		v.fail("the continuation must be a C lambda")
		return nil
	}
	return k
}

// valueContinuation returns e if it is a C lambda that binds only values.
func (v *verifier) valueContinuation(e Expr) *Lambda {
	k := v.continuation(e)
	if k != nil && slices.ContainsFunc(k.Params, notValue) {
		v.fail("the parameters of %s must be value variables", describe(k))
	}
	return k
}

// checkReceiver checks a continuation that takes or drops a fixed number of values.
func (v *verifier) checkReceiver(e Expr, values int) {
	k := v.valueContinuation(e)
	switch {
	case k == nil:
	case k.Surplus == ListSurplus:
		v.fail("%s cannot have a rest parameter", describe(k))
	case len(k.Params) != values && len(k.Params) != 0:
		v.fail("%s has %d parameters for %d values", describe(k), len(k.Params), values)
	}
}

func (v *verifier) contVar(e Expr, kind VarKind) *binding {
	x, ok := e.(*Var)
	if !ok {
		v.fail("the continuation must be a %s variable", kind)
		return nil
	}
	return v.use(x, kind)
}

// checkBindings pairs the parameters of k with the values that let or letrec gives them.
func (v *verifier) checkBindings(k *Lambda, values []Expr) {
	if len(k.Params) != len(values) || k.Surplus != RejectSurplus {
		v.fail("%s must have exactly one parameter for each of the %d values", describe(k), len(values))
		return
	}
	for i, x := range k.Params {
		l, _ := values[i].(*Lambda)
		want := ValueVar
		if l != nil && l.Kind == JumpLambda {
			want = JumpVar
		}
		switch {
		case x == nil:
			v.fail("%s has a nil parameter", describe(k))
		case x.Kind != want:
			v.fail("%s is a %s variable, but what it is bound to needs a %s variable", x.Name, x.Kind, want)
		case listed(v.program.Vars, x.ID, x):
			v.bindings[x.ID].lambda = l
		}
	}
}

func (v *verifier) checkLetrec1(c *Call) {
	v.checkArgCount(c, 0)
	k := v.continuation(c.Conts[0])
	if k != nil && (k.Body == nil || k.Body.Op != OpLetrec2) {
		v.fail("the body of %s must be a letrec2", describe(k))
	}
}

func (v *verifier) checkLetrec2(c *Call) {
	// In the order of Walk, the call before this one is the letrec1.
	if c.ID == 0 || !declaredBy(v.program.Calls[c.ID-1], v.at.parent) {
		v.fail("must be the body of the continuation of a letrec1")
		return
	}
	for _, arg := range c.Args {
		if l, ok := arg.(*Lambda); !ok || l.Kind != ProcLambda && l.Kind != JumpLambda {
			v.fail("can bind only P and J lambdas")
		}
	}
	v.checkBindings(v.at.parent, c.Args)
	v.checkReceiver(c.Conts[0], 0)
}

func declaredBy(c *Call, k *Lambda) bool { return c.Op == OpLetrec1 && c.Conts[0] == Expr(k) }

// checkKnownCall checks the operator wherever the text alone says what it is.
func (v *verifier) checkKnownCall(c *Call) {
	if v.fault != nil {
		return
	}
	operator := c.Args[0]
	switch e := operator.(type) {
	case *Global:
		operator = e.Init
	case *Var:
		operator = v.bindings[e.ID].lambda
	}
	switch e := operator.(type) {
	case *Literal:
		v.fail("the operator of a known call is a literal")
	case *Lambda:
		// The bound stops at a cycle of clauses, which is reported where it is.
		for l, n := e, 0; l != nil && n <= len(v.program.Lambdas); l, n = l.Next, n+1 {
			if l.Accepts(len(c.Args) - 1) {
				return
			}
		}
		if e != nil {
			v.fail("%s does not accept %d arguments", describe(e), len(c.Args)-1)
		}
	}
}
