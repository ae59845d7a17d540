package cps_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
)

func ExampleBuilder() {
	file := &cps.File{Name: "sum.toy"}
	line := func(n int32) cps.Pos { return cps.Pos{File: file, Line: n, Col: 1} }
	add := &cps.Prim{Name: "add", MinArgs: 2, MaxArgs: 2, Results: 1}
	number := func(n int64) *cps.Literal { return &cps.Literal{Kind: cps.Int, Int: n} }

	// sum := 0; for n := 10; n; n-- { sum += n }; return sum
	b := cps.NewBuilder("toy")
	n, sum := b.Var(line(1), "n"), b.Var(line(1), "sum")
	loop, head := b.Main().Label(line(2), "loop", n, sum)
	b.Main().Jump(line(2), loop, number(10), number(0))
	body, exit := head.Test(line(2), n)
	body.Jump(line(3), loop, body.Prim(line(3), add, n, number(-1)), body.Prim(line(3), add, sum, n))
	exit.Return(line(4), sum)

	program, err := b.Program()
	fmt.Println(program, err)
	// Output:
	// (cps 1 toy)
	//
	// (main ^main_0)
	// 0   (P main_0 (k)
	//       (LET* (((loop) (letrec1))
	//              (() (letrec2 ^loop_2)))
	//         (jump 0 loop '10 '0)))
	// 2   (J loop_2 (n sum)
	//       (test 2 ^c_3 ^c_6 n))
	// 3   (C c_3 ()
	//       (LET* (((t) (add n '-1))
	//              ((t_2) (add sum n)))
	//         (jump 0 loop t t_2)))
	// 6   (C c_6 ()
	//       (unknown-return 0 k sum))
	//  <nil>
}

var (
	here    = cps.Pos{File: &cps.File{Name: "m.toy"}, Line: 3, Col: 7}
	nowhere cps.Pos
	one     = &cps.Literal{Kind: cps.Int, Int: 1}
)

func TestBuilderMakesEveryKindOfCall(t *testing.T) {
	b := cps.NewBuilder("toy")
	g, main := b.Global(here, "g"), b.Main()
	f, x, q, r := b.Var(here, "f"), b.Var(here, "x"), b.Var(here, "q"), b.Var(here, "r")
	procedure, body := b.Procedure(here, "f", x)
	body.TailCall(here, f, body.Ref(here, g))
	main.Letrec(here, []*cps.Var{f}, []*cps.Lambda{procedure})
	main.PrimInto(here, []*cps.Var{q, r}, toyPrims["divide"], one, one)
	main.Set(here, g, main.Call(here, f, q))
	main.CallInto(here, nil, f, r)
	main.Let(here, b.Var(here, "y"), one)
	main.Return(here)
	p, err := b.Program()
	require.NoError(t, err)
	want := mustParse(t, `(cps 1 toy) (global g :assigned)
	  (P main (k) (LET* (((f) (letrec1))
	                     (() (letrec2 (P f (k x) (global-ref (C (t) (unknown-tail-call k f t)) g))))
	                     ((q r) (divide 1 1)) ((t) (unknown-call f q)) (() (global-set! g t))
	                     ((...) (unknown-call f r)) ((y) (let 1)))
	    (unknown-return k)))`)
	assert.Equal(t, want.String(), p.String())
}

func TestBuilderMistakesAreErrors(t *testing.T) {
	for want, build := range map[string]func(b *cps.Builder, main *cps.Block){
		"a block of procedure main is not ended": func(_ *cps.Builder, main *cps.Block) {
			yes, _ := main.Test(here, one)
			yes.Return(nowhere)
		},
		"car follows the end of its block": func(_ *cps.Builder, main *cps.Block) {
			main.Return(nowhere)
			main.Prim(here, toyPrims["car"], one)
		},
		"procedure f is used twice, or inside itself": func(b *cps.Builder, main *cps.Block) {
			f, body := b.Procedure(here, "f")
			body.TailCall(nowhere, f)
			main.Return(nowhere, f)
		},
		"variable x is not in scope": func(b *cps.Builder, main *cps.Block) { main.Return(here, b.Var(nowhere, "x")) },
		"variable x is bound twice": func(b *cps.Builder, main *cps.Block) {
			x := b.Var(nowhere, "x")
			main.Let(here, x, one)
			main.Let(here, x, one)
			main.Return(nowhere)
		},
		"the jump to out leaves its procedure": func(b *cps.Builder, main *cps.Block) {
			out, rest := main.Label(nowhere, "out")
			rest.Return(nowhere)
			f, body := b.Procedure(nowhere, "f")
			body.Jump(here, out)
			main.TailCall(nowhere, f)
		},
		"does not take 0 operands": func(_ *cps.Builder, main *cps.Block) { main.Return(nowhere, main.Prim(here, toyPrims["car"])) },
		"must be read by Ref":      func(b *cps.Builder, main *cps.Block) { main.Return(here, b.Global(nowhere, "g")) },
		"the primitive is nil":     func(_ *cps.Builder, main *cps.Block) { main.Prim(here, nil) },
		"the global is nil":        func(_ *cps.Builder, main *cps.Block) { main.Set(here, nil, one) },
		"a continuation is nil":    func(_ *cps.Builder, main *cps.Block) { main.Jump(here, nil) },
		"an argument of unknown-tail-call is nil": func(_ *cps.Builder, main *cps.Block) {
			main.TailCall(here, (*cps.Lambda)(nil))
		},
		"a variable is nil": func(_ *cps.Builder, main *cps.Block) {
			main.Let(here, nil, one)
			main.Return(nowhere)
		},
	} {
		b := cps.NewBuilder("toy")
		build(b, b.Main())
		_, err := b.Program()
		require.ErrorContains(t, err, want)
		assert.ErrorContains(t, err, "m.toy:3:7: ")
	}
}
