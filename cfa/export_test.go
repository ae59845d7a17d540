package cfa

import (
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa/internal/plan"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/gc"
)

// A Fault breaks an engine before it runs, to show that verification notices.
type Fault func(e *engine)

// AnalyzeWithFault is Analyze, without a budget.
func AnalyzeWithFault(program *cps.Program, lang absdomain.Language, options Options, fault Fault) (*Result, error) {
	options.Time = callStrings{name: "0cfa"}
	e, err := newEngine(program, lang, options)
	if err != nil {
		return nil, err
	}
	fault(e)
	for e.err == nil && e.advance() {
		continue
	}
	return newResult(e, Stats{}), e.err
}

// ShareFrom is no fault: it has calls shared from n closures on, or never if n is 0.
func ShareFrom(n int) Fault { return func(e *engine) { e.shareFrom = n } }

func breakInstrs(op plan.Op, change func(*plan.Instr)) Fault {
	return func(e *engine) {
		for _, in := range e.plan.Instrs {
			if in != nil && in.Op == op {
				change(in)
			}
		}
	}
}

// The faults in transitions.
var (
	TestSkipsItsSecondBranch = breakInstrs(plan.Test, func(in *plan.Instr) { in.Else = nil })
	AssignmentIsLost         = breakInstrs(plan.SetGlobal, func(in *plan.Instr) { in.Op = plan.Note })
	ReturnSwapsItsValues     = breakInstrs(plan.Return, func(in *plan.Instr) {
		if len(in.Args) == 2 {
			in.Args[0], in.Args[1] = in.Args[1], in.Args[0]
		}
	})
)

// CollectorSkipsClosures frees the variables that only a closure keeps alive.
func CollectorSkipsClosures(e *engine) {
	e.collector.heap = gc.New(e.driver, func(o absdomain.Object) {
		if e.store.TypeOf(o) != absdomain.Procedure {
			e.collector.markCode(o)
		}
	})
}

// CollectorSkipsContinuations frees the variables that only a waiting call needs.
func CollectorSkipsContinuations(e *engine) {
	e.collector.heap = gc.New(e.driver, func(o absdomain.Object) {
		if e.store.TypeOf(o) == absdomain.Procedure {
			e.collector.markCode(o)
		}
	})
}
