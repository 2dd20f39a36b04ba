package oracle

import (
	"archive/zip"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"
)

// Jars returns a class path of AARs and JARs. The JARs inside an AAR are written to a temporary folder.
func Jars(t testing.TB, libraries ...string) []string {
	t.Helper()
	var jars []string
	for _, library := range libraries {
		if filepath.Ext(library) != ".aar" {
			jars = append(jars, library)
			continue
		}
		inner, err := extractJars(library, t.TempDir())
		if err != nil {
			t.Fatal(err)
		}
		jars = append(jars, inner...)
	}
	return jars
}

func extractJars(library, dir string) ([]string, error) {
	r, err := zip.OpenReader(library)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	var jars []string
	for _, f := range r.File {
		if inLibs, _ := path.Match("libs/*.jar", f.Name); !inLibs && f.Name != "classes.jar" {
			continue
		}
		data, err := fs.ReadFile(r, f.Name)
		if err != nil {
			return nil, err
		}
		jar := filepath.Join(dir, strings.ReplaceAll(f.Name, "/", "-"))
		if err := os.WriteFile(jar, data, 0o666); err != nil {
			return nil, err
		}
		jars = append(jars, jar)
	}
	return jars, nil
}
