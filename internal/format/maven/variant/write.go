package variant

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// document is a .module file. Gradle requires formatVersion to come first.
type document struct {
	FormatVersion string          `json:"formatVersion"`
	Component     json.RawMessage `json:"component"`
	CreatedBy     json.RawMessage `json:"createdBy,omitempty"`
	Variants      []written       `json:"variants"`
}

// written is a variant, with the parts that are not edited left as text.
type written struct {
	Name         string          `json:"name"`
	Attributes   attributes      `json:"attributes"`
	AvailableAt  json.RawMessage `json:"available-at,omitempty"`
	Dependencies []dependency    `json:"dependencies,omitempty"`
	Constraints  []dependency    `json:"dependencyConstraints,omitempty"`
	Files        []Described     `json:"files,omitempty"`
	Capabilities []capability    `json:"capabilities,omitempty"`
}

// Described is a file of a variant that is to be published.
type Described struct {
	Name   string `json:"name"`
	URL    string `json:"url"`
	Size   int64  `json:"size"`
	SHA512 string `json:"sha512,omitempty"`
	SHA256 string `json:"sha256,omitempty"`
	SHA1   string `json:"sha1,omitempty"`
	MD5    string `json:"md5,omitempty"`
}

// Library is what a .module file is written of.
type Library struct {
	// Coordinate has the Type of File.
	maven.Coordinate
	File Described
	// Docs holds the JARs of "sources" and "javadoc".
	Docs map[string]Described
	maven.Needs
}

// Write returns the .module file of a library with one variant.
func Write(lib Library) []byte {
	status := "release"
	if lib.Snapshot() {
		status = "integration"
	}
	component := fmt.Sprintf(`{"group": %q, "module": %q, "version": %q, "attributes": {"org.gradle.status": %q}}`,
		lib.Group, lib.Artifact, lib.Version, status)
	doc := document{FormatVersion: "1.1", Component: json.RawMessage(component)}
	for _, half := range []string{"api", "runtime"} {
		v := written{Name: half + "Elements", Attributes: attributesOf("library", "java-"+half, elements, lib.Type), Files: []Described{lib.File}}
		v.Dependencies = v.listed(lib.Dependencies)
		v.Constraints = v.listed(lib.Constraints)
		v.declare(lib.Coordinate, lib.Capabilities)
		doc.Variants = append(doc.Variants, v)
	}
	for _, kind := range []string{"sources", "javadoc"} {
		if file, ok := lib.Docs[kind]; ok {
			v := written{Name: kind + "Elements", Attributes: attributesOf("documentation", "java-runtime", docsType, kind), Files: []Described{file}}
			doc.Variants = append(doc.Variants, v)
		}
	}
	return doc.bytes()
}

func attributesOf(kind, use, name, value string) attributes {
	a := attributes{}
	for name, value := range map[string]string{category: kind, usage: use, bundling: "external", name: value} {
		a[name] = json.RawMessage(strconv.Quote(value))
	}
	return a
}

// lists reports whether dependencies of that scope belong in the variant.
func (v written) lists(scope maven.Scope) bool {
	return scope == maven.Compile || v.Attributes.get(usage) != "java-api"
}

// listed returns those of the dependencies or constraints that belong in the variant.
func (v written) listed(all []maven.Dependency) []dependency {
	var list []dependency
	for _, d := range all {
		if v.lists(d.Scope) {
			list = append(list, dependencyOf(d))
		}
	}
	return list
}

// declare adds capabilities to a variant of the module self.
func (v *written) declare(self maven.Coordinate, capabilities []maven.Coordinate) {
	// A variant that declares any capability loses that of its own module, by which it is asked for.
	if len(v.Capabilities) == 0 && len(capabilities) > 0 {
		capabilities = slices.Concat([]maven.Coordinate{self}, capabilities)
	}
	for _, c := range capabilities {
		if !slices.ContainsFunc(v.Capabilities, func(have capability) bool { return have.module() == c.Module }) {
			v.Capabilities = append(v.Capabilities, capability{c.Group, c.Artifact, c.Version})
		}
	}
}

func dependencyOf(d maven.Dependency) dependency {
	dep := dependency{Group: d.Group, Module: d.Artifact, Endorses: d.Endorses}
	dep.Version = richVersion{Requires: d.Version, Prefers: d.Prefers, Rejects: d.Rejects}
	if d.Strict {
		dep.Version.Strictly = d.Version
	}
	if d.Platform {
		kind := "platform"
		if d.Enforced {
			kind = enforcedPlatform
		}
		dep.Attributes = attributes{category: json.RawMessage(strconv.Quote(kind))}
	}
	for _, m := range d.Capabilities {
		dep.Capabilities = append(dep.Capabilities, capability{Group: m.Group, Name: m.Artifact})
	}
	dep.setExclusions(d.Exclusions)
	// A type binds Gradle to a file of that type in whatever version wins, so it is given only if the request had one.
	if d.Classifier != "" || d.Type != "" && !d.TypeImplied {
		extension := cmp.Or(d.Type, "jar")
		dep.Compatibility.File = artifactSelector{Name: d.Artifact, Type: extension, Extension: extension, Classifier: d.Classifier}
	}
	return dep
}

func (d *dependency) setExclusions(list maven.Exclusions) {
	d.Excludes = nil
	for _, m := range list {
		d.Excludes = append(d.Excludes, exclusion{Group: m.Group, Module: m.Artifact})
	}
}

func (doc document) bytes() []byte {
	data, _ := json.MarshalIndent(doc, "", "  ") // its raw parts are valid JSON
	return append(data, '\n')
}

// Amendment is the edits to one variant.
type Amendment struct {
	Changes []maven.Change
	// Enforced are the platforms that become enforced ones.
	Enforced []maven.Module
	// Capabilities are added to those that it declares.
	Capabilities []maven.Coordinate
}

// Amend edits the named variants of a .module file.
func Amend(data []byte, amendments map[string]Amendment) ([]byte, error) {
	var doc document
	var head struct {
		Component struct{ Group, Module, Version string }
	}
	if err := cmp.Or(json.Unmarshal(data, &doc), json.Unmarshal(data, &head)); err != nil {
		return nil, fmt.Errorf("malformed JSON: %w", err)
	}
	c := head.Component
	self := maven.Coordinate{Module: maven.Module{Group: c.Group, Artifact: c.Module}, Version: c.Version}
	for i := range doc.Variants {
		v := &doc.Variants[i]
		for _, change := range amendments[v.Name].Changes {
			v.amend(change)
		}
		v.enforce(amendments[v.Name].Enforced)
		v.declare(self, amendments[v.Name].Capabilities)
	}
	return doc.bytes(), nil
}

func (v *written) enforce(platforms []maven.Module) {
	for i, d := range v.Dependencies {
		if listed := d.convert(); listed.Platform && slices.Contains(platforms, listed.Module) {
			v.Dependencies[i].Attributes[category] = json.RawMessage(strconv.Quote(enforcedPlatform))
			v.Dependencies[i].Endorses = false
		}
	}
}

func (v *written) amend(change maven.Change) {
	isIt := func(d dependency) bool { return d.Group == change.Group && d.Module == change.Artifact }
	belongs := !change.Drop && v.lists(change.Scope)
	switch {
	case change.Declared:
	case !belongs:
		v.Dependencies = slices.DeleteFunc(v.Dependencies, isIt)
	case !slices.ContainsFunc(v.Dependencies, isIt):
		v.Dependencies = append(v.Dependencies, dependencyOf(change.Dependency))
	}
	for i, d := range v.Dependencies {
		if isIt(d) {
			v.Dependencies[i].setExclusions(change.Apply(d.convert().Exclusions))
		}
	}
}
