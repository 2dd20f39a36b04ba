package unityapp

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/buildscript"
	"github.com/aarmerge/aarmerge/internal/format/maven/version"
	"github.com/aarmerge/aarmerge/internal/format/properties"
)

const metadataName = "META-INF/com/android/build/gradle/aar-metadata.properties"

// checkMetadata holds the build against what each AAR asks of it, as Gradle's task checkAarMetadata does.
func (b build) checkMetadata() {
	player, plugin := b.project.Player, b.project.AndroidPlugin
	if plugin.Before("4.1") { // it does not read the file
		return
	}
	compileSDKs := map[string]string{}
	pluginVersions := map[string]string{}
	var desugared []string
	desugarer := "com.android.tools:desugar_jdk_libs:2.1.5"
	for _, lib := range b.libs {
		e := lib.File(metadataName)
		if e == nil {
			continue
		}
		source, _ := text.Read(e, b.Sink)
		values := properties.Values(properties.Parse(source))
		if level := values["minCompileSdk"]; player.CompileSDK > 0 && number(level) > player.CompileSDK {
			compileSDKs[lib.Name] = strings.TrimSpace(level)
		}
		if least := strings.TrimSpace(values["minAndroidGradlePluginVersion"]); least != "" && plugin.Before(least) {
			pluginVersions[lib.Name] = least
		}
		if values["coreLibraryDesugaringEnabled"] == "true" && !player.Desugars && plugin.AtLeast("8.2") {
			desugared = append(desugared, lib.Name)
			desugarer = cmp.Or(values["desugarJdkLib"], desugarer)
		}
	}
	if len(compileSDKs) > 0 && b.project.Property("android.experimental.disableCompileSdkChecks") != "true" {
		d, highest := demand(diag.BuildTooOld, "compileSdk", compileSDKs, fmt.Sprint("the app has ", player.CompileSDK))
		d.Fix = b.project.HowToSet(buildscript.CompileSDK, number(highest))
		b.Sink.Add(d)
	}
	if len(pluginVersions) > 0 && plugin.AtLeast("7") { // older ones do not know the key
		b.reportPluginVersion(pluginVersions)
	}
	if len(desugared) > 0 {
		b.failUnlessPatched(diag.Diagnostic{
			Code: diag.BuildTooOld, Details: text.Examples(desugared), Subjects: desugared,
			Message: "core library desugaring is off, and is needed by " + text.Count(len(desugared), "library"),
			Fix: "Add to " + b.project.InAppScript() + ":\nandroid.compileOptions.coreLibraryDesugaringEnabled = true\n" +
				"dependencies { coreLibraryDesugaring '" + desugarer + "' }",
		}, diag.Warning)
	}
}

func (b build) reportPluginVersion(needs map[string]string) {
	plugin := b.project.AndroidPlugin
	has := plugin.Script + " has " + plugin.Version
	if plugin.Script == "" {
		has = "Unity " + b.project.EditorVersion() + " comes with " + plugin.Version
	}
	d, highest := demand(diag.BuildTooOld, "the Android Gradle plugin", needs, has)
	d.Fix = "Use older versions of those libraries, or a Unity that comes with " + highest + " or later.\n" +
		"Or set " + highest + " in " + b.project.InRootScript() + ", and a Gradle to match in Preferences > External Tools."
	if plugin.MayBeNewer {
		d.Severity = diag.Warning
	}
	b.Sink.Add(d)
}

// demand is the one error for all libraries that need a later version of something. needs has the versions by
// the libraries' names, and the highest of them is returned.
func demand(code diag.Code, what string, needs map[string]string, has string) (diag.Diagnostic, string) {
	names := slices.SortedFunc(maps.Keys(needs), func(a, b string) int {
		return cmp.Or(version.Compare(needs[b], needs[a]), strings.Compare(a, b))
	})
	highest := needs[names[0]]
	d := diag.Diagnostic{
		Severity: diag.Error, Code: code, Subjects: names,
		Message: fmt.Sprintf("%s needs %s %s, but %s", names[0], what, highest, has),
	}
	for _, name := range names[1:] {
		d.Details = append(d.Details, name+" needs "+needs[name])
	}
	d.Details = text.Examples(d.Details)
	return d, highest
}

// number returns 0 for what is no number.
func number(s string) int {
	n, _ := strconv.Atoi(strings.TrimSpace(s))
	return n
}
