package sdks

import (
	"slices"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func TestEveryFileOfAnSDKIsPinned(t *testing.T) {
	for _, sdk := range All {
		for _, name := range slices.Concat(sdk.Own, sdk.Outside) {
			if _, err := oracle.Lookup(name); err != nil {
				t.Errorf("%s: %v", sdk.Name, err)
			}
		}
	}
}
