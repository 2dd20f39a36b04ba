package clash

import (
	"context"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// addDifferingResources adds to found the resources that two libraries define differently for one configuration.
func addDifferingResources(ctx context.Context, libs []*aar.Library, found map[pair][]Item) error {
	// The link check reports a file that cannot be read.
	sets, err := restable.Load(ctx, libs, &diag.Sink{})
	if err != nil {
		return err
	}
	type holder struct {
		lib *aar.Library
		def *restable.Def
	}
	first := map[restable.Key]holder{}
	for _, set := range sets {
		for _, d := range set.Defs() {
			if !d.IsResource() || d.IsBareAttr() || d.Type == restable.ID || d.Type == restable.Styleable {
				continue // an app's build joins these
			}
			earlier, seen := first[d.Key]
			if !seen {
				first[d.Key] = holder{set.Library, d}
			} else if earlier.lib != set.Library && !alike(earlier.def, d) {
				both := pair{earlier.lib, set.Library}
				found[both] = append(found[both], Item{Resource, d.String()})
			}
		}
	}
	return nil
}

func alike(a, b *restable.Def) bool {
	if a.Element != nil || b.Element != nil {
		return a.Element != nil && b.Element != nil && a.Meaning() == b.Meaning()
	}
	same, _ := archive.Equal(a.File.Entry.Content, b.File.Entry.Content)
	return same
}
