package workspace_test

import (
	"path/filepath"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/check"
	"github.com/schemeflow/schemeflow/internal/diagnose/report"
	"github.com/schemeflow/schemeflow/internal/present/workspace"
	"github.com/schemeflow/schemeflow/scheme"
)

// A watched is a workspace of one file, with the errors that it has shown after the latest edit.
type watched struct {
	*workspace.Workspace
	path  string
	shown [][]string
}

func watch(t *testing.T, facts func(*cps.Program) report.Facts) *watched {
	w := &watched{path: filepath.Join(t.TempDir(), "a.scm")}
	w.Workspace = workspace.New(t.Context(), workspace.Options{Facts: facts, Changed: func() {
		var messages []string
		for _, d := range w.Diagnostics()[w.path] {
			if d.Severity == check.Error {
				messages = append(messages, d.Message)
			}
		}
		w.shown = append(w.shown, messages)
	}})
	return w
}

// edit returns the errors that are shown first, and those that are shown last.
func (w *watched) edit(t *testing.T, text string) (first, last []string) {
	w.shown = nil
	w.SetBuffer(w.path, text)
	require.NoError(t, w.Settle(t.Context()))
	return w.shown[0], w.shown[len(w.shown)-1]
}

func schemeFacts(p *cps.Program) report.Facts {
	return report.Facts{Program: p, Language: scheme.Language()}
}

func TestTheFirstDiagnosticsAreThoseOfTheEditedFormAlone(t *testing.T) {
	w := watch(t, schemeFacts)
	with := func(body string) string { return "(define (pair a b) (cons a b))\n(define (f x) " + body + ")\n(f 1)" }
	w.edit(t, with("x"))

	first, last := w.edit(t, with("(pair x)"))
	assert.Len(t, first, 1, "a wrong count of arguments needs only the callee")
	assert.Equal(t, last, first)

	w.edit(t, with("x"))
	first, last = w.edit(t, with("(car x)"))
	assert.Empty(t, first, "this needs the caller")
	assert.Len(t, last, 1)

	_, last = w.edit(t, with("x"))
	assert.Empty(t, last)
	first, last = w.edit(t, with("(if (pair? x) (cdr 2))"))
	assert.Len(t, first, 1, "only the caller shows that the branch is dead")
	assert.Empty(t, last)
	first, _ = w.edit(t, with("(if (pair? x) (cdr 2) 0)"))
	assert.Empty(t, first, "and that is remembered")
}

func TestABugBecomesADiagnosticAndTheWorkGoesOn(t *testing.T) {
	isFaulty := true
	w := watch(t, func(p *cps.Program) report.Facts {
		if isFaulty {
			panic("planted")
		}
		return schemeFacts(p)
	})
	for _, text := range []string{"(display 1)", "(display 2)"} { // in the whole check, and then in the early one
		_, last := w.edit(t, text)
		assert.Equal(t, []string{"cfa has met a bug of its own: planted"}, last)
	}
	isFaulty = false
	_, last := w.edit(t, "(car 3)")
	assert.Equal(t, []string{"car needs a pair, but gets 3"}, last)
}

func TestAShiftMovesWhatAnEditLeaves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOfN(rapid.RuneFrom([]rune("aé😀è\n")), 0, 8, -1)
		before, after := text.Draw(t, "before"), text.Draw(t, "after")
		from, to := workspace.NewLines(before+text.Draw(t, "old")+after), workspace.NewLines(before+text.Draw(t, "new")+after)
		shift, kept := workspace.NewShift(from.Text, to.Text), 0
		for offset, c := range from.Text {
			if moved, ok := shift.Move(from.Point(offset)); ok {
				got, _ := utf8.DecodeRuneInString(to.Text[to.Offset(moved):])
				require.Equal(t, c, got)
				kept++
			}
		}
		require.GreaterOrEqual(t, kept, utf8.RuneCountInString(before+after))
	})
}
