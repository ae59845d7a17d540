package cfa

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/internal/base/intmap"
	"github.com/schemeflow/schemeflow/visited"
)

type stateKind uint8

const (
	evalState       stateKind = iota // runs a block in an activation
	copyState                        // fills a flat environment from a closure, on the way to the entry
	sharedCallState                  // passes the arguments of many calls to the closures that they all reach
	returnState                      // passes a procedure's results to its continuations
	worldState                       // is unknown code, which calls what has escaped
	callbackState                    // is unknown code calling one closure
	errorState                       // calls the program's handler of failed checks
	// The last two are only continuations, and never run.
	toWorld // returns to unknown code
	toHalt  // ends Main
)

// A state is a unit of work: a place in the program with its environment. It has
// no store of its own. All states share one, and a state runs again when something
// that it has read there has grown.
type state struct {
	kind stateKind
	// cont is the object that stands for it as a continuation, once one is needed.
	cont absdomain.Object
	// closure is the one that an entrance or a callback applies.
	closure uint32
	// act is nil in the states of unknown code and of shared calls.
	act *activation
	// block is set in eval and copy states, and ret in return states and shared calls.
	block *plan.Block
	ret   *returnPoint
}

// A stateSpace interns the states of an analysis and all that they are made of:
// contexts, closures and activations. It only grows, and it runs nothing.
//
// An activation's states are consecutive, in the order of its procedure's blocks.
// State 0 and activation 0 do not exist, so that 0 can mean "none".
type stateSpace struct {
	inputs
	factTable
	states []state
	// entrances finds the state by which a closure is entered in a context.
	entrances *visited.Set

	times      Clock
	contours   []contour
	contourIDs intmap.Map

	closures []closure
	// clauses counts the clauses of all closures.
	clauses uint32
	// prefixes is a trie whose paths are a lambda and then the addresses of its free
	// variables. closureAt maps the node at the end of a path to that closure's object.
	prefixes  intmap.Map
	nodes     uint32
	closureAt intmap.Map

	activations []*activation
	// firstOf maps a lambda and a context to the activation that made their frame.
	firstOf intmap.Map
	// frames counts, by lambda, the frames made so far.
	frames []int32
}

func (sp *stateSpace) startStates(entrances *visited.Set) {
	program := sp.program
	sp.entrances = entrances
	sp.states = make([]state, 1, withSlack(sp.plan.Size.Blocks+sp.plan.Size.Blocks/2))
	sp.contours = make([]contour, 1)
	sp.activations = make([]*activation, 1, len(sp.plan.Closed)+16)
	sp.frames = make([]int32, len(program.Lambdas))
	sp.nodes = uint32(len(program.Lambdas))
	for _, proc := range sp.plan.Closed {
		sp.addClosure(closure{proc: proc})
	}
}

func (sp *stateSpace) newState(s state) visited.State {
	sp.states = append(sp.states, s)
	return visited.State(len(sp.states) - 1)
}

func (act *activation) stateOf(block *plan.Block) visited.State {
	return act.states + visited.State(block.Index)
}

func (sp *stateSpace) newReturnPoint(act *activation) *returnPoint {
	ret := &returnPoint{conts: sp.driver.Reserve(1)}
	ret.state = sp.newState(state{kind: returnState, act: act, ret: ret})
	return ret
}

// continuation returns the value that stands for going on in a state.
func (sp *stateSpace) continuation(id visited.State) value {
	s := &sp.states[id]
	if s.cont == 0 {
		s.cont = sp.driver.Code(sp.driver.NewCode(absdomain.Control, uint32(id)))[0]
	}
	return sp.store.ValueOf(s.cont)
}
