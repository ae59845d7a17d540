package workspace

import (
	"cmp"
	"context"
	"maps"
	"runtime/debug"
	"slices"
)

// A round is the work for one generation.
type round struct {
	*Workspace
	ctx     context.Context
	number  int
	buffers map[string]string
	// first is the file that was edited last, whose programs go first.
	first string
}

func (w *Workspace) work(ctx context.Context) {
	for w.await(ctx, func() bool { return w.settled < w.generation }) == nil {
		r := &round{Workspace: w, number: w.generation, buffers: w.buffers, first: w.latestEdit}
		r.ctx, w.cancel = context.WithCancel(ctx)
		cancel, folders, hasDiskChanged := w.cancel, w.options.Folders, w.hasDiskChanged
		for _, p := range w.programs {
			p.noteChanges(w.edited, hasDiskChanged)
		}
		w.edited, w.hasDiskChanged = map[string]bool{}, false
		w.mu.Unlock()

		r.run(folders, hasDiskChanged)
		cancel()
		if ctx.Err() != nil {
			return
		}
	}
}

// update changes what other goroutines read.
func (r *round) update(apply func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	apply()
	r.announce()
}

// publish is update for diagnostics.
func (r *round) publish(apply func()) {
	r.update(apply)
	if r.ctx.Err() == nil {
		r.options.Changed()
	}
}

func (r *round) run(folders []string, hasDiskChanged bool) {
	defer func() {
		if thrown := recover(); thrown != nil { // one in a program's own work has become its diagnostic
			r.options.Log(internalError(thrown).Error() + "\n" + string(debug.Stack()))
			r.update(func() { r.named, r.settled = r.number, r.number })
		}
	}()
	if hasDiskChanged {
		fresh := r.survey.refreshed(folders, r.buffers)
		r.update(func() { r.survey = fresh })
	}
	active := r.loadPrograms()
	if r.ctx.Err() != nil {
		return
	}
	r.update(func() {
		maps.DeleteFunc(r.programs, func(_ string, p *program) bool { return !slices.Contains(active, p) && !p.setAside() })
		r.named = r.number
	})
	for _, p := range active {
		r.check(p)
	}
	if r.ctx.Err() == nil {
		r.options.Changed()
		r.update(func() { r.settled = r.number })
	}
}

// loadPrograms brings the programs of every open file up to date, and returns them.
func (r *round) loadPrograms() (active []*program) {
	paths := slices.SortedFunc(maps.Keys(r.buffers), func(a, b string) int {
		return cmp.Or(r.urgency(a)-r.urgency(b), cmp.Compare(a, b))
	})
	for _, path := range paths {
		// A library from elsewhere is only looked at, as part of the program that uses it.
		if r.survey.folderOf(path) == "" && slices.ContainsFunc(active, func(p *program) bool { return p.serves(path) }) {
			continue
		}
		for _, p := range r.programsOf(path) {
			if !slices.Contains(active, p) {
				active = append(active, p)
			}
		}
	}
	return active
}

func (r *round) urgency(path string) int {
	switch {
	case r.survey.folderOf(path) == "":
		return 2
	case path != r.first:
		return 1
	}
	return 0
}

// maxPrograms is how many of the programs that use a file are kept checked.
const maxPrograms = 4

// programsOf loads the best candidates for a file, until some turn out to use it.
func (r *round) programsOf(path string) (found []*program) {
	tiers := r.survey.candidates(path, r.options.Settings)
	for i, tier := range tiers {
		isLastResort := i == len(tiers)-1
		for _, recipe := range tier {
			if r.ctx.Err() != nil || len(found) == maxPrograms {
				return found
			}
			p := r.programFor(recipe)
			didUse, isKnown := p.uses[path]
			if isKnown && !didUse && !p.isActive && !isLastResort {
				continue
			}
			p.isStale = p.isStale || p.names == nil && !p.isActive && isLastResort // it may have been left unrepaired
			// While a program is broken, there is no telling that it has stopped using a file.
			if r.load(p); p.serves(path) || didUse && len(p.errors) > 0 || isLastResort {
				found, p.uses[path] = append(found, p), true
				r.update(func() { p.isActive = true })
			} else if r.ctx.Err() == nil {
				p.uses[path] = false
			}
		}
		if len(found) > 0 {
			break
		}
	}
	return found
}

func (r *round) programFor(recipe recipe) *program {
	key := recipe.key()
	if r.programs[key] == nil {
		r.update(func() { r.programs[key] = &program{recipe: recipe, isStale: true, uses: map[string]bool{}} })
	}
	return r.programs[key]
}
