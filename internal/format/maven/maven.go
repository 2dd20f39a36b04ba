// Package maven holds the names that Maven repositories use for things. The
// packages below it read and write the formats (pom, variant, version), find
// files (repo), choose what to embed (resolve) and lay out the result (publish).
package maven

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"strings"
	"unicode"
)

// Module is a library without its version.
type Module struct{ Group, Artifact string }

func (m Module) String() string { return m.Group + ":" + m.Artifact }

// Dir is the module's folder in a repository.
func (m Module) Dir() string { return strings.ReplaceAll(m.Group, ".", "/") + "/" + m.Artifact }

// Matches reports whether a glob such as "com.example.*:core-*" matches m. One without a colon names groups.
func (m Module) Matches(pattern string) bool {
	group, artifact, _ := strings.Cut(pattern, ":")
	inGroup, _ := path.Match(group, m.Group)
	named, _ := path.Match(cmp.Or(artifact, "*"), m.Artifact)
	return inGroup && named
}

// ValidPattern reports whether Matches can use pattern.
func ValidPattern(pattern string) bool {
	_, err := path.Match(pattern, "")
	return err == nil && pattern != "" && strings.Count(pattern, ":") <= 1 && !strings.ContainsAny(pattern, "/{} ")
}

// Coordinate names a version of a module and, with Classifier and Type, one of its files.
type Coordinate struct {
	Module
	// Version may be a range until it is resolved.
	Version    string
	Classifier string
	// Type is the file's extension. Empty leaves it to the module's POM.
	Type string
}

// Parse reads Gradle's notation, group:artifact:version[:classifier][@type].
func Parse(s string) (Coordinate, error) {
	rest, extension, _ := strings.Cut(strings.TrimSpace(s), "@")
	parts := strings.Split(rest, ":")
	if len(parts) < 3 || len(parts) > 4 {
		return Coordinate{}, errors.New("it is not group:artifact:version")
	}
	parts = append(parts, "")
	c := Coordinate{Module{parts[0], parts[1]}, parts[2], parts[3], extension}
	return c, c.Check()
}

// String gives the notation that Parse reads.
func (c Coordinate) String() string {
	s := c.Module.String() + ":" + c.Version
	if c.Classifier != "" {
		s += ":" + c.Classifier
	}
	if c.Type != "" {
		s += "@" + c.Type
	}
	return s
}

// File returns the coordinate of another file of the same version.
func (c Coordinate) File(classifier, extension string) Coordinate {
	return Coordinate{c.Module, c.Version, classifier, extension}
}

// Dir is the version's folder in a repository.
func (c Coordinate) Dir() string { return c.Module.Dir() + "/" + c.Version }

// FileName is the name of the file in Dir.
func (c Coordinate) FileName() string {
	name := c.Artifact + "-" + c.Version
	if c.Classifier != "" {
		name += "-" + c.Classifier
	}
	return name + "." + c.Type
}

// Snapshot reports whether the version's files may change.
func (c Coordinate) Snapshot() bool { return strings.HasSuffix(c.Version, "-SNAPSHOT") }

// Check requires each part to be a plain name on every system. Coordinates come
// from downloaded POMs and become paths and URLs, so none may leave its folder.
func (c Coordinate) Check() error {
	for _, part := range []struct{ name, value, marks string }{
		{"group", c.Group, ""},
		{"artifact", c.Artifact, ""},
		{"version", c.Version, "[](), "},
		{"classifier", cmp.Or(c.Classifier, "none"), ""},
		{"type", cmp.Or(c.Type, "none"), ""},
	} {
		odd := func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("._-+~"+part.marks, r)
		}
		switch v := part.value; {
		case v == "":
			return fmt.Errorf("it has no %s", part.name)
		case strings.Contains(v, "${"):
			return fmt.Errorf("its %s %q uses a property that no POM defines", part.name, v)
		case strings.ContainsFunc(v, odd), v[0] == '.', v[0] == ' ', strings.Contains(v, ".."):
			return fmt.Errorf("its %s %q is not a valid name", part.name, v)
		}
	}
	return nil
}
