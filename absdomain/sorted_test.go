package absdomain

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestSetOperationsAgreeWithPlainOnes(t *testing.T) {
	const objects = 200
	rapid.Check(t, func(t *rapid.T) {
		s := NewStore(Procedure)
		for range objects {
			s.addObject(object{types: Procedure})
		}
		// Runs of neighbours, as well as single objects, reach the code that skips.
		draw := func() (items []Object) {
			for range rapid.IntRange(1, 4).Draw(t, "runs") {
				first := rapid.IntRange(1, objects).Draw(t, "first")
				for o := range rapid.IntRange(1, min(60, objects+1-first)).Draw(t, "length") {
					items = append(items, Object(first+o))
				}
			}
			slices.Sort(items)
			return slices.Compact(items)
		}
		ids := []setID{s.intern(draw())}
		for range 6 {
			a, b := rapid.SampledFrom(ids).Draw(t, "earlier"), s.intern(draw())
			x, y := slices.Clone(s.items(a)), slices.Clone(s.items(b))
			both := slices.DeleteFunc(slices.Clone(x), func(o Object) bool { return !slices.Contains(y, o) })
			either := slices.Compact(slices.Sorted(slices.Values(slices.Concat(x, y))))

			union := s.union(a, b)
			require.Equal(t, either, s.items(union))
			require.Equal(t, s.intern(either), union)
			require.Equal(t, s.intern(both), s.intersection(a, b))
			require.Equal(t, x, s.items(a), "an operand has changed")
			ids = append(ids, union)
		}
	})
}
