// Package docs runs the commands and configs that the README and the docs show, and compares the output that they show.
package docs

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// Each page of the reference gets a folder, in which its blocks run in order. A toml block is
// merged, and is the config of the commands below it. Of an sh block, the
// aarmerge lines are run; the other programs that the reference shows have tests of their own.
func TestReference(t *testing.T) {
	binary := oracle.Binary(t)
	for _, page := range pages() {
		if guides[filepath.Base(page)] != nil {
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			w := newWorkspace(t, binary)
			w.provideExamples()
			for _, b := range blocks(t, page) {
				switch b.language {
				case "toml":
					b.judge(t, w.merge(b.source))
				case "sh":
					b.judge(t, w.commands(b.source))
				}
			}
		})
	}
}

// commands runs the aarmerge lines of a script.
func (w *workspace) commands(script string) result {
	var all result
	for line := range strings.Lines(strings.ReplaceAll(script, "\\\n", " ")) {
		if line = strings.TrimSpace(line); strings.HasPrefix(line, "aarmerge ") {
			one := w.command(line)
			all = result{all.output + one.output, errors.Join(all.err, one.err)}
		}
	}
	return all
}

// merge completes a config with the example's inputs and an output, if it has none, and runs it.
func (w *workspace) merge(source string) result {
	cfg, err := config.Load(fixture.WriteFile(w.t, w.dir, "block.toml", source))
	if err != nil {
		return result{err: err}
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
	return w.command("aarmerge merge -c block.toml")
}

// command provides the files that a line names, and runs it.
func (w *workspace) command(line string) result {
	words, _, _ := strings.Cut(strings.ReplaceAll(line, "'", ""), " #")
	args := strings.Fields(words)
	for i, arg := range args {
		if i > 0 && !slices.Contains([]string{"-o", ">", "--package", "--property", "--placeholder"}, args[i-1]) {
			w.provide(arg)
		}
	}
	if slices.Contains(args, "MyGame") { // the config of a merge is not for a Unity project
		return w.shell(line)
	}
	if args[1] == "init" {
		w.config = ""
		_ = os.Remove(filepath.Join(w.dir, config.FileName)) // there may be none
	} else if at := slices.Index(args, "-c"); w.config != "" && at < 0 {
		fixture.WriteFile(w.t, w.dir, config.FileName, w.config)
	} else if w.config != "" && !strings.HasPrefix(args[at+1], "examples/") {
		fixture.WriteFile(w.t, w.dir, args[at+1], w.config)
	}
	return w.shell(line)
}
