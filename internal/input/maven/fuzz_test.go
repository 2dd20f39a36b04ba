package maven_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"g.h:a:1", "g:a:[1,2):arm@aar", "g:..:1", "g:a/b:1", "g:a:${v}", ":::@"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		c, err := maven.Parse(s)
		if err != nil {
			return
		}
		if path := c.Dir() + "/" + c.FileName(); slices.Contains(strings.Split(path, "/"), "..") || filepath.IsAbs(path) || strings.Contains(path, `\`) {
			t.Errorf("%q leaves the repository: %s", s, path)
		}
		if again, err := maven.Parse(c.String()); err != nil || again.Module != c.Module || again.Type != c.Type {
			t.Errorf("%q reads back as %v, %v", c, again, err)
		}
	})
}

func FuzzParseLocation(f *testing.F) {
	for _, seed := range []string{"host/repo", "host:1/a?b#c", "[::1]/", "/", "host/%zz"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, rest string) {
		const password = "0-the-secret-0"
		at, err := maven.ParseLocation("https://me:" + password + "@" + rest)
		shown := at.String()
		if err != nil {
			shown += err.Error()
		}
		if strings.Contains(shown, password) && !strings.Contains(rest, password) {
			t.Errorf("%q shows the password", shown)
		}
	})
}

func FuzzParseMetadata(f *testing.F) {
	m := maven.Module{Group: "g", Artifact: "a"}
	snapshot := maven.Coordinate{Module: m, Version: "1-SNAPSHOT", Type: "jar"}
	f.Add(maven.WriteVersions(m, []string{"1", "2-SNAPSHOT"}))
	f.Add(maven.WriteSnapshot([]maven.Coordinate{snapshot}))
	f.Add([]byte("<metadata><versioning><snapshot><timestamp>&nbsp;1</timestamp></snapshot></versioning></metadata>&"))
	f.Fuzz(func(t *testing.T, data []byte) {
		metadata, err := maven.ParseMetadata(data, "metadata")
		metadata.Build(snapshot)
		if versions := metadata.Versions(); err == nil && len(versions) > 0 {
			if _, err := maven.ParseMetadata(maven.WriteVersions(m, versions), "written"); err != nil {
				t.Error(err)
			}
		}
	})
}
