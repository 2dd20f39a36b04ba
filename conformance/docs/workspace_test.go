package docs

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// workspace is a folder with the examples in it, and a small stand-in for each other file that a page names.
type workspace struct {
	t   *testing.T
	dir string
	env []string
	// config is the text of the page's latest config.
	config string
}

func newWorkspace(t *testing.T, binary string) *workspace {
	w := &workspace{t: t, dir: t.TempDir()}
	w.env = []string{"HOME=" + w.dir, "PATH=" + filepath.Dir(binary) + ":" + os.Getenv("PATH")}
	w.check(os.CopyFS(filepath.Join(w.dir, "examples"), os.DirFS("../../examples")))
	w.check(os.CopyFS(w.dir, os.DirFS("../../examples/sdk/testdata")))
	w.merge("")
	return w
}

func (w *workspace) check(err error) {
	if err != nil {
		w.t.Fatal(err)
	}
}

func (w *workspace) provideFor(cfg config.Config) {
	for _, in := range cfg.Inputs {
		w.provide(in.Path)
		if in.POM != "" {
			fixture.WriteFile(w.t, w.dir, in.POM, pom("com.acme", "sdk", "1.0"))
		}
		if id := strings.Split(in.Maven, ":"); len(id) == 3 {
			stem := path.Join(".m2/repository", strings.ReplaceAll(id[0], ".", "/"), id[1], id[2], id[1]+"-"+id[2])
			fixture.WriteFile(w.t, w.dir, stem+".pom", pom(id[0], id[1], id[2]))
			w.provide(stem + ".jar")
		}
	}
	for _, name := range append(cfg.Check.Classpath, cfg.Rewrite.RulesFile, cfg.Dex.D8) {
		w.provide(name)
	}
	for _, repository := range cfg.Maven.Repositories {
		if !strings.Contains(repository, "://") {
			w.check(os.MkdirAll(filepath.Join(w.dir, repository), 0o777))
		}
	}
	for _, p := range cfg.Processors {
		for _, arg := range p.Command {
			w.provide(arg)
		}
	}
}

func pom(group, artifact, version string) string {
	return fmt.Sprintf("<project><modelVersion>4.0.0</modelVersion><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version></project>",
		group, artifact, version)
}

var (
	wildcard  = regexp.MustCompile(`\*+`)
	choice    = regexp.MustCompile(`\{(\w+),[^}]*\}`)
	notLetter = regexp.MustCompile(`[^a-z]`)
)

// provide makes a file of the kind that name calls for, unless it is there or is no file's name.
func (w *workspace) provide(name string) {
	if strings.HasSuffix(name, "*") {
		name += ".jar"
	}
	name = choice.ReplaceAllString(wildcard.ReplaceAllString(name, "some"), "$1")
	full := filepath.Join(w.dir, name)
	if _, err := os.Stat(full); err == nil {
		return
	}
	pkg := "p" + notLetter.ReplaceAllString(name, "")
	write := func(content string) { fixture.WriteFile(w.t, w.dir, name, content) }
	link := func(pin string) {
		w.check(os.MkdirAll(filepath.Dir(full), 0o777))
		w.check(os.Symlink(oracle.File(w.t, pin), full))
	}
	switch base, ext := path.Base(name), path.Ext(name); {
	case base == "android.jar", base == "guava.jar":
		link(base)
	case base == "google-play-services.jar":
		const gms = "com/google/android/gms/"
		write(string(fixture.Zip(fixture.Files{gms + "ads/AdView.class": "", gms + "maps/MapView.class": "new " + gms + "ads/AdView"})))
	case base == "r8.jar", base == "d8.jar":
		link("r8.jar")
	case base == "proguard-user.txt":
		write("")
	case name == "MyGame":
		w.provide("MyGame/Assets/Plugins/Android")
	case strings.HasSuffix(name, "Assets/Plugins/Android"), name == "libs":
		data, err := os.ReadFile(filepath.Join(w.dir, "sdk.aar"))
		w.check(err)
		fixture.WriteFile(w.t, full, "sdk.aar", string(data))
		fixture.WriteFile(w.t, full, "video.jar", string(fixture.Zip(fixture.Files{"com/example/video/Player.class": ""})))
	case ext == ".aar":
		write(string(fixture.Zip(fixture.Files{"AndroidManifest.xml": fixture.Manifest(pkg, ""), "classes.jar!/" + pkg + "/C.class": ""})))
	case ext == ".jar":
		write(string(fixture.Zip(fixture.Files{pkg + "/C.class": ""})))
	case ext == ".apk":
		oracle.Java(w.t, oracle.Files(w.t, "r8.jar"), "com.android.tools.r8.D8", "--output", full+".zip", filepath.Join(w.dir, "json.jar"))
		w.check(os.Rename(full+".zip", full))
	case ext == ".xml":
		write(fixture.Manifest("com."+pkg, ""))
	case ext == ".txt":
		write("rule org.example.** shaded.@0\nkeep com.google.common.hash.**\nkeep com.acme.**\n")
	case ext == ".sh", ext == ".py":
		write("#!/bin/sh\n")
		w.check(os.Chmod(full, 0o777))
	}
}
