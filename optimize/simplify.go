package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// simplifyPass makes the reductions that never add code: it propagates copies and
// constants, folds primitives and tests, and moves a lambda that is called once
// to its call.
//
// It goes from the outside in, and decides about a variable where it is bound.
// Nothing in its scope has changed by then, so the survey's counts still hold.
var simplifyPass = &pass{
	Pass:  Pass{"simplify", "propagate copies, fold constants, merge what is called once into its caller"},
	needs: freshSurvey,
	start: func(w *workspace) runner { return &simplifier{workspace: w} },
}

type simplifier struct {
	*workspace
	changed bool
	pending []*cps.Lambda
	// waiting holds the lambdas that have left their binding for their one call.
	waiting map[cps.Expr]*cps.Lambda
	// receivers says where the procedures that were merged into a caller return to.
	receivers map[cps.Expr]*receiver
	// definitions holds, by variable, the primitive call that gives it its value.
	definitions []*cps.Call
	// definitionOf is lookUpDefinition, made into a value once for Rules.Reduce.
	definitionOf func(cps.Expr) *cps.Call
}

func (s *simplifier) run() bool {
	s.changed, s.waiting, s.receivers = false, map[cps.Expr]*cps.Lambda{}, map[cps.Expr]*receiver{}
	s.definitions = cleared(s.definitions, len(s.vars))
	s.definitionOf = s.lookUpDefinition
	for _, g := range s.program.Globals {
		if value, ok := g.Init.(*cps.Literal); ok && isImmediate(value) && !g.Assigned && !g.External && !g.Native {
			b := s.about(g)
			b.replacement, s.changed = value, s.changed || b.uses > 0
		}
	}
	for _, l := range s.lambdas {
		if s.at(l).parent == nil {
			s.procedure(l)
		}
	}
	return s.changed
}

func (s *simplifier) procedure(root *cps.Lambda) {
	s.pending = append(s.pending, root)
	for len(s.pending) > 0 {
		l := s.pending[len(s.pending)-1]
		s.pending = s.pending[:len(s.pending)-1]
		s.preloader.around(l)
		for s.reduce(l) {
			s.changed = true
		}
		// A bound lambda is done before its scope, which may copy it.
		s.schedule(l.Body.Conts)
		s.schedule(l.Body.Args)
	}
}

func (s *simplifier) schedule(parts []cps.Expr) {
	for _, part := range parts {
		for l, _ := part.(*cps.Lambda); l != nil && !l.Opaque; l = l.Next {
			s.pending = append(s.pending, l)
		}
	}
}

// reduce rewrites l's body once, if it can.
func (s *simplifier) reduce(l *cps.Lambda) bool {
	call := l.Body
	s.substitute(call)
	switch call.Op {
	case cps.OpLet:
		return s.reduceLet(l)
	case cps.OpPrim:
		return s.reducePrimitive(l)
	case cps.OpTest:
		return s.reduceTest(l)
	case cps.OpJump:
		return s.reduceJump(l)
	case cps.OpCall, cps.OpUnknownCall, cps.OpTailCall, cps.OpUnknownTailCall:
		return s.redirect(call) || s.reduceCall(l)
	case cps.OpUnknownReturn:
		return s.redirect(call)
	case cps.OpReturn:
		if k := next(call); !call.Spread && k.Accepts(len(call.Args)) && s.canBind(k) {
			l.Body = s.bind(k, call.Args, k.Body)
			return true
		}
	case cps.OpGlobalRef:
		if g := call.Global; !g.Assigned && !g.External && (g.Init != nil || unproven(call) == 0) {
			s.becomeLet(call, g)
			return true
		}
	}
	return false
}

func (s *simplifier) reduceLet(l *cps.Lambda) bool {
	k, value := next(l.Body), l.Body.Args[0]
	v := k.Params[0]
	b := s.about(v)
	_, isLambda := value.(*cps.Lambda)
	switch {
	case b.pinned:
		return false
	case b.uses == 0 && b.binder != nil:
	case !isLambda:
		s.replace(v, value)
	case b.uses == 1 && b.onlyCalled() && s.canMerge(b.lambda) && !followsLoop(b):
		s.waiting[v] = b.lambda
	default:
		return false
	}
	l.Body = k.Body
	return true
}

// followsLoop reports whether b is a join point that a loop jumps to when it is done.
// That is not moved to its one jump, inside the loop: in a procedure with many loops in
// a row, each would end up nested in the one before.
func followsLoop(b *binding) bool { return b.inLoop && b.lambda.Kind == cps.JumpLambda }

func (s *simplifier) replace(v *cps.Var, value cps.Expr) {
	if source, ok := value.(*cps.Var); ok && source.Name == temporary && !source.Written {
		source.Name, source.Pos, source.Written = v.Name, v.Pos, v.Written
	}
	s.about(v).replacement = value
}

func (s *simplifier) canBind(l *cps.Lambda) bool {
	return l.Surplus != cps.ListSurplus || s.rules.List != nil
}

// canMerge reports whether the body of any of l's clauses can stand in a caller.
func (s *simplifier) canMerge(l *cps.Lambda) bool {
	for ; l != nil; l = l.Next {
		if !s.canBind(l) || l.Cont != nil && s.about(l.Cont).pinned {
			return false
		}
	}
	return true
}

// bind returns body with the parameters of l bound to args, which l accepts.
func (s *simplifier) bind(l *cps.Lambda, args []cps.Expr, body *cps.Call) *cps.Call {
	fixed := l.Required()
	if l.Surplus == cps.ListSurplus {
		body = primitive(s.rules.List, slices.Clone(args[fixed:]), l.Params[fixed], body)
	}
	for i, param := range l.Params[:fixed] {
		if s.about(param).pinned {
			body = let(param, args[i], body)
		} else {
			s.replace(param, args[i])
		}
	}
	return body
}

func (s *simplifier) lookUpDefinition(e cps.Expr) *cps.Call {
	if v, ok := e.(*cps.Var); ok && int(v.ID) < len(s.definitions) {
		return s.definitions[v.ID]
	}
	return nil
}

func (s *simplifier) reducePrimitive(l *cps.Lambda) bool {
	call := l.Body
	if call.Prim.Results != 1 {
		return false
	}
	if s.rules.Reduce != nil {
		if replacement := s.rules.Reduce(call, s.definitionOf); replacement != nil {
			if isLiteral(replacement) {
				s.remark(call, "replaced %s by its value", sourceName(call))
			}
			s.replacePrimitive(l, replacement)
			return true
		}
	}
	if v := resultOf(call); v != nil && int(v.ID) < len(s.definitions) {
		s.definitions[v.ID] = call
	}
	return false
}

func (s *simplifier) reduceTest(l *cps.Lambda) bool {
	call := l.Body
	if value, ok := call.Args[0].(*cps.Literal); ok && s.rules.Truth != nil {
		l.Body = branch(call, s.rules.Truth(value)).Body
		return true
	}
	if made := s.lookUpDefinition(call.Args[0]); made != nil && made.Prim == s.rules.Not {
		call.Args[0], call.Conts[0], call.Conts[1] = made.Args[0], call.Conts[1], call.Conts[0]
		return true
	}
	return false
}

func (s *simplifier) reduceJump(l *cps.Lambda) bool {
	call := l.Body
	b := s.about(call.Conts[0])
	target := b.lambda
	switch {
	case target == nil:
		return false
	case b.uses == 1 && s.waiting[call.Conts[0]] != nil:
		l.Body = s.bind(target, call.Args, target.Body)
		return true
	case !isLeaf(target.Body) || b.binder.Body.Op == cps.OpLetrec2:
		return false
	}
	args := slices.Clone(target.Body.Args)
	for i, arg := range args {
		if v, ok := arg.(*cps.Var); ok && slices.Contains(target.Params, v) {
			args[i] = call.Args[slices.Index(target.Params, v)]
		}
	}
	l.Body = transfer(target.Body.Op, target.Body.Conts[0], args...)
	return true
}

// redirect applies the receiver, if any, of the continuation that a call passes on.
func (s *simplifier) redirect(call *cps.Call) bool {
	k, ok := call.Conts[0].(*cps.Var)
	if !ok || s.about(k).calls == 0 {
		return false
	}
	s.returnTo(s.receivers[k], call)
	return true
}

func (s *simplifier) reduceCall(l *cps.Lambda) bool {
	call := l.Body
	if g, ok := call.Args[0].(*cps.Global); ok {
		return s.integrate(l, g)
	}
	b := s.about(call.Args[0])
	if b == nil || b.uses != 1 || s.waiting[call.Args[0]] == nil {
		return false
	}
	callee := clauseFor(b.lambda, call)
	s.noteInlined(call, callee)
	l.Body = s.bind(callee, call.Args[1:], callee.Body)
	returns := s.about(callee.Cont)
	if isTailCall(call) {
		returns.replacement = call.Conts[0]
		return true
	}
	k := next(call)
	r := &receiver{jump: s.newVar(cps.JumpVar, "join"), shape: *k, call: call}
	k.Kind, k.Surplus = cps.JumpLambda, cps.RejectSurplus
	*s.about(r.jump) = binding{lambda: k, binder: k, uses: returns.uses, calls: returns.uses, inLoop: returns.inLoop}
	s.receivers[callee.Cont], returns.calls = r, returns.uses
	l.Body = let(r.jump, k, l.Body)
	return true
}

// integrate turns a call of a primitive's procedure into a call of the primitive.
func (s *simplifier) integrate(l *cps.Lambda, g *cps.Global) bool {
	call := l.Body
	if s.rules.Primitive == nil || !g.Native || g.Assigned || call.Spread {
		return false
	}
	p := s.rules.Primitive(g, len(call.Args)-1)
	if p == nil || p.Results != 1 {
		return false
	}
	s.remark(call, "calls the primitive %s directly", p.Name)
	result := s.newVar(cps.ValueVar, temporary)
	deliver := transfer(cps.OpReturn, call.Conts[0], result)
	if deliver.Pos = call.Pos; isTailCall(call) {
		deliver.Op = cps.OpUnknownReturn
	}
	l.Body = primitive(p, call.Args[1:], result, deliver)
	l.Body.Pos = call.Pos
	return true
}
