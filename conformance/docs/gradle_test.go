package docs

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func TestMain(m *testing.M) { androidbuild.Main(m) }

var needsGradle = regexp.MustCompile(`(?m)^gradle |scripts/gradle-plugin`)

// shellWithGradle runs a script line by line, and gives its gradle lines to the Gradle of the tests.
func (w *workspace) shellWithGradle(script string) result {
	var all result
	for line := range strings.Lines(script) {
		var one result
		if args, isGradle := strings.CutPrefix(line, "gradle "); isGradle {
			one.output, one.err = w.gradleProject().Try(w.t, strings.Fields(args)...)
		} else {
			one = w.shell(line)
		}
		if all = (result{all.output + one.output, one.err}); all.err != nil {
			break
		}
	}
	return all
}

// gradleProject puts a folder of pinned libraries in the place of the public repositories.
func (w *workspace) gradleProject() androidbuild.Project {
	settings := read(w.t, filepath.Join(w.dir, "settings.gradle"))
	settings = strings.NewReplacer("google()", "", "mavenCentral()", "").Replace(settings)
	fixture.WriteFile(w.t, w.dir, "settings.gradle", settings)

	libraries := filepath.Join(w.dir, "libraries")
	for name, needs := range map[string]string{
		"okhttp-3.14.9.jar":                            "okio-1.17.2.jar",
		"okio-1.17.2.jar":                              "",
		"junit-4.13.2.jar":                             "hamcrest-core-1.3.jar",
		"hamcrest-core-1.3.jar":                        "",
		"junit-platform-console-standalone-1.14.4.jar": "",
	} {
		dependencies := ""
		if needs != "" {
			dependencies = "<dependencies><dependency>" + element(w.coordinate(needs)) + "</dependency></dependencies>"
		}
		c := w.coordinate(name)
		fixture.WriteFile(w.t, libraries, c.Path(), read(w.t, oracle.File(w.t, name)))
		c.Type = "pom"
		fixture.WriteFile(w.t, libraries, c.Path(), pom(c, dependencies))
	}
	return androidbuild.Project{Dir: w.dir, Repositories: []string{libraries}}
}

func (w *workspace) coordinate(name string) oracle.Coordinate {
	pin, err := oracle.Lookup(name)
	w.check(err)
	c, _ := pin.Coordinate()
	return c
}

func pom(c oracle.Coordinate, body string) string {
	return "<project><modelVersion>4.0.0</modelVersion>" + element(c) + body + "</project>"
}

func element(c oracle.Coordinate) string {
	const format = "<groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>"
	return fmt.Sprintf(format, c.Group, c.Artifact, c.Version)
}
