package maven_test

import (
	"crypto/sha1"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func TestWhatIsNotEmbeddedIsInThePOMAndWhatIsEmbeddedIsNot(t *testing.T) {
	w := newWorld(t)
	w.aar("g:a:1", needs("g:x:1", "g:b:1", "g:ui:1", "g:r:1 runtime", "g:t:1 test", "g:p:1 provided", "g:o:1 <optional>true</optional>"))
	w.jar("g:b:1", needs("g:y:2"))
	w.aar("g:ui:1")
	w.embeds(w.config("g:a:1", "g:b:1"), "g:a:1@aar", "g:b:1@jar")
	w.lists("g:r:1 runtime", "g:ui:1@aar compile", "g:x:1 compile", "g:y:2 compile")
}

func TestAndroidXAndKotlinStayOutsideUnlessNamed(t *testing.T) {
	w := newWorld(t)
	w.aar("g:a:1", needs("g:b:1 runtime", "androidx.core:core:1", "com.ads:ads:1"))
	w.jar("g:b:1", needs("org.jetbrains.kotlin:stdlib:2"))
	w.aar("androidx.core:core:1", needs("androidx.annotation:annotation:1"))
	cfg := w.config("g:a:1 +")
	cfg.Maven.Exclude = []string{"com.*:ad?"}
	w.embeds(cfg, "g:a:1@aar", "g:b:1@jar")
	w.lists("androidx.core:core:1@aar compile", "com.ads:ads:1 compile", "org.jetbrains.kotlin:stdlib:2 runtime")

	cfg.Inputs = append(cfg.Inputs, config.Input{Maven: "androidx.core:core:1", Transitive: true})
	w.embeds(cfg, "g:a:1@aar", "androidx.core:core:1@aar", "g:b:1@jar")
	w.lists("androidx.annotation:annotation:1 compile", "com.ads:ads:1 compile", "org.jetbrains.kotlin:stdlib:2 runtime")
	if len(cfg.Inputs) != 2 || cfg.Inputs[0].Path != "" {
		t.Errorf("the caller's inputs were changed: %v", cfg.Inputs)
	}
}

func TestTheHighestVersionWinsAndTheLoserBringsNothing(t *testing.T) {
	w := newWorld(t)
	w.jar("g:a:1", needs("g:c:1.9", "g:b:1", "g:d:1"))
	w.jar("g:b:1", needs("g:c:1.10"))
	w.pom("g:c:1.9", needs("g:missing:1", "g:d:2"))
	w.jar("g:c:1.10")
	w.jar("g:d:1")
	rep := w.embeds(w.config("g:a:1 +"), "g:a:1@jar", "g:b:1@jar", "g:c:1.10@jar", "g:d:1@jar")
	w.equal("conflicts", []string{fmt.Sprint(rep.Maven.Versions)}, "[{g:c 1.10 [{1.9 g:a:1}]}]")

	rep = w.embeds(w.config("g:c:1.9", "g:b:1"), "g:c:1.10@jar", "g:b:1@jar")
	w.reported(rep, diag.MavenOtherVersion, "g:b:1 asks for 1.10", `maven = "g:c:1.10"`)
}

func TestVersionsThatEvictEachOtherSettle(t *testing.T) {
	w := newWorld(t)
	w.jar("g:a:1", needs("g:b:2"))
	w.jar("g:a:2")
	w.jar("g:b:1", needs("g:a:2"))
	w.jar("g:b:2")
	w.embeds(w.config("g:a:1", "g:b:1"), "g:a:2@jar", "g:b:2@jar")
}

func TestRanges(t *testing.T) {
	w := newWorld(t)
	for _, v := range []string{"1.0", "1.5", "1.10", "1.11-SNAPSHOT", "2.0-rc1", "2.0"} {
		w.jar("g:c:" + v)
	}
	for want, inputs := range map[string][]string{
		"1.10": {"g:c:[1.0,2.0)"}, "2.0": {"g:c:latest.release", "g:c:1.+"},
		"1.5": {"g:c:[1.0,)", "g:c:(,1.6]"}, "1.0": {"g:c:[1.0,2.0]", "g:c:1.0"},
	} {
		w.embeds(w.config(inputs...), "g:c:"+want+"@jar")
	}
	w.fail(w.config("g:c:[3,)"), diag.MavenNotFound, "g:c:[3,)")
}

func TestAnExclusionHoldsOnlyIfEveryPathHasIt(t *testing.T) {
	w := newWorld(t)
	w.jar("g:a:1", needs("g:c:1 -g:d", "androidx.x:x:1 -h:*"))
	w.jar("g:b:1", needs("g:via:1"))
	w.jar("g:via:1", needs("g:c:1"))
	w.jar("g:c:1", needs("g:d:1", "g:a:1"))
	w.jar("g:d:1")
	w.embeds(w.config("g:a:1 +"), "g:a:1@jar", "g:c:1@jar")
	w.lists("androidx.x:x:1 compile -h:*")
	w.embeds(w.config("g:a:1 +", "g:b:1 +"), "g:a:1@jar", "g:b:1@jar", "g:via:1@jar", "g:c:1@jar", "g:d:1@jar")
}

func TestALibraryOutranksItsDependencies(t *testing.T) {
	w := newWorld(t)
	w.jar("g:a:1", needs("g:base:1", "g:theme:1"))
	w.aar("g:base:1")
	w.aar("g:theme:1", needs("g:base:1"))
	w.merge(w.config("g:a:1 +"))
	w.equal("the asset", []string{fixture.Read(t, filepath.Join(w.dir, "sdk.aar"))["assets/owner"]}, "theme")
}

func TestParentsPropertiesBOMsAndClassifiers(t *testing.T) {
	w := newWorld(t)
	w.pom("g:bom:1", manages("g:x:5", "g:y:5 runtime", "g:t:1 test"))
	w.pom("g:parent:1", "<properties><x>1</x><bom>1</bom></properties>", needs("g:inherited:${project.version}"),
		manages("g:x:${x}", "g:bom:${bom} import <type>pom</type>"))
	w.put("g:a:7@pom", "\ufeff<project><name>S&oslash;ren</name><parent>"+element("g:parent:1")+"</parent><artifactId>a</artifactId><version>7</version>"+
		"<packaging>bundle</packaging><properties><x>2</x></properties>"+needs("${project.groupId}:x", "g:y", "g:t")+"</project>")
	w.put("g:a:7:arm@jar", string(fixture.Zip(fixture.Files{"a/Arm.class": ""})))
	w.embeds(w.config("g:a:7:arm"), "g:a:7:arm@jar")
	w.lists("g:inherited:7 compile", "g:x:2 compile", "g:y:5 runtime")
}

func TestRelocationsAndAggregators(t *testing.T) {
	w := newWorld(t)
	w.pom("old:a:1", "<distributionManagement><relocation><groupId>g</groupId></relocation></distributionManagement>")
	w.jar("g:a:1", needs("g:x:1"))
	w.embeds(w.config("old:a:1"), "g:a:1@jar")
	w.lists("g:x:1 compile")

	w.jar("g:x:1")
	w.pom("g:all:1", "<packaging>pom</packaging>", needs("old:a:1"))
	w.embeds(w.config("g:all:1 +"), "g:a:1@jar", "g:x:1@jar")
	w.fail(w.config("g:all:1"), diag.BadInput, "transitive = true")

	w.pom("g:a:1", "<distributionManagement><relocation><groupId>old</groupId></relocation></distributionManagement>")
	w.fail(w.config("old:a:1"), diag.BadInput, "in a circle")
}

const gradleMark = "<!-- do_not_remove: published-with-gradle-metadata -->"

func variants(list ...string) string { return `{"variants": [` + strings.Join(list, ",") + `]}` }

func variant(usage, platform, rest string) string {
	return fmt.Sprintf(`{"attributes": {"org.gradle.usage": %q, "org.jetbrains.kotlin.platform.type": %q}, %s}`, usage, platform, rest)
}

func at(module string) string {
	return `"available-at": {"group": "g", "module": "` + module + `", "version": "1"}`
}

func TestMultiplatformRootsLeadToTheAndroidVariant(t *testing.T) {
	w := newWorld(t)
	w.pom("g:kmp:1", gradleMark)
	w.put("g:kmp:1@module", variants(variant("kotlin-api", "native", at("kmp-ios")),
		variant("java-runtime", "jvm", at("kmp-jvm")), variant("java-runtime", "androidJvm", at("kmp-android"))))
	w.aar("g:kmp-android:1", gradleMark, manages("g:impl:3"), needs("g:impl"))
	const api = `{"group": "g", "module": "api", "version": {"requires": "2"}}`
	w.put("g:kmp-android:1@module", variants(
		variant("java-api", "androidJvm", `"dependencies": [`+api+`]`),
		variant("java-runtime", "androidJvm", `"files": [{"name": "kmp-release.aar", "url": "kmp-android-1.aar"}], "dependencies": [`+api+
			`, {"group": "g", "module": "impl"}, {"group": "g", "module": "bom", "attributes": {"org.gradle.category": "platform"}}]`)))
	w.embeds(w.config("g:kmp:1"), "g:kmp-android:1@aar")
	w.lists("g:api:2 compile", "g:impl:3 runtime")

	// The root is only another name for its embedded target.
	w.jar("g:user:1", needs("g:kmp:1"))
	w.embeds(w.config("g:user:1", "g:kmp-android:1"), "g:user:1@jar", "g:kmp-android:1@aar")
	w.lists("g:api:2 compile", "g:impl:3 runtime")

	w.put("g:kmp:1@module", variants(variant("kotlin-api", "native", at("kmp-ios"))))
	w.fail(w.config("g:kmp:1"), diag.BadInput, "no variant for Android or the JVM")
}

func TestAMultiplatformRootWithoutItsModuleFileIsNeverEmbedded(t *testing.T) {
	w := newWorld(t)
	w.pom("g:kmp:1", gradleMark, needs("g:kmp-jvm:1"))
	w.put("g:kmp:1@jar", string(fixture.Zip(fixture.Files{"META-INF/kotlin-project-structure-metadata.json": "{}"})))
	w.jar("g:kmp-jvm:1")
	w.embeds(w.config("g:kmp:1"), "g:kmp-jvm:1@jar")
	w.pom("g:kmp:1", gradleMark)
	w.fail(w.config("g:kmp:1"), diag.BadInput, `maven = "g:kmp-jvm:1"`)
}

func TestAFileInputNamesItsPOM(t *testing.T) {
	w := newWorld(t)
	fixture.Write(t, w.dir, "lib/own.jar", fixture.Files{"own/C.class": ""})
	fixture.WriteFile(t, w.dir, "pom.xml", project("g:tree:1", manages("g:b:1")))
	fixture.WriteFile(t, w.dir, "lib/pom.xml", "<project><parent>"+element("g:tree:1")+"</parent><artifactId>own</artifactId>"+needs("g:b")+"</project>")
	w.jar("g:b:1", needs("g:own:2"))
	cfg := w.config()
	cfg.Inputs = []config.Input{{Path: "lib/own.jar", POM: "lib/pom.xml"}}
	w.embeds(cfg)
	w.lists("g:b:1 compile -g:own")

	cfg.Inputs[0].Transitive = true
	w.reported(w.embeds(cfg, "g:b:1@jar"), diag.MavenOtherVersion, "the file input is g:own:1, but g:b:1 asks for 2")
	w.lists()

	cfg.Inputs[0].POM = "absent.xml"
	w.fail(cfg, diag.BadInput, "absent.xml")
}

func TestInputsOfOtherFlavorsAreNotResolved(t *testing.T) {
	w := newWorld(t)
	w.jar("g:a:1")
	cfg := w.config("g:a:1", "g:missing:1")
	cfg.Inputs[0].Flavor, cfg.Inputs[1].Flavor, cfg.Flavor = "free", "paid", "free"
	cfg.Publish.Coordinate = "com.acme:sdk-{flavor}:1.0"
	w.equal("published", []string{w.embeds(cfg, "g:a:1@jar").Maven.Published.Coordinate}, "com.acme:sdk-free:1.0")
}

func TestFaultyMetadata(t *testing.T) {
	w := newWorld(t)
	for _, c := range []struct {
		body  string
		code  diag.Code
		texts []string
	}{
		{needs("g:gone:1"), diag.MavenNotFound, []string{"g:gone:1", "needed by g:a:1", "looked in", `exclude = ["g:gone"]`}},
		{"<parent>" + element("g:gone:1") + "</parent>", diag.MavenNotFound, []string{"the parent POM g:gone:1"}},
		{"<parent>" + element("g:a:1") + "</parent>", diag.BadInput, []string{"cycle"}},
		{manages("g:gone:1 import") + needs("g:b"), diag.MavenNotFound, []string{"the BOM g:gone:1"}},
		{needs("g:b"), diag.BadInput, []string{"no POM gives it a version"}},
		{needs("g:b:${nope}"), diag.BadInput, []string{"a property that no POM defines"}},
		{needs("androidx.b:b:${nope}"), diag.BadInput, []string{"cannot be listed in the POM"}},
		{needs("g:b:../../1"), diag.BadInput, []string{"not a valid name"}},
		{needs("g:b:1 <type>so</type>"), diag.BadInput, []string{"only AARs and JARs"}},
		{"<open>", diag.BadInput, []string{"a-1.pom"}},
	} {
		w.jar("g:a:1", c.body)
		w.fail(w.config("g:a:1 +"), c.code, c.texts...)
	}
}

func TestALibraryWithoutAPOMWarns(t *testing.T) {
	w := newWorld(t)
	w.put("g:a:1@aar", string(fixture.Zip(fixture.Files{"AndroidManifest.xml": fixture.Manifest("a", "")})))
	w.reported(w.embeds(w.config("g:a:1"), "g:a:1@aar"), diag.MavenNoPOM)
}

func TestTheCachesOfMavenAndGradle(t *testing.T) {
	w := newWorld(t)
	w.jar("g:a:1", needs("g.h:b:1"))
	fixture.WriteFile(t, w.dir, "home/.m2/settings.xml", "<settings><localRepository>${user.home}/cache</localRepository></settings>")
	if err := os.Rename(filepath.Join(w.dir, "repo"), filepath.Join(w.dir, "home", "cache")); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{
		"b-1.pom":    project("g.h:b:1", gradleMark),
		"b-1.module": variants(variant("java-runtime", "jvm", `"files": [{"name": "build.jar", "url": "b-1.jar"}]`)),
		"build.jar":  string(fixture.Zip(fixture.Files{"b/C.class": ""})),
	} {
		fixture.WriteFile(t, w.dir, fmt.Sprintf("gradle/caches/modules-2/files-2.1/g.h/b/1/%x/%s", sha1.Sum([]byte(content)), name), content)
	}
	rep := w.embeds(w.config("g:a:1 +"), "g:a:1@jar", "g.h:b:1@jar")
	w.equal("the input's name", []string{rep.Inputs[1].Name}, "b-1.jar")
}
