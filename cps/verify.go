package cps

import (
	"fmt"
	"unicode"
)

// Verify checks the invariants in the package comment, and returns the first
// fault as an [*Error]. It takes linear time and constant stack, and accepts any
// graph of nodes without panicking.
//
// Two promises depend on the run and are checked only in part: that the operator
// of a known call accepts its arguments, and that a global which stands as an
// argument has been defined by then.
func Verify(p *Program) error {
	if f := findFault(p); f != nil {
		return &Error{Pos: f.pos, Message: f.message}
	}
	return nil
}

// A fault is a broken invariant, at or inside node.
type fault struct {
	node    Expr
	pos     Pos
	message string
}

// A binding is what the verifier knows of one variable.
type binding struct {
	inScope   bool
	procedure *Lambda // the procedure that binds it
	lambda    *Lambda // what let or letrec binds it to, if that is a lambda
}

// A step is a node to check, or the end of a lambda's scope.
type step struct {
	node      Expr
	parent    *Lambda // the innermost lambda around node
	procedure *Lambda // the innermost procedure around node
	leave     bool
}

type verifier struct {
	program  *Program
	fault    *fault
	at       step
	pending  []step
	bindings []binding
	literals map[*Literal]bool
	native   bool // inside the Init of a native global

	// The ids that the next nodes must have.
	lambdas, calls, vars int32
}

func findFault(p *Program) *fault {
	if p == nil {
		return &fault{message: "there is no program"}
	}
	v := &verifier{program: p, bindings: make([]binding, len(p.Vars)), literals: map[*Literal]bool{}}
	for i, g := range p.Globals {
		switch {
		case g == nil:
			v.fail("global %d is nil", i)
		case int(g.ID) != i && v.declares(g):
			v.fail("global %s is listed twice", g.Name)
		case int(g.ID) != i:
			v.failStale()
		}
	}
	for _, g := range p.Globals {
		if v.fault == nil {
			v.checkGlobal(g)
		}
	}
	v.at, v.native = step{}, false
	if p.OnError != nil {
		v.checkDeclared(p.OnError)
	}
	switch {
	case p.Main == nil:
		v.fail("the program has no main procedure")
	case p.Main.Kind != ProcLambda || len(p.Main.Params) > 0 || p.Main.Next != nil:
		v.at.node = p.Main
		v.fail("main must be a P lambda with one clause and no parameter but its continuation")
	default:
		v.checkTree(p.Main)
	}
	if int(v.lambdas) != len(p.Lambdas) || int(v.calls) != len(p.Calls) || int(v.vars) != len(p.Vars) {
		v.failStale()
	}
	return v.fault
}

// fail records a fault at the current step, unless there is one already.
func (v *verifier) fail(format string, args ...any) {
	if v.fault != nil {
		return
	}
	f := &fault{node: v.at.node, message: fmt.Sprintf(format, args...)}
	switch node := v.at.node.(type) {
	case *Call:
		f.pos, f.message = node.Pos, node.operator()+": "+f.message
	case *Lambda:
		f.pos = node.Pos
	case *Global:
		f.pos = node.Pos
	}
	if around := v.at.procedure; around != nil {
		f.message = "in " + describe(around) + ": " + f.message
		if !f.pos.IsValid() {
			f.pos = around.Pos
		}
	}
	v.fault = f
}

func (v *verifier) failStale() { v.fail("the ids are stale: call Program.Number after a change") }

// describe names a lambda as the printer labels it.
func describe(l *Lambda) string {
	if l.Name == "" {
		return fmt.Sprintf("%s_%d", anonymous(l.Kind), l.ID)
	}
	return fmt.Sprintf("%s_%d", l.Name, l.ID)
}

func listed[T comparable](list []T, id int32, node T) bool {
	return id >= 0 && int(id) < len(list) && list[id] == node
}

func (v *verifier) declares(g *Global) bool { return listed(v.program.Globals, g.ID, g) }

func (v *verifier) checkDeclared(g *Global) {
	if !v.declares(g) {
		v.fail("global %s is not among the program's globals", g.Name)
	}
}

func (v *verifier) checkWritten(written bool, pos Pos, what, name string) {
	if written && !pos.IsValid() {
		v.fail("%s %s is marked as written but has no position", what, name)
	}
}

func (v *verifier) checkGlobal(g *Global) {
	v.at, v.native = step{node: g}, g.Native
	v.checkWritten(g.Written, g.Pos, "global", g.Name)
	switch init := g.Init.(type) {
	case nil:
	case *Literal:
		v.checkLiteral(init)
	case *Lambda:
		if init == nil || init.Kind != ProcLambda {
			v.fail("global %s starts with a lambda that is not a procedure", g.Name)
			return
		}
		v.checkTree(init)
	default:
		v.fail("global %s must start with a procedure or a literal", g.Name)
	}
}

// checkTree visits the nodes in the order of Walk, so that each must have the
// next id. That also finds sharing and cycles without a table of nodes.
func (v *verifier) checkTree(root *Lambda) {
	v.pending = append(v.pending[:0], step{node: root})
	for len(v.pending) > 0 && v.fault == nil {
		v.at = v.pending[len(v.pending)-1]
		v.pending = v.pending[:len(v.pending)-1]
		switch node := v.at.node.(type) {
		case *Call:
			v.checkCall(node)
		case *Lambda:
			if v.at.leave {
				v.leave(node)
			} else {
				v.checkLambda(node)
			}
		}
	}
}

// claim checks that node has the id next, and advances next.
func claim[T comparable](v *verifier, list []T, next *int32, id int32, node T, repeated func()) {
	switch {
	case !listed(list, id, node):
		v.failStale()
	case id < *next || id > *next && listed(list, *next, node):
		repeated()
	case id != *next:
		v.failStale()
	}
	*next++
}

func (v *verifier) checkLambda(l *Lambda) {
	claim(v, v.program.Lambdas, &v.lambdas, l.ID, l, func() { v.fail("lambda %s occurs twice", describe(l)) })
	if problem := lambdaProblem(l); problem != "" {
		v.fail("%s lambda %s %s", l.Kind, describe(l), problem)
		return
	}
	v.checkWritten(l.Written, l.Pos, "lambda", l.Name)
	procedure := v.at.procedure
	if l.Kind == ProcLambda {
		if v.native && !l.Opaque {
			v.fail("procedure %s describes a native global, so it must be opaque", describe(l))
		}
		procedure = l
		v.bind(l.Cont, procedure)
	}
	for _, param := range l.Params {
		v.bind(param, procedure)
	}
	if l.Next != nil {
		v.pending = append(v.pending, step{node: l.Next, parent: v.at.parent, procedure: v.at.procedure})
	}
	v.pending = append(v.pending, step{node: l, leave: true}, step{node: l.Body, parent: l, procedure: procedure})
}

func (v *verifier) bind(x *Var, procedure *Lambda) {
	claim(v, v.program.Vars, &v.vars, x.ID, x, func() { v.fail("variable %s is bound twice", x.Name) })
	v.checkWritten(x.Written, x.Pos, "variable", x.Name)
	if x.Cell && x.Kind != ValueVar {
		v.fail("%s variable %s cannot hold a cell", x.Kind, x.Name)
	}
	if v.fault == nil {
		v.bindings[x.ID].inScope, v.bindings[x.ID].procedure = true, procedure
	}
}

func (v *verifier) leave(l *Lambda) {
	if l.Cont != nil {
		v.bindings[l.Cont.ID].inScope = false
	}
	for _, param := range l.Params {
		v.bindings[param.ID].inScope = false
	}
}

// use checks a use of x, and returns its binding if the use is right.
func (v *verifier) use(x *Var, kind VarKind) *binding {
	switch {
	case !listed(v.program.Vars, x.ID, x) || !v.bindings[x.ID].inScope:
		v.fail("variable %s is not in scope", x.Name)
	case x.Kind != kind:
		v.fail("%s is a %s variable, where a %s variable is needed", x.Name, x.Kind, kind)
	case kind == JumpVar && v.bindings[x.ID].procedure != v.at.procedure:
		v.fail("the jump to %s leaves its procedure", x.Name)
	case kind == ContVar && v.bindings[x.ID].procedure != v.at.procedure && !v.at.procedure.Opaque:
		v.fail("%s is the continuation of an enclosing procedure, which only an opaque one may use", x.Name)
	default:
		return &v.bindings[x.ID]
	}
	return nil
}

func (v *verifier) checkCall(c *Call) {
	claim(v, v.program.Calls, &v.calls, c.ID, c, func() { v.fail("this call occurs twice") })
	v.checkWritten(c.Written, c.Pos, "this", "call")
	if v.checkParts(c); v.fault != nil {
		return
	}
	if c == v.at.parent.Body {
		v.checkShape(c)
	} else {
		v.checkTrivial(c)
	}
	v.push(c.Conts)
	v.push(c.Args)
}

func (v *verifier) push(exprs []Expr) {
	for i := len(exprs) - 1; i >= 0; i-- {
		switch exprs[i].(type) {
		case *Lambda, *Call:
			v.pending = append(v.pending, step{node: exprs[i], parent: v.at.parent, procedure: v.at.procedure})
		}
	}
}

func (v *verifier) checkValue(e Expr) {
	switch e := e.(type) {
	case *Var:
		v.use(e, ValueVar)
	case *Global:
		v.checkDeclared(e)
		if e.Assigned {
			v.fail("global %s is assigned, so it must be read by global-ref", e.Name)
		}
	case *Literal:
		v.checkLiteral(e)
	case *Lambda:
		if e.Kind != ProcLambda {
			v.fail("%s lambda %s is not a value", e.Kind, describe(e))
		}
	}
}

func (v *verifier) checkLiteral(root *Literal) {
	for pending := []*Literal{root}; len(pending) > 0; {
		l := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if problem := literalProblem(l); problem != "" {
			v.fail("%s", problem)
			return
		}
		if len(l.Items) > 0 && !v.literals[l] {
			v.literals[l] = true
			if pending = append(pending, l.Items...); l.Tail != nil {
				pending = append(pending, l.Tail)
			}
		}
	}
}

func literalProblem(l *Literal) string {
	switch {
	case l == nil:
		return "a literal is nil"
	case l.Kind > Vector:
		return "a literal is of no known kind"
	case l.Kind == Bool && l.Int != 0 && l.Int != 1:
		return "a boolean literal is neither 0 nor 1"
	case l.Kind == Char && (l.Int < 0 || l.Int > unicode.MaxRune):
		return "a character literal is not a code point"
	case l.Kind == Number && l.Text == "":
		return "a number literal has no text"
	case l.Kind == List && len(l.Items) == 0:
		return "a list literal has no items: the empty list is of kind Null"
	case l.Kind < List && len(l.Items) > 0, l.Kind != List && l.Tail != nil:
		return "a literal has parts that its kind does not"
	}
	return ""
}
