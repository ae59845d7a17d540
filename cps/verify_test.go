package cps_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/cps"
)

func TestVerifyRefusesEachWrongShape(t *testing.T) {
	const globals = `(global a :assigned) (global c 1) (global f (P (k x) (unknown-return k x)))`
	const done = `(unknown-return k)`
	for body, want := range map[string]string{
		`(unknown-return k k)`:                              "k is a continuation variable, where a value variable is needed",
		`(unknown-return k a)`:                              "global a is assigned, so it must be read by global-ref",
		`(unknown-return k (C () ` + done + `))`:            "is not a value",
		`(unknown-return k (P (j) ` + done + `))`:           "only an opaque one may use",
		`(unknown-return k (P (j ...) ` + done + `))`:       "cannot ignore surplus values",
		`(unknown-return k (car 1))`:                        "these checks are not proven: 0",
		`(unknown-return k (display 1))`:                    "a primitive with effects cannot be a trivial call",
		`(unknown-return k (divide 1 1))`:                   "needs one result",
		`(unknown-return k (unknown-call f 1))`:             "only a primitive or global-ref can be a trivial call",
		`(unknown-return k (global-ref c 1))`:               "has 1 arguments, and needs 0",
		`(unknown-return k :spread)`:                        "there is no list to spread",
		`(unknown-return (C () ` + done + `))`:              "must be a continuation variable",
		`(unknown-call k f 1)`:                              "the continuation must be a C lambda",
		`(unknown-tail-call k)`:                             "there is no operator",
		`(unknown-tail-call k f :spread)`:                   "there is no list to spread",
		`(tail-call k f 1 :spread)`:                         "only unknown procedure calls and returns may spread",
		`(tail-call k f 1 2)`:                               "f_0 does not accept 2 arguments",
		`(tail-call k c)`:                                   "the operator of a known call is a literal",
		`(car (C (x y) ` + done + `) 1)`:                    "has 2 parameters for 1 values",
		`(car (C (. x) ` + done + `) 1)`:                    "cannot have a rest parameter",
		`(car (C () ` + done + `) 1 2)`:                     "does not take 2 operands",
		`(test (C (x) ` + done + `) (C () ` + done + `) 1)`: "has 1 parameters for 0 values",
		`(test (C () ` + done + `) (C () ` + done + `))`:    "has 0 arguments, and needs 1",
		`(jump k)`:                   "where a jump variable is needed",
		`(let (C (x) ` + done + `))`: "exactly one parameter for each of the 0 values",
		`(let (C (j) (jump j 1)) (J () ` + done + `))`:                  "has 1 arguments, and needs 0",
		`(let (C (j) (unknown-return k j)) (J () ` + done + `))`:        "j is a jump variable, where a value",
		`(let (C (j) (jump j)) (J (. r) ` + done + `))`:                 "cannot have a rest parameter",
		`(letrec1 (C () ` + done + `))`:                                 "must be a letrec2",
		`(letrec2 (C () ` + done + `))`:                                 "must be the body of the continuation of a letrec1",
		`(LET* (((x) (letrec1)) (() (letrec2 1))) ` + done + `)`:        "can bind only P and J lambdas",
		`(LET* (((x) (letrec1)) (() (letrec2))) ` + done + `)`:          "exactly one parameter for each",
		`(global-set! (C () ` + done + `) c 1)`:                         "it must be marked as assigned",
		`(global-set! (C (x) ` + done + `) a 1)`:                        "has 1 parameters for 0 values",
		`(return (C () :next (P (j) (unknown-return j)) ` + done + `))`: "both must be P lambdas",
	} {
		_, err := parse(globals + "\n(P main (k) " + body + ")")
		require.ErrorContains(t, err, want, body)
		assert.ErrorContains(t, err, "t.cps:2:", body)
	}
	for text, want := range map[string]string{
		`(P main (k x) (unknown-return k))`:                                       "main must be a P lambda with one clause and no parameter",
		`(global g :native (P (k) (unknown-return k))) (P main (k) ` + done + `)`: "it must be opaque",
		`(global g (cons 1 1)) (P main (k) ` + done + `)`:                         "must start with a procedure or a literal",
	} {
		_, err := parse(text)
		assert.ErrorContains(t, err, want)
	}
}

func TestVerifyRefusesWhatTextCannotSay(t *testing.T) {
	const text = `(cps 1 toy) (global g 1)
	  (P main (k) (test (C () (let (C (x) (unknown-return k x)) '(1))) (C () (unknown-return k g)) #t))`
	literal := func(l cps.Literal) func(*cps.Program) { return func(p *cps.Program) { p.Calls[0].Args[0] = &l } }
	for want, damage := range map[string]func(p *cps.Program){
		"lambda c_1 occurs twice":    func(p *cps.Program) { p.Calls[0].Conts[1] = p.Lambdas[1] },
		"lambda c_3 occurs twice":    func(p *cps.Program) { p.Calls[0].Conts[1] = p.Lambdas[1]; p.Number() },
		"this call occurs twice":     func(p *cps.Program) { p.Lambdas[2].Body = p.Calls[0] },
		"variable x is not in scope": func(p *cps.Program) { p.Calls[3].Args[0] = p.Vars[1] },
		"the ids are stale":          func(p *cps.Program) { p.Lambdas[1].Body = p.Calls[2] },
		"global g is listed twice":   func(p *cps.Program) { p.Globals = append(p.Globals, p.Globals[0]) },
		"global g is not among":      func(p *cps.Program) { p.Globals = nil },
		"has no body":                func(p *cps.Program) { p.Main.Body = nil },
		"has no main procedure":      func(p *cps.Program) { p.Main = nil },
		"has no position":            func(p *cps.Program) { p.Vars[1].Written = true },
		"cannot hold a cell":         func(p *cps.Program) { p.Vars[0].Cell = true },
		"needs a value variable":     func(p *cps.Program) { p.Vars[1].Kind = cps.JumpVar },
		"has 1 continuations":        func(p *cps.Program) { p.Calls[0].Conts = p.Calls[0].Conts[:1] },
		"neither 0 nor 1":            literal(cps.Literal{Kind: cps.Bool, Int: 2}),
		"has no items":               literal(cps.Literal{Kind: cps.List}),
		"a literal is nil":           literal(cps.Literal{Kind: cps.Vector, Items: []*cps.Literal{nil}}),
	} {
		p := mustParse(t, text)
		damage(p)
		assert.ErrorContains(t, cps.Verify(p), want)
	}
}

// slots returns every field and element of p's nodes that can be overwritten.
func slots(p *cps.Program) []reflect.Value {
	var all []reflect.Value
	var add func(v reflect.Value)
	add = func(v reflect.Value) {
		all = append(all, v)
		for i := 0; v.Kind() == reflect.Slice && i < v.Len(); i++ {
			add(v.Index(i))
		}
	}
	fields := func(node reflect.Value) {
		for i := range node.Elem().NumField() {
			add(node.Elem().Field(i))
		}
	}
	fields(reflect.ValueOf(p))
	for _, nodes := range []reflect.Value{reflect.ValueOf(p.Globals), reflect.ValueOf(p.Lambdas), reflect.ValueOf(p.Calls), reflect.ValueOf(p.Vars)} {
		for i := range nodes.Len() {
			fields(nodes.Index(i))
		}
	}
	return all
}

// Whatever damage Verify lets through must be harmless: the result is a program
// that prints, and reads back.
func TestVerifySurvivesRandomDamage(t *testing.T) {
	original, random, refused := mustParse(t, fixture(t, "everything.cps")), rand.New(rand.NewPCG(1, 2)), 0
	for range 4000 {
		p := original.Clone()
		all := slots(p)
		for range 1 + random.IntN(2) {
			slot, donor := all[random.IntN(len(all))], all[random.IntN(len(all))]
			for tries := 0; !donor.Type().AssignableTo(slot.Type()) && tries < 200; tries++ {
				donor = all[random.IntN(len(all))]
			}
			switch {
			case slot.Kind() == reflect.Uint8 && random.IntN(2) == 0:
				slot.SetUint(random.Uint64N(16))
			case donor.Type().AssignableTo(slot.Type()) && random.IntN(4) > 0:
				slot.Set(donor)
			default:
				slot.SetZero()
			}
		}
		if cps.Verify(p) != nil {
			refused++
			continue
		}
		text := printed(t, p)
		require.Equal(t, text, printed(t, mustParse(t, text)))
	}
	assert.Greater(t, refused, 1000)
}
