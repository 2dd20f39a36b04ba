// Package manifestgen draws random manifests whose elements and markers often meet, for property tests.
package manifestgen

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/beevik/etree"
	"pgregory.net/rapid"
)

// shape describes the elements of one tag that are generated. Few names and values make them meet often.
type shape struct {
	tag      string
	names    []string
	attrs    map[string][]string
	fixed    string
	children []shape
	// content is a choice of fixed children.
	content []string
}

const permission = "android.permission."

var (
	booleans    = []string{"true", "false"}
	metaShape   = shape{tag: "meta-data", names: []string{"k", "l"}, attrs: map[string][]string{"value": {"1", "${applicationId}"}}}
	filterShape = shape{tag: "intent-filter", attrs: map[string][]string{"priority": {"1", "2"}}, content: []string{
		`<action android:name="GO"/>`, `<action android:name="GO"/><data android:scheme="s"/>`,
	}}
	shapes = []shape{
		{tag: "uses-permission", names: []string{permission + "WRITE_EXTERNAL_STORAGE", permission + "READ_EXTERNAL_STORAGE", permission + "READ_CONTACTS", "${applicationId}.P"}, attrs: map[string][]string{"maxSdkVersion": {"28", "32"}}},
		{tag: "uses-feature", names: []string{"camera"}, attrs: map[string][]string{"required": booleans}},
		{tag: "queries", children: []shape{{tag: "package", names: []string{"p.q", "p.r"}}}},
		{tag: "custom", attrs: map[string][]string{"value": {"1", "2"}}},
		{tag: "application", attrs: map[string][]string{"allowBackup": booleans, "hasCode": booleans}, children: []shape{
			metaShape,
			{tag: "activity", names: []string{".Own", "x.Shared"}, attrs: map[string][]string{"theme": {"dark", "light"}}, children: []shape{metaShape, filterShape}},
			{tag: "activity-alias", names: []string{"x.Alias", "x.Alias2"}, fixed: ` android:targetActivity="x.Shared"`},
			{tag: "service", names: []string{"x.Job"}, attrs: map[string][]string{"foregroundServiceType": {"camera", "location|camera"}}},
		}},
	}
)

// Generator draws valid manifests.
type Generator struct {
	*rapid.T
	// Selectable are the packages that a selector may name.
	Selectable []string
	// Prefix goes before the attributes that a marker lists: "", "android:", or either after a space.
	Prefix string
}

// chance is true about one time in n. It shrinks to false.
func (g Generator) chance(n int) bool {
	return rapid.Uint64().Draw(g.T, "chance")%(1<<31)*2654435761>>8%uint64(n) == 1
}

func (g Generator) pick(choices ...string) string {
	return rapid.SampledFrom(choices).Draw(g.T, "pick")
}

func (g Generator) elements(shapes []shape) string {
	var out strings.Builder
	for _, s := range shapes {
		// Beside others of its tag, or on an unknown one, Android's merger obeys removeAll only by chance.
		if g.chance(30) && s.tag != "application" && s.tag != "custom" {
			out.WriteString("<" + s.tag + ` tools:node="removeAll"/>`)
			continue
		}
		if s.names == nil && (g.chance(2) || s.tag == "application") {
			out.WriteString(g.element(s, ""))
		}
		for _, name := range s.names {
			if g.chance(2) {
				out.WriteString(g.element(s, ` android:name="`+name+`"`+s.fixed))
			}
		}
	}
	return out.String()
}

func (g Generator) element(s shape, attrs string) string {
	lists := map[string][]string{}
	for _, attr := range slices.Sorted(maps.Keys(s.attrs)) {
		marker := "remove"
		if g.chance(3) {
			marker = "replace"
			attrs += fmt.Sprintf(" android:%s=%q", attr, g.pick(s.attrs[attr]...))
		}
		if g.chance(10) || marker == "replace" && g.chance(2) {
			lists[marker] = append(lists[marker], g.Prefix+attr)
		}
	}
	for _, marker := range slices.Sorted(maps.Keys(lists)) {
		attrs += fmt.Sprintf(" tools:%s=%q", marker, strings.Join(lists[marker], ","))
	}
	if g.chance(12) {
		op := g.pick("remove", "replace", "merge", "mergeOnlyAttributes", "strict")
		attrs += ` tools:node="` + op + `"`
		if op == "remove" && len(g.Selectable) > 0 && g.chance(3) {
			attrs += ` tools:selector="` + g.pick(g.Selectable...) + `"`
		}
	}
	body := g.elements(s.children)
	if s.content != nil {
		body = g.pick(s.content...)
	}
	return "\n<" + s.tag + attrs + ">" + body + "</" + s.tag + ">"
}

// App returns the children of an app's manifest.
func (g Generator) App() string {
	target := g.pick("30", "29", "24")
	body := `<uses-sdk android:minSdkVersion="21" android:targetSdkVersion="` + target + `"/>` + g.elements(shapes)
	g.Logf("app: %s", body)
	return body
}

// Library returns the children of a library's manifest.
func (g Generator) Library(pkg string) string {
	versions := g.pick(`android:minSdkVersion="21"`, `android:minSdkVersion="21" android:targetSdkVersion="30"`,
		`android:minSdkVersion="19" android:targetSdkVersion="28"`, `android:minSdkVersion="14"`)
	if g.chance(20) {
		versions = `android:minSdkVersion="3"`
	}
	body := "<!-- " + pkg + " --><uses-sdk " + versions + "/>" + g.elements(shapes)
	g.Logf("%s: %s", pkg, body)
	return body
}

// Meaning lists what an app's manifest tells a device: order, repeated filters and stated defaults aside.
func Meaning(el *etree.Element) []string {
	var attrs []string
	for _, a := range el.Attr {
		isDefault := a.Key == "required" && a.Value == "true"
		if a.Space != "xmlns" && !isDefault {
			flags := slices.Compact(slices.Sorted(strings.SplitSeq(a.Value, "|")))
			attrs = append(attrs, a.FullKey()+"="+strings.Join(flags, "|"))
		}
	}
	slices.Sort(attrs)
	self := strings.Join(append([]string{el.Tag}, attrs...), " ")
	lines := []string{self}
	for _, child := range el.ChildElements() {
		for _, line := range Meaning(child) {
			lines = append(lines, self+" > "+line)
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// Cancels reports whether a lower manifest states another tools:node for an element than a higher one, for which
// matters is true. Android's merger then forgets the higher marker. A manifest may be given as its children.
func Cancels(manifests []string, matters func(manifest int, marker string) bool) bool {
	higher := map[string]string{}
	for i, text := range manifests {
		doc := etree.NewDocument()
		_ = doc.ReadFromString("<all>" + text + "</all>") // the generator writes well-formed XML
		for _, el := range doc.FindElements("//*[@tools:node]") {
			key := el.GetPath() + " " + el.SelectAttrValue("android:name", "")
			marker := el.SelectAttrValue("tools:node", "")
			if higher[key] != "" && higher[key] != marker {
				return true
			}
			if matters(i, marker) {
				higher[key] = marker
			}
		}
	}
	return false
}

// BeyondThePromise reports whether a part cancels the app's marker, or a higher part's "remove".
// That takes effect halfway through the parts, which one library cannot imitate.
func BeyondThePromise(app string, parts []string) bool {
	return Cancels(append([]string{app}, parts...), func(manifest int, marker string) bool {
		return marker == "remove" || manifest == 0 && marker != "merge"
	})
}
