package maven_test

import (
	"crypto/sha1"
	"fmt"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// asks is a dependency or constraint of a .module file, on a module of the group g.
func asks(module, version string) string {
	return fmt.Sprintf(`{"group": "g", "module": %q, "version": {%s}}`, module, version)
}

func usesPlatform(module string) string {
	return `{"group": "g", "module": "` + module + `", "version": {"requires": "1"}, "attributes": {"org.gradle.category": "platform"}}`
}

// gradleJar publishes g:NAME:1 with a .module file.
func (w world) gradleJar(name, dependencies, constraints string) {
	w.jar("g:"+name+":1", gradleMark)
	w.put("g:"+name+":1@module", variants(variant("java-runtime", "jvm", fmt.Sprintf(
		`"files": [{"name": "%[1]s-1.jar", "url": "%[1]s-1.jar"}], "dependencies": [%s], "dependencyConstraints": [%s]`,
		name, dependencies, constraints))))
}

// versionsWorld has g:dep at 1, 2 and 3, and g:mid:1, which needs g:dep:2.
func versionsWorld(t *testing.T) world {
	w := newWorld(t)
	for _, v := range []string{"1", "2", "3"} {
		w.jar("g:dep:" + v)
	}
	w.jar("g:mid:1", needs("g:dep:2"))
	return w
}

// ownLibrary is a config with one file input, whose POM has the given body.
func (w world) ownLibrary(body ...string) config.Config {
	fixture.Write(w, w.dir, "own.jar", fixture.Files{"own/C.class": ""})
	fixture.WriteFile(w, w.dir, "own.pom", project("g:own:1", body...))
	cfg := w.config()
	cfg.Inputs = []config.Input{{Path: "own.jar", POM: "own.pom", Transitive: true}}
	return cfg
}

func TestAnInputsDependencyManagementRaisesIndirectDependencies(t *testing.T) {
	w := versionsWorld(t)
	w.embeds(w.ownLibrary(manages("g:dep:3", "g:unused:1"), needs("g:mid:1")), "g:mid:1@jar", "g:dep:3@jar")
	w.embeds(w.ownLibrary(manages("g:dep:1"), needs("g:mid:1")), "g:mid:1@jar", "g:dep:2@jar")

	w.pom("g:bom:1", "<packaging>pom</packaging>", manages("g:dep:3"))
	w.embeds(w.ownLibrary(manages("g:dep:1", "g:bom:1 import"), needs("g:mid:1")), "g:mid:1@jar", "g:dep:3@jar")
}

func TestAPublishedPOMsDependencyManagementIsNoConstraint(t *testing.T) {
	w := versionsWorld(t)
	w.jar("g:a:1", manages("g:dep:3"), needs("g:mid:1"))
	w.embeds(w.config("g:a:1 +"), "g:a:1@jar", "g:mid:1@jar", "g:dep:2@jar")
}

func TestTheModuleFileBesideAnInputsPOMGivesItsStrictVersions(t *testing.T) {
	w := versionsWorld(t)
	cfg := w.ownLibrary(manages("g:dep:1"), needs("g:mid:1"))
	beside := func(mid string) {
		fixture.WriteFile(t, w.dir, "own.module", variants(variant("java-runtime", "jvm",
			`"dependencies": [`+asks("mid", `"requires": "`+mid+`"`)+`], "dependencyConstraints": [`+asks("dep", `"strictly": "1"`)+`]`)))
	}
	beside("1")
	w.embeds(cfg, "g:mid:1@jar", "g:dep:1@jar")
	beside("0.9") // left from an earlier build
	w.embeds(cfg, "g:mid:1@jar", "g:dep:2@jar")
}

func TestConstraintsAndPlatformsOfModuleFilesApply(t *testing.T) {
	w := versionsWorld(t)
	mid := asks("mid", `"requires": "1"`)
	w.pom("g:bom:1", "<packaging>pom</packaging>", manages("g:dep:3", "g:unused:1"))
	for _, c := range []struct{ dependencies, constraints, want string }{
		{mid, asks("dep", `"requires": "3"`) + "," + asks("unused", `"requires": "1"`), "3"},
		{mid + "," + usesPlatform("bom"), "", "3"},
		{mid, asks("dep", `"strictly": "1"`), "1"},
		{mid, asks("dep", `"prefers": "3"`), "2"},
		{mid, asks("dep", `"strictly": "[1,3]", "prefers": "1"`), "1"},
		{mid, asks("dep", `"strictly": "[1,3]", "rejects": ["3"]`), "2"},
	} {
		w.gradleJar("a", c.dependencies, c.constraints)
		w.embeds(w.config("g:a:1 +"), "g:a:1@jar", "g:mid:1@jar", "g:dep:"+c.want+"@jar")
		w.lists()
	}
}

func TestAStrictVersionThatASiblingExceedsIsRefused(t *testing.T) {
	w := versionsWorld(t)
	w.gradleJar("a", asks("dep", `"strictly": "1"`), "")
	cfg := w.config("g:a:1 +", "g:mid:1 +")
	w.fail(cfg, diag.MavenVersionClash, "g:a:1 asks strictly for 1", "g:mid:1 asks for 2", `constraints = ["g:dep:2!!"]`)

	cfg.Maven.Constraints = []string{"g:dep:2!!"}
	w.embeds(cfg, "g:a:1@jar", "g:mid:1@jar", "g:dep:2@jar")
}

func TestTheConfigsConstraintsAndPlatformsApply(t *testing.T) {
	w := versionsWorld(t)
	for constraint, want := range map[string]string{"g:dep:3": "3", "g:dep:1": "2", "g:dep:1!!": "1"} {
		cfg := w.config("g:mid:1 +")
		cfg.Maven.Constraints = []string{constraint}
		w.embeds(cfg, "g:mid:1@jar", "g:dep:"+want+"@jar")
	}
	cfg := w.config("g:mid:1 +")
	cfg.Maven.Platforms = []string{"g:bom:1"}
	w.fail(cfg, diag.MavenNotFound, "the platform g:bom:1")
	w.pom("g:bom:1", "<packaging>pom</packaging>", manages("g:dep:3"))
	w.embeds(cfg, "g:mid:1@jar", "g:dep:3@jar")
}

func TestOnlyEmbeddedModulesHaveTheirVersionsSummarised(t *testing.T) {
	w := newWorld(t)
	w.jar("g:a:1", needs("androidx.x:x:1", "g:b:1"))
	w.jar("g:b:1", needs("androidx.x:x:2"))
	if rep := w.merge(w.config("g:a:1 +")); len(rep.Maven.Versions) > 0 {
		t.Errorf("the summary has %v", rep.Maven.Versions)
	}
	w.lists("androidx.x:x:2 compile")
}

func TestProductFlavorsAreRefusedUntilOneIsNamed(t *testing.T) {
	w := newWorld(t)
	w.pom("g:sdk:1", gradleMark, "<packaging>pom</packaging>")
	w.jar("g:dep:1")
	var flavors []string
	for flavor, dependencies := range map[string]string{"dev": "", "prod": asks("dep", `"requires": "1"`)} {
		w.put("g:sdk:1:"+flavor+"Release@aar", string(fixture.Zip(fixture.Files{"AndroidManifest.xml": fixture.Manifest("sdk", "")})))
		flavors = append(flavors, fmt.Sprintf(`{"name": "%[1]sRelease", "dependencies": [%s], "files": [{"url": "sdk-1-%[1]sRelease.aar"}],
			"attributes": {"org.gradle.usage": "java-runtime", "com.android.build.api.attributes.ProductFlavor:env": %[1]q}}`, flavor, dependencies))
	}
	w.put("g:sdk:1@module", variants(flavors...))
	w.fail(w.config("g:sdk:1"), diag.MavenAmbiguousVariant, "devRelease", "prodRelease", `Release@aar"`)
	w.embeds(w.config("g:sdk:1:devRelease@aar +"), "g:sdk:1:devRelease@aar")
	w.embeds(w.config("g:sdk:1:prodRelease@aar +"), "g:sdk:1:prodRelease@aar", "g:dep:1@jar")

	w.jar("g:user:1", needs("g:sdk:1"))
	w.embeds(w.config("g:user:1 +", "g:sdk:1:devRelease@aar"), "g:user:1@jar", "g:sdk:1:devRelease@aar")

	cfg := w.config("g:sdk:1")
	cfg.Flavor = "prod"
	cfg.Inputs[0].Flavor = "prod"
	w.embeds(cfg, "g:sdk:1:prodRelease@aar")
}

func TestTheJVMVariantIsUsedWhereGradleCachedNoOther(t *testing.T) {
	w := newWorld(t)
	for name, content := range map[string]string{
		"kmp-1.pom":     project("g:kmp:1", gradleMark),
		"kmp-1.module":  variants(variant("java-runtime", "jvm", at("kmp-jvm")), variant("java-runtime", "androidJvm", at("kmp-android"))),
		"kmp-jvm-1.pom": project("g:kmp-jvm:1"),
		"kmp-jvm-1.jar": string(fixture.Zip(fixture.Files{"kmp/C.class": ""})),
	} {
		artifact, _, _ := strings.Cut(name, "-1.")
		fixture.WriteFile(t, w.dir, fmt.Sprintf("gradle/caches/modules-2/files-2.1/g/%s/1/%x/%s", artifact, sha1.Sum([]byte(content)), name), content)
	}
	w.reported(w.embeds(w.config("g:kmp:1"), "g:kmp-jvm:1@jar"), diag.MavenJVMVariant, "g:kmp:1")
}

func TestAJVMTargetReplacesTheOlderLibraryOfItsRootsName(t *testing.T) {
	w := newWorld(t)
	w.jar("g:old:1", needs("g:io:1"))
	w.jar("g:new:1", needs("g:io-jvm:3"))
	w.jar("g:io:1")
	w.jar("g:io-jvm:3", gradleMark)
	w.embeds(w.config("g:old:1 +", "g:new:1 +"), "g:old:1@jar", "g:new:1@jar", "g:io-jvm:3@jar")
}
