package machine

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
)

// A procedure is a compiled P lambda with all its clauses.
type procedure struct {
	first clause
	free  []*cps.Var
	// captures reads each free variable in the frame that makes the closure.
	captures []operand
	// closed is the only closure of a procedure without free variables.
	closed *Closure
}

// A clause runs in a frame whose first slots hold its parameters.
type clause struct {
	block
	frameSize int
	next      *clause
}

// A block is a compiled lambda, whose parameters lie in the frame from slot on.
type block struct {
	lambda *cps.Lambda
	slot   int
	// exactly is the number of parameters, or -1 if there is a Surplus.
	exactly int
	body    *node
}

// A site is what every compiled call, trivial or not, knows of its source.
type site struct {
	call *cps.Call
	// user says that an error here, or in a library call from here, is reported here.
	user bool
	hits int64
}

// A node is a compiled call.
type node struct {
	// The fields that sprint reads most come first.
	shortcut  shortcut
	intrinsic Intrinsic
	search    Search
	// leading is how many operands, of those in first, a shortcut starts with.
	leading uint8
	// resumesWithOne says that the continuation is a block which takes one value.
	resumesWithOne bool
	op             cps.Op
	// next and alternative are the bodies of then and otherwise, and slot is then's.
	next, alternative *node
	slot              int
	first             [2]operand
	// then is the continuation or jump target; otherwise is a test's second.
	then, otherwise *block
	site
	// top is the first slot that holds no variable. Operands are gathered there.
	top  int
	args []operand
	run  Func
	// outer reads the continuation, if it is that of an enclosing procedure.
	outer  *operand
	global *global
	owner  *clause
	// known is the procedure that a known call first reached, with Options.Trap.
	known *procedure
}

type operandKind uint8

const (
	local        operandKind = iota // the frame's slot index
	constant                        // value
	free                            // the closure's variable index
	trivial                         // the result of node
	globalValue                     // the value of node.global
	closure                         // a new closure of code
	continuation                    // the continuation of the frame
)

// An operand is a compiled argument.
type operand struct {
	kind operandKind
	// need is the kinds that a primitive accepts here, or 0 for all.
	need  datum.Kinds
	index int
	value datum.Value
	node  *node
	code  *procedure
}
