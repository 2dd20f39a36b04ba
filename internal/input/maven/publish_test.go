package maven_test

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func TestThePublishedFilesAreCompleteAndRepeatable(t *testing.T) {
	w := newWorld(t)
	w.aar("g:a:1")
	cfg := w.config("g:a:1")
	for _, v := range []string{"1.10", "2.0-SNAPSHOT", "1.9", "1.0"} {
		cfg.Publish.Coordinate = "com.acme:sdk:" + v
		w.merge(cfg)
	}
	if w.read(published+".aar") != w.read("sdk.aar") {
		t.Error("the published AAR is not the output")
	}
	const metadata = "out/com/acme/sdk/maven-metadata.xml"
	for _, name := range []string{published + ".aar", published + ".pom", metadata} {
		data := []byte(w.read(name))
		w.equal(name, []string{w.read(name + ".md5"), w.read(name + ".sha1"), w.read(name + ".sha256"), w.read(name + ".sha512")},
			strings.Fields(fmt.Sprintf("%x %x %x %x", md5.Sum(data), sha1.Sum(data), sha256.Sum256(data), sha512.Sum512(data)))...)
	}
	const want = "<latest>2.0-SNAPSHOT</latest><release>1.10</release><versions><version>1.0</version><version>1.9</version><version>1.10</version>"
	if got := strings.Join(strings.Fields(w.read(metadata)), ""); !strings.Contains(got, want) {
		t.Errorf("the metadata is %s", got)
	}
	before := w.tree("out")
	w.merge(cfg)
	if !maps.Equal(before, w.tree("out")) {
		t.Error("publishing again changed the repository")
	}

	again := w.config("com.acme:sdk:2.0-SNAPSHOT")
	again.Maven.Repositories, again.Publish = []string{"out"}, config.Publish{}
	w.embeds(again, "com.acme:sdk:2.0-SNAPSHOT@aar")
}

func TestPublishingIsAllOrNothing(t *testing.T) {
	w := newWorld(t)
	w.put("g:a:1@jar", string(fixture.Zip(fixture.Files{"a/C.class": ""}))) // having no POM, it draws a warning
	fixture.WriteFile(t, w.dir, "sdk.aar", "the earlier output")
	unchanged := func(run func(cfg config.Config)) {
		t.Helper()
		before := w.tree(".")
		run(w.config("g:a:1"))
		if !maps.Equal(before, w.tree(".")) {
			t.Errorf("the folder changed to %q", fixture.Files(w.tree(".")).Names())
		}
	}
	unchanged(func(cfg config.Config) { cfg.DryRun = true; w.merge(cfg) })
	unchanged(func(cfg config.Config) { cfg.Strict = true; w.fail(cfg, "maven-no-pom") })

	fixture.WriteFile(t, w.dir, "out/com/acme/sdk/maven-metadata.xml", "<metadata>")
	unchanged(func(cfg config.Config) { w.fail(cfg, diag.WriteFailed, "repair the file") })

	fixture.WriteFile(t, w.dir, "out/com/acme/sdk/maven-metadata.xml", "<metadata/>")
	fixture.WriteFile(t, w.dir, "out/com/acme/sdk/maven-metadata.xml.md5/in-the-way", "")
	unchanged(func(cfg config.Config) { w.fail(cfg, diag.WriteFailed, "maven-metadata.xml.md5") })
}

func TestADependencyDoesNotBringAnEmbeddedLibraryBack(t *testing.T) {
	w := newWorld(t)
	w.jar("g:a:1", needs("g:x:1", "g:y:1"))
	w.pom("g:x:1", needs("g:via:1"))
	w.pom("g:via:1", needs("g:b:1"))
	w.pom("g:b:1")
	w.put("g:b:1@jar", string(fixture.Zip(fixture.Files{"b/C.class": "", "b/extra/D.class": ""})))
	cfg := w.config("g:a:1", "g:b:1")
	w.reported(w.merge(cfg), diag.MavenUnknownTree, "g:y:1")
	w.lists("g:x:1 compile -g:b", "g:y:1 compile")

	cfg.Rewrite.Rules = []string{"rule b.** shaded.@0"}
	w.merge(cfg)
	w.lists("g:x:1 compile", "g:y:1 compile")

	cfg.Rewrite.Rules = []string{"zap b.extra.**"}
	w.reported(w.merge(cfg), diag.MavenPartlyEmbedded, "g:b", "1 class", "needed by g:x:1")
	w.lists("g:x:1 compile -g:b", "g:y:1 compile")
}

func TestAFileInputThatThePOMListsWarns(t *testing.T) {
	w := newWorld(t)
	w.jar("g:a:1", needs("g:some-lib:1.2"))
	fixture.Write(t, w.dir, "some-lib-1.2-rc1.jar", fixture.Files{"b/C.class": ""})
	cfg := w.config("g:a:1")
	cfg.Inputs = append(cfg.Inputs, config.Input{Path: "*.jar"})
	w.reported(w.merge(cfg), diag.ListedAndEmbedded, "g:some-lib:1.2")
}

func TestSourcesAreMergedAndFollowTheRenaming(t *testing.T) {
	w := newWorld(t)
	w.jar("g:a:1", needs("g:shaded:1", "g:none:1"))
	w.jar("g:shaded:1")
	w.jar("g:none:1")
	w.put("g:a:1:sources@jar", string(fixture.Zip(fixture.Files{"commonMain/a/C.kt": "a", "LICENSE": "a", "META-INF/MANIFEST.MF": "a"})))
	w.put("g:shaded:1:sources@jar", string(fixture.Zip(fixture.Files{"shaded/C.java": "package shaded;", "module-info.java": "", "LICENSE": "a"})))
	fixture.Write(t, w.dir, "own.jar", fixture.Files{"own/C.class": "", "own/Secret.class": ""})
	fixture.Write(t, w.dir, "own-sources.jar", fixture.Files{"own/C.java": "package own; import shaded.C;", "own/Secret.java": "", "LICENSE": "own"})
	cfg := w.config("g:a:1 +")
	cfg.Inputs = append(cfg.Inputs, config.Input{Path: "own.jar"})
	cfg.Rewrite.Rules = []string{"rule shaded.** acme.@0", "zap own.Secret"}
	w.reported(w.merge(cfg), diag.SourcesLeftOut, "own/Secret.java")
	path := filepath.Join(w.dir, published+"-sources.jar")
	want := fixture.Files{
		"commonMain/a/C.kt": "a", "LICENSE": "a", "own/LICENSE": "own",
		"own/C.java": "package own; import acme.shaded.C;", "acme/shaded/C.java": "package acme.shaded;",
	}
	if got := fixture.Read(t, path); !maps.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}

	cfg.Publish.Sources = new(false)
	w.merge(cfg)
	if left, _ := filepath.Glob(path + "*"); left != nil {
		t.Errorf("sources = false left %q", left)
	}

	cfg.Publish.Sources = nil
	if err := os.Truncate(filepath.Join(w.dir, "own-sources.jar"), 40); err != nil {
		t.Fatal(err)
	}
	w.fail(cfg, diag.BadInput, "own-sources.jar", "sources = false")
}

func TestTheModuleFileStatesNoTypeThatTheRequestLacked(t *testing.T) {
	w := newWorld(t)
	w.aar("g:a:1", needs("g:ui:1", "g:typed:1 runtime <type>aar</type> -g:x"))
	w.aar("g:ui:1")
	w.merge(w.config("g:a:1"))
	w.lists("g:typed:1@aar runtime -g:x", "g:ui:1@aar compile") // Maven would look for a JAR
	module := strings.Join(strings.Fields(w.read(published+".module")), "")
	for _, want := range []string{
		`{"formatVersion":"1.1"`, `"dependencies":[{"group":"g","module":"ui","version":{"requires":"1"}}]`,
		`"excludes":[{"group":"g","module":"x"}],"thirdPartyCompatibility":{"artifactSelector":{"name":"typed","type":"aar"`,
		fmt.Sprintf(`"sha256":"%x"`, sha256.Sum256([]byte(w.read("sdk.aar")))),
	} {
		if !strings.Contains(module, want) {
			t.Errorf("no %s in %s", want, module)
		}
	}
	if !strings.Contains(w.read(published+".pom"), gradleMark) {
		t.Error("the POM does not send Gradle to the .module file")
	}
}

func TestThePOMDescribesTheLibraryFromTheConfigOrTheOwnPOM(t *testing.T) {
	w := newWorld(t)
	w.jar("g:other:1", "<name>Other</name><url>https://example.org</url>")
	w.pom("g:parent:1", "<name>Parent</name><licenses><license><name>MIT</name></license></licenses><scm><url>git/${project.artifactId}</url></scm>")
	cfg := w.ownLibrary("<parent>"+element("g:parent:1")+"</parent><description>Old</description>", needs("g:other:1"))
	cfg.Publish.POM = &config.POM{Description: "A & B", Developers: []config.POMDeveloper{{ID: "acme"}}}
	w.merge(cfg)
	const want = "</packaging><description>A&amp;B</description><licenses><license><name>MIT</name></license></licenses>" +
		"<developers><developer><id>acme</id></developer></developers><scm><url>git/own</url></scm></project>"
	if got := strings.Join(strings.Fields(w.read(published+".pom")), ""); !strings.HasSuffix(got, want) {
		t.Errorf("the POM is %s", got)
	}

	w.merge(w.config("g:other:1"))
	if got := w.read(published + ".pom"); strings.Contains(got, "Other") {
		t.Errorf("the POM passes a third party's name for its own: %s", got)
	}
}

func TestAJavadocJARIsPassedThrough(t *testing.T) {
	w := newWorld(t)
	cfg := w.ownLibrary()
	for name, setting := range map[string]string{"own-javadoc.jar": "", "docs.jar": "docs.jar"} {
		fixture.Write(t, w.dir, name, fixture.Files{"index.html": name})
		cfg.Publish.Javadoc = setting
		w.merge(cfg)
		if w.read(published+"-javadoc.jar") != w.read(name) || !strings.Contains(w.read(published+".module"), "sdk-1.0-javadoc.jar") {
			t.Errorf("%s is not published", name)
		}
	}
	cfg.Publish.Javadoc = "own.pom"
	w.fail(cfg, diag.BadInput, "javadoc JAR")
}
