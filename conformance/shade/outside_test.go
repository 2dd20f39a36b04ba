package shade

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/sdks"
)

// publishTree puts files in a Maven folder as g:NAME:1, with the first depending on the others, and returns the first's coordinate.
// The real POMs would not do: they ask for versions that are not pinned.
func publishTree(t *testing.T, repository string, paths []string) string {
	t.Helper()
	const name = "<groupId>g</groupId><artifactId>%s</artifactId><version>1</version>"
	artifactOf := func(path string) string { return versioned.ReplaceAllString(filepath.Base(path), "") }
	dependencies := ""
	for _, path := range paths[1:] {
		dependencies += fmt.Sprintf("<dependency>"+name+"</dependency>", artifactOf(path))
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		artifact, extension := artifactOf(path), filepath.Ext(path)
		stem := "g/" + artifact + "/1/" + artifact + "-1"
		pom := fmt.Sprintf("<project>"+name+"<packaging>%s</packaging><dependencies>%s</dependencies></project>", artifact, extension[1:], dependencies)
		fixture.WriteFile(t, repository, stem+extension, string(data))
		fixture.WriteFile(t, repository, stem+".pom", pom)
		dependencies = ""
	}
	return "g:" + artifactOf(paths[0]) + ":1"
}

func TestCoilsCoroutinesStayOutsideWithoutAClasspath(t *testing.T) {
	oracle.Require(t)
	dir := t.TempDir()
	coroutines := oracle.Files(t, "kotlinx-coroutines-android-1.9.0.jar", "kotlinx-coroutines-core-jvm-1.9.0.jar")
	coil := publishTree(t, dir, append(sdks.Named(t, "coil").OwnFiles(t), coroutines...))
	rep, err := aarmerge.Merge(t.Context(), aarmerge.Config{
		Dir: dir, Output: config.Output{Path: "out.aar"}, Dex: config.Dex{Engine: "builtin"},
		Inputs: []config.Input{{Maven: coil, Transitive: true}},
		Maven:  config.Maven{Repositories: []string{"."}},
		Shade:  config.Shade{Package: "com.acme.sdk.shaded"},
	})
	if err != nil {
		t.Fatal(err)
	}
	var outside []string
	for _, d := range rep.Maven.Dependencies {
		outside = append(outside, d.Coordinate)
	}
	if want := []string{"g:kotlinx-coroutines-android:1", "g:kotlinx-coroutines-core-jvm:1"}; !slices.Equal(outside, want) {
		t.Errorf("outside are %v, not %v; %+v", outside, want, rep.Shade.Stayed)
	}
	if i := slices.IndexFunc(rep.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.MayClash }); i >= 0 {
		t.Error(rep.Diagnostics[i])
	}
	for name := range fixture.Read(t, filepath.Join(dir, "out.aar")) {
		if strings.HasSuffix(name, ".class") && (strings.Contains(name, "/kotlinx/") || !strings.Contains(name, "com/acme/sdk/shaded/")) {
			t.Fatalf("the output has %s", name)
		}
	}
}
