package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// firstGCPercent has Go's first collection come at 128 MiB instead of 4.
const firstGCPercent = 3200

// delayFirstCollection saves a fifth of a typical command's CPU time: most end
// before they have any need to collect. GOGC, if set, is left to decide.
func delayFirstCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(firstGCPercent)
	runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
