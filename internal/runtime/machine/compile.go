package machine

import (
	"github.com/schemeflow/schemeflow/cps"
)

// A compiler translates one closed procedure and those inside it.
type compiler struct {
	m         *Machine
	variables map[*cps.Var]*variable
	err       error
}

// A variable that is in a frame is also a link in the list of the slots in use.
type variable struct {
	// uses counts the references that have yet to be compiled.
	uses  int
	owner *procedureCompiler
	slot  int
	below *variable
	// target is what a jump variable stands for.
	target *block
}

// depth returns the number of slots that v and the variables below it take.
func (v *variable) depth() int {
	if v == nil {
		return 0
	}
	return v.slot + 1
}

// A procedureCompiler translates the clauses of one procedure.
type procedureCompiler struct {
	*compiler
	parent          *procedureCompiler
	code            *procedure
	clause          *clause
	freeIndex       map[*cps.Var]int
	library, opaque bool
	pending         []task
}

// A task is a block whose body has yet to be compiled.
type task struct {
	block *block
	scope scope
}

// A scope is the slots in use. Those under floor stay in use whatever has been
// compiled, because a jump back may read them again.
type scope struct {
	top   *variable
	floor int
}

func (m *Machine) compile(lambda *cps.Lambda) (*Closure, error) {
	c := &compiler{m: m, variables: map[*cps.Var]*variable{}}
	cps.Walk(lambda, c.countUses)
	code := c.procedure(lambda, nil)
	return code.closed, c.err
}

func (c *compiler) countUses(e cps.Expr) bool {
	if call, ok := e.(*cps.Call); ok {
		for _, arg := range call.Args {
			if v, ok := arg.(*cps.Var); ok {
				c.variable(v).uses++
			}
		}
	}
	return true
}

func (c *compiler) variable(v *cps.Var) *variable {
	info := c.variables[v]
	if info == nil {
		info = &variable{}
		c.variables[v] = info
	}
	return info
}

func (c *compiler) reject(pos cps.Pos, format string, args ...any) {
	if c.err == nil {
		c.err = cps.Errorf(pos, "cannot run this program: "+format, args...)
	}
}

func (c *compiler) procedure(lambda *cps.Lambda, parent *procedureCompiler) *procedure {
	p := &procedureCompiler{compiler: c, parent: parent, code: &procedure{}, library: lambda.Library, opaque: lambda.Opaque}
	for p.clause = &p.code.first; ; p.clause = p.clause.next {
		if lambda.Cont != nil {
			c.variable(lambda.Cont).owner = p
		}
		p.schedule(&p.clause.block, lambda, scope{})
		p.compilePending()
		p.addSearch(p.clause)
		if lambda = lambda.Next; lambda == nil {
			break
		}
		p.clause.next = &clause{}
	}
	if len(p.code.free) == 0 {
		p.code.closed = &Closure{code: p.code}
	}
	return p.code
}

// compilePending takes the newest task first, so that a jump lambda, which is
// scheduled before the code in its scope, keeps its variables in use until that
// code is compiled.
func (p *procedureCompiler) compilePending() {
	var compiled []*node
	for len(p.pending) > 0 && p.err == nil {
		next := p.pending[len(p.pending)-1]
		p.pending = p.pending[:len(p.pending)-1]
		next.block.body = p.call(next.block.lambda.Body, next.scope)
		compiled = append(compiled, next.block.body)
	}
	if p.err == nil && !p.m.isWatched() {
		for _, n := range compiled {
			n.chooseShortcut()
		}
	}
}

// schedule gives the parameters of a lambda their slots, and queues its body.
func (p *procedureCompiler) schedule(b *block, lambda *cps.Lambda, s scope) *block {
	p.pending = append(p.pending, task{b, p.bind(b, lambda, s)})
	return b
}

func (p *procedureCompiler) bind(b *block, lambda *cps.Lambda, s scope) scope {
	*b = block{lambda: lambda, slot: s.top.depth(), exactly: len(lambda.Params)}
	if lambda.Surplus != cps.RejectSurplus {
		b.exactly = -1
	}
	for _, param := range lambda.Params {
		v := p.variable(param)
		v.owner, v.slot, v.below = p, s.top.depth(), s.top
		s.top = v
	}
	p.reserve(s.top.depth())
	return s
}

func (p *procedureCompiler) reserve(slots int) { p.clause.frameSize = max(p.clause.frameSize, slots) }

// withoutDead frees the topmost slots that nothing will read again, so that the
// frame of a long body stays small.
func (s scope) withoutDead() scope {
	for s.top.depth() > s.floor && s.top.uses == 0 {
		s.top = s.top.below
	}
	return s
}

func (p *procedureCompiler) call(call *cps.Call, s scope) *node {
	if call.Op == cps.OpLetrec1 {
		return p.letrec(call, s)
	}
	n := p.node(call, max(s.top.depth(), p.jumpSlot(call)))
	if len(call.Conts) == 0 || call.Op == cps.OpTest && (len(call.Conts) != 2 || len(call.Args) != 1) {
		p.reject(call.Pos, "a call is malformed")
		return n
	}
	s = s.withoutDead()
	switch k := call.Conts[0].(type) {
	case *cps.Lambda:
		if call.Op == cps.OpLet {
			p.scheduleJumps(k.Params, call.Args, s)
		}
		if otherwise, ok := call.Conts[len(call.Conts)-1].(*cps.Lambda); ok && call.Op == cps.OpTest {
			n.otherwise = p.schedule(&block{}, otherwise, s)
		}
		n.then = p.schedule(&block{}, k, s)
	case *cps.Var:
		switch v := p.variable(k); {
		case call.Op == cps.OpJump && (v.target == nil || v.owner != p):
			p.reject(call.Pos, "the jump to %s is out of scope", k.Name)
		case call.Op == cps.OpJump:
			n.then = v.target
		case v.owner != p:
			outer := p.reference(k)
			n.outer = &outer
		}
	}
	return n
}

// jumpSlot returns where the parameters of a jump's target lie, or 0. Operands
// that are gathered no lower can be moved there one by one.
func (p *procedureCompiler) jumpSlot(call *cps.Call) int {
	if call.Op == cps.OpJump && len(call.Conts) > 0 {
		if k, ok := call.Conts[0].(*cps.Var); ok && p.variable(k).target != nil {
			return p.variable(k).target.slot
		}
	}
	return 0
}

func (p *procedureCompiler) scheduleJumps(params []*cps.Var, args []cps.Expr, s scope) {
	s.floor = s.top.depth()
	for i, arg := range args[:min(len(args), len(params))] {
		if jump, ok := arg.(*cps.Lambda); ok && jump.Kind == cps.JumpLambda {
			p.variable(params[i]).target = p.schedule(&block{}, jump, s)
		}
	}
}

// letrec compiles both calls. The first node leads to the second, which binds.
func (p *procedureCompiler) letrec(call *cps.Call, s scope) *node {
	declare := p.node(call, s.top.depth())
	declared := onlyLambda(call.Conts)
	if declared == nil || onlyLambda(declared.Body.Conts) == nil || len(declared.Body.Args) != len(declared.Params) {
		p.reject(call.Pos, "a letrec is malformed")
		return declare
	}
	declare.then = &block{}
	s = p.bind(declare.then, declared, s)
	define := p.node(declared.Body, s.top.depth())
	declare.then.body = define
	p.scheduleJumps(declared.Params, declared.Body.Args, s)
	define.then = p.schedule(&block{}, onlyLambda(declared.Body.Conts), s)
	return declare
}

func onlyLambda(conts []cps.Expr) *cps.Lambda {
	if len(conts) != 1 {
		return nil
	}
	lambda, _ := conts[0].(*cps.Lambda)
	return lambda
}

// node compiles all of a call but its continuations.
func (p *procedureCompiler) node(call *cps.Call, top int) *node {
	n := &node{op: call.Op, top: top, owner: p.clause, args: make([]operand, len(call.Args))}
	n.site = site{call: call, user: call.Pos.IsValid() && (call.Written || !p.library)}
	if p.m.options.Count && !p.opaque && checksMade(call) != 0 {
		p.m.sites = append(p.m.sites, &n.site)
	}
	p.reserve(top + max(len(call.Args), 1))
	for i, arg := range call.Args {
		n.args[i] = p.operand(arg, top+i)
	}
	switch call.Op {
	case cps.OpPrim:
		p.primitive(n)
	case cps.OpGlobalRef, cps.OpGlobalSet:
		n.global = p.m.global(call.Global)
	}
	return n
}

func (p *procedureCompiler) primitive(n *node) {
	prim := n.call.Prim
	meaning := p.m.language.Primitive(prim)
	switch {
	case meaning.Run == nil:
		p.reject(n.call.Pos, "the primitive %s has no meaning on the machine", prim.Name)
	case !prim.Accepts(len(n.args)):
		p.reject(n.call.Pos, "the primitive %s does not take %s", prim.Name, plural(len(n.args), "operand"))
	}
	n.run = meaning.Run
	if !p.m.isWatched() && meaning.Intrinsic.takes(len(n.args)) {
		n.intrinsic = meaning.Intrinsic
	}
	for i := range n.args {
		if needs := meaning.Needs; len(needs) > 0 {
			n.args[i].need = needs[min(i, len(needs)-1)]
		}
	}
}

func (p *procedureCompiler) operand(e cps.Expr, top int) operand {
	switch e := e.(type) {
	case *cps.Var:
		p.variable(e).uses--
		return p.reference(e)
	case *cps.Global:
		read := &node{site: site{call: &cps.Call{Op: cps.OpGlobalRef, Global: e}}, global: p.m.global(e)}
		return operand{kind: globalValue, node: read}
	case *cps.Literal:
		value, err := p.m.literals.Of(e)
		if err != nil {
			p.reject(p.clause.lambda.Pos, "%v", err)
		}
		return operand{kind: constant, value: value}
	case *cps.Lambda:
		if e.Kind == cps.ProcLambda {
			return operand{kind: closure, code: p.procedure(e, p)}
		}
	case *cps.Call:
		if e.Op != cps.OpPrim && e.Op != cps.OpGlobalRef {
			p.reject(e.Pos, "this call cannot stand as an argument")
		}
		return operand{kind: trivial, node: p.node(e, top)}
	}
	return operand{kind: constant} // a jump lambda has no value
}

// reference reads v, capturing it in each procedure from its binder to this one.
func (p *procedureCompiler) reference(v *cps.Var) operand {
	if info := p.variable(v); info.owner == p {
		if v.Kind == cps.ContVar {
			return operand{kind: continuation}
		}
		return operand{kind: local, index: info.slot}
	}
	if p.parent == nil {
		p.reject(v.Pos, "the variable %s is out of scope", v.Name)
		return operand{kind: constant}
	}
	index, captured := p.freeIndex[v]
	if !captured {
		if p.freeIndex == nil {
			p.freeIndex = map[*cps.Var]int{}
		}
		index = len(p.code.free)
		p.freeIndex[v] = index
		p.code.free = append(p.code.free, v)
		p.code.captures = append(p.code.captures, p.parent.reference(v))
	}
	return operand{kind: free, index: index}
}
