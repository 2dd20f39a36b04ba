package prune

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func TestSplitExampleKeepsItsServicesOfCurrentPlayServices(t *testing.T) {
	binary := oracle.Binary(t)
	libs := t.TempDir()
	out := t.TempDir()
	originals := copyInto(t, libs, oracle.Set(t, "gms"))
	oracle.Run(t, binary, "prune", libs, "-c", "../../examples/play-services/split.toml", "-o", out, "--strict")
	removed := 0
	for _, original := range originals {
		stripped := fixture.Read(t, filepath.Join(out, filepath.Base(original)))
		for name := range fixture.Read(t, original) {
			if _, stays := stripped[name]; stays || !strings.HasSuffix(name, ".class") {
				continue
			}
			removed++
			if strings.Contains(name, gms+"maps/") || strings.Contains(name, gms+"location/") || strings.Contains(name, gms+"common/") {
				t.Errorf("%s is gone", name)
			}
		}
	}
	if removed < 2000 {
		t.Errorf("only %d classes are gone", removed)
	}
}
