package inspect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

func android(el *etree.Element, name string) string { return xmldoc.Value(el, xmldoc.AndroidNS, name) }

// declares reports whether el is more than a marker that removes other libraries' elements.
func declares(el *etree.Element) bool {
	node := xmldoc.Value(el, xmldoc.ToolsNS, "node")
	return node != "remove" && node != "removeAll"
}

// declared calls visit for each element of the manifests that has one of the tags, with the places that it comes from.
func (s *survey) declared(tags []string, visit func(lib *aar.Library, el *etree.Element, from []diag.Place)) {
	origins := map[[2]string][]diag.Place{}
	for _, el := range s.Manifest {
		for _, input := range el.Inputs {
			if key := [2]string{el.Element, el.Name}; !el.Removes {
				origins[key] = append(origins[key], diag.Place{Input: input, Entry: aar.ManifestName})
			}
		}
	}
	for _, lib := range s.Libraries {
		e := lib.File(aar.ManifestName)
		if e == nil {
			continue
		}
		doc := document.Peek(e, s.sink)
		if doc == nil {
			continue
		}
		elements := doc.Root().ChildElements()
		if application := doc.Root().SelectElement("application"); application != nil {
			elements = append(elements, application.ChildElements()...)
		}
		for _, el := range elements {
			if slices.Contains(tags, el.Tag) && declares(el) {
				from := origins[[2]string{el.Tag, android(el, "name")}]
				if from == nil {
					from = []diag.Place{placeOf(e).AtLine(doc.Place(el).Line)}
				}
				visit(lib, el, from)
			}
		}
	}
}

func (s *survey) permissions() ([]Finding, error) {
	var found byName
	s.declared([]string{"uses-permission", "uses-permission-sdk-23", "uses-permission-sdk-m"}, func(_ *aar.Library, el *etree.Element, from []diag.Place) {
		var limits []string
		if el.Tag != "uses-permission" {
			limits = append(limits, "from API 23")
		}
		if level := android(el, "maxSdkVersion"); level != "" {
			limits = append(limits, "up to API "+level)
		}
		found.add(android(el, "name"), strings.Join(limits, ", "), 0, from...)
	})
	return found.list, nil
}

func (s *survey) exported() ([]Finding, error) {
	var found byName
	s.declared([]string{"activity", "activity-alias", "service", "receiver", "provider"}, func(lib *aar.Library, el *etree.Element, from []diag.Place) {
		detail := el.Tag
		switch exported := strings.TrimSpace(android(el, "exported")); {
		case strings.EqualFold(exported, "true"):
		case strings.EqualFold(exported, "false"):
			return
		case exported != "":
			detail += ", if " + exported + " is true"
		case el.Tag != "provider" && slices.ContainsFunc(el.SelectElements("intent-filter"), declares):
			detail += ", by its intent filter alone"
		default:
			return
		}
		name := android(el, "name")
		if strings.IndexByte(name, '.') <= 0 && lib.Package != "" {
			name = lib.Package + "." + strings.TrimPrefix(name, ".")
		}
		found.add(name, detail+", "+guardOf(el), 0, from...)
	})
	return found.list, nil
}

// guardOf says which permission another app needs to reach a component.
func guardOf(el *etree.Element) string {
	words := func(permission string) string {
		if permission == "" {
			return "unguarded"
		}
		return "guarded by " + permission
	}
	all := cmp.Or(android(el, "permission"), android(el.Parent(), "permission"))
	read, write := cmp.Or(android(el, "readPermission"), all), cmp.Or(android(el, "writePermission"), all)
	if read == write {
		return words(read)
	}
	return "reading " + words(read) + ", writing " + words(write)
}
