//go:build !unix && !windows

package atomicfile

func isInTheWay(error) bool { return false }

// tryLock has no lock to take on these systems.
func tryLock(string) (unlock func(), err error) { return func() {}, nil }
