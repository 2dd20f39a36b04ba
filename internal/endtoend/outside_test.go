package endtoend_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// addOutside puts an archive on the classpath.
func (p *project) addOutside(name string, content files) *project {
	fixture.Write(p.t, p.Dir, name, content)
	p.Check.Classpath = append(p.Check.Classpath, name)
	return p
}

// addToRepository publishes group:artifact:1 as a JAR in the project's Maven folder, or only its POM if content is nil.
func (p *project) addToRepository(module string, content files, dependencies ...string) *project {
	const names = "<groupId>%s</groupId><artifactId>%s</artifactId><version>1</version>"
	group, artifact, _ := strings.Cut(module, ":")
	pom := fmt.Sprintf("<project>"+names+"<dependencies>", group, artifact)
	for _, d := range dependencies {
		dependencyGroup, dependency, _ := strings.Cut(d, ":")
		pom += fmt.Sprintf("<dependency>"+names+"</dependency>", dependencyGroup, dependency)
	}
	stem := fmt.Sprintf("repo/%s/%s/1/%[2]s-1", strings.ReplaceAll(group, ".", "/"), artifact)
	fixture.WriteFile(p.t, p.Dir, stem+".pom", pom+"</dependencies></project>")
	if content != nil {
		fixture.Write(p.t, p.Dir, stem+".jar", content)
	}
	p.Maven.Repositories = []string{"repo"}
	return p
}

// newJarProject is a project whose output is a JAR, on a machine with no Android SDK.
func newJarProject(t *testing.T) *project {
	t.Setenv("ANDROID_HOME", t.TempDir())
	p := newProject(t)
	p.Output.Path = "out.jar"
	return p
}

func (p *project) addModule(module string) *project {
	p.Inputs = append(p.Inputs, config.Input{Maven: module + ":1", Transitive: true})
	return p
}

func TestLinkCheckResolvesInTheDependenciesThatStayOutside(t *testing.T) {
	for method, passes := range map[string]bool{"run": true, "absent": false} {
		p := newJarProject(t).addOutside("platform.jar", files{"android/A.class": ""})
		p.addToRepository("org.jetbrains.kotlin:runtime", files{"kotlin/K.class": "static method run ()V"})
		p.addToRepository("g:lib", files{"a/A.class": "invokestatic kotlin/K " + method + " ()V"}, "org.jetbrains.kotlin:runtime")
		_, err := aarmerge.Merge(t.Context(), p.addModule("g:lib").Config)
		if passes != (err == nil) {
			t.Errorf("a call to %s gave %v", method, err)
		}
	}
}

func TestClasspathTakesACoordinateWithItsDependencies(t *testing.T) {
	p := newJarProject(t).add("a.jar", files{"a/A.class": "new b/B|new c/C"})
	p.addToRepository("g:b", files{"b/B.class": ""}, "g:c", "g:no-file")
	p.addToRepository("g:c", files{"c/C.class": ""}).addToRepository("g:no-file", nil)
	p.Check.Classpath = []string{"g:b:1"}
	_, rep := p.merge()
	equal(t, only(t, rep, diag.OutsideUnavailable).Subjects, []string{"g:no-file:1"})

	p.Check.Classpath = []string{"g:absent:1"}
	p.fail(diag.MavenNotFound)
}

func TestAnInstalledPlatformJoinsTheClasspathButIsNotHeldToForJava(t *testing.T) {
	p := newJarProject(t).add("a.jar", files{"a/A.class": "new android/app/Activity|new java/awt/Point"})
	p.addOutside("b.jar", files{"b/B.class": ""})
	sdk := filepath.Join(p.Dir, "sdk")
	fixture.Write(t, sdk, "platforms/android-35/android.jar", files{"android/app/Activity.class": "", "java/lang/Object.class": ""})
	t.Setenv("ANDROID_HOME", sdk)
	p.merge()
}

func TestMalformedClassOnTheClasspathIsAnError(t *testing.T) {
	p := newJarProject(t).add("a.jar", files{"a/A.class": "invokestatic b/B f ()V"})
	p.addOutside("b.jar", files{"b/B.class": "\xca\xfe\xba\xbe"})
	contains(t, p.fail(diag.BadInput).String(), "b.jar!/b/B.class")
}

func TestKotlinAndAndroidXAreOnlyNotedWhileTheClasspathHasNoneOfThem(t *testing.T) {
	p := newJarProject(t).add("a.jar", files{"a/A.class": "new kotlin/Pair|new androidx/core/Thing"})
	_, rep := p.addOutside("platform.jar", files{"android/A.class": ""}).merge()
	equal(t, only(t, rep, diag.OutsideUnknown).Subjects, []string{"androidx.core.Thing", "kotlin.Pair"})

	p.addOutside("kotlin.jar", files{"kotlin/Unit.class": ""})
	equal(t, p.fail(diag.UnresolvedReference).Subjects, []string{"kotlin.Pair"})
}

func TestADependencyWhoseFileCannotBeHadIsNoError(t *testing.T) {
	p := newJarProject(t).addOutside("platform.jar", files{"android/A.class": ""})
	p.addToRepository("androidx.core:core", files{"androidx/core/C.class": ""}).addToRepository("androidx.work:work", nil)
	p.addToRepository("g:lib", files{"a/A.class": "new androidx/core/C|new androidx/work/W"}, "androidx.core:core", "androidx.work:work")
	_, rep := p.addModule("g:lib").merge()
	equal(t, only(t, rep, diag.OutsideUnknown).Subjects, []string{"androidx.work.W"})
}

func TestMissingClassThatDontWarnCoversIsANote(t *testing.T) {
	for rule, passes := range map[string]bool{
		"-dontwarn opt.**": true, "-dontwarn a.A": true, "-dontwarn": true, "-dontwarn !opt.Extra,opt.**": false, "-dontnote opt.**": false,
	} {
		p := newJarProject(t).add("a.jar", files{"a/A.class": "new opt/Extra", "META-INF/proguard/a.pro": rule})
		rep, err := aarmerge.Merge(t.Context(), p.addOutside("b.jar", files{"b/B.class": ""}).Config)
		if passes != (err == nil) {
			t.Errorf("%s gave %v", rule, err)
		} else if passes {
			equal(t, only(t, rep, diag.OptionalClass).Severity, diag.Note)
		}
	}
}

func TestBlanketDontWarnCoversOnlyItsOwnInput(t *testing.T) {
	p := newProject(t).add("a.aar", files{"classes.jar!/a/A.class": "new opt/Extra", "proguard.txt": "-dontwarn **"})
	p.add("b.jar", files{"b/B.class": "new opt/Other"}).addOutside("c.jar", files{"c/C.class": ""})
	equal(t, p.fail(diag.UnresolvedReference).Subjects, []string{"opt.Other"})
}

// withAnnotation returns a class with an annotation on itself or on its one method.
func withAnnotation(t *testing.T, name, annotation string, onMethod bool) string {
	c, err := classfile.Parse(fixture.Class("class " + name + "|method run ()V"))
	if err != nil {
		t.Fatal(err)
	}
	attributes := &c.Attributes
	if onMethod {
		attributes = &c.Methods[0].Attributes
	}
	c.SetAttribute(attributes, "RuntimeInvisibleAnnotations", classfile.AppendU2(nil, 1, c.Pool.InternUtf8("L"+annotation+";"), 0))
	data, err := c.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestKeepHonoursTheKeepAnnotation(t *testing.T) {
	p := newJarProject(t).add("a.jar", files{
		"sdk/Main.class":   "",
		"lib/Class.class":  withAnnotation(t, "lib/Class", "androidx/annotation/Keep", false),
		"lib/Method.class": withAnnotation(t, "lib/Method", "android/support/annotation/Keep", true),
		"lib/Other.class":  withAnnotation(t, "lib/Other", "lib/Keep", false),
	})
	p.Rewrite.Rules = []string{"keep sdk.**"}
	out, _ := p.merge()
	equal(t, out.Names(), []string{"lib/Class.class", "lib/Method.class", "sdk/Main.class"})
}

func TestKeepHonoursTheRulesOfLibrariesOutside(t *testing.T) {
	const rule = "-keep class * extends store.Plugin"
	inputs := files{"sdk/Main.class": "", "lib/Found.class": "extends store/Base", "lib/Unused.class": ""}
	store := files{"store/Plugin.class": "", "store/Base.class": "extends store/Plugin", "META-INF/proguard/store.pro": rule}
	for name, build := range map[string]func(*project){
		"JAR": func(p *project) { p.add("a.jar", inputs).addOutside("store.jar", store) },
		"AAR": func(p *project) {
			p.add("a.jar", inputs).addOutside("store.aar", files{
				"AndroidManifest.xml": fixture.Manifest("store", ""), "classes.jar": string(fixture.Zip(store)), "proguard.txt": rule,
			})
		},
		"Maven dependency": func(p *project) {
			p.addToRepository("androidx.store:store", store).addToRepository("g:a", inputs, "androidx.store:store").addModule("g:a")
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := newJarProject(t)
			build(p)
			p.Rewrite.Rules = []string{"keep sdk.**"}
			out, _ := p.merge()
			equal(t, out.Names(), []string{"lib/Found.class", "sdk/Main.class"})
		})
	}
}

func TestKeepHoldsWhatTheOutsideUsesAndCannotGetElsewhere(t *testing.T) {
	p := newJarProject(t).add("a.jar", files{
		"sdk/Main.class": "", "lib/Used.class": "", "lib/Unused.class": "", "lib/Twice.class": "", "moves/Used.class": "",
	})
	p.addOutside("addon.jar", files{"addon/A.class": "new lib/Used|new lib/Twice|new moves/Used", "lib/Twice.class": ""})
	p.Rewrite.Rules = []string{"keep sdk.**", "rule moves.** sdk.shaded.@0"}
	out, _ := p.merge()
	equal(t, out.Names(), []string{"lib/Used.class", "sdk/Main.class"})
}

func TestKeepHoldsAGeneratedSubclassAndNamesTheLibraryThatItDoesNotKnow(t *testing.T) {
	p := newJarProject(t).add("a.jar", files{
		"sdk/Main.class": "new lib/Db", "lib/Db.class": "extends room/Database", "lib/Db_Impl.class": "extends lib/Db",
		"lib/Old.class": "extends room/Database", "lib/Old_Impl.class": "extends lib/Old",
	})
	p.Rewrite.Rules = []string{"keep sdk.**"}
	out, rep := p.merge()
	equal(t, out.Names(), []string{"lib/Db.class", "lib/Db_Impl.class", "sdk/Main.class"})
	equal(t, only(t, rep, diag.OutsideUnknown).Subjects, []string{"room"})
}
