package gradle

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// sameInputs are the example's module of views and two JARs. Fused Library fails on the consumer rules in OkHttp's.
const sameInputs = ` project(':widgets'), 'com.google.code.gson:gson:2.10.1', 'org.apache.commons:commons-lang3:3.16.0'`

// BenchmarkAgainstFusedLibrary gives the CPU time of a merge, in a warm Gradle and with the programs that it starts.
// That is the median of a build that must merge, less the median of the same build with nothing to do.
func BenchmarkAgainstFusedLibrary(b *testing.B) {
	libraries := newRepository(b)
	libraries.pinned("org.apache.commons:commons-lang3:3.16.0")
	libraries.pinned("com.google.code.gson:gson:2.10.1")
	files := fixture.Files{
		"settings.gradle":   "include 'widgets', 'fused', 'aarmerge'",
		"gradle.properties": "android.builtInKotlin=false\nandroid.experimental.fusedLibrarySupport=true",
		"build.gradle":      "plugins { id 'com.android.library' apply false; id 'io.github.aarmerge' version '0.1.0' apply false }",
		"fused/build.gradle": "plugins { id 'com.android.fused-library' }\n" +
			"androidFusedLibrary { namespace = 'own.sdk'; minSdk { version = release(24) } }\ndependencies { include" +
			sameInputs + " }",
		"aarmerge/build.gradle": "plugins { id 'com.android.library'; id 'io.github.aarmerge' }\n" +
			"android { namespace = 'own.sdk'; compileSdk = 34; defaultConfig.minSdk = 24 }\ndependencies { embed" +
			sameInputs + " }",
	}
	widgets, err := fixture.Tree("../../examples/android/widgets")
	if err != nil {
		b.Fatal(err)
	}
	for name, content := range widgets {
		files["widgets/"+name] = content
	}
	project := androidbuild.NewProject(b, files, pluginRepository(b), libraries.dir)

	type side struct {
		name, task, output string
		merging, idle      []time.Duration
	}
	sides := []*side{
		{name: "fused", task: ":fused:bundle", output: "fused/build"},
		{name: "aarmerge", task: ":aarmerge:embedReleaseAar", output: "aarmerge/build/outputs/aar"},
	}
	cpuOf := func(task string) time.Duration {
		before := androidbuild.CPU(b)
		project.Run(b, task)
		return androidbuild.CPU(b) - before
	}
	project.Run(b, sides[0].task, sides[1].task)
	for b.Loop() {
		for _, s := range sides {
			if err := os.RemoveAll(filepath.Join(project.Dir, s.output)); err != nil {
				b.Fatal(err)
			}
			s.merging = append(s.merging, cpuOf(s.task))
			s.idle = append(s.idle, cpuOf(s.task))
		}
	}
	median := func(times []time.Duration) float64 {
		return slices.Sorted(slices.Values(times))[len(times)/2].Seconds()
	}
	for _, s := range sides {
		b.ReportMetric(median(s.merging), s.name+"-build-s")
		b.ReportMetric(median(s.merging)-median(s.idle), s.name+"-merge-s")
	}
}
