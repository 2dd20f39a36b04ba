package endtoend_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// rulesOf returns the output's consumer rules.
func rulesOf(out files) []string {
	return slices.DeleteFunc(strings.Split(out["proguard.txt"], "\n"), func(line string) bool {
		return !strings.HasPrefix(line, "-")
	})
}

func TestWhatMayBeMissingGetsItsDontWarn(t *testing.T) {
	p := newProject(t).add("geo.aar", files{
		"classes.jar!/geo/Map.class": "class geo/Map | new geo/video/Player | new opt/Codec | new opt/Quiet | " +
			"new other/Needed | ldc opt.OnlyNamed",
		"classes.jar!/geo/video/Player.class": "class geo/video/Player",
		"classes.jar!/geo/video/Unused.class": "class geo/video/Unused",
		"proguard.txt":                        "-dontwarn opt.Quiet\n",
	})
	p.Rewrite.Rules = []string{"zap geo.video.**"}
	p.Check.AllowMissing = []string{"geo.video.**", "opt.**"}
	out, rep := p.merge()
	equal(t, rulesOf(out), []string{"-dontwarn opt.Quiet", "-dontwarn geo.video.Player", "-dontwarn opt.Codec"})
	equal(t, rep.Rules.Kept, 3)
}

func TestAMovedNameThatNothingDefinesGetsItsDontWarn(t *testing.T) {
	p := newProject(t).add("log.aar", files{
		"classes.jar!/org/log/Log.class": "class org/log/Log | new org/log/impl/Binder | new com/other/A | new old/B",
	})
	// The second rule points at a library that the app must have.
	p.Rewrite.Rules = []string{"rule org.log.** com.log.@1", "rule old.** fresh.@1"}
	out, _ := p.merge()
	equal(t, rulesOf(out), []string{"-dontwarn com.log.impl.Binder"})
}

func TestCheckNamesWhatAnAppsR8WillMiss(t *testing.T) {
	p := newProject(t).add("log.aar", files{
		"classes.jar!/log/Log.class": "class log/Log | new log/impl/Binder | new log/impl/Quiet | new android/view/View",
		"proguard.txt":               "-dontwarn log.impl.Quiet\n",
	})
	p.Strict = true
	rep, err := pipeline.Check(t.Context(), p.Config)
	if err != nil {
		t.Fatal(err)
	}
	_, rules, _ := strings.Cut(only(t, rep, diag.MissingForR8).Fix, "\n")
	equal(t, rules, "-dontwarn log.impl.Binder")
}

func TestTheAppsKeepRulesFollowMovedClasses(t *testing.T) {
	p := newProject(t).
		add("sdk.aar", files{"classes.jar!/sdk/Event.class": "class sdk/Event | extends wire/Message"}).
		add("wire.jar", files{
			"wire/Message.class":                             "class wire/Message",
			"com/google/protobuf/GeneratedMessageLite.class": "class com/google/protobuf/GeneratedMessageLite",
		})
	fixture.Write(t, p.Dir, "other.aar", files{
		"AndroidManifest.xml": fixture.Manifest("other", ""),
		"proguard.txt": "-keepclassmembers class * extends wire.Message { <fields>; }\n" +
			"-keep class other.Own\n-keep class * { native <methods>; }\n-keep class sdk.**\n",
	})
	p.Shade.Package = "sdk.shaded"
	p.Check.Classpath = []string{"other.aar"}
	out, _ := p.merge()
	equal(t, rulesOf(out), []string{
		"-keepclassmembers class * extends sdk.shaded.wire.Message { <fields>; }",
		"-keepclassmembers class * extends sdk.shaded.com.google.protobuf.GeneratedMessageLite { <fields>; }",
	})
}

func TestTheRulesOfKnownLibrariesAreWellFormed(t *testing.T) {
	for family := range known.All() {
		if _, _, err := proguard.ParseItems(family.AppRules.Rules); err != nil {
			t.Errorf("%s: %v", family.Name, err)
		}
	}
}

func TestOptionalDependenciesMayBeMissing(t *testing.T) {
	const zip = "<groupId>g</groupId><artifactId>zip</artifactId><version>1</version>"
	const absent = "<groupId>g</groupId><artifactId>absent</artifactId><version>1</version>"
	for name, c := range map[string]struct {
		dependency, class string
		passes            bool
	}{
		"optional":                    {zip + "<optional>true</optional>", "zip/Codec", true},
		"provided":                    {zip + "<scope>provided</scope>", "zip/Codec", true},
		"for tests":                   {zip + "<scope>test</scope>", "zip/Codec", false},
		"not in the optional one":     {zip + "<optional>true</optional>", "other/Codec", false},
		"the optional one is not had": {absent + "<optional>true</optional>", "other/Codec", true},
		"its package is there":        {absent + "<optional>true</optional>", "lib/Newer", false},
		"Gradle wrote the POM":        {zip + "<scope>test</scope>", "other/Codec", true},
		"desktop Java":                {zip + "<scope>test</scope>", "javax/naming/Context", true},
	} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t).add("sdk.aar", files{"classes.jar!/sdk/Api.class": "class sdk/Api | new lib/Lib"})
			root := "<project>"
			if strings.HasPrefix(name, "Gradle") {
				root = `<project xsi:schemaLocation="a b" xmlns:xsi="c">`
			}
			fixture.WriteFile(t, p.Dir, "repo/g/lib/1/lib-1.pom", root+"<groupId>g</groupId><artifactId>lib</artifactId>"+
				"<version>1</version><dependencies><dependency>"+c.dependency+"</dependency></dependencies></project>")
			fixture.Write(t, p.Dir, "repo/g/lib/1/lib-1.jar", files{"lib/Lib.class": "class lib/Lib | new " + c.class})
			fixture.WriteFile(t, p.Dir, "repo/g/zip/1/zip-1.pom", "<project>"+zip+"</project>")
			fixture.Write(t, p.Dir, "repo/g/zip/1/zip-1.jar", files{"zip/Codec.class": "class zip/Codec"})
			fixture.Write(t, p.Dir, "android.jar", files{"android/app/Activity.class": "class android/app/Activity"})
			p.Inputs = append(p.Inputs, config.Input{Maven: "g:lib:1"})
			p.Maven.Repositories = []string{"repo"}
			p.Check.Classpath = []string{"android.jar"}
			p.Strict = true
			if !c.passes {
				p.fail(diag.UnresolvedReference)
				return
			}
			out, rep := p.merge()
			only(t, rep, diag.OptionalClass)
			equal(t, rulesOf(out), []string{"-dontwarn " + strings.ReplaceAll(c.class, "/", ".")})
		})
	}
}
