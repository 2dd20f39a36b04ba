package endtoend_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// publishJar puts the module g:artifact:1 in the project's Maven folder. Its dependencies are artifacts of the same group and version.
func (p *project) publishJar(artifact string, content files, dependencies ...string) {
	const name = "<groupId>g</groupId><artifactId>%s</artifactId><version>1</version>"
	pom := "<project>" + fmt.Sprintf(name, artifact) + "<dependencies>"
	for _, d := range dependencies {
		pom += "<dependency>" + fmt.Sprintf(name, d) + "</dependency>"
	}
	stem := "repo/g/" + artifact + "/1/" + artifact + "-1"
	fixture.WriteFile(p.t, p.Dir, stem+".pom", pom+"</dependencies></project>")
	fixture.Write(p.t, p.Dir, stem+".jar", content)
	p.Maven.Repositories = []string{"repo"}
}

func TestADependencyThatSharesTypesWithTheOutsideStaysOutsideAndReachesThePOM(t *testing.T) {
	p := shadedProject(t, files{})
	p.publishJar("images", files{
		"images/Loader.class": "invokestatic ui/Effects launch (Ltasks/Scope;)V | invokestatic tasks/Scope with (Lclock/Clock;)V | new io/Buffer",
	}, "ui", "tasks", "tasks-main", "clock", "io")
	p.publishJar("ui", files{"ui/Effects.class": "static method launch (Ltasks/Scope;)V"}, "tasks")
	p.publishJar("tasks", files{"tasks/Scope.class": "static method with (Lclock/Clock;)V"}, "atomic", "io")
	p.publishJar("tasks-main", files{"tasks/main/Dispatcher.class": ""}, "tasks")
	p.publishJar("clock", files{"clock/Clock.class": ""})
	p.publishJar("atomic", files{"atomic/Ref.class": ""})
	p.publishJar("io", files{"io/Buffer.class": ""})
	p.Inputs = append(p.Inputs, config.Input{Maven: "g:images:1", Transitive: true})
	p.Maven.Exclude = []string{"g:ui"}
	p.Publish = config.Publish{Coordinate: "acme:sdk:1", Repository: "out"}
	out, rep := p.merge()

	equal(t, codeNames(out), []string{"sdk/x/images/Loader.class", "sdk/x/io/Buffer.class"})
	contains(t, described(t, out, "sdk/x/images/Loader"), "ref ui/Effects launch (Ltasks/Scope;)V")
	equal(t, rep.Maven.Embedded, []string{"g:images:1@jar", "g:io:1@jar"})
	contains(t, whyItStayed(t, rep, "g:tasks:1@jar"), "ui.Effects.launch")
	contains(t, whyItStayed(t, rep, "g:tasks-main:1@jar"), "extends tasks-1.jar")
	contains(t, whyItStayed(t, rep, "g:clock:1@jar"), "tasks.Scope.with")
	contains(t, whyItStayed(t, rep, "g:atomic:1@jar"), "only a dependency that stays outside")

	pom, err := os.ReadFile(p.Path("out/acme/sdk/1/sdk-1.pom"))
	if err != nil {
		t.Fatal(err)
	}
	contains(t, string(pom), ">ui<", ">tasks<", ">tasks-main<", ">clock<")
	// The app gets the original of the shaded library through the dependency that needs it.
	if strings.Contains(string(pom), ">io<") {
		t.Errorf("the POM names the shaded library:\n%s", pom)
	}
}

func TestAFileThatSharesTypesWithTheOutsideKeepsItsNamesWithAWarning(t *testing.T) {
	p := shadedProject(t, files{"classes.jar!/sdk/Api.class": "invokestatic ui/Effects launch (Ltasks/Scope;)V"})
	p.add("tasks.jar", files{"tasks/Scope.class": "new atomic/Ref", "tasks/flow/Flow.class": "", "Probes.bin": "1"})
	p.add("atomic.jar", files{"atomic/Ref.class": ""}).add("io.jar", files{"io/Buffer.class": ""})
	p.Strict = false
	out, rep := p.merge()
	equal(t, codeNames(out), []string{
		"Probes.bin", "atomic/Ref.class", "sdk/Api.class", "sdk/x/io/Buffer.class", "tasks/Scope.class", "tasks/flow/Flow.class",
	})
	contains(t, whyItStayed(t, rep, "atomic.Ref"), "used by tasks.jar")
	contains(t, fmt.Sprint(rep.Diagnostics), "warning[may-clash]: an app cannot have the output beside its own tasks.jar")

	// The fix is to take it out.
	p.Inputs, p.Strict = append(p.Inputs[:1], p.Inputs[2:]...), true
	p.merge()
}

func TestAnOptionalAddOnIsLookedForBeneathTheShadePackage(t *testing.T) {
	p := shadedProject(t, files{}).add("log.aar", files{
		"classes.jar!/log/Factory.class": "ldc log.impl.Binder" + probeClass + "invokestatic log/impl/Binder get ()Llog/Factory;",
		"proguard.txt":                   "-dontwarn log.impl.**\n",
	})
	out, rep := p.merge()
	contains(t, described(t, out, "sdk/x/log/Factory"), "string sdk.x.log.impl.Binder\n", "ref sdk/x/log/impl/Binder get ()Lsdk/x/log/Factory;")
	contains(t, out["proguard.txt"], "sdk.x.log.impl.**")
	equal(t, only(t, rep, diag.ShadeAddOn).Details, []string{"log.impl"})

	// An add-on that the app is known to have must go on working.
	fixture.Write(t, p.Dir, "binder.jar", files{"log/impl/Binder.class": "static method get ()Llog/Factory;"})
	p.Check.Classpath, p.Strict = []string{"binder.jar"}, false
	_, rep = p.merge()
	contains(t, whyItStayed(t, rep, "log.Factory"), "log.impl.Binder.get")
}

func TestAClassThatNeedsPackageAccessToTheOutsideStays(t *testing.T) {
	p := shadedProject(t, files{}).add("ktx.jar", files{"base/Extras.class": "invokestatic base/Core secret ()V", "base/Free.class": ""})
	fixture.Write(t, p.Dir, "base.jar", files{"base/Core.class": "private static method secret ()V", "java/lang/Object.class": ""})
	p.Check.Classpath, p.Strict = []string{"base.jar"}, false
	out, rep := p.merge()
	equal(t, codeNames(out), []string{"base/Extras.class", "sdk/x/base/Free.class"})
	contains(t, whyItStayed(t, rep, "base.Extras"), "base.Core, which lies outside")
}

// annotated returns a class with one annotation.
func annotated(t *testing.T, name, annotation string) string {
	t.Helper()
	c, err := classfile.Parse(fixture.Class("class " + name))
	if err != nil {
		t.Fatal(err)
	}
	list := []classfile.Annotation{{Type: c.Pool.InternUtf8("L" + annotation + ";")}}
	c.SetAttribute(&c.Attributes, "RuntimeInvisibleAnnotations", classfile.AnnotationBytes(list))
	data, err := c.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestTheKotlinRuntimeMovesOnlyIfTheSDKIsNotKotlin(t *testing.T) {
	runtime := files{"kotlin/Metadata.class": "", "kotlin/Unit.class": ""}
	out, _ := shadedProject(t, files{"classes.jar!/sdk/Api.class": ""}).add("stdlib.jar", runtime).merge()
	equal(t, codeNames(out), []string{"sdk/Api.class", "sdk/x/kotlin/Metadata.class", "sdk/x/kotlin/Unit.class"})

	p := shadedProject(t, files{"classes.jar!/sdk/Api.class": annotated(t, "sdk/Api", "kotlin/Metadata")}).add("stdlib.jar", runtime)
	p.Strict = false
	out, rep := p.merge()
	equal(t, codeNames(out), []string{"kotlin/Metadata.class", "kotlin/Unit.class", "sdk/Api.class"})
	contains(t, whyItStayed(t, rep, "kotlin.Unit"), "sdk.Api is written in Kotlin")
	only(t, rep, diag.MayClash)
}

func TestAClassThatTheAppsBuildFindsByPackageGetsANewNameThere(t *testing.T) {
	const marker, annotation = "hilt_aggregated_deps/_lib_Module", "dagger/hilt/AggregatedDeps"
	library := files{marker + ".class": annotated(t, marker, annotation), "lib/Module.class": ""}
	out, _ := shadedProject(t, files{}).add("lib.jar", library).merge()
	equal(t, codeNames(out), []string{marker + "_sdk_x.class", "sdk/x/lib/Module.class"})

	// Hilt cannot move if the SDK's own classes are there for the app's Hilt.
	p := shadedProject(t, files{"classes.jar!/" + marker + ".class": library[marker+".class"]}).add("hilt.jar", files{annotation + ".class": ""})
	p.Strict = false
	_, rep := p.merge()
	contains(t, whyItStayed(t, rep, "dagger.hilt.AggregatedDeps"), "Hilt in the app's build")
}
