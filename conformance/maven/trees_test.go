package maven

import (
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/version"
	"github.com/aarmerge/aarmerge/internal/input/maven/repo"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

var trees = []string{
	"com.squareup.retrofit2:converter-jackson:2.11.0",   // parents, properties, an imported BOM
	"com.squareup.okhttp3:logging-interceptor:4.12.0",   // a multiplatform dependency, several Kotlin versions
	"io.grpc:grpc-okhttp:1.58.0",                        // runtime scope, [exact] versions, exclusions, a cycle
	"com.google.api-client:google-api-client:2.6.0",     // nested BOMs, many conflicts
	"io.projectreactor.netty:reactor-netty-http:1.1.20", // classifiers, optional dependencies
	"io.ktor:ktor-client-okhttp-jvm:2.3.12",             // a deep tree of multiplatform targets
}

// resolveAll embeds the whole tree of a coordinate from the folder, but for keepOut.
func resolveAll(t *testing.T, coordinate string, keepOut ...string) *resolve.Graph {
	t.Helper()
	store := repo.New(repo.Options{Repositories: []repo.Repository{{Location: maven.Location{Folder: folder()}}}})
	t.Cleanup(store.Close)
	job := resolve.Job{Store: store, Roots: []resolve.Root{{Coordinate: parse(t, coordinate), Transitive: true}}, KeepOut: keepOut, Sink: &diag.Sink{}}
	graph, err := job.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return graph
}

// Maven takes the nearest version and aarmerge the highest. So each difference from
// Maven must be a reported conflict with a higher winner, and Maven, once told
// those winners and nothing else, must come to the very same modules and files.
func TestPublishedTreesResolveAsInMaven(t *testing.T) {
	var plain, told []string
	for _, tree := range trees {
		plain = append(plain, dependencies(t, "", tree))
	}
	for i, nearest := range mvnList(t, plain...) {
		var winners []string
		for _, c := range resolveAll(t, trees[i]).Conflicts() {
			at := slices.IndexFunc(nearest, func(a artifact) bool { return a.Module == c.Module })
			if at >= 0 && version.Compare(c.Version, nearest[at].Version) < 0 {
				t.Errorf("%s: %s is below Maven's %s", trees[i], c.Coordinate, nearest[at].Version)
			} else if at < 0 || c.Version != nearest[at].Version {
				winners = append(winners, c.String())
			}
		}
		t.Logf("%s: Maven has %d files; the version rule changes %q", trees[i], len(nearest), winners)
		told = append(told, plain[i]+"<dependencyManagement>"+dependencies(t, "", winners...)+"</dependencyManagement>")
	}
	for i, list := range mvnList(t, told...) {
		var modules, files, wantModules, wantFiles []string
		for _, a := range list {
			wantModules = append(wantModules, a.File("", "").String())
			if !multiplatformRoot(t, a.Coordinate, list) {
				wantFiles = append(wantFiles, a.String())
			}
		}
		graph := resolveAll(t, trees[i])
		for _, c := range graph.Modules() {
			modules = append(modules, c.String())
		}
		found, err := graph.Files(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range found {
			files = append(files, f.String())
		}
		sameSet(t, "the modules of "+trees[i], modules, wantModules)
		sameSet(t, "the files of "+trees[i], files, wantFiles)
	}
}

// multiplatformRoot reports whether c is a JAR without classes whose -jvm target is in the list.
func multiplatformRoot(t *testing.T, c maven.Coordinate, list []artifact) bool {
	return slices.ContainsFunc(list, func(a artifact) bool { return a.Artifact == c.Artifact+"-jvm" }) &&
		!slices.ContainsFunc(fixture.Read(t, folder()+"/"+c.Dir()+"/"+c.FileName()).Names(), func(name string) bool { return strings.HasSuffix(name, ".class") })
}

func TestPublishedModuleFilesLeadToTheAndroidVariant(t *testing.T) {
	const okhttp, okio, guava = "com.squareup.okhttp3:okhttp", "com.squareup.okio:okio", "com.google.guava:guava"
	mvnList(t, dependencies(t, "<exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>",
		okhttp+":5.1.0@module", okhttp+"-android:5.1.0@module", okhttp+"-android:5.1.0@aar",
		okio+":3.15.0@module", okio+"-jvm:3.15.0@module", okio+"-jvm:3.15.0",
		guava+":33.4.8-jre@module", guava+":33.4.8-android"),
		dependencies(t, "", guava+":33.4.8-android"))
	for root, want := range map[string][]string{
		okhttp + ":5.1.0": {
			okhttp + "-android:5.1.0@aar", okio + "-jvm:3.15.0@jar",
			"outside androidx.annotation:annotation", "outside androidx.startup:startup-runtime", "outside org.jetbrains.kotlin:kotlin-stdlib",
		},
		guava + ":33.4.8-jre": {
			guava + ":33.4.8-android@jar", "com.google.guava:failureaccess:1.0.3@jar", "org.jspecify:jspecify:1.0.0@jar",
			"com.google.errorprone:error_prone_annotations:2.36.0@jar", "com.google.j2objc:j2objc-annotations:3.0.0@jar",
			"outside com.google.guava:listenablefuture",
		},
	} {
		graph := resolveAll(t, root, known.SharedModules()...)
		files, err := graph.Files(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, f := range files {
			got = append(got, f.String())
		}
		for _, o := range graph.Outside() {
			got = append(got, "outside "+o.Module.String())
		}
		sameSet(t, root, got, want)
	}
}
