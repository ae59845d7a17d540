//go:build unix

package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/schemeflow/schemeflow/redex"
)

// cpuTime includes the garbage collector's threads.
func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // cannot fail for this process
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// withCPULimit returns a context that ends once the process has used so much more CPU time.
func withCPULimit(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	end := cpuTime() + limit
	go func() {
		for cpuTime() < end && ctx.Err() == nil {
			time.Sleep(20 * time.Millisecond)
		}
		cancel()
	}()
	return ctx, cancel
}

// load returns a model with the names generate and check from a file, and
// sound:check from the model without the bug.
func load(ctx context.Context, o options, file, generator string) (*redex.Model, error) {
	dir, err := os.MkdirTemp("", "bugs")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // it is only a temporary folder
	text := fmt.Sprintf(`(require (submod (file %q) generators check-mod) (submod (file %[1]q) generators %s)
		(prefix-in sound: (submod (file %q) check-mod)))`, file, generator, filepath.Join(filepath.Dir(file), "generators.rkt"))
	driver := filepath.Join(dir, "driver.rkt")
	if err := os.WriteFile(driver, []byte(text), 0o600); err != nil {
		return nil, err
	}
	return redex.Load(ctx, driver, redex.Options{IncludeDirs: []string{o.includeDir}})
}

type ourResult struct {
	result
	generator, counterexample string
}

// search runs a check for each of our generators until one fails. They share
// the CPU time, as Go's scheduler gives each its turn.
func search(ctx context.Context, o options, file string) (ourResult, error) {
	generators := strings.Split(o.ours, ",")
	models := make([]*redex.Model, len(generators))
	for i, name := range generators {
		var err error
		if models[i], err = load(ctx, o, file, name); err != nil {
			return ourResult{}, err
		}
	}
	ctx, stop := withCPULimit(ctx, o.limit)
	defer stop()
	var first ourResult
	var firstErr error
	var once sync.Once
	var checks sync.WaitGroup
	start := cpuTime()
	for i, name := range generators {
		checks.Go(func() {
			outcome, err := check(ctx, models[i], o.seed)
			if ctx.Err() == nil {
				once.Do(func() {
					first, firstErr = ourResult{result{outcome.Failed, cpuTime() - start}, name, outcome.Counterexample.String()}, err
				})
			}
			stop()
		})
	}
	checks.Wait()
	return first, firstErr
}

// attemptLimit keeps one term, on which a property runs on and on, from using up a search.
const attemptLimit = time.Second

// check looks for a term that shows the planted bug: the property is false of
// it, and is not false without the bug. As in search.rkt, an error does not count.
func check(ctx context.Context, model *redex.Model, seed uint64) (redex.Outcome, error) {
	generator, err := model.Generator(ctx, redex.Source{Procedure: "generate"}, seed)
	if err != nil {
		return redex.Outcome{}, err
	}
	return generator.Check(ctx, redex.CheckOptions{Attempts: math.MaxInt, NoShrink: true}, func(t redex.Term) (redex.Verdict, error) {
		ctx, stop := withCPULimit(ctx, attemptLimit)
		defer stop()
		rejects := func(property string) bool {
			holds, err := model.Call(ctx, property, t)
			return err == nil && holds.IsFalse()
		}
		if rejects("check") && !rejects("sound:check") {
			return redex.Fails, nil
		}
		return redex.Holds, nil
	})
}
