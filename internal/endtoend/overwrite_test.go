package endtoend_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// readingProject is a merge that reads a file of every kind.
func readingProject(t *testing.T) *project {
	p := newProject(t)
	jar := func(class string) string { return string(fixture.Zip(files{class + ".class": ""})) }
	for name, content := range (files{
		"settings": `
			output.path = "out.aar"
			input = [{ path = "folder" }, { path = "libs/*" }, { path = "repo/g/a/1/a-1.aar", pom = "a.xml" }]
			rewrite.rules_file = "rules.txt"
			check.classpath = ["provided"]
			dex.engine = "builtin"`,
		"rules.txt":                  "# none",
		"a.xml":                      "<project><groupId>g</groupId><artifactId>a</artifactId><version>1</version></project>",
		"repo/g/a/1/a-1.aar":         string(fixture.Zip(files{"AndroidManifest.xml": fixture.Manifest("a", "")})),
		"repo/g/a/1/a-1-sources.jar": string(fixture.Zip(files{"A.java": ""})),
		"folder/AndroidManifest.xml": fixture.Manifest("f", ""),
		"folder/assets/help.html":    "<html>",
		"folder/build.gradle":        "",
		"folder/libs/dep.jar":        jar("dep/Dep"),
		"libs/util.jar":              jar("util/Util"),
		"libs/extra.xml":             fixture.Manifest("e", ""),
		"provided/api.jar":           jar("api/Api"),
	}) {
		fixture.WriteFile(t, p.Dir, name, content)
	}
	if err := os.Link(filepath.Join(p.Dir, "rules.txt"), filepath.Join(p.Dir, "link.html")); err != nil {
		t.Fatal(err)
	}
	cfg, err := config.Load(filepath.Join(p.Dir, "settings"))
	if err != nil {
		t.Fatal(err)
	}
	p.Config = cfg
	return p
}

func (p *project) tree() files {
	p.t.Helper()
	tree, err := fixture.Tree(p.Dir)
	if err != nil {
		p.t.Fatal(err)
	}
	return tree
}

func TestNoOutputReplacesAFileThatTheRunReads(t *testing.T) {
	changes := map[string]func(*project){
		"publishing over an input": func(p *project) { p.Publish = config.Publish{Coordinate: "g:a:1", Repository: "repo"} },
		"publishing over the output": func(p *project) {
			p.Publish = config.Publish{Coordinate: "g:b:1", Repository: "repo"}
			p.Output.Path = "repo/g/b/1/b-1-sources.jar"
		},
	}
	for _, path := range []string{
		"settings", "rules.txt", "link.html", "a.xml", "libs/extra.xml",
		"folder/AndroidManifest.xml", "folder/assets/help.html", "folder/build.gradle", "libs/../rules.txt",
	} {
		changes["report to "+path] = func(p *project) { p.HTMLReport = path }
	}
	for _, path := range []string{"folder/libs/dep.jar", "libs/util.jar", "provided/api.jar", "repo/g/a/1/a-1-sources.jar"} {
		changes["output to "+path] = func(p *project) { p.Output.Path = path }
	}
	for name, change := range changes {
		t.Run(name, func(t *testing.T) {
			p := readingProject(t)
			change(p)
			if strings.HasSuffix(p.Output.Path, ".jar") {
				p.Inputs[0].Exclude = []string{"assets/**"}
			}
			before := p.tree()
			_, err := aarmerge.Merge(t.Context(), p.Config)
			message := fmt.Sprint(err)
			if !strings.Contains(message, "would write over") && !strings.Contains(message, "both an input") && !strings.Contains(message, "two outputs") {
				t.Errorf("got %v", err)
			}
			equal(t, p.tree(), before)
		})
	}
}

func TestEarlierOutputsAmongTheInputsAreReplaced(t *testing.T) {
	for _, folder := range []string{"folder", "folder/assets", "libs", "provided"} {
		p := readingProject(t)
		p.Output.Path = folder + "/out.aar"
		p.HTMLReport = folder + "/report.html"
		first, _ := p.merge()
		again, _ := p.merge()
		equal(t, again, first)
	}
}

func TestFailedRenamePutsBackTheEarlierFiles(t *testing.T) {
	p := newProject(t).add("a.aar", files{})
	p.Publish = config.Publish{Coordinate: "g:a:1", Repository: "repo"}
	p.merge()
	p.add("b.aar", files{"assets/b": ""})
	want := p.tree()
	// The report is made after the other files are prepared, and before they are renamed.
	const last = "repo/g/a/maven-metadata.xml.sha512"
	p.HTMLReport = filepath.Join(t.TempDir(), "report.html")
	p.Progress = func(activity string) {
		if activity == "looking for findings" {
			_ = os.Remove(p.Path(last))
			fixture.WriteFile(t, p.Dir, last+"/obstacle", "")
		}
	}
	p.fail(diag.WriteFailed)
	delete(want, last)
	want[last+"/obstacle"] = ""
	equal(t, p.tree(), want)
}

func TestConcurrentPublishingListsEveryVersion(t *testing.T) {
	const runs = 8
	p := newProject(t).add("a.aar", files{})
	var wg sync.WaitGroup
	for i := range runs {
		cfg := p.Config
		cfg.Output.Path = fmt.Sprintf("out%d.aar", i)
		cfg.Publish = config.Publish{Coordinate: fmt.Sprintf("g:a:%d", i), Repository: "repo"}
		wg.Go(func() {
			if _, err := aarmerge.Merge(t.Context(), cfg); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
	equal(t, strings.Count(p.tree()["repo/g/a/maven-metadata.xml"], "<version>"), runs)
}
