package resources_test

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// app is a linked app.
type app struct {
	dir string
	// symbols is the R.txt that aapt2 wrote.
	symbols string
}

func (a app) apk() string { return filepath.Join(a.dir, "app.apk") }

// link links an app. Every reference must resolve.
func link(t *testing.T, manifest string, units []string) app {
	t.Helper()
	a := app{dir: t.TempDir()}
	path := filepath.Join(a.dir, "R.txt")
	oracle.AAPT2(t, append(linkArgs(t, a.dir, manifest, units), "--output-text-symbols", path)...)
	symbols, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	a.symbols = string(symbols)
	return a
}

// dependencies compiles the resources that the published libraries depend on: AndroidX, Material and one of Facebook's.
func dependencies(t *testing.T) []string {
	t.Helper()
	return compile(t, append(oracle.Set(t, "resources-outside"), oracle.Set(t, "ui")...)...)
}

var (
	appID       = regexp.MustCompile(`0x7f[0-9a-f]{6}`)
	symbolLine  = regexp.MustCompile(`(?m)^int (\w+) (\S+) (0x7f[0-9a-f]{6})$`)
	treeElement = regexp.MustCompile(` \(line=\d+\)`)
	rawValue    = regexp.MustCompile(` \(Raw: .*\)$`)
)

// resolved returns the app's table with the compiled tree of each XML file, and
// with names in place of ids. Every name goes through rename first.
func (a app) resolved(t *testing.T, rename func(string) string) table {
	t.Helper()
	names := map[string]string{}
	for _, match := range symbolLine.FindAllStringSubmatch(a.symbols, -1) {
		names[match[3]] = match[1] + "/" + match[2]
	}
	values, files := table{}, fixture.Read(t, a.apk())
	var xmlKeys []string
	args := []string{"dump", "xmltree", a.apk()}
	for key, value := range dump(t, a.apk()) {
		if match := fileValue.FindStringSubmatch(value); match != nil && strings.Contains(value, "type=XML") {
			// The manifest's tree marks where each of the others ends.
			xmlKeys, args = append(xmlKeys, key), append(args, "--file", match[1], "--file", "AndroidManifest.xml")
		} else if match != nil {
			value = files[match[1]]
		}
		values[key] = value
	}
	mark := oracle.AAPT2(t, "dump", "xmltree", a.apk(), "--file", "AndroidManifest.xml")
	for i, tree := range strings.Split(oracle.AAPT2(t, args...), mark)[:len(xmlKeys)] {
		values[xmlKeys[i]] = numberElements(tree)
	}
	renamed := table{}
	// Where a dependency has an input's name too, the input's value wins: in this order, the prefix comes last.
	for _, key := range slices.Sorted(maps.Keys(values)) {
		value := rename(appID.ReplaceAllStringFunc(values[key], func(id string) string { return names[id] }))
		if !strings.HasPrefix(key, "array/") {
			value = sortLines(value) // attributes and items are in the order of their ids
		}
		renamed[rename(key)] = value
	}
	return renamed
}

// numberElements puts before each line of a tree the number of its element, so that the lines can be sorted.
func numberElements(tree string) string {
	var b strings.Builder
	n := 1000
	for line := range strings.SplitSeq(tree, "\n") {
		if treeElement.MatchString(line) {
			n++
		}
		b.WriteString(strconv.Itoa(n) + rawValue.ReplaceAllString(treeElement.ReplaceAllString(line, ""), "") + "\n")
	}
	return b.String()
}
