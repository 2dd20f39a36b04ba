package androidbuild

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// Repository returns a Maven folder with the given Maven pins. A file whose POM is not
// among them gets one with no dependencies, so a build must then name all that it needs.
// The folder lies in the cache, where Gradle finds again what it has made of each file.
func Repository(t testing.TB, pins ...oracle.Pin) string {
	t.Helper()
	oracle.Require(t)
	var keys []string
	for _, pin := range pins {
		keys = append(keys, pin.Source, pin.SHA256)
	}
	dir, err := oracle.Install("repository", keys, func(dir string) error { return addPins(dir, pins) })
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func addPins(dir string, pins []oracle.Pin) error {
	paths, err := oracle.FetchAll(pins)
	if err != nil {
		return err
	}
	for i, c := range coordinates(pins) {
		if _, err := os.Stat(filepath.Join(dir, c.Path())); err == nil {
			continue // two sets have this pin
		}
		if err := link(paths[i], filepath.Join(dir, c.Path())); err != nil {
			return err
		}
	}
	for _, c := range coordinates(pins) {
		if _, err := os.Stat(filepath.Join(dir, pomPath(c))); err == nil {
			continue
		}
		if err := writePOM(dir, c); err != nil {
			return err
		}
	}
	return nil
}

func coordinates(pins []oracle.Pin) []oracle.Coordinate {
	all := make([]oracle.Coordinate, len(pins))
	for i, pin := range pins {
		all[i], _ = pin.Coordinate()
	}
	return all
}

func pomPath(c oracle.Coordinate) string {
	return oracle.Coordinate{Group: c.Group, Artifact: c.Artifact, Version: c.Version, Type: "pom"}.Path()
}

func writePOM(dir string, c oracle.Coordinate, dependencies ...oracle.Coordinate) error {
	const name = "<groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>"
	var pom strings.Builder
	fmt.Fprintf(&pom, "<project>\n<modelVersion>4.0.0</modelVersion>"+name, c.Group, c.Artifact, c.Version)
	fmt.Fprintf(&pom, "<packaging>%s</packaging><dependencies>", c.Type)
	for _, d := range dependencies {
		fmt.Fprintf(&pom, "<dependency>"+name+"</dependency>\n", d.Group, d.Artifact, d.Version)
	}
	pom.WriteString("</dependencies></project>")
	return atomicfile.WriteBytes(filepath.Join(dir, pomPath(c)), []byte(pom.String()))
}

// installPlugins writes a repository of one version of the Android Gradle plugin, and of Kotlin's plugin if that has
// it.
func installPlugins(dir, version string) error {
	pins := oracle.PinsOf("android-plugin-" + version)
	if err := addWithRoots(dir, pins, "gradle", "kotlin-gradle-plugin"); err != nil {
		return err
	}
	for _, c := range coordinates(pins) {
		// Kotlin's plugin has a build for each Gradle. Without a .module file, Gradle takes the one with no classifier.
		if c.Artifact == "kotlin-gradle-plugin" {
			pinned := filepath.Join(dir, c.Path())
			c.Classifier = ""
			return link(pinned, filepath.Join(dir, c.Path()))
		}
	}
	return nil
}

// addWithRoots adds the pins. The artifacts that roots names depend on all the others.
func addWithRoots(dir string, pins []oracle.Pin, roots ...string) error {
	if err := addPins(dir, pins); err != nil {
		return err
	}
	for _, root := range coordinates(pins) {
		if !slices.Contains(roots, root.Artifact) {
			continue
		}
		others := slices.DeleteFunc(coordinates(pins), func(c oracle.Coordinate) bool { return c == root })
		if err := writePOM(dir, root, others...); err != nil {
			return err
		}
	}
	return nil
}

// installLibraries writes a repository of what the plugins themselves add to a build.
func installLibraries(dir string) error {
	for _, names := range [][]string{
		{"viewbinding-" + PluginVersion + ".aar", "annotation-jvm-1.7.0.jar"},
		{"kotlin-stdlib-" + KotlinVersion + ".jar", "annotations-13.0.jar"},
	} {
		var pins []oracle.Pin
		for _, name := range names {
			pin, err := oracle.Lookup(name)
			if err != nil {
				return err
			}
			pins = append(pins, pin)
		}
		if err := addWithRoots(dir, pins, coordinates(pins)[0].Artifact); err != nil {
			return err
		}
	}
	compilers := []string{"kotlin-build-tools-impl", "kotlin-compiler-embeddable",
		"kotlin-scripting-compiler-embeddable"}
	if err := addWithRoots(dir, oracle.PinsOf("kotlin-build"), compilers...); err != nil {
		return err
	}
	// A library's build resolves lint, but runs it only on sources that use AndroidX's annotations.
	for _, version := range []string{"31.5.2", "31.13.2", "32.0.1"} {
		lint := oracle.Coordinate{Group: "com.android.tools.lint", Artifact: "lint-gradle", Version: version,
			Type: "jar"}
		if err := writePOM(dir, lint); err != nil {
			return err
		}
		if err := writeFiles(dir, map[string]string{lint.Path(): jar(fixture.Files{})}); err != nil {
			return err
		}
	}
	return nil
}

// publishedDir is the repository of all the files that apps have been built from.
func publishedDir() string { return filepath.Join(oracle.CacheDir(), "app-libraries") }

// publish puts an AAR or JAR in publishedDir and returns its coordinate. Gradle finds what it has
// unpacked and dexed by the path of the file, so the path follows from the content.
func publish(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	sum := sha256.Sum256(data)
	extension := filepath.Ext(path)
	c := oracle.Coordinate{
		Group:    fmt.Sprintf("sha%x", sum[:6]),
		Artifact: strings.TrimSuffix(filepath.Base(path), extension),
		Version:  "1",
		Type:     strings.TrimPrefix(extension, "."),
	}
	if _, err := os.Stat(filepath.Join(publishedDir(), pomPath(c))); err != nil {
		// The POM comes last, so that another test never finds it without the file.
		if err := atomicfile.WriteBytes(filepath.Join(publishedDir(), c.Path()), data); err != nil {
			t.Fatal(err)
		}
		if err := writePOM(publishedDir(), c); err != nil {
			t.Fatal(err)
		}
	}
	return c.Group + ":" + c.Artifact + ":" + c.Version
}
