package api_test

import (
	"archive/zip"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/google/go-cmp/cmp"
)

// merged is an AAR's two JARs, as files.
type merged struct {
	api, classes string
	report       *aarmerge.Report
}

func merge(t *testing.T, cfg aarmerge.Config, inputs ...string) merged {
	t.Helper()
	dir := t.TempDir()
	cfg.Output = config.Output{Path: filepath.Join(dir, "sdk.aar"), Package: "com.example.sdk"}
	cfg.API.Enabled, cfg.Dex = true, config.Dex{Engine: "builtin", Multidex: true}
	for _, path := range inputs {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: path})
	}
	report, err := aarmerge.Merge(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	output, err := zip.OpenReader(cfg.Output.Path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = output.Close() }()
	extract := func(name string) string {
		data, err := fs.ReadFile(output, name)
		if err != nil {
			t.Fatal(err)
		}
		return fixture.WriteFile(t, dir, name, string(data))
	}
	return merged{extract("api.jar"), extract("classes.jar"), report}
}

// reportsOnly requires one warning, of one exposed class.
func (m merged) reportsOnly(t *testing.T, exposure string) {
	t.Helper()
	warnings := slices.DeleteFunc(slices.Clone(m.report.Diagnostics), func(d diag.Diagnostic) bool { return d.Severity == diag.Note })
	if len(warnings) != 1 || len(warnings[0].Details) != 1 || !strings.HasPrefix(warnings[0].Details[0], exposure) {
		t.Errorf("got %+v, want a warning that %s", warnings, exposure)
	}
}

// sources returns the files under testdata/path that have an extension.
func sources(t *testing.T, path, extension string) (files []string) {
	t.Helper()
	err := filepath.WalkDir(filepath.Join("testdata", path), func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == extension {
			files = append(files, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// compiler compiles the sources of its language under testdata/path.
type compiler struct {
	extension string
	arguments func(t *testing.T, classpath []string, args ...string) []string
}

var (
	javac = compiler{".java", func(_ *testing.T, classpath []string, args ...string) []string {
		return oracle.JavaArgs(nil, "com.sun.tools.javac.Main", append([]string{"-g", "-cp", oracle.Classpath(classpath...)}, args...)...)
	}}
	kotlinc = compiler{".kt", func(t *testing.T, classpath []string, args ...string) []string {
		return oracle.KotlincArgs(t, classpath, args...)
	}}
)

// compile returns a JAR of the classes.
func (c compiler) compile(t *testing.T, path string, classpath ...string) string {
	t.Helper()
	dir := t.TempDir()
	oracle.Run(t, "java", c.arguments(t, classpath, append([]string{"-d", dir}, sources(t, path, c.extension)...)...)...)
	files := fixture.Files{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		files[name] = string(data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return fixture.Write(t, t.TempDir(), "classes.jar", files)
}

// compileAlike compiles against api.jar, and requires the very bytes that compiling against the classes gives.
func (c compiler) compileAlike(t *testing.T, path string, m merged) string {
	t.Helper()
	client := c.compile(t, path, m.api)
	got, want := fixture.Read(t, client), fixture.Read(t, c.compile(t, path, m.classes))
	if diff := cmp.Diff(want.Names(), got.Names()); diff != "" {
		t.Errorf("(-against the classes +against api.jar):\n%s", diff)
	}
	for name := range want {
		if got[name] != want[name] {
			t.Errorf("%s differs when it is compiled against api.jar", name)
		}
	}
	return client
}

// refuses requires errors on just the lines of a file that end in "// refused".
func (c compiler) refuses(t *testing.T, file string, classpath ...string) {
	t.Helper()
	file = filepath.Join("testdata", file)
	source, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	var want, got []int
	for i, line := range strings.Split(string(source), "\n") {
		if strings.HasSuffix(line, "// refused") {
			want = append(want, i+1)
		}
	}
	out, _ := oracle.Try(t, "java", c.arguments(t, classpath, "-d", t.TempDir(), file)...)
	for _, match := range regexp.MustCompile(`:(\d+):(?:\d+:)? error:`).FindAllStringSubmatch(out, -1) {
		line, _ := strconv.Atoi(match[1])
		got = append(got, line)
	}
	slices.Sort(got)
	if diff := cmp.Diff(want, slices.Compact(got)); diff != "" {
		t.Errorf("lines of %s with errors (-want +got):\n%s\n%s", file, diff, out)
	}
}

func prints(t *testing.T, main, want string, classpath ...string) {
	t.Helper()
	if diff := cmp.Diff(want, oracle.Java(t, classpath, main)); diff != "" {
		t.Errorf("%s (-want +got):\n%s", main, diff)
	}
}
