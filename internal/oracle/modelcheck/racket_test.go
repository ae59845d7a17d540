package modelcheck

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/internal/oracle/testenv"
	"github.com/schemeflow/schemeflow/redex"
	"github.com/schemeflow/schemeflow/redex/models"
)

// summarise prints what does not depend on the order of matches: the length and
// the end of a run, and how much 0CFA finds.
const summarise = `#lang racket
(require "cps/model.rkt")
(define (summarise program)
  (define states (run program))
  (define (entries table) (apply + (map (λ (entry) (length (second entry))) table)))
  (match-let ([(list controls variables store) (analyse 0 program)])
    (printf "~a ~a ~a ~a ~a\n" (length states) (first (last states))
            (count (λ (control) (eq? (first control) 'Eval)) controls) (entries variables) (entries store))))
`

// Here the model's arithmetic runs on the machine that it checks, and in Racket it does not.
func TestTranslatedProgramsRunAlikeInRacket(t *testing.T) {
	testenv.OnlyIfThorough(t)
	racket, checker := testenv.Racket(t), newTestChecker(t)
	text := summarise
	names := []string{"numbers.scm", "lists.scm", "vectors.scm", "records.scm", "values.scm"}
	for _, name := range names {
		source, err := checker.translate(t.Context(), loadFile(t, name))
		require.NoError(t, err)
		text += fmt.Sprintf("(summarise '%s)\n", source.term)
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "programs.rkt")
	require.NoError(t, os.CopyFS(dir, models.Files()))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))

	var ours strings.Builder
	_, err := redex.Load(t.Context(), path, redex.Options{Output: &ours})
	require.NoError(t, err)
	theirs, err := exec.CommandContext(t.Context(), racket, path).CombinedOutput()
	require.NoError(t, err, string(theirs))
	assert.Equal(t, len(names), strings.Count(ours.String(), "(Apply (Halt)"))
	assert.Equal(t, string(theirs), ours.String())
}
