package redex_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/schemeflow/schemeflow/redex"
)

func BenchmarkLoad(b *testing.B) {
	for b.Loop() {
		_, err := redex.Load(b.Context(), "models/klein.rkt", redex.Options{})
		require.NoError(b, err)
	}
}

// BenchmarkReduce sums the numbers up to n, in a context that grows n deep.
func BenchmarkReduce(b *testing.B) {
	model, err := redex.Load(b.Context(), "models/klein.rkt", redex.Options{})
	require.NoError(b, err)
	relation, err := model.Relation(b.Context(), "corrected")
	require.NoError(b, err)
	for _, n := range []int{10, 100} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			const sum = "(λ (self n) (if0 n 0 (+ n (self self (+ n -1)))))"
			for b.Loop() {
				results, err := relation.NormalForms(b.Context(), parse(b, fmt.Sprintf("(%s %s %d)", sum, sum, n)), 0)
				require.NoError(b, err)
				require.Equal(b, []string{fmt.Sprint(n * (n + 1) / 2)}, texts(results))
			}
		})
	}
}
