package manifest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// input returns a library named pkg whose manifest has the given children.
func input(role aar.Role, pkg, body string) *aar.Library {
	return withManifest(role, pkg, fmt.Appendf(nil, `<manifest xmlns:android=%q xmlns:tools=%q package=%q>%s</manifest>`,
		xmldoc.AndroidNS, xmldoc.ToolsNS, pkg, body))
}

func withManifest(role aar.Role, name string, data []byte) *aar.Library {
	lib := &aar.Library{Name: name, Role: role}
	addFile(lib, aar.ManifestName, string(data))
	return lib
}

func addFile(lib *aar.Library, name, content string) {
	e := aar.NewFile(name, []byte(content))
	e.Input, e.Source = lib, name
	lib.Add(e)
}

// outcome is a merge's XML and its diagnostics.
type outcome struct {
	xml  []byte
	list []diag.Diagnostic
}

func run(opts Options, inputs ...*aar.Library) outcome {
	sink := &diag.Sink{}
	result := Merge(inputs, opts, sink)
	return outcome{result.XML, sink.List()}
}

func (o outcome) has(severity diag.Severity) bool {
	return slices.ContainsFunc(o.list, func(d diag.Diagnostic) bool { return d.Severity == severity })
}

func (o outcome) root() *etree.Element {
	return xmldoc.Parse(o.xml, diag.Place{}, &diag.Sink{}).Root()
}

// compact gives elements on one line, as "tag name=value(children)", without the android: prefix.
func compact(elements []*etree.Element) string {
	var parts []string
	for _, el := range elements {
		s := el.FullTag()
		for _, a := range el.Attr {
			s += " " + strings.TrimPrefix(a.FullKey(), "android:") + "=" + a.Value
		}
		if children := el.ChildElements(); len(children) > 0 {
			s += "(" + compact(children) + ")"
		}
		parts = append(parts, s)
	}
	return strings.Join(parts, "; ")
}
