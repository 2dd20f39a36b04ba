package maven_test

import (
	"fmt"
	"strings"
	"testing"
)

// states requires a published file to hold each text, blanks aside. One that starts with ! must not be there.
func (w world) states(extension string, texts ...string) {
	w.Helper()
	squeeze := func(s string) string { return strings.Join(strings.Fields(s), "") }
	file := squeeze(w.read(published + extension))
	for _, text := range texts {
		if text, absent := strings.CutPrefix(text, "!"); strings.Contains(file, squeeze(text)) == absent {
			w.Errorf("%s is there: %t, in %s", text, absent, file)
		}
	}
}

func TestRichVersionsArePublishedAsStated(t *testing.T) {
	for stated, inPOM := range map[string]string{
		`"strictly": "1", "requires": "1"`:                         "1",
		`"strictly": "[1,3[", "requires": "[1,3[", "prefers": "1"`: "[1,3)",
		`"requires": "1", "rejects": ["2"]`:                        "1",
		`"requires": "[1,2]"`:                                      "[1,2]",
		`"requires": "+"`:                                          "3",
		`"prefers": "2"`:                                           "2",
	} {
		w := versionsWorld(t)
		w.gradleJar("a", asks("dep", stated), "")
		w.merge(w.config("g:a:1"))
		w.states(".module", asks("dep", stated))
		w.lists("g:dep:" + inPOM + " compile")
	}
}

func TestOtherRequestsForAModuleBecomeConstraintsUnlessSilenced(t *testing.T) {
	w := versionsWorld(t)
	w.gradleJar("ranged", asks("dep", `"requires": "[1,3]"`), "")
	w.merge(w.config("g:ranged:1", "g:mid:1"))
	w.states(".module", asks("dep", `"requires": "[1,3]"`), `"dependencyConstraints": [`+asks("dep", `"requires": "2"`))

	w.gradleJar("pins", asks("dep", `"strictly": "1"`)+","+asks("mid", `"requires": "1"`), "")
	cfg := w.config("g:pins:1 +")
	cfg.Maven.Exclude = []string{"g:dep"}
	w.merge(cfg)
	w.states(".module", `"strictly": "1"`, "!dependencyConstraints")
}

func TestARenamedLibraryRulesOnlyWhatStaysOutside(t *testing.T) {
	w := versionsWorld(t)
	w.pom("g:bom:1", "<packaging>pom</packaging>", manages("g:a:1", "g:dep:3", "g:sibling:1"))
	w.jar("g:a:1", gradleMark)
	enforced := strings.Replace(usesPlatform("bom"), `"platform"`, `"enforced-platform"`, 1)
	const feature = `"requestedCapabilities": [{"group": "g", "name": "mid-extra"}]`
	w.put("g:a:1@module", variants(variant("java-runtime", "jvm", fmt.Sprintf(
		`"files": [{"name": "a-1.jar", "url": "a-1.jar"}], "dependencyConstraints": [%s, %s],
		"dependencies": [%s, {"group": "g", "module": "mid", "version": {"requires": "1"}, %s}],
		"capabilities": [{"group": "g", "name": "a", "version": "1"}, {"group": "g", "name": "log", "version": "2"}]`,
		asks("addon", `"requires": "4"`), asks("a", `"requires": "1"`), enforced, feature))))
	cfg := w.config("g:a:1")
	w.merge(cfg)
	w.states(".module", enforced, feature, `"dependencyConstraints": [`+asks("addon", `"requires": "4"`)+"]",
		`"capabilities": [{"group": "com.acme", "name": "sdk", "version": "1.0"}, {"group": "g", "name": "log", "version": "2"}]`)
	w.states(".pom", "<dependencyManagement><dependencies><dependency>"+element("g:addon:4")+"</dependency><dependency>"+
		element("g:bom:1")+"<type>pom</type><scope>import</scope>")
	w.lists("g:mid:1 compile")

	cfg.Rewrite.Rules = []string{"rule a.** shaded.@0"}
	w.merge(cfg)
	w.states(".module", asks("dep", `"strictly": "3", "requires": "3"`), "!bom", "!addon", "!sibling", `!"log"`)
}

func TestAPlainPOMsDependencyManagementIsNotPassedOn(t *testing.T) {
	w := versionsWorld(t)
	w.merge(w.ownLibrary(manages("g:unused:1")))
	w.states(".module", "!unused")
}
