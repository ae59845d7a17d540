// Command edits replays edits in a project, and measures the language server.
//
//	edits [-n 100] [-settle 1] [-I DIR] FOLDER FILE...
//
// It opens the files, which are named from the folder, and picks calls in the bodies
// of their procedures at random. Before each it types a harmless statement, then a
// misspelt name, then a type error, and then takes that away again. Nothing is saved.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
	"syscall"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/present/lsp/lsptest"
	"github.com/schemeflow/schemeflow/internal/present/workspace"
	"github.com/schemeflow/schemeflow/internal/server"
)

// A step is what stands before the chosen call after one edit.
type step struct {
	name, statement string
	// complaint is part of the diagnostic that it should bring.
	complaint string
}

var steps = []step{
	{"harmless", "(cons 1 2)", ""},
	{"misspelt", "(conns 1 2)", "conns is unbound"},
	{"type error", "(car 12345)", "car needs a pair"},
	{"undone", "", ""},
}

// A site is a call in the body of a procedure.
type site struct {
	file       string
	start, end int
}

type replay struct {
	editor *lsptest.Editor
	// settle is how often an edit is left to be checked to the end.
	settle int
	edits  int
	// times has the measures by name, and heaps the live bytes after each edit that has settled.
	times map[string][]time.Duration
	heaps []uint64
	// faults counts those that the last diagnostics show, and early those that the first do too.
	faults, early int
}

func main() {
	count := flag.Int("n", 100, "the number of edits")
	settle := flag.Int("settle", 1, "wait for the whole check after every `N`th edit, and otherwise only for the first diagnostics")
	seed := flag.Uint64("seed", 1, "the seed that picks the calls")
	profile := flag.String("cpuprofile", "", "write a profile of the edits to `FILE`")
	var options server.Options
	flag.Func("I", "look for libraries in `DIR`", func(dir string) error {
		options.IncludeDirs = append(options.IncludeDirs, dir)
		return nil
	})
	if flag.Parse(); flag.NArg() < 2 || *settle < 1 {
		log.Fatal("usage: edits [flags] FOLDER FILE...")
	}
	r := &replay{settle: *settle, times: map[string][]time.Duration{}}
	sites := r.open(flag.Arg(0), flag.Args()[1:], options)
	if *profile != "" {
		must(pprof.StartCPUProfile(get(os.Create(*profile))))
		defer pprof.StopCPUProfile()
	}
	for random := rand.New(rand.NewPCG(*seed, 0)); r.edits < *count; {
		r.visit(sites[random.IntN(len(sites))])
	}
	must(r.editor.Stop())
	r.report()
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func get[T any](value T, err error) T {
	must(err)
	return value
}

func (r *replay) open(folder string, files []string, options server.Options) (sites []site) {
	started := time.Now()
	r.editor = get(lsptest.Start(get(filepath.Abs(folder)), "{}", func(in io.Reader, out io.Writer) error {
		return server.Serve(context.Background(), in, out, options)
	}))
	for _, file := range files {
		must(r.editor.Open(file))
		for _, form := range outline.Of(r.editor.Text(file)).All() {
			if isCallInProcedure(form) {
				sites = append(sites, site{file, form.Start, form.End})
			}
		}
	}
	must(r.editor.Settle())
	r.record("opening", time.Since(started))
	for _, file := range files {
		for _, d := range r.editor.Diagnostics(file) {
			if d.Code == string(workspace.LoadError) {
				log.Fatalf("%s does not load: %s", file, d.Message)
			}
		}
	}
	if len(sites) == 0 {
		log.Fatal("the files have no call to edit")
	}
	return sites
}

// isCallInProcedure goes by the text, so it takes only calls of the commonest procedures.
func isCallInProcedure(form *outline.Form) (isInProcedure bool) {
	if !slices.Contains([]string{"car", "cdr", "cons", "list", "map", "append", "null?", "pair?", "eq?", "equal?", "not", "+", "-", "=", "<"}, form.Head()) {
		return false
	}
	for outer := form.Parent; outer != nil; outer = outer.Parent {
		name, kind := workspace.Defined(outer)
		if outer.Kind != outline.List || name != nil && kind == workspace.Macro || slices.Contains([]string{"quote", "case", "match", "let-syntax"}, outer.Head()) {
			return false
		}
		isInProcedure = isInProcedure || name != nil && (kind == workspace.Procedure || kind == workspace.Variable && outer.Head() != "define")
	}
	if !isInProcedure {
		return false
	}
	// A list of parameters, or a binding, may look like a call.
	position, head := slices.Index(form.Parent.Items, form), form.Parent.Head()
	return head != "" && (position > 1 || head != "define" && head != "lambda")
}

func (r *replay) visit(at site) {
	call := r.editor.Text(at.file)[at.start:at.end]
	for _, s := range steps {
		text := call
		if s.statement != "" {
			text = "(begin " + s.statement + "\n" + call + ")"
		}
		started, startCPU := time.Now(), cpuTime()
		must(r.editor.Replace(at.file, at.start, at.end, text))
		first := r.editor.Publications(at.file)[0]
		r.record("first diagnostics", first.Time.Sub(started))
		r.record("first diagnostics, CPU", cpuTime()-startCPU)
		if r.edits++; r.edits%r.settle == 0 {
			must(r.editor.Settle())
			r.record("all diagnostics", time.Since(started))
			r.record("all diagnostics, CPU", cpuTime()-startCPU)
			r.record("all diagnostics, CPU, "+s.name, cpuTime()-startCPU)
			r.judge(s, first.Diagnostics, r.editor.Diagnostics(at.file))
			r.hover(at.file, at.start+len(text)-len(call))
			r.weigh()
		}
		at.end = at.start + len(text)
	}
}

func (r *replay) record(name string, took time.Duration) { r.times[name] = append(r.times[name], took) }

// judge counts a fault only if the whole check finds it, as it does not in dead code.
func (r *replay) judge(s step, first, last []lsptest.Diagnostic) {
	complains := func(d lsptest.Diagnostic) bool { return s.complaint != "" && strings.Contains(d.Message, s.complaint) }
	if slices.ContainsFunc(last, complains) {
		if r.faults++; slices.ContainsFunc(first, complains) {
			r.early++
		}
	}
}

func (r *replay) hover(file string, offset int) {
	started := time.Now()
	get(lsptest.Ask[json.RawMessage](r.editor, "textDocument/hover", protocol.HoverParams{TextDocumentPositionParams: r.editor.At(file, offset)}))
	r.record("hover", time.Since(started))
}

func (r *replay) weigh() {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	r.heaps = append(r.heaps, stats.HeapAlloc)
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	must(syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func (r *replay) report() {
	fmt.Printf("%-34s %8s %8s\n", "ms", "median", "90%")
	for _, name := range slices.Sorted(maps.Keys(r.times)) {
		times := slices.Sorted(slices.Values(r.times[name]))
		fmt.Printf("%-34s %8.1f %8.1f\n", name, times[len(times)/2].Seconds()*1000, times[len(times)*9/10].Seconds()*1000)
	}
	fmt.Printf("%d edits; of %d faults that the whole check finds, the first diagnostics have %d\n", r.edits, r.faults, r.early)
	fmt.Print("live MiB, the median of each fifth of the run:")
	for fifth := range slices.Chunk(r.heaps, max((len(r.heaps)+4)/5, 1)) {
		fmt.Printf(" %d", slices.Sorted(slices.Values(fifth))[len(fifth)/2]>>20)
	}
	fmt.Println()
}
