package optimize

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
)

// number is Program.Number in the memory of the last time. A pipeline surveys
// some fifty times, and the garbage would cost more than the passes.
func (o *optimizer) number() {
	p := o.program
	p.Lambdas, p.Calls, p.Vars = p.Lambdas[:0], p.Calls[:0], p.Vars[:0]
	for i, g := range p.Globals {
		g.ID = int32(i)
		if l, ok := g.Init.(*cps.Lambda); ok {
			o.numberFrom(l)
		}
	}
	o.numberFrom(p.Main)
}

func (o *optimizer) numberFrom(root *cps.Lambda) {
	p := o.program
	pending := append(o.scratch.pending[:0], root)
	for len(pending) > 0 {
		node := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		call, _ := node.(*cps.Call)
		if l, ok := node.(*cps.Lambda); ok {
			l.ID, p.Lambdas, call = int32(len(p.Lambdas)), append(p.Lambdas, l), l.Body
			if l.Cont != nil {
				l.Cont.ID, p.Vars = int32(len(p.Vars)), append(p.Vars, l.Cont)
			}
			for _, v := range l.Params {
				v.ID, p.Vars = int32(len(p.Vars)), append(p.Vars, v)
			}
			if l.Next != nil {
				pending = append(pending, l.Next)
			}
		}
		call.ID, p.Calls = int32(len(p.Calls)), append(p.Calls, call)
		for _, parts := range [...][]cps.Expr{call.Conts, call.Args} {
			for _, part := range slices.Backward(parts) {
				switch part.(type) {
				case *cps.Lambda, *cps.Call:
					pending = append(pending, part)
				}
			}
		}
	}
	o.scratch.pending = pending
}
