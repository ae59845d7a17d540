package cps

import "slices"

// A Builder makes a program one call at a time, in the order in which the calls
// run, and supplies the continuations. It keeps the first mistake, which Program
// returns, so a compiler need not test each step.
//
// Whatever is given a valid position is Written there, and appears in reports.
// Arguments are variables, globals, literals, procedures and trivial calls.
type Builder struct {
	program *Program
	main    *Block
	blocks  []*Block
	err     *Error
}

// A Block is a run of calls that is still being written. It must be ended once,
// by Return, TailCall, Jump or Test.
type Block struct {
	builder   *Builder
	procedure *Lambda
	last      *Lambda // whose body is the next call
	pos       Pos     // of the latest step, for errors
}

// NewBuilder starts a program in the named language.
func NewBuilder(language string) *Builder {
	b := &Builder{program: &Program{Language: language}}
	b.program.Main, b.main = b.Procedure(Pos{}, "main")
	return b
}

func (b *Builder) fail(pos Pos, format string, args ...any) {
	if b.err == nil {
		b.err = Errorf(pos, format, args...)
	}
}

func (b *Builder) block(pos Pos, procedure, start *Lambda) *Block {
	k := &Block{builder: b, procedure: procedure, last: start, pos: pos}
	b.blocks = append(b.blocks, k)
	return k
}

// Main returns the first block of the main procedure.
func (b *Builder) Main() *Block { return b.main }

// Var makes a variable, to be bound once: as a parameter, or by Let or Letrec.
func (b *Builder) Var(pos Pos, name string) *Var {
	return &Var{Name: name, Pos: pos, Written: pos.IsValid()}
}

// Global declares a global. Give it a value through its Init field or by Set.
func (b *Builder) Global(pos Pos, name string) *Global {
	g := &Global{Name: name, Pos: pos, Written: pos.IsValid()}
	b.program.Globals = append(b.program.Globals, g)
	return g
}

// Procedure makes a procedure and returns it with its first block. It may be
// used once, as an argument or an Init, and sees the variables in scope there.
func (b *Builder) Procedure(pos Pos, name string, params ...*Var) (*Lambda, *Block) {
	l := &Lambda{
		Kind: ProcLambda, Name: name, Pos: pos, Written: pos.IsValid(),
		Cont: &Var{Kind: ContVar, Name: "k"}, Params: slices.Clone(params),
	}
	return l, b.block(pos, l, l)
}

// Program returns the numbered, verified program, or the first mistake as an
// [*Error].
func (b *Builder) Program() (*Program, error) {
	for _, k := range b.blocks {
		if k.last.Body == nil {
			b.fail(k.pos, "a block of procedure %s is not ended by Return, TailCall, Jump or Test", k.procedure.Name)
		}
	}
	if b.err == nil {
		b.checkTree()
	}
	if b.err == nil {
		b.program.Number()
		b.checkGlobals()
	}
	if b.err != nil {
		return nil, b.err
	}
	if err := Verify(b.program); err != nil {
		return nil, err
	}
	return b.program, nil
}

// checkTree finds the mistakes that Number could not get past.
func (b *Builder) checkTree() {
	seen := map[Expr]bool{}
	visit := func(node Expr) bool {
		l, isLambda := node.(*Lambda)
		c, isCall := node.(*Call)
		switch {
		case isNil(node):
			b.fail(Pos{}, "a lambda or call is nil")
		case isLambda && seen[node]:
			b.fail(l.Pos, "procedure %s is used twice, or inside itself: bind it by Let or Letrec", l.Name)
		case isLambda && slices.Contains(l.Params, nil):
			b.fail(l.Pos, "a variable is nil")
		case isCall && seen[node]:
			b.fail(c.Pos, "a call of %s is used twice: bind it by Let", c.operator())
		case isCall && slices.ContainsFunc(c.Args, isNil):
			b.fail(c.Pos, "an argument of %s is nil", c.operator())
		}
		seen[node] = true
		return b.err == nil
	}
	for _, g := range b.program.Globals {
		Walk(g.Init, visit)
	}
	Walk(b.program.Main, visit)
}

// checkGlobals refuses as arguments the globals that may have no value yet.
func (b *Builder) checkGlobals() {
	for _, c := range b.program.Calls {
		for _, arg := range c.Args {
			if g, ok := arg.(*Global); ok && g.Init == nil {
				b.fail(c.Pos, "global %s has no Init, so it must be read by Ref", g.Name)
			}
		}
	}
}

// add makes c the block's next call.
func (k *Block) add(c *Call) {
	if k.last.Body != nil {
		k.builder.fail(c.Pos, "%s follows the end of its block, in procedure %s", c.operator(), k.procedure.Name)
		return
	}
	c.Args = slices.Clone(c.Args)
	c.Written = c.Pos.IsValid() && (c.Op == OpPrim || c.Op == OpGlobalRef || c.Op.CallsProcedure())
	if k.last.Body = c; c.Pos.IsValid() {
		k.pos = c.Pos
	}
}

// then adds c, and goes on in a continuation that binds params.
func (k *Block) then(c *Call, params ...*Var) {
	next := &Lambda{Kind: ContLambda, Pos: c.Pos, Params: slices.Clone(params)}
	c.Conts = []Expr{next}
	k.add(c)
	k.last = next
}

// result adds c, and returns the variable for its one value.
func (k *Block) result(c *Call) *Var {
	x := &Var{Name: "t"}
	k.then(c, x)
	return x
}

// Prim applies a primitive that has one result, and returns that.
func (k *Block) Prim(pos Pos, p *Prim, args ...Expr) *Var { return k.result(k.primCall(pos, p, args)) }

// PrimInto applies a primitive, and binds a variable to each of its results, or
// drops them if there is no variable.
func (k *Block) PrimInto(pos Pos, results []*Var, p *Prim, args ...Expr) {
	k.then(k.primCall(pos, p, args), results...)
}

func (k *Block) primCall(pos Pos, p *Prim, args []Expr) *Call {
	if p == nil {
		k.builder.fail(pos, "the primitive is nil")
	}
	return &Call{Op: OpPrim, Pos: pos, Prim: p, Args: args}
}

func procedureCall(op Op, pos Pos, operator Expr, args []Expr) *Call {
	return &Call{Op: op, Pos: pos, Args: append([]Expr{operator}, args...)}
}

// Call calls a procedure that returns one value, and returns that.
func (k *Block) Call(pos Pos, operator Expr, args ...Expr) *Var {
	return k.result(procedureCall(OpUnknownCall, pos, operator, args))
}

// CallInto calls a procedure, and binds a variable to each value that it
// returns, or drops them all if there is no variable.
func (k *Block) CallInto(pos Pos, results []*Var, operator Expr, args ...Expr) {
	if k.then(procedureCall(OpUnknownCall, pos, operator, args), results...); len(results) == 0 {
		k.last.Surplus = IgnoreSurplus
	}
}

// Let binds x to a value.
func (k *Block) Let(pos Pos, x *Var, value Expr) {
	k.then(&Call{Op: OpLet, Pos: pos, Args: []Expr{value}}, x)
}

// Letrec binds each variable to a procedure. The procedures may use the variables.
func (k *Block) Letrec(pos Pos, vars []*Var, procedures []*Lambda) {
	values := make([]Expr, len(procedures))
	for i, l := range procedures {
		values[i] = l
	}
	k.then(&Call{Op: OpLetrec1, Pos: pos}, vars...)
	k.then(&Call{Op: OpLetrec2, Pos: pos, Args: values})
}

// Label declares a join point or loop, and returns its variable and its first
// block. That block and the rest of this one may Jump to it.
func (k *Block) Label(pos Pos, name string, params ...*Var) (*Var, *Block) {
	label := &Var{Kind: JumpVar, Name: name, Pos: pos}
	target := &Lambda{Kind: JumpLambda, Name: name, Pos: pos, Params: slices.Clone(params)}
	k.Letrec(pos, []*Var{label}, []*Lambda{target})
	return label, k.builder.block(pos, k.procedure, target)
}

// Ref reads a global, failing at run time if it has no value yet.
func (k *Block) Ref(pos Pos, g *Global) *Var {
	return k.result(&Call{Op: OpGlobalRef, Pos: pos, Global: k.global(pos, g)})
}

// Set gives a global a value, and marks it as Assigned.
func (k *Block) Set(pos Pos, g *Global, value Expr) {
	g = k.global(pos, g)
	g.Assigned = true
	k.then(&Call{Op: OpGlobalSet, Pos: pos, Global: g, Args: []Expr{value}})
}

func (k *Block) global(pos Pos, g *Global) *Global {
	if g == nil {
		k.builder.fail(pos, "the global is nil")
		return &Global{}
	}
	return g
}

// Test ends the block with a branch, and returns a block for each outcome.
func (k *Block) Test(pos Pos, value Expr) (ifTrue, ifFalse *Block) {
	yes, no := &Lambda{Kind: ContLambda, Pos: pos}, &Lambda{Kind: ContLambda, Pos: pos}
	k.add(&Call{Op: OpTest, Pos: pos, Conts: []Expr{yes, no}, Args: []Expr{value}})
	return k.builder.block(pos, k.procedure, yes), k.builder.block(pos, k.procedure, no)
}

// Jump ends the block by going to a Label.
func (k *Block) Jump(pos Pos, label *Var, args ...Expr) {
	k.add(&Call{Op: OpJump, Pos: pos, Conts: []Expr{label}, Args: args})
}

// Return ends the block by returning from its procedure.
func (k *Block) Return(pos Pos, values ...Expr) {
	k.add(&Call{Op: OpUnknownReturn, Pos: pos, Conts: []Expr{k.procedure.Cont}, Args: values})
}

// TailCall ends the block with a call whose values its procedure returns.
func (k *Block) TailCall(pos Pos, operator Expr, args ...Expr) {
	c := procedureCall(OpUnknownTailCall, pos, operator, args)
	c.Conts = []Expr{k.procedure.Cont}
	k.add(c)
}
