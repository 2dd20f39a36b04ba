// Package variant reads and writes Gradle module metadata, the .module file beside
// a POM. It picks the variant that the release build of an Android app would get.
package variant

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// The attributes that variants are told apart by.
const (
	usage       = "org.gradle.usage"
	category    = "org.gradle.category"
	bundling    = "org.gradle.dependency.bundling"
	elements    = "org.gradle.libraryelements"
	docsType    = "org.gradle.docstype"
	environment = "org.gradle.jvm.environment"
	jvmVersion  = "org.gradle.jvm.version"
	kotlinType  = "org.jetbrains.kotlin.platform.type"
	buildType   = "com.android.build.api.attributes.BuildTypeAttr"
)

// enforcedPlatform is the category of a platform whose versions overrule all others.
const enforcedPlatform = "enforced-platform"

// Variant is one form of a library.
type Variant struct {
	// AvailableAt is the module that holds the variant, if this one only points there.
	AvailableAt  *maven.Coordinate
	Files        []File
	Dependencies []maven.Dependency
	// Constraints bound the versions of modules that something else depends on.
	Constraints []maven.Dependency
	// Capabilities are those that the variant declares, which include its own module.
	Capabilities []maven.Coordinate
	// ForAndroid means that the variant is not meant for the JVM.
	ForAndroid bool
}

// File is a file of a variant.
type File struct {
	// Name is what Gradle's cache calls the file, and URL what the repository does.
	Name, URL string
}

type published struct {
	Name                  string
	Attributes            attributes
	AvailableAt           *struct{ Group, Module, Version string } `json:"available-at"`
	Files                 []File
	Dependencies          []dependency
	DependencyConstraints []dependency
	Capabilities          []capability
}

type capability struct {
	Group   string `json:"group"`
	Name    string `json:"name"`
	Version string `json:"version,omitempty"`
}

func (c capability) module() maven.Module { return maven.Module{Group: c.Group, Artifact: c.Name} }

type attributes map[string]json.RawMessage

func (a attributes) get(name string) string { return strings.Trim(string(a[name]), `"`) }

// dependency is also a constraint, which has only a module and a version.
type dependency struct {
	Group         string        `json:"group"`
	Module        string        `json:"module"`
	Version       richVersion   `json:"version,omitzero"`
	Excludes      []exclusion   `json:"excludes,omitempty"`
	Attributes    attributes    `json:"attributes,omitempty"`
	Compatibility compatibility `json:"thirdPartyCompatibility,omitzero"`
	Capabilities  []capability  `json:"requestedCapabilities,omitempty"`
	Endorses      bool          `json:"endorseStrictVersions,omitempty"`

	// These are read only so that Amend writes them back.
	Reason    string          `json:"reason,omitempty"`
	Selectors json.RawMessage `json:"capabilitySelectors,omitempty"`
}

type richVersion struct {
	Strictly string   `json:"strictly,omitempty"`
	Requires string   `json:"requires,omitempty"`
	Prefers  string   `json:"prefers,omitempty"`
	Rejects  []string `json:"rejects,omitempty"`
}

type exclusion struct {
	Group  string `json:"group"`
	Module string `json:"module"`
}

type compatibility struct {
	File artifactSelector `json:"artifactSelector"`
}

type artifactSelector struct {
	Name       string `json:"name"`
	Type       string `json:"type"`
	Extension  string `json:"extension,omitempty"`
	Classifier string `json:"classifier,omitempty"`
}

func parse(data []byte) ([]published, error) {
	source, _, err := text.Unicode(data)
	if err != nil {
		return nil, err
	}
	var file struct{ Variants []published }
	if err := json.Unmarshal([]byte(source), &file); err != nil {
		return nil, fmt.Errorf("malformed JSON: %w", err)
	}
	return file.Variants, nil
}

// PlatformConstraints returns what a module says of versions when it is used as a platform.
func PlatformConstraints(data []byte) ([]maven.Dependency, error) {
	variants, err := parse(data)
	for _, v := range variants {
		if v.Attributes.get(category) == "platform" && v.Attributes.get(usage) == "java-runtime" {
			return convertAll(v.DependencyConstraints), nil
		}
	}
	return nil, err
}

// variantOf joins the two halves in which Gradle publishes a variant.
func variantOf(runtime, api *published) *Variant {
	v := &Variant{ForAndroid: runtime.forAndroid()}
	if at := runtime.AvailableAt; at != nil {
		v.AvailableAt = &maven.Coordinate{Module: maven.Module{Group: at.Group, Artifact: at.Module}, Version: at.Version}
		return v
	}
	v.Files = runtime.Files
	v.Constraints = withScopes(runtime.DependencyConstraints, api.DependencyConstraints)
	v.Dependencies = withScopes(runtime.Dependencies, api.Dependencies)
	for _, c := range runtime.Capabilities {
		v.Capabilities = append(v.Capabilities, maven.Coordinate{Module: c.module(), Version: c.Version})
	}
	return v
}

// withScopes converts the runtime half's list. What the API half lists too is needed to compile.
func withScopes(runtime, api []dependency) []maven.Dependency {
	list := convertAll(runtime)
	for i, d := range list {
		if slices.ContainsFunc(api, func(a dependency) bool { return a.Group == d.Group && a.Module == d.Artifact }) {
			list[i].Scope = maven.Compile
		}
	}
	return list
}

func convertAll(dependencies []dependency) []maven.Dependency {
	var list []maven.Dependency
	for _, d := range dependencies {
		list = append(list, d.convert())
	}
	return list
}

func (d dependency) convert() maven.Dependency {
	dep := maven.Dependency{
		Scope:    maven.Runtime,
		Platform: strings.HasSuffix(d.Attributes.get(category), "platform"),
		Enforced: d.Attributes.get(category) == enforcedPlatform,
		Endorses: d.Endorses,
		Strict:   d.Version.Strictly != "",
		Prefers:  d.Version.Prefers,
		Rejects:  d.Version.Rejects,
	}
	dep.Module = maven.Module{Group: d.Group, Artifact: d.Module}
	dep.Version = cmp.Or(d.Version.Strictly, d.Version.Requires)
	dep.Classifier = d.Compatibility.File.Classifier
	if extension := d.Compatibility.File.Extension; extension != "jar" {
		dep.Type = extension
	}
	for _, c := range d.Capabilities {
		dep.Capabilities = append(dep.Capabilities, c.module())
	}
	for _, x := range d.Excludes {
		dep.Exclusions = append(dep.Exclusions, maven.Module{Group: x.Group, Artifact: x.Module})
	}
	return dep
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
