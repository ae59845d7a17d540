// Soak checks random Scheme programs for as long as it is asked to. It prints
// each failure, shrunk, with the seed that repeats it, and exits with 1 if there
// was one. With files, it gives each of those every check instead.
//
//	go run ./internal/oracle/random/soak [flags] [FILE...]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"time"

	"github.com/schemeflow/schemeflow/internal/oracle/hosts"
	"github.com/schemeflow/schemeflow/internal/oracle/random"
)

type options struct {
	chezDialect        bool
	seed               uint64
	programs, failures int
	duration           time.Duration
	hosts              string
	show, shrink       bool
	onlyHosts          bool
}

func main() {
	var o options
	flag.Uint64Var(&o.seed, "seed", 1, "the first program's seed; the next ones count up from it")
	flag.IntVar(&o.programs, "programs", 0, "stop after this many programs")
	flag.DurationVar(&o.duration, "time", 0, "stop after this long; with neither limit, stop on an interrupt")
	flag.IntVar(&o.failures, "failures", 1, "stop after this many failures")
	flag.StringVar(&o.hosts, "hosts", "chez,guile,gambit", "the systems to run builds on, or empty for none; also mit, guile-compiled and gambit-compiled")
	flag.BoolVar(&o.onlyHosts, "only-hosts", false, "run every program on the hosts, and make no other check")
	flag.BoolVar(&o.chezDialect, "chez-dialect", false, "check programs in Chez Scheme's dialect, against their source run by it")
	flag.BoolVar(&o.show, "show", false, "print each program before checking it")
	flag.BoolVar(&o.shrink, "shrink", true, "shrink each failure")
	ci := flag.Bool("ci", false, "check as many programs as the CI run does")
	flag.Parse()
	if *ci {
		o.programs = random.ProgramsInCI
	}
	// Little stays live, so collecting at the usual pace would take a third of the time.
	debug.SetGCPercent(800)
	failures, err := soak(o, flag.Args())
	if err != nil {
		fmt.Fprintln(os.Stderr, "soak:", err)
		os.Exit(2)
	}
	if failures > 0 {
		os.Exit(1)
	}
}

func soak(o options, files []string) (failures int, err error) {
	systems, err := hosts.Named(o.hosts)
	if err != nil {
		return 0, err
	}
	if o.onlyHosts && len(systems) == 0 {
		return 0, errors.New("-only-hosts needs a host")
	}
	ctx := context.Background()
	tester, err := random.NewTester(systems...)
	if err != nil {
		return 0, err
	}
	defer tester.Close()
	report := func(where string, failure *random.Failure) {
		if failure == nil {
			return
		}
		if failures++; o.shrink {
			failure = tester.Shrink(ctx, failure)
		}
		fmt.Printf("%s: %v\n", where, failure)
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			return failures, err
		}
		report(file, tester.Exhaust(ctx, string(text)))
	}
	if len(files) == 0 {
		running, stop := o.whileRunning(ctx)
		defer stop()
		seed, test := o.seed, tester.Sample
		if o.onlyHosts {
			test = tester.OnHosts
		} else if o.chezDialect {
			test = tester.InChezDialect
		}
		for ; running.Err() == nil && failures < o.failures && (o.programs == 0 || seed-o.seed < uint64(o.programs)); seed++ {
			if o.show && !o.chezDialect {
				fmt.Printf(";; seed %d\n%s\n", seed, tester.Program(seed))
			}
			report(fmt.Sprintf("seed %d", seed), test(ctx, seed))
		}
		fmt.Printf("seeds %d to %d: ", o.seed, seed-1)
	}
	fmt.Print(&tester.Tally)
	if failures == 0 && tester.Tally.Passed == 0 {
		return 0, errors.New("no program was checked")
	}
	return failures, nil
}

// whileRunning returns a context that ends when the time is up, or on an interrupt.
func (o options) whileRunning(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	if o.duration > 0 {
		time.AfterFunc(o.duration, stop)
	}
	return ctx, stop
}
