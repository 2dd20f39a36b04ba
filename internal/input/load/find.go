// Package load turns the [[input]] tables of a config into open libraries, in
// priority order and without what the config excludes.
package load

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/bmatcuk/doublestar/v4"
)

// Source is a file or folder to open.
type Source struct {
	Name     string
	Path     string
	Settings config.Input

	info os.FileInfo
}

// Find lists the inputs of the config's flavor. A glob passes over the outputs,
// of which the first is this run's, and over files that another table names.
func Find(cfg *config.Config, outputs []string, sink *diag.Sink) []Source {
	named := make([]os.FileInfo, len(cfg.Inputs))
	for i, in := range cfg.Inputs {
		named[i], _ = os.Stat(cfg.Path(in.Path))
	}
	f := finder{cfg: cfg, sink: sink, outputs: statAll(outputs), named: named}
	for i, in := range cfg.Inputs {
		if in.Path == "" || in.Flavor != "" && in.Flavor != cfg.Flavor {
			continue
		}
		at := cfg.Where(fmt.Sprintf("input[%d].path", i))
		if named[i] != nil {
			f.add(Source{Path: cfg.Path(in.Path), Settings: in, info: named[i]}, at)
		} else {
			f.expand(in, at)
		}
	}
	name(f.sources)
	return f.sources
}

type finder struct {
	cfg     *config.Config
	sink    *diag.Sink
	outputs []os.FileInfo
	named   []os.FileInfo
	sources []Source
}

func statAll(paths []string) []os.FileInfo {
	infos := make([]os.FileInfo, len(paths))
	for i, p := range paths {
		infos[i], _ = os.Stat(p)
	}
	return infos
}

func among(info os.FileInfo, others []os.FileInfo) bool {
	return slices.ContainsFunc(others, func(other os.FileInfo) bool { return other != nil && os.SameFile(info, other) })
}

func (f *finder) fail(code diag.Code, at diag.Place, problem error, fix string) {
	d := diag.Diagnostic{Severity: diag.Error, Code: code, Message: problem.Error(), Fix: fix, Cause: problem}
	if at.Line > 0 {
		d.Places = []diag.Place{at}
	}
	f.sink.Add(d)
}

func (f *finder) add(s Source, at diag.Place) {
	if among(s.info, f.outputs[:1]) {
		f.fail(diag.BadInput, at, errors.New(s.Path+" is both an input and the output"), "Write the output to another path.")
		return
	}
	i := slices.IndexFunc(f.sources, func(have Source) bool { return os.SameFile(have.info, s.info) })
	if i < 0 {
		f.sources = append(f.sources, s)
		return
	}
	// A repeat collapses. Its settings count if the first listing has none.
	first, again := f.sources[i].Settings, s.Settings
	first.Path, again.Path, first.Flavor, again.Flavor = "", "", "", ""
	switch {
	case reflect.DeepEqual(first, again), reflect.ValueOf(again).IsZero():
	case reflect.ValueOf(first).IsZero():
		f.sources[i].Settings = s.Settings
	default:
		f.fail(diag.BadConfig, at, errors.New(s.Path+" is listed twice with different settings"), "List it once.")
	}
}

func (f *finder) expand(in config.Input, at diag.Place) {
	path := f.cfg.Path(in.Path)
	if !strings.ContainsAny(in.Path, "*?[{") {
		_, err := os.Stat(path)
		f.fail(diag.BadInput, at, fmt.Errorf("cannot read the input %s: %w", path, errors.Unwrap(err)), nearbyFile(path, err))
		return
	}
	matches, err := Glob(f.cfg, in.Path)
	if err != nil {
		f.fail(diag.BadConfig, at, fmt.Errorf("the glob %s: %w", in.Path, err), "")
		return
	}
	found := false
	for _, match := range matches {
		info, err := os.Stat(match)
		if err != nil {
			f.fail(diag.BadInput, at, fmt.Errorf("cannot read an input: %w", err), "")
		} else if among(info, f.outputs[:1]) && isForeignArchive(match) {
			f.add(Source{Path: match, info: info}, at) // which refuses it: passing over it would destroy a library
		} else if among(info, f.outputs) {
			continue
		} else if !among(info, f.named) {
			f.add(Source{Path: match, Settings: in, info: info}, at)
		}
		found = true
	}
	if !found {
		f.fail(diag.BadInput, at, errors.New("no input matches "+path), "")
	}
}

// Glob returns, in name order, what a pattern of the config matches. Letter
// case is ignored, so *.aar means the same on every system. Hidden files and
// Unity's .meta files do not match.
func Glob(cfg *config.Config, pattern string) ([]string, error) {
	pattern = strings.ReplaceAll(pattern, `\`, "/")
	// A volume of Windows, such as C: or \\?\C:, is no part of the pattern.
	volume := filepath.VolumeName(pattern)
	base, rest := doublestar.SplitPattern(pattern[len(volume):])
	base = cfg.Path(volume + base)
	// os.DirFS opens the folder as base\., which Windows refuses after this prefix. Go adds it to a long path anyway.
	if plain, ok := strings.CutPrefix(base, `\\?\`); ok && filepath.IsAbs(plain) {
		base = plain
	}
	matches, err := doublestar.Glob(os.DirFS(base), rest, doublestar.WithCaseInsensitive(), doublestar.WithFailOnIOErrors())
	matches = slices.DeleteFunc(matches, func(m string) bool {
		return strings.Contains("/"+m, "/.") && !strings.Contains("/"+rest, "/.") || strings.HasSuffix(m, ".meta")
	})
	slices.Sort(matches)
	for i, m := range matches {
		matches[i] = filepath.Join(base, m)
	}
	return matches, err
}

func nearbyFile(path string, err error) string {
	siblings, _ := os.ReadDir(filepath.Dir(path))
	var names []string
	for _, s := range siblings {
		if strings.EqualFold(filepath.Ext(s.Name()), filepath.Ext(path)) {
			names = append(names, s.Name())
		}
	}
	if len(names) == 0 || !errors.Is(err, fs.ErrNotExist) {
		return ""
	}
	return "The nearest name in that folder is " + text.Nearest(filepath.Base(path), names) + "."
}

// name gives each source its file name, with as many of its folders as tell it
// from the others. Names reach the output, so they must not hold a whole path.
func name(sources []Source) {
	parts := make([][]string, len(sources))
	depth := make([]int, len(sources))
	for i, s := range sources {
		abs, _ := filepath.Abs(s.Path)
		parts[i], depth[i] = strings.Split(filepath.ToSlash(abs), "/"), 1
	}
	for clash := true; clash; {
		uses := map[string]int{}
		for i := range sources {
			sources[i].Name = strings.Join(parts[i][len(parts[i])-depth[i]:], "/")
			uses[sources[i].Name]++
		}
		clash = false
		for i, s := range sources {
			if uses[s.Name] > 1 && depth[i] < len(parts[i]) {
				depth[i]++
				clash = true
			}
		}
	}
}
