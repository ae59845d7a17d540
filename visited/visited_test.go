package visited

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/absdomain"
)

func drain(q *Queue, n int) (states []State) {
	for range n {
		if s, ok := q.Pop(); ok {
			states = append(states, s)
		}
	}
	return states
}

func push(q *Queue, states ...State) {
	for _, s := range states {
		q.Push(s)
	}
}

func TestQueueTakesNewStatesFirstThenRounds(t *testing.T) {
	var q Queue
	push(&q, 1, 2, 3, 2)
	require.Equal(t, []State{3, 2, 1}, drain(&q, 9))

	push(&q, 1, 2, 3, 1, 7)
	require.ElementsMatch(t, []State{1, 2, 3, 7}, slices.Collect(q.All()))
	require.Equal(t, []State{7, 3, 2}, drain(&q, 3))
	push(&q, 2, 3, 7) // 2 and 3 have had their turn in this round
	require.Equal(t, []State{1, 7, 3, 2}, drain(&q, 9))
	require.Equal(t, 4, q.Longest())
}

type reach []Binding

func (r reach) Bindings() []Binding { return r }

func (r reach) Lookup(a absdomain.Address) (absdomain.Value, bool) {
	for _, binding := range r {
		if binding.Address == a {
			return binding.Value, true
		}
	}
	return absdomain.Value{}, false
}

func pairOf(x, y int64) reach {
	return reach{{1, absdomain.Range(x, x)}, {2, absdomain.Range(y, y)}}
}

func TestOldValuesInANewCombinationAreNew(t *testing.T) {
	var s Set
	store := absdomain.NewStore(absdomain.Integer)
	require.False(t, s.Unchanged(1, 0))
	s.Record(1, pairOf(0, 0))
	s.Record(1, pairOf(1, 1))

	require.True(t, s.Unchanged(1, 0))
	require.False(t, s.Unchanged(1, 1))
	require.True(t, s.Covered(1, store, pairOf(0, 0)))
	require.True(t, s.Covered(1, store, pairOf(1, 1)[:1]))
	require.False(t, s.Covered(1, store, pairOf(0, 1)))
	require.False(t, s.Covered(1, store, reach{{3, absdomain.Range(0, 0)}}))
}

func TestRunsMergePastTheBound(t *testing.T) {
	var s Set
	s.Unchanged(1, 0)
	for i := range int64(maxRuns) {
		require.Nil(t, s.Overflow(1))
		s.Record(1, pairOf(i, i))
	}
	require.Len(t, s.Overflow(1), maxRuns)
	s.Record(1, pairOf(9, 9))
	require.Len(t, s.Overflow(1), 1)
	states, _, bindings := s.Counts()
	require.Equal(t, []int{maxRuns + 1, 0}, []int{states, bindings})
}
