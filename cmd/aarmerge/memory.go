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
	laterGrowth = 50
	// hugeHeap is how much of the heap gets huge pages. Only what is used of it takes memory.
	hugeHeap = 256 << 20
)

// tuneHeap suits the heap to a short run which starts by reading classes that stay in use, so early collections
// would free nothing. Later ones cost about as much as the page faults of the fresh memory that they save.
var tuneHeap = sync.OnceFunc(func() {
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(-1)
	useHugePages(hugeHeap)
	debug.SetGCPercent(firstHeap / (4 << 20) * 100) // at 100%, the least heap is 4 MiB
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, laterGrowth)
})
