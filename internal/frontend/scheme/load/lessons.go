package load

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
)

// lessons is what earlier attempts to load a program have shown. Each lesson
// changes how the program is read from its start, so loading begins again.
type lessons struct {
	// brokenCopies has the built-in libraries whose copies on disk do not load,
	// each with the warning that says why.
	brokenCopies map[string]*cps.Error
	// madeFiles has the files that the program may write before it loads them.
	madeFiles map[string]bool
	// sharesMacros says that evaluated code may use the macros of loaded files.
	sharesMacros bool
	// lateRequirements has the features of SLIB that are required below the top level.
	lateRequirements []requirement
}

// loadWhole loads a program in one dialect, as often as it takes.
func loadWhole(ctx context.Context, sources []frontend.Source, options frontend.Options) (*whole, *frontend.Result, error) {
	learned := &lessons{brokenCopies: map[string]*cps.Error{}, madeFiles: map[string]bool{}}
	for {
		w, result, err := attempt(ctx, sources, options, learned)
		switch {
		case ctx.Err() == nil && (w.learnLateRequirements() || err != nil && w.learnBrokenCopy(err)):
			continue
		case err != nil:
			return w, nil, w.blameEmptyChoice(w.withFurtherMisreadings(err))
		case !w.learnMadeFiles(result.Program) && !w.learnSharedMacros():
			w.addLessonWarnings(result)
			return w, result, nil
		}
	}
}

func (w *whole) addLessonWarnings(result *frontend.Result) {
	for _, name := range slices.Sorted(maps.Keys(w.lessons.brokenCopies)) {
		result.Warnings = append(result.Warnings, w.lessons.brokenCopies[name])
	}
	result.Warnings = append(w.emptyChoiceWarnings(), result.Warnings...)
}

// A diskCopy is a file that a library was taken from, perhaps in the place of a built-in one.
type diskCopy struct{ library, file string }

// isBuiltIn reports whether a collection has a library, under its own name or R6RS's for a SRFI.
func isBuiltIn(name string) bool {
	if rest, ok := strings.CutPrefix(name, "(srfi :"); ok {
		return slices.Contains(library.SRFIs(), rest[:strings.IndexAny(rest, " )")])
	}
	return library.IsCollected(name)
}

// learnBrokenCopy reports whether an error is the fault of a copy that we can do without.
func (l *loader) learnBrokenCopy(err error) bool {
	placed, ok := errors.AsType[*cps.Error](err)
	if !ok {
		return false
	}
	for _, copied := range slices.Backward(l.diskCopies) {
		m := l.modules[copied.library]
		isAtFault := m != nil && m.state == scanning || l.isWithin(placed.Pos.File, &cps.File{Name: copied.file})
		if isAtFault && isBuiltIn(copied.library) {
			l.lessons.brokenCopies[copied.library] = cps.Errorf(placed.Pos,
				"the built-in %s is used, as %s does not load: %s", copied.library, copied.file, placed.Message)
			return true
		}
	}
	return false
}
