//go:build linux

package main

import (
	"fmt"
	"slices"

	"github.com/schemeflow/schemeflow/bench/internal/suite"
)

// A size is a length of program, with how often it is run.
type size struct {
	title       string
	lines, runs int
}

func (b bench) printGrowth() error {
	shapes, err := suite.Shapes()
	if err != nil {
		return err
	}
	runs := min(b.runs, 3)
	return b.compareSizes(shapes, size{"10,000 lines", 10_000, runs}, size{"100,000 lines", 100_000, runs})
}

// printMillion takes the shapes that are like real programs. Each run needs up to 4 GiB.
func (b bench) printMillion() error {
	shapes, err := suite.Shapes()
	if err != nil {
		return err
	}
	shapes = slices.DeleteFunc(shapes, func(s suite.Shape) bool { return s.Name != "copies" && s.Name != "connected" })
	return b.compareSizes(shapes, size{"100,000 lines", 100_000, min(b.runs, 3)}, size{"1,000,000 lines", 1_000_000, 1})
}

func (b bench) compareSizes(shapes []suite.Shape, smaller, larger size) (err error) {
	suite.PrintHeader("shape", "command", smaller.title, larger.title, "time grows", "memory grows")
	cell := func(u suite.Usage) string { return fmt.Sprintf("%.2f s, %.0f MiB", u.CPU.Seconds(), u.PeakMiB) }
	for _, shape := range shapes {
		var usages [2][2]suite.Usage
		for i, each := range []size{smaller, larger} {
			if usages[0][i], usages[1][i], err = b.timeBoth(each.runs, shape.Text(each.lines)); err != nil {
				return err
			}
		}
		for i, command := range []string{"analyze", "build"} {
			small, large := usages[i][0], usages[i][1]
			suite.PrintRow(shape.Name, command, cell(small), cell(large),
				fmt.Sprintf("%.1f", large.CPU.Seconds()/small.CPU.Seconds()), fmt.Sprintf("%.1f", large.PeakMiB/small.PeakMiB))
		}
	}
	return nil
}
