package schemeflow_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/dominikbraun/graph"

	"github.com/schemeflow/schemeflow"
	"github.com/schemeflow/schemeflow/cps"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func loadString(text string) *schemeflow.Program {
	sources := []schemeflow.Source{schemeflow.String("a.scm", text)}
	return must(schemeflow.Load(context.Background(), sources, schemeflow.LoadOptions{}))
}

func Example() {
	ctx := context.Background()
	source := schemeflow.String("a.scm", `(define (twice f x) (f (f x)))
(define (halve n) (/ n 2.0))
(display (twice halve 10))`)
	program := must(schemeflow.Load(ctx, []schemeflow.Source{source}, schemeflow.LoadOptions{}))

	report := must(program.Analyze(ctx, schemeflow.AnalysisOptions{})).Report()
	call, _ := report.CallAt("a.scm:1:21")
	n, _ := report.VariableAt("a.scm:2:16")
	fmt.Println(call.Targets, n.Types, report.Checks)

	optimized := must(program.Optimize(ctx, schemeflow.TargetCPS, schemeflow.OptimizeOptions{}))
	must(optimized.Run(ctx, schemeflow.RunOptions{Stdout: os.Stdout}))
	// Output:
	// [a.scm:2:1] [flonum integer] 5 (5 proven, 0 remaining, 0 unreachable)
	// 2.5
}

func ExampleLoad() {
	files := fstest.MapFS{"main.scm": {Data: []byte("(display\n  (let ((x 1 2)) x))")}}
	_, err := schemeflow.Load(context.Background(), schemeflow.Files("main.scm"), schemeflow.LoadOptions{FS: files})
	if placed, ok := errors.AsType[*schemeflow.Error](err); ok {
		fmt.Print(placed.Pos, "\n", schemeflow.Excerpt(placed.Pos))
	}
	// Output:
	// main.scm:2:9
	//     (let ((x 1 2)) x))
	//           ^
}

func ExampleProgram_Analyze() {
	program := loadString(`(define (id x) x) (car (id '(1))) (id 0)`)
	for _, name := range []string{"0cfa", "mcfa:1"} {
		options := schemeflow.AnalysisOptions{Time: must(schemeflow.ParseTime(name))}
		analysis := must(program.Analyze(context.Background(), options))
		for _, call := range program.CPS.Calls {
			if call.Written && call.Op == cps.OpPrim {
				fmt.Println(name, call.Prim.Name, "at", call.Pos, "proven:", analysis.Proven(call, cps.CheckArg(0)))
			}
		}
	}
	// Output:
	// 0cfa car at a.scm:1:19 proven: false
	// mcfa:1 car at a.scm:1:19 proven: true
}

func ExampleAnalysis_FlowGraph() {
	program := loadString(`(define (ping next n) (if (> n 0) (next ping (- n 1))))
(define (pong next n) (next pong n))
(ping pong 10)`)
	flow := must(must(program.Analyze(context.Background(), schemeflow.AnalysisOptions{})).FlowGraph())
	for _, component := range must(graph.StronglyConnectedComponents(flow)) {
		if len(component) > 1 {
			slices.SortFunc(component, func(a, b *cps.Lambda) int { return strings.Compare(a.Name, b.Name) })
			fmt.Println("recursive:", component[0].Name, component[1].Name)
		}
	}
	// Output: recursive: ping pong
}

func ExampleFromCPS() {
	// A front end of your own may use Scheme's primitives.
	language, b := schemeflow.Scheme(), cps.NewBuilder("scheme")
	root := b.Main().Prim(cps.Pos{}, language.Prim("sqrt"), &cps.Literal{Kind: cps.Float, Float: 2})
	text := b.Main().Prim(cps.Pos{}, language.Prim("number->string"), root)
	b.Main().Return(cps.Pos{}, text)

	program := must(schemeflow.FromCPS(must(b.Program()), language))
	analysis := must(program.Analyze(context.Background(), schemeflow.AnalysisOptions{}))
	fmt.Println(analysis.Types(text))
	// Output: [string]
}

func ExampleReadReport() {
	var stored strings.Builder
	analysis := must(loadString(`(define (f) 1) (f) (f)`).Analyze(context.Background(), schemeflow.AnalysisOptions{}))
	if err := analysis.Write(&stored, schemeflow.FormatJSON); err != nil {
		log.Fatal(err)
	}
	for _, call := range must(schemeflow.ReadReport(strings.NewReader(stored.String()))).CallersOf("a.scm:1:1") {
		fmt.Println(call.At)
	}
	// Output:
	// a.scm:1:16
	// a.scm:1:20
}
