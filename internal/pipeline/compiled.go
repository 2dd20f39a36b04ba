package pipeline

import (
	"context"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
)

// compiledInput is a dex file, or an archive of them such as an APK.
type compiledInput struct {
	name  string
	files []*dexcount.File
}

// readCompiledInputs goes before loadWithProjects and countOnly. It reads the inputs that are dex
// files already and takes them out of the config. A folder that is no library
// stands for the dex files below it too.
func readCompiledInputs(ctx context.Context, r *Run) error {
	var libraries []config.Input
	for _, in := range r.Config.Inputs {
		paths := countable(r.Config, in.Path)
		if len(paths) == 0 { // loadInputs says what is wrong
			libraries = append(libraries, in)
		}
		for _, file := range paths {
			if err := ctx.Err(); err != nil {
				return err
			}
			if files, compiled := readCompiled(file, r.Sink); compiled {
				r.compiled = append(r.compiled, compiledInput{file, files})
			} else {
				in.Path = file
				libraries = append(libraries, in)
			}
		}
	}
	r.Config.Inputs = libraries
	return nil
}

// countable returns the files and library folders that a path or glob stands for.
func countable(cfg *config.Config, pattern string) []string {
	root := cfg.Path(pattern)
	info, err := os.Stat(root)
	if err != nil {
		matches, _ := load.Glob(cfg, pattern)
		return matches
	}
	if !info.IsDir() || unity.Locate(root).Layout != unity.Folder {
		return []string{root}
	}
	var (
		paths       []string
		hasArchives bool
	)
	_ = fs.WalkDir(os.DirFS(root), ".", func(name string, d fs.DirEntry, err error) error {
		switch ext := strings.ToLower(path.Ext(name)); {
		case err != nil, d.IsDir(), strings.HasPrefix(d.Name(), "."): // opening the folder reports an error
		case ext == ".dex", ext == ".apk":
			paths = append(paths, filepath.Join(root, name))
		case ext == ".aar", ext == ".jar":
			hasArchives = true
		}
		return nil
	})
	if len(paths) == 0 || !unity.IsCollection(root) && !slices.Contains(paths, filepath.Join(root, d8.DexName(0))) {
		return []string{root} // a library may have a dex file among its assets
	}
	if hasArchives && unity.IsCollection(root) {
		paths = append(paths, root)
	}
	return paths
}

// readCompiled reads the file at name if it is a dex file or an archive of them, and reports whether it is.
func readCompiled(name string, sink *diag.Sink) (files []*dexcount.File, compiled bool) {
	read := func(at diag.Place, content archive.Content) {
		data, err := archive.ReadAll(content)
		if err == nil {
			var more []*dexcount.File
			more, err = dexcount.Read(at.String(), data)
			files = append(files, more...)
		}
		if err != nil {
			sink.Fail(diag.BadInput, at, err)
		}
	}
	info, err := os.Stat(name)
	if err != nil || !info.Mode().IsRegular() {
		return nil, false
	}
	ext := strings.ToLower(filepath.Ext(name))
	if ext == ".dex" || startsAsDex(name) {
		read(diag.Place{Input: name}, archive.DiskFile{Path: name, Length: info.Size()})
		return files, true
	}
	zip, err := archive.Open(name)
	if err != nil {
		return nil, false
	}
	defer func() { _ = zip.Close() }()
	if slices.ContainsFunc(zip.Members, func(m *archive.Member) bool {
		return ext != ".apk" && ext != ".aab" && (m.Name == aar.ClassesJar || strings.HasSuffix(m.Name, ".class"))
	}) {
		return nil, false
	}
	for _, m := range zip.Members {
		// An app bundle has MODULE/dex/classes.dex.
		if dir, base := path.Split(m.Name); d8.IsDexName(base) && (dir == "" || ext == ".aab" && strings.HasSuffix(dir, "/dex/")) {
			compiled = true
			read(diag.Place{Input: name, Entry: m.Name}, m)
		}
	}
	return files, compiled || ext == ".apk" // a split APK may have no code
}

func startsAsDex(name string) bool {
	f, err := os.Open(name)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	head := make([]byte, 4)
	_, err = io.ReadFull(f, head)
	return err == nil && dexcount.IsFile(head)
}
