package archives

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/format/log4j"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/google/go-cmp/cmp"
)

func TestJoinedFilesSayWhatTheirPartsSaid(t *testing.T) {
	api, core := oracle.File(t, "log4j-api-2.24.3.jar"), oracle.File(t, "log4j-core-2.24.3.jar")
	xml := func(key string) string {
		return `<?xml version="1.0"?><!DOCTYPE properties SYSTEM "http://java.sun.com/dtd/properties.dtd">` +
			`<properties><entry key="` + key + `">v</entry></properties>`
	}
	plugins := log4j.Cache{{Name: "core", Plugins: []log4j.Plugin{{Key: "console", ClassName: "a.Console"}, {Key: "own", ClassName: "a.Own"}}}}
	dir := t.TempDir()
	parts := []string{
		fixture.Write(t, dir, "a.jar", fixture.Files{
			"x.properties": "same : 1\r\nlong = x,\\\r\n  y\r\nopen=end\\", "x.xml": xml("first"),
			"META-INF/org/apache/logging/log4j/core/config/plugins/Log4j2Plugins.dat": string(plugins.Bytes()),
		}),
		fixture.Write(t, dir, "b.jar", fixture.Files{"x.properties": "b\\ c=\\u0041\nsame=1", "x.xml": xml("second")}),
		core,
	}
	cfg := aarmerge.Config{
		Output: config.Output{Path: filepath.Join(dir, "out.jar")}, Dex: config.Dex{Engine: "builtin"},
		Packaging: config.Packaging{Merge: []string{"x.*"}},
	}
	for _, path := range parts {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: path})
	}
	if _, err := aarmerge.Merge(t.Context(), cfg); err != nil {
		t.Fatal(err)
	}
	oracle.Run(t, "javac", "-Xlint:all,-classfile", "-Werror", "-proc:none", "-cp", oracle.Classpath(api, core), "-d", dir, "testdata/ReadAll.java")
	want := oracle.Java(t, append(parts, api, dir), "ReadAll")
	got := oracle.Java(t, []string{cfg.Output.Path, api, dir}, "ReadAll")
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	for _, part := range []string{"second=v", "b c=A", "a.Own", "RollingFileAppender"} {
		if !strings.Contains(got, part) {
			t.Errorf("%s is missing", part)
		}
	}
}
