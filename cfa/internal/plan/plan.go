package plan

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
)

// A Plan is a compiled program. It belongs to one store.
type Plan struct {
	Main *Proc
	// Closed lists the procedures without free variables. The closure of each
	// is a constant, whose code id is its index here.
	Closed    []*Proc
	Constants []absdomain.Value
	// Globals is the address of global 0.
	Globals absdomain.Address
	// Unread holds, by id, the first value of each global that is assigned before any read.
	// It is not in the store.
	Unread map[int32]absdomain.Value
	// Registers is the most that one block needs.
	Registers int
	// Size is that of one activation of every procedure, which is about what 0CFA makes.
	Size Size
	// Points counts the allocation points that literals have used.
	Points uint32

	// Procs, Instrs and Vars go by the ids of lambdas, calls and variables.
	// Code that plainly cannot run has no entry.
	Procs  []*Proc
	Instrs []*Instr
	Vars   []Place
}

// DropInstrs frees the instructions, which are most of a plan.
func (p *Plan) DropInstrs() {
	p.Instrs = nil
	for _, proc := range p.Procs {
		if proc == nil {
			continue
		}
		for _, block := range proc.Blocks {
			block.First, block.Owner = nil, nil
		}
	}
}

// A Size counts what activations need room for.
type Size struct{ Blocks, Frame, Instrs, Facts int }

func (s *Size) add(p *Proc) {
	*s = Size{s.Blocks + len(p.Blocks), s.Frame + int(p.Frame), s.Instrs + int(p.Instrs), s.Facts + int(p.Facts)}
}

// A Place says where an activation keeps a variable's values: in the slot of a
// parameter, or else among its facts.
type Place struct {
	Block *Block
	Param *Slot
	Fact  int32
}

// A Proc is one clause of a procedure.
type Proc struct {
	Lambda       *cps.Lambda
	Parent, Next *Proc
	// Blocks starts with the entry.
	Blocks []*Block
	// Imports says where Parent keeps each free slot. All clauses share the
	// list of the first, which is Head.
	Head    *Proc
	Imports []Operand
	// Cont holds the continuation, if an inner procedure uses it.
	Cont *Slot
	// Shared says that all callers of this library procedure enter one context.
	Shared bool
	// Frame, Instrs and Facts count what an activation needs room for.
	Frame, Instrs, Facts int32

	lastLambda int32
	importOf   map[*Slot]int32
	summary    summary
}

// Contains reports whether inner is p, or is written inside it.
func (p *Proc) Contains(inner *Proc) bool {
	return p.Lambda.ID <= inner.Lambda.ID && inner.Lambda.ID <= p.lastLambda
}

// A Block is what one step of the interpreter runs. Control enters only at First,
// and registers do not outlast the step.
type Block struct {
	Proc  *Proc
	Index int32
	// InLoop says that it may run more than once in an activation.
	InLoop bool
	// Lambda is nil where a long block was cut in two.
	Lambda *cps.Lambda
	// Call is the first call in it.
	Call *cps.Call
	// Owner is the instruction whose continuation this is, if any.
	Owner *Instr
	// Params holds Lambda's parameters, then the phis that the block uses.
	Params []*Slot
	First  *Instr

	registers, size int32
	live            *liveness
}

// A Slot is one version of a variable or of an intermediate result. One instruction
// defines it, unless it is a parameter of its block.
type Slot struct {
	// Register is its index in its block, or -1 for a parameter.
	Register int32
	// Offset is its index in the frame, or -1 if no other block uses it.
	Offset int32
	// Likely is what a parameter was last compared with: a guess at its bounds. It is
	// nil if the parameter is never compared.
	Likely *absdomain.Value

	isUsed bool
	types  absdomain.Types // all that it can have, whatever the analysis finds
	*slotOrigin
}

// A slotOrigin is what only the builder needs of a slot. It is dropped afterwards.
type slotOrigin struct {
	block    *Block // nil for a constant or a global, which is at fixed
	fixed    Operand
	variable *variable // that it is a version of
	pending  *phi      // set while it is a phi that nothing has used
}

// A Source says where an operand is.
type Source uint8

// The sources, with what Operand.Index means for each.
const (
	Nowhere  Source = iota // a jump lambda; for a continuation, the procedure's own
	Constant               // Plan.Constants
	Register
	Frame
	Import // Proc.Imports
	Global // the id
)

// An Operand is the input of an instruction.
type Operand struct {
	Source Source
	Index  int32
}

// An Op is the kind of an instruction.
type Op uint8

// The instructions. Those from Test on end their path through the block.
const (
	Note      Op = iota // record Args
	Prim                // Results = Prim(Args); Narrowed = Args afterwards
	Closure             // Results = a closure of the procedure whose entry is Target
	GetGlobal           // Results = Call.Global
	SetGlobal           // Call.Global = Args[0]
	Filter              // Results = the part of Args[0] that has Types
	Assume              // Narrowed = the parts of Args for which Prim gives Outcome
	Select              // Results = the objects of Args[0] from which Prim may read the last of Args
	Decide              // Results = the last of Args, with the outcomes that Prim can give on the others
	Test                // on to Next and to Else; Narrowed = Args[0] in each
	Call                // call Args[0], returning to Target or else to Cont
	Return              // pass Args to Target or else to Cont
	Jump                // bind Target's Params to Args
	Unknown             // run unknown code, returning to Target
)

// An Instr is an instruction. Its path ends if an operand is empty.
type Instr struct {
	Op      Op
	Outcome bool
	// Named says that the operator of a Call is defined as a procedure, rather
	// than received as a value.
	Named bool
	// Phis is how many of a Jump's Args are for the phis of Target. They come last, and
	// are not recorded.
	Phis  uint8
	Types absdomain.Types
	// Index numbers the instructions of a procedure that have a Call or make a
	// closure. Their operands and then their results are recorded from Fact on.
	Index, Fact int32
	Cont        Operand
	Call        *cps.Call
	Args        []Operand
	// Results and Narrowed may hold nil where nobody needs the value. An Assume has no
	// results, and keeps there what Compared returns.
	Results, Narrowed []*Slot
	Prim              *absdomain.Primitive
	Block             *Block // the one it is in
	Target            *Block
	Next, Else        *Instr
}

// Operands returns how many of Args are recorded.
func (in *Instr) Operands() int { return len(in.Args) - int(in.Phis) }

// Compared returns, for an Assume of two operands, the parameter that each comes from,
// or nil where it comes from none.
func (in *Instr) Compared() []*Slot { return in.Results }

// IsUsed reports whether any instruction has the slot as an operand.
func (s *Slot) IsUsed() bool { return s.isUsed }
