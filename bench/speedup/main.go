// Command speedup measures what cfa build gains on Chez Scheme, or another host:
//
//	go run ./bench/speedup [-runs N] [-only REGEXP] [-host NAME] [FOLDER...]
//
// It times three versions of each workload in a folder: its source, its source with
// every check off, and its build. Without a folder it takes the corpus, which it sets
// up if need be. docs/performance.md gives the method, and the format of a manifest.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/schemeflow/schemeflow/bench/internal/suite"
	"github.com/schemeflow/schemeflow/internal/oracle/corpus"
	"github.com/schemeflow/schemeflow/internal/oracle/hosts"
	"github.com/schemeflow/schemeflow/internal/oracle/workload"
)

func main() {
	var m meter
	flag.IntVar(&m.runs, "runs", 3, "how often to run each version")
	flag.StringVar(&m.chez, "chez", "chezscheme", "the command that runs Chez Scheme")
	flag.StringVar(&m.cfa, "cfa", "", "the cfa to measure (default: one built from this checkout)")
	flag.DurationVar(&m.limit, "limit", 5*time.Minute, "the most time for one compilation or run")
	flag.BoolVar(&m.showsCosts, "costs", false, "also print what it costs to build and to compile each workload, on Chez Scheme")
	only := flag.String("only", "", "take only the workloads whose names match this regular expression")
	host := flag.String("host", "", "measure on this host, such as guile-compiled or gambit-compiled, and not on Chez Scheme")
	flag.IntVar(&m.shorten, "shorten", 1, "with -host, repeat the job of a corpus program so many times less often")
	flag.StringVar(&m.keep, "keep", "", "with -host, keep what is compiled in this folder, and compile only what it lacks")
	flag.Parse()
	log.SetFlags(0)
	switch named, err := hosts.Named(*host); {
	case err != nil:
		log.Fatal(err)
	case len(named) > 1:
		log.Fatal("-host takes one name")
	case len(named) == 1:
		m.host = &named[0]
	}
	if err := run(m, *only, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(m meter, only string, folders []string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	wanted, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	if m.runs < 1 || m.shorten < 1 {
		return errors.New("-runs and -shorten must be at least 1")
	}
	if len(folders) == 0 {
		dir, err := corpusFolder()
		if err == nil {
			err = corpus.Ensure(ctx, dir)
		}
		if err != nil {
			return err
		}
		folders = []string{filepath.Join(dir, "full")}
	}
	if m.cfa == "" {
		dir, err := os.MkdirTemp("", "speedup")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(dir) }()
		if m.cfa, err = suite.BuildCommand(ctx, dir); err != nil {
			return err
		}
	}
	var failures []error
	for _, folder := range folders {
		failures = append(failures, m.printTable(ctx, folder, wanted))
	}
	return errors.Join(failures...)
}

// corpusFolder returns $CFA_CORPUS, or else a place in the user's cache.
func corpusFolder() (string, error) {
	if dir := os.Getenv("CFA_CORPUS"); dir != "" {
		return dir, nil
	}
	cache, err := os.UserCacheDir()
	return filepath.Join(cache, "schemeflow", "corpus"), err
}

// printTable measures the workloads of one folder. One that fails is left out of the
// means, and its error comes after the table.
func (m meter) printTable(ctx context.Context, folder string, wanted *regexp.Regexp) error {
	workloads, err := workload.ReadDir(folder)
	if err != nil {
		return err
	}
	workloads = slices.DeleteFunc(workloads, func(w workload.Workload) bool { return !wanted.MatchString(w.Name) })
	if len(workloads) == 0 {
		return fmt.Errorf("no workload in %s matches %s", folder, wanted)
	}
	suite.PrintHeader("workload", "source, ms", "unsafe", "built")
	var all []timings
	var failures []error
	var costRows [][]string
	for _, w := range workloads {
		var t timings
		var c costs
		if m.host != nil {
			t, err = m.measureOnHost(ctx, w)
		} else {
			t, c, err = m.measure(ctx, w)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			suite.PrintRow(w.Name, "failed", "", "")
			failures = append(failures, fmt.Errorf("%s: %w", w.Name, err))
			continue
		}
		all, costRows = append(all, t), append(costRows, c.row(w.Name))
		suite.PrintRow(w.Name, fmt.Sprintf("%.0f", 1000*slices.Min(t[source])), t.speedUp(unsafe).String(), t.speedUp(built).String())
	}
	if len(all) > 0 {
		suite.PrintRow(fmt.Sprintf("**geometric mean of %d**", len(all)), "", meanSpeedUp(all, unsafe).String(), meanSpeedUp(all, built).String())
	}
	fmt.Println()
	if m.showsCosts && m.host == nil {
		suite.PrintHeader("workload", "compiling the source, ms", "compiling the build, ms", "ratio", "cfa build, ms", "ratio to that compile")
		for _, row := range costRows {
			suite.PrintRow(row...)
		}
		fmt.Println()
	}
	return errors.Join(failures...)
}
