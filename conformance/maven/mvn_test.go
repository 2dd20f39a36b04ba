// Package maven checks resolving and publishing against real Maven and Gradle.
package maven

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

const quickJVM = "-Xmx1g -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"

// folder is Maven's local repository in these tests, and so the folder that aarmerge reads.
func folder() string { return filepath.Join(oracle.CacheDir(), "maven") }

func parse(t *testing.T, coordinate string) maven.Coordinate {
	t.Helper()
	c, err := maven.Parse(coordinate)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// dependencies is a <dependencies> element, with extra inside each one.
func dependencies(t *testing.T, extra string, coordinates ...string) string {
	var b strings.Builder
	for _, coordinate := range coordinates {
		c := parse(t, coordinate)
		fmt.Fprintf(&b, "<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>", c.Group, c.Artifact, c.Version)
		if c.Type != "" {
			fmt.Fprintf(&b, "<type>%s</type><classifier>%s</classifier>", c.Type, c.Classifier)
		}
		b.WriteString(extra + "</dependency>")
	}
	return "<dependencies>" + b.String() + "</dependencies>"
}

// artifact is a line of Maven's list.
type artifact struct {
	maven.Coordinate
	scope string
}

// mvnList has Maven fetch the dependencies of projects with the given bodies, and returns those of each, by name.
func mvnList(t *testing.T, bodies ...string) [][]artifact {
	t.Helper()
	oracle.Require(t)
	dir, modules := t.TempDir(), ""
	project := func(name, body string) {
		fixture.WriteFile(t, dir, name+"/pom.xml", "<project><modelVersion>4.0.0</modelVersion><groupId>test</groupId><artifactId>"+name+
			"</artifactId><version>1</version><packaging>pom</packaging>"+body+"</project>")
	}
	for i, body := range bodies {
		project(fmt.Sprint(i), body)
		modules += fmt.Sprintf("<module>../%d</module>", i)
	}
	project("all", "<modules>"+modules+"</modules>")
	t.Setenv("MAVEN_OPTS", os.Getenv("MAVEN_OPTS")+" "+quickJVM)
	oracle.Run(t, "mvn", "-q", "-B", "-f", filepath.Join(dir, "all"), "-Dmaven.repo.local="+folder(),
		"org.apache.maven.plugins:maven-dependency-plugin:3.6.1:list", "-DoutputFile=list")
	lists := make([][]artifact, len(bodies))
	for i := range bodies {
		for line := range strings.Lines(read(t, filepath.Join(dir, fmt.Sprint(i), "list"))) {
			name, _, _ := strings.Cut(strings.TrimSpace(line), " ")
			p := strings.Split(name, ":") // group:artifact:type[:classifier]:version:scope
			if len(p) == 5 {
				p = slices.Insert(p, 3, "")
			}
			if len(p) == 6 {
				m := maven.Module{Group: p[0], Artifact: p[1]}
				lists[i] = append(lists[i], artifact{maven.Coordinate{Module: m, Type: p[2], Classifier: p[3], Version: p[4]}, p[5]})
			}
		}
		slices.SortFunc(lists[i], func(a, b artifact) int { return strings.Compare(a.String(), b.String()) })
	}
	return lists
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// run runs a program in dir, with a home folder and caches of its own there.
func run(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	home := filepath.Join(dir, "home")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "HOME="+home, "AARMERGE_CACHE="+home, "GRADLE_USER_HOME="+home)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%.8000s", program, args, err, out)
	}
	return string(out)
}

// sameSet compares two lists, whatever their order and repeats.
func sameSet(t *testing.T, what string, got, want []string) {
	t.Helper()
	only := func(a, b []string) []string {
		return slices.DeleteFunc(slices.Clone(a), func(s string) bool { return slices.Contains(b, s) })
	}
	if extra, missing := only(got, want), only(want, got); len(extra)+len(missing) > 0 || len(want) == 0 {
		t.Errorf("%s: of %d wanted, missing %q, extra %q", what, len(want), missing, extra)
	}
}
