package apk

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

const manifestName = "AndroidManifest.xml"

var (
	resourceLine = regexp.MustCompile(`(?m)^    resource (0x\w{8}) (\S+)`)
	resourceID   = regexp.MustCompile(`0x7f[0-9a-f]{6}`)
	xmlFile      = regexp.MustCompile(`\(file\) (\S+) type=XML`)
	// noise is what aapt2 prints of the source, which the app cannot see.
	noise = regexp.MustCompile(` \(line=\d+\)| \(Raw: .*\)$|http://schemas.android.com/apk/(res/)?|\(0x\w{8}\)`)
)

// readResources has aapt2 print the resource table, the manifest and the XML files.
func (a *APK) readResources(t testing.TB, path string) {
	t.Helper()
	aapt2 := androidbuild.AAPT2(t)
	table := oracle.Run(t, aapt2, "dump", "resources", path)
	names := map[string]string{}
	for _, match := range resourceLine.FindAllStringSubmatch(table, -1) {
		names[match[1]] = match[2]
	}
	plain := func(line string) string {
		line = noise.ReplaceAllString(strings.TrimSpace(line), "")
		return resourceID.ReplaceAllStringFunc(line, func(id string) string { return cmp.Or(names[id], id) })
	}

	files := []string{manifestName}
	args := []string{"dump", "xmltree", path, "--file", manifestName}
	for _, match := range xmlFile.FindAllStringSubmatch(table, -1) {
		files = append(files, match[1])
		args = append(args, "--file", match[1])
		delete(a.Files, match[1])
	}
	roots := parseTrees(oracle.Run(t, aapt2, args...), plain)
	if len(roots) != len(files) {
		t.Fatalf("aapt2 printed %d trees for %d files", len(roots), len(files))
	}
	trees := map[string]*element{}
	for i, file := range files {
		trees[file] = roots[i]
	}
	a.Manifest = trees[manifestName].paths("")

	a.Resources = map[string][]string{}
	var name, configuration string
	for line := range strings.Lines(table) {
		if match := resourceLine.FindStringSubmatch(line); match != nil {
			name = match[2]
			a.Resources[name] = nil
			continue
		}
		if name == "" || strings.HasPrefix(line, "  type ") {
			continue
		}
		value := plain(line)
		if strings.HasPrefix(line, "      (") {
			configuration, value, _ = strings.Cut(value, " ")
		}
		if match := xmlFile.FindStringSubmatch(line); match != nil {
			value += " " + trees[match[1]].String()
		}
		a.Resources[name] = append(a.Resources[name], configuration+" "+value)
	}
}

// element is an element of compiled XML. Text counts as an attribute.
type element struct {
	indent     int
	tag        string
	attributes []string
	children   []*element
}

// parseTrees reads the output of "aapt2 dump xmltree", in which each file starts at the margin.
func parseTrees(dump string, plain func(string) string) []*element {
	var roots, open []*element
	for line := range strings.Lines(dump) {
		indent := len(line) - len(strings.TrimLeft(line, " "))
		kind, text, _ := strings.Cut(plain(line), ": ")
		if indent == 0 && (kind == "N" || kind == "E") {
			open = nil
		}
		switch {
		case kind == "E":
			for len(open) > 0 && open[len(open)-1].indent >= indent {
				open = open[:len(open)-1]
			}
			e := &element{indent: indent, tag: text}
			if len(open) == 0 {
				roots = append(roots, e)
			} else {
				parent := open[len(open)-1]
				parent.children = append(parent.children, e)
			}
			open = append(open, e)
		case kind != "N" && len(open) > 0:
			e := open[len(open)-1]
			e.attributes = append(e.attributes, strings.TrimPrefix(plain(line), "A: "))
		}
	}
	return roots
}

func (e *element) startTag() string {
	return "<" + strings.Join(append([]string{e.tag}, slices.Sorted(slices.Values(e.attributes))...), " ") + ">"
}

// String writes the element on one line, with its children in order.
func (e *element) String() string {
	var s strings.Builder
	s.WriteString(e.startTag())
	for _, child := range e.children {
		s.WriteString(child.String())
	}
	return s.String() + "</>"
}

// paths returns a line for each element of a manifest, where the order of siblings does not count.
func (e *element) paths(parent string) []string {
	// What an intent filter matches depends on all its children together.
	if e.tag == "intent-filter" || e.tag == "intent" {
		var children []string
		for _, child := range e.children {
			children = append(children, child.String())
		}
		slices.Sort(children)
		return []string{parent + e.startTag() + strings.Join(children, "")}
	}
	paths := []string{parent + e.startTag()}
	step := e.tag
	for _, attribute := range e.attributes {
		if name, ok := strings.CutPrefix(attribute, "android:name="); ok {
			step = e.tag + "[" + strings.Trim(name, `"`) + "]"
		}
	}
	for _, child := range e.children {
		paths = append(paths, child.paths(parent+step+"/")...)
	}
	return paths
}
