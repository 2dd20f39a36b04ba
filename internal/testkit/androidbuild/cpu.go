package androidbuild

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"
)

// CPU returns the processor time that the shared JVM and the programs that it has run have used. A build must have run.
func CPU(t testing.TB) time.Duration {
	t.Helper()
	shared.Lock()
	defer shared.Unlock()
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", shared.jvm.cmd.Process.Pid))
	if err != nil {
		t.Fatal(err)
	}
	// Fields 14 to 17 are the user and system time of the process and of its children, in hundredths of a second.
	var total time.Duration
	for _, field := range strings.Fields(string(stat))[13:17] {
		ticks, err := strconv.Atoi(field)
		if err != nil {
			t.Fatal(err)
		}
		total += time.Duration(ticks) * 10 * time.Millisecond
	}
	return total
}
