package main

import (
	"runtime"
	"syscall"
)

// useHugePages asks for huge pages for the next size bytes of heap. Most distributions give them only on request.
func useHugePages(size int) {
	// The block counts against `ulimit -v` and `ulimit -d` although it stays untouched, and Go dies if it is refused.
	// Go's runtime alone reserves more than 1 GiB of addresses.
	const leastLimit = 4 << 30
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if err := syscall.Getrlimit(resource, &limit); err != nil || limit.Cur < leastLimit {
			return
		}
	}
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE)
	runtime.GC() // frees the block, untouched, for later allocations
}
