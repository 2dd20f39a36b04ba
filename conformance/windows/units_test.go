package windows

import (
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/wine"
)

// These packages have code for Windows alone.
func TestUnitTestsPassOnWindows(t *testing.T) {
	wine.Start(t).Test(t, "../../internal/base/atomicfile", "../../internal/base/scratch", "../../config")
}
