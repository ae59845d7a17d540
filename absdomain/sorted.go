package absdomain

import "slices"

// appendDifference appends the objects of x that are not in y. Both are sorted.
func appendDifference(out, x, y []Object) []Object {
	for len(x) > 0 && len(y) > 0 {
		switch {
		case x[0] == y[0]:
			same := commonPrefix(x, y)
			x, y = x[same:], y[same:]
		case x[0] < y[0]:
			out, x = append(out, x[0]), x[1:]
		default:
			y = y[countBelow(y, x[0]):]
		}
	}
	return append(out, x...)
}

// commonPrefix returns how many objects two lists start with alike.
func commonPrefix(x, y []Object) int {
	const block = 16
	n, same := min(len(x), len(y)), 0
	if n > 0 && &x[0] == &y[0] { // one set extends the other
		return n
	}
	for same+block <= n && [block]Object(x[same:]) == [block]Object(y[same:]) {
		same += block
	}
	for same < n && x[same] == y[same] {
		same++
	}
	return same
}

// countBelow returns how many of the sorted items are less than o. It takes time in the
// logarithm of that count, rather than of the length.
func countBelow(items []Object, o Object) int {
	end := 1
	for end < len(items) && items[end-1] < o {
		end *= 2
	}
	start := end / 2
	at, _ := slices.BinarySearch(items[start:min(end, len(items))], o)
	return start + at
}
