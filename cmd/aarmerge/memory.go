package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// deferCollection puts the first garbage collection off from 4 MiB to 100 MiB.
// Nearly all that a run allocates stays in use, so the early ones would free
// nothing and cost a tenth of the time.
func deferCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(2500)
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
