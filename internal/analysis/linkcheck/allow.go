package linkcheck

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// allowLines returns the config lines that allow the targets of the links to be missing.
func (k *checker) allowLines(list []link) string {
	patterns := text.QuoteList(k.patternsFor(list)...)
	// TOML allows a table and a key only once.
	switch {
	case len(k.AllowMissing) > 0:
		return ", add to check.allow_missing:\n" + patterns[1:len(patterns)-1] + ","
	case k.Classpath != nil || k.Dangling == diag.Warning:
		return ", add to [check]:\nallow_missing = " + patterns
	}
	return ":\n[check]\nallow_missing = " + patterns
}

// packagesOf returns the packages of classes, and all packages above them.
func packagesOf(classes []*code.Class) map[string]bool {
	packages := map[string]bool{}
	for _, c := range classes {
		for pkg := code.PackageOf(c.Name()); !packages[pkg]; pkg = code.PackageOf(pkg) {
			packages[pkg] = true
		}
	}
	return packages
}

// patternsFor returns a few patterns that together match every target: the
// classes, else their packages, else the packages above those. It stops short of
// a package that the program or the classpath has classes in, as that would hide later faults.
func (k *checker) patternsFor(list []link) []string {
	const few = 4
	var names []string
	inUse := map[string]bool{}
	depth := 0
	for _, l := range list {
		class := cmp.Or(l.lostWith, l.target.Owner)
		names, depth = append(names, class), max(depth, strings.Count(class, "/"))
	}
	for ; ; depth-- {
		slices.Sort(names)
		names = slices.Compact(names)
		if len(names) <= few || depth < 2 {
			break
		}
		for i, name := range names {
			if parts := strings.Split(name, "/"); len(parts) > depth {
				if pkg := strings.Join(parts[:depth], "/"); !k.isInUse(pkg, inUse) {
					names[i] = pkg + "/**"
				}
			}
		}
	}
	for i, name := range names {
		names[i] = code.Dotted(name)
	}
	return names
}

// isInUse reports whether the program or the classpath has a class in or below pkg. known holds earlier answers.
func (k *checker) isInUse(pkg string, known map[string]bool) bool {
	if _, asked := known[pkg]; !asked {
		known[pkg] = k.ownPackages()[pkg] || k.Classpath != nil && k.Classpath.HasPackage(pkg)
	}
	return known[pkg]
}
