package docs

import (
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// workspace is the folder in which the blocks of one page run.
type workspace struct {
	t   *testing.T
	dir string
	env []string
	// path is the value of PATH.
	path string
	// config is the text of the page's latest config.
	config string
}

func newWorkspace(t *testing.T, binary string) *workspace {
	w := &workspace{t: t, dir: t.TempDir(), path: filepath.Dir(binary) + ":" + os.Getenv("PATH")}
	w.env = []string{"HOME=" + w.dir}
	return w
}

// provideExamples copies the examples in, and merges them for the pages that start from a result.
func (w *workspace) provideExamples() {
	w.check(os.CopyFS(filepath.Join(w.dir, "examples"), os.DirFS("../../examples")))
	w.check(os.CopyFS(w.dir, os.DirFS("../../examples/sdk/testdata")))
	w.check(w.merge("").err)
}

// shell runs a script up to its first command that fails.
func (w *workspace) shell(script string) result {
	cmd := exec.Command("sh", "-ec", script)
	cmd.Dir, cmd.Env = w.dir, slices.Concat(w.env, []string{"PATH=" + w.path})
	output, err := cmd.CombinedOutput()
	return result{string(output), err}
}

// link makes name stand for a file elsewhere.
func (w *workspace) link(name, target string) {
	full := filepath.Join(w.dir, name)
	w.check(os.MkdirAll(filepath.Dir(full), 0o777))
	w.check(os.Symlink(target, full))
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
			fixture.WriteFile(w.t, w.dir, in.POM, pom(oracle.Coordinate{Group: "com.acme", Artifact: "sdk", Version: "1.0"}, ""))
		}
		if id := strings.Split(in.Maven, ":"); len(id) == 3 {
			stem := path.Join(".m2/repository", strings.ReplaceAll(id[0], ".", "/"), id[1], id[2], id[1]+"-"+id[2])
			fixture.WriteFile(w.t, w.dir, stem+".pom", pom(oracle.Coordinate{Group: id[0], Artifact: id[1], Version: id[2]}, ""))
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
}

var (
	wildcard  = regexp.MustCompile(`\*+`)
	choice    = regexp.MustCompile(`\{(\w+),[^}]*\}`)
	notLetter = regexp.MustCompile(`[^a-z]`)
)

// provide gives name the pinned file of that name, or a small stand-in of the kind that it calls for,
// unless it is there or is no file's name.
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
	_, notPinned := oracle.Lookup(path.Base(name))
	switch base, ext := path.Base(name), path.Ext(name); {
	case notPinned == nil:
		w.link(name, oracle.File(w.t, base))
	case name == "MyGame":
		w.check(os.CopyFS(full, os.DirFS("../../examples/unity/MyGame")))
		plugins := filepath.Join(full, "Assets/Plugins/Android")
		for _, plugin := range []string{"sdk.aar", "charts.aar", "json.jar"} {
			fixture.WriteFile(w.t, plugins, plugin, read(w.t, filepath.Join(w.dir, plugin)))
		}
	case ext == ".aar":
		write(string(fixture.Zip(fixture.Files{
			"AndroidManifest.xml":              fixture.Manifest(pkg, ""),
			"classes.jar!/" + pkg + "/C.class": "",
		})))
	case ext == ".jar":
		write(string(fixture.Zip(fixture.Files{pkg + "/C.class": ""})))
	case ext == ".txt":
		write("rule org.example.** shaded.@0\n")
	}
}
