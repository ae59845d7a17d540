package main

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"time"
)

const (
	// usualStack is about what the expander needs for a small program.
	usualStack = 48 << 10

	// firstCollection is the least heap that Go's first collection waits for.
	firstCollection = 192 << 20
	// heapPerSourceByte is about what loading allocates. Nearly all of that is live until
	// the program is linked.
	heapPerSourceByte = 80
	// softMemoryLimit leaves room, within 4 GiB, for what Go's runtime does not count.
	softMemoryLimit = 3950 << 20
	// limitInterval keeps a small heap, which is collected often, from being measured as often.
	limitInterval = 100 * time.Millisecond
)

// growStack has the stack grow once, while it is nearly empty. Otherwise Go would double
// it several times, and adjust every frame on it each time.
//
//go:noinline
func growStack() {
	var frame [usualStack]byte
	runtime.KeepAlive(&frame)
}

// userPacesCollections reports whether the environment says when Go is to collect garbage.
func userPacesCollections() bool { return os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" }

// paceCollections puts off the first collection, which saves a fifth of a typical
// command's CPU time: most end before they have any need to collect. After that the heap
// may double between two collections, as usual, until that would pass softMemoryLimit.
func paceCollections() {
	if userPacesCollections() {
		return
	}
	usual := collectFirstAt(firstCollection)
	afterCollection(func() {
		debug.SetGCPercent(usual)
		limitMemory()
	})
}

// collectFirstAt returns the percentage of growth that was in force.
func collectFirstAt(heap int64) int {
	const usualFirstCollection = 4 << 20 // Go scales this by the percentage
	return debug.SetGCPercent(int(100 * heap / usualFirstCollection))
}

var firstLoad sync.Once

// expectSources puts the first collection off further if the first program is so large
// that collections during its loading would free nothing.
func expectSources(files []string) {
	firstLoad.Do(func() {
		var heap int64
		for _, name := range files {
			if info, err := os.Stat(name); err == nil {
				heap += heapPerSourceByte * info.Size()
			}
		}
		if heap > firstCollection && !userPacesCollections() {
			collectFirstAt(min(heap, softMemoryLimit*3/4))
		}
	})
}

// limitMemory sets the limit anew as collections go by. A fixed one would have a program
// that needs more do nothing but collect.
func limitMemory() {
	// Without a limit, the goal is twice what is live. Package metrics would say so directly,
	// but costs every command's start-up.
	debug.SetMemoryLimit(math.MaxInt64)
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	live := int64(stats.NextGC / 2)
	debug.SetMemoryLimit(max(softMemoryLimit, live+live/4))
	time.AfterFunc(limitInterval, func() { afterCollection(limitMemory) })
}

func afterCollection(do func()) { runtime.AddCleanup(new(*int), func(do func()) { do() }, do) }
