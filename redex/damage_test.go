package redex_test

import (
	"context"
	"flag"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/schemeflow/schemeflow/redex"
)

var damagedModels = flag.Int("damaged", 60, "how many damaged models TestDamagedModelsNeverPanic loads")

// damage drops or swaps a few atoms and innermost lists, so that brackets still balance.
func damage(text string, random *rand.Rand) string {
	for range 3 {
		parts := regexp.MustCompile([]string{`[^][()\s";,']+`, `\([^][()\n";]*\)`}[random.IntN(2)]).FindAllStringIndex(text, -1)
		target, other := parts[random.IntN(len(parts))], parts[random.IntN(len(parts))]
		replacement := []string{"", "()", "...", "1", text[other[0]:other[1]], text[other[0]:other[1]]}[random.IntN(6)]
		text = text[:target[0]] + replacement + text[target[1]:]
	}
	return text
}

func TestDamagedModelsNeverPanic(t *testing.T) {
	originals := []string{
		readFile(t, "testdata/patterns.rkt"), readFile(t, "testdata/rules.rkt"), readFile(t, "testdata/host.rkt"),
		generatorModel + "(redex-check L #:satisfying (types () e τ) (pair? (term e))) (check-reduction-relation step list?)" +
			"(generate-term L #:satisfying (shape tree) = fork 2) (generate-term L (in-hole E (x_1 ... n ..._1 x_1 ..._1)) 2)",
	}
	files := fstest.MapFS{"lib/shared.rkt": {Data: []byte(readFile(t, "testdata/lib/shared.rkt"))}}
	rejected := 0
	for seed := range *damagedModels {
		original := regexp.MustCompile(`(?m)^(;|#lang).*$`).ReplaceAllString(originals[seed%len(originals)], "")
		text := damage(original, rand.New(rand.NewPCG(uint64(seed), 0)))
		files["m.rkt"] = &fstest.MapFile{Data: []byte(text)}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second) // damage may make it loop
		assert.NotPanics(t, func() {
			if _, err := redex.Load(ctx, "m.rkt", redex.Options{FS: files, Attempts: 5}); err != nil && ctx.Err() == nil {
				rejected++
				assert.True(t, strings.Contains(err.Error(), ".rkt:"), "seed %d: %v has no place", seed, err)
			}
		}, "seed %d", seed)
		cancel()
	}
	assert.Greater(t, rejected, *damagedModels/5)
}
