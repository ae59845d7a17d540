package emit

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
)

// A builder makes the tree of one program.
type builder struct {
	program *cps.Program
	target  *target
	census  *census
	names   *hostNames
	pool    *literalPool
	records recordTypes

	vars    []variable // by id
	globals []variable // by id
	// cont is the continuation of the procedure being built.
	cont *cps.Var
	// pending holds the statements of the blocks being built. Those of the
	// innermost start at base.
	pending []statement
	base    int
	// headroom holds the free space before the first statement of a long block.
	headroom map[*statement][]statement
	// fixnums holds the variables that the code so far shows to be fixnums.
	fixnums []*variable
	// frame is that of the procedure being built.
	frame    *frame
	lines    lineTable
	conducts map[*cps.Lambda]*conduct
	// passesFallible says that a computed operator may be a built-in procedure that can fail.
	passesFallible bool
	// clock counts references. stretch changes at each call and block.
	clock, stretch int32

	void       cps.Literal // the zero literal is Unspecified
	nodeCount  int
	noScopes   scopes
	spareNodes []node
	spareArgs  []*node
	err        error
}

func newBuilder(p *cps.Program, t *target) *builder {
	c := takeCensus(p)
	b := &builder{
		program: p, target: t, census: c,
		names:    newHostNames(t, c.traits),
		vars:     make([]variable, len(p.Vars)),
		globals:  make([]variable, len(p.Globals)),
		headroom: map[*statement][]statement{},
		frame:    &frame{},
		lines:    newLineTable(p),
		conducts: map[*cps.Lambda]*conduct{},
	}
	b.passesFallible = b.anyFallible(c.passed)
	b.pool = &literalPool{builder: b, entries: map[*cps.Literal]*pooled{}}
	for i, v := range p.Vars {
		b.vars[i] = variable{name: v.Name, written: v.Written, uses: c.vars[i].all}
	}
	for i, g := range p.Globals {
		b.globals[i] = variable{name: g.Name, written: g.Written, global: true, assigned: g.Assigned || g.Init == nil}
		if !g.Written && !g.External {
			b.globals[i].name = qualified.Bare(g.Name)
		}
	}
	return b
}

func (b *builder) fail(pos cps.Pos, format string, args ...any) {
	if b.err == nil {
		b.err = cps.Errorf(pos, format, args...)
	}
}

// chunk is how many nodes or operands are allocated at once.
const chunk = 64

// newNode returns a node that has the effects of its args.
func (b *builder) newNode(k kind, args ...*node) *node {
	if len(b.spareNodes) == 0 {
		b.spareNodes = make([]node, chunk)
	}
	b.nodeCount++
	n := &b.spareNodes[0]
	b.spareNodes = b.spareNodes[1:]
	if len(b.spareArgs) < len(args) {
		b.spareArgs = make([]*node, max(len(args), 2*chunk))
	}
	n.kind, n.scopes, n.args = k, &b.noScopes, b.spareArgs[:len(args):len(args)]
	b.spareArgs = b.spareArgs[len(args):]
	for i, arg := range args {
		n.args[i] = arg
		n.effect.add(arg.effect)
	}
	return n
}

func (b *builder) constant(l *cps.Literal) *node {
	n := b.newNode(constant)
	n.literal = l
	return n
}

func (b *builder) voidValue() *node { return b.constant(&b.void) }

func (b *builder) truth(truth bool) *node {
	l := &cps.Literal{Kind: cps.Bool}
	if truth {
		l.Int = 1
	}
	return b.constant(l)
}

func (b *builder) symbol(name string) *node {
	return b.constant(&cps.Literal{Kind: cps.Symbol, Text: name})
}

// use counts a use of v, and returns the variable that stands for it.
func (b *builder) use(v *variable) *variable {
	for v.copyOf != nil {
		v = v.copyOf
	}
	b.clock++
	v.seen++
	v.lastUse = b.clock
	return v
}

func (b *builder) reference(v *variable) *node {
	if v = b.use(v); v.void {
		return b.voidValue()
	}
	n := b.newNode(reference)
	n.variable = v
	if v.assigned {
		n.effect.reads = variables
	}
	return n
}

func (b *builder) assign(v *variable, value *node) *node {
	n := b.newNode(assignment, value)
	n.variable, n.void = b.use(v), true
	n.effect.writes |= variables
	return n
}

// apply applies a global that is a constant.
func (b *builder) apply(operator *variable, operands ...*node) *node {
	if operator.asOperator == nil {
		operator.asOperator = b.reference(operator)
	}
	var room [8]*node
	return b.newNode(application, append(append(room[:0], operator.asOperator), operands...)...)
}

// applyHost applies a procedure of the target or of the support code.
func (b *builder) applyHost(name string, operands ...*node) *node {
	return b.apply(b.names.procedure(name, len(operands)), operands...)
}

func (b *builder) expr(e cps.Expr) *node {
	switch e := e.(type) {
	case *cps.Var:
		return b.reference(&b.vars[e.ID])
	case *cps.Global:
		return b.globalValue(e, nil)
	case *cps.Literal:
		return b.pool.value(e)
	case *cps.Lambda:
		return b.procedure(e)
	default:
		call := e.(*cps.Call)
		if call.Op == cps.OpGlobalRef {
			return b.globalValue(call.Global, call)
		}
		return b.primitive(call)
	}
}

func (b *builder) exprs(room []*node, es []cps.Expr) []*node {
	for _, e := range es {
		room = append(room, b.expr(e))
	}
	return room
}

func (b *builder) variables(vars []*cps.Var) []*variable {
	result := make([]*variable, len(vars))
	for i, v := range vars {
		result[i] = &b.vars[v.ID]
	}
	return result
}

func (b *builder) formals(l *cps.Lambda) formals {
	f := formals{params: b.variables(l.Params), rest: l.Surplus != cps.RejectSurplus}
	if l.Surplus == cps.IgnoreSurplus && len(f.params) > 0 {
		f.params = append(f.params, &variable{name: "ignored"})
	}
	return f
}

func (b *builder) procedure(l *cps.Lambda) *node {
	n := b.newNode(procedure)
	n.scopes = &scopes{}
	outer, stretch := b.cont, b.stretch
	for ; l != nil; l = l.Next {
		b.cont = l.Cont
		f := b.formals(l)
		caller, around := b.enter(l), b.openBlock(f.params)
		body := b.closeBlock(around, b.spine(l.Body))
		n.clauses = append(n.clauses, clause{formals: f, body: b.leave(caller, body)})
	}
	b.cont, b.stretch = outer, stretch
	return n
}

// spine adds to the current block the statements for call and for the calls that
// follow it in a straight line, and returns the block's result.
func (b *builder) spine(call *cps.Call) *node {
	for {
		result, next := b.step(call)
		if result != nil {
			return result
		}
		call = next
	}
}

// step builds one call. It returns the block's result or else the next call.
func (b *builder) step(call *cps.Call) (result *node, next *cps.Call) {
	switch call.Op {
	case cps.OpUnknownTailCall, cps.OpTailCall:
		b.checkContinuation(call)
		return b.foldCall(b.procedureCall(call)), nil
	case cps.OpUnknownReturn:
		b.checkContinuation(call)
		return b.returned(call), nil
	case cps.OpJump:
		return b.jumpTo(&b.vars[call.Conts[0].(*cps.Var).ID], b.exprs(nil, call.Args)...), nil
	case cps.OpTest:
		test := b.expr(call.Args[0])
		return b.newNode(conditional, test, b.block(bodyOf(call, 0)), b.block(bodyOf(call, 1))), nil
	case cps.OpLet:
		return b.let(call)
	case cps.OpLetrec1:
		return b.letrec(call)
	}
	k := call.Conts[0].(*cps.Lambda)
	if b.bindsAssignable(call, k) {
		return nil, k.Body
	}
	value := b.valueOf(call)
	if value.never {
		return value, nil
	}
	if s := b.deliver(b.formals(k), value); s != nil && mayMiscount(call, k) && b.program.Module == "" {
		s.miscount = b.placeValue(b.placeOf(call))
	}
	return nil, k.Body
}

// mayMiscount reports whether k may reject the number of values that call gives it.
func mayMiscount(call *cps.Call, k *cps.Lambda) bool {
	return call.Proven&cps.CheckValues == 0 && (k.Required() > 0 || k.Surplus == cps.RejectSurplus)
}

func bodyOf(call *cps.Call, cont int) *cps.Call { return call.Conts[cont].(*cps.Lambda).Body }

func (b *builder) checkContinuation(call *cps.Call) {
	if call.Conts[0] != cps.Expr(b.cont) {
		b.fail(call.Pos, "a procedure that uses the continuation of another cannot be written in direct style")
	}
}

// valueOf returns what a call passes to its one C lambda.
func (b *builder) valueOf(call *cps.Call) *node {
	switch call.Op {
	case cps.OpPrim:
		return b.primitive(call)
	case cps.OpGlobalRef:
		return b.globalValue(call.Global, call)
	case cps.OpGlobalSet:
		return b.setGlobal(call, b.expr(call.Args[0]))
	case cps.OpReturn:
		return b.oneValue(call, b.returned(call))
	}
	return b.oneValue(call, b.foldCall(b.procedureCall(call)))
}

func (b *builder) procedureCall(call *cps.Call) *node {
	var room [8]*node
	args := room[:0]
	g, _ := call.Args[0].(*cps.Global)
	native := g != nil && g.Native && !g.External
	switch callee := b.census.calleeOf(call); {
	case call.Spread:
		args = b.exprs(append(args, b.reference(b.names.procedure("apply", len(call.Args)))), call.Args)
	case native && accepts(g, len(call.Args)-1):
		operator := b.names.quick(g.Name, len(call.Args)-1, false)
		if operator == nil {
			operator = b.names.procedure(g.Name, len(call.Args)-1)
		}
		args = b.exprs(append(args, b.reference(operator)), call.Args[1:])
	case callee != nil && !takes(callee, len(call.Args)-1):
		args = b.exprs(append(args, b.reference(b.names.value("%miscall"))), call.Args)
	default:
		args = b.exprs(args, call.Args)
	}
	n := b.newNode(application, args...)
	n.effect.add(b.anyEffect())
	n.many = true
	b.placeCall(n, call)
	if native && library.FactsOf(g.Name).NeverReturns {
		n.never, n.many = true, false
	}
	b.newStretch()
	return n
}

// accepts reports whether a native procedure takes this many arguments.
func accepts(native *cps.Global, count int) bool {
	l, _ := native.Init.(*cps.Lambda)
	return takes(l, count)
}

// takes reports whether some clause of l takes this many arguments.
func takes(l *cps.Lambda, count int) bool {
	for l != nil && !l.Accepts(count) {
		l = l.Next
	}
	return l != nil
}

func (b *builder) anyEffect() effect {
	reentrant := b.census.traits&(traits.CapturesContinuations|traits.RunsUnknownCode) != 0
	return effect{reads: everything, writes: everything, stops: true, allocates: true, captures: reentrant}
}

// returned gives the expression for what a return passes.
func (b *builder) returned(call *cps.Call) *node {
	values := b.exprs(nil, call.Args)
	if !call.Spread {
		return b.values(values)
	}
	n := b.applyHost("apply", append([]*node{b.reference(b.names.value("values"))}, values...)...)
	n.effect.stops, n.many = true, true
	b.mayFail(n, call)
	return n
}

func (b *builder) values(values []*node) *node {
	if len(values) == 1 {
		return values[0]
	}
	n := b.applyHost("values", values...)
	n.many = true
	return n
}

// oneValue makes sure that n, which call passes to a continuation of one
// parameter, gives one value. No target can be trusted to check that.
func (b *builder) oneValue(call *cps.Call, n *node) *node {
	k := call.Conts[0].(*cps.Lambda)
	if !n.many || k.Surplus != cps.RejectSurplus || len(k.Params) != 1 {
		return n
	}
	n.many = false
	// Only unchecked code needs guarding against what unknown code returns.
	exposed := b.census.traits&traits.RunsUnknownCode != 0 && b.target.uncheckedPrefix != ""
	if call.Proven&cps.CheckValues != 0 || b.census.traits&traits.PassesManyValues == 0 && !exposed {
		return n
	}
	n = b.applyHost("%one-value", b.placeValue(b.placeOf(call)), n)
	n.effect.stops = true
	return n
}

func (b *builder) let(call *cps.Call) (result *node, next *cps.Call) {
	k := call.Conts[0].(*cps.Lambda)
	var joins []joinPoint
	for i, arg := range call.Args {
		v := &b.vars[k.Params[i].ID]
		switch arg := arg.(type) {
		case *cps.Lambda:
			if arg.Kind == cps.JumpLambda {
				joins = append(joins, joinPoint{label: v, params: b.variables(arg.Params), source: arg.Body})
				continue
			}
		case *cps.Call:
			if b.makesAssignable(arg, k.Params[i]) {
				continue
			}
		}
		b.bind(v, b.expr(arg))
	}
	if len(joins) == 0 {
		return nil, k.Body
	}
	region := b.block(k.Body)
	for _, j := range joins[1:] {
		region = b.place(j, region)
	}
	// The usual join point is the rest of this block, however long that is.
	j := joins[0]
	if region.tally(j.label); region.hits > 0 && region.others == 0 {
		b.deliverJumps(j, region)
		return nil, j.source
	}
	return b.place(j, region), nil
}

func (b *builder) letrec(declaration *cps.Call) (result *node, next *cps.Call) {
	declared := declaration.Conts[0].(*cps.Lambda)
	definition := declared.Body
	procedures := statement{kind: recursive}
	var joins []joinPoint
	for i, arg := range definition.Args {
		v, l := &b.vars[declared.Params[i].ID], arg.(*cps.Lambda)
		if l.Kind == cps.JumpLambda {
			joins = append(joins, joinPoint{label: v, params: b.variables(l.Params), source: l.Body})
			continue
		}
		procedures.params = append(procedures.params, v)
		procedures.procedures = append(procedures.procedures, b.procedure(l))
	}
	if len(procedures.params) > 0 {
		for _, v := range procedures.params {
			v.usesInside = v.seen
		}
		b.push(procedures)
	}
	if len(joins) == 0 {
		return nil, bodyOf(definition, 0)
	}
	return b.placeLoops(joins, b.block(bodyOf(definition, 0))), nil
}
