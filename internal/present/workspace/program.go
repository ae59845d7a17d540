package workspace

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/frontend/scheme/load"
	"github.com/schemeflow/schemeflow/internal/syntax/source"
	"github.com/schemeflow/schemeflow/internal/syntax/xref"
)

// A program is one that an open file belongs to. Only the working goroutine changes
// it, and takes the workspace's lock to change its results.
type program struct {
	recipe
	// editing, if set, is a Scheme program as it was last expanded, from files.
	editing *load.Editing
	files   *source.Overlay
	// looked has every path that the latest load looked for.
	looked map[string]bool
	// isLoaded says that the latest load was finished and had no errors, and isStale
	// that some file may have changed since. unchecked is what is left to check.
	isLoaded, isStale bool
	unchecked         *loaded
	// lastGood has the open files as they last loaded, which shows where a new fault is.
	lastGood map[string]string
	// uses says, of the open files that it was tried for, whether it has turned out to use them.
	uses map[string]bool
	// refuted has the messages that a check of the edited forms gave and the whole check did not.
	refuted map[string]bool
	// checkTime is how long the latest whole check took.
	checkTime time.Duration

	results
}

// results are what other goroutines read.
type results struct {
	isActive bool
	// errors keep it from loading, and hide the other diagnostics. Early ones come
	// from the edited forms alone, and stand until the findings are up to date.
	errors, early, findings []Diagnostic
	names                   *Names
	facts                   *Facts
}

// A loaded is a linked program, with the texts that it was made from.
type loaded struct {
	*frontend.Result
	*texts
	index func() *xref.Index
}

func (p *program) noteChanges(edited map[string]bool, hasDiskChanged bool) {
	for path := range edited {
		p.isStale = p.isStale || p.looked[path] || !p.isLoaded
	}
	if !hasDiskChanged {
		return
	}
	maps.DeleteFunc(p.uses, func(_ string, does bool) bool { return !does })
	// A save starts afresh, which makes up for any macro that remembers its earlier uses.
	if p.editing != nil && p.editing.IsRevised() {
		p.editing, p.isLoaded = nil, false
	}
	p.isStale = true
}

// serves reports whether the program says anything of a file.
func (p *program) serves(path string) bool {
	return p.names != nil && p.names.Has(path) || slices.ContainsFunc(p.errors, func(d Diagnostic) bool { return d.Path == path })
}

// setAside frees a program that no open file needs, and reports whether it is worth
// remembering that some file is not part of it.
func (p *program) setAside() bool {
	maps.DeleteFunc(p.uses, func(_ string, does bool) bool { return does })
	*p = program{recipe: p.recipe, isStale: true, uses: p.uses}
	return len(p.uses) > 0
}

// load takes a program as far as its names.
func (r *round) load(p *program) {
	if !p.isStale {
		return
	}
	defer r.survive(p)
	if p.isUnchanged(r.buffers) {
		p.isStale = false
		return
	}
	p.looked, p.isLoaded = map[string]bool{}, false
	l, err := r.link(p, r.buffers, true)
	if r.ctx.Err() != nil {
		return
	}
	var errors []Diagnostic
	if err == nil {
		p.lastGood = r.buffers
	} else {
		errors = p.texts(r.buffers, nil).errorDiagnostics(err, p.Files[0])
		r.publish(func() { p.errors, p.early = errors, nil })
		if r.isWorthRepair(p) {
			l = r.repair(p, err)
		}
	}
	names := p.names
	if l != nil {
		names = newNames(l, l.texts, p.files.Read())
	}
	if p.isStale = r.ctx.Err() != nil; !p.isStale {
		p.unchecked, p.isLoaded = l, err == nil
		r.update(func() { p.errors, p.names = errors, names })
	}
}

// isWorthRepair tells a program that the user is working on from one that has only been
// found in the workspace and has never loaded, such as a test for some other Scheme.
func (r *round) isWorthRepair(p *program) bool {
	isOpen := func(path string) bool {
		_, ok := r.buffers[path]
		return ok
	}
	return p.isMeant || p.isActive || isOpen(p.Files[0]) || slices.ContainsFunc(p.errors, func(d Diagnostic) bool { return isOpen(d.Path) })
}

// isUnchanged reports whether all that the program was made from is as it was, as
// when a file has only been opened.
func (p *program) isUnchanged(buffers map[string]string) bool {
	if !p.isLoaded {
		return false
	}
	p.files.Buffers = buffers
	changed, onlySources := p.files.Changed()
	return onlySources && len(changed) == 0
}

// survive is deferred, to turn a bug of ours into a diagnostic.
func (r *round) survive(p *program) {
	if thrown := recover(); thrown != nil {
		p.editing, p.unchecked, p.isLoaded, p.isStale = nil, nil, false, false
		failure := p.texts(r.buffers, nil).errorDiagnostics(internalError(thrown), p.Files[0])
		r.publish(func() { p.errors = failure })
	}
}

func internalError[T any](thrown T) error {
	return fmt.Errorf("cfa has met a bug of its own: %v", thrown)
}

// link returns the program that some texts make. With early, it publishes what the
// edited forms show before it goes on.
func (r *round) link(p *program, buffers map[string]string, early bool) (*loaded, error) {
	texts := p.texts(buffers, r.buffers)
	if p.editing != nil {
		p.files.Buffers = buffers
		p.noteLooks(p.files)
		switch err := p.editing.Revise(r.ctx); {
		case errors.Is(err, load.ErrMustLoad):
		case err != nil && !early:
			return nil, err
		case err != nil:
			provisional := texts.errorDiagnostics(err, p.Files[0])
			r.publish(func() { p.errors, p.early = provisional, nil })
		default:
			if early && p.checkTime >= r.options.Patience {
				r.checkEarly(p, texts)
			}
			if r.ctx.Err() != nil {
				return nil, r.ctx.Err()
			}
			if result, err := p.editing.Link(); err == nil {
				return &loaded{result, texts, p.editing.Index}, nil
			}
		}
	}
	files := p.overlay(buffers)
	defer p.noteLooks(files)
	l, editing, err := p.loadAfresh(r.ctx, &r.options, files)
	if err != nil {
		return nil, err
	}
	l.texts, p.editing, p.files = texts, editing, files
	return l, nil
}

func (p *program) noteLooks(files *source.Overlay) {
	for _, path := range files.Seen() {
		p.looked[path] = true
	}
}
