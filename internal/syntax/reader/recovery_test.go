package reader

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/schemeflow/schemeflow/cps"
)

func TestErrorsReadsOnPastBadTokens(t *testing.T) {
	for text, want := range map[string][]string{
		`(a b)`:                          nil,
		`(a #\nonesuch) ("\q (" #z) (b)`: {"1:4", "1:18", "1:24"},
		`(a)) (b . c d) (e ') (f`:        {"1:4", "1:6", "1:19", "1:22"},
		`(a #z] (b #z)`:                  {"1:4", "1:6"},
	} {
		var places []string
		if err := Errors(&cps.File{Name: "f", Text: text}, Options{}); err != nil {
			for line := range strings.SplitSeq(err.Error(), "\n") {
				place, _, _ := strings.Cut(strings.TrimPrefix(line, "f:"), ": ")
				places = append(places, place)
			}
		}
		assert.Equal(t, want, places, text)
	}
}
