package jarjar

import (
	"context"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Dependency says that one class or JAR refers to another.
type Dependency struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// Find lists the references from the classes of users to those of providers,
// but none within one library. With byJar it gives paths, else internal class names.
func Find(ctx context.Context, users, providers []*aar.Library, byJar bool) ([]Dependency, error) {
	home := map[string]*aar.Library{}
	for _, c := range code.All(providers...) {
		home[c.Name()] = c.Entry.Input
	}
	classes := code.All(users...)
	needs, err := allReferences(ctx, classes, false)
	if err != nil {
		return nil, err
	}
	list, seen := []Dependency{}, map[Dependency]bool{}
	for i, c := range classes {
		for _, name := range needs[i] {
			provider := home[name]
			if provider == nil || provider.Path == c.Entry.Input.Path {
				continue
			}
			d := Dependency{classfile.ToUTF8(c.Name()), classfile.ToUTF8(name)}
			if byJar {
				d = Dependency{c.Entry.Input.Path, provider.Path}
			}
			if !seen[d] {
				seen[d], list = true, append(list, d)
			}
		}
	}
	return list, nil
}
