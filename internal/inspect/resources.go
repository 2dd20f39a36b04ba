package inspect

import (
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/restable"
)

// unnamedResources finds the resources that no XML, R field, constant, public.txt
// or tools:keep names. Ids, attrs and styleables take no room and are passed over.
func (s *survey) unnamedResources() ([]Finding, error) {
	named := map[restable.Name]bool{}
	var patterns []string
	for _, set := range s.sets {
		for _, use := range set.Uses(s.sink) {
			named[use.Name] = true
		}
		for name := range set.Public {
			named[name.Field()] = true
		}
		patterns = append(patterns, keepPatterns(set)...)
	}
	var others []string
	for _, set := range s.sets {
		for _, d := range set.Defs() {
			if !named[d.Field()] {
				others = append(others, d.Name.Name)
			}
		}
	}
	inCode, err := s.namedInCode(others)
	isNamed := func(n restable.Name) bool {
		return named[n.Field()] || inCode(n.Name) || slices.ContainsFunc(patterns, func(pattern string) bool {
			matched, _ := path.Match(pattern, "@"+n.String())
			return matched
		})
	}
	var found byName
	for _, set := range s.sets {
		for _, d := range set.Defs() {
			if !d.IsResource() || d.File.IsKeepFile() || slices.Contains([]string{restable.ID, restable.Attr, restable.Styleable}, d.Type) || isNamed(d.Name) {
				continue
			}
			var bytes int64
			if d.Element == nil {
				bytes = d.File.Entry.Content.Size()
			}
			found.add(d.String(), "", bytes, placeOf(d.File.Entry))
		}
	}
	return found.list, err
}

// keepPatterns returns the items of tools:keep that have a wildcard.
func keepPatterns(set *restable.Set) []string {
	var patterns []string
	for _, f := range set.Files {
		if f.Doc == nil {
			continue
		}
		for _, list := range restable.KeepLists(f.Doc.Root()) {
			for item := range strings.SplitSeq(list.Value, ",") {
				if list.Key == "keep" && strings.ContainsAny(item, "*?") {
					patterns = append(patterns, strings.TrimSpace(item))
				}
			}
		}
	}
	return patterns
}
