package plan

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/inside"
)

const (
	// maxBlockSize keeps a change to one value from repeating a long body.
	maxBlockSize = 48
	// maxDemandDepth bounds the chain of callees that are planned ahead of
	// their callers for the sake of their summaries.
	maxDemandDepth = 200
)

// A builder makes a Plan in one walk over each procedure, in the order of evaluation.
type builder struct {
	*Plan
	program *cps.Program
	lang    absdomain.Language
	store   *absdomain.Store
	driver  absdomain.Driver
	err     error

	position
	// demandDepth counts the outermost procedures whose planning is under way.
	demandDepth int
	trail       []rebinding
	vars        []*variable
	globals     []*variable
	joins       map[*cps.Var]*join
	literals    literals
	loads       loads

	instrSlab    slab[Instr]
	slotSlab     slab[Slot]
	originSlab   slab[slotOrigin]
	variableSlab slab[variable]
	blockSlab    slab[Block]
	operandSlab  slab[Operand]
	pointerSlab  slab[*Slot]
}

// position is where the next instruction goes.
type position struct {
	unit   *Proc // the outermost procedure around it
	block  *Block
	tail   **Instr
	inLoop bool
	writes writeTimes
}

// Build compiles a verified, numbered program, and gives its globals their
// first values.
func Build(program *cps.Program, lang absdomain.Language, store *absdomain.Store) (*Plan, error) {
	b := &builder{
		Plan: &Plan{
			Procs:  make([]*Proc, len(program.Lambdas)),
			Instrs: make([]*Instr, len(program.Calls)),
			Vars:   make([]Place, len(program.Vars)),
			Unread: map[int32]absdomain.Value{},
		},
		program: program, lang: lang, store: store, driver: absdomain.Drive(store, inside.Module{}),
		vars:     make([]*variable, len(program.Vars)),
		globals:  make([]*variable, len(program.Globals)),
		joins:    map[*cps.Var]*join{},
		literals: newLiterals(),
		loads:    newLoads(program),
	}
	b.Globals = b.driver.Reserve(len(program.Globals))
	unread := unreadFirstValues(program)
	for _, global := range program.Globals {
		b.declareGlobal(global, unread != nil && unread[global.ID])
	}
	b.Main = b.newProc(program.Main, nil)
	b.closedValue(b.Main)
	for i := 0; i < len(b.Closed); i++ {
		b.planUnit(b.Closed[i])
	}
	b.dropOrigins()
	return b.Plan, b.err
}

func (b *builder) declareGlobal(global *cps.Global, isUnread bool) {
	var first absdomain.Value
	var callee *Proc
	switch init := global.Init.(type) {
	case *cps.Lambda:
		callee = b.newProc(init, nil)
		if library, ok := b.lang.(Library); ok && init.Library {
			callee.Shared = library.IsShared(init)
		}
		first = b.closedValue(callee)
	case *cps.Literal:
		first = b.Constants[b.literal(init).root.fixed.Index]
	}
	address := b.Globals + absdomain.Address(global.ID)
	if isUnread {
		b.Unread[global.ID] = first
	} else {
		b.driver.Add(address, first, absdomain.Value{})
	}
	switch {
	case global.External && global.Init == nil, global.Exposed && global.Assigned:
		b.driver.Expose(address)
	case global.Exposed:
		b.store.Escape(first)
	}
	if global.Init == nil || global.Assigned {
		b.globals[global.ID] = b.fixedVariable(Operand{Global, global.ID}, absdomain.AllTypes)
		return
	}
	b.globals[global.ID] = b.constant(first)
	b.globals[global.ID].callee = callee
}

func (b *builder) closedValue(proc *Proc) absdomain.Value {
	b.Closed = append(b.Closed, proc)
	return b.driver.NewCode(absdomain.Procedure, uint32(len(b.Closed)-1))
}

func (b *builder) newProc(lambda *cps.Lambda, parent *Proc) *Proc {
	var head *Proc
	for link := &head; lambda != nil; lambda, link = lambda.Next, &(*link).Next {
		*link = &Proc{Lambda: lambda, Parent: parent, lastLambda: lambda.ID}
		(*link).Head = head
		b.Procs[lambda.ID] = *link
	}
	return head
}

// planUnit plans an outermost procedure, unless that has begun already.
func (b *builder) planUnit(proc *Proc) {
	if proc.Blocks != nil || proc.Parent != nil || b.demandDepth >= maxDemandDepth {
		return
	}
	outer := b.unit
	b.unit = proc
	b.demandDepth++
	b.planProc(proc)
	b.demandDepth--
	b.unit = outer
}

func (b *builder) planProc(proc *Proc) {
	outer, mark := b.position, len(b.trail)
	for clause := proc; clause != nil; clause = clause.Next {
		b.inLoop = false
		b.enter(b.newBlock(clause, clause.Lambda))
		clause.Cont = b.newSlot(b.block, absdomain.Control)
		clause.Cont.Register = -1
		b.vars[clause.Lambda.Cont.ID] = b.newVariable(clause.Cont)
		b.planBody(clause.Lambda.Body)
		b.finishSummary(clause)
		b.Size.add(clause)
		b.undo(mark)
		if parent := clause.Parent; parent != nil {
			parent.lastLambda = max(parent.lastLambda, clause.lastLambda)
		}
	}
	proc.importOf = nil
	b.position = outer
}

// newBlock makes the block of a lambda, which may be nil, with its parameters.
func (b *builder) newBlock(proc *Proc, lambda *cps.Lambda) *Block {
	block := b.blockSlab.one()
	*block = Block{Proc: proc, Index: int32(len(proc.Blocks)), Lambda: lambda, InLoop: b.inLoop}
	proc.Blocks = append(proc.Blocks, block)
	if lambda == nil {
		return block
	}
	block.Params = b.pointerSlab.take(len(lambda.Params))
	for i, param := range lambda.Params {
		block.Params[i] = b.newSlot(block, absdomain.AllTypes)
		makeParam(block.Params[i])
		b.Vars[param.ID] = Place{Block: block, Param: block.Params[i]}
	}
	return block
}

// enter moves to the start of a block, and brings its parameters into scope.
func (b *builder) enter(block *Block) {
	b.block, b.tail = block, &block.First
	if block.Lambda != nil {
		block.Call = block.Lambda.Body
		for i, param := range block.Lambda.Params {
			b.vars[param.ID] = b.newVariable(block.Params[i])
		}
	}
}

// emit appends an instruction that records nothing.
func (b *builder) emit(op Op, args ...*variable) *Instr {
	in := b.instrSlab.one()
	in.Op, in.Block, in.Index = op, b.block, -1
	in.Args = b.operandSlab.take(len(args))
	for i, arg := range args {
		if arg != nil {
			in.Args[i] = operandIn(b.block, b.current(arg))
		}
	}
	*b.tail, b.tail = in, &in.Next
	b.block.size++
	return in
}

// emitCall appends the instruction for a call, with room to record its operands
// and results.
func (b *builder) emitCall(op Op, call *cps.Call, args []*variable, results int) *Instr {
	in, proc := b.emit(op, args...), b.block.Proc
	in.Call, in.Index, in.Fact = call, proc.Instrs, proc.Facts
	proc.Instrs++
	proc.Facts += int32(len(args) + results)
	in.Results = b.pointerSlab.take(results)
	if call != nil {
		b.Instrs[call.ID] = in
	}
	return in
}

// A slab hands out zeroed memory from a few large allocations.
type slab[T any] struct {
	chunks [][]T
	free   []T
	size   int
}

func (s *slab[T]) take(n int) []T {
	if n > len(s.free) {
		s.size = min(s.size+s.size/2+16, 1024)
		s.free = make([]T, max(n, s.size))
		s.chunks = append(s.chunks, s.free)
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

func (s *slab[T]) one() *T { return &s.take(1)[0] }
