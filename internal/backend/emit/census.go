package emit

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
)

// A census describes the part of a program that is in the output: what Main and
// the exposed globals reach without entering a native procedure.
type census struct {
	vars    []varUse    // by id
	globals []globalUse // by id
	// literals counts the uses of each literal that has an identity, as an
	// argument or as a part of another.
	literals map[*cps.Literal]int32
	// literalParts is about how many atoms and brackets are inside them.
	literalParts int
	// builtins holds the primitives and native procedures, by name.
	builtins map[string]bool
	traits   traits.Set
	// passed lists the built-in procedures that are used as values.
	passed []*cps.Global

	primSeen []bool
	pending  []*cps.Global
}

type varUse struct {
	all int32
	// asCell counts the uses that only read or write the cell that it holds.
	asCell int32
	// procedure is the lambda that it is bound to, if any.
	procedure *cps.Lambda
}

type globalUse struct {
	reached bool
	// checked says that it may be read before it has a value.
	checked bool
	sets    int32
	passed  bool
}

func takeCensus(p *cps.Program) *census {
	c := &census{
		vars:     make([]varUse, len(p.Vars)),
		globals:  make([]globalUse, len(p.Globals)),
		literals: map[*cps.Literal]int32{},
		builtins: map[string]bool{},
		primSeen: make([]bool, prim.MaxID),
	}
	for _, g := range p.Globals {
		// Unknown code on a target uses the target's library, not ours.
		if g.Exposed && g.Written || p.Open && g.Exposed && !g.Native {
			c.reach(g)
		}
		// Only native procedures mention the one that has this trait.
		if l, ok := g.Init.(*cps.Lambda); ok && l.Library && !g.Native {
			c.traits |= library.FactsOf(g.Name).Traits & traits.UnwindsOnError
		}
	}
	cps.Walk(p.Main, c.visit)
	for len(c.pending) > 0 {
		g := c.pending[len(c.pending)-1]
		c.pending = c.pending[:len(c.pending)-1]
		c.count(g.Init)
		cps.Walk(g.Init, c.visit)
	}
	for name := range c.builtins {
		c.traits |= traitsOfBuiltin(name)
	}
	if p.Open {
		c.traits |= traits.RunsUnknownCode
	}
	if p.Module != "" {
		c.traits |= traits.IsLibrary
	}
	return c
}

func (c *census) visit(e cps.Expr) bool {
	call, ok := e.(*cps.Call)
	if !ok {
		return true
	}
	for i, arg := range call.Args {
		c.count(arg)
		if g, ok := arg.(*cps.Global); ok && (i > 0 || !call.Op.CallsProcedure()) {
			c.pass(g)
		}
	}
	switch call.Op {
	case cps.OpLet:
		c.noteProcedures(call.Conts[0], call.Args)
	case cps.OpLetrec1:
		c.noteProcedures(call.Conts[0], bodyOf(call, 0).Args)
	case cps.OpPrim:
		c.countPrim(call)
	case cps.OpReturn, cps.OpUnknownReturn:
		if call.Spread || len(call.Args) != 1 {
			c.traits |= traits.PassesManyValues
		}
	case cps.OpGlobalRef:
		c.reach(call.Global)
		c.pass(call.Global)
		if len(call.Conts) > 0 && call.Proven&cps.CheckBound == 0 {
			c.globals[call.Global.ID].checked = true
		}
	case cps.OpGlobalSet:
		c.reach(call.Global)
		c.globals[call.Global.ID].sets++
	}
	return true
}

func (c *census) pass(g *cps.Global) {
	l, _ := g.Init.(*cps.Lambda)
	if use := &c.globals[g.ID]; !use.passed && (g.Native || l != nil && l.Library) {
		use.passed, c.passed = true, append(c.passed, g)
	}
}

func (c *census) noteProcedures(binder cps.Expr, values []cps.Expr) {
	for i, v := range binder.(*cps.Lambda).Params {
		c.vars[v.ID].procedure, _ = values[i].(*cps.Lambda)
	}
}

// calleeOf returns the procedure that a call names, or nil if it computes one.
func (c *census) calleeOf(call *cps.Call) (callee *cps.Lambda) {
	switch operator := call.Args[0].(type) {
	case *cps.Var:
		callee = c.vars[operator.ID].procedure
	case *cps.Global:
		if !operator.Assigned && !operator.External {
			callee, _ = operator.Init.(*cps.Lambda)
		}
	case *cps.Lambda:
		callee = operator
	}
	return callee
}

func (c *census) countPrim(call *cps.Call) {
	name := prim.Unguarded(call.Prim.Name)
	if !c.primSeen[call.Prim.ID] {
		c.primSeen[call.Prim.ID] = true
		c.builtins[name] = true
	}
	if form := prim.Of(call.Prim).Form; form == prim.CellRef || form == prim.CellSet {
		if v, ok := call.Args[0].(*cps.Var); ok {
			c.vars[v.ID].asCell++
		}
	}
}

func (c *census) count(e cps.Expr) {
	switch e := e.(type) {
	case *cps.Var:
		c.vars[e.ID].all++
	case *cps.Global:
		c.reach(e)
	case *cps.Literal:
		c.countLiteral(e)
	}
}

func (c *census) countLiteral(l *cps.Literal) {
	for ; l != nil; l = l.Tail {
		c.traits |= traitsOfLiteral(l)
		if !hasIdentity(l) {
			return
		}
		if c.literals[l]++; c.literals[l] > 1 {
			if l.Kind == cps.List || l.Kind == cps.Vector {
				c.traits |= traits.MayHaveCycles
			}
			return
		}
		c.literalParts += len(l.Items) + 2
		for _, item := range l.Items {
			c.countLiteral(item)
		}
	}
}

func (c *census) reach(g *cps.Global) {
	use := &c.globals[g.ID]
	if use.reached {
		return
	}
	use.reached = true
	switch {
	case g.External:
		c.traits |= traits.RunsUnknownCode
	case g.Native:
		c.builtins[g.Name] = true
	case g.Init != nil:
		c.pending = append(c.pending, g)
	}
}
