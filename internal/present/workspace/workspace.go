// Package workspace keeps the programs that an editor's open files belong to loaded
// and checked, as those files change. It knows nothing of the protocol.
//
// One goroutine does the work, and an edit cancels what it is doing. An edit to a
// program goes through up to three stages, each of which gives results:
//
//  1. The forms that changed are expanded again, and checked by themselves.
//  2. The program is linked, which gives its [Names].
//  3. It is checked as a whole, which gives the diagnostics of cfa check and its [Facts].
//
// Results carry the text that they are about, so that they can be used while a later
// text is being worked on. If the text has errors, those are the diagnostics, and
// the names and facts come from a copy that has been repaired.
package workspace

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/diagnose/report"
)

// Options say where the programs are, and how to read those that no project file does.
type Options struct {
	// Folders are the absolute paths of the editor's workspace.
	Folders []string
	// Settings has the defaults. Its IncludeDirs are absolute, and may be read.
	Settings Settings
	// Facts pairs a program with its language.
	Facts func(*cps.Program) report.Facts
	// LoadPreScheme is that language's front end.
	LoadPreScheme func(ctx context.Context, sources []frontend.Source, roots []string, options frontend.Options) (*frontend.Result, error)
	// Changed is called whenever Diagnostics may give something new for the present text.
	Changed func()
	// Log is told of a bug of ours that belongs to no program.
	Log func(message string)
	// Patience is the time within which a whole check leaves no need for an early one.
	Patience time.Duration
}

// A Workspace is safe for concurrent use.
type Workspace struct {
	options Options

	mu sync.Mutex
	// buffers is replaced rather than changed, so that work under way can keep it.
	buffers map[string]string
	// edited has the files that have changed since work last began, and
	// hasDiskChanged says that any may have.
	edited         map[string]bool
	hasDiskChanged bool
	latestEdit     string
	// generation counts changes. The names, and then all else, catch up with it.
	generation, named, settled int
	cancel                     context.CancelFunc
	// progress is closed and replaced whenever one of those counts grows.
	progress chan struct{}
	programs map[string]*program
	survey   *survey

	// checking admits one check of a whole program, as a cancelled one takes a while to end.
	checking sync.Mutex
}

// New returns a workspace that works until ctx ends.
func New(ctx context.Context, options Options) *Workspace {
	w := &Workspace{
		options: options, buffers: map[string]string{}, edited: map[string]bool{}, hasDiskChanged: true,
		cancel: func() {}, progress: make(chan struct{}), programs: map[string]*program{}, survey: &survey{},
	}
	go w.work(ctx)
	return w
}

// SetBuffer opens a file, or changes its text. Lines end in "\n".
func (w *Workspace) SetBuffer(path, text string) {
	w.change(func() {
		w.buffers = maps.Clone(w.buffers)
		w.buffers[path], w.edited[path], w.latestEdit = text, true, path
	})
}

// CloseBuffer goes back to what the disk has.
func (w *Workspace) CloseBuffer(path string) {
	w.change(func() {
		w.buffers = maps.Clone(w.buffers)
		delete(w.buffers, path)
		w.edited[path] = true
	})
}

// DiskChanged says that a file has been saved, made or removed.
func (w *Workspace) DiskChanged() { w.change(func() { w.hasDiskChanged = true }) }

// SetFolders replaces Options.Folders.
func (w *Workspace) SetFolders(folders []string) {
	w.change(func() { w.options.Folders, w.hasDiskChanged = folders, true })
}

func (w *Workspace) change(apply func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	apply()
	w.generation++
	w.cancel()
	w.announce()
}

func (w *Workspace) announce() {
	close(w.progress)
	w.progress = make(chan struct{})
}

// await returns with the lock held once ready is true, or else with the context's error.
func (w *Workspace) await(ctx context.Context, ready func() bool) error {
	for w.mu.Lock(); !ready(); w.mu.Lock() {
		progress := w.progress
		w.mu.Unlock()
		select {
		case <-progress:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

func (w *Workspace) wait(ctx context.Context, count *int) error {
	err := w.await(ctx, func() bool { return *count == w.generation })
	if err == nil {
		w.mu.Unlock()
	}
	return err
}

// AwaitNames waits until the names are those of the present text.
func (w *Workspace) AwaitNames(ctx context.Context) error { return w.wait(ctx, &w.named) }

// Settle waits until the diagnostics and the facts are too.
func (w *Workspace) Settle(ctx context.Context) error { return w.wait(ctx, &w.settled) }

// eachActive visits the programs of the open files, in a fixed order, with the lock held.
func (w *Workspace) eachActive(visit func(*program)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, key := range slices.Sorted(maps.Keys(w.programs)) {
		if p := w.programs[key]; p.isActive {
			visit(p)
		}
	}
}

// Names returns the latest names of each program that has a file.
func (w *Workspace) Names(path string) (all []*Names) {
	w.eachActive(func(p *program) {
		if p.names != nil && p.names.Has(path) {
			all = append(all, p.names)
		}
	})
	return all
}

// Facts returns the latest facts of each program that has code in a file.
func (w *Workspace) Facts(path string) (all []*Facts) {
	w.eachActive(func(p *program) {
		if p.facts != nil && p.facts.File(path) != nil {
			all = append(all, p.facts)
		}
	})
	return all
}
