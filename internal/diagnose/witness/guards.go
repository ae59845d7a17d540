package witness

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/inside"
)

// passesGuards reports whether control gets to the site of a frame. If the value
// comes from a caller, it must get there from the procedure's entry. If it is made
// here, only a test that looks at it can keep it away.
func (s *search) passesGuards(f *frame, fromEntry bool) bool {
	if s.AnyData && f.at.InLibrary() && !f.isShown {
		return true
	}
	if !fromEntry && len(f.assumed) == 0 {
		return true
	}
	// Other people's code is taken to be right, so its undecided tests are there for a reason.
	// So is the test that ends a loop: another variable may keep it from getting this far.
	return s.leadsTo(f, f.at.Call, fromEntry && (s.standard == Proof || !s.Shown(f.at) || f.repeatsLoop()))
}

// repeatsLoop reports whether a frame's call is one of its own procedure.
func (f *frame) repeatsLoop() bool {
	return f.inner != nil && f.inner.at.In.Clause() == f.at.In.Clause()
}

// leadsTo walks back from a call to the entry of its procedure. If strict, nothing
// on the way may turn control elsewhere.
func (s *search) leadsTo(f *frame, call *cps.Call, strict bool) bool {
	in := f.at.In
	for {
		through := s.Enclosing(call)
		switch through.Kind {
		case cps.ProcLambda:
			return true
		case cps.JumpLambda:
			label := s.Label(through)
			if call = s.Producer(label); call.Op != cps.OpLet || s.rejoins(in, label) {
				continue
			}
			return slices.ContainsFunc(s.Transfers(label), func(jump *cps.Call) bool {
				s.steps++
				return s.steps <= maxSteps && in.Status(jump).Reached && s.leadsTo(f, jump, strict)
			})
		case cps.ContLambda:
		}
		call = s.Holder(through)
		if call.Op == cps.OpTest && !s.passesTest(f, call, call.Conts[0] == cps.Expr(through), strict) {
			return false
		}
		if strict && call.Op.CallsProcedure() && s.mayJumpOut(site{In: in, Call: call}) {
			return false
		}
	}
}

func (s *search) passesTest(f *frame, test *cps.Call, outcome, strict bool) bool {
	tested := s.evaluate(f, site{In: f.at.In, Call: test}, 0, maxOperators)
	if s.Language.Branch(s.Store, tested, !outcome).IsEmpty() {
		if strict { // what decides the test must really get here too
			tracer{search: s, frame: f}.demandInputs(test.Args[0])
		}
		return !tested.IsEmpty()
	}
	if strict || s.Language.Branch(s.Store, tested, outcome).IsEmpty() {
		return false
	}
	return !slices.ContainsFunc(s.inputs(test.Args[0]), func(name cps.Expr) bool {
		return slices.ContainsFunc(f.assumed, func(a assumption) bool { return a.name == name })
	})
}

// maxOperators is how deeply the primitives of a test are evaluated again.
const maxOperators = 6

// evaluate returns an operand's values, given what the frame assumes. It decides
// a test such as (null? items) for one list, where the analysis has merged several.
func (s *search) evaluate(f *frame, at site, i, depth int) absdomain.Value {
	known, producer := at.Arg(i), (*cps.Call)(nil)
	switch operand := at.Call.Args[i].(type) {
	case *cps.Call:
		producer = operand
	case *cps.Var:
		for _, a := range f.assumed {
			if a.name == cps.Expr(operand) && !a.value.IsEmpty() {
				return s.Store.Meet(a.value, known)
			}
		}
		if _, index := s.Parameter(operand); index == 0 && s.Binder(operand) == at.In.Clause() {
			producer = s.Producer(operand)
		}
	}
	switch {
	case producer == nil || depth == 0:
		return known
	case producer.Op == cps.OpLet:
		return s.Store.Meet(known, s.evaluate(f, site{In: at.In, Call: producer}, 0, depth-1))
	case producer.Op != cps.OpPrim || producer.Prim.Effects != 0 || producer.Prim.Writes != 0:
		return known
	}
	inner, primitive := site{In: at.In, Call: producer}, s.Language.Primitive(producer.Prim)
	args, isRefined := inner.Args(), false
	for j, arg := range args {
		args[j] = s.evaluate(f, inner, j, depth-1)
		isRefined = isRefined || args[j] != arg
		if args[j] = s.Store.Only(args[j], primitive.Need(j)); args[j].IsEmpty() {
			return args[j]
		}
	}
	if isRefined {
		absdomain.Drive(s.Store, inside.Module{}).Observe(func() { known = s.Store.Meet(known, primitive.Eval(s.Store, args)) })
	}
	return known
}

// A join is a join point in one activation.
type join struct {
	in    cfa.Activation
	label *cps.Var
}

// rejoins reports whether every branch in the scope of a join point gets to it, so
// that their tests do not matter to what follows.
func (f *Finder) rejoins(in cfa.Activation, label *cps.Var) bool {
	key := join{in, label}
	if known, ok := f.rejoining[key]; ok {
		return known
	}
	scope, _ := f.Parameter(label)
	f.rejoining[key] = f.endsInJumps(in, scope.Body, label)
	return f.rejoining[key]
}

// endsInJumps reports whether all that follows a call ends in a jump to the label,
// or to one that is bound inside its scope.
func (f *Finder) endsInJumps(in cfa.Activation, call *cps.Call, label *cps.Var) bool {
	for pending := []*cps.Call{call}; len(pending) > 0; {
		call, pending = pending[len(pending)-1], pending[:len(pending)-1]
		if call.Op.CallsProcedure() && f.mayJumpOut(site{In: in, Call: call}) {
			return false
		}
		for _, operand := range call.Args {
			if inner, ok := operand.(*cps.Lambda); ok && inner.Kind == cps.JumpLambda && in.Status(inner.Body).Reached {
				pending = append(pending, inner.Body)
			}
		}
		for _, cont := range call.Conts {
			switch cont := cont.(type) {
			case *cps.Var:
				if cont.Kind != cps.JumpVar || cont.ID < label.ID {
					return false
				}
			case *cps.Lambda:
				if in.Status(cont.Body).Reached {
					pending = append(pending, cont.Body)
				} else if call.Op != cps.OpTest {
					return false
				}
			}
		}
	}
	return true
}
