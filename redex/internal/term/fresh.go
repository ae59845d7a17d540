package term

import (
	"strconv"
	"strings"
)

// Fresh returns, for each wanted name, a symbol that is neither in t nor
// returned before it: the name itself if possible, and otherwise its stem with
// the least unused number. These are the names that Redex picks.
func Fresh(t *Term, wanted ...string) []*Term {
	used := map[string]bool{}
	t.Walk(func(part *Term) {
		if part.IsSymbol() {
			used[part.Name()] = true
		}
	})
	fresh := make([]*Term, len(wanted))
	for i, name := range wanted {
		stem := strings.TrimRight(name, "0123456789")
		if stem == "" {
			stem = name
		}
		for n := 1; used[name]; n++ {
			name = stem + strconv.Itoa(n)
		}
		used[name] = true
		fresh[i] = Symbol(name)
	}
	return fresh
}
