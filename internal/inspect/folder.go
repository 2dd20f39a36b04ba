package inspect

import (
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/input/unity"
)

// Expand returns the inputs that a path stands for: itself or, for a folder of
// libraries, those that Unity would take from it. The folder's native libraries,
// resources and assets that belong to none of them make up rest, which may be nil.
func Expand(dir string) (inputs []string, rest *aar.Library, err error) {
	if !isCollection(dir) {
		return []string{dir}, nil, nil
	}
	tree := unity.Tree{}
	err = fs.WalkDir(os.DirFS(dir), ".", func(name string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			tree[name] = filepath.Join(dir, name)
		}
		return err
	})
	abs, _ := filepath.Abs(dir)
	rest = &aar.Library{Name: filepath.Base(abs), Path: dir, Format: aar.Folder, Role: aar.App}
	addLoose := func(source, name string) {
		if info, statErr := os.Stat(tree[source]); statErr != nil {
			err = statErr
		} else if path.Ext(name) != ".meta" {
			rest.Add(&aar.Entry{Name: name, Source: source, Input: rest, Content: archive.DiskFile{Path: tree[source], Length: info.Size()}})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(tree)) {
		if strings.HasPrefix(name, "assets/") {
			addLoose(name, name)
			delete(tree, name)
		}
	}
	plugins, _ := tree.Plugins()
	for _, p := range plugins {
		switch {
		case p.Path == "res":
			for _, file := range p.Files {
				addLoose(file, file)
			}
		case p.Entry == "" || p.Entry == aar.ManifestName:
			inputs = append(inputs, filepath.Join(dir, p.Path))
		default:
			addLoose(p.Path, p.Entry)
		}
	}
	if rest.Inventory = rest.Entries(); len(rest.Inventory) > 0 {
		return inputs, rest, err
	} else if len(inputs) == 0 { // opening it says what is wrong
		inputs = []string{dir}
	}
	return inputs, nil, err
}

// isCollection reports whether dir is a folder that is no library, or that holds others where a library has none.
func isCollection(dir string) bool {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return false
	}
	lib, err := aar.Open(dir)
	if err != nil {
		return true
	}
	defer func() { _ = lib.Close() }()
	return HoldsLibraries(lib)
}

// HoldsLibraries reports whether a folder that was opened as lib has archives or manifests where a library has none.
func HoldsLibraries(lib *aar.Library) bool {
	return slices.ContainsFunc(lib.Files, func(e *aar.Entry) bool {
		if kindOf(e) != BuildFile || slices.Contains([]string{"lint.jar", "api.jar", aar.ManifestName, "aapt/" + aar.ManifestName}, e.Name) {
			return false
		}
		ext := strings.ToLower(path.Ext(e.Name))
		return ext == ".aar" || ext == ".jar" || path.Base(e.Name) == aar.ManifestName
	})
}
