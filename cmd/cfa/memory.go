package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// firstGCPercent has Go's first collection come at 192 MiB instead of 4.
	firstGCPercent = 4800
	// softMemoryLimit leaves room, within 4 GiB, for what Go's runtime does not count.
	softMemoryLimit = 3950 << 20
)

// usualStack is about what the expander needs for a small program.
const usualStack = 48 << 10

// growStack has the stack grow once, while it is nearly empty. Otherwise Go would double
// it several times, and adjust every frame on it each time.
//
//go:noinline
func growStack() {
	var frame [usualStack]byte
	runtime.KeepAlive(&frame)
}

// paceCollections sets when Go collects garbage, unless GOGC or GOMEMLIMIT does.
//
// Putting off the first collection saves a fifth of a typical command's CPU time: most
// end before they have any need to collect. After that the heap may double between two
// collections, as usual, until that would pass softMemoryLimit.
func paceCollections() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	usual := debug.SetGCPercent(firstGCPercent)
	afterCollection(func() {
		debug.SetGCPercent(usual)
		limitMemory()
	})
}

// limitMemory sets the limit anew after each collection. A fixed one would have a
// program that needs more do nothing but collect.
func limitMemory() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetMemoryLimit(memoryLimitFor(int64(live[0].Value.Uint64())))
	afterCollection(limitMemory)
}

func memoryLimitFor(live int64) int64 { return max(softMemoryLimit, live+live/4) }

func afterCollection(do func()) { runtime.AddCleanup(new(*int), func(do func()) { do() }, do) }
