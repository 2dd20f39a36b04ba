package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

const (
	// firstHeap is how far the heap grows before the first garbage collection.
	firstHeap = 100 << 20
	// laterGrowth is by how many percent it grows before each later one.
	laterGrowth = 300
)

// tuneHeap suits the heap to a short run in which nearly all that is allocated stays in use.
// Early collections would free nothing, and they and the page faults each cost a tenth of the time.
var tuneHeap = sync.OnceFunc(func() {
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(-1)
	useHugePages(firstHeap)
	debug.SetGCPercent(firstHeap / (4 << 20) * 100) // at 100%, the least heap is 4 MiB
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, laterGrowth)
})
