package linkcheck

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// allowLines returns the config lines that allow the targets of the links to be missing.
func (k *checker) allowLines(list []link) string {
	var classes []string
	for _, l := range list {
		classes = append(classes, cmp.Or(l.lostWith, l.target.Owner))
	}
	patterns := text.QuoteList(k.patternsFor(classes)...)
	// TOML allows a table and a key only once.
	switch {
	case k.ConfigHasList:
		return ", add to check.allow_missing:\n" + patterns[1:len(patterns)-1] + ","
	case k.Classpath != nil || k.Dangling == diag.Warning:
		return ", add to [check]:\nallow_missing = " + patterns
	}
	return ":\n[check]\nallow_missing = " + patterns
}

func packagesOf(classes []*code.Class) map[string]bool {
	packages := map[string]bool{}
	for _, c := range classes {
		packages[code.PackageOf(c.Name())] = true
	}
	return packages
}

// packagesInUse returns the packages that the program's classes lie in or came from, and all packages above them.
func (k *checker) packagesInUse() map[string]bool {
	packages := map[string]bool{}
	for _, c := range k.program {
		for _, name := range [...]string{c.Name(), graph.OriginalName(c.Entry)} {
			for pkg := code.PackageOf(name); !packages[pkg]; pkg = code.PackageOf(pkg) {
				packages[pkg] = true
			}
		}
	}
	return packages
}

// PatternsFor returns the items of check.allow_missing for some classes that are missing.
func (c Check) PatternsFor(missing []string) []string {
	return newChecker(c, code.Program(c.Program...)).patternsFor(missing)
}

// patternsFor returns a few patterns that together match every class. It groups the classes by their packages, or
// else by the packages above those, and gives each group its narrowest pattern. It stops short of a package that
// the program or the classpath has classes in, as that would hide later faults.
func (k *checker) patternsFor(missing []string) []string {
	const few = 4
	groups := map[string][]string{}
	depth := 0
	for _, class := range missing {
		groups[class] = []string{class}
		depth = max(depth, strings.Count(class, "/"))
	}
	inUse := map[string]bool{}
	for ; len(groups) > few && depth >= 1; depth-- {
		wider := map[string][]string{}
		for name, classes := range groups {
			if parts := strings.Split(name, "/"); len(parts) > depth {
				pkg := strings.Join(parts[:depth], "/")
				// A package of one word, such as okio, is one library's if the class lies right in it.
				isNarrow := depth > 1 || (len(parts) == 2 && parts[1] != "")
				if isNarrow && !k.isInUse(pkg, inUse) {
					name = pkg + "/"
				}
			}
			wider[name] = append(wider[name], classes...)
		}
		groups = wider
	}
	var patterns []string
	for _, classes := range groups {
		patterns = append(patterns, code.Dotted(narrowest(classes)))
	}
	slices.Sort(patterns)
	return patterns
}

// narrowest returns the pattern that matches the classes and the fewest others.
func narrowest(classes []string) string {
	if len(classes) == 1 {
		return classes[0]
	}
	pkg := code.PackageOf(classes[0])
	if !slices.ContainsFunc(classes, func(class string) bool { return code.PackageOf(class) != pkg }) {
		return pkg + "/*"
	}
	for _, class := range classes {
		for !strings.HasPrefix(class, pkg+"/") {
			pkg = code.PackageOf(pkg)
		}
	}
	return pkg + "/**"
}

// isInUse reports whether the program or the classpath has a class in or below pkg. known holds earlier answers.
func (k *checker) isInUse(pkg string, known map[string]bool) bool {
	if _, asked := known[pkg]; !asked {
		known[pkg] = k.ownPackages()[pkg] || (k.Classpath != nil && k.Classpath.HasPackage(pkg))
	}
	return known[pkg]
}
