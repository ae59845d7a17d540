package schemeflow_test

import (
	"context"
	"fmt"
	"log"

	"github.com/schemeflow/schemeflow"
)

func ExampleProgram_Check() {
	ctx := context.Background()
	source := schemeflow.String("a.scm", "(define (answer) 42)\n(car (answer))")
	program, err := schemeflow.Load(ctx, []schemeflow.Source{source}, schemeflow.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	findings, err := program.Check(ctx, schemeflow.CheckOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, finding := range findings.List {
		fmt.Println(finding.Pos, finding.Severity, finding.Message)
		for _, step := range finding.Way {
			fmt.Println(step.Pos, step.Text)
		}
	}
	// Output:
	// a.scm:2:1 error car needs a pair, but gets 42
	// a.scm:1:18 made here
	// a.scm:2:6 returned here by answer
}
