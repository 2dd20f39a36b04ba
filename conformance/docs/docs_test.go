// Package docs runs the commands and configs that the README and the docs show.
package docs

import (
	"bytes"
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

var block = regexp.MustCompile("(?ms)^ *```(sh|toml)\n(.*?)^ *```")

// pages returns the paths of the README and of every page under docs.
func pages() []string {
	forUsers, _ := filepath.Glob("../../docs/*.md")
	forContributors, _ := filepath.Glob("../../docs/contributing/*.md")
	return slices.Concat([]string{"../../README.md"}, forUsers, forContributors)
}

// Each page gets a folder, in which its blocks run in order. A toml block is
// merged, and is the config of the commands below it. Of an sh block, the
// aarmerge lines are run; the other programs that the docs show have tests of their own.
func TestPages(t *testing.T) {
	binary := oracle.Binary(t)
	for _, page := range pages() {
		t.Run(filepath.Base(page), func(t *testing.T) {
			source, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			w := newWorkspace(t, binary)
			for _, match := range block.FindAllStringSubmatch(string(source), -1) {
				if match[1] == "toml" {
					w.merge(match[2])
					continue
				}
				for line := range strings.Lines(strings.ReplaceAll(match[2], "\\\n", " ")) {
					line = strings.TrimSpace(line)
					if strings.HasPrefix(line, "aarmerge ") {
						w.command(line)
					}
				}
			}
		})
	}
}

// merge completes a config with the example's inputs and an output, if it has none, and runs it.
func (w *workspace) merge(source string) {
	cfg, err := config.Load(fixture.WriteFile(w.t, w.dir, "block.toml", source))
	if err != nil {
		w.t.Errorf("%v\n%s", err, source)
		return
	}
	if len(cfg.Inputs) == 0 {
		cfg.Inputs = []config.Input{{Path: "sdk.aar"}, {Path: "charts.aar"}, {Path: "json.jar"}}
	}
	cfg.Output.Path = strings.ReplaceAll(cmp.Or(cfg.Output.Path, "build/sdk.aar"), "{flavor}", "")
	cfg.Maven.Offline = true
	if cfg.Dex.Engine == "d8" || cfg.Minify.Enabled {
		cfg.Dex.D8 = "r8.jar"
	}
	w.provideFor(cfg)
	var complete bytes.Buffer
	if err := toml.NewEncoder(&complete).Encode(cfg); err != nil {
		w.t.Fatal(err)
	}
	w.config = complete.String()
	w.command("aarmerge merge -c block.toml")
}

func (w *workspace) command(line string) {
	words, _, _ := strings.Cut(strings.ReplaceAll(line, "'", ""), " #")
	args := strings.Fields(words)
	for i, arg := range args {
		if i > 0 && !slices.Contains([]string{"-o", ">", "--package", "--property", "--placeholder"}, args[i-1]) {
			w.provide(arg)
		}
	}
	if args[1] == "init" {
		w.config = ""
		_ = os.Remove(filepath.Join(w.dir, config.FileName)) // there may be none
	} else if at := slices.Index(args, "-c"); w.config != "" && at < 0 {
		fixture.WriteFile(w.t, w.dir, config.FileName, w.config)
	} else if w.config != "" && !strings.HasPrefix(args[at+1], "examples/") {
		fixture.WriteFile(w.t, w.dir, args[at+1], w.config)
	}
	cmd := exec.Command("sh", "-c", line)
	cmd.Dir, cmd.Env = w.dir, w.env
	if out, err := cmd.CombinedOutput(); err != nil {
		w.t.Errorf("%s: %v\n%s", line, err, out)
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^)#:]+)(#[^)]*)?\)`)
	for _, page := range pages() {
		source, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range link.FindAllStringSubmatch(string(source), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), match[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
