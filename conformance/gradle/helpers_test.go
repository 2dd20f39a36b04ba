// Package gradle runs the Gradle plugin in real builds, and checks the command's versions against Gradle's.
package gradle

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/rogpeppe/go-internal/txtar"
)

var buildPlugin sync.Once

// pluginRepository returns the Maven folder that scripts/gradle-plugin has filled.
func pluginRepository(t testing.TB) string {
	t.Helper()
	oracle.Require(t)
	dir := filepath.Join(oracle.CacheDir(), "gradle-plugin")
	buildPlugin.Do(func() {
		// A failure must not leave the other tests with the plugin of an earlier run.
		if err := os.RemoveAll(dir); err != nil {
			t.Fatal(err)
		}
		oracle.Run(t, "../../scripts/gradle-plugin", dir)
	})
	return dir
}

func readTxtar(t *testing.T, name string) fixture.Files {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	files := fixture.Files{}
	for _, f := range archive.Files {
		files[f.Name] = string(f.Data)
	}
	return files
}

func read(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func parse(t testing.TB, coordinate string) maven.Coordinate {
	t.Helper()
	c, err := maven.Parse(coordinate)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// repository is a Maven folder that a test fills.
type repository struct {
	t   testing.TB
	dir string
}

func newRepository(t testing.TB) repository { return repository{t, t.TempDir()} }

func (r repository) put(c maven.Coordinate, content string) {
	fixture.WriteFile(r.t, r.dir, c.Dir()+"/"+c.FileName(), content)
}

func (r repository) pom(c maven.Coordinate, body string) {
	r.put(c.File("", "pom"), "<project><modelVersion>4.0.0</modelVersion>"+element(c)+"<packaging>"+c.Type+"</packaging>"+body+"</project>")
}

func (r repository) dependencies(coordinates ...string) string {
	var list strings.Builder
	for _, coordinate := range coordinates {
		list.WriteString("<dependency>" + element(parse(r.t, coordinate)) + "</dependency>")
	}
	return "<dependencies>" + list.String() + "</dependencies>"
}

func element(c maven.Coordinate) string {
	return fmt.Sprintf("<groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>", c.Group, c.Artifact, c.Version)
}

// jar publishes a library with the given files.
func (r repository) jar(coordinate string, files fixture.Files, dependencies ...string) {
	c := parse(r.t, coordinate+"@jar")
	r.put(c, string(fixture.Zip(files)))
	r.pom(c, r.dependencies(dependencies...))
}

// pinned publishes a JAR of the pins, which is named as in a repository.
func (r repository) pinned(coordinate string, dependencies ...string) {
	c := parse(r.t, coordinate+"@jar")
	r.put(c, read(r.t, oracle.File(r.t, c.FileName())))
	r.pom(c, r.dependencies(dependencies...))
}

// pomDependencies lists those of a POM as "artifact:version scope -EXCLUDED...".
func pomDependencies(t *testing.T, path string) []string {
	t.Helper()
	type dependency struct {
		Artifact   string       `xml:"artifactId"`
		Version    string       `xml:"version"`
		Scope      string       `xml:"scope"`
		Exclusions []dependency `xml:"exclusions>exclusion"`
	}
	var pom struct {
		Dependencies []dependency `xml:"dependencies>dependency"`
	}
	if err := xml.Unmarshal([]byte(read(t, path)), &pom); err != nil {
		t.Fatal(err)
	}
	var list []string
	for _, d := range pom.Dependencies {
		var excluded []string
		for _, x := range d.Exclusions {
			excluded = append(excluded, x.Artifact)
		}
		list = append(list, withExclusions(d.Artifact+":"+d.Version+" "+d.Scope, excluded))
	}
	return list
}

// moduleDependencies is pomDependencies for a .module file, of whose variants it reads those that start with prefix.
func moduleDependencies(t *testing.T, path, prefix string) []string {
	t.Helper()
	var file struct {
		Variants []struct {
			Name         string
			Dependencies []struct {
				Module   string
				Version  struct{ Requires string }
				Excludes []struct{ Module string }
			}
		}
	}
	if err := json.Unmarshal([]byte(read(t, path)), &file); err != nil {
		t.Fatal(err)
	}
	var list, api []string
	for _, v := range file.Variants { // Gradle writes the API half of a variant first
		for _, d := range v.Dependencies {
			line := d.Module + ":" + d.Version.Requires
			switch {
			case !strings.HasPrefix(v.Name, prefix):
				continue
			case strings.Contains(strings.ToLower(v.Name), "api"):
				api = append(api, line)
				continue
			case slices.Contains(api, line):
				line += " compile"
			default:
				line += " runtime"
			}
			var excluded []string
			for _, x := range d.Excludes {
				excluded = append(excluded, x.Module)
			}
			list = append(list, withExclusions(line, excluded))
		}
	}
	return list
}

func withExclusions(line string, excluded []string) string {
	slices.Sort(excluded)
	return strings.Join(slices.Insert(excluded, 0, line), " -")
}

// same compares two lists, whatever their order.
func same(t *testing.T, what string, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		t.Errorf("%s:\n got %q\nwant %q", what, got, want)
	}
}

// lists requires both the POM and the .module file at base to have these dependencies.
func lists(t *testing.T, base string, want ...string) {
	t.Helper()
	same(t, filepath.Base(base)+".pom", pomDependencies(t, base+".pom"), want...)
	same(t, filepath.Base(base)+".module", moduleDependencies(t, base+".module", ""), want...)
}

func contains(t *testing.T, output string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(output, want) {
			t.Errorf("no %q in:\n%s", want, output[max(0, len(output)-6000):])
		}
	}
}

// classes lists the classes of an AAR or JAR.
func classes(t *testing.T, path string) []string {
	t.Helper()
	var list []string
	for _, name := range fixture.Read(t, path).Names() {
		if _, inner, nested := strings.Cut(name, "!/"); nested {
			name = inner
		}
		if class, ok := strings.CutSuffix(name, ".class"); ok {
			list = append(list, class)
		}
	}
	return list
}
