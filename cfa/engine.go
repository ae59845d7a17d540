package cfa

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/gc"
	"github.com/schemeflow/schemeflow/internal/base/inside"
	"github.com/schemeflow/schemeflow/visited"
)

type (
	value   = absdomain.Value
	address = absdomain.Address
)

// defaultMaxObjects is how many heap objects of one shape a value lists. On the
// corpus, 32 proves one check more and takes more steps.
const defaultMaxObjects = 8

// inputs is what every part of an analysis works on.
type inputs struct {
	program *cps.Program
	plan    *plan.Plan
	lang    absdomain.Language
	options Options
	traits  Traits
	store   *absdomain.Store
	driver  absdomain.Driver
	// ceiling is nil except in an analysis with collection.
	ceiling *ceiling
	// err, once set, ends the analysis after the current step.
	err error
}

// An engine is one run of the analysis: it takes states from the worklist, and
// steps them until none is left. It is built in layers, each of which embeds the
// next and can use only those below it:
//
//	evaluator    runs a block's instructions
//	dispatcher   makes calls and returns, and queues states on the worklist
//	stateSpace   interns states, closures and contexts
//	factTable    records what has been seen
type engine struct {
	evaluator
	steps int
	// collector is nil unless Options.GC asks for one.
	collector *collector
}

func newEngine(program *cps.Program, lang absdomain.Language, options Options) (*engine, error) {
	e := &engine{}
	e.inputs = inputs{program: program, lang: lang, options: options, traits: options.Time.Traits()}
	e.store = absdomain.NewStore(lang.Universe())
	e.driver = absdomain.Drive(e.store, inside.Module{})
	e.driver.Watch(func(reader uint32) { e.wake(visited.State(reader)) })
	var err error
	if e.plan, err = plan.Build(program, lang, e.store); err != nil {
		return nil, err
	}
	e.registers = make([]value, e.plan.Registers)
	e.factTable = newFactTable(e.plan.Size)
	e.driver.Expect(withSlack(e.plan.Size.Frame + e.plan.Size.Blocks + e.plan.Size.Instrs/4))
	if options.KeepGraph {
		e.graph = &stateGraph{}
	}
	e.startStates(&e.visited)
	e.startWorld()
	e.sharedCalls = newSharedCalls(&options)
	limits := absdomain.Limits{Procedures: e.traits.MaxTargets, Objects: defaultMaxObjects}
	if e.traits.MaxObjects > 0 {
		limits.Objects = e.traits.MaxObjects
	}
	e.driver.Limit(limits)
	if options.GC != gc.Never {
		e.collector = newCollector(e)
	}
	main := uint32(slices.Index(e.plan.Closed, e.plan.Main))
	e.enter(site{}, e.entrance(main, e.plan.Main, 0), arguments{}, e.continuation(e.newState(state{kind: toHalt})))
	return e, nil
}

// advance does the next piece of work, and reports whether there was any.
func (e *engine) advance() bool {
	if e.collector != nil {
		return e.collector.advance()
	}
	if e.queue.Fresh() == 0 {
		e.driver.Settle()
	}
	if e.queue.Len() == 0 {
		e.resumePostponed(&e.queue)
	}
	s, ok := e.queue.Pop()
	if ok {
		version, waiting := e.driver.Version(), e.queue.Len()
		e.step(s)
		e.noteRun(s, e.driver.Version() == version && e.queue.Len() == waiting)
	}
	return ok
}

// step is the transition function, for every time abstraction and GC policy.
func (e *engine) step(id visited.State) {
	e.running = id
	e.steps++
	if e.options.Trace != nil {
		inspector{e}.traceStep(id)
	}
	e.driver.ReadAs(uint32(id))
	switch s := e.states[id]; s.kind {
	case evalState:
		if k := s.act.proc.Cont; s.block.Index == 0 && k.Offset >= 0 {
			e.driver.Add(s.act.slots+address(k.Offset), e.continuation(s.act.ret.state), value{})
		}
		e.run(s.act, s.block.First)
	case copyState:
		e.stepCopy(s)
	case returnState:
		e.stepReturn(s.ret)
	case sharedCallState:
		e.stepSharedCall(s.ret.shared)
	case worldState:
		e.stepWorld()
	case callbackState:
		e.stepCallback(s.closure)
	case errorState:
		e.stepError()
	case toWorld, toHalt:
	}
	e.driver.ReadAs(0)
}

// peek reads an address without depending on it.
func (in *inputs) peek(a address) value { return in.driver.Peek(a) }
