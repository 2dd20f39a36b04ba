package dexcount

import (
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/components"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// manifests returns the root elements of the libraries' manifests. Loading has reported those that are malformed.
func manifests(libs []*aar.Library) []*etree.Element {
	var roots []*etree.Element
	for _, lib := range libs {
		if doc := document.Manifest(lib, nil); doc != nil {
			roots = append(roots, doc.Root())
		}
	}
	return roots
}

// MinSDK returns the highest minSdkVersion that the libraries state, or 0.
func MinSDK(libs ...*aar.Library) int {
	highest := 0
	for _, root := range manifests(libs) {
		for _, el := range root.SelectElements("uses-sdk") {
			level, _ := strconv.Atoi(strings.TrimSpace(xmldoc.Value(el, xmldoc.AndroidNS, "minSdkVersion")))
			highest = max(highest, level)
		}
	}
	return highest
}

// Startup returns the classes that the libraries' manifests tell Android to start.
func Startup(libs ...*aar.Library) []string {
	var names []string
	for _, root := range manifests(libs) {
		xmldoc.Walk(root, func(el *etree.Element) {
			for _, a := range components.Of(el.Tag) {
				if name := xmldoc.Value(el, xmldoc.AndroidNS, a.Name); a.Started && name != "" {
					names = append(names, components.FullName(xmldoc.Value(root, "", "package"), name))
				}
			}
		})
	}
	return names
}

// RFields returns the number of fields in the R classes that an app generates for
// the libraries: one for each line of R.txt, in each library's package.
func RFields(libs ...*aar.Library) int {
	seen := newKeySet(0)
	for _, lib := range libs {
		e := lib.File("R.txt")
		if e == nil {
			continue
		}
		symbols, _ := text.Read(e, &diag.Sink{})
		for line := range strings.Lines(symbols) {
			_, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
			if resourceType, rest, ok := strings.Cut(rest, " "); ok {
				name, _, _ := strings.Cut(rest, " ")
				seen.add(keyOf(lib.Package).with(resourceType).with(name))
			}
		}
	}
	return int(seen.n)
}
