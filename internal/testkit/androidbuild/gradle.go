package androidbuild

import (
	"cmp"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// Project is a Gradle build. Its scripts name no repository and no SDK. They take Android's and Kotlin's
// plugins as any build does, but need name no version:
//
//	plugins { id 'com.android.library' }
type Project struct {
	Dir string
	// Plugin is the version of the Android Gradle plugin: PluginVersion by default, Plugin8 or OldestPlugin.
	// It overrides the version that a script names.
	Plugin string
	// Repositories are Maven folders, in which plugins and dependencies are looked up.
	Repositories []string
}

// NewProject writes the files to a temporary folder.
func NewProject(t testing.TB, files fixture.Files, repositories ...string) Project {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		fixture.WriteFile(t, dir, name, content)
	}
	return Project{Dir: dir, Repositories: repositories}
}

// Run is Try for a build that must succeed.
func (p Project) Run(t testing.TB, args ...string) string {
	t.Helper()
	out, err := p.Try(t, args...)
	if err != nil {
		t.Fatalf("gradle %s: %v\n%s", strings.Join(args, " "), err, tail(out))
	}
	return out
}

func tail(out string) string { return out[max(0, len(out)-12000):] }

// Try runs Gradle and returns its standard output and error together.
func (p Project) Try(t testing.TB, args ...string) (string, error) {
	t.Helper()
	plugin := cmp.Or(p.Plugin, PluginVersion)
	options := []string{
		"--offline", "--no-watch-fs", "--project-dir", p.Dir, "--init-script", installed(t, "offline.gradle"),
		"-Ptest.android=" + plugin,
		"-Ptest.kotlin=" + KotlinVersion,
		"-Ptest.plugins=" + installed(t, "plugins-"+plugin),
		"-Ptest.libraries=" + installed(t, "libraries"),
		"-Ptest.repositories=" + oracle.Classpath(p.Repositories...),
		"-Pandroid.useAndroidX=true",
		"-Pandroid.builder.sdkDownload=false",
		"-Pandroid.aapt2FromMavenOverride=" + AAPT2(t),
	}
	if plugin == OldestPlugin {
		return runAlone(t, append(options, args...))
	}
	options = append(options,
		// These plugins ask for a newer Gradle, of which they miss only the Problems API.
		"-Pandroid.overrideVersionCheck=true",
		"-Pandroid.enableProblemsAPI=false",
		"-Pkotlin.compiler.execution.strategy=in-process",
		"-Pkotlin.incremental=false")
	return runShared(t, append(options, args...))
}
