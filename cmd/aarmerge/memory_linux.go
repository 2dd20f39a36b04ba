package main

import (
	"runtime"
	"syscall"
)

// useHugePages asks for huge pages for the next size bytes of heap. Most distributions give them only on request.
func useHugePages(size int) {
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE)
	runtime.GC() // frees the block, untouched, for later allocations
}
