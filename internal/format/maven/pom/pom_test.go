package pom

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// build takes a POM as its own parent and BOM.
func build(data []byte) (*Project, error) {
	f, err := Parse(data, "test.pom")
	if err != nil {
		return nil, err
	}
	return Build(f, func(*File, maven.Coordinate) (*File, error) { return f, nil })
}

const needsV = "<dependencies><dependency><groupId>g</groupId><artifactId>a</artifactId><version>${v}</version></dependency></dependencies>"

func profile(activation, v string) string {
	return "<profile><activation>" + activation + "</activation><properties><v>" + v + "</v></properties></profile>"
}

func TestWhatAPropertyStandsFor(t *testing.T) {
	var doubling strings.Builder
	for i := range 200 {
		fmt.Fprintf(&doubling, "<p%d>${p%d}${p%d}</p%d>", i, i+1, i+1, i)
	}
	byDefault := profile("<activeByDefault>true</activeByDefault>", "default")
	for body, want := range map[string]string{
		"<version>3</version><properties><v>${w}-${pom.version}</v><w>2</w></properties>":                "2-3",
		"<properties><v>${w}</v><w>${v}</w></properties>":                                                "${v}",
		"<profiles>" + byDefault + profile("<jdk>[1,)</jdk>", "jdk") + "</profiles>":                     "default",
		"<profiles>" + byDefault + profile("<property><name>!x</name></property>", "on") + "</profiles>": "on",
		"<name>caf\xe9</name><properties><v> 1 </v></properties>":                                        "1",
		"<properties><v><!-- why -->4</v></properties>":                                                  "4",
		"<properties><v>${p0}</v>" + doubling.String() + "</properties>":                                 "${p",
	} {
		p, err := build([]byte("<project>" + body + needsV + "</project>trailing"))
		if err != nil {
			t.Errorf("%.100s: %v", body, err)
		} else if got := p.Dependencies[0].Version; !strings.HasPrefix(got, want) || len(got) > maxValue {
			t.Errorf("%.100s: got %q, want %q", body, got, want)
		}
	}
}

func TestAWrittenPOMReadsBack(t *testing.T) {
	id := maven.Coordinate{Module: maven.Module{Group: "g", Artifact: "a"}, Version: "[1,2)"}
	want := []maven.Dependency{{Coordinate: id.File("arm", "aar"), Scope: maven.Runtime, Exclusions: maven.Exclusions{{Group: "</x>&", Artifact: "*"}}}}
	p, err := build(Write(id.File("", "aar"), About{}, maven.Needs{Dependencies: want}))
	if err != nil || p.Packaging != "aar" || !reflect.DeepEqual(p.Dependencies, want) {
		t.Errorf("got %+v, %v", p, err)
	}
}

func FuzzBuild(f *testing.F) {
	f.Add([]byte("<project><properties><v>${v}&oslash;</v></properties>" + needsV + "</project>"))
	f.Add([]byte("<project><parent><artifactId>p</artifactId></parent></project>"))
	f.Add([]byte("<project><dependencyManagement><dependencies><dependency><scope>import</scope></dependency></dependencies></dependencyManagement></project>"))
	f.Add([]byte("<project><profiles>" + profile("<activeByDefault>true</activeByDefault>", "1") + "</profiles></project>"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := build(data); err == nil {
			if _, err := Parse(Write(p.Coordinate, About{}, maven.Needs{Dependencies: p.Dependencies}), "written"); err != nil {
				t.Error(err)
			}
		}
	})
}
