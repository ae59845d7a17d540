package cfa

import "iter"

// An index gives a list for each id. It holds them end to end, since most ids of a
// large program have none, and a slice for each would cost more than all the items.
type index[T any] struct {
	// The list of id is items[starts[id]:starts[id+1]].
	starts []int32
	items  []T
}

// newIndex groups the pairs, which it goes through twice, by their ids below n. Each
// list keeps the order of the pairs.
func newIndex[T any](n int, pairs iter.Seq2[int32, T]) index[T] {
	// Until the lists are filled, the start of each is one place further on, and moves up as it fills.
	starts := make([]int32, n+2)
	for id := range pairs {
		starts[id+2]++
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	items := make([]T, starts[n+1])
	for id, item := range pairs {
		items[starts[id+1]] = item
		starts[id+1]++
	}
	return index[T]{starts[:n+1], items}
}

func (x *index[T]) of(id int32) []T {
	from, to := x.starts[id], x.starts[id+1]
	if from == to {
		return nil
	}
	return x.items[from:to:to]
}
