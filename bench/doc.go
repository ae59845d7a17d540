// Package bench holds the benchmarks, whose output benchstat reads. Those that
// need other people's programs find them under $CFA_CORPUS, and skip without them.
package bench
