package gradle

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/maven/repo"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// trees are published SDKs. The pins of the set "trees" are their POMs and .module files.
// Those of a few AndroidX versions are not pinned. Both resolvers then choose the version, and stop there.
var trees = [][]string{
	{"org.bouncycastle:bcprov-jdk18on:1.79"},
	{"org.apache.logging.log4j:log4j-core:2.24.3"},
	{"io.coil-kt:coil-compose:2.7.0"},
	{"io.ktor:ktor-client-cio-jvm:3.0.1", "io.ktor:ktor-serialization-kotlinx-json-jvm:3.0.1"},
	{"io.grpc:grpc-okhttp:1.68.1", "com.google.protobuf:protobuf-javalite:4.28.3"},
	{"com.squareup.retrofit2:converter-moshi:2.11.0", "com.squareup.moshi:moshi-kotlin:1.15.1"},
	{"com.vanniktech:android-image-cropper:4.6.0"},
	{"com.google.dagger:hilt-android:2.52"},
	{"net.zetetic:sqlcipher-android:4.6.1"},
	{"org.tensorflow:tensorflow-lite:2.16.1"},
	{"org.conscrypt:conscrypt-android:2.5.2"},
	{"io.objectbox:objectbox-android:4.0.3"},
}

// printTrees resolves each tree as the release variant of an Android app does, and prints every module that is no platform.
const printTrees = `
plugins { id 'com.android.application' }
android { namespace = 'com.example.app'; compileSdk = 34 }
tasks.register('trees') {
    doLast {
        def wanted = configurations.releaseRuntimeClasspath.attributes
        file('trees.txt').readLines().eachWithIndex { line, i ->
            def tree = configurations.detachedConfiguration(line.split(' ').collect { dependencies.create(it) } as Dependency[])
            wanted.keySet().each { tree.attributes.attribute(it, wanted.getAttribute(it)) }
            tree.incoming.resolutionResult.allDependencies.each {
                if (it instanceof org.gradle.api.artifacts.result.UnresolvedDependencyResult) {
                    println "tree $i $it.attempted"
                } else if (!it.constraint && !it.resolvedVariant.attributes.toString().contains('category=platform')) {
                    println "tree $i $it.selected.moduleVersion"
                }
            }
        }
    }
}
`

func TestPublishedTreesResolveAsInGradle(t *testing.T) {
	folder := androidbuild.Repository(t, oracle.PinsOf("trees")...)
	var list strings.Builder
	for _, tree := range trees {
		list.WriteString(strings.Join(tree, " ") + "\n")
	}
	files := fixture.Files{"settings.gradle": "", "build.gradle": printTrees, "trees.txt": list.String()}
	output := androidbuild.NewProject(t, files, folder).Run(t, "trees", "--quiet")

	store := repo.New(repo.Options{Repositories: []repo.Repository{{Location: maven.Location{Folder: folder}}}})
	defer store.Close()
	for i, tree := range trees {
		gradles := map[string]bool{}
		for line := range strings.Lines(output) {
			if module, ok := strings.CutPrefix(strings.TrimSpace(line), fmt.Sprint("tree ", i, " ")); ok {
				gradles[module] = true
			}
		}
		job := resolve.Job{Store: store, Sink: &diag.Sink{}}
		for _, coordinate := range tree {
			job.Roots = append(job.Roots, resolve.Root{Coordinate: parse(t, coordinate), Transitive: true})
		}
		graph, err := job.Run(t.Context())
		if graph == nil || slices.ContainsFunc(job.Sink.List(), func(d diag.Diagnostic) bool {
			return d.Severity == diag.Error && d.Code != diag.MavenNotFound
		}) {
			t.Fatal(err)
		}
		for _, c := range graph.Modules() {
			if !gradles[c.String()] {
				t.Errorf("%s: Gradle does not have %s", tree[0], c)
			}
			delete(gradles, c.String())
		}
		for module := range gradles {
			t.Errorf("%s: only Gradle has %s", tree[0], module)
		}
		t.Logf("%s: %d modules", tree[0], len(graph.Modules()))
	}
}
