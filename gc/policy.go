package gc

import (
	"fmt"
	"strconv"
	"strings"
)

// A Policy says when to collect. A positive one collects at every Nth application.
type Policy int

// The named policies.
const (
	Never Policy = 0
	// Demand collects whenever an application would bind an address in use.
	Demand   Policy = -1
	Interval Policy = 10
)

// ParsePolicy reads never, demand, interval or interval:N.
func ParsePolicy(text string) (Policy, error) {
	for _, policy := range []Policy{Never, Demand, Interval} {
		if text == policy.String() {
			return policy, nil
		}
	}
	if digits, ok := strings.CutPrefix(text, "interval:"); ok {
		if n, err := strconv.Atoi(digits); err == nil && n > 0 {
			return Policy(n), nil
		}
	}
	return Never, fmt.Errorf("unknown GC policy %q: use never, demand, interval, or interval:N with N at least 1", text)
}

func (p Policy) String() string {
	switch {
	case p == Never:
		return "never"
	case p < 0:
		return "demand"
	case p == Interval:
		return "interval"
	}
	return "interval:" + strconv.Itoa(int(p))
}
