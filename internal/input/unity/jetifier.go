package unity

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

const supportGroup = "com.android.support"

// successors has the AndroidX libraries that are not simply androidx.NAME:NAME:1.0.0.
var successors = map[string]string{
	"animated-vector-drawable": "androidx.vectordrawable:vectordrawable-animated:1.0.0",
	"collections":              "androidx.collection:collection:1.0.0",
	"customtabs":               "androidx.browser:browser:1.0.0",
	"design":                   "com.google.android.material:material:1.0.0",
	"multidex":                 "androidx.multidex:multidex:2.0.0",
	"percent":                  "androidx.percentlayout:percentlayout:1.0.0",
	"support-annotations":      "androidx.annotation:annotation:1.0.0",
	"support-compat":           "androidx.core:core:1.0.0",
	"support-core-ui":          "androidx.legacy:legacy-support-core-ui:1.0.0",
	"support-core-utils":       "androidx.legacy:legacy-support-core-utils:1.0.0",
	"support-fragment":         "androidx.fragment:fragment:1.0.0",
	"support-media-compat":     "androidx.media:media:1.0.0",
	"support-v13":              "androidx.legacy:legacy-support-v13:1.0.0",
	"support-v4":               "androidx.legacy:legacy-support-v4:1.0.0",
	"support-vector-drawable":  "androidx.vectordrawable:vectordrawable:1.0.0",
}

func successorOf(artifact string) maven.Coordinate {
	if c, err := maven.Parse(successors[artifact]); err == nil {
		return c
	}
	name := strings.TrimSuffix(artifact, "-v7")
	return maven.Coordinate{Module: maven.Module{Group: "androidx." + name, Artifact: name}, Version: "1.0.0"}
}

// Jetify returns the declared dependencies with AndroidX in the place of the support libraries
// among the resolved modules, as Jetifier has it. It reports whether there were any.
func (g Gradle) Jetify(modules []maven.Coordinate, declared []Dependency) ([]Dependency, bool) {
	isSupport := func(d Dependency) bool { return d.Group == supportGroup }
	replaced := slices.DeleteFunc(slices.Clone(declared), isSupport)
	changed := false
	for _, m := range modules {
		if !g.Jetifier || m.Group != supportGroup {
			continue
		}
		changed = true
		at := slices.IndexFunc(declared, func(d Dependency) bool { return d.Module == m.Module })
		origin := declared[max(at, 0)]
		replaced = append(replaced, Dependency{
			Dependency: maven.Dependency{Coordinate: successorOf(m.Artifact)}, At: origin.At, Pending: origin.Pending, Replaces: m,
		})
	}
	return replaced, changed
}

// WithoutSupport returns g with the support libraries excluded, for the dependencies that Jetify gives.
func (g Gradle) WithoutSupport() Gradle {
	g.Excluded = g.Excluded.Union(maven.Exclusions{{Group: supportGroup, Artifact: "*"}})
	return g
}
