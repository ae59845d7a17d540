package prim_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/oracle/verify"
)

// TestAbstractFunctionsCoverConcreteOnes makes small programs around one call of
// each primitive, and checks each run against the analysis: the result, what it
// stores, how it narrows its operands, and how it fails.
func TestAbstractFunctionsCoverConcreteOnes(t *testing.T) {
	t.Chdir(t.TempDir()) // some primitives write files
	for _, decl := range prim.All() {
		if isOnlyDescribed(decl.Name) {
			continue
		}
		t.Run(decl.Name, func(t *testing.T) {
			require.NoError(t, os.WriteFile("abc", nil, 0o600)) // one of the strings names a file
			successes := 0
			for seed := range uint64(*effort * programsFor(decl)) {
				maker := &programMaker{Rand: rand.New(rand.NewPCG(seed, uint64(decl.ID))), decl: decl}
				if checkProgram(t, maker.program()) {
					successes++
				}
			}
			if decl.Effects&cps.NeverReturns == 0 && !needsMoreThanLiterals(decl.Name) {
				assert.Positive(t, successes, "no program got past the checks, so nothing was shown")
			}
		})
	}
}

var effort = flag.Int("effort", 1, "how many times the usual number of random programs to check")

// programsFor gives most programs to the primitives that look at heap objects.
// The numeric ones also have a test of their own.
func programsFor(decl *prim.Decl) int {
	const heap = prim.Pair | prim.Vector | prim.Bytevector | prim.Record
	switch {
	case isNumeric(decl):
		return 12
	case decl.MaxArgs != 0 && decl.Need(0)&heap != 0 && (decl.Assume != nil || decl.WhenTrue == 0 || decl.Reads != 0),
		decl.Name == "%read":
		return 70
	}
	return 30
}

func isOnlyDescribed(name string) bool {
	return strings.HasPrefix(name, "%chez:%host-") || name == "%any" || name == "%either" || name == "%never"
}

func needsMoreThanLiterals(name string) bool {
	return slices.Contains([]string{"%error-message", "%environment", "interaction-environment", "%compile", "%compile-file"}, name) ||
		strings.HasPrefix(name, "%chez:%failure-")
}

// checkProgram reports whether the program ran to its end.
func checkProgram(t *testing.T, text string) bool {
	t.Helper()
	program := parse(t, text)
	facts, err := cfa.Analyze(t.Context(), program, prim.Language{}, cfa.Options{})
	require.NoError(t, err, text)
	runtime := prim.NewRuntime(prim.Host{Args: []string{"program"}})
	report, err := verify.Run(t.Context(), program, facts, runtime, prim.Relation{}, verify.Options{})
	require.NoError(t, err, text)
	require.NoError(t, runtime.Close())
	checkDeclared(t, program, facts)
	return report.Ending == nil
}

// checkDeclared holds the failures that the analysis finds within the declared ones.
func checkDeclared(t *testing.T, program *cps.Program, facts *cfa.Result) {
	t.Helper()
	for _, call := range program.Calls {
		if call.Op == cps.OpPrim {
			require.Zero(t, facts.Failures(call)&^call.Prim.ChecksFor(len(call.Args)), call.Prim.Name)
		}
	}
}

func parse(t *testing.T, text string) *cps.Program {
	t.Helper()
	program, err := cps.Parse(&cps.File{Name: "test.cps", Text: text}, func(_, name string) *cps.Prim {
		if decl := prim.Lookup(name); decl != nil {
			return &decl.Prim
		}
		return nil
	})
	require.NoError(t, err, text)
	return program
}

// A programMaker writes the rows of one LET*.
type programMaker struct {
	*rand.Rand
	decl     *prim.Decl
	rows     []string
	reusable []binding
	rtds     []string
}

type binding struct {
	name  string
	types absdomain.Types
}

func (p *programMaker) pick(choices ...string) string { return choices[p.IntN(len(choices))] }

func (p *programMaker) bind(types absdomain.Types, format string, args ...any) string {
	name := fmt.Sprint("v", len(p.rows))
	p.rows = append(p.rows, fmt.Sprintf("((%s) (%s))", name, fmt.Sprintf(format, args...)))
	p.reusable = append(p.reusable, binding{name, types})
	return name
}

func (p *programMaker) program() string {
	count := p.decl.MinArgs + p.IntN(4)
	if p.decl.MaxArgs >= 0 {
		count = p.decl.MinArgs + p.IntN(p.decl.MaxArgs-p.decl.MinArgs+1)
	} else if p.IntN(10) == 0 {
		count = 10 + p.IntN(30)
	}
	if p.decl.Form == prim.MakeInstance {
		count = 1 + childFields
	}
	operands := make([]string, count)
	for i := range operands {
		operands[i] = p.operand(i)
	}
	if p.decl.Assume != nil && count == 2 && !strings.HasPrefix(p.decl.Name, "%") && p.IntN(2) == 0 {
		operands[0], operands[1] = p.twins()
	}
	all := strings.Join(operands, " ")
	// Both branches use the operands again, as the call and the test have narrowed them.
	return fmt.Sprintf(`(global outside 0 :exposed :assigned)
(P main (k) (LET* (%s
  ((result%s) (%s %s))
  ((proper) (list? result)))
  (test (C () (unknown-return k result %s)) (C () (unknown-return k result %[5]s)) result)))`,
		strings.Join(p.rows, "\n  "), strings.Repeat(" more", p.decl.Results-1), p.decl.Name, all, all)
}

// twins returns two values that are made in the same way, at different places.
func (p *programMaker) twins() (first, second string) {
	seed, types := p.Uint64(), p.decl.Need(0)&prim.Anything
	twin := func() string {
		p.Rand, p.reusable = rand.New(rand.NewPCG(seed, 0)), nil
		return p.value(types, 2)
	}
	return twin(), twin()
}

func (p *programMaker) operand(i int) string {
	name := p.decl.Name
	if operand := p.recordOperand(i); operand != "" {
		return operand
	}
	if special := p.chezOperand(i); special != "" {
		return special
	}
	switch {
	case name == "%record" && i == 0, strings.HasPrefix(name, "%record") && name != "%record" && i == 1:
		return p.pick("'point", "'line")
	case strings.HasPrefix(name, "%record-") && i == 2:
		return p.pick("0", "1")
	case strings.HasPrefix(name, "%cell-") && i == 0:
		return p.bind(prim.Cell, "%%make-cell %s", p.value(prim.Anything, 1))
	case name == "%defined" && i == 0 && p.IntN(2) == 0:
		return p.blend("'#!undefined", p.value(prim.Anything, 1), prim.Undefined)
	case name == "integer->char" && p.IntN(2) == 0:
		edge := func() string { return p.pick("0", "55295", "55296", "57343", "57344", "1114111", "1114112") }
		return p.blend(edge(), edge(), prim.Integer)
	case p.IntN(30) == 0:
		return p.value(prim.Anything, 2)
	case p.decl.Need(i) == prim.Integer && p.IntN(3) > 0:
		return p.blend(fmt.Sprint(p.IntN(4)), fmt.Sprint(p.IntN(4)), prim.Integer)
	case p.decl.Need(i) == absdomain.AllTypes && p.IntN(3) == 0:
		return p.value(prim.Pair, 2)
	}
	return p.value(p.decl.Need(i)&prim.Anything, 3)
}

// blend returns one of two values, where the analysis cannot tell which.
func (p *programMaker) blend(a, b string, types absdomain.Types) string {
	unknown := p.bind(prim.Boolean, `string=? "a" %s`, p.pick(`"a"`, `"a"`, `"b"`))
	return p.bind(types, "unknown-call (P (k) (test (C () (unknown-return k %s)) (C () (unknown-return k %s)) %s))", a, b, unknown)
}

// value returns an expression that most likely has one of the types.
func (p *programMaker) value(types absdomain.Types, depth int) string {
	if len(p.reusable) > 0 && p.IntN(6) == 0 {
		if earlier := p.reusable[p.IntN(len(p.reusable))]; earlier.types&^types == 0 {
			return earlier.name
		}
	}
	switch choice := p.IntN(12); {
	case depth > 0 && choice < 3:
		return p.blend(p.value(types, depth-1), p.value(types, depth-1), types)
	case depth > 0 && choice == 3:
		return p.blend(p.value(types, depth-1), p.value(prim.Anything, depth-1), types)
	case depth > 0 && choice == 4:
		p.rows = append(p.rows, fmt.Sprintf("(() (global-set! outside %s))", p.value(types, depth-1)))
		return p.bind(types, "global-ref outside")
	}
	possible := slices.Collect(types.Each())
	t := possible[p.IntN(len(possible))]
	if depth > 0 && p.IntN(4) > 0 {
		if made := p.construct(t, depth-1); made != "" {
			return made
		}
	}
	if t == prim.Port {
		return p.port()
	}
	return p.bind(t, "let %s", p.literal(t))
}

func (p *programMaker) construct(t absdomain.Types, depth int) string {
	elements := []absdomain.Types{prim.Anything, prim.Char, prim.Integer}[p.IntN(3)]
	item := func() string { return p.value(elements, depth) }
	size := func() string { return p.blend(p.pick("0", "1", "3", "32", "33"), p.pick("1", "3", "40"), prim.Integer) }
	switch choice := p.IntN(4); {
	case t == prim.Pair && choice == 0:
		return p.bind(t, "list %s %s", item(), item())
	case t == prim.Pair && choice == 1:
		pair := p.bind(t, "list %s", item())
		p.bind(prim.Unspecified, "set-cdr! %s %s", pair, p.pick(pair, p.value(prim.Null|prim.Pair, depth)))
		return pair
	case t == prim.Pair && choice == 2:
		return p.bind(t, "vector->list %s", p.bind(prim.Vector, "make-vector %s %s", size(), item()))
	case t == prim.Pair:
		return p.bind(t, "cons %s %s", item(), p.value(prim.Null|prim.Pair, depth))
	case t == prim.Vector && choice < 2:
		return p.bind(t, "vector %s %s %s", item(), item(), item())
	case t == prim.Vector:
		return p.bind(t, "make-vector %s %s", size(), item())
	case t == prim.Bytevector:
		return p.bind(t, "make-bytevector %s", size())
	case t == prim.Record:
		return p.bind(t, "%%record %s %s %s", p.pick("'point", "'line"), item(), item())
	}
	return ""
}

func (p *programMaker) port() string {
	return p.bind(prim.Port, "%s", p.pick(
		`open-input-string "#0=(a #(1.5) . #0#) b"`, `open-input-string "(#u8(1) #\a . 1/2)"`, `open-input-string ""`, `open-input-string ")"`,
		"open-input-bytevector '#u8(0 255)", "open-input-bytevector '#u8()", "open-output-string", "open-output-bytevector",
		"%stdin", "%stdout"))
}

func (p *programMaker) literal(t absdomain.Types) string {
	long := strings.Repeat(`1 a #\b (c . 2) #(3 "d") `, 9)
	switch t {
	case prim.Integer:
		if p.IntN(5) > 0 {
			return p.pick("0", "0", "0", "1", "1", "2", "3", "4")
		}
		return p.pick("-1", "32", "33", "255", "256", "72057594037927936", "72057594037927937",
			"9223372036854775807", "-9223372036854775808", "9223372036854775808", "-9223372036854775809")
	case prim.Flonum:
		return p.pick("0.0", "-0.0", "1.5", "2.0", "+nan.0", "-inf.0")
	case prim.Ratio:
		return p.pick("1/2", "-7/3")
	case prim.Complex:
		return `'#n"1+2i"`
	case prim.Pair:
		return p.pick("'(1)", "'(1 2 3)", `'(#\a #\b)`, "'(a . b)", "'((1 2) #(x) . 3)", "'("+long+")",
			fmt.Sprintf("'#%d=(1 2 . #%[1]d#)", len(p.rows)), fmt.Sprintf("'(0 . #%d=(#%[1]d# . #%[1]d#))", len(p.rows)))
	case prim.Vector:
		return p.pick("'#()", "'#(1)", `'#(#\a #\b #\c)`, "'#(a (b) #(c) 4)", "'#("+long+")")
	case prim.Bytevector:
		return p.pick("'#u8()", "'#u8(0 255 3)", "'#u8(206 187 97 98 99)")
	case prim.String:
		return p.pick(`""`, `"abc"`, `"abc"`, `"Straße"`, `"12"`)
	case prim.Symbol:
		return p.pick("'a", "'b", "'point")
	case prim.Char:
		return p.pick(`#\a`, `#\b`, `#\7`, `#\λ`, `#\x0`)
	case prim.Procedure:
		return "(P (k) (unknown-return k))"
	case prim.False:
		return "#f"
	case prim.Null:
		return "'()"
	case prim.EOF:
		return "'#!eof"
	case prim.Unspecified:
		return "'#!unspecified"
	default:
		return "#t"
	}
}
