package maven_test

import (
	"encoding/xml"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// world is a project folder with the repository "repo", and a home folder of its own.
type world struct {
	*testing.T
	dir string
}

func newWorld(t *testing.T) world {
	w := world{t, t.TempDir()}
	for name, dir := range map[string]string{"HOME": "home", "USERPROFILE": "home", "AARMERGE_CACHE": "cache", "GRADLE_USER_HOME": "gradle"} {
		t.Setenv(name, filepath.Join(w.dir, dir))
	}
	return w
}

func (w world) parse(coordinate string) maven.Coordinate {
	c, err := maven.Parse(coordinate)
	if err != nil {
		w.Fatal(err)
	}
	return c
}

// put writes the file with the given coordinate to the repository.
func (w world) put(coordinate, content string) {
	c := w.parse(coordinate)
	fixture.WriteFile(w, w.dir, "repo/"+c.Dir()+"/"+c.FileName(), content)
}

func (w world) pom(coordinate string, body ...string) {
	w.put(coordinate+"@pom", project(coordinate, body...))
}

// jar publishes a library with the one class ARTIFACT/C.
func (w world) jar(coordinate string, body ...string) {
	w.pom(coordinate, body...)
	w.put(coordinate+"@jar", string(fixture.Zip(fixture.Files{w.parse(coordinate).Artifact + "/C.class": ""})))
}

// aar publishes a library with the one class ARTIFACT/C, and an asset that holds its name.
func (w world) aar(coordinate string, body ...string) {
	name := strings.ReplaceAll(w.parse(coordinate).Artifact, "-", "_")
	w.pom(coordinate, append(body, "<packaging>aar</packaging>")...)
	w.put(coordinate+"@aar", string(fixture.Zip(fixture.Files{
		"AndroidManifest.xml": fixture.Manifest("lib."+name, ""), "classes.jar!/" + name + "/C.class": "", "assets/owner": name,
	})))
}

func element(coordinate string) string {
	p := append(strings.Split(coordinate, ":"), "")
	return fmt.Sprintf("<groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>", p[0], p[1], p[2])
}

func project(coordinate string, body ...string) string {
	return "<project>" + element(coordinate) + strings.Join(body, "") + "</project>"
}

// needs is a <dependencies> element. A dependency is a coordinate followed by any of: a scope, -EXCLUDED, XML.
func needs(dependencies ...string) string {
	var b strings.Builder
	for _, d := range dependencies {
		words := strings.Fields(d)
		b.WriteString("<dependency>" + element(words[0]))
		for _, word := range words[1:] {
			switch word[0] {
			case '<':
				b.WriteString(word)
			case '-':
				b.WriteString("<exclusions><exclusion>" + element(word[1:]) + "</exclusion></exclusions>")
			default:
				b.WriteString("<scope>" + word + "</scope>")
			}
		}
		b.WriteString("</dependency>")
	}
	return "<dependencies>" + b.String() + "</dependencies>"
}

func manages(dependencies ...string) string {
	return "<dependencyManagement>" + needs(dependencies...) + "</dependencyManagement>"
}

// config publishes the inputs as com.acme:sdk:1.0. One that ends in " +" is transitive.
func (w world) config(inputs ...string) config.Config {
	cfg := config.Config{
		Dir: w.dir, Output: config.Output{Path: "sdk.aar", Package: "com.acme"}, Dex: config.Dex{Engine: "builtin"},
		Maven:   config.Maven{Repositories: []string{"repo"}},
		Publish: config.Publish{Coordinate: "com.acme:sdk:1.0", Repository: "out"},
	}
	for _, in := range inputs {
		coordinate, transitive := strings.CutSuffix(in, " +")
		cfg.Inputs = append(cfg.Inputs, config.Input{Maven: coordinate, Transitive: transitive})
	}
	return cfg
}

func (w world) merge(cfg config.Config) *aarmerge.Report {
	w.Helper()
	rep, err := aarmerge.Merge(w.Context(), cfg)
	if err != nil {
		w.Fatal(err)
	}
	return rep
}

// fail requires the merge to fail with a diagnostic of the given code that holds each of the texts.
func (w world) fail(cfg config.Config, code diag.Code, texts ...string) {
	w.Helper()
	rep, err := aarmerge.Merge(w.Context(), cfg)
	if err == nil {
		w.Fatalf("the merge succeeded, want %s", code)
	}
	w.reported(rep, code, texts...)
}

func (w world) reported(rep *aarmerge.Report, code diag.Code, texts ...string) {
	w.Helper()
	if !slices.ContainsFunc(rep.Diagnostics, func(d diag.Diagnostic) bool {
		whole := d.String() + strings.Join(d.Details, "\n") + d.Fix
		return d.Code == code && !slices.ContainsFunc(texts, func(s string) bool { return !strings.Contains(whole, s) })
	}) {
		w.Errorf("no %s with %q in %#v", code, texts, rep.Diagnostics)
	}
}

func (w world) equal(what string, got []string, want ...string) {
	w.Helper()
	if !slices.Equal(got, want) {
		w.Errorf("%s:\n got %q\nwant %q", what, got, want)
	}
}

// embeds merges the inputs and requires these files to be embedded, in this order.
func (w world) embeds(cfg config.Config, want ...string) *aarmerge.Report {
	w.Helper()
	rep := w.merge(cfg)
	w.equal("embedded", rep.Maven.Embedded, want...)
	return rep
}

const published = "out/com/acme/sdk/1.0/sdk-1.0"

func (w world) read(name string) string {
	w.Helper()
	data, err := os.ReadFile(filepath.Join(w.dir, name))
	if err != nil {
		w.Fatal(err)
	}
	return string(data)
}

// lists requires the published POM to have these dependencies, as "group:artifact:version[@type] scope [-EXCLUDED]...".
func (w world) lists(want ...string) {
	w.Helper()
	type dependency struct {
		Group      string       `xml:"groupId"`
		Artifact   string       `xml:"artifactId"`
		Version    string       `xml:"version"`
		Type       string       `xml:"type"`
		Scope      string       `xml:"scope"`
		Exclusions []dependency `xml:"exclusions>exclusion"`
	}
	var pom struct {
		Dependencies []dependency `xml:"dependencies>dependency"`
	}
	if err := xml.Unmarshal([]byte(w.read(published+".pom")), &pom); err != nil {
		w.Fatal(err)
	}
	var got []string
	for _, d := range pom.Dependencies {
		words := []string{strings.TrimSuffix(d.Group+":"+d.Artifact+":"+d.Version+"@"+d.Type, "@"), d.Scope}
		for _, x := range d.Exclusions {
			words = append(words, "-"+x.Group+":"+x.Artifact)
		}
		got = append(got, strings.Join(words, " "))
	}
	w.equal("the POM's dependencies", got, want...)
}

// tree returns the files and folders below dir, with the contents of the files.
func (w world) tree(dir string) map[string]string {
	files := map[string]string{}
	_ = fs.WalkDir(os.DirFS(w.dir), dir, func(name string, d fs.DirEntry, err error) error {
		if err == nil && d.IsDir() {
			files[name] = ""
		} else if err == nil {
			files[name] = w.read(name)
		}
		return nil
	})
	return files
}
