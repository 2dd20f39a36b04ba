package gradle_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/input/gradle"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func TestPackagingPatternsMeanWhatTheyDoToTheAndroidPlugin(t *testing.T) {
	m := newModule(t, "a b", "")
	for _, name := range []string{"a", "b"} {
		m.add(name, "")
		fixture.Write(t, m.dir, name+"-1.jar", fixture.Files{
			name + "/C.class": "", "x/picked.txt": name, "x/joined.txt": name + "\n", "x/gone.txt": name,
			"top.md": "", "x/y/deep.md": "", "x/y/deep.proto": "", "_default.txt": "",
			"META-INF/services/a.C": name + ".C\n",
		})
	}
	m.build.Android.Resources = gradle.Packaging{
		PickFirsts: []string{"x/{picked,other}.txt"}, Merges: []string{"/x/join[a-e]d.???"},
		Excludes: []string{"x/*.txt", "/*.md", "x**.proto", "META-INF/**", "**/_*", "**/*.class"},
	}
	m.merge("", "a b own")
	out := fixture.Read(t, m.build.Files.Output)
	for name, want := range map[string]bool{
		"x/gone.txt": false, "top.md": false, "x/y/deep.proto": false, "x/y/deep.md": true, "_default.txt": true,
		"META-INF/services/a.C": true,
	} {
		if _, has := out[name]; has != want {
			t.Errorf("that the output has %s is %v", name, has)
		}
	}
	m.equal("picked and joined", out["x/picked.txt"]+" "+out["x/joined.txt"], "a a\nb\n")
}

func TestMinifyEnabledWarnsOfReadableModulesUntilTheBuildDecides(t *testing.T) {
	m := newModule(t, "core a", "")
	m.addCoreProject("")
	m.add("a", "")
	m.build.Android.MinifyEnabled = true
	warns := func(source string) bool {
		_, rep := m.merge(source, "a core own")
		return has(rep, diag.GradleReadableModules, "aarmerge { minify = true }")
	}
	if !warns("") || warns("[minify]\nenabled = false") {
		t.Error("the config does not decide")
	}
	m.build.Graph.Extension.Minify = new(false)
	if warns("") {
		t.Error("the build file does not decide")
	}
}

func TestTheRunNamesUnshadedLibrariesThatAModuleBringsAlong(t *testing.T) {
	m := newModule(t, "core named", "")
	m.addCoreProject("a named")
	m.add("a", "")
	m.add("named", "")
	const fix = "[maven]\nexclude = [\"g:a\"]"
	if _, rep := m.merge("", "a core named own"); !has(rep, diag.GradleBroughtAlong, fix) {
		t.Errorf("the diagnostics are %v", rep.Diagnostics)
	}
	for source, packages := range map[string]string{fix: "core named own",
		"[shade]\npackage = 'x'": "own x/a x/core x/named"} {
		if _, rep := m.merge(source, packages); has(rep, diag.GradleBroughtAlong, "") {
			t.Errorf("the note stays with %s", source)
		}
	}
}

func TestAWrongValueOfTheExtensionIsReportedInItsWords(t *testing.T) {
	_, err := gradle.Extension{ShadePackage: new("not a package")}.Config(filepath.Join(t.TempDir(), config.FileName))
	if err == nil || !strings.Contains(err.Error(), "shadePackage is") {
		t.Errorf("got %v", err)
	}
}

func TestAnObfuscatedLibraryDoesNotPublishEmbeddedSources(t *testing.T) {
	m := newModule(t, "core", "")
	m.addCoreProject("")
	files := &m.build.Files
	files.OwnSources = fixture.Write(t, m.dir, "own-sources.jar", fixture.Files{"own/C.java": "package own;"})
	files.MergedSources = filepath.Join(m.dir, "sources.jar")
	core := fixture.Write(t, m.dir, "core-sources.jar", fixture.Files{"core/C.java": "package core;"})
	files.Sources = []gradle.Artifact{{Owner: "project :core", Path: core}}
	sources := func(source string) string {
		if _, err := pipeline.BuildSources(t.Context(), m.config(source), &m.build); err != nil {
			t.Fatal(err)
		}
		return strings.Join(fixture.Read(t, files.MergedSources).Names(), " ")
	}
	const minify = "[minify]\nenabled = true"
	m.equal("plain", sources(""), "core/C.java own/C.java")
	m.equal("obfuscated", sources(minify), "own/C.java")
	m.build.Graph.Extension.EmbedSources = new(true)
	m.equal("asked for", sources(minify), "core/C.java own/C.java")
}
