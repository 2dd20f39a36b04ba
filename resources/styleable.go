package resources

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/beevik/etree"
)

// fillStyleable makes the children of merged the union of those of all
// styleables in s. An attr is defined only where its winning definition stood;
// everywhere else it is merely named.
func (t *table) fillStyleable(merged *etree.Element, s *slot) {
	const indent = "\n        "
	for len(merged.Child) > 0 {
		merged.RemoveChildAt(len(merged.Child) - 1)
	}
	seen := map[string]bool{}
	for _, d := range append([]*restable.Def{s.winner.Def}, s.others...) {
		var comments []string
		for _, token := range d.Element.Child {
			if comment, ok := token.(*etree.Comment); ok {
				comments = append(comments, comment.Data)
			}
			attr, ok := token.(*etree.Element)
			if !ok {
				continue
			}
			if name := restable.NameOf(attr); attr.Tag == restable.Attr && !seen[name] {
				seen[name] = true
				for _, comment := range comments {
					merged.CreateText(indent)
					merged.CreateComment(comment)
				}
				merged.CreateText(indent)
				merged.AddChild(t.child(d, attr))
			}
			comments = nil
		}
	}
	if len(seen) > 0 {
		merged.CreateText("\n    ")
	}
}

// child returns the element that stands for attr in the merged form of styleable.
func (t *table) child(styleable *restable.Def, attr *etree.Element) *etree.Element {
	s := t.byKey[restable.Key{Name: restable.Name{Type: restable.Attr, Name: restable.NameOf(attr)}}]
	if s != nil && s.winner.Styleable == styleable.Name.Name {
		return restable.Detach(s.winner.Element)
	}
	if s == nil || !restable.DefinesAttr(attr) {
		return restable.Detach(attr)
	}
	named := restable.Detach(attr)
	named.Child = nil
	named.Attr = slices.DeleteFunc(named.Attr, func(a etree.Attr) bool {
		return a.Space == "" && (a.Key == "format" || a.Key == "min" || a.Key == "max")
	})
	return named
}
