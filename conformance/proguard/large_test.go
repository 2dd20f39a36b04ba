//go:build release

package proguard

import (
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func TestR8KeepsTheSameOfTheWholeCorpus(t *testing.T) {
	inputs := oracle.Corpus(t)
	rep := merge(t, inputs)
	apart := read(t, inputs...)
	t.Logf("%d libraries, %d classes, %d rules kept and %d dropped", len(inputs), len(apart.classes), rep.Rules.Kept, len(rep.Rules.Dropped))
	want, got := apart.shrink(t), read(t, rep.Output.Path).shrink(t)
	same(t, "classes", want.classes, got.classes)
	same(t, "seeds", want.seeds, got.seeds)
}
