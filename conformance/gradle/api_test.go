package gradle

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func pluginJar(t *testing.T) string {
	t.Helper()
	return filepath.Join(pluginRepository(t), "io/github/aarmerge/aarmerge-gradle-plugin/0.1.0/aarmerge-gradle-plugin-0.1.0.jar")
}

// The newest Android plugin needs a Gradle that cannot run here. So the JVM only links each of our references against
// its API.
func TestThePluginLinksAgainstTheNewestAndroidPlugin(t *testing.T) {
	classpath := slices.Concat([]string{pluginJar(t)}, oracle.Files(t, "gradle-api-9.5.3.jar",
		"gradle-common-api-9.5.3.jar"),
		oracle.Set(t, "gradle-"+androidbuild.GradleVersion))
	listing := oracle.Run(t, "javap", slices.Concat([]string{"-v", "-p", "-cp", pluginJar(t)},
		classes(t, pluginJar(t)))...)
	output := oracle.Java(t, classpath, "testdata/Links.java",
		fixture.WriteFile(t, t.TempDir(), "listing.txt", listing))
	contains(t, output, "linked com/android/build/api/variant/LibraryVariant.isMinifyEnabled")
}

// Kotlin scripts cannot run here. These are the calls that one makes of the plugin's own types.
const fromKotlin = `
import io.github.aarmerge.gradle.*
import org.gradle.api.Project
import org.gradle.api.publish.maven.MavenPublication

fun Project.configure(publication: MavenPublication) {
    extensions.getByType(AarmergeExtension::class.java).apply {
        shadePackage.set("com.acme.sdk.shaded")
        resourcePrefix.set("acme_")
        minify.set(true)
        embedSources.set(false)
        publishedModules.addAll(":core")
    }
    publication.artifact(tasks.named("embedReleaseAar", MergeTask::class.java).flatMap { it.merged })
}
`

func TestTheExtensionCanBeUsedFromKotlin(t *testing.T) {
	if !oracle.Release {
		t.Skip("it starts a Kotlin compiler of its own; scripts/test-release runs it")
	}
	dir := t.TempDir()
	classpath := []string{pluginJar(t), oracle.File(t, "gradle-api-"+androidbuild.GradleVersion+".jar"),
		oracle.File(t, "groovy-3.0.22.jar")}
	oracle.Kotlinc(t, classpath, "-Werror", fixture.WriteFile(t, dir, "Build.kt", fromKotlin), "-d", dir)
}
