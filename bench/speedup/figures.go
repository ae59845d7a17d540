package main

import (
	"fmt"
	"math"
	"slices"
)

// timings holds, for each version, the CPU seconds of each round.
type timings [versions][]float64

// costs holds the CPU seconds of cfa build, and those of Chez's compiler for each version.
type costs struct {
	build   float64
	compile [versions]float64
}

func (c costs) row(name string) []string {
	ms := func(seconds float64) string { return fmt.Sprintf("%.0f", 1000*seconds) }
	ratio := func(a, b float64) string { return fmt.Sprintf("%.2f", a/b) }
	return []string{
		name, ms(c.compile[source]), ms(c.compile[built]), ratio(c.compile[built], c.compile[source]),
		ms(c.build), ratio(c.build, c.compile[built]),
	}
}

// A speedUp says how many times faster than the source a version is.
type speedUp struct {
	// best compares the least times, which other work on the machine disturbs least.
	best float64
	// rounds compares the times within each round, and so shows the spread.
	rounds []float64
}

func (s speedUp) String() string {
	if len(s.rounds) == 0 {
		return ""
	}
	return fmt.Sprintf("%.2f (%.2f–%.2f)", s.best, slices.Min(s.rounds), slices.Max(s.rounds))
}

func (t timings) speedUp(v version) speedUp {
	if len(t[v]) == 0 {
		return speedUp{}
	}
	s := speedUp{best: slices.Min(t[source]) / slices.Min(t[v])}
	for round, seconds := range t[v] {
		s.rounds = append(s.rounds, t[source][round]/seconds)
	}
	return s
}

// meanSpeedUp returns the geometric mean over workloads, of the best times and of each round.
func meanSpeedUp(all []timings, v version) speedUp {
	mean := speedUp{best: 1, rounds: slices.Repeat([]float64{1}, len(all[0][v]))}
	share := 1 / float64(len(all))
	for _, t := range all {
		s := t.speedUp(v)
		mean.best *= math.Pow(s.best, share)
		for round, ratio := range s.rounds {
			mean.rounds[round] *= math.Pow(ratio, share)
		}
	}
	return mean
}
