package unityapp

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/transform/shrink"
)

// Classes returns the entries that have defined each class, whether or not they are still there.
func Classes(libs []*aar.Library) map[string][]*aar.Entry {
	classes := map[string][]*aar.Entry{}
	for _, lib := range libs {
		for _, e := range lib.Inventory {
			if code.IsClass(e) {
				name := strings.TrimSuffix(e.Name, ".class")
				classes[name] = append(classes[name], e)
			}
		}
	}
	return classes
}

// Roots returns what a project uses of its libraries: a root for each script, and those of Unity's build.
func Roots(usage *scripts.Usage, libs []*aar.Library) []shrink.Root {
	var roots []shrink.Root
	for _, u := range usage.Uses {
		if n := len(roots); n == 0 || roots[n-1].Name != u.Place.Input {
			roots = append(roots, shrink.Root{Name: u.Place.Input})
		}
		root := &roots[len(roots)-1]
		root.Classes = append(root.Classes, u.Class)
	}
	classes := Classes(libs)
	return append(roots, engineRoot(classes), jetifierRoot(libs, classes))
}

// engineRoot keeps what Unity's own Java and native code use. That code joins the project only when Unity builds it.
func engineRoot(classes map[string][]*aar.Entry) shrink.Root {
	root := shrink.Root{Name: "the Unity player"}
	for _, class := range slices.Sorted(maps.Keys(classes)) {
		if known.IsUsedByUnity(class) {
			root.Classes = append(root.Classes, class)
		}
	}
	return root
}

var supportName = text.Regexp(`android[./](?:support|arch)[./][\w./$]+`)

// jetifierRoot keeps the AndroidX classes that plugins may reach under their names in the old support
// library, which the build's Jetifier rewrites. Such a class has kept its simple name.
func jetifierRoot(libs []*aar.Library, classes map[string][]*aar.Entry) shrink.Root {
	wanted := map[string]bool{}
	search := func(content string) {
		if !strings.Contains(content, "support") && !strings.Contains(content, "arch") {
			return
		}
		for _, name := range supportName().FindAllString(content, -1) {
			if class := code.Slashed(name); classes[class] == nil {
				wanted[path.Base(class)] = true
			}
		}
	}
	for _, lib := range libs {
		for _, c := range code.Program(lib) {
			for i := range c.Pool {
				search(c.Pool.Utf8(uint16(i)))
			}
		}
		for _, e := range lib.Files {
			if path.Ext(e.Name) == ".xml" && !strings.HasPrefix(e.Name, "res/values") {
				data, _ := e.Bytes() // shrinking reports what cannot be read
				search(string(data))
			}
		}
	}
	root := shrink.Root{Name: "the names of the support library, which Jetifier changes"}
	for _, class := range slices.Sorted(maps.Keys(classes)) {
		if known.Of(class).ReplacesSupport && wanted[path.Base(class)] {
			root.Classes = append(root.Classes, class)
		}
	}
	return root
}
