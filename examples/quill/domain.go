package main

import (
	"github.com/schemeflow/schemeflow"
	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
)

// The abstract values of Quill, besides functions. Only empty text is false.
const (
	empty     = absdomain.FirstType << iota
	trusted   // text that the program's author wrote
	untrusted // text with some part that a user typed

	anyText = empty | trusted | untrusted
)

var (
	ask  = &cps.Prim{ID: 0, Name: "ask", Results: 1, Effects: cps.Interacts}
	show = &cps.Prim{ID: 1, Name: "show", MinArgs: 1, MaxArgs: 1, Results: 1, Checks: cps.CheckArg(0), Effects: cps.Interacts}
	join = &cps.Prim{ID: 2, Name: "+", MinArgs: 2, MaxArgs: 2, Results: 1, Checks: cps.CheckArg(0) | cps.CheckArg(1)}

	prims = map[string]*cps.Prim{ask.Name: ask, show.Name: show, join.Name: join}
	quill = &schemeflow.Language{Name: "quill", Domain: domain{}, Prim: func(name string) *cps.Prim { return prims[name] }}
)

// domain implements absdomain.Language.
type domain struct{}

func (domain) Universe() absdomain.Types { return anyText | absdomain.Procedure }

func (domain) TypeName(t absdomain.Types) string {
	return map[absdomain.Types]string{empty: "empty", trusted: "trusted", untrusted: "untrusted", absdomain.Procedure: "function"}[t]
}

func (domain) Literal(_ *absdomain.Store, literal *cps.Literal) absdomain.Value {
	if literal.Text == "" {
		return absdomain.Of(empty)
	}
	return absdomain.Of(trusted)
}

func (domain) Branch(s *absdomain.Store, v absdomain.Value, outcome bool) absdomain.Value {
	if outcome {
		return s.Only(v, ^empty)
	}
	return s.Only(v, empty)
}

func (domain) Primitive(p *cps.Prim) *absdomain.Primitive {
	return &absdomain.Primitive{
		Needs: []absdomain.Types{anyText},
		Eval: func(_ *absdomain.Store, args []absdomain.Value) absdomain.Value {
			switch p {
			case ask:
				return absdomain.Of(empty | untrusted)
			case show:
				return absdomain.Of(empty)
			}
			// Joined text is empty only if both sides are.
			a, b := args[0].Types(), args[1].Types()
			return absdomain.Of((a|b)&^empty | a&b&empty)
		},
	}
}

// byStatement is a time abstraction that analyses everything apart for each
// call that the top level makes, however deep the calls beneath it go.
type byStatement struct{}

func (byStatement) Name() string       { return "by-statement" }
func (byStatement) Traits() cfa.Traits { return cfa.Traits{} }

func (byStatement) Tick(clock *cfa.Clock, call cfa.Transfer) cfa.Time {
	if call.Now != 0 || call.Call == nil {
		return call.Now
	}
	return clock.Push(0, uint32(call.Call.ID))
}
