package scratch

import (
	"crypto/rand"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"time"
)

// A name is the prefix, MACHINE-PROCESS-RANDOM and the suffix.
// Unity and Gradle skip names that start with a dot or end in .tmp.
const prefix, suffix = ".aarmerge-", ".tmp"

// longestRun is the age at which a file counts as left behind though nothing is known of its process.
const longestRun = 24 * time.Hour

// IsTemporary reports whether a file's name is one that Make gives.
func IsTemporary(name string) bool {
	return strings.HasPrefix(name, prefix) && strings.HasSuffix(name, suffix)
}

func newName() string {
	return fmt.Sprintf("%s%s-%d-%s%s", prefix, machine(), os.Getpid(), rand.Text()[:10], suffix)
}

// machine stands for the place in which process ids mean something. A folder may be shared by several hosts or containers.
var machine = sync.OnceValue(func() string {
	host, _ := os.Hostname()
	container, _ := os.Readlink("/proc/self/ns/pid") // only Linux has it
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(host+container)))
})

// sweep removes from dir what killed runs have left. Another run may be at work there.
func sweep(dir string) {
	children, _ := os.ReadDir(dir) // creating the file reports a folder that cannot be used
	for _, child := range children {
		if IsTemporary(child.Name()) && isLeftBehind(child) {
			_ = os.RemoveAll(filepath.Join(dir, child.Name())) // it does no harm if it stays
		}
	}
}

func isLeftBehind(file os.DirEntry) bool {
	parts := strings.Split(strings.TrimPrefix(file.Name(), prefix), "-")
	if len(parts) == 3 && parts[0] == machine() {
		pid, err := strconv.Atoi(parts[1])
		return err == nil && hasEnded(pid)
	}
	info, err := file.Info()
	return err == nil && time.Since(info.ModTime()) > longestRun
}
