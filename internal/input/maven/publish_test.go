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
	if w.merge(cfg); !maps.Equal(before, w.tree("out")) {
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
		if run(w.config("g:a:1")); !maps.Equal(before, w.tree(".")) {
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
