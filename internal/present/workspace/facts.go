package workspace

import (
	"context"
	"sync"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/check"
	"github.com/schemeflow/schemeflow/internal/diagnose/explain"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
)

// Facts are what the analysis has found of one program. Questions fill caches, so
// lock it to use Views or the methods that give spans.
type Facts struct {
	sync.Mutex
	*texts
	// Views has the analysis of the program as it is and then, if it has errors, the
	// one that looks past them.
	Views     []View
	sources   map[string]*cps.File
	unreached []Diagnostic
}

// A View is one analysis, by place in the source.
type View struct {
	*explain.Index
	Doubts *check.Doubts
}

// newFacts returns nil if ctx ends.
func newFacts(ctx context.Context, texts *texts, rounds []*check.Doubts) *Facts {
	f := &Facts{texts: texts, sources: map[string]*cps.File{}}
	for _, doubts := range rounds {
		if ctx.Err() != nil {
			return nil
		}
		doubts.Graph.Files = texts.outlines
		doubts.Prepare()
		f.Views = append(f.Views, View{explain.NewIndexWithoutFindings(doubts.Graph), doubts})
	}
	last := f.Views[len(f.Views)-1]
	for _, file := range last.Sources {
		if f.sources[f.Path(file)] = file; file.Dependency {
			continue
		}
		for _, form := range last.Unreached(file) {
			f.unreached = append(f.unreached, Diagnostic{
				Span: f.Span(form.Pos, form.After), Severity: check.Note, Kind: Unreachable, Message: "this is never evaluated",
			})
		}
	}
	return f
}

// File returns the program's file at a path, or nil. It needs no lock.
func (f *Facts) File(path string) *cps.File { return f.sources[path] }

// Outlines returns those of the program's files.
func (f *Facts) Outlines() outline.Files { return f.outlines }
