//go:build unix

// Command bugs searches for the bugs that are planted in Redex models, with our
// generators and with Redex's, and prints the CPU time to a first counterexample.
//
// It takes files, or folders of them, in the layout of Redex's benchmark. Each
// includes a submodule generators, in which check-mod has the property, and
// typed-mod, adhoc-mod, ordered-mod and enum-mod have a generator each.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strings"
	"time"
)

type options struct {
	includeDir   string
	limit        time.Duration
	seed         uint64
	ours, theirs string
	confirm      bool
}

func main() {
	var o options
	flag.StringVar(&o.includeDir, "I", "", "where to look for the libraries that the models require")
	flag.DurationVar(&o.limit, "limit", time.Minute, "CPU time for each side's search for each bug")
	flag.Uint64Var(&o.seed, "seed", 1, "the seed of our search")
	flag.StringVar(&o.ours, "ours", "typed-mod,adhoc-mod", "the generators that share our search's time")
	flag.StringVar(&o.theirs, "redex", "", "the generator that Redex searches with, such as typed-mod; empty for no search")
	flag.BoolVar(&o.confirm, "confirm", false, "have Racket confirm each of our counterexamples")
	flag.Parse()
	debug.SetGCPercent(400) // the search makes much garbage, and keeps little
	if err := run(context.Background(), o, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bugs:", err)
		os.Exit(1)
	}
}

// A result is the outcome of one search.
type result struct {
	found bool
	spent time.Duration
}

func (r result) String() string {
	if !r.found {
		return "-"
	}
	return fmt.Sprint(r.spent.Milliseconds())
}

func run(ctx context.Context, o options, roots []string) error {
	files, err := bugFiles(roots)
	if err != nil {
		return err
	}
	var racket peer
	defer racket.stop()
	oursFound, theirsFound := 0, 0
	fmt.Println("bug\tours (ms)\tRedex (ms)\tour generator\tcounterexample")
	for _, file := range files {
		ours, err := search(ctx, o, file)
		if err == nil && ours.found && o.confirm {
			err = racket.confirm(ctx, file, ours.counterexample)
		}
		var theirs result
		column := ""
		if err == nil && o.theirs != "" {
			theirs, err = racket.search(ctx, file, o.theirs, o.limit)
			column = theirs.String()
		}
		if err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
		if ours.found {
			oursFound++
		}
		if theirs.found {
			theirsFound++
		}
		fmt.Printf("%s\t%s\t%s\t%s\t%s\n", strings.TrimSuffix(filepath.Base(file), ".rkt"), ours.result, column, ours.generator, ours.counterexample)
	}
	fmt.Printf("of %d bugs, we found %d", len(files), oursFound)
	if o.theirs != "" {
		fmt.Printf(" and Redex %d", theirsFound)
	}
	fmt.Println()
	return nil
}

// bugFiles returns the absolute paths of the models under the roots that include generators.
func bugFiles(roots []string) ([]string, error) {
	includesGenerators := regexp.MustCompile(`\(include/rewrite\s+\S+\s+generators\b`)
	var files []string
	for _, root := range roots {
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || filepath.Ext(path) != ".rkt" {
				return err
			}
			text, readErr := os.ReadFile(path)
			absolute, absErr := filepath.Abs(path)
			if includesGenerators.Match(text) {
				files = append(files, absolute)
			}
			return cmp.Or(readErr, absErr)
		})
		if err != nil {
			return nil, err
		}
	}
	if files == nil {
		return nil, fmt.Errorf("no model with a planted bug is in %q", roots)
	}
	return files, nil
}
