package emit_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
	"github.com/schemeflow/schemeflow/scheme"
)

// A flowGenerator writes random CPS with jumps of every shape, loops with several
// entries, few names, and effects whose order shows. All its values are integers.
type flowGenerator struct {
	*rand.Rand
	prims func(name string) *cps.Prim
	// note writes a value and returns it; tick is true a few times in each trial.
	note, tick, total *cps.Global
}

// A place is what is in scope at some point.
type place struct {
	cont          *cps.Var
	values, cells []*cps.Var
	labels        []label
}

type label struct {
	*cps.Var
	arity int
	// guarded says that a jump to it may close a loop.
	guarded bool
}

func extended[T any](items []T, more ...T) []T {
	return append(items[:len(items):len(items)], more...)
}

func integer(n int) *cps.Literal { return &cps.Literal{Kind: cps.Int, Int: int64(n)} }

func continuation(body *cps.Call, params ...*cps.Var) []cps.Expr {
	return []cps.Expr{&cps.Lambda{Kind: cps.ContLambda, Params: params, Body: body}}
}

func (g *flowGenerator) variable(kind cps.VarKind) *cps.Var {
	names := []string{"x", "y", "x-2", "+", "list", "note", "if", "let*", "cond", "odd name"}
	v := &cps.Var{Kind: kind, Name: names[g.IntN(len(names))]}
	if g.IntN(4) == 0 {
		v.Written, v.Pos = true, cps.Pos{File: &cps.File{}, Line: 1, Col: 1}
	}
	return v
}

func (g *flowGenerator) value(at place) cps.Expr {
	switch {
	case len(at.cells) > 0 && g.IntN(5) == 0:
		return &cps.Call{Prim: g.prims("%cell-ref"), Proven: cps.CheckArgs, Args: []cps.Expr{at.cells[g.IntN(len(at.cells))]}}
	case len(at.values) == 0 || g.IntN(4) == 0:
		return integer(g.IntN(10))
	}
	// Mostly a recent one, so that many are used once.
	return at.values[max(0, len(at.values)-1-g.IntN(1+g.IntN(4)))]
}

func (g *flowGenerator) values(at place, count int) []cps.Expr {
	values := make([]cps.Expr, count)
	for i := range values {
		values[i] = g.value(at)
	}
	return values
}

func (g *flowGenerator) exit(at place) *cps.Call {
	leave := &cps.Call{Op: cps.OpUnknownReturn, Conts: []cps.Expr{at.cont}, Args: g.values(at, 1)}
	if len(at.labels) == 0 || g.IntN(12) == 0 {
		return leave
	}
	to := at.labels[max(0, len(at.labels)-1-g.IntN(1+g.IntN(3)))]
	jump := &cps.Call{Op: cps.OpJump, Conts: []cps.Expr{to.Var}, Args: g.values(at, to.arity)}
	if !to.guarded {
		return jump
	}
	var forward []label
	for _, l := range at.labels {
		if !l.guarded {
			forward = append(forward, l)
		}
	}
	at.labels = forward
	again := g.variable(cps.ValueVar)
	test := &cps.Call{Op: cps.OpTest, Args: []cps.Expr{again}, Conts: append(continuation(jump), continuation(g.exit(at))...)}
	return &cps.Call{Op: cps.OpUnknownCall, Args: []cps.Expr{g.tick}, Conts: continuation(test, again)}
}

// then returns a continuation that binds one more value.
func (g *flowGenerator) then(at place, size int) []cps.Expr {
	v := g.variable(cps.ValueVar)
	at.values = extended(at.values, v)
	return continuation(g.body(at, size-1), v)
}

func (g *flowGenerator) body(at place, size int) *cps.Call {
	if size <= 0 {
		return g.exit(at)
	}
	switch choice := g.IntN(16); {
	case choice < 2:
		return &cps.Call{Op: cps.OpUnknownCall, Args: []cps.Expr{g.note, g.value(at)}, Conts: g.then(at, size)}
	case choice < 4:
		return &cps.Call{Prim: g.prims("-"), Args: g.values(at, 2+g.IntN(2)), Proven: cps.CheckArgs * cps.Checks(g.IntN(2)), Conts: g.then(at, size)}
	case choice == 4:
		return &cps.Call{Op: cps.OpGlobalRef, Global: g.total, Proven: cps.CheckBound, Conts: g.then(at, size)}
	case choice == 5:
		return g.cellStep(at, size)
	case choice < 11:
		odd, split := g.variable(cps.ValueVar), g.IntN(size)
		test := &cps.Call{
			Op: cps.OpTest, Args: []cps.Expr{odd},
			Conts: append(continuation(g.body(at, split)), continuation(g.body(at, size-1-split))...),
		}
		return &cps.Call{Prim: g.prims("odd?"), Args: g.values(at, 1), Conts: continuation(test, odd)}
	case choice < 15:
		return g.joins(at, size, 1+g.IntN(8)/7, false)
	}
	return g.joins(at, size, 1+g.IntN(3), true)
}

func (g *flowGenerator) cellStep(at place, size int) *cps.Call {
	if len(at.cells) > 0 && g.IntN(4) > 0 {
		cell := at.cells[g.IntN(len(at.cells))]
		return &cps.Call{Prim: g.prims("%cell-set!"), Args: []cps.Expr{cell, g.value(at)}, Conts: continuation(g.body(at, size-1))}
	}
	cell, initial := g.variable(cps.ValueVar), g.values(at, 1)
	cell.Cell, at.cells = true, extended(at.cells, cell)
	return &cps.Call{Prim: g.prims("%make-cell"), Args: initial, Conts: continuation(g.body(at, size-1), cell)}
}

func (g *flowGenerator) joins(at place, size, count int, recursive bool) *cps.Call {
	inside, among := at, at
	var names []*cps.Var
	for range count {
		l := label{Var: g.variable(cps.JumpVar), arity: g.IntN(5) / 2}
		names, inside.labels = append(names, l.Var), extended(inside.labels, l)
		if l.guarded = true; recursive {
			among.labels = extended(among.labels, l)
		}
	}
	share := (size - 1) / (count + 1)
	var lambdas []cps.Expr
	for _, l := range inside.labels[len(at.labels):] {
		j, own := &cps.Lambda{Kind: cps.JumpLambda}, among
		for range l.arity {
			j.Params = append(j.Params, g.variable(cps.ValueVar))
		}
		own.values = extended(own.values, j.Params...)
		j.Body, lambdas = g.body(own, g.IntN(2*share+1)), append(lambdas, j)
	}
	if !recursive {
		return &cps.Call{Op: cps.OpLet, Args: lambdas, Conts: continuation(g.body(inside, share+1), names...)}
	}
	definition := &cps.Call{Op: cps.OpLetrec2, Args: lambdas, Conts: continuation(g.body(inside, share))}
	return &cps.Call{Op: cps.OpLetrec1, Conts: continuation(definition, names...)}
}

// randomFlow returns a program that tries each of some random procedures.
func randomFlow(t *testing.T, seed uint64, procedures int) *cps.Program {
	t.Helper()
	source := `
		(define total 0)
		(define fuel 0)
		(define (note x) (write x) (write-char #\space) (set! total (modulo (+ total x 1) 7)) total)
		(define (tick) (set! fuel (- fuel 1)) (> fuel 0))
		(define (try f) (do ((x 0 (+ x 1))) ((= x 4)) (set! fuel 6) (note (f x (quotient x 2))) (newline)))`
	for i := range procedures {
		source += fmt.Sprintf("(define (f%d) 0) (try f%[1]d)", i)
	}
	p := loadText(t, source)
	globals := map[string]*cps.Global{}
	for _, global := range p.Globals {
		globals[global.Name] = global
	}
	g := &flowGenerator{rand.New(rand.NewPCG(seed, 0)), scheme.Prim, globals["note"], globals["tick"], globals["total"]}
	for i := range procedures {
		at := place{cont: &cps.Var{Kind: cps.ContVar}, values: []*cps.Var{g.variable(cps.ValueVar), g.variable(cps.ValueVar)}}
		globals[fmt.Sprint("f", i)].Init = &cps.Lambda{Cont: at.cont, Params: at.values, Body: g.body(at, 4+i%40)}
	}
	p.Number()
	require.NoError(t, cps.Verify(p))
	return p
}

func checkRandomFlow(t *testing.T, h host, seed uint64) {
	t.Helper()
	p := randomFlow(t, seed, 240)
	want, got := strings.Split(machineOutput(t, p), "\n"), strings.Split(h.output(t, p), "\n")
	require.Len(t, got, len(want))
	for i := range want {
		require.Equal(t, want[i], got[i], "seed %d, procedure f%d", seed, i/4)
	}
}

func TestRandomJumpsKeepTheirMeaning(t *testing.T) {
	t.Parallel()
	testenv.OnlyIfThorough(t)
	onEachHost(t, func(t *testing.T, h host) { checkRandomFlow(t, h, uint64(len(h.target))) })
}

// FuzzJumps tries further seeds on Chez Scheme, which reorders operands.
func FuzzJumps(f *testing.F) {
	f.Fuzz(func(t *testing.T, seed uint64) { checkRandomFlow(t, chez(), seed) })
}
