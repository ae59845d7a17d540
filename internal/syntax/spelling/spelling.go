// Package spelling finds the name that a misspelt one was meant to be.
package spelling

import "strings"

// Suggests joins a complaint about a name to its near spelling, which a question mark follows.
const Suggests = "; did you mean "

// Nearest returns the candidate that is fewest typing slips from name, if any
// is near enough. Of equals it returns the first in alphabetical order.
func Nearest(name string, candidates []string) (nearest string, found bool) {
	const longest = 100
	typed := []rune(strings.ToLower(name))
	best := min(len(typed)/3, 2)
	for _, candidate := range candidates {
		if candidate == name || len(typed) > longest || max(len(candidate)-len(name), len(name)-len(candidate)) > 2*best {
			continue
		}
		if slips := distance(typed, []rune(strings.ToLower(candidate))); slips < best || slips == best && (!found || candidate < nearest) {
			nearest, found, best = candidate, true, slips
		}
	}
	return nearest, found
}

// distance counts insertions, deletions, replacements and swaps of neighbours.
func distance(a, b []rune) int {
	width := len(b) + 1
	rows := make([]int, 3*width)
	older, old, row := rows[:width], rows[width:2*width], rows[2*width:]
	for j := range old {
		old[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			row[j+1] = min(row[j], old[j+1], old[j]) + 1
			if a[i] == b[j] {
				row[j+1] = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, old, row = old, row, older
	}
	return old[len(b)]
}
