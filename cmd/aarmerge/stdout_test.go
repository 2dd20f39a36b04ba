package main

import (
	"errors"
	"strings"
	"testing"
)

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left on device") }

func TestResultThatCannotBePrintedIsAFailure(t *testing.T) {
	const library = "../../examples/sdk/testdata/sdk.aar"
	for _, args := range [][]string{
		{"version"}, {"--help"}, {"completion", "bash"}, {"manifest", "--main", library},
		{"inspect", library, "--json"}, {"count", library, "--engine", "builtin"}, {"jarjar", "strings", library},
	} {
		var stderr strings.Builder
		status := run(t.Context(), args, fullDisk{}, &stderr)
		if status != exitFailed || !strings.Contains(stderr.String(), "cannot write to standard output: no space") {
			t.Errorf("%v: status %d\n%s", args, status, &stderr)
		}
	}
}
