package maven

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// Retrofit stays outside and needs OkHttp, which is embedded: Maven must not fetch OkHttp again.
const sdk = `
[output]
path = "sdk.aar"
package = "com.acme.sdk"

[[input]]
maven = "com.squareup.retrofit2:converter-gson:2.11.0"

[[input]]
maven = "com.squareup.okhttp3:okhttp:4.12.0"
transitive = true

[[input]]
maven = "io.grpc:grpc-stub:1.58.0"

[dex]
engine = "builtin"

[maven]
repositories = [%q]

[publish]
coordinate = "com.acme:sdk:%s"
repository = "repo"
`

func TestMavenResolvesThePublishedLibrary(t *testing.T) {
	const okhttp = "com.squareup.okhttp3:okhttp:4.12.0"
	mvnList(t, dependencies(t, "", okhttp, okhttp+":sources@jar", "com.squareup.retrofit2:converter-gson:2.11.0", "io.grpc:grpc-stub:1.58.0"))
	dir, binary := t.TempDir(), oracle.Binary(t)
	for _, version := range []string{"1.10", "1.9", "2.0-SNAPSHOT"} {
		fixture.WriteFile(t, dir, "aarmerge.toml", fmt.Sprintf(sdk, folder(), version))
		run(t, dir, binary, "merge")
	}
	installed := filepath.Join(folder(), "com", "acme")
	if err := os.RemoveAll(installed); err != nil {
		t.Fatal(err)
	}
	const strict = "<checksumPolicy>fail</checksumPolicy>"
	from := "<repositories><repository><id>ours</id><url>file://" + filepath.Join(dir, "repo") + "</url>" +
		"<releases>" + strict + "</releases><snapshots>" + strict + "</snapshots></repository></repositories>"
	lists := mvnList(t,
		from+dependencies(t, "", "com.acme:sdk:[1.0,1.99]@aar"), // a range makes Maven read the metadata
		from+dependencies(t, "", "com.acme:sdk:2.0-SNAPSHOT@aar"),
		from+dependencies(t, "", "com.acme:sdk:1.9:sources@jar"))

	for i, version := range []string{"1.10", "2.0-SNAPSHOT"} {
		var got []string
		for _, a := range lists[i] {
			got = append(got, a.Artifact+" "+a.scope)
		}
		sameSet(t, version, got, []string{
			"sdk compile", "retrofit compile", "gson compile", "grpc-api compile", "guava compile", "error_prone_annotations compile",
			"jsr305 compile", "failureaccess compile", "listenablefuture compile", "checker-qual compile", "j2objc-annotations compile",
			"kotlin-stdlib compile", "kotlin-stdlib-jdk7 compile", "kotlin-stdlib-jdk8 compile", "kotlin-stdlib-common compile", "annotations compile",
		})
		if read(t, filepath.Join(installed, "sdk", version, "sdk-"+version+".aar")) != read(t, filepath.Join(dir, "sdk.aar")) {
			t.Errorf("Maven's copy of %s is not the output", version)
		}
	}
	if names := fixture.Read(t, filepath.Join(installed, "sdk", "1.9", "sdk-1.9-sources.jar")).Names(); !strings.Contains(strings.Join(names, " "), "okhttp3/OkHttpClient.kt") {
		t.Errorf("the sources JAR has %.500q", names)
	}

	// No class is both in the library and in what Maven fetched with it.
	ours := fixture.Read(t, filepath.Join(dir, "sdk.aar"))
	for _, a := range lists[0] {
		for name := range fixture.Read(t, filepath.Join(folder(), a.Dir(), a.FileName())) {
			if _, twice := ours["classes.jar!/"+name]; twice && strings.HasSuffix(name, ".class") {
				t.Fatalf("%s is also in %s", name, a)
			}
		}
	}
}
