package maven

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/maven/version"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// MetadataName is the file that lists a module's versions or, in a snapshot's folder, names its newest build.
const MetadataName = "maven-metadata.xml"

// Metadata is a parsed maven-metadata.xml.
type Metadata struct{ versioning *etree.Element }

// ParseMetadata reads the file that name identifies in errors.
func ParseMetadata(data []byte, name string) (Metadata, error) {
	root, err := ParseXML(data, name, "metadata")
	return Metadata{Child(root, "versioning")}, err
}

// Versions returns the versions listed.
func (m Metadata) Versions() []string {
	var versions []string
	for _, el := range Children(m.versioning, "versions") {
		if v := Text(el); v != "" {
			versions = append(versions, v)
		}
	}
	return versions
}

// Build returns what stands for the version in the name of a snapshot's file, such as 1.0-20240101.120000-3.
func (m Metadata) Build(c Coordinate) string {
	for _, el := range Children(m.versioning, "snapshotVersions") {
		if Text(el, "classifier") == c.Classifier && Text(el, "extension") == c.Type {
			return Text(el, "value")
		}
	}
	if stamp := Text(m.versioning, "snapshot", "timestamp"); stamp != "" {
		return strings.TrimSuffix(c.Version, "SNAPSHOT") + stamp + "-" + Text(m.versioning, "snapshot", "buildNumber")
	}
	return c.Version
}

// WriteVersions returns the metadata of a module with the given versions, of which there is at least one.
// It leaves out the optional time stamps, so that the same merge always publishes the same bytes.
func WriteVersions(m Module, versions []string) []byte {
	versions = slices.Compact(slices.SortedFunc(slices.Values(versions), version.Compare))
	return writeMetadata(Coordinate{Module: m}, func(versioning *etree.Element) {
		release := ""
		for _, v := range versions {
			if !(Coordinate{Version: v}).Snapshot() {
				release = v
			}
		}
		AddText(versioning, "latest", versions[len(versions)-1])
		AddText(versioning, "release", release)
		list := versioning.CreateElement("versions")
		for _, v := range versions {
			AddText(list, "version", v)
		}
	})
}

// WriteSnapshot returns the metadata of a snapshot whose files, at least one, carry no time in their names.
func WriteSnapshot(files []Coordinate) []byte {
	return writeMetadata(files[0], func(versioning *etree.Element) {
		list := versioning.CreateElement("snapshotVersions")
		for _, c := range files {
			el := list.CreateElement("snapshotVersion")
			AddText(el, "classifier", c.Classifier)
			AddText(el, "extension", c.Type)
			AddText(el, "value", c.Version)
		}
	})
}

func writeMetadata(c Coordinate, fill func(versioning *etree.Element)) []byte {
	doc := xmldoc.New("metadata")
	AddText(doc.Root(), "groupId", c.Group)
	AddText(doc.Root(), "artifactId", c.Artifact)
	AddText(doc.Root(), "version", c.Version)
	fill(doc.Root().CreateElement("versioning"))
	return Indented(doc)
}
