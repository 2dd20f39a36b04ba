package maven

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// app is the build of a customer, which uses the published library.
const app = `
apply plugin: 'application'
mainClassName = 'App'
repositories { maven { url = uri('../build/repo') }; maven { url = uri(repository) } }
dependencies { implementation 'com.example:sdk:1.+' }
run.doFirst { println 'class path: ' + classpath.filter { it.file }*.name.sort() }
`

// The example's config names no repository, so aarmerge must find the dependencies in the cache that Gradle fills.
func TestTheGradleExample(t *testing.T) {
	mvnList(t, dependencies(t, "", "com.squareup.okhttp3:okhttp:3.14.9", "com.google.code.gson:gson:2.10.1"))
	server := httptest.NewServer(http.FileServer(http.Dir(folder())))
	defer server.Close()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../examples/gradle")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", filepath.Dir(oracle.Binary(t))+string(filepath.ListSeparator)+os.Getenv("PATH"))
	t.Setenv("GRADLE_OPTS", quickJVM)
	gradle := func(args ...string) string {
		return run(t, dir, "gradle", append(args, "--no-daemon", "--console=plain", "-Prepository="+server.URL)...)
	}
	gradle("mergeSdk")
	if out := gradle("mergeSdk"); !strings.Contains(out, ":mergeSdk UP-TO-DATE") {
		t.Errorf("the second build merged again:\n%s", out)
	}

	fixture.WriteFile(t, dir, "app/settings.gradle", "")
	fixture.WriteFile(t, dir, "app/build.gradle", app)
	fixture.WriteFile(t, dir, "app/src/main/java/App.java", `public class App { public static void main(String[] args) {
		com.google.gson.JsonObject host = com.example.sdk.Sdk.describe("http://localhost/path");
		System.out.println(host);
	} }`)
	out := gradle("-p", "app", "run")
	for _, want := range []string{"class path: [gson-2.10.1.jar, sdk-1.0.jar]", `{"host":"localhost"}`} {
		if !strings.Contains(out, want) {
			t.Errorf("no %s in:\n%s", want, out)
		}
	}
}
