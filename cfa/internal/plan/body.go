package plan

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// planBody plans a call and all that follows it. It recurses only into the
// first branch of a test and into what comes before a join.
func (b *builder) planBody(call *cps.Call) {
	for call != nil {
		if b.block.size >= maxBlockSize {
			b.continueIn(b.emit(Jump), nil)
			b.block.Call = call
		}
		call = b.planCall(call)
	}
}

// continueIn makes a new block the target of in, and moves there.
func (b *builder) continueIn(in *Instr, lambda *cps.Lambda) {
	in.Target = b.newBlock(b.block.Proc, lambda)
	in.Target.Owner = in
	b.enter(in.Target)
}

// planCall plans one call, and returns the next in its path, if there is one.
func (b *builder) planCall(call *cps.Call) *cps.Call {
	next, _ := call.Conts[len(call.Conts)-1].(*cps.Lambda)
	switch call.Op {
	case cps.OpPrim, cps.OpGlobalRef:
		return b.planOperation(call, next)
	case cps.OpGlobalSet:
		b.planGlobalSet(call)
	case cps.OpLet:
		return b.planLet(call, next)
	case cps.OpLetrec1:
		b.emitCall(Note, call, nil, 0)
		return b.planLetrec(next.Params, next.Body)
	case cps.OpTest:
		b.planTest(call)
	case cps.OpJump:
		target, _ := call.Conts[0].(*cps.Var)
		b.jump(b.emitCall(Jump, call, b.planArgs(call.Args), 0), b.joins[target])
	case cps.OpReturn, cps.OpUnknownReturn:
		b.planReturn(call, next)
	default:
		b.planProcedureCall(call, next)
	}
	if next == nil {
		return nil
	}
	return next.Body
}

func (b *builder) planArgs(exprs []cps.Expr) []*variable {
	args := make([]*variable, len(exprs))
	for i, expr := range exprs {
		args[i] = b.planArg(expr)
	}
	return args
}

// planArg returns nil for a jump lambda.
func (b *builder) planArg(expr cps.Expr) *variable {
	switch expr := expr.(type) {
	case *cps.Var:
		return b.vars[expr.ID]
	case *cps.Global:
		return b.globals[expr.ID]
	case *cps.Literal:
		return b.literal(expr)
	case *cps.Call:
		_, result := b.planValue(expr)
		return result
	case *cps.Lambda:
		if expr.Kind == cps.ProcLambda {
			closure := b.declareClosure(expr)
			b.defineClosure(closure)
			return closure
		}
	}
	return nil
}

func (b *builder) declareClosure(lambda *cps.Lambda) *variable {
	closure := b.newVariable(b.newSlot(b.block, absdomain.Procedure))
	closure.callee = b.newProc(lambda, b.block.Proc)
	return closure
}

func (b *builder) defineClosure(closure *variable) {
	b.planProc(closure.callee)
	in := b.emitCall(Closure, nil, nil, 1)
	in.Target, in.Results[0] = closure.callee.Blocks[0], closure.root
}

// planOperation plans a primitive or a read of a global that has a continuation.
func (b *builder) planOperation(call *cps.Call, next *cps.Lambda) *cps.Call {
	in, first := b.planValue(call)
	for i, param := range next.Params {
		b.Vars[param.ID] = Place{Block: b.block, Fact: in.Fact + int32(len(in.Args)+i)}
		if i == 0 {
			b.vars[param.ID] = first
			continue
		}
		in.Results[i] = b.newSlot(b.block, absdomain.AllTypes)
		b.vars[param.ID] = b.newVariable(in.Results[i])
	}
	if call.Op != cps.OpPrim {
		return next.Body
	}
	if call.Prim.Effects&cps.RunsUnknown != 0 {
		b.noteWrites(allRegions)
		b.continueIn(b.emit(Unknown), nil)
		b.block.Call = next.Body
	}
	if call.Prim.Effects&cps.NeverReturns != 0 {
		return nil
	}
	return next.Body
}

// planValue plans a primitive or a read of a global, and returns its first result.
func (b *builder) planValue(call *cps.Call) (*Instr, *variable) {
	if call.Op == cps.OpGlobalRef {
		in := b.emitCall(GetGlobal, call, nil, 1)
		return in, b.load(in, globalLoad(call.Global), globalRegion(call.Global))
	}
	prim := b.lang.Primitive(call.Prim)
	if prim == nil || prim.Eval == nil {
		b.err = cps.Errorf(call.Pos, "the language gives the primitive %s no abstract meaning", call.Prim.Name)
		prim = &absdomain.Primitive{}
	}
	args := b.planArgs(call.Args)
	in := b.emitCall(Prim, call, args, max(call.Prim.Results, 1))
	in.Prim = prim
	for i, arg := range args {
		b.narrowOperand(in, i, arg, prim.Need(i), prim.Narrows)
	}
	b.noteWrites(regions(call.Prim.Writes))
	key := primLoad(call.Prim, args)
	if cell := cellOf(call, args); cell != nil && len(args) == 1 && key.prim != nil {
		key = cellLoad(cell)
	} else if cell != nil && len(args) == 2 && call.Prim.Writes != 0 {
		b.forward(cellLoad(cell), args[1])
	}
	result := b.load(in, key, regions(call.Prim.Reads))
	if key.prim != nil && len(args) > 0 {
		result.read = &read{prim, args}
	}
	if result.condition == nil {
		result.condition = primCondition(prim, args)
	}
	return in, result
}

func (b *builder) planGlobalSet(call *cps.Call) {
	args := b.planArgs(call.Args)
	b.emitCall(SetGlobal, call, args, 0)
	if call.Global.Assigned {
		b.noteWrites(globalRegion(call.Global))
		b.forward(globalLoad(call.Global), args[0])
	}
}

// bind makes each variable another name for its value.
func (b *builder) bind(call *cps.Call, vars []*cps.Var, values []*variable) {
	in := b.emitCall(Note, call, values, 0)
	for i, v := range vars {
		b.vars[v.ID] = values[i]
		b.Vars[v.ID] = Place{Block: b.block, Fact: in.Fact + int32(i)}
	}
}

func (b *builder) planLet(call *cps.Call, next *cps.Lambda) *cps.Call {
	b.bind(call, next.Params, b.planArgs(call.Args))
	var joins []*join
	for i, arg := range call.Args {
		if lambda, ok := arg.(*cps.Lambda); ok && lambda.Kind == cps.JumpLambda {
			joins = append(joins, b.declareJoin(next.Params[i], lambda))
		}
	}
	body, mark := next.Body, len(b.trail)
	for _, join := range joins {
		b.planBody(body)
		b.undo(mark)
		body = b.enterJoin(join)
	}
	return body
}

func (b *builder) planLetrec(vars []*cps.Var, letrec2 *cps.Call) *cps.Call {
	values := make([]*variable, len(vars))
	var loops []*join
	for i, arg := range letrec2.Args {
		if lambda, _ := arg.(*cps.Lambda); lambda.Kind == cps.JumpLambda {
			loops = append(loops, b.declareLoop(vars[i], lambda))
		} else {
			values[i] = b.declareClosure(lambda)
			b.vars[vars[i].ID] = values[i]
		}
	}
	for _, closure := range values {
		if closure != nil {
			b.defineClosure(closure)
		}
	}
	b.bind(letrec2, vars, values)
	outer, mark := b.position, len(b.trail)
	for _, loop := range loops {
		b.inLoop = true
		b.noteWrites(allRegions)
		b.enter(loop.block)
		b.planBody(loop.block.Lambda.Body)
		b.undo(mark)
	}
	b.position = outer
	body, _ := letrec2.Conts[0].(*cps.Lambda)
	return body.Body
}

// planTest plans the first branch, and moves to the start of the second.
func (b *builder) planTest(call *cps.Call) {
	args := b.planArgs(call.Args)
	in := b.emitCall(Test, call, args, 0)
	in.Narrowed = b.pointerSlab.take(2)
	_, isTemporary := call.Args[0].(*cps.Call)
	isTemporary = isTemporary && args[0].condition != nil
	branch := func(i int, outcome bool) {
		if !isTemporary {
			in.Narrowed[i] = b.narrow(args[0], b.branchTypes(args[0], outcome))
			if args[0].condition == nil {
				b.narrowContainers(args[0])
			}
		}
		b.assume(args[0].condition, outcome)
	}
	outer, mark := b.position, len(b.trail)
	branch(0, true)
	first, _ := call.Conts[0].(*cps.Lambda)
	b.planBody(first.Body)
	b.undo(mark)
	b.position, b.tail = outer, &in.Else
	branch(1, false)
}

// planContinuation sets where in returns to. It reports whether that is the
// continuation of the procedure that it is in.
func (b *builder) planContinuation(in *Instr, next *cps.Lambda) bool {
	if next != nil {
		b.continueIn(in, next)
		return false
	}
	k, _ := in.Call.Conts[0].(*cps.Var)
	if slot := b.vars[k.ID].root; slot != b.block.Proc.Cont {
		in.Cont = operandIn(b.block, slot)
		return false
	}
	return true
}

func (b *builder) planReturn(call *cps.Call, next *cps.Lambda) {
	args := b.planArgs(call.Args)
	if !b.planContinuation(b.emitCall(Return, call, args, 0), next) {
		return
	}
	if len(args) == 1 && !call.Spread {
		b.summariseReturn(args[0], args[0].condition)
	} else {
		b.summariseReturn(nil, nil)
	}
}

func (b *builder) planProcedureCall(call *cps.Call, next *cps.Lambda) {
	args := b.planArgs(call.Args)
	in := b.emitCall(Call, call, args, 0)
	in.Named = args[0].callee != nil || args[0].root.fixed.Source == Global
	callee := b.summaryOf(args[0].callee, call)
	b.noteWrites(callee.writes)
	known := callee.condition(args[1:])
	if b.planContinuation(in, next) && callee.returns {
		b.summariseReturn(nil, known)
	}
	if next == nil {
		return
	}
	hasOneValue := len(next.Params) == 1 && next.Surplus == cps.RejectSurplus
	if search := b.libraryCondition(call, args); search != nil && hasOneValue {
		result := b.vars[next.Params[0].ID]
		result.condition = search
		b.decide(result)
		return
	}
	if known == nil {
		return
	}
	for i, arg := range known.args {
		b.filter(arg, known.types[i][0]|known.types[i][1])
	}
	if hasOneValue {
		b.vars[next.Params[0].ID].condition = known
	}
}
