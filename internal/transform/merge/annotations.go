package merge

import (
	"path"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

var annotationKinds = []kind{
	{func(e *aar.Entry) bool { return path.Base(e.Name) == "annotations.xml" }, unionItems},
	{anything, highestWins},
}

func mergeAnnotations(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	return j.mergeArchives(entries, func(j *job, contents []*aar.Entry) ([]*aar.Entry, error) {
		return j.apply(annotationKinds, contents)
	})
}

// unionItems merges the annotations.xml files of one package by the names of their items.
func unionItems(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	groups, err := j.distinct(entries)
	if err != nil {
		return nil, err
	}
	merged := make([]*aar.Entry, len(groups))
	for i, group := range groups {
		merged[i] = group[0]
		if len(group) == 1 {
			continue
		}
		union := xmldoc.New("root")
		seen := map[string]bool{}
		for _, e := range group {
			doc := xmldoc.Read(e, j.sink)
			if doc == nil {
				continue
			}
			for _, item := range doc.Root().ChildElements() {
				if name := item.SelectAttrValue("name", ""); !seen[name] {
					seen[name] = true
					union.Root().AddChild(item.Copy())
				}
			}
		}
		union.Indent(2)
		merged[i] = combine(group, union.Bytes())
	}
	return merged, nil
}
