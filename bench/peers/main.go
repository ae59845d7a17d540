//go:build linux

// Command peers times cfa beside Chez Scheme's compiler and Stalin's flow
// analysis, and on programs of growing size. It prints the tables of
// docs/performance.md. Run it in a checkout, with $CFA_CORPUS set.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/schemeflow/schemeflow/bench/internal/suite"
)

func main() {
	runs := flag.Int("runs", 7, "how many runs each figure is the median of; Stalin and a million lines run once")
	tables := flag.String("tables", "start,chez,stalin,growth,million", "which tables to print")
	flag.Parse()
	log.SetFlags(0)
	if err := run(max(*runs, 1), strings.Split(*tables, ",")); err != nil {
		log.Fatal(err)
	}
}

// bench is a scratch folder with cfa in it.
type bench struct {
	ctx      context.Context
	dir, cfa string
	runs     int
}

func run(runs int, tables []string) (err error) {
	b := bench{ctx: context.Background(), runs: runs}
	if b.dir, err = os.MkdirTemp("", "peers"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.dir) }()
	if b.cfa, err = suite.BuildCommand(b.ctx, b.dir); err != nil {
		return err
	}
	printers := map[string]func() error{
		"start": b.printStart, "chez": b.printChez, "stalin": b.printStalin, "growth": b.printGrowth, "million": b.printMillion,
	}
	// Linux counts this process's peak in that of each later child, and a million lines of text raise it.
	if i := slices.Index(tables, "million"); i >= 0 {
		tables = append(slices.Delete(tables, i, i+1), "million")
	}
	for _, name := range tables {
		if printers[name] == nil {
			return fmt.Errorf("unknown table %q: use start, chez, stalin, growth or million", name)
		}
		if err := suite.PrintTable(printers[name]); err != nil {
			return err
		}
	}
	return nil
}

func (b bench) write(name, text string) error {
	return os.WriteFile(filepath.Join(b.dir, name), []byte(text), 0o600)
}

// median returns the run with the median CPU time.
func median(runs int, once func() (suite.Usage, error)) (suite.Usage, error) {
	usages := make([]suite.Usage, runs)
	for i := range usages {
		var err error
		if usages[i], err = once(); err != nil {
			return suite.Usage{}, err
		}
	}
	slices.SortFunc(usages, func(a, b suite.Usage) int { return int(a.CPU - b.CPU) })
	return usages[runs/2], nil
}

func (b bench) timeCFA(runs int, args ...string) (suite.Usage, error) {
	return median(runs, func() (suite.Usage, error) { return suite.Run(b.ctx, b.dir, append([]string{b.cfa}, args...)...) })
}

// timeBoth times cfa analyze and cfa build on a program.
func (b bench) timeBoth(runs int, text string) (analyze, build suite.Usage, err error) {
	if err = b.write("program.scm", text); err != nil {
		return analyze, build, err
	}
	if analyze, err = b.timeCFA(runs, "analyze", "--format", "json", "-o", "out", "program.scm"); err != nil {
		return analyze, build, err
	}
	build, err = b.timeCFA(runs, "build", "--target", "chez", "-o", "out", "program.scm")
	return analyze, build, err
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.1f", d.Seconds()*1000) }

func ratio(a, b time.Duration) string { return fmt.Sprintf("%.2f", a.Seconds()/b.Seconds()) }

func (b bench) printStart() error {
	runs := 20 * b.runs
	version, err := b.timeCFA(runs, "--version")
	if err != nil {
		return err
	}
	_, build, err := b.timeBoth(runs, "(display \"hello\")\n")
	if err != nil {
		return err
	}
	suite.PrintHeader("`cfa --version`, ms", "`cfa build` of one line, ms", "ratio")
	suite.PrintRow(milliseconds(version.CPU), milliseconds(build.CPU), ratio(build.CPU, version.CPU))
	return nil
}
