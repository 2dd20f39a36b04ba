// Package nativerename lets shading move the libraries that use JNI.
//
// Native code finds Java classes by name, and Java finds native functions by
// symbols that spell the class's name. A compiled library has no room for longer
// names, so each gets a new one of the same length, which is written over the old.
//
// NewPlan chooses the names before the classes are renamed, and Apply edits the
// native libraries afterwards.
package nativerename

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
)

// Job says what to rename.
type Job struct {
	// Left gets the literals that have the name of a library that is renamed, and keep it.
	Left flow.Left
	// Inputs are all libraries of the merge, and Shaded those of them that move.
	Inputs, Shaded []*aar.Library
	// Native holds the classes that native libraries know by name.
	Native jni.Index
	// Seed is the shade package. New names are made from it, so that two SDKs choose different ones.
	Seed string
	// ForAndroid says that the output is an AAR, which needs no Windows or macOS libraries.
	ForAndroid bool
	Sink       *diag.Sink
}

// Plan is the new names.
type Plan struct {
	Job
	// Packages gives the new name, with slashes, of each package that must keep its length.
	// The packages below it follow. No key lies below another.
	Packages map[string]string
}

// NewPlan chooses the names of the packages that native code binds.
func NewPlan(job Job) *Plan {
	p := &Plan{Job: job, Packages: map[string]string{}}
	var roots []string
	for _, lib := range job.Shaded {
		roots = append(roots, p.boundRoots(lib)...)
	}
	slices.Sort(roots) // a package now comes before those below it
	taken := packagesOf(job.Inputs)
	for _, root := range roots {
		if _, covered := p.Rename(root + "/"); covered {
			continue
		}
		name := disguise(root, job.Seed)
		for attempt := 1; taken[name] || name == root; attempt++ {
			name = disguise(root, fmt.Sprint(job.Seed, attempt))
		}
		taken[name] = true
		p.Packages[root] = name
	}
	return p
}

// Rename returns the new name of a class, or of a package with a final slash, and whether the plan has one.
func (p *Plan) Rename(name string) (string, bool) {
	for pkg := code.PackageOf(name); pkg != ""; pkg = code.PackageOf(pkg) {
		if to, ok := p.Packages[pkg]; ok {
			return to + name[len(pkg):], true
		}
	}
	return name, false
}

// Follows reports whether Apply will make the native libraries follow a class to that new name.
func (p *Plan) Follows(from, to string) bool {
	planned, covered := p.Rename(from)
	return covered && planned == to
}

// EachPackage returns the new name of each package that has classes and lies at or below one of Packages.
func (p *Plan) EachPackage() map[string]string {
	packages := map[string]string{}
	for _, c := range code.All(p.Shaded...) {
		if to, covered := p.Rename(c.Name()); covered {
			packages[code.PackageOf(c.Name())] = code.PackageOf(to)
		}
	}
	return packages
}

// boundRoots returns the top packages of the trees of lib that hold a class which native code binds.
// A whole tree moves by one name, as its code may find one part from another's place.
func (p *Plan) boundRoots(lib *aar.Library) []string {
	roots := map[string]string{}
	bound := map[string]bool{}
	for _, c := range code.Program(lib) {
		pkg := code.PackageOf(c.Name())
		owner := ownerOf(pkg)
		if root, seen := roots[owner]; seen {
			pkg = commonPackage(root, pkg)
		}
		roots[owner] = pkg
		if len(p.Native[c.Name()]) > 0 && pkg != "" {
			bound[owner] = true
		}
	}
	maps.DeleteFunc(roots, func(owner, _ string) bool { return !bound[owner] })
	return slices.Collect(maps.Values(roots))
}

// ownerOf returns the first two parts of a package, which by convention name who wrote it.
func ownerOf(pkg string) string {
	parts := strings.SplitN(pkg, "/", 3)
	return strings.Join(parts[:min(2, len(parts))], "/")
}

func commonPackage(a, b string) string {
	for a != "" && !strings.HasPrefix(b+"/", a+"/") {
		a = code.PackageOf(a)
	}
	return a
}

// packagesOf returns the packages of the libraries' classes, and all packages above those.
func packagesOf(libs []*aar.Library) map[string]bool {
	packages := map[string]bool{}
	for _, c := range code.Program(libs...) {
		for pkg := code.PackageOf(c.Name()); pkg != "" && !packages[pkg]; pkg = code.PackageOf(pkg) {
			packages[pkg] = true
		}
	}
	return packages
}

// disguisedLength is how many characters of a name change. Two SDKs then choose alike once in about a million times.
const disguisedLength = 5

// disguise returns name with other letters and digits in its first few places.
//
// The start is changed because linkers store a string as the tail of a longer one,
// which may not be ours to change. The result depends only on that start, so names
// that code builds from a common beginning still have one.
func disguise(name, seed string) string {
	var places []int
	for i := 0; i < len(name) && len(places) < disguisedLength; i++ {
		if isLetterOrDigit(name[i]) {
			places = append(places, i)
		}
	}
	if len(places) == 0 {
		return name
	}
	sum := sha256.Sum256([]byte(seed + " " + name[:places[len(places)-1]+1]))
	result := []byte(name)
	for n, i := range places {
		// A part of a package must start with a letter and be no keyword, and a digit
		// in its second place sees to that. Before a symbol's escapes, a digit would be misread.
		choices := "abcdefghijklmnopqrstuvwxyz0123456789"
		switch {
		case i == 0 || !isLetterOrDigit(name[i-1]):
			choices = choices[:26]
		case i == 1 || !isLetterOrDigit(name[i-2]):
			choices = choices[26:]
		}
		result[i] = choices[int(sum[n])%len(choices)]
	}
	return string(result)
}

func isLetterOrDigit(c byte) bool {
	return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9'
}
