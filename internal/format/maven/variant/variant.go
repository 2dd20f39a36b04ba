// Package variant reads Gradle module metadata, the .module file beside a POM,
// and picks the variant that the release build of an Android app would get.
package variant

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// ErrNoVariant means that a module has code, but only for other platforms.
var ErrNoVariant = errors.New("it has no variant for Android or the JVM")

// Variant is one form of a library.
type Variant struct {
	// AvailableAt is the module that holds the variant, if this one only points there.
	AvailableAt  *maven.Coordinate
	Files        []File
	Dependencies []maven.Dependency
}

// File is a file of a variant.
type File struct {
	// Name is what Gradle's cache calls the file, and URL what the repository does.
	Name, URL string
}

type published struct {
	Attributes   map[string]json.RawMessage
	AvailableAt  *struct{ Group, Module, Version string } `json:"available-at"`
	Files        []File
	Dependencies []dependency
	Capabilities []struct{ Group, Name string }
}

type dependency struct {
	Group, Module           string
	Version                 struct{ Strictly, Requires, Prefers string }
	Excludes                []struct{ Group, Module string }
	Attributes              map[string]json.RawMessage
	ThirdPartyCompatibility struct {
		ArtifactSelector struct{ Classifier, Extension string }
	}
}

func attribute(attributes map[string]json.RawMessage, name string) string {
	return strings.Trim(string(attributes[name]), `"`)
}

// Choose returns the variant of module m to use at run time, or nil if none has code, as in a BOM.
func Choose(data []byte, m maven.Module) (*Variant, error) {
	source, _, err := text.Unicode(data)
	if err != nil {
		return nil, err
	}
	var file struct{ Variants []published }
	if err := json.Unmarshal([]byte(source), &file); err != nil {
		return nil, fmt.Errorf("malformed JSON: %w", err)
	}
	libraries := slices.DeleteFunc(file.Variants, func(v published) bool { return !v.isLibrary(m) })
	api := best(libraries, "api")
	runtime := cmp.Or(best(libraries, "runtime"), api)
	switch {
	case len(libraries) == 0:
		return nil, nil
	case runtime == nil:
		return nil, ErrNoVariant
	case runtime.AvailableAt != nil:
		at := runtime.AvailableAt
		return &Variant{AvailableAt: &maven.Coordinate{Module: maven.Module{Group: at.Group, Artifact: at.Module}, Version: at.Version}}, nil
	}
	return &Variant{Files: runtime.Files, Dependencies: dependencies(runtime, cmp.Or(api, runtime))}, nil
}

// isLibrary leaves out documentation, platforms, and extras such as test fixtures, which have a capability of their own.
func (v published) isLibrary(m maven.Module) bool {
	own := len(v.Capabilities) == 0
	for _, c := range v.Capabilities {
		own = own || c.Group == m.Group && c.Name == m.Artifact
	}
	return own && cmp.Or(attribute(v.Attributes, "org.gradle.category"), "library") == "library"
}

// best returns the first of the fittest variants for a usage, "api" or "runtime", or nil.
func best(variants []published, usage string) *published {
	var chosen *published
	for i, v := range variants {
		if strings.HasPrefix(attribute(v.Attributes, "org.gradle.usage"), "java-"+usage) &&
			slices.Contains([]string{"", "jvm", "androidJvm"}, attribute(v.Attributes, "org.jetbrains.kotlin.platform.type")) &&
			(chosen == nil || slices.Compare(v.fitness(), chosen.fitness()) > 0) {
			chosen = &variants[i]
		}
	}
	return chosen
}

// fitness lists what speaks for a variant, the weightiest first.
func (v published) fitness() []int {
	is := func(name, value string) int {
		if attribute(v.Attributes, name) == value {
			return 1
		}
		return 0
	}
	const buildType = "com.android.build.api.attributes.BuildTypeAttr"
	return []int{
		is("org.jetbrains.kotlin.platform.type", "androidJvm") | is("org.gradle.jvm.environment", "android") | is("org.gradle.libraryelements", "aar"),
		is(buildType, "release") | is(buildType, ""),
		-is("org.gradle.dependency.bundling", "shadowed"),
	}
}

func dependencies(runtime, api *published) []maven.Dependency {
	var list []maven.Dependency
	for _, d := range runtime.Dependencies {
		if strings.HasSuffix(attribute(d.Attributes, "org.gradle.category"), "platform") {
			continue
		}
		file := d.ThirdPartyCompatibility.ArtifactSelector
		dep := maven.Dependency{Scope: maven.Runtime, Coordinate: maven.Coordinate{
			Module:  maven.Module{Group: d.Group, Artifact: d.Module},
			Version: cmp.Or(d.Version.Strictly, d.Version.Requires, d.Version.Prefers), Classifier: file.Classifier,
		}}
		if file.Extension != "jar" {
			dep.Type = file.Extension
		}
		if slices.ContainsFunc(api.Dependencies, func(a dependency) bool { return a.Group == d.Group && a.Module == d.Module }) {
			dep.Scope = maven.Compile
		}
		for _, x := range d.Excludes {
			dep.Exclusions = append(dep.Exclusions, maven.Module{Group: x.Group, Artifact: x.Module})
		}
		list = append(list, dep)
	}
	return list
}

// Coordinate returns the coordinate of the file, which version c lists, if its URL has the usual
// form. It may be of another version: the Android variant of Guava's -jre is the file of -android.
func (f File) Coordinate(c maven.Coordinate) (maven.Coordinate, bool) {
	whole := path.Join(c.Dir(), f.URL)
	c.Version = path.Base(path.Dir(whole))
	rest, ok := strings.CutPrefix(path.Base(whole), c.Artifact+"-"+c.Version)
	dot := strings.LastIndexByte(rest, '.')
	if !ok || dot < 0 {
		return c, false
	}
	c = c.File(strings.TrimPrefix(rest[:dot], "-"), rest[dot+1:])
	return c, c.Dir()+"/"+c.FileName() == whole && c.Check() == nil
}
