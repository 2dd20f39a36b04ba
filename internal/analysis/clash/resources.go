package clash

import (
	"context"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// addDifferingResources adds to found the resources that two libraries define differently for one configuration.
func addDifferingResources(ctx context.Context, libs []*aar.Library, found map[Pair][]Item) error {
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
			if !isHeldOnce(d) {
				continue
			}
			earlier, seen := first[d.Key]
			if !seen {
				first[d.Key] = holder{set.Library, d}
			} else if earlier.lib != set.Library && !alike(earlier.def, d) {
				both := Pair{earlier.lib, set.Library}
				found[both] = append(found[both], Item{Resource, d.String()})
			}
		}
	}
	return nil
}

// ResourcesOf returns the resources that an entry defines, as far as an app can hold only one of each.
func ResourcesOf(e *aar.Entry) []Item {
	path, ok := restable.ParsePath(e.Name)
	if !ok || e.Jar != "" {
		return nil
	}
	if path.Type != restable.Values {
		return []Item{{Resource, path.Type + "/" + path.Name}}
	}
	file := restable.File{Entry: e, Path: path}
	file.Read(&diag.Sink{}) // the merge has reported a file that cannot be read
	var items []Item
	for _, d := range file.Defs {
		if isHeldOnce(d) {
			items = append(items, Item{Resource, d.String()})
		}
	}
	return items
}

// isHeldOnce is false for the definitions that an app's build joins.
func isHeldOnce(d *restable.Def) bool {
	return d.IsResource() && !d.IsBareAttr() && d.Type != restable.ID && d.Type != restable.Styleable
}

func alike(a, b *restable.Def) bool {
	if a.Element != nil || b.Element != nil {
		return a.Element != nil && b.Element != nil && a.Meaning() == b.Meaning()
	}
	same, _ := archive.Equal(a.File.Entry.Content, b.File.Entry.Content)
	return same
}
