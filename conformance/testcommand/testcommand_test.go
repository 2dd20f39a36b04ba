package testcommand

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/mergetest"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

const withoutR8 = "--without=app-r8"

// The cases share one project, since building it takes longer than most of them.
func TestCommand(t *testing.T) {
	p := newProject(t)
	for _, c := range []struct {
		name string
		run  func(*testing.T, project)
	}{
		{"a sound merge passes in every setting", soundMergePasses},
		{"a name that is stored backwards breaks the result", backwardNameBreaksResult},
		{"an optional module breaks beside the originals", moduleBreaksBesideOriginals},
		{"reflection without a rule breaks after an app's R8", reflectionBreaksInApp},
		{"a missing class stops an app's R8", missingClassStopsApp},
		{"reflection without a rule breaks when minified", reflectionBreaksWhenMinified},
		{"tests get R8's mapping", testsGetMapping},
		{"a test of what is removed is not runnable", removedIsNotRunnable},
		{"a break that needs an earlier class", breakNeedsEarlierClass},
		{"a break after the last test of a class", breakInTeardown},
		{"copies among the tests do not hide the result", copiesDoNotHideResult},
		{"an R8 that crashes", crashingR8},
		{"hangs, exits and flaky tests", unrulyTests},
		{"what a program prints is compared", programIsCompared},
		{"a run without tests fails", noTestFails},
		{"Robolectric runs an AAR", robolectricRunsAAR},
	} {
		t.Run(c.name, func(t *testing.T) { c.run(t, p) })
	}
}

func onlyForRelease(t *testing.T) {
	t.Helper()
	if !oracle.Release {
		t.Skip("it takes several runs of R8 or Robolectric: use -tags release")
	}
}

func withR8(t *testing.T) string { return "[dex]\nd8 = " + text.Quote(oracle.File(t, "r8.jar")) + "\n" }

func soundMergePasses(t *testing.T, p project) {
	r := p.test(t, p.config(withR8(t)), "--tests=sound.*", "--tests=org.codec.*")
	r.want(t, 0, "parts failed sound.FiveTest.failsEverywhere", "parts skipped sound.FiveTest.isDisabled")
	for _, setting := range []mergetest.SettingName{mergetest.Parts, mergetest.Merged, mergetest.BesideOriginals, mergetest.AfterAppR8} {
		if got := r.passed(setting); got != 7 {
			t.Errorf("%d tests pass %s", got, setting.Phrase())
		}
	}
	if _, err := os.Stat(filepath.Join(p.dir, "build")); err == nil {
		t.Error("the command wrote the config's outputs")
	}
}

func backwardNameBreaksResult(t *testing.T, p project) {
	args := []string{withoutR8, "--tests=backwards.*", "--junit-xml=results.xml"}
	r := p.test(t, p.config(""), args...)
	r.want(t, 1, "result broken backwards.FourTest.findsTheCodec", "result broken backwards.FiveTest.findsTheCodec")
	r.says(t, "fail on the result", "java.lang.ClassNotFoundException: org.codec.Upper", "Shading codec.jar causes it.")

	var report struct {
		Cases []struct {
			Failure *struct{} `xml:"failure"`
		} `xml:"testsuite>testcase"`
	}
	data, _ := os.ReadFile(filepath.Join(p.dir, "results.xml"))
	// The last two cases are the settings that did not run.
	if err := xml.Unmarshal(data, &report); err != nil || len(report.Cases) != 6 || report.Cases[0].Failure != nil || report.Cases[3].Failure == nil {
		t.Errorf("%v:\n%s", err, data)
	}
	p.test(t, paste(p.config(""), r.firstBreak().Fix), args...).want(t, 0)
}

func moduleBreaksBesideOriginals(t *testing.T, p project) {
	config := strings.Replace(p.config(""), `"mock.jar"`, `"mock.jar", "fast.jar"`, 1)
	r := p.test(t, config, withoutR8, "--tests=modules.*")
	r.want(t, 1, "beside-originals broken modules.ModuleTest.worksWithOrWithoutTheModule")
	r.says(t, "java.lang.ClassCastException", "Shading codec.jar causes it.")
	p.test(t, paste(config, r.firstBreak().Fix), withoutR8, "--tests=modules.*").want(t, 0)
}

func reflectionBreaksInApp(t *testing.T, p project) {
	r := p.test(t, p.config(withR8(t)), "--tests=members.*")
	r.want(t, 1, "app-r8 broken members.MemberTest.findsTheMethod")
	r.says(t, "java.lang.NoSuchMethodException", "unmerged libraries has this fault too", `append = ["-keep class com.acme.sdk.shaded.org.codec.** { *; }"]`)
}

func missingClassStopsApp(t *testing.T, p project) {
	onlyForRelease(t)
	config := strings.Replace(p.config(withR8(t)), "[[input]]\npath = \"other.jar\"\n", "", 1)
	// The rule makes R8 look at the method that needs the class, although no test calls it.
	config += "[proguard]\nappend = [\"-keep class com.acme.sdk.Sdk { *; }\"]\n"
	r := p.test(t, config, "--tests=org.codec.*", "--without=beside-originals")
	r.want(t, 1, "app-r8 broken R8")
	r.says(t, "the result stops an app's R8", "Missing class org.other.Trim", `"-dontwarn org.other.*"`)
}

func reflectionBreaksWhenMinified(t *testing.T, p project) {
	onlyForRelease(t)
	r := p.test(t, p.config(withR8(t)+"[minify]\nenabled = true\n"), withoutR8, "--tests=members.*")
	r.want(t, 1, "result broken members.MemberTest.findsTheMethod")
	r.says(t, "Minifying codec.jar causes it.", `rules = ["-keep class com.acme.sdk.shaded.org.codec.** { *; }"]`)
}

// The test implements an interface whose name and method R8 has changed.
func testsGetMapping(t *testing.T, p project) {
	minify := "[minify]\nenabled = true\nmapping = \"build/mapping.txt\"\nrules = [\"-keep,allowobfuscation class **.Codec { *; }\"]\n"
	r := p.test(t, p.config(withR8(t)+minify), withoutR8, "--tests=removed.*", "--tests=sound.FourTest")
	r.want(t, 0, "result not-runnable removed.RemovedTest.usesWhatIsRemoved")
	if _, err := os.Stat(filepath.Join(p.dir, "build")); err == nil {
		t.Error("the command wrote the mapping")
	}
}

func removedIsNotRunnable(t *testing.T, p project) {
	r := p.test(t, p.config("[rewrite]\nrules = [\"keep com.acme.sdk.*\"]"), withoutR8, "--tests=removed.*")
	r.want(t, 0, "result not-runnable removed.RemovedTest.usesWhatIsRemoved")
}

func breakNeedsEarlierClass(t *testing.T, p project) {
	r := p.test(t, p.config(""), withoutR8, "--without=beside-originals", "--tests=ordered.*")
	r.want(t, 1, "result broken ordered.SecondTest.needsTheFirst")
	r.says(t, "only when the other test classes run too", "Shading codec.jar causes it.")
}

func breakInTeardown(t *testing.T, p project) {
	r := p.test(t, p.config(""), withoutR8, "--without=beside-originals", "--tests=teardown.*")
	r.want(t, 1, "result broken teardown.TeardownTest")
	r.says(t, "Shading codec.jar causes it.")
}

func copiesDoNotHideResult(t *testing.T, p project) {
	config := p.config("[rewrite]\nrules = [\"keep com.acme.sdk.*\"]")
	config = strings.Replace(config, `["tests"]`, `["tests", "codec.jar"]`, 1)
	r := p.test(t, config, withoutR8, "--without=beside-originals", "--tests=removed.*")
	r.want(t, 0, "result not-runnable removed.RemovedTest.usesWhatIsRemoved")
}

func crashingR8(t *testing.T, p project) {
	config := p.config("[dex]\nengine = \"builtin\"\nd8 = \"crashing.jar\"")
	args := []string{"--without=beside-originals", "--no-blame", "--tests=org.codec.*"}
	fixture.WriteFile(t, p.dir, "crash1", "")
	p.test(t, config, args...).want(t, 1, "app-r8 broken R8")

	fixture.WriteFile(t, p.dir, "crash1", "")
	fixture.WriteFile(t, p.dir, "crash2", "")
	r := p.test(t, config, args...)
	r.want(t, 0)
	r.says(t, "warning[no-test-ran]", "fails on the parts too")
}

func unrulyTests(t *testing.T, p project) {
	r := p.test(t, p.config("timeout = 8"), withoutR8, "--without=beside-originals", "--no-blame", "--tests=unruly.*")
	r.want(t, 1, "result broken unruly.UnrulyTest.exits", "result broken unruly.UnrulyTest.hangs",
		"result unstable unruly.UnrulyTest.failsOnlyInItsSecondRun")
	r.says(t, "it hung, and was stopped after 8s", "the JVM ended during it (exit status 0)")
}

func programIsCompared(t *testing.T, p project) {
	config := p.config(`main = "programs.Print"`)
	r := p.test(t, config, withoutR8)
	r.want(t, 1, "result broken programs.Print.main")
	r.says(t, `in line 2 it prints "no codec", and on the parts "B"`)
	p.test(t, paste(config, r.firstBreak().Fix), withoutR8).want(t, 0)
}

func noTestFails(t *testing.T, p project) {
	r := p.test(t, p.config(""), "--tests=programs.*")
	r.want(t, 1)
	r.says(t, "error[no-test-ran]")

	r = p.test(t, strings.Replace(p.config(""), text.Quote(p.junit)+", ", "", 1))
	r.want(t, 2)
	r.says(t, `classpath = ["org.junit.platform:junit-platform-console-standalone:1.14.4", "mock.jar", "codec.jar"]`)
}

func robolectricRunsAAR(t *testing.T, p project) {
	onlyForRelease(t)
	classpath := slices.Concat([]string{p.junit}, oracle.Set(t, "robolectric"), oracle.Set(t, "test"), oracle.Files(t, "android.jar"))
	classes := compile(t, append(oracle.Jars(t, classpath...), filepath.Join(p.dir, "codec.jar")), "android", "r", "robolectric")
	fixture.WriteFile(t, p.dir, "title.aar", string(fixture.Zip(map[string]string{
		"AndroidManifest.xml":   `<manifest package="com.acme.sdk"/>`,
		"res/values/values.xml": `<resources><string name="title">Title</string></resources>`,
		"R.txt":                 "int string title 0x0\n",
		"libs/title.jar":        string(fixture.Zip(classesOf(t, classes, "android"))),
		"classes.jar":           string(fixture.Zip(map[string]string{})),
	})))
	fixture.WriteFile(t, p.dir, "robolectric.jar", string(fixture.Zip(classesOf(t, classes, "robolectric"))))
	options := []string{
		"-Drobolectric.offline=true", "-Drobolectric.dependency.dir=" + filepath.Dir(oracle.Set(t, "robolectric-android")[0]),
		"--add-opens=java.base/jdk.internal.access=ALL-UNNAMED",
	}
	config := "[output]\npath = \"build/sdk.aar\"\n[[input]]\npath = \"title.aar\"\n[[input]]\npath = \"codec.jar\"\n" +
		"[shade]\npackage = \"com.acme.sdk.shaded\"\n[test]\nclasses = [\"robolectric.jar\"]\n" +
		"classpath = " + text.QuoteList(classpath...) + "\njvm_args = " + text.QuoteList(options...) + "\n"
	r := p.test(t, config, withoutR8, "--without=beside-originals")
	r.want(t, 0)
	if r.passed(mergetest.Merged) != 1 {
		t.Error("the test did not run on the result")
	}
}

func TestEmbeddedClassIsBuiltFromItsSource(t *testing.T) {
	const glue = "../../internal/tool/jvm/glue/"
	dir := t.TempDir()
	oracle.Run(t, "bash", glue+"build.sh", oracle.File(t, junitPin), dir)
	built, err := fixture.Tree(dir)
	if err != nil {
		t.Fatal(err)
	}
	embedded, err := os.ReadFile(glue + "AarmergeLaunch.class")
	if err != nil || len(built) != 1 || built["AarmergeLaunch.class"] != string(embedded) {
		t.Errorf("run %sbuild.sh with JDK 17 (%v)", glue, err)
	}
}
